"""What each column of an appliance list means."""

import re
from dataclasses import replace
from difflib import get_close_matches
from itertools import permutations

from calculators.uploads.appliance_times import window_column
from catalog.readers.errors import Question, ReadError, listed, quoted
from catalog.readers.numbers import is_number, split_number
from catalog.readers.table import Table
from catalog.readers.table_columns import Column, words_of
from catalog.readers.units import kind_of, unit_named

_POWER = (
    r"(k?w|k?va|watts?|wattage|kilowatts?|hp|horsepower|power|rating|puissance|leistung|guc|gucu|potencia)"
)
_HOURS = (
    r"(h|hrs?|hours?|heures?|horas?|stunden|saat|duration|duree|runtime|run time|usage|use|time"
    r"|min|mins|minutes|hpd)"
)

# A heading means the first of these that it contains. "" is a column that must not be taken for another.
_MEANINGS = {
    "": r"standby|stand by|power factor|pf|price|cost|s n|s no|sl no|sr no|serial|notes?|remarks?|comments?"
    r"|cycle length|interval|(model|item|part|room) (no|number)|ah|efficiency",
    "energy": r"k?wh|k?whrs?|(kilo)?watts? (x )?(hours?|hrs?)|energy",
    "surge": r"surge|inrush|start(ing|up)? (up )?(factor|multiple|multiplier|power|watts?|k?w)"
    r"|power at start",
    "duty_cycle": r"duty|share|utili[sz]ation|(load|use|usage) factor",
    "days_per_week": r"(days?|d|jours) (per |a |in a |of use per |used per |par )?(week|wk|semaine)"
    r"|^days( used)?$",
    "days_per_month": r"days? (per |a |in a |of use per |used per )?month",
    "uses_per_day": r"(uses|times|cycles|runs|times used) (per |a |each )?day",
    "yearly_hours": rf"{_HOURS}\b.*\b(year|yr|annum)|(annual|yearly)\b.*\b{_HOURS}",
    "weekly_hours": rf"{_HOURS}\b.*\b(week|wk|weekly)|weekly\b.*\b{_HOURS}",
    "monthly_hours": rf"{_HOURS}\b.*\b(month|monthly)|monthly\b.*\b{_HOURS}",
    "total_watts": rf"(total|connected|combined)\b.*\b({_POWER}|load)|({_POWER}|load)\b.*\btotal"
    rf"|{_POWER} x (qty|quantity)|(qty|quantity) x {_POWER}",
    "current": r"ac (or )?dc|dc ac|runs on|current type|^(power )?supply( type)?$|power (type|source)",
    "watts": _POWER,
    "start": r"^(time |switch |on )?(start|starts|from|on|begin|debut)( time| at| hour)?( h"
    r"| hh mm)?$(?<!on time)|(time|use|hours|period) (from|start)$",
    "end": r"^(time |switch )?(end|ends|until|till|to|off|stop|finish|fin)( time| at| hour)?( h| hh mm)?$"
    r"|(time|use|hours|period) (to|until|end)$",
    "night_hours": r"night|nighttime|overnight",
    "evening_hours": r"evening",
    "morning_hours": r"morning",
    "afternoon_hours": r"afternoon",
    "day_hours": rf"daytime|day time|daylight|^day ({_HOURS}|\d\w*)|^day$|(during|in|by) (the )?day",
    "hours_per_day": rf"{_HOURS}|times|period|schedule|window|when",
    "quantity": r"quantity|quantities|qty|qnty|number|count|units|pcs|pieces|how many|no of|quantite"
    r"|nombre|anzahl|adet|qte|cantidad|quantidade|num",
    "volts": r"v|volts?|voltage",
    "amps": r"amps?|amperes?|amperage|current|^a$",
    "name": r"appliances?|devices?|equipments?|name|items?|description|appareil|gerat|cihaz|machine|gadgets?"
    r"|aparato|aparelho",
    "load": r"loads?|consumption|capacity",
    "number": r"^(no|nos|#|n|unit|amount)$",
}
_PATTERNS = {meaning: re.compile(rf"(?<!\w)(?:{pattern})(?!\w)") for meaning, pattern in _MEANINGS.items()}
_BARE_COLUMNS = {"quantity": "how many", "watts": "watts", "hours": "hours a day"}
_MISSPELT = {"quantity": "quantity", "watts": "watts", "wattage": "watts", "hours": "hours_per_day"}
_MOST_OF_ONE_KIND = 500  # beyond this, a column that is not clearly named is not taken for quantities
_NONE = "none"
_NOT_FIGURES = frozenset(["true", "false", "yes", "no", "y", "n"])


