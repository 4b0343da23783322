"""The decision page keeps nothing: its address names the two saved studies."""

import re
from dataclasses import dataclass
from typing import Any
from urllib.parse import urlencode

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.cache import cache_control
from django.views.decorators.http import require_safe

from calculators import examples, registry, service
from calculators.models.study import Study
from calculators.reports.html import render_blocks
from calculators.reports.pdf import render_pdf
from catalog.models import Company

# A study's link, with or without what follows its token; or the token alone.
_TOKEN = re.compile(r"(?:^|/study/)([\w-]{16,32})(?:$|[/?#])", re.ASCII)
_MAX_LINK_LENGTH = 500
_EXAMPLE = "example"


@dataclass(frozen=True)
class _Slot:
    name: str
    label: str
    calculators: tuple[str, ...]
    example: str  # of the first calculator


_SLOTS = (
    _Slot("cost", "Cost comparison", ("pv-vs-generator", "hybrid-lcc"), "nsukka"),
    _Slot("benefit", "Benefit-cost study", ("bcr",), "manufacturers"),
)


def _outcome(slot: _Slot, link: str) -> service.Outcome:
    """Raises LookupError, with a message for the user."""
    if link == _EXAMPLE:
        name = slot.calculators[0]
        try:
            return service.calculate(registry.get(name), examples.load(name, slot.example))
        except service.Invalid as refusal:
            raise LookupError(
                f"The example no longer fits the catalog. {refusal.errors[0].message}"
            ) from None
    found = _TOKEN.search(link)
    study = Study.objects.filter(token=found[1]).first() if found else None
    if study is None:
        raise LookupError("No saved study has this link. Save the study, then copy its whole address.")
    if study.calculator not in slot.calculators:
        wanted = " or ".join(f"“{registry.get(name).title}”" for name in slot.calculators)
        raise LookupError(
            f"This study is from “{registry.get(study.calculator).title}”. Give one from {wanted}."
        )
    study.note_opened()
    return study.outcome()


def _half(request: HttpRequest, slot: _Slot, *, paper: bool) -> dict[str, Any]:
    # Imported late, as calculators are: it loads three of them.
    from calculators.decision.report import most_beneficial, most_cost_effective

    link = request.GET.get(slot.name, "").strip()[:_MAX_LINK_LENGTH]
    half: dict[str, Any] = {"slot": slot, "link": link, "sources": map(registry.get, slot.calculators)}
    if not link:
        return half
    try:
        outcome = _outcome(slot, link)
    except LookupError as error:
        return half | {"error": error.args[0]}
    finding = (most_cost_effective if slot.name == "cost" else most_beneficial)(outcome)
    found = _TOKEN.search(link)
    example = f"{reverse('calculator', args=[slot.calculators[0]])}?example={slot.example}"
    return half | {
        "title": finding.title,
        "answer": finding.report.answer,
        "body": render_blocks(finding.report.blocks, finding.report.currency, paper=paper),
        "study_url": reverse("study", args=[found[1]]) if found else example,
    }


def _context(request: HttpRequest, *, paper: bool = False) -> dict[str, Any]:
    halves = [_half(request, slot, paper=paper) for slot in _SLOTS]
    return {
        "halves": halves,
        "findings": [half for half in halves if "answer" in half],
        "complete": all("answer" in half for half in halves),
        "query": urlencode({half["slot"].name: half["link"] for half in halves}),
    }


@require_safe
@cache_control(private=True, no_cache=True)
def page(request: HttpRequest) -> HttpResponse:
    return render(request, "decision/page.html", _context(request))


@require_safe
@cache_control(private=True, no_cache=True)
def report(request: HttpRequest) -> HttpResponse:
    context = _context(request, paper=True)
    if not context["complete"]:
        return redirect(f"{reverse('decision')}?{context['query']}")
    headers = {"Content-Disposition": 'attachment; filename="decision.pdf"'}
    return HttpResponse(
        render_pdf("decision/report.html", context | {"company": Company.current()}),
        content_type="application/pdf",
        headers=headers,
    )


@require_safe
@cache_control(private=True, no_cache=True)
def decide(request: HttpRequest, token: str) -> HttpResponse:
    """Opens the page with this study, and with the other kind if this browser has just brought one."""
    study = get_object_or_404(Study, token=token)
    own = next((slot for slot in _SLOTS if study.calculator in slot.calculators), None)
    if own is None:
        raise Http404
    links = {slot.name: request.COOKIES.get(f"decision_{slot.name}", "") for slot in _SLOTS} | {
        own.name: token
    }
    response = redirect(
        f"{reverse('decision')}?{urlencode({name: link for name, link in links.items() if link})}"
    )
    response.set_cookie(
        f"decision_{own.name}",
        token,
        path=reverse("decision"),
        secure=request.is_secure(),
        httponly=True,
        samesite="Lax",
    )
    return response
