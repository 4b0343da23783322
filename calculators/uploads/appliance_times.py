"""The times of day at which an appliance is used: one span, several, or a tick for each hour."""

import re
from collections.abc import Sequence
from itertools import groupby
from typing import Any

import numpy as np

from calculators.engine.power.loads import MINUTES_PER_DAY, minute_of_day
from catalog.readers.errors import quoted
from catalog.readers.table import Table
from catalog.readers.table_columns import TEXT, Column, is_blank
from catalog.readers.table_times import clock_seconds

_SPAN = re.compile(r"(.+?) ?(?:-|–|—|\bto\b|\buntil\b|\btill\b) ?(.+)", re.I)
_TICKS = frozenset(["1", "x", "y", "yes", "on", "✓", "✔"])


def as_clock(minute: int) -> str:
    return f"{minute // 60:02}:{minute % 60:02}"


def clock_of(cell: str) -> str | None:
    if re.fullmatch(r"0[.,]\d{3,}|0[.,](?:5|25|75)", cell):  # a spreadsheet's fraction of a day
        seconds: float | None = float(cell.replace(",", ".")) * 86_400
    else:
        seconds = clock_seconds(re.sub(r"^(?:1899|190[04])-\d\d-\d\d ", "", cell))
    return None if seconds is None else as_clock(round(seconds / 60))


def spans_in(cell: str) -> list[tuple[str, str]]:
    """The first and last time of each span in "5am-7am, 6pm-10pm"; none in "4-6", which may be hours."""
    if not re.search(r":\d\d|\.\d\d\b|[ap]\.?m\b", cell, re.I):
        return []
    found = [_SPAN.fullmatch(part.strip()) for part in re.split(r"[,;&\n]| and ", cell)]
    spans = [(span[1], span[2]) for span in found if span]
    if any(re.fullmatch(r"\d\d?", first) and re.search("[ap]", last, re.I) for first, last in spans):
        raise ValueError(f"Give am or pm with both times in {quoted(cell)}.")
    return spans if len(spans) == len(found) else []


def covering_window(spans: Sequence[tuple[str, str]]) -> dict[str, Any]:
    """A load has one window, so several spans become their hours within the shortest that holds them all."""
    if len(spans) == 1:
        return {"start": spans[0][0], "end": spans[0][1]}
    used = np.zeros(MINUTES_PER_DAY, bool)
    for span in spans:
        first, last = map(minute_of_day, span)
        used[(first + np.arange((last - first) % MINUTES_PER_DAY or MINUTES_PER_DAY)) % MINUTES_PER_DAY] = (
            True
        )
    minutes = np.flatnonzero(used)
    rest = int(np.argmax(np.diff(minutes, append=minutes[0] + MINUTES_PER_DAY)))
    return {
        "start": as_clock(int(minutes[(rest + 1) % len(minutes)])),
        "end": as_clock(int(minutes[rest]) + 1),
        "hours_per_day": len(minutes) / 60,
    }


def window_column(table: Table) -> tuple[Column, list[Column]] | None:
    """Where a column for each hour is ticked: their spans as one column, and the columns it stands for."""
    starts = {c: clock_seconds(re.split(r" ?[-–] ?", c.heading)[0]) for c in table.columns}
    hours = {column: int(start // 3600) for column, start in starts.items() if start is not None}
    marks = {cell.lower() for column in hours for cell in column.cells.tolist() if not is_blank(cell)}
    if len(hours) != 24 or not marks <= _TICKS | {"0"}:
        return None
    first = min(hours.values())  # hours may be numbered from 1
    cells = []
    for row in range(len(table)):
        ticked = {hour - first for column, hour in hours.items() if column.cells[row].lower() in _TICKS}
        runs = [list(run) for is_on, run in groupby(range(24), ticked.__contains__) if is_on]
        cells.append(", ".join(f"{run[0]:02}:00-{run[-1] + 1:02}:00" for run in runs) or "0" * bool(marks))
    return Column(len(table.columns), "The hours ticked", np.array(cells, TEXT)), list(hours)
