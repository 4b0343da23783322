"""Numbers as people type them: ₦1,250,000, N1.25m, 1 250 000, 1,5, 1.5kW."""

import math
import re
import unicodedata
from typing import NamedTuple

from catalog.readers.units import CURRENCIES, WATTS_PER_HP, factor_between, kind_of, same_currency, unit_named

_MAX_LENGTH = 80
_MULTIPLIERS = {
    "k": 1e3, "thousand": 1e3, "m": 1e6, "mn": 1e6, "mil": 1e6, "million": 1e6,
    "b": 1e9, "bn": 1e9, "billion": 1e9,
}  # fmt: skip
_CURRENCY = "|".join(map(re.escape, sorted(CURRENCIES, key=len, reverse=True)))
_WRITTEN = re.compile(
    rf"(?P<sign>[-+]?) ?(?:(?P<currency>{_CURRENCY})(?:\.(?= )|(?<=rs)\.)?|[x×])? ?(?P<late_sign>[-+]?)"
    r"(?P<digits>[.,]?[0-9](?:[0-9.,']| (?=[0-9]))*)(?P<exponent>e[-+]?[0-9]{1,3})? ?(?P<rest>.*)",
    re.I,
)
_MONEY_TAIL = re.compile(
    rf"(?P<times>{'|'.join(_MULTIPLIERS)})? ?(?P<currency>{_CURRENCY})?\.? ?"
    r"(?:/[-=]|each|(?P<per>(?:/ ?|per |an? )[^\W\d].*))?",
    re.I,
)
_FRACTION = re.compile(r"(?:([0-9]{1,3}) )?([1-7])/([2348])(?![0-9/.,])")
# Thousands in threes, or in the South Asian way (12,50,000).
_GROUPED = re.compile(r"[1-9][0-9]{0,2}([., '])[0-9]{3}(?:\1[0-9]{3})*|[1-9][0-9]?(?:,[0-9]{2})+,[0-9]{3}")
_EITHER_WAY = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_TIDY = str.maketrans(
    {"−": "-", "–": "-", "’": "'", "º": "°", "½": " 1/2", "¼": " 1/4", "¾": " 3/4"}
    | dict.fromkeys("\u200b\u200e\u200f\ufeff", "")
)


class Number(NamedTuple):
    """A value in the unit that was asked for."""

    value: float
    # What had to be assumed to convert it, as a sentence to show; mostly empty.
    assumption: str = ""
    # The code of the currency whose sign it carried, if any.
    currency: str = ""


class Written(NamedTuple):
    """The parts of a written number, before its marks are given a meaning."""

    negative: bool
    digits: str
    exponent: str
    currency: str
    unit: str

    @property
    def mark(self) -> str:
        """As `decimal_mark`. Nobody groups thousands before an exponent."""
        mark = decimal_mark(self.digits)
        return self.digits[-4] if mark == "?" and self.exponent else mark


def parse_number(text: str, unit: str = "") -> float:
    """The value of `text` in `unit`. Raises ValueError with a message for whoever typed it."""
    return read_number(text, unit).value


def read_number(text: str, unit: str = "", *, decimal: str = "", currency: str = "") -> Number:
    """Like `parse_number`, with what was assumed.

    decimal: the mark, "." or ",", that settles "1,250" and "1.250". Without it they are 1250 and 1.25.
    currency: the code of the money expected; the sign of another is refused.
    """
    written = split_number(text)
    if written is None:
        raise ValueError(_not_a_number(text))
    factor, assumption, found = _conversion(written, unit)
    if found and currency and not same_currency(found, currency):
        raise ValueError(f"“{text.strip()}” is in {found}. Give the amount in {currency}.")
    if not decimal and unit.startswith("money") and _EITHER_WAY.fullmatch(written.digits):
        point = "." in written.digits
        if (point and found and factor == 1 and unit == "money") or (not point and factor >= 1e6):
            whole = re.sub("[.,]", "", written.digits)
            raise ValueError(
                f"“{written.digits}” could mean {whole} or {int(whole) / 1000:g}. Type the amount in full, "
                "with no marks."
            )
    value = plain_value(written, decimal)
    if factor != 1:
        # 1.1 kW is 1100 W, not 1100.0000000000002.
        value = float(f"{value * factor:.15g}")
    if not math.isfinite(value):
        raise ValueError("That number is too large.")
    return Number(value, assumption, found)


