"""An appliance list as loads."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from calculators.engine.power.loads import MAX_LOADS, Load
from calculators.uploads.appliance_columns import find_columns, meaning_of
from calculators.uploads.appliance_row import Fault, Row
from catalog.readers.errors import Dialogue, Question, ReadError, lines_named, listed, quoted
from catalog.readers.table import Table, read_table

_SUMMING = re.compile(r"(?:grand |sub[ -]?)?totals?\b", re.I)
_CHOOSING = {"include", "included", "solar", "backup", "inverter", "selected", "essential", "critical"}


@dataclass(frozen=True)
class ApplianceList:
    loads: tuple[Load, ...]
    faults: tuple[Fault, ...]
    columns: Mapping[str, str]  # the heading taken for each meaning

    @property
    def connected_w(self) -> float:
        return sum(load.connected_w for load in self.loads)

    @property
    def daily_kwh(self) -> float:
        return sum(load.daily_wh for load in self.loads) / 1000


def read_appliances(source: bytes | str, dialogue: Dialogue) -> ApplianceList:
    """Rows that cannot be used come back as faults; the others are kept."""
    table = read_table(source, dialogue, meaning_of)
    if len(table) > 2 * MAX_LOADS:
        raise _too_long()
    columns = find_columns(table)
    rows = [Row(table, columns, at) for at in range(len(table))]
    if captions := [row for row in rows if row.is_caption]:
        names = listed(quoted(row.name) for row in captions)
        dialogue.note(f"Rows with no figures were left out: {names}.")
    rows = [row for row in rows if not row.is_caption]
    if not rows:
        raise ReadError("The file lists no appliance with its power.")
    if len(rows) > MAX_LOADS:
        raise _too_long()
    for row in rows:
        row.read()
    rows = _appliances_only(rows, table)
    _mention_unchosen(rows, table)
    _fill_hours(rows, dialogue)
    if "quantity" not in columns and not any("quantity" in row.values for row in rows):
        dialogue.note("The list has no quantities, so each row is one appliance.")
    elif "quantity" in columns and (blank := [row.line for row in rows if row.lacks_quantity]):
        dialogue.note(f"Where the quantity is blank, one appliance was taken ({lines_named(blank)}).")
    if unused := [c for c in table.columns if c.heading and c.sample and c not in columns.values()]:
        dialogue.remark(f"Columns not used: {listed((quoted(column.label) for column in unused), 12)}.")
    found = [row.result() for row in rows]
    return ApplianceList(
        tuple(row for row in found if isinstance(row, Load)),
        tuple(row for row in found if isinstance(row, Fault)),
        {meaning: column.label for meaning, column in columns.items()},
    )


def _too_long() -> ReadError:
    return ReadError(f"A list may have up to {MAX_LOADS} rows. Join like appliances and give their quantity.")


def _appliances_only(rows: list[Row], table: Table) -> list[Row]:
    """Without sums, the sizing worked out below them, and a template's lines that were left unticked."""
    summing = [row for row in rows if not row.is_whole and any(map(_SUMMING.match, row.texts))]
    totals = [*table.totals, *(row.line for row in summing)]
    last_whole = max((row.line for row in rows if row.is_whole), default=rows[-1].line)
    end = min((line for line in totals if line > last_whole), default=rows[-1].line)
    # "Total" is also a maker, and in a list with no hours no row is whole.
    unwanted = [
        row
        for row in rows
        if (row.line > end or row in summing) and not {"quantity", "watts"} <= set(row.cells)
    ]
    unticked = [row for row in rows if row.is_unticked and row not in unwanted]
    if len(unwanted) + len(unticked) == len(rows):
        return rows
    for left, what in (
        (unwanted, "Totals and the rows below them"),
        (unticked, "Rows with no quantity or hours"),
    ):
        if left:
            table.dialogue.note(f"{what} were left out: {listed(quoted(row.texts[0]) for row in left)}.")
    return [row for row in rows if row not in unwanted and row not in unticked]


def _mention_unchosen(rows: list[Row], table: Table) -> None:
    for column in table.columns:
        if _CHOOSING & set(column.words):
            names = [quoted(row.name) for row in rows if column.cells[row.at].lower() in ("no", "n", "false")]
            if names:
                table.dialogue.note(
                    f"{quoted(column.label)} says no for {listed(names)}, but every row was counted. "
                    "Remove any that the system need not carry."
                )


def _fill_hours(rows: list[Row], dialogue: Dialogue) -> None:
    lacking = [
        row for row in rows if not row.faults and not {"hours_per_day", "start", "end"} & set(row.values)
    ]
    if not lacking:
        return
    if len(lacking) == len(rows):
        connected_w = sum(row.values["watts"] * row.values.get("quantity", 1) for row in rows)
        count = f"{len(rows)} appliance{'s' * (len(rows) > 1)}"
        what = f"The list has {count}, {connected_w:,.0f} W in all, but no hours of use."
    else:
        names = listed(quoted(row.name) for row in lacking)
        what = f"No hours of use are given for {names} ({lines_named([row.line for row in lacking])})."
    hours = dialogue.number(
        Question("hours", f"{what} How many hours a day should be taken?", unit="hours"), 0, 24
    )
    dialogue.note(f"{what} {hours:g} hours a day were taken.")
    for row in lacking:
        row.values["hours_per_day"] = hours
