"""What a browser may load, and what a search engine may keep."""

from collections.abc import Callable

from django.conf import settings
from django.http import HttpRequest, HttpResponse

_PAGE_POLICY = (
    "default-src 'self'; script-src 'self'; img-src 'self' data:; object-src 'none'; base-uri 'none'; "
    "form-action 'self'; frame-ancestors 'none'"
)
# A chart is styled from within, and loads nothing.
_PICTURE_POLICY = "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'"
# Any other route is private, so that a new one cannot be indexed by oversight.
_PUBLIC_ROUTES = {"home", "calculators", "calculator", "api:openapi-view"}


def _is_public(request: HttpRequest) -> bool:
    match = request.resolver_match
    return match.view_name in _PUBLIC_ROUTES if match else request.path.startswith(settings.STATIC_URL)


def middleware(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    def add_headers(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        is_picture = response.get("Content-Type", "").startswith("image/svg+xml")
        response["Content-Security-Policy"] = _PICTURE_POLICY if is_picture else _PAGE_POLICY
        if not _is_public(request):
            response.setdefault("X-Robots-Tag", "noindex")
        return response

    return add_headers
