"""A saved study, and its files. The link is the only key."""

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.http import content_disposition_header
from django.views.decorators.cache import cache_control
from django.views.decorators.http import require_safe

from calculators.models import Study
from calculators.reports.files import FILE_KINDS
from calculators.views.calculator import show_study


def _opened(token: str) -> Study:
    study = get_object_or_404(Study, token=token)
    study.note_opened()
    return study


@require_safe
@cache_control(private=True, no_cache=True)
def page(request: HttpRequest, token: str) -> HttpResponse:
    return show_study(request, _opened(token))


@require_safe
@cache_control(private=True, no_cache=True)
def file(request: HttpRequest, token: str, stem: str, extension: str) -> HttpResponse:
    study, kind = _opened(token), FILE_KINDS.get(extension)
    if kind is None or kind.stem != stem or not kind.suits(study.calculator):
        raise Http404
    response = HttpResponse(kind.write(study.outcome()), content_type=kind.content_type)
    name = f"{study.calculator}-{stem}.{extension}"
    response["Content-Disposition"] = str(content_disposition_header(True, name))
    return response
