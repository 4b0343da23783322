"""Model fields that bring the right form field with them."""

from decimal import Decimal
from typing import TYPE_CHECKING, Any

from django import forms
from django.core.validators import MinValueValidator
from django.db import models

from catalog.formfields import MoneyFormField, NumberListFormField, PercentFormField

if TYPE_CHECKING:
    _Decimal = models.DecimalField[Any, Any]
    _Float = models.FloatField[Any, Any]
else:
    _Decimal, _Float = models.DecimalField, models.FloatField


class MoneyField(_Decimal):
    default_validators = [MinValueValidator(Decimal(0), "This cannot be negative.")]

    def __init__(self, *args: Any, **options: Any) -> None:
        # SQLite keeps 15 digits exactly.
        super().__init__(*args, **{"max_digits": 15, "decimal_places": 2, **options})

    def formfield(self, **options: Any) -> forms.Field | None:  # type: ignore[override]
        return super().formfield(**{**options, "form_class": MoneyFormField})


class FractionField(_Float):
    """Stored as 0.075, shown and typed as 7.5. End its verbose name with "(%)"."""

    def formfield(self, **options: Any) -> forms.Field | None:  # type: ignore[override]
        return super().formfield(**{**options, "form_class": PercentFormField})


class NumberListField(models.JSONField):
    _scale = 1

    def formfield(self, **options: Any) -> forms.Field | None:  # type: ignore[override]
        options = {**options, "form_class": NumberListFormField, "scale": self._scale}
        return models.Field.formfield(self, **options)


class FractionListField(NumberListField):
    _scale = 100
