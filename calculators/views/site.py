"""The small views around the calculators."""

from typing import Any

from django.core.signing import BadSignature
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.functional import SimpleLazyObject
from django.utils.html import format_html_join
from django.views.decorators.cache import cache_control
from django.views.decorators.http import require_safe

from calculators import registry
from calculators.reports import charts
from calculators.sources import KINDS, source
from catalog.models import Company

_SUGGESTIONS = 8
_DAY_S = 86_400


def company(request: HttpRequest) -> dict[str, Any]:
    return {"company": SimpleLazyObject(Company.current)}


@require_safe
def index(request: HttpRequest) -> HttpResponse:
    return render(request, "calculators.html", {"calculators": registry.calculators()})


@require_safe
def suggestions(request: HttpRequest, kind: str) -> HttpResponse:
    """Options for a picker that is searched by typing."""
    if kind not in KINDS:
        raise Http404
    names = source(kind).search(request.GET.get("q", ""), _SUGGESTIONS)
    return HttpResponse(format_html_join("", '<option value="{}"></option>', ((name,) for name in names)))


@require_safe
@cache_control(private=True, max_age=_DAY_S)
def chart(request: HttpRequest, token: str) -> HttpResponse:
    try:
        return HttpResponse(charts.svg_at(token), content_type="image/svg+xml")
    except BadSignature:
        raise Http404 from None
