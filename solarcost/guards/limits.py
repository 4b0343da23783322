"""How large a request may be, and how often one client may ask for costly work."""

from collections.abc import Callable
from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.utils.crypto import salted_hmac

from catalog.readers.limits import MAX_BYTES
from solarcost import errors
from solarcost.guards.addresses import client_address
from solarcost.models import Allowance

# Room for the form around a file, and for a file a little too large to be refused beside its own field.
MAX_UPLOAD_REQUEST_BYTES = MAX_BYTES + 10_000_000

# The limit that a route counts against: when it is read, and when it is posted to.
_KINDS = {
    "calculator": ("calculation", "calculation"),
    "study": ("calculation", None),
    "decision": ("calculation", None),
    "quote": ("calculation", "enquiry"),
    "quotation-accept": (None, "enquiry"),
    "study-file": ("download", None),
    "decision-report": ("download", None),
    "quotation-pdf": ("download", None),
    "upload-template": ("download", None),
    "upload": (None, "upload"),
    "api:openapi-json": ("calculation", None),
    "admin:login": (None, "login"),
    "first-admin": (None, "login"),
}


def _kind(request: HttpRequest, route: str) -> str | None:
    posted = request.method == "POST"
    if posted and route == "calculator" and request.POST.get("action", "").partition(":")[0] == "save":
        return "save"
    return _KINDS.get(route, (None, "calculation" if route.startswith("api:") else None))[posted]


def _client(request: HttpRequest) -> str:
    """Staff are counted by account, so that strangers on their network cannot use up their share."""
    who = f"user {request.user.pk}" if request.user.is_authenticated else client_address(request)
    # Addresses are personal data, and only need telling apart.
    return salted_hmac("rate limit", str(who), algorithm="sha256").hexdigest()[:32]


def _size_refusal(request: HttpRequest, route: str) -> HttpResponse | None:
    takes_files = route == "upload" or (route.startswith("admin:") and request.user.is_authenticated)
    length = str(request.META.get("CONTENT_LENGTH", ""))
    size_bytes = int(length[:18]) if length.isdecimal() else 0
    if takes_files and size_bytes > MAX_UPLOAD_REQUEST_BYTES:
        return errors.file_too_large(request)
    if not takes_files and size_bytes > settings.DATA_UPLOAD_MAX_MEMORY_SIZE:
        return errors.too_large(request)
    return None


class Middleware:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        return self.get_response(request)

    def process_view(self, request: HttpRequest, *view: Any) -> HttpResponse | None:
        route = request.resolver_match.view_name if request.resolver_match else ""
        if (refusal := _size_refusal(request, route)) is not None:
            return refusal
        kind = _kind(request, route)
        if not (kind and (limit := settings.RATE_LIMITS.get(kind))):
            return None
        wait_s = Allowance.spend(f"{kind} {_client(request)}", limit, settings.RATE_WINDOW_S)
        return errors.too_many(request, wait_s) if wait_s else None
