"""Changing many prices at once: confirming them, by a percentage, and through the exchange rate."""

from decimal import Decimal
from typing import Any

from django import forms
from django.contrib import admin, messages
from django.contrib.admin.helpers import ACTION_CHECKBOX_NAME
from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.template.defaultfilters import pluralize

from catalog.admin.pages import admin_page, announce, require, sees_cost
from catalog.formfields import PercentFormField, RateFormField
from catalog.models import Company, Part
from catalog.models.history import recording
from catalog.prices import changes


def _locked(queryset: QuerySet[Any]) -> list[Any]:
    return list(queryset.select_related(None).select_for_update())


def _prices(count: int) -> str:
    return f"{count:,} price{pluralize(count)}"


def is_approved(request: HttpRequest, fingerprint: str) -> bool:
    """Whether Apply was pressed under a preview of exactly these changes."""
    if "apply" in request.POST and request.POST["apply"] != fingerprint:
        messages.warning(request, "Nothing was changed: the figures differ from those you saw. Look again.")
    return request.POST.get("apply") == fingerprint


@admin.action(description="Confirm selected prices as true today", permissions=["change"])
def confirm_prices(model_admin: admin.ModelAdmin, request: HttpRequest, queryset: QuerySet[Any]) -> None:
    with transaction.atomic(), recording(request.user, "Confirmed"):
        rows = _locked(queryset)
        changes.confirm(rows)
        announce(request, f"{_prices(len(rows))} confirmed.", changes.save_prices(rows))


class _PercentageForm(forms.Form):
    change = PercentFormField(label="Change (%)", help_text="10 raises prices by a tenth; −10 lowers them.")
    costs_too = forms.BooleanField(
        label="My costs have changed by as much",
        required=False,
        help_text="For parts that have a cost. Left unticked, the mark-up changes.",
    )

    def clean_change(self) -> float:
        change: float = self.cleaned_data["change"]
        if not change or not -0.99 <= change <= 10:
            raise ValidationError("Give a change from −99 to 1,000, other than 0.")
        return change


@admin.action(description="Change selected prices by a percentage", permissions=["change"])
@transaction.atomic
def change_by_percentage(
    model_admin: admin.ModelAdmin, request: HttpRequest, queryset: QuerySet[Any]
) -> HttpResponse | None:
    form = _PercentageForm(request.POST if "change" in request.POST else None, label_suffix="")
    rows = _locked(queryset)
    if not (sees_cost(request) and any(getattr(row, "cost", None) for row in rows)):
        del form.fields["costs_too"]
    moves, fingerprint = [], ""
    if form.is_valid():
        try:
            moves = changes.scale(rows, **form.cleaned_data)
        except ValidationError as error:
            form.add_error("change", error.messages)
        else:
            fingerprint = changes.fingerprint((form.cleaned_data, moves))
    if fingerprint and is_approved(request, fingerprint):
        reason = f"Changed by {100 * form.cleaned_data['change']:+g} %"
        with recording(request.user, reason):
            announce(request, f"{reason}: {_prices(len(rows))}.", changes.save_prices(rows))
        return None
    return admin_page(
        model_admin,
        request,
        "reprice",
        title=f"Change {_prices(len(rows))} by a percentage",
        intro="Sample prices stay samples until you confirm them." * any(row.price_is_sample for row in rows),
        form=form,
        moves=changes.largest_first(moves),
        fingerprint=fingerprint,
        hidden=[
            ("action", "change_by_percentage"),
            ("select_across", request.POST.get("select_across", "0")),
            *((ACTION_CHECKBOX_NAME, pk) for pk in request.POST.getlist(ACTION_CHECKBOX_NAME)),
        ],
    )


class _RateForm(forms.ModelForm):
    class Meta:
        model = Company
        fields = ("exchange_rate",)
        field_classes = {"exchange_rate": RateFormField}


@transaction.atomic
def exchange_rate(model_admin: admin.ModelAdmin, request: HttpRequest) -> HttpResponse:
    require(request, "change_part", "view_cost")
    company = Company.current()
    form = _RateForm(request.POST or None, instance=company, label_suffix="")
    form.fields["exchange_rate"].label = f"Price of one US dollar in {company.currency}"
    moves, fingerprint = [], ""
    if form.is_valid():
        try:
            parts = Part.repriced_at(company)
        except ValidationError as error:
            form.add_error("exchange_rate", error.messages)
        else:
            moves = [
                changes.Move(part.name, Decimal((part.stored_price_state or {})["price"]), part.price)
                for part in parts
            ]
            fingerprint = changes.fingerprint((company.exchange_rate, moves))
    if fingerprint and is_approved(request, fingerprint):
        with recording(request.user, "Exchange rate") as made:
            company.save(update_fields=["exchange_rate"])
        moved = sum(move.new != move.old for move in moves)
        announce(request, f"The exchange rate is saved, and {_prices(moved)} changed.", made.update_if_any)
        return redirect("admin:catalog_part_changelist")
    count = Part.objects.filter(cost_in_dollars=True).count()
    return admin_page(
        model_admin,
        request,
        "reprice",
        title="Exchange rate",
        intro=f"{count:,} part{pluralize(count, ' is,s are')} costed in dollars. To add one, open the part "
        "and tick “the cost is in US dollars”.",
        form=form,
        moves=changes.largest_first(moves),
        fingerprint=fingerprint,
    )
