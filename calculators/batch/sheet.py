"""Reads a sheet of sites. Each column is an input of `system`, a way to give the load, or is only copied."""

import re
from dataclasses import dataclass, field
from decimal import Decimal
from difflib import get_close_matches
from typing import Any

from calculators.engine.power.system_inputs import SystemInput
from calculators.engine.schema import InputError
from calculators.fields import Spec, trail
from catalog.names import match_key
from catalog.readers.errors import Dialogue, ReadError, listed, quoted
from catalog.readers.numbers import read_number
from catalog.readers.table import Table, read_table
from catalog.readers.table_columns import Column, is_blank, words_of

MAX_SITES = 20_000

# A meaning is the path of an input, or one of these, which are no inputs themselves.
_TEXTS = ("site", "region", "country", "preset", "appliance_file", "profile_file", "shape")
_UNIT_OF_FIGURE = {"daily_kwh": "kWh", "peak_kw": "kW"}
_HEADINGS = {
    "site": "site|site name|name|client|customer",
    "location": "town|city|nearest town",
    "region": "state|region",
    "country": "country",
    "preset": "preset",
    "appliance_file": "appliances|appliance list|loads",
    "profile_file": "profile|load profile",
    "daily_kwh": "daily kwh|kwh a day|kwh per day|kwh day|daily energy|daily use|daily load"
    "|daily consumption",
    "peak_kw": "peak kw|peak|peak load|peak power|peak demand",
    "shape": "shape",
    "supply.grid_hours_per_day": "grid hours|grid hours a day|grid hours per day",
    "supply.grid_band": "band|grid band",
    "supply.grid_price_per_kwh": "tariff|grid price|grid price per kwh",
    "supply.has_generator": "generator|has generator",
    "supply.generator_hours_per_day": "generator hours|generator hours a day|generator hours per day",
    "supply.generator_kva": "generator kva|generator size",
    "supply.fuel": "fuel",
    "supply.fuel_price_per_litre": "fuel price|fuel price per litre",
    "supply.monthly_fuel_spend": "fuel spend|monthly fuel spend",
}
_MEANING_OF = {heading: meaning for meaning, headings in _HEADINGS.items() for heading in headings.split("|")}
_YES_OR_NO = dict.fromkeys(("y", "1", "x"), True) | dict.fromkeys(("n", "0"), False)
_ENERGY_OR_POWER = ("energy", "power", "apparent power")


@dataclass
class SiteRow:
    line: int
    cells: list[str]
    values: dict[str, Any] = field(default_factory=dict)  # by meaning; a blank cell gives none
    errors: list[InputError] = field(default_factory=list)


@dataclass(frozen=True)
class SiteSheet:
    headings: list[str]
    heading_of: dict[str, str]  # by meaning
    rows: list[SiteRow]


def _input_at(path: str) -> Spec | None:
    """The input at a dotted path, if one cell can hold it."""
    steps = trail(SystemInput, path)
    fields = [step for step in steps if isinstance(step, Spec) and step.shape != "rows"]
    if len(fields) != len(path.split(".")) or (fields[-1].nested and not fields[-1].model.catalog_kind):
        return None
    return fields[-1]


def _meaning(heading: str) -> str | None:
    plain = re.sub(r"[(\[].*", "", heading)  # without a unit in brackets
    words = " ".join(words_of(plain))
    path = plain.strip().lower() if "." in plain else words.replace(" ", "_")
    whole = " ".join(words_of(heading))
    return _MEANING_OF.get(words) or _MEANING_OF.get(whole) or (path if _input_at(path) else None)


