"""Where the times and the readings stand in a load profile."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from calculators.engine.year import Floats
from calculators.uploads.profile_grids import holds_stamps, in_one_column
from calculators.uploads.profile_readings import find_peaks, find_readings
from calculators.uploads.record import DAY_S, HOUR_S
from catalog.readers.errors import ReadError, lines_named
from catalog.readers.table import Table
from catalog.readers.table_columns import TEXT, Column, is_blank
from catalog.readers.table_times import Times, looks_like_time, month_named

_PARTS = {
    "year": "year|yr|yyyy",
    "month": "month|mo|month no|month number",
    "day": "day|dy|day of (the )?(month|year)",
    "hour": "hours?( of( the)? (day|year)| ending| beginning| no| number)?( h| 0 23| 1 24)?|hr|h|hh"
    "|time( h| hours?| hrs?)?",
    "minute": "min|minutes?( of( the)? day)?|time (min|minutes)",
}
_INDEX = re.compile(r"|#|no|n|s n|id|index|row|step|interval|period|slot|unnamed 0|column ?1|t")


@dataclass(frozen=True)
class Layout:
    table: Table
    readings: Sequence[Column]  # one; or several to add up
    times: Times | None
    time_labels: tuple[str, ...]
    peaks: Column | None  # the highest power within each reading


def find_layout(table: Table) -> Layout:
    table = _without_exports(_without_remarks(_without_footer(in_one_column(table))))
    table = replace(table, columns=tuple(map(_with_plain_clock, table.columns)))
    stamps = [column for column in table.columns if holds_stamps(column)]
    figures = [column for column in table.columns if column.is_numeric and column not in stamps]
    parts = _counting_columns(figures, len(table))
    figures = [column for column in figures if column not in parts.values()]
    if len(figures) > 1:
        figures = [column for column in figures if not _is_index(column, table)] or figures
    if not figures:
        raise ReadError("No column of readings was found. A profile needs a column of numbers, such as kW.")
    times, used = _times(table, stamps, parts)
    readings = find_readings(table, figures, within_days=not times or times.has_clock)
    return Layout(
        table, readings, times, tuple(column.label for column in used), find_peaks(figures, readings)
    )


def _with_plain_clock(column: Column) -> Column:
    """Times of day written as 1830, or as a spreadsheet's fraction of a day, become 18:30."""
    if not re.fullmatch(r"(start |end )?(time|hour|hhmm)( of day| hhmm| hrs)?", " ".join(column.words)):
        return column
    if not all(re.fullmatch(r"\d{1,4}(?: ?h(?:rs?)?)?|[01][.,]\d+", cell, re.I) for cell in column.sample):
        return column
    spellings, of_row = np.unique(column.cells, return_inverse=True)
    if not 12 <= len(spellings) <= 1442:
        return column
    try:
        values = np.array(
            [float(cell.lower().rstrip("hrs ").replace(",", ".")) for cell in spellings.tolist()]
        )
    except ValueError:
        return column
    if 0 <= values.min() < 0.9 < values.max() <= 1:
        minutes = np.round(values * 1440)
    elif values.min() >= 0 and 2000 <= values.max() <= 2400 and (values % 100 < 60).all():
        minutes = values // 100 * 60 + values % 100
    else:
        return column
    clocks = np.array([f"{at // 60:02}:{at % 60:02}" for at in minutes.astype(int).tolist()], TEXT)
    return replace(column, cells=clocks[of_row])


def _counting_columns(figures: list[Column], rows: int) -> dict[str, Column]:
    """Columns of whole numbers for year, month, day, hour and minute."""
    parts: dict[str, Column] = {}
    for column in figures if len(figures) > 1 else ():
        for part, pattern in _PARTS.items():
            if re.fullmatch(pattern, " ".join(column.words)):
                parts.setdefault(part, column)
    return parts


def _is_index(column: Column, table: Table) -> bool:
    if column is not table.columns[0] or not _INDEX.fullmatch(" ".join(column.words)):
        return False
    first = [cell for cell in column.cells[:12].tolist() if cell.isdecimal()]
    return len(first) > 2 and [int(cell[:9]) - int(first[0][:9]) for cell in first] == list(range(len(first)))


