"""Where the times and the readings stand in a load profile."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from calculators.engine.year import Floats
from calculators.uploads.record import DAY_S, HOUR_S
from catalog.readers.errors import Question, ReadError, lines_named, listed, quoted
from catalog.readers.table import Table
from catalog.readers.table_columns import TEXT, Column, is_blank, words_of
from catalog.readers.table_times import Times, clock_seconds, looks_like_time, month_named, weekday_named
from catalog.readers.units import kind_of

ALL_COLUMNS = "all"

_PARTS = {
    "year": "year|yr|yyyy",
    "month": "month|mo|month no|month number",
    "day": "day|dy|day of (the )?(month|year)",
    "hour": "hours?( of( the)? (day|year)| ending| beginning| no| number)?( h| 0 23| 1 24)?|hr|h|hh"
    "|time( h| hours?| hrs?)?",
    "minute": "min|minutes?( of( the)? day)?|time (min|minutes)",
}
_STAMP = re.compile(r"\b(time|timestamp|date|datetime|datum|zeit|tarih|unix|epoch)\b")
_INDEX = re.compile(r"|#|no|n|s n|id|index|row|step|interval|period|slot|unnamed 0|column ?1|t")
_LOAD = re.compile(
    r"\b(load|demand|consumption|consumed|usage|used?|import|units|power|energy|verbrauch|tuketim)\b"
)
_NOT_LOAD = re.compile(
    r"\b(pv|ppv\w*|solar|gen|generation|production|export|wind|temp|temperature|battery|soc|reactive|kvar"
    r"|kvarh"
    r"|factor|pf|voltage|current|frequency|hz|tariff|rate|price)\b"
)
_ELECTRIC = ("power", "energy", "apparent power")


@dataclass(frozen=True)
class Layout:
    table: Table
    readings: Sequence[Column]  # one; or several to add up
    times: Times | None
    time_labels: tuple[str, ...] = ()


def find_layout(table: Table) -> Layout:
    table = _without_remarks(_in_one_column(table))
    stamps = [column for column in table.columns if _holds_stamps(column)]
    figures = [column for column in table.columns if column.is_numeric and column not in stamps]
    parts = _counting_columns(figures, len(table))
    figures = [column for column in figures if column not in parts.values()]
    if len(figures) > 1:
        figures = [column for column in figures if not _is_index(column, table)] or figures
    if not figures:
        raise ReadError("No column of readings was found. A profile needs a column of numbers, such as kW.")
    times, used = _times(table, stamps, parts)
    return Layout(table, _readings(table, figures), times, tuple(column.label for column in used))


def _holds_stamps(column: Column) -> bool:
    sample = column.sample[:: max(1, len(column.sample) // 30)]
    if column.is_numeric:
        spelt = r"[3-6]\d{4}([.,]\d+)?|1\d{9}(\d{3})?(\.0+)?|(19|20)\d{6}(\d\d){0,3}|\d\d?(\.[0-5]\d|h\d*)"
        named = _STAMP.search(" ".join(column.words)) and not column.unit(*_ELECTRIC)
        return bool(named) and all(re.fullmatch(spelt, cell) for cell in sample)
    return sum(map(looks_like_time, sample)) > len(sample) / 2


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


def _readings(table: Table, figures: list[Column]) -> list[Column]:
    dialogue = table.dialogue
    if len(figures) == 1 and not dialogue.given("column"):
        return figures
    labels = [column.label for column in figures]
    choices = {c.label if labels.count(c.label) == 1 else f"column {c.index + 1}": c for c in figures[:60]}
    words = {label: f"{label} (starts {column.sample[0][:12]})" for label, column in choices.items()}
    totals = [label for label, column in choices.items() if {"total", "sum"} & set(column.words)]
    if len(figures) > 1 and not totals:
        words.setdefault(ALL_COLUMNS, "All of them added together")
    question = Question("column", "The file has several columns of numbers. Which is the load?", words)
    given = dialogue.given("column")
    for label, column in choices.items():
        by_name = words_of(given) == words_of(re.sub(r"[(\[].*", "", label))
        if given and given not in choices and (by_name or given == str(column.index + 1)):
            dialogue.answers = {**dialogue.answers, "column": label}
    possible = [label for label, column in choices.items() if not _NOT_LOAD.search(" ".join(column.words))]
    likely = [
        label
        for label in possible
        if choices[label].unit(*_ELECTRIC) or _LOAD.search(" ".join(choices[label].words))
    ]
    if len({kind_of(choices[label].unit(*_ELECTRIC)) for label in likely}) == 1:
        likely = [label for label in likely if label in totals] or likely
    answer = dialogue.choose(question, likely[0] if len(likely) == 1 else "")
    if answer not in choices:
        return figures
    if not given:
        dialogue.remark(f"Of {listed(map(quoted, choices))}, {quoted(answer)} was taken as the load.")
    return [choices[answer]]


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


def _in_one_column(table: Table) -> Table:
    """Readings laid out across the page become one column, with their times beside them."""
    columns = table.columns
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
    elif len(clocks) in (24, 48, 96):
        across = clocks
        days = [np.repeat(column.cells, len(across)).tolist() for column in others if _holds_stamps(column)]
        stamps = [*days[:1], [_as_time(column.heading) for column in across] * len(table)]
    elif len(named) in (7, 12) and len(table) in (24, 48, 96):
        return _typical_days(table, named, title)
    else:
        return table
    if not across:
        return table
    cells = np.stack([column.cells for column in across], axis=1).ravel()
    found = [Column(at, "Time", np.array(texts, TEXT)) for at, texts in enumerate(stamps)]
    reading = Column(len(found), _heading(title, across[0]), cells)
    return replace(table, columns=(*found, reading), lines=np.repeat(table.lines, len(across)))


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
    minutes = np.arange(len(order) * len(table)) * (1440 // len(table))
    stamps = (np.datetime64("2001-01-01T00:00") + minutes).astype(str).astype(TEXT)
    cells = np.concatenate([column.cells for column in order])
    columns = (Column(0, "Time", stamps), Column(1, _heading(title, named[0]), cells))
    return replace(table, columns=columns, lines=np.tile(table.lines, len(order)))


def _as_time(heading: str) -> str:
    return f"{heading}:00" if heading.isdecimal() else re.sub(r" ?[(\[].*", "", heading)


def _heading(title: str, first: Column) -> str:
    unit = first.unit(*_ELECTRIC) or replace(first, heading=title).unit(*_ELECTRIC)
    return f"Readings ({unit})" if unit else "Readings"
