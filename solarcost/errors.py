"""Every refusal and failure as a page that says what to do next, or under /api/ as the API's JSON."""

import math
from collections.abc import Callable
from typing import Any

from django.conf import settings
from django.core.exceptions import BadRequest, DisallowedHost, RequestDataTooBig, TooManyFieldsSent
from django.http import HttpRequest, HttpResponse
from django.http.request import split_domain_port
from django.template.loader import render_to_string
from django.utils.cache import add_never_cache_headers

from calculators.api.errors import refusal
from calculators.engine.schema import InputError
from catalog.readers.limits import MAX_BYTES

_GO_BACK = "Go back with your browser's Back button, and what you typed should still be there."


def _is_api(request: HttpRequest) -> bool:
    return request.path_info.startswith("/api/")


def _answer(
    request: HttpRequest, status: int, title: str, cause: str, advice: str = "", *, plain: bool = False
) -> HttpResponse:
    """A `plain` page reads nothing from the database, and so does not name the company."""
    response: HttpResponse
    if _is_api(request):
        response = refusal(status, [InputError("", cause)])
    else:
        context = {"status": status, "title": title, "cause": cause, "advice": advice}
        page = render_to_string("error.html", context, None if plain else request)
        response = HttpResponse(page, status=status)
    add_never_cache_headers(response)
    return response


def _unknown_host(request: HttpRequest) -> HttpResponse:
    host = split_domain_port(request.META.get("HTTP_HOST", ""))[0][:100] or "its name"
    cause = f"This site is not set up to answer as {host}. If you run it, add {host} to SOLARCOST_HOSTS"
    return _answer(request, 400, "Unknown address", f"{cause} and start it again.", plain=True)


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    if isinstance(exception, DisallowedHost):
        return _unknown_host(request)
    if isinstance(exception, RequestDataTooBig):
        return too_large(request)
    if isinstance(exception, TooManyFieldsSent):
        cause = f"The form has more than {settings.DATA_UPLOAD_MAX_NUMBER_FIELDS:,} fields."
    else:
        # Only BadRequest is worded for users.
        cause = (isinstance(exception, BadRequest) and str(exception)) or "The request arrived damaged."
    return _answer(request, 400, "We could not read that", cause, _GO_BACK)


def forbidden(request: HttpRequest, exception: Exception) -> HttpResponse:
    cause = "Your account is not allowed to do this."
    return _answer(request, 403, "Not allowed", cause, "If you need it, ask the site's administrator.")


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    cause = "The form was not accepted: it is out of date, or your browser refuses this site's cookies."
    advice = "Nothing was changed. Go back, reload the page and send it again."
    if request.headers.get("Origin") == f"https://{request.get_host()}" and not request.is_secure():
        advice = "If you run this site behind an HTTPS proxy, set SOLARCOST_HTTPS=true and start it again."
    return _answer(request, 403, "This page has expired", cause, advice)


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    cause = "There is nothing at this address."
    advice = "If someone sent you the link, check that you have all of it, or ask them for it again."
    if request.path_info.startswith("/study/") and settings.STUDY_DAYS:
        advice += f" A saved calculation is removed when no one has opened it for {settings.STUDY_DAYS} days."
    elif request.path_info.startswith("/setup/"):
        advice = "This link works once, within a day. Until it is used, each start prints another."
    return _answer(request, 404, "Page not found", cause, advice)


def too_large(request: HttpRequest) -> HttpResponse:
    cause = f"The request is larger than {settings.DATA_UPLOAD_MAX_MEMORY_SIZE / 1e6:.1f} MB."
    return _answer(
        request, 413, "That is too much to send", cause, "Go back, and upload a long list as a file."
    )


def file_too_large(request: HttpRequest) -> HttpResponse:
    cause = f"The file is larger than {MAX_BYTES // 10**6} MB."
    advice = "Remove the columns and years that are not needed, then go back and choose it again."
    return _answer(request, 413, "That file is too large", cause, advice)


def _wait(request: HttpRequest, title: str, cause: str, advice: str, wait_s: int) -> HttpResponse:
    count, unit = (wait_s, "second") if wait_s < 120 else (math.ceil(wait_s / 60), "minute")
    response = _answer(
        request, 429, title, f"{cause} Try again in {count} {unit}{'s' * (count != 1)}.", advice
    )
    response["Retry-After"] = wait_s
    return response


def too_many(request: HttpRequest, wait_s: int) -> HttpResponse:
    cause = "Too many requests have come from your network just now."
    return _wait(
        request, "Please wait a moment", cause, "Nothing is lost: wait, then reload this page.", wait_s
    )


def locked_out(request: HttpRequest, *details: Any) -> HttpResponse:
    cause = "A wrong password was given too often for this account from your network."
    wait_s = int(settings.AXES_COOLOFF_TIME.total_seconds())
    return _wait(request, "Signing in is paused", cause, "It still works from any other network.", wait_s)


def server_error(request: HttpRequest) -> HttpResponse:
    advice = f"Try again in a minute. {_GO_BACK}"
    return _answer(request, 500, "Something went wrong", "The fault is on our side.", advice, plain=True)


def middleware(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    """Django has no handler for a wrong method, and would show a blank page."""

    def explain(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        if response.status_code != 405 or response.get("Content-Type") == "application/json":
            return response
        allowed = response.get("Allow", "")
        cause = f"This address takes only {allowed}." if _is_api(request) else "This address is not a page."
        explained = _answer(
            request, 405, "That cannot be opened this way", cause, "Go back to the page before."
        )
        explained["Allow"] = allowed
        return explained

    return explain
