"""The spellings of units and currencies, and conversion between units of one kind."""

import re
import unicodedata
from functools import lru_cache

WATTS_PER_HP = 746.0

# kind: {unit: (size in the kind's base unit, other spellings)}
_KINDS: dict[str, dict[str, tuple[float, str]]] = {
    "power": {
        "W": (1, "watt watts wattage wp wattpeak wac wdc"),
        "kW": (1e3, "kilowatt kilowatts kwatt kwatts kwp kwe kwac kwdc"),
        "MW": (1e6, "megawatt megawatts mwp"),
        "HP": (WATTS_PER_HP, "horsepower h.p"),
    },
    "apparent power": {"VA": (1, ""), "kVA": (1e3, ""), "MVA": (1e6, "")},
    "energy": {
        "Wh": (1, "whr whrs watthour watthours"),
        "kWh": (1e3, "kwhr kwhrs kilowatthour kilowatthours"),
        "MWh": (1e6, "megawatthour megawatthours"),
    },
    "voltage": {"V": (1, "volt volts vdc vac"), "kV": (1e3, "")},
    "current": {"A": (1, "amp amps ampere amperes"), "mA": (1e-3, "")},
    "charge": {"Ah": (1, "amphour amphours"), "mAh": (1e-3, "")},
    "time": {
        "s": (1, "sec secs second seconds"),
        "min": (60, "mins minute minutes"),
        "h": (3600, "hr hrs hour hours"),
    },
    "days": {"days": (1, "d day")},
    "weeks": {"weeks": (1, "wk wks week")},
    "age": {"months": (1, "mo mth mths month"), "years": (12, "y yr yrs year annum")},
    "length": {"mm": (1, ""), "cm": (10, ""), "m": (1e3, "metre metres meter meters"), "km": (1e6, "")},
    "area": {"m2": (1, "sqm m^2")},
    "volume": {"L": (1, "ltr ltrs litre litres liter liters"), "m3": (1e3, "m^3")},
    "mass": {"g": (1, "gram grams"), "kg": (1e3, "kgs kilo kilos"), "t": (1e6, "tonne tonnes")},
    "temperature": {"°C": (1, "c degc celsius")},
    "angle": {"°": (1, "deg degree degrees")},
    "share": {"%": (1, "percent pct")},
    "count": {"pcs": (1, "pc piece pieces no nos x × times")},
}
_SIZE = {unit: (kind, size) for kind, units in _KINDS.items() for unit, (size, _) in units.items()}
_SPELLING = {
    spelling: unit
    for units in _KINDS.values()
    for unit, (_, others) in units.items()
    for spelling in (unit.lower(), *others.split())
}

_CURRENCY_SIGNS = {
    "=n=": "NGN",
    "₦": "NGN", "n": "NGN", "#": "NGN", "naira": "NGN", "us$": "USD", "$": "USD", "dollar": "USD",
    "dollars": "USD", "€": "EUR", "euro": "EUR", "euros": "EUR", "£": "GBP", "₺": "TRY", "tl": "TRY",
    "₹": "INR", "rs": "PKR", "gh₵": "GHS", "₵": "GHS", "ksh": "KES", "fcfa": "XAF", "cfa": "XOF", "r": "ZAR",
}  # fmt: skip
_CURRENCY_CODES = (
    "ngn usd eur gbp try inr pkr ghs kes xaf xof zar ugx tzs zmw rwf etb egp mad cny cad aud nzd bdt chf"
)
CURRENCIES = _CURRENCY_SIGNS | {code: code.upper() for code in _CURRENCY_CODES.split()}
# Signs that several currencies share.
_ALSO_WRITTEN = {"USD": "CAD AUD NZD", "PKR": "INR LKR NPR", "XOF": "XAF", "XAF": "XOF", "GBP": "EGP"}


def same_currency(written: str, expected: str) -> bool:
    return written == expected or expected in _ALSO_WRITTEN.get(written, "").split()


@lru_cache(maxsize=1024)
def unit_named(text: str) -> str:
    """The usual spelling: "kW" for "Kilowatts", "kWh/days" for "kwh per day". Unknown words stay."""
    text = re.sub(r"\bper\b|(?<=\S) an? (?=\w)", "/", unicodedata.normalize("NFKC", text), flags=re.I)
    parts = (re.sub(r"[\s\-·]", "", part).rstrip(".") for part in text.split("/"))
    # Only its case tells a milliwatt from a megawatt.
    return "/".join(
        part if part in ("mW", "mWh") else _SPELLING.get(part.lower(), part.lower()) for part in parts
    )


def kind_of(unit: str) -> str:
    """ "power" for "kW"; "" for a unit that is not known."""
    return _SIZE.get(unit, ("", 0))[0]


def factor_between(written: str, wanted: str) -> float | None:
    """What turns a figure in one unit into the other; None where they measure different things."""
    top, _, under = written.partition("/")
    wanted_top, _, wanted_under = wanted.partition("/")
    if under and under != wanted_under:
        return None
    if top == wanted_top or (under and not top):
        return 1.0
    if kind_of(top) and kind_of(top) == kind_of(wanted_top):
        return _SIZE[top][1] / _SIZE[wanted_top][1]
    return None
