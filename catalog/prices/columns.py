"""The columns of a price list: one for each field of a part, headed by the field's label."""

import math
from datetime import date
from decimal import Decimal
from functools import cache
from typing import Any

from django.db import models
from django.utils.text import capfirst

from catalog.formfields import NumberListFormField, plain_number, unit_in
from catalog.models import PART_MODELS, Part
from catalog.models.fields import FractionField, MoneyField, NumberListField
from catalog.names import match_key
from catalog.readers.numbers import read_number
from catalog.readers.prices import PriceRow

MODEL, PRICE, TYPE = "Model", "Price", "Type"
_HEADING_OF_FIELD = {
    "price_date": "Price date",
    "cost": "Cost",
    "cost_in_dollars": "Cost is in dollars",
    "markup": "Mark-up (%)",
    "in_stock": "In stock",
    "price_is_sample": "Sample price",
    "tax_class": "Tax class",
    "warranty_years": "Warranty (years)",
    "supplier_name": "Supplier's name",
    "ratings_are_typical": "Typical ratings",
    "note": "Note",
}
_SHORT_HEADINGS = {"voc_v": "Voc", "vmp_v": "Vmp", "isc_a": "Isc", "imp_a": "Imp", "power_w": "Pmax"}
_TRUTH = dict.fromkeys(("yes", "y", "true", "in stock", "available"), True) | dict.fromkeys(
    ("no", "n", "false", "out of stock", "sold out"), False
)
_TYPE_WORDS = {
    "module": ("panel", "panels", "solar panel", "solar panels", "modules", "pv"),
    "controller": ("charge controller", "controllers"),
}
TYPE_OF_KEY = {
    match_key(str(word)): part_type
    for part_type, model in PART_MODELS.items()
    for word in (
        part_type,
        model._meta.verbose_name,
        model._meta.verbose_name_plural,
        *_TYPE_WORDS.get(part_type, ()),
    )
}
# A spreadsheet would take text that starts so for a formula.
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


@cache
def fields_by_heading(model: type[Part]) -> dict[str, models.Field]:
    """Every column but the model, its price and its type."""
    shared: dict[str, Any] = {
        heading: Part._meta.get_field(name) for name, heading in _HEADING_OF_FIELD.items()
    }
    own = [field for field in model._meta.local_fields if model is not Part and not field.primary_key]
    return shared | {str(capfirst(field.verbose_name)): field for field in own}


@cache
def fields_by_key(model: type[Part]) -> dict[str, models.Field]:
    fields = {match_key(heading): field for heading, field in fields_by_heading(model).items()}
    for field in list(fields.values()):
        if short := _SHORT_HEADINGS.get(field.name):
            fields[match_key(short)] = fields[match_key(short + field.name[-1])] = field
    return fields


def guarded(text: str) -> str:
    return f"'{text}" if text.lstrip("'").startswith(_FORMULA_STARTS) else text


def unguarded(text: str) -> str:
    return text.removeprefix("'") if text.lstrip("'").startswith(_FORMULA_STARTS) else text


def cell_of(field: models.Field, value: Any) -> str | float | Decimal | None:
    """A value as a list shows it."""
    if value is None:
        return None
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(field, FractionField):
        return float(plain_number(100 * value))
    if isinstance(field, NumberListField):
        return ", ".join(map(plain_number, value))
    return str(value) if isinstance(value, models.Model | date) else value


def value_of(field: models.Field, row: PriceRow, heading: str, currency: str) -> Any:
    """A cell as the field holds it. Raises ValueError or ValidationError."""
    text = row.cells[heading]
    if isinstance(field, models.BooleanField):
        if text.isdecimal():  # a supplier's count of stock
            return bool(text.strip("0"))
        if text.casefold() not in _TRUTH:
            raise ValueError("Write yes or no.")
        return _TRUTH[text.casefold()]
    if field.choices:
        for value, label in field.flatchoices:
            if match_key(text.removesuffix(".0")) in (match_key(str(value)), match_key(str(label))):
                return value
        raise ValueError(f"Write one of: {', '.join(str(value) for value, _ in field.flatchoices)}.")
    if isinstance(field, NumberListField):
        return NumberListFormField().to_python(text)
    if isinstance(field, MoneyField):
        read_number(text, "money", decimal=".", currency=currency)  # refuses another currency's sign
        return Decimal(f"{row.number(heading, 'money'):.2f}")
    if isinstance(field, FractionField):
        return float(f"{row.number(heading, '%') / 100:.12g}")
    if isinstance(field, models.FloatField | models.IntegerField):
        number = row.number(heading, unit_in(field.verbose_name))
        if isinstance(field, models.IntegerField) and not number.is_integer():
            raise ValueError("Give a whole number.")
        return field.to_python(number)
    return unguarded(text)


def is_same(old: Any, new: Any) -> bool:
    """Despite the digits that a spreadsheet drops, and the spaces and guarding marks that a reader tidies."""
    if isinstance(old, float) and isinstance(new, float):
        return math.isclose(old, new, rel_tol=1e-7, abs_tol=1e-12)
    if isinstance(old, str) and isinstance(new, str):
        return old.lstrip("'").split() == new.lstrip("'").split()
    return bool(old == new)
