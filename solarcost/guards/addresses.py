"""Who a request is from."""

from ipaddress import IPv6Address, IPv6Network, ip_address

from django.conf import settings
from django.http import HttpRequest


def _normal(text: str) -> str | None:
    text = text.strip()
    # Some proxies add the port.
    if text.startswith("["):
        text = text[1:].partition("]")[0]
    elif text.count(":") == 1:
        text = text.partition(":")[0]
    try:
        address = ip_address(text)
    except ValueError:
        return None
    if isinstance(address, IPv6Address):
        # One subscriber holds a whole /64.
        return str(address.ipv4_mapped or IPv6Network((int(address), 64), strict=False).network_address)
    return str(address)


def client_address(request: HttpRequest) -> str | None:
    """Each of our proxies adds to the right of X-Forwarded-For. What is further left, anyone can write."""
    hops = request.headers.get("X-Forwarded-For", "").split(",")
    forwarded = _normal(hops[-settings.PROXY_COUNT]) if 0 < settings.PROXY_COUNT <= len(hops) else None
    return forwarded or _normal(request.META.get("REMOTE_ADDR", ""))