def _times(table: Table, stamps: list[Column], parts: dict[str, Column]) -> tuple[Times | None, list[Column]]:
    # "Mon" beside a date is no more than a reminder.
    stamps = sorted(stamps, key=lambda column: column.sample[0].isalpha())
    found: Times | None = None
    used = []
    for column in stamps[:4]:
        if found and found.has_dates and found.has_clock:
            break
        times = table.times(column)
        if np.nanmax(times.seconds) < -60 * 365 * DAY_S:  # a time of day that a spreadsheet put in 1900
            times = Times(times.seconds % DAY_S, False, True)
        if found is None:
            found, used = times, [column]
        elif found.has_dates != times.has_dates and found.has_clock != times.has_clock:
            day, clock = (found, times) if found.has_dates else (times, found)
            found = Times(_carried_down(day.seconds) + clock.seconds, True, True, clock.is_utc)
            used.append(column)
    numbers = {part: table.numbers(column) for part, column in parts.items()}
    if not (found and found.has_dates) and "month" in numbers:
        days = _days_from_parts(numbers) * DAY_S
        found = Times(days + (found.seconds if found else 0), True, bool(found))
        used += [parts[part] for part in ("year", "month", "day") if part in parts]
    elif (
        found
        and used
        and used[0].sample[0].isalpha()
        and month_named(used[0].sample[0].lower())
        and "day" in numbers
    ):
        found = replace(found, seconds=found.seconds + (numbers["day"] - 1) * DAY_S)
        used.append(parts["day"])
    if not (found and found.has_clock) and numbers.keys() & {"hour", "minute"}:
        none = np.zeros(len(table))
        clock_s = np.round(numbers.get("hour", none) * HOUR_S + numbers.get("minute", none) * 60)
        if found and np.nanmax(clock_s) > 25 * HOUR_S and np.nanmax(found.seconds) > np.nanmin(found.seconds):
            return found, used  # they count on through the days, which the dates already tell
        if "minute" not in numbers:
            clock_s = _within_hours(clock_s)
        found = Times(clock_s + (_carried_down(found.seconds) if found else 0), bool(found), True)
        used += [parts[part] for part in ("hour", "minute") if part in parts]
    return found, used


def _within_hours(clock: Floats) -> Floats:
    """An hour written on 2, 4 or more rows running is shared out among them."""
    run = int(np.argmax(clock != clock[0]))
    if run > 1 and len(clock) % run == 0 and (clock.reshape(-1, run) == clock[::run, None]).all():
        return clock + np.arange(len(clock)) % run * HOUR_S / run
    return clock


def _carried_down(days: Floats) -> Floats:
    """A date may be written only on its day's first row."""
    return days[np.maximum.accumulate(np.where(np.isnan(days), 0, np.arange(len(days))))]


def _days_from_parts(numbers: dict[str, Floats]) -> Floats:
    month = _carried_down(numbers["month"])
    day = _carried_down(numbers.get("day", np.ones(len(month))))
    plain_year = 2024 if ((month == 2) & (day == 29)).any() else 2001
    year = _carried_down(numbers.get("year", np.full(len(month), float(plain_year))))
    if not ((month >= 1) & (month <= 12) & (day >= 1) & (day <= 31) & (year >= 1900) & (year <= 2200)).all():
        raise ReadError("Years must have four digits, months run from 1 to 12 and days from 1 to 31.")
    months = ((year - 1970) * 12 + month - 1).astype(np.int64).astype("datetime64[M]")
    return months.astype("datetime64[D]").astype(float) + day - 1


def _without_footer(table: Table) -> Table:
    """Drops a report's last lines, such as "Load factor, 0.4", which have words where the times stood."""
    first = table.columns[0]
    if len(table) < 12 or first.is_numeric or not holds_stamps(first):
        return table
    last = first.cells[:-20:-1].tolist()
    worded = [bool(re.match(r"\W*[^\W\d]{2}", cell)) and not looks_like_time(cell) for cell in last]
    count = worded.index(False) if False in worded else 0
    if not count:
        return table
    table.dialogue.remark(
        f"The words below the readings were left out ({lines_named(table.lines[-count:].tolist())})."
    )
    return table.where(np.arange(len(table)) < len(table) - count)


def _without_exports(table: Table) -> Table:
    """Some meters give each moment two rows: energy taken, and energy sent out."""
    for column in table.columns[:30]:
        first = {cell for cell in column.cells[:5000].tolist() if len(cell) < 60}
        sent = [cell for cell in first if re.search(r"\bexport", cell, re.I)]
        if len(first) == 2 and len(sent) == 1 and re.search(r"\bimport", " ".join(first), re.I):
            table.dialogue.note(f"Rows marked “{sent[0]}” were left out.")
            return table.where(column.cells != sent[0])
    return table


def _without_remarks(table: Table) -> Table:
    """Drops rows of words alone: below the readings, or anywhere if there are several columns."""
    first = table.columns[0].cells
    alone = first != ""
    for column in table.columns[1:]:
        alone &= column.cells == ""
    is_remark = np.zeros(len(table), bool)
    for row in np.flatnonzero(alone)[::-1][:200]:
        cell = first[row]
        is_remark[row] = (
            bool(re.match(r"\W*[^\W\d]{2}", cell)) and not is_blank(cell) and not looks_like_time(cell)
        )
        if len(table.columns) == 1 and not is_remark[row]:
            break
    if not is_remark.any() or is_remark.all():
        return table
    table.dialogue.remark(
        f"Words with no reading were left out ({lines_named(table.lines[is_remark].tolist())})."
    )
    return table.where(~is_remark)
