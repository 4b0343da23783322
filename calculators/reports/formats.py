"""Numbers as people read them: prices exact, estimates rounded."""

import math
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from babel.numbers import get_currency_precision, get_currency_symbol

NOT_APPLICABLE = "–"
_SCALES = ((1e12, "tn"), (1e9, "bn"), (1e6, "m"))
# Babel's general English gives these as codes; their own countries write a sign.
_HOME_LOCALES = {"NGN": "en_NG", "GHS": "en_GH", "KES": "en_KE", "ZAR": "en_ZA", "TRY": "tr", "PKR": "en_PK"}


def number(value: float | Decimal, digits: int | None = None) -> str:
    """With thousands marks. Without `digits`: whole numbers from 100 up, three figures below."""
    trim = digits is None
    if digits is None:
        digits = min(6, max(0, 2 - math.floor(math.log10(abs(float(value)))))) if value else 0
    text = f"{abs(value):,.{digits}f}"
    if trim and "." in text:
        text = text.rstrip("0").rstrip(".")
    return f"−{text}" if value < 0 and text.strip("0.") else text


def percent(fraction: float, digits: int | None = None) -> str:
    return f"{number(100 * fraction, digits)}\u00a0%"


def counted(count: float, singular: str, plural: str = "") -> str:
    """As in "1 battery" and "4 batteries"."""
    text = number(count)
    return f"{text} {singular if text == '1' else plural or singular + 's'}"


def day(when: date) -> str:
    return f"{when.day} {when:%b %Y}"


def compass(azimuth_deg: float) -> str:
    """The nearest of eight points; 180 is south."""
    points = ("north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west")
    return points[round(azimuth_deg / 45) % 8]


@dataclass(frozen=True)
class Formats:
    currency: str = ""

    @property
    def sign(self) -> str:
        return get_currency_symbol(self.currency, _HOME_LOCALES.get(self.currency, "en"))

    def _signed(self, text: str) -> str:
        sign = self.sign + ("\u00a0" if self.sign[-1:].isalpha() else "")
        return f"−{sign}{text[1:]}" if text.startswith("−") else sign + text

    def money(self, amount: float | Decimal, digits: int | None = None) -> str:
        """Exact: the small change is shown unless there is none."""
        if digits is None:
            digits = get_currency_precision(self.currency)
            if round(amount, digits) == round(amount):
                digits = 0
        return self._signed(number(amount, digits))

    def estimate(self, amount: float | Decimal) -> str:
        """Three figures at most, as in ₦4.2m and ₦86,500."""
        rounded = float(f"{float(amount):.3g}")
        for scale, suffix in _SCALES:
            if abs(rounded) >= scale:
                scaled = float(amount) / scale
                return self._signed(number(round(scaled, 1 if abs(scaled) < 100 else 0))) + suffix
        return self._signed(number(rounded, 2 if 1 <= abs(rounded) < 100 and rounded % 1 else None))

    def unit(self, unit: str) -> str:
        """A unit as a heading or a form shows it."""
        return unit.removeprefix("~").replace("money", self.sign)

    def value(self, value: str | float | Decimal | None, unit: str = "", digits: int | None = None) -> str:
        """A value with its unit."""
        if value is None or isinstance(value, str):
            return NOT_APPLICABLE if value is None else value
        if unit.startswith("~money"):
            return self.estimate(value) + unit.removeprefix("~money")
        if unit.startswith("money"):
            return self.money(value, digits) + unit.removeprefix("money")
        if unit.startswith("%"):
            return percent(float(value), digits) + unit.removeprefix("%")
        gap = "" if unit in ("", "°", "×") else "\u00a0"
        return number(value, digits) + gap + unit

    def cell(self, value: str | float | Decimal | None, unit: str = "", digits: int | None = None) -> str:
        """A value under a heading that gives its unit. Money and percentages keep their sign."""
        kept = next((mark for mark in ("~money", "money", "%") if unit.startswith(mark)), "")
        return self.value(value, kept, digits)