def is_number(text: str) -> bool:
    """Whether this is one number, alone or with a known unit or currency."""
    written = split_number(text)
    if written is None:
        return False
    try:
        plain_value(written)
    except ValueError:
        return False
    return bool(_MONEY_TAIL.fullmatch(written.unit) or kind_of(unit_named(written.unit).partition("/")[0]))


def split_number(text: str) -> Written | None:
    """None where the text does not start as a number does."""
    if len(text) > 4 * _MAX_LENGTH:
        return None
    text = " ".join(unicodedata.normalize("NFKC", text.translate(_TIDY)).split()).removeprefix("'")
    if (fraction := _FRACTION.match(text)) and fraction[2] < fraction[3]:
        value = int(fraction[1] or 0) + int(fraction[2]) / int(fraction[3])
        text = f"{value:.6f}{text[fraction.end() :]}"
    found = _WRITTEN.fullmatch(text)
    if not found or len(text) > _MAX_LENGTH or (found["sign"] and found["late_sign"]):
        return None
    return Written(
        "-" in (found["sign"], found["late_sign"]),
        found["digits"],
        found["exponent"] or "",
        CURRENCIES.get((found["currency"] or "").lower(), ""),
        found["rest"],
    )


def decimal_mark(digits: str) -> str:
    """The decimal mark that these digits prove: "." or ","; "?" for 1,250 and 1.250; "" if they show none."""
    marks = [mark for mark in digits if mark in ".,"]
    if not marks:
        return ""
    if _EITHER_WAY.fullmatch(digits):
        return "?"
    if marks.count(marks[-1]) > 1:
        return "," if marks[-1] == "." else "."
    return marks[-1]


def plain_value(written: Written, decimal: str = "") -> float:
    """The number without its unit."""
    mark = written.mark
    if mark in ("", "?"):
        mark = decimal or "."
    whole, _, part = written.digits.partition(mark)
    if (part and not part.isdecimal()) or not (not whole or whole.isdecimal() or _GROUPED.fullmatch(whole)):
        raise ValueError(f"“{written.digits}” is not one clear number. Type it as 1250000 or 1.5.")
    value = float(f"{re.sub('[^0-9]', '', whole)}.{part}0{written.exponent}")
    return -value if written.negative and value else value


def _conversion(written: Written, unit: str) -> tuple[float, str, str]:
    """The factor into `unit`, what it assumes, and the currency named."""
    wanted = unit_named(unit)
    if unit.startswith("money"):
        tail = _MONEY_TAIL.fullmatch(written.unit)
        if tail is None or (tail["per"] and unit_named(f"money {tail['per']}") != wanted):
            per = unit.partition("/")[2]
            raise ValueError(
                f"Give an amount of money{f' per {per}' if per else ''}, without “{written.unit}”."
            )
        currency = written.currency or CURRENCIES.get((tail["currency"] or "").lower(), "")
        return _MULTIPLIERS.get((tail["times"] or "").lower(), 1), "", currency
    if written.currency and unit:
        raise ValueError(f"This is not an amount of money. Give it in {unit}.")
    given = unit_named(written.unit)
    if not given:
        return 1, "", written.currency
    factor = factor_between(given, wanted)
    if factor is not None:
        assumption = ""
        if given == "HP" != wanted:
            assumption = (
                f"Taken as {WATTS_PER_HP:g} W for each HP. A motor can draw more: use the watts on its label "
                "if you can."
            )
        return factor, assumption, ""
    if not unit and (tail := _MONEY_TAIL.fullmatch(written.unit)) and not tail["per"]:
        return _conversion(written, "money")
    if (not unit and kind_of(given) == "count") or (given, wanted) in (("°", "°C"), ("h/days", "h")):
        return 1, "", ""
    # "5k" in a box for kW may be meant as 5 kW, so it is refused there.
    if given == "k" and not wanted.lower().startswith(("k", "°", "%")):
        return 1e3, "", ""
    if (kind_of(given), kind_of(wanted)) == ("apparent power", "power"):
        raise ValueError(f"Give this in {unit}, not {given}. As a guide, 1 kVA is about 800 W.")
    if not unit:
        raise ValueError(f"Type one number, without “{written.unit}”.")
    raise ValueError(f"Give one number in {unit}; “{written.unit}” does not fit here.")


def _not_a_number(text: str) -> str:
    shown = " ".join(text[:200].split())
    if not shown:
        return "Type a number."
    return f"“{shown[:30]}{'…' * (len(shown) > 30)}” is not a number. Use digits, as in 1500 or 1.5."