def meaning_of(heading: str) -> str | None:
    words = " ".join(words_of(heading))
    words = re.sub(r"^(qty|quantity|number|no|units) in use$", "quantity", words)
    meaning = next((meaning for meaning, pattern in _PATTERNS.items() if pattern.search(words)), None)
    if meaning is None and (near := get_close_matches(words, _MISSPELT, 1, 0.85)):
        return _MISSPELT[near[0]]
    return meaning


def cell_unit(cell: str) -> str:
    written = split_number(cell)
    return unit_named(written.unit).partition("/")[0] if written else ""


def find_columns(table: Table) -> dict[str, Column]:
    """The column for each meaning that the table has."""
    found: dict[str, list[Column]] = {}
    for column in table.columns:
        if column.sample and (meaning := _meaning_with_cells(column)):
            found.setdefault(meaning, []).append(column)
    if not any(column.heading for column in table.columns):
        return _unheaded(table)
    if window := window_column(table):
        found = {name: [c for c in each if c not in window[1]] for name, each in found.items()}
        found = {name: each for name, each in found.items() if each} | {"window": [window[0]]}
    _part_powers(found)
    if "watts" not in found and "total_watts" not in found and not {"volts", "amps"} <= set(found):
        found["watts"] = [column for column in table.columns if column.is_numeric]
        runs_across = "watts" in map(meaning_of, table.columns[0].sample[:6])
        if not found["watts"] or not found.keys() - {"watts"} or runs_across:
            raise ReadError(
                "An appliance list needs a row for each appliance, under the headings Appliance, Quantity, "
                "Watts and Hours a day. "
                f"The headings found were {listed(quoted(column.label) for column in table.columns)}."
            )
        found["watts"] = [_ask(table, "column", "the power of one appliance", found["watts"])]
    if found.keys() & {"night_hours", "evening_hours"} and "day_hours" not in found:
        # Beside a column for the night, "Hours (day)" is not the whole day's.
        hours = found.get("hours_per_day", [])
        found["day_hours"] = [c for c in hours if re.search(r"(?<!per)(?<! a)[ (_-]day\W*$", c.heading, re.I)]
        found["hours_per_day"] = [column for column in hours if column not in found["day_hours"]]
    if "quantity" not in found and "number" in found:
        found["quantity"] = [column for column in found["number"] if not _is_serial(column, table)]
    _ask_about_strangers(table, found)
    columns = {meaning: candidates[0] for meaning, candidates in found.items() if candidates}
    for meaning, key, what in (
        ("watts", "column", "the power of one appliance"),
        ("hours_per_day", "hours_column", "the hours of use in a day"),
        ("quantity", "quantity_column", "how many there are"),
    ):
        if len(found.get(meaning, ())) > 1 or (meaning == "watts" and table.dialogue.given(key)):
            columns[meaning] = _ask(table, key, what, found.get(meaning, []))
    if "name" not in columns:
        words = [c for c in table.columns if c.sample and not c.is_numeric and not meaning_of(c.heading)]
        if words:
            columns["name"] = max(words, key=lambda column: len(set(column.sample)))
    columns.pop("number", None)
    return columns


def _part_powers(found: dict[str, list[Column]]) -> None:
    """Beside the running power, a second column may hold the peak at start, or the DC appliances."""
    for meaning, words in (("surge", {"peak"}), ("dc_watts", {"dc"})):
        marked = [column for column in found.get("watts", []) if words & set(column.words)]
        if len(marked) == 1 < len(found["watts"]) and meaning not in found:
            found[meaning] = marked
            found["watts"].remove(marked[0])


def _ask_about_strangers(table: Table, found: dict[str, list[Column]]) -> None:
    """With no quantities or no hours, a column of figures under an unknown heading may hold them."""
    timed = any(each for name, each in found.items() if re.search("hours|window|start|energy", name))
    for meaning, key, what, most, is_known in (
        ("hours_per_day", "hours_column", "the hours of use in a day", 24, timed),
        ("quantity", "quantity_column", "how many there are", _MOST_OF_ONE_KIND, found.get("quantity")),
    ):
        taken = [column for each in found.values() for column in each]
        choices = {
            column.label: column
            for column in table.columns[1:]
            if column not in taken and meaning_of(column.heading) is None and _stays_within(column, most)
        }
        if choices and not is_known:
            words = {label: label for label in choices} | {_NONE: "None of these"}
            answer = table.dialogue.choose(Question(key, f"Which column holds {what}?", words))
            found[meaning] = [choices[answer]] if answer in choices else []


