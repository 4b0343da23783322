"""What staff may change in a revision: parts and counts, lines, added lines, the discount and a note."""

import hashlib
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from django import forms

from calculators.engine.power.system_inputs import KIND_WORDS, PinnedParts
from calculators.engine.schema import MAX_MONEY, MAX_TEXT_LENGTH
from calculators.fields import specs
from calculators.quotations import tables
from calculators.quotations.document import Item
from calculators.quotations.forms import printable
from calculators.quotations.pricing import Edits, Extra, Override
from calculators.registry import Json
from calculators.sources import source
from catalog.formfields import MoneyFormField, PercentFormField, money_text
from catalog.models import Company, TaxClass
from catalog.readers.units import same_currency

MAX_EXTRAS = 30
_BLANK_EXTRAS = 2
_MAX_CHOICES = 5000
_MAX_QUANTITY = 100_000


class PartsForm(forms.Form):
    """The calculator checks the choice; its messages come back to these fields."""

    kind = forms.ChoiceField(
        label="Kind of system", choices=[("", "Choose for me"), *KIND_WORDS.items()], required=False
    )

    def __init__(self, data: Any) -> None:
        super().__init__(data)
        for name, spec in specs(PinnedParts).items():
            if spec.shape != "group":
                self.fields[name] = forms.IntegerField(label=spec.label, required=False)
                continue
            names = source(spec.model.catalog_kind).search("", _MAX_CHOICES)
            # One that has left the catalog stays in view, so that the message about it makes sense.
            gone = [chosen] if (chosen := data.get(name)) and chosen not in names else []
            blank = (
                "None, unless the design needs one"
                if name in ("controller", "generator")
                else "Choose for me"
            )
            choices = [("", blank), *((each, each) for each in gone + names)]
            self.fields[name] = forms.ChoiceField(label=spec.label, choices=choices, required=False)

    @staticmethod
    def data_for(pinned: Json) -> dict[str, str]:
        return {name: str(value) for name, value in (pinned["parts"] | {"kind": pinned["kind"]}).items()}

    def applied_to(self, pinned: Json) -> Json:
        parts = {name: value for name, value in self.cleaned_data.items() if value not in (None, "")}
        kind = parts.pop("kind", None)
        # From here on, staff decide what the client can afford.
        request = pinned | {"parts": parts, "kind": kind, "budget": None}
        if kind != pinned["kind"] or "generator" in parts:
            request["use_generator"] = None
        return request


def _slot(key: str) -> str:
    return hashlib.sha256(key.encode()).hexdigest()[:10]


def _money(label: str) -> MoneyFormField:
    return MoneyFormField(label=label, required=False, min_value=Decimal(0), max_value=Decimal(MAX_MONEY))


def _quantity(label: str) -> forms.DecimalField:
    return forms.DecimalField(
        label=label, required=False, min_value=Decimal(0), max_value=Decimal(_MAX_QUANTITY), decimal_places=2
    )


