"""From a calculator's form to a file, its preview, and back. What was typed travels in a hidden field."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from django.core.exceptions import BadRequest
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.http import content_disposition_header
from django.views.decorators.cache import cache_control
from django.views.decorators.http import require_http_methods, require_safe

from calculators import registry
from calculators.engine.power.loads import Load
from calculators.engine.schema import MAX_TEXT_LENGTH, Input
from calculators.fields import Spec, join
from calculators.forms import actions, values
from calculators.forms.layout import UPLOAD_OF_KIND
from calculators.models import Upload
from calculators.reports.html import render_blocks
from calculators.resolve import CATALOG_KEY
from calculators.uploads import previews, template
from calculators.views.calculator import show
from catalog.readers.errors import Dialogue, Question, ReadError
from catalog.readers.limits import MAX_BYTES, MAX_ROWS, check_bytes

_ANSWER = "answer-"


@dataclass(frozen=True)
class _Kind:
    name: str
    title: str
    preview: Callable[[bytes, str, Dialogue], previews.Preview]


_KINDS = {
    kind.name: kind
    for kind in (
        _Kind("appliances", "Your appliance list", previews.appliances),
        _Kind("profile", "Your meter readings or bills", previews.profile),
        _Kind("weather", "Your weather file", previews.weather),
    )
}


def _target(name: str, path: str) -> tuple[registry.Calculator[Any, Any], Spec, _Kind]:
    """The calculator, the field that a file is to fill, and the kind of file that can."""
    if name not in registry.NAMES:
        raise Http404
    calculator = registry.get(name)
    spec = actions.spec_named(calculator.input_model, path)
    if spec and spec.shape == "rows" and issubclass(spec.model, Load):
        return calculator, spec, _KINDS["appliances"]
    if spec and spec.shape == "group" and spec.model.catalog_kind in UPLOAD_OF_KIND:
        return calculator, spec, _KINDS[UPLOAD_OF_KIND[spec.model.catalog_kind]]
    raise Http404


def _typed(request: HttpRequest) -> values.Fields:
    if "typed" not in request.POST:  # straight from the calculator
        return values.posted(request.POST)
    try:
        fields = json.loads(request.POST["typed"])
    except (ValueError, RecursionError):
        fields = None
    if not isinstance(fields, dict) or not all(isinstance(text, str) for text in fields.values()):
        raise BadRequest("This page was damaged. Open the calculator again.")
    # JSON can spell half a character, which no page could then show.
    return {_whole(name): _whole(text) for name, text in fields.items()}


def _whole(text: str) -> str:
    return text.encode("utf-8", "replace").decode()


def _file(request: HttpRequest) -> Upload:
    """The file that was just sent, or the one that is being asked about."""
    if "token" in request.POST:
        token = request.POST["token"]
        kept = token.isprintable() and Upload.objects.filter(kind=Upload.Kind.FILE, token=token).first()
        if not kept:
            raise ReadError("The file is no longer kept. Choose it again.")
        return kept
    file, pasted = request.FILES.get("file"), request.POST.get("pasted", "")
    if file is None and not pasted.strip():
        raise ReadError("Choose a file first.")
    if file is None:
        return Upload.objects.store(Upload.Kind.FILE, "Pasted rows", pasted.encode())
    if pasted.strip():
        raise ReadError("Choose a file or paste rows, not both.")
    check_bytes(file.size or 0)
    name = (file.name or "").strip()[:MAX_TEXT_LENGTH] or "Your file"
    return Upload.objects.store(Upload.Kind.FILE, name, file.read())


def _controls(dialogue: Dialogue, given: dict[str, str], waiting: Question | None) -> list[dict[str, Any]]:
    """The question that waits, then those settled. An assumed answer is sent as nothing, so it stays one."""
    asked = ({waiting.key: (waiting, "")} if waiting else {}) | {
        key: pair for key, pair in dialogue.settled.items() if not waiting or key != waiting.key
    }
    return [
        {
            "question": question,
            "waits": question is waiting,
            "value": given.get(key, ""),
            "answer": answer,
            "options": [
                ("" if choice == answer and key not in given else choice, words, choice == answer)
                for choice, words in question.choices.items()
            ],
        }
        for key, (question, answer) in asked.items()
    ]


def _filled(
    fields: values.Fields, spec: Spec, path: str, kind: _Kind, found: previews.Preview, add: bool
) -> values.Fields:
    kept = fields if add and spec.shape == "rows" else actions.without(fields, path)
    if not isinstance(found.content, Input):
        return actions.with_rows(kept, spec, path, [dict(row) for row in found.content])
    content = found.content.model_dump_json().encode()
    return kept | {join(path, CATALOG_KEY): Upload.objects.store(kind.name, kind.title, content).reference}


@require_http_methods(["GET", "HEAD", "POST"])
@cache_control(private=True, no_cache=True)
def page(request: HttpRequest, name: str, path: str) -> HttpResponse:
    calculator, spec, kind = _target(name, path)
    if request.method != "POST":
        return redirect("calculator", name)
    fields, step = _typed(request), request.POST.get("step", "") if "typed" in request.POST else ""
    if step == "back":
        return show(request, calculator, fields)
    context: dict[str, Any] = {
        "calculator": calculator,
        "kind": kind,
        "typed": json.dumps(fields, ensure_ascii=False, separators=(",", ":")),
        "pasted": request.POST.get("pasted", ""),
        "limits": {"bytes": MAX_BYTES, "mb": MAX_BYTES // 10**6, "rows": f"{MAX_ROWS:,}"},
    }
    if step not in ("read", "use", "add"):
        return render(request, "uploads/choose.html", context)
    given = {
        key.removeprefix(_ANSWER): text.strip()
        for key, text in values.posted(request.POST).items()
        if key.startswith(_ANSWER) and text.strip()
    }
    dialogue, found, waiting = Dialogue(given), None, None
    try:
        context["file"] = file = _file(request)
        found = kind.preview(file.content, file.name, dialogue)
    except Question as question:
        waiting = question
    except ReadError as error:
        context["error"] = str(error)
        if not dialogue.settled:  # no other answer would help
            return render(request, "uploads/choose.html", context)
    context["shown"] = json.dumps({key: given[key] for key in sorted(given) if key in dialogue.settled})
    # An answer that was changed beside the preview gives other figures, which must be seen first.
    if found and step != "read" and request.POST.get("shown") == context["shown"]:
        return show(request, calculator, _filled(fields, spec, path, kind, found, add=step == "add"))
    context |= {
        "controls": _controls(dialogue, given, waiting),
        "found": found,
        "blocks": render_blocks(found.blocks, "") if found else "",
        "can_add": spec.shape == "rows" and fields != actions.without(fields, path),
        "changed": step != "read",
    }
    return render(request, "uploads/preview.html", context)


@require_safe
def blank_list(request: HttpRequest, extension: str) -> HttpResponse:
    write, content_type = {
        "csv": (template.as_csv, "text/csv; charset=utf-8"),
        "xlsx": (template.as_xlsx, "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"),
    }[extension]
    disposition = content_disposition_header(True, f"appliances.{extension}")
    return HttpResponse(write(), content_type=content_type, headers={"Content-Disposition": disposition})
