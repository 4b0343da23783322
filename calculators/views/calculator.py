"""A calculator's page: its form and its result, as a whole page or as the part that htmx asks for."""

import json
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from django.core.exceptions import BadRequest
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.cache import patch_vary_headers
from django.views.decorators.cache import cache_control
from django.views.decorators.http import require_http_methods

from calculators import examples, registry, service
from calculators.engine.schema import InputError
from calculators.fields import Spec, spec_at, trail
from calculators.forms import actions, values
from calculators.forms.layout import Form, annotate
from calculators.messages import MISSING
from calculators.models import Study
from calculators.reports.files import FILE_KINDS
from calculators.reports.html import render_blocks
from calculators.sources import company
from catalog.models import Company

Calculator = registry.Calculator[Any, Any]

# Where "save:NAME" leads with the new study's token.
_ROUTE_AFTER_SAVING = {"": "study", "quote": "quote", "decision": "decide"}


@dataclass(frozen=True)
class Problem:
    path: str  # as the form names it
    place: str  # in words
    message: str
    is_unanswered: bool  # a question not reached yet, which is no mistake while the form is being filled


@dataclass
class Attempt:
    """What came of a form."""

    currency: str
    request: registry.Json
    outcome: service.Outcome | None = None
    problems: list[Problem] = field(default_factory=list)
    notes: dict[str, str] = field(default_factory=dict)


def _place(calculator: Calculator, path: str) -> str:
    words: list[str] = []
    steps = trail(calculator.input_model, path)
    for before, step in zip([None, *steps], steps, strict=False):
        if isinstance(step, Spec):
            words.append(step.label)
        elif isinstance(before, Spec):
            words.append(f"{'month' if before.is_monthly else 'number'} {step + 1}")
    return " › ".join(words)


def _problem(calculator: Calculator, form_path: str, error: InputError) -> Problem:
    spec = spec_at(calculator.input_model, error.path)
    wants_a_row = spec is not None and spec.shape == "rows" and error.message.startswith("Add ")
    # A gap in a row that was begun is a mistake.
    not_reached = error.message == MISSING and not any(map(str.isdecimal, form_path.split(".")))
    return Problem(form_path, _place(calculator, error.path), error.message, wants_a_row or not_reached)


def _attempt(calculator: Calculator, fields: values.Fields, calculate: bool = True) -> Attempt:
    typed = fields.get("currency", "").strip().upper()
    is_code = len(typed) == 3 and typed.isascii() and typed.isalpha()
    currency = typed if is_code else Company.current().currency
    reading = values.read(calculator.input_model, fields, currency)
    attempt = Attempt(currency, reading.request, notes=reading.assumptions)
    if not calculate:
        return attempt
    errors: dict[str, InputError] = {error.path: error for error in reading.errors}
    try:
        if errors:
            service.validate(calculator, reading.request, percentages=True)
        else:
            attempt.outcome = service.calculate(calculator, reading.request, percentages=True)
    except service.Invalid as invalid:
        # Text that could not be read is missing from the request; saying so as well would only confuse.
        unread = [f"{error.path}." for error in reading.errors]
        for error in invalid.errors:
            path = reading.form_path(error.path)
            if not any(f"{path}.".startswith(other) or other.startswith(f"{path}.") for other in unread):
                errors.setdefault(path, error)
    attempt.problems = [_problem(calculator, path, error) for path, error in errors.items()]
    return attempt


def _result_context(calculator: Calculator, attempt: Attempt) -> dict[str, Any]:
    context: dict[str, Any] = {"calculator": calculator, "problems": attempt.problems, "notes": attempt.notes}
    context["has_mistakes"] = not all(problem.is_unanswered for problem in attempt.problems)
    if attempt.outcome is not None:
        report = service.report(attempt.outcome)
        context["report"], context["blocks"] = report, render_blocks(report.blocks, report.currency)
        context["files"] = {key: kind for key, kind in FILE_KINDS.items() if kind.suits(calculator.name)}
    return context


