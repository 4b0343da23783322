"""Importing a price list: upload, preview, apply."""

from typing import Any

from django import forms
from django.contrib import admin, messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.template.defaultfilters import pluralize

from catalog.admin import pages
from catalog.admin.price_actions import is_approved
from catalog.models import FileDraft, Part
from catalog.models.history import recording
from catalog.prices.changes import largest_first
from catalog.prices.importing import Plan, plan_import
from catalog.readers.errors import Dialogue, Question, ReadError
from catalog.readers.prices import MAX_PRICE_ROWS, PriceList, read_prices


class _UploadForm(forms.Form):
    file = pages.TableFileField(
        label="Price list", help_text=f"Excel or CSV, up to {MAX_PRICE_ROWS:,} rows. You see a preview first."
    )


def upload(model_admin: admin.ModelAdmin, request: HttpRequest) -> HttpResponse:
    pages.require(request, "change_part")
    data = request.POST if request.method == "POST" else None
    form = _UploadForm(data, request.FILES or None, label_suffix="")
    if form.is_valid():
        draft = FileDraft.keep(request.user, form.cleaned_data["file"])
        return redirect("admin:catalog_price_preview", draft.pk)
    return pages.admin_page(model_admin, request, "import", title="Import a price list", form=form)


def preview(model_admin: admin.ModelAdmin, request: HttpRequest, draft_id: int) -> HttpResponse:
    pages.require(request, "change_part")
    draft = FileDraft.objects.filter(pk=draft_id, user_id=request.user.pk or 0).first()
    if draft is None:
        messages.warning(request, "That list has been applied already, or is no longer kept.")
        return redirect("admin:catalog_part_changelist")
    dialogue = pages.dialogue_from(request.POST)
    context: dict[str, Any] = {"title": f"Preview of {draft.name}"}
    try:
        price_list = read_prices(bytes(draft.data), dialogue)
        if "apply" in request.POST:
            with transaction.atomic():
                list(Part.objects.select_for_update().values_list("pk"))
                plan = _plan(request, price_list, dialogue)
                if is_approved(request, plan.fingerprint):
                    return _apply(request, plan, draft)
        else:
            plan = _plan(request, price_list, dialogue)
    except Question as question:
        context["questions"] = pages.questions_form(dialogue, question)
    except ReadError as error:
        messages.error(request, f"{draft.name} could not be read. {error}")
        return redirect("admin:catalog_price_import")
    else:
        changed = largest_first(entry.move for entry in plan.changed)
        meaning = {key: dialogue.settled.pop(key) for key in dialogue.settled.keys() & {"meaning"}}
        context |= {
            "plan": plan,
            "questions": pages.questions_form(Dialogue(settled=meaning)),
            "assumed": pages.questions_form(dialogue),
            "columns": price_list.columns,
            "notes": dialogue.notes,
            "remarks": dialogue.remarks,
            "changed": changed,
            "new": [entry.move for entry in plan.new],
            "unchanged": [entry.move for entry in plan.unchanged],
            "large_count": sum(move.is_large for move in changed),
        }
    return pages.admin_page(model_admin, request, "import_preview", **context)


def _plan(request: HttpRequest, price_list: PriceList, dialogue: Dialogue) -> Plan:
    return plan_import(price_list, dialogue, lambda name: request.user.has_perm(f"catalog.{name}"))


def _apply(request: HttpRequest, plan: Plan, draft: FileDraft) -> HttpResponse:
    left_out = len(plan.rejected)
    if "hold_large" in request.POST:
        left_out += sum(entry.move.is_large for entry in plan.changed)
        plan.changed = [entry for entry in plan.changed if not entry.move.is_large]
    confirms = "confirm_unchanged" in request.POST
    with recording(request.user, f"Imported {draft.name}"):
        update = plan.apply(confirm_unchanged=confirms)
    draft.delete()
    counts = {
        "changed": len(plan.changed),
        "added": len(plan.new),
        "confirmed": len(plan.unchanged) * confirms,
        "left out": left_out,
    }
    done = ", ".join(f"{n:,} part{pluralize(n)} {word}" for word, n in counts.items() if n)
    pages.announce(request, f"Imported {draft.name}: {done or 'nothing changed'}.", update)
    return redirect("admin:catalog_part_changelist")
