"""Form fields that take numbers as people type them, and show them as people read them."""

import math
import re
from decimal import Decimal
from typing import Any

from django import forms

from catalog.readers.numbers import Number, read_number
from catalog.readers.units import kind_of, unit_named


def _parsed(text: Any, unit: str = "") -> Number:
    try:
        return read_number(str(text), unit)
    except ValueError as error:
        raise forms.ValidationError(str(error), code="invalid") from None


def _is_blank(value: Any) -> bool:
    return value is None or not str(value).strip()


def plain_number(value: float) -> str:
    """Without the noise that scaling a float leaves."""
    return f"{Decimal(f'{value:.12g}'):f}"


def unit_in(label: object) -> str:
    """ "W" for "power (W)"; empty where the label ends in no unit that can be converted."""
    unit = str(label).rpartition("(")[2].removesuffix(")")
    return unit if str(label).endswith(")") and kind_of(unit_named(unit)) else ""


def money_text(amount: Decimal) -> str:
    return f"{amount:,.2f}".removesuffix(".00")


class _NumberInput(forms.TextInput):
    def __init__(self) -> None:
        super().__init__({"class": "number", "autocomplete": "off"})


class MoneyFormField(forms.DecimalField):
    """Takes "₦1,250,000" and "1.25m"."""

    widget = _NumberInput
    typed_currency = ""  # the form knows which currency was wanted

    def prepare_value(self, value: Any) -> Any:
        return money_text(value) if isinstance(value, Decimal) else value

    def to_python(self, value: Any) -> Any:
        if _is_blank(value):
            return None
        number = _parsed(value, "money")
        self.typed_currency = number.currency
        return Decimal(f"{number.value:.2f}")


class RateFormField(forms.DecimalField):
    """An exchange rate, to four places."""

    widget = _NumberInput

    def prepare_value(self, value: Any) -> Any:
        return f"{value.normalize():f}" if isinstance(value, Decimal) else value

    def to_python(self, value: Any) -> Any:
        return None if _is_blank(value) else Decimal(f"{_parsed(value, 'money').value:.4f}")


class NumberFormField(forms.FloatField):
    """Takes "1,5" and "1.5 kW"."""

    widget = _NumberInput

    def __init__(self, *, unit: str = "", **options: Any) -> None:
        super().__init__(**options)
        self.unit = unit

    def prepare_value(self, value: Any) -> Any:
        return plain_number(value) if isinstance(value, float) else value

    def to_python(self, value: Any) -> Any:
        return None if _is_blank(value) else _parsed(value, self.unit).value


class PercentFormField(forms.FloatField):
    """Holds a fraction and shows it times 100."""

    widget = _NumberInput

    def prepare_value(self, value: Any) -> Any:
        return plain_number(round(100 * value, 4)) if isinstance(value, int | float) else value

    def to_python(self, value: Any) -> Any:
        if _is_blank(value):
            return None
        return float(f"{_parsed(value, '%').value / 100:.12g}")

    def has_changed(self, initial: Any, data: Any) -> bool:
        return super().has_changed(self.to_python(self.prepare_value(initial)), data)


class NumberListFormField(forms.CharField):
    """Numbers separated by commas or spaces, so that a row of a spreadsheet can be pasted."""

    def __init__(self, *, scale: float = 1, **options: Any) -> None:
        super().__init__(**options)
        self.scale = scale
        self.widget.attrs["class"] = "numbers"

    def prepare_value(self, value: Any) -> Any:
        if isinstance(value, list | tuple):
            return ", ".join(plain_number(number * self.scale) for number in value)
        return value

    def to_python(self, value: Any) -> Any:
        if _is_blank(value):
            return None
        if isinstance(value, list):  # a disabled field's own value
            return value
        try:
            numbers = [float(word) for word in re.findall(r"[^\s,;/]+", str(value).replace("−", "-"))]
        except ValueError:
            numbers = []
        if not numbers or not all(map(math.isfinite, numbers)):
            raise forms.ValidationError("Give numbers separated by commas, with a point for decimals.")
        return [float(f"{number / self.scale:.12g}") for number in numbers]