def _stays_within(column: Column, most: int) -> bool:
    wholes = [re.fullmatch(r"(\d{1,4})(?:[.,]\d\d?)?", cell) for cell in column.sample]
    return bool(wholes) and all(found and int(found[1]) <= most for found in wholes)


def _ask(table: Table, key: str, what: str, candidates: list[Column]) -> Column:
    others = [column for column in table.columns if column.is_numeric]
    choices = {column.label: column for column in (*candidates, *others)}
    question = Question(key, f"Which column holds {what}?", {label: label for label in choices})
    return choices[table.dialogue.choose(question)]


def _meaning_with_cells(column: Column) -> str | None:
    """The heading's meaning, corrected by what stands under it."""
    meaning = meaning_of(column.heading)
    cells = {cell.lower() for cell in column.sample}
    kinds = {kind_of(cell_unit(cell)) for cell in column.sample if is_number(cell)}
    if cells <= {"ac", "dc", "a.c.", "d.c.", "mains", "battery"}:
        return "current"
    if cells <= _NOT_FIGURES or meaning == "":
        return None
    if meaning in ("load", "name", None) and not column.is_numeric:
        return meaning and "name"
    if "energy" in kinds:
        return "energy"
    if (
        meaning == "energy"
        and column.unit("power")
        and not {"h", "hr", "hrs", "hours", "day"} & set(column.words)
    ):
        return "energy" if column.unit("energy") else "watts"
    if meaning == "number" and "amount" in column.words and not _stays_within(column, _MOST_OF_ONE_KIND):
        return None  # money
    if meaning == "load" or (meaning in (None, "hours_per_day") and "power" in kinds):
        return "watts"
    if meaning == "hours_per_day" and all(re.search(r"\d.*(-|–|to).*\d|^\D*$", cell) for cell in cells):
        return "window" if any(re.search(r"[:.]\d\d|[ap]\.?m", cell) for cell in cells) else meaning
    if meaning in ("name", "current") or (meaning == "amps" and not column.is_numeric):
        return None
    return meaning


def _is_serial(column: Column, table: Table) -> bool:
    """Whether "No." numbers the rows or counts the appliances."""
    counts = [cell.rstrip(".") for cell in column.cells.tolist() if cell]
    in_order = counts == [str(number) for number in range(1, len(counts) + 1)]
    first = column is table.columns[0]
    if not column.is_numeric or (in_order and first):
        return True
    if not first and not (in_order and len(counts) > 3):
        return False
    if first and len(set(counts)) < len(counts) and counts.count("1") != 1 and "2" not in counts:
        return False
    question = Question(
        "numbering",
        f"What does {quoted(column.label)} hold?",
        {"quantity": "How many there are of each appliance", "rows": "The number of the row"},
    )
    return table.dialogue.choose(question) == "rows"


def _unheaded(table: Table) -> dict[str, Column]:
    """Rows pasted without their headings."""
    figures = [column for column in table.columns if column.is_numeric]
    names = [column for column in table.columns if column.sample and not column.is_numeric]
    if not names or not 1 <= len(figures) <= len(_BARE_COLUMNS):
        raise ReadError("Put headings above the rows, such as Appliance, Quantity, Watts and Hours a day.")
    orders = [
        order
        for order in permutations(_BARE_COLUMNS, len(figures))
        if "watts" in order and all(map(_may_hold, figures, order))
    ]
    if not orders:
        raise ReadError("Put headings above the rows, such as Appliance, Quantity, Watts and Hours a day.")
    choices = {
        ",".join(order): "; ".join(
            f"{column.sample[0][:20]} is {_BARE_COLUMNS[meaning]}"
            for column, meaning in zip(figures, order, strict=True)
        )
        for order in orders
    }
    question = Question("order", f"The rows have no headings. For {quoted(names[0].sample[0])}:", choices)
    order = table.dialogue.choose(question, ",".join(orders[0]) if len(orders) == 1 else "").split(",")
    return {"name": names[0]} | {
        meaning.replace("hours", "hours_per_day"): replace(column, heading=meaning.title())
        for column, meaning in zip(figures, order, strict=True)
    }


def _may_hold(column: Column, meaning: str) -> bool:
    kinds = {kind_of(cell_unit(cell)) for cell in column.sample} - {""}
    if kinds:
        return (
            kinds <= {"watts": {"power", "apparent power"}, "hours": {"time"}, "quantity": {"count"}}[meaning]
        )
    if meaning == "hours":
        return not any(cell.isdecimal() and int(cell[:9]) > 24 for cell in column.sample)
    return meaning == "watts" or all(cell.isdecimal() for cell in column.sample)
