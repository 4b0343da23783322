"""/health/ says whether this worker can reach its database."""

import logging
from collections.abc import Callable

from django.db import Error
from django.http import HttpRequest, HttpResponse, JsonResponse

from catalog.models import StarterStep

_log = logging.getLogger(__name__)


def _report() -> HttpResponse:
    try:
        StarterStep.objects.exists()
        response = JsonResponse({"status": "ok"})
    except Error as error:
        _log.error("The database does not answer: %s", error)
        response = JsonResponse({"status": "no database"}, status=503)
    response["Cache-Control"], response["Content-Length"] = "no-store", len(response.content)
    return response


def middleware(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    """Not a route, because a monitor asks by plain HTTP and by any host name, which routes refuse."""

    def answer(request: HttpRequest) -> HttpResponse:
        asked = request.path_info in ("/health", "/health/") and request.method in ("GET", "HEAD")
        return _report() if asked else get_response(request)

    return answer
