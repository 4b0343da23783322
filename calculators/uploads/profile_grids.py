"""Readings that are laid out across the page, as a grid of days and hours."""

import re
from dataclasses import replace

import numpy as np

from calculators.uploads.profile_readings import ELECTRIC
from catalog.readers.table import Table
from catalog.readers.table_columns import TEXT, Column
from catalog.readers.table_times import clock_seconds, looks_like_time, month_named, weekday_named

_ROWS_OF_A_DAY = (24, 48, 96)
_NUMBERED_STEP = re.compile(r"(?:h|hh|he|hr|hour|p|period|interval|kwh)[ _]?(\d\d?)", re.I)
_STAMP = re.compile(r"\b(time|timestamp|date|datetime|datum|zeit|tarih|unix|epoch)\b")


def holds_stamps(column: Column) -> bool:
    sample = column.sample[:: max(1, len(column.sample) // 30)]
    if column.is_numeric:
        spelt = r"[3-6]\d{4}([.,]\d+)?|1\d{9}(\d{3})?(\.0+)?|(19|20)\d{6}(\d\d){0,3}|\d\d?(\.[0-5]\d|h\d*)"
        named = _STAMP.search(" ".join(column.words)) and not column.unit(*ELECTRIC)
        return bool(named) and all(re.fullmatch(spelt, cell) for cell in sample)
    return sum(map(looks_like_time, sample)) > len(sample) / 2


def in_one_column(table: Table) -> Table:
    """Readings laid out across the page become one column, with their times beside them."""
    columns = _with_clock_headings(table.columns)
    clocks = [c for c in columns if clock_seconds(re.split(r" ?[-–] ?", c.heading)[0]) is not None]
    named = [
        c for c in columns if c.words and (weekday_named(c.words[0]) is not None or month_named(c.words[0]))
    ]
    others = [column for column in columns if column not in clocks and column not in named]
    title = " ".join([*table.titles, *(column.heading for column in others)])
    if len(table) == 1 and len(columns) >= 12:
        across = [column for column in columns if column.is_numeric]
        title = " ".join([title, *(column.cells[0] for column in columns if column not in across)])
        stamps = [[_as_time(column.heading) for column in across]] if across and across[0].heading else []
    elif len(clocks) in _ROWS_OF_A_DAY:
        across = clocks
        days = [np.repeat(column.cells, len(across)).tolist() for column in others if holds_stamps(column)]
        stamps = [*days[:1], [_as_time(column.heading) for column in across] * len(table)]
    elif len(table) not in _ROWS_OF_A_DAY:
        return table
    elif (
        len(
            dated := [
                c
                for c in columns
                if re.search(r"\d[-./ ]\w+[-./ ]\d", c.heading) and looks_like_time(c.heading)
            ]
        )
        > 1
    ):
        return _dated_days(table, dated, title)
    elif len(named) in (7, 12):
        return _typical_days(table, named, title)
    elif week := _week_of(columns):
        return _typical_days(table, week, title)
    else:
        return table
    if not across:
        return table
    cells = np.stack([column.cells for column in across], axis=1).ravel()
    found = [Column(at, "Time", np.array(texts, TEXT)) for at, texts in enumerate(stamps)]
    reading = Column(len(found), _heading(title, across[0]), cells)
    return replace(table, columns=(*found, reading), lines=np.repeat(table.lines, len(across)))


def _with_clock_headings(columns: tuple[Column, ...]) -> tuple[Column, ...]:
    """Headings such as HH1 to HH48 become the times at which those steps start."""
    steps = {
        column: int(found[1]) for column in columns if (found := _NUMBERED_STEP.fullmatch(column.heading))
    }
    if len(steps) not in _ROWS_OF_A_DAY:
        return columns
    minutes = {column: (step - min(steps.values())) * 1440 // len(steps) for column, step in steps.items()}
    return tuple(
        replace(c, heading=f"{minutes[c] // 60:02}:{minutes[c] % 60:02}") if c in steps else c
        for c in columns
    )


def _week_of(columns: tuple[Column, ...]) -> list[Column]:
    """Monday to Sunday, from one column for weekdays and one for the weekend."""
    days = [
        [c for c in columns if c.words[:1] in ((word,), (f"{word}s",))] for word in ("weekday", "weekend")
    ]
    if [len(found) for found in days] != [1, 1]:
        return []
    return days[0] * 5 + days[1] * 2


def _day_clocks(table: Table) -> list[str]:
    """The table's own times of day, or else even steps from midnight."""
    for column in table.columns:
        if holds_stamps(column) and all(":" in cell and len(cell) < 20 for cell in column.cells.tolist()):
            return list(column.cells.tolist())
    return [f"{minute // 60:02}:{minute % 60:02}" for minute in range(0, 1440, 1440 // len(table))]


def _dated_days(table: Table, dated: list[Column], title: str) -> Table:
    """A column for each date."""
    days = [re.sub(r"[ T]00:00(:00)?$", "", column.heading) for column in dated]
    return _one_after_another(table, dated, days, title)


def _one_after_another(table: Table, columns: list[Column], days: list[str], title: str) -> Table:
    found = (
        Column(0, "Date", np.repeat(np.array(days, TEXT), len(table))),
        Column(1, "Time", np.array(_day_clocks(table) * len(days), TEXT)),
        Column(2, _heading(title, columns[0]), np.concatenate([column.cells for column in columns])),
    )
    return replace(table, columns=found, lines=np.tile(table.lines, len(days)))


def _typical_days(table: Table, named: list[Column], title: str) -> Table:
    """A column for each day of the week, or a typical day for each month."""
    if len(named) == 7:
        order = sorted(named, key=lambda column: weekday_named(column.words[0]) or 0)
    else:
        months = sorted(named, key=lambda column: month_named(column.words[0]) or 0)
        order = [
            months[month]
            for month in np.arange("2001", "2002", dtype="M8[D]").astype("M8[M]").astype(int) % 12
        ]
        table.dialogue.note("Each month's typical day is repeated through that month.")
    days = (np.datetime64("2001-01-01") + np.arange(len(order))).astype(str).tolist()
    return _one_after_another(table, order, days, title)


def _as_time(heading: str) -> str:
    return f"{heading}:00" if heading.isdecimal() else re.sub(r" ?[(\[].*", "", heading)


def _heading(title: str, first: Column) -> str:
    unit = first.unit(*ELECTRIC) or replace(first, heading=title).unit(*ELECTRIC)
    return f"Readings ({unit})" if unit else "Readings"