def _form_context(calculator: Calculator) -> dict[str, Any]:
    # Called by the templates that need them, and once only.
    return {
        "calculator": calculator,
        "presets": cache(company.presets),
        "appliances": cache(company.appliances),
    }


def _form(calculator: Calculator, fields: values.Fields, attempt: Attempt) -> Form:
    return Form(calculator, fields, service.defaults(calculator, attempt.request), attempt.currency)


def _page(
    request: HttpRequest,
    calculator: Calculator,
    fields: values.Fields,
    attempt: Attempt,
    *,
    insist: bool = False,
    study: Study | None = None,
) -> HttpResponse:
    """With `insist`, an unanswered question is marked like a mistake."""
    sections = _form(calculator, fields, attempt).sections()
    errors = {p.path: p.message for p in attempt.problems if insist or not p.is_unanswered}
    annotate([node for section in sections for node in section.nodes], errors, attempt.notes)
    context = _form_context(calculator) | _result_context(calculator, attempt)
    context |= {"sections": sections, "examples": examples.ids(calculator.name), "study": study}
    return render(request, "calculator/page.html", context)


def show(request: HttpRequest, calculator: Calculator, fields: values.Fields) -> HttpResponse:
    """The whole page for these fields, with its answer if they give one."""
    return _page(request, calculator, fields, _attempt(calculator, fields))


def show_study(request: HttpRequest, study: Study) -> HttpResponse:
    """The stored answer, beside the form that led to it."""
    outcome = study.outcome()
    fields = values.to_fields(outcome.calculator.input_model, outcome.request)
    attempt = _attempt(outcome.calculator, fields, calculate=False)
    attempt.outcome = outcome
    return _page(request, outcome.calculator, fields, attempt, study=study)


def _opening_request(request: HttpRequest, calculator: Calculator) -> Any:
    if "request" in request.POST:
        try:
            return json.loads(request.POST["request"])
        except (ValueError, RecursionError):
            raise BadRequest("The inputs sent from the other calculator are damaged.") from None
    if "example" not in request.GET:
        return calculator.initial or {}
    try:
        return examples.load(calculator.name, request.GET["example"])
    except LookupError:
        raise Http404 from None


def _saved(outcome: service.Outcome, target: str) -> HttpResponse:
    name = outcome.calculator.name
    if target in FILE_KINDS and FILE_KINDS[target].suits(name):
        return redirect("study-file", Study.objects.store(outcome).token, FILE_KINDS[target].stem, target)
    if target not in _ROUTE_AFTER_SAVING:
        raise BadRequest("There is no such way to save.")
    response = redirect(_ROUTE_AFTER_SAVING[target], Study.objects.store(outcome).token)
    # The form's own #result would otherwise be carried along.
    response["Location"] += "#" if target else "#result"
    return response


def _posted(request: HttpRequest, calculator: Calculator) -> HttpResponse:
    action = request.POST.get("action", "")
    fields, changed = actions.apply(calculator.input_model, values.posted(request.POST), action)
    in_place = "HX-Request" in request.headers
    if in_place and changed and not action.startswith("set:"):
        node = _form(calculator, fields, _attempt(calculator, fields, calculate=False)).node(changed)
        return render(request, node.template, _form_context(calculator) | {"node": node})
    attempt = _attempt(calculator, fields)
    verb, _, target = action.partition(":")
    if verb == "save" and attempt.outcome is not None:
        return _saved(attempt.outcome, target)
    if in_place:
        return render(request, "calculator/result.html", _result_context(calculator, attempt))
    return _page(request, calculator, fields, attempt, insist=not changed)


@require_http_methods(["GET", "HEAD", "POST"])
@cache_control(private=True, no_cache=True)
def page(request: HttpRequest, name: str) -> HttpResponse:
    calculator = registry.get(name)
    if request.method == "POST" and "request" not in request.POST:
        response = _posted(request, calculator)
    else:
        fields = values.to_fields(calculator.input_model, _opening_request(request, calculator))
        response = show(request, calculator, fields)
    patch_vary_headers(response, ["HX-Request"])
    return response