class EditsForm(forms.Form):
    discount_fraction = PercentFormField(label="Discount (%)", required=False)
    discount_amount = _money("or an amount off the total")
    note = forms.CharField(
        label="Note to the client", required=False, max_length=500, widget=forms.Textarea({"rows": 3})
    )

    def __init__(self, data: Any, bill: Sequence[Item], company: Company, earlier: Edits) -> None:
        super().__init__(data)
        self.bill, self.company = bill, company
        for item in bill:
            self.fields[f"price-{_slot(item.key)}"] = _money(f"Unit price of {item.name}")
            # The count of equipment is the design's, which has to be checked and simulated.
            if item.group != "equipment":
                self.fields[f"quantity-{_slot(item.key)}"] = _quantity(f"Quantity of {item.name}")
        used = [index for index in range(MAX_EXTRAS) if self._extra_is_used(index)]
        self.extra_count = min(max(used, default=-1) + 1 + _BLANK_EXTRAS, MAX_EXTRAS)
        rates = {company.tax_rate, *TaxClass.objects.values_list("rate", flat=True)}
        rates |= {extra.tax_rate for extra in earlier.extras}
        # The usual rate comes first, so that it is the one that a blank row shows.
        choices = [
            (repr(rate), f"{100 * rate:g} %")
            for rate in sorted(rates, key=lambda r: (r != company.tax_rate, r))
        ]
        for index in range(self.extra_count):
            self.fields |= {
                f"extra-{index}-name": forms.CharField(
                    label="Item", required=False, max_length=MAX_TEXT_LENGTH
                ),
                f"extra-{index}-quantity": _quantity("Quantity"),
                f"extra-{index}-price": _money("Unit price before tax"),
                f"extra-{index}-rate": forms.ChoiceField(
                    label=company.tax_name, choices=choices, required=False
                ),
            }
        for name, field in self.fields.items():
            if "-" in name:
                field.widget.attrs["aria-label"] = field.label

    def _extra_is_used(self, index: int) -> bool:
        return any(
            self.data.get(f"extra-{index}-{name}", "").strip() for name in ("name", "quantity", "price")
        )

    @staticmethod
    def data_for(edits: Edits) -> dict[str, str]:
        data = {"note": edits.note}
        if edits.discount_fraction:
            data["discount_fraction"] = f"{(100 * edits.discount_fraction).normalize():f}"
        if edits.discount_amount:
            data["discount_amount"] = money_text(edits.discount_amount)
        for key, override in edits.overrides.items():
            if override.quantity is not None:
                data[f"quantity-{_slot(key)}"] = str(override.quantity)
            if override.unit_price is not None:
                data[f"price-{_slot(key)}"] = money_text(override.unit_price)
        for index, extra in enumerate(edits.extras):
            values = (extra.name, str(extra.quantity), money_text(extra.unit_price), repr(extra.tax_rate))
            for name, value in zip(("name", "quantity", "price", "rate"), values, strict=True):
                data[f"extra-{index}-{name}"] = value
        return data

    def line_rows(self) -> list[dict[str, Any]]:
        money = tables.exact_money(self.company.currency, (item.unit_price for item in self.bill))
        return [
            {
                "name": item.name,
                "quantity": tables.quantity(item),
                "unit_price": money(item.unit_price),
                "new_quantity": None if item.group == "equipment" else self[f"quantity-{_slot(item.key)}"],
                "new_price": self[f"price-{_slot(item.key)}"],
            }
            for item in self.bill
        ]

    def extra_rows(self) -> list[list[forms.BoundField]]:
        names = ("name", "quantity", "price", "rate")
        return [[self[f"extra-{index}-{name}"] for name in names] for index in range(self.extra_count)]

    def clean_discount_fraction(self) -> Decimal:
        fraction = self.cleaned_data["discount_fraction"] or 0
        if not 0 <= fraction < 1:
            raise forms.ValidationError("Give a discount from 0 to below 100.")
        return Decimal(repr(fraction))

    def clean_note(self) -> str:
        return "\n".join(filter(None, map(printable, self.cleaned_data["note"].splitlines())))

    def clean(self) -> None:
        for name, field in self.fields.items():
            typed = getattr(field, "typed_currency", "")
            if typed and not same_currency(typed, self.company.currency):
                self.add_error(name, f"That is in {typed}. Give the amount in {self.company.currency}.")
        if self.cleaned_data.get("discount_fraction") and self.cleaned_data.get("discount_amount"):
            self.add_error("discount_amount", "Give a percentage or an amount, not both.")
        names: set[str] = set()
        for index in filter(self._extra_is_used, range(self.extra_count)):
            row = f"extra-{index}"
            name = printable(self.cleaned_data.get(f"{row}-name", ""))
            if f"{row}-name" not in self.errors and (not name or name in names):
                self.add_error(f"{row}-name", "Give each added line a name of its own.")
            names.add(name)
            if self.cleaned_data.get(f"{row}-price", 0) is None:
                self.add_error(f"{row}-price", "Give its price; 0 if it is free.")
            if self.cleaned_data.get(f"{row}-quantity") == 0:
                self.add_error(f"{row}-quantity", "Give a quantity above 0, or clear the line.")

    def edits(self) -> Edits:
        given = self.cleaned_data
        overrides = {
            item.key: Override(
                quantity=given.get(f"quantity-{_slot(item.key)}"),
                unit_price=given[f"price-{_slot(item.key)}"],
            )
            for item in self.bill
        }
        extras = [
            Extra(
                name=printable(given[f"extra-{index}-name"]),
                quantity=given[f"extra-{index}-quantity"] or Decimal(1),
                unit_price=given[f"extra-{index}-price"],
                tax_rate=float(given[f"extra-{index}-rate"] or self.company.tax_rate),
            )
            for index in filter(self._extra_is_used, range(self.extra_count))
        ]
        return Edits(
            overrides={key: override for key, override in overrides.items() if override != Override()},
            extras=tuple(extras),
            discount_fraction=given["discount_fraction"],
            discount_amount=given["discount_amount"] or Decimal(0),
            note=given["note"],
        )