def _columns(table: Table, dialogue: Dialogue) -> dict[str, Column]:
    found: dict[str, Column] = {}
    unused = []
    for column in table.columns:
        meaning = _meaning(column.heading)
        if meaning in found and meaning != "site":
            raise ReadError(f"{quoted(found[meaning].label)} and {quoted(column.label)} say the same thing.")
        if meaning:
            found[meaning] = column
        elif re.fullmatch(r"[a-z_]+(\.[a-z_]\w+)+", column.heading):
            raise ReadError(
                f"{quoted(column.heading)} is not an input that a cell can hold. Check its spelling."
            )
        else:
            near = get_close_matches(" ".join(column.words), _MEANING_OF, 1, 0.8)
            unused.append(quoted(column.label) + "".join(f" (did you mean “{name}”?)" for name in near))
    if not found.keys() - {"site"}:
        raise ReadError("No heading was understood. Start with: Site, Town, Daily kWh, Peak kW, Grid hours.")
    if unused:
        dialogue.note(f"Copied to the output, but not used: {listed(unused, 30)}.")
    return found


def _number(text: str, unit: str, table: Table, column: Column, currency: str) -> float:
    decimal = table.decimal(column, whole=unit == "money")
    # A heading such as "Peak (W)" gives the unit of its bare numbers.
    if (named := column.unit(*_ENERGY_OR_POWER)) and unit in ("kW", "kWh", "kVA") and text[-1].isdigit():
        text = f"{text} {named}"
    value = read_number(text, unit, decimal=decimal, currency=currency).value
    if unit.startswith("%") and "%" in text + column.heading:
        return float(Decimal(repr(value)).scaleb(-2))
    return int(value) if value.is_integer() and abs(value) < 1e15 else value


def _choice(text: str, spec: Spec) -> Any:
    known = {match_key(name): value for key, (value, words) in spec.choices.items() for name in (words, key)}
    if "true" in spec.choices:
        known |= _YES_OR_NO | {"yes": True, "no": False}
    if match_key(text) not in known:
        choices = ("yes", "no") if "true" in spec.choices else spec.choices
        raise ValueError(f"{quoted(text)} is not one of {', '.join(choices)}.")
    return known[match_key(text)]


def _value(meaning: str, text: str, table: Table, column: Column, currency: str) -> Any:
    if meaning in _UNIT_OF_FIGURE:
        return _number(text, _UNIT_OF_FIGURE[meaning], table, column, currency)
    spec = None if meaning in _TEXTS else _input_at(meaning)
    if spec is None:
        return text
    if spec.choices:
        return _choice(text, spec)
    if spec.shape == "list":
        items = [item.strip() for item in text.split(";" if ";" in text else ",") if item.strip()]
        return [item if spec.holds_text else read_number(item, spec.unit).value for item in items]
    if meaning == "supply.grid_band" and len(text) == 1:
        return f"Band {text}"
    unit = spec.unit or ("hours" if "hours_per_day" in spec.name else "")
    return _number(text, unit, table, column, currency) if spec.shape == "number" else text


def read_sites(source: bytes, dialogue: Dialogue, currency: str) -> SiteSheet:
    """A cell that cannot be read is an error of its row alone."""
    table = read_table(source, dialogue, _meaning)
    if len(table) > MAX_SITES:
        raise ReadError(f"The sheet has more than {MAX_SITES:,} sites. Split it.")
    columns = _columns(table, dialogue)
    cells = zip(*(column.cells.tolist() for column in table.columns), strict=True)
    rows = [SiteRow(line, list(row)) for line, row in zip(table.lines.tolist(), cells, strict=True)]
    for meaning, column in columns.items():
        for row, text in zip(rows, column.cells.tolist(), strict=True):
            try:
                if not is_blank(text):
                    row.values[meaning] = _value(meaning, text, table, column, currency)
                elif text.startswith(("#", "?")):
                    raise ValueError(f"{quoted(text)} is not a value. Fill the cell in, or empty it.")
            except ReadError:
                raise  # a question about the whole column
            except ValueError as error:
                row.errors.append(InputError(meaning, str(error)))
    heading_of = {meaning: column.label for meaning, column in columns.items()}
    return SiteSheet([column.label for column in table.columns], heading_of, rows)
