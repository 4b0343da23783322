"""Dates and times of day, as people and loggers spell them."""

import re
from dataclasses import dataclass
from datetime import date
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from catalog.readers.errors import Dialogue, Question, ReadError, quoted
from catalog.readers.table_columns import Column, is_blank, words_of

DAY_S = 86_400
_EPOCH = date(1970, 1, 1).toordinal()
_EXCEL_EPOCH_DAYS = 25_569
# Stands in where no year is written. It starts on a Monday and has a 29 February.
_ANY_YEAR = 2024

_MONTHS = (
    "january janvier januar ocak enero", "february fevrier februar subat febrero",
    "march mars marz mart marzo",
    "april avril nisan abril", "may mai mayis mayo", "june juin juni haziran junio",
    "july juillet juli temmuz julio", "august aout agustos agosto", "september septembre eylul septiembre",
    "october octobre oktober ekim octubre", "november novembre kasim noviembre",
    "december decembre dezember aralik diciembre",
)  # fmt: skip
_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_NAMED_HOURS = {"noon": 12, "12 noon": 12, "12noon": 12, "midday": 12, "midnight": 0, "12 midnight": 0}
_ORDERS = {"dmy": "Day first (31/12/2024)", "mdy": "Month first (12/31/2024)", "ymd": "Year first (24/12/31)"}

_CLOCK = re.compile(
    r"(?P<h>\d{1,2})(?:[:h.](?P<m>\d\d)(?:[:.](?P<s>\d\d(?:[.,]\d+)?))?|h)?"
    r" ?(?:(?P<half>[ap])\.?m\b\.?|h(?:rs?)?\b)?",
    re.I,
)
_ZONE = re.compile(
    r" ?(?:(?:z|utc|gmt)? ?([-+])(\d\d?):?(\d\d)?|(z|utc|gmt)|wat|[ce]e?s?t|[ec]at|ist|pkt)\b", re.I
)
_RANGE_END = re.compile(r" ?(?:-|–|to) ?(\d{1,2}[:h.]\d\d(?::\d\d)? ?(?:[ap]m)?|\d{1,2} ?[ap]m)$", re.I)
_CLOCK_START = re.compile(r"(?:^|(?<=[ T_]))\d{1,2}(?: ?[ap]\.?m|h\d*$|\.\d\d(?:\.\d\d)?(?: ?[ap]m)?$)", re.I)
_COMPACT = re.compile(r"((?:19|20)\d\d[01]\d[0-3]\d)[ T:_]?(\d\d)(\d\d)?(\d\d)?(z?)", re.I)


@dataclass(frozen=True)
class Times:
    """Seconds since 1970 on the clock as written, or since midnight without dates. NaN if blank."""

    seconds: NDArray[np.float64]
    has_dates: bool
    has_clock: bool
    is_utc: bool = False


def clock_seconds(text: str) -> float | None:
    """Seconds after midnight for "18:30", "6:30 pm", "18h30", "1830" or "noon"; None for anything else."""
    text = " ".join(text.lower().split())
    if text in _NAMED_HOURS:
        return _NAMED_HOURS[text] * 3600.0
    found = _CLOCK.fullmatch(re.sub(r"^(\d\d?)(\d\d)(?= ?h|$)", r"\1:\2", text))
    return _seconds(found) if found else None


def _seconds(found: re.Match[str]) -> float | None:
    hour, minute, second = int(found["h"]), int(found["m"] or 0), float((found["s"] or "0").replace(",", "."))
    if found["half"]:
        if hour > 12:
            return None
        hour = hour % 12 + 12 * (found["half"].lower() == "p")
    total = hour * 3600 + minute * 60 + second
    return total if minute < 60 and second < 61 and total <= DAY_S else None


def month_named(word: str) -> int | None:
    """1 to 12 for a month's name or the start of one."""
    found = [
        number
        for number, names in enumerate(_MONTHS, 1)
        if len(word) >= 3 and any(name.startswith(word) for name in names.split())
    ]
    return found[0] if len(found) == 1 else None


def weekday_named(word: str) -> int | None:
    """0 for Monday."""
    return next((day for day, name in enumerate(_WEEKDAYS) if len(word) >= 3 and name.startswith(word)), None)


def looks_like_time(cell: str) -> bool:
    parts = _split(cell) if len(cell) < 60 else None
    return parts is not None and (not parts[0] or any(_date(parts[0], order) for order in _ORDERS))


def read_times(column: Column, lines: NDArray[np.int64], dialogue: Dialogue) -> Times:
    """Raises ReadError at the first cell that is no date or time."""
    if column.sample and all(
        re.fullmatch(r"\d{5}(?:[.,]\d+)?|1\d{9}(?:\d{3})?(?:\.\d+)?", c) for c in column.sample
    ):
        return _counted_times(column, lines)
    spellings: dict[str, int] = {}
    day_of_row, clock_of_row = np.empty(len(lines), np.int64), np.empty(len(lines))
    seen: dict[str, tuple[str, float, bool]] = {}
    is_utc, row = False, 0
    for piece in column.pieces():
        heads, tails = _cut_at_clock(piece)
        if len(seen) > DAY_S:
            seen.clear()
        distinct = set(tails)
        seen |= {tail: part for tail in distinct.difference(seen) if (part := _split(tail))}
        if not seen.keys() >= distinct:
            raise _not_a_time(column, lines, row + [tail in seen for tail in tails].index(False))
        parts = list(map(seen.__getitem__, tails))
        days = [head + part[0] for head, part in zip(heads, parts, strict=True)]
        for day in dict.fromkeys(days):
            spellings.setdefault(day, len(spellings))
        day_of_row[row : row + len(piece)] = list(map(spellings.__getitem__, days))
        clock_of_row[row : row + len(piece)] = [part[1] for part in parts]
        is_utc = is_utc or any(seen[tail][2] for tail in distinct)
        row += len(piece)
        if len(spellings) > 20_000:
            raise ReadError(f"{quoted(column.label)} does not hold the dates of a few years.")
    has_clock = bool(np.isfinite(clock_of_row).any())
    if not any(spellings):
        return Times(clock_of_row, False, has_clock, is_utc)
    days_since_1970 = _days(list(spellings), day_of_row, has_clock, column, lines, dialogue)
    # Spreadsheets write midnight as the date alone.
    seconds = days_since_1970[day_of_row] * DAY_S + np.nan_to_num(clock_of_row)
    return Times(seconds, True, has_clock, is_utc)


def _not_a_time(column: Column, lines: NDArray[np.int64], row: int) -> ReadError:
    return ReadError(
        f"Line {lines[row]}: {quoted(column.cells[row])} is not a date or time. Write it as 2024-03-01 18:00."
    )


def _counted_times(column: Column, lines: NDArray[np.int64]) -> Times:
    """A spreadsheet's day numbers, or Unix time."""
    values = np.full(len(lines), np.nan)
    for row, cell in enumerate(column.cells):
        if not is_blank(cell):
            if not re.fullmatch(r"(?:\d{5}|1\d{9}|1\d{12})(?:[.,]\d+)?", cell):
                raise _not_a_time(column, lines, row)
            values[row] = float(cell.replace(",", "."))
    if np.nanmax(values) < 1e5:
        seconds = (values - _EXCEL_EPOCH_DAYS) * DAY_S
        # Day numbers saved with five decimals are off by up to half a second.
        minutes = np.round(seconds / 60) * 60
        seconds = minutes if np.nanmax(abs(minutes - seconds)) < 5 else np.round(seconds)
        return Times(seconds, True, bool(np.nanmax(seconds % DAY_S)))
    return Times(np.where(values > 1e11, values / 1000, values), True, True, is_utc=True)


def _cut_at_clock(cells: list[str]) -> tuple[list[str], list[str]]:
    """Each cell in two, before its hour. Every moment differs, but times of day repeat and are read once."""
    if cells[0][:8].isdecimal():
        return [""] * len(cells), cells
    cuts = [colon - 2 if (colon := cell.find(":")) > 2 else 0 for cell in cells]
    return (
        [cell[:cut] for cell, cut in zip(cells, cuts, strict=True)],
        [cell[cut:] for cell, cut in zip(cells, cuts, strict=True)],
    )


def _split(cell: str) -> tuple[str, float, bool] | None:
    """The date as written, the seconds after midnight (NaN if none), and whether they are UTC."""
    colon = cell.find(":")
    if colon > 0 and not (colon == 8 and cell[:8].isdecimal()):
        start = colon - 2 if colon > 1 and cell[colon - 2].isdecimal() else colon - 1
    elif is_blank(cell):
        return "", np.nan, False
    elif cell.lower() in _NAMED_HOURS:
        return "", _NAMED_HOURS[cell.lower()] * 3600.0, False
    elif compact := _COMPACT.fullmatch(cell):
        day, hour, minute, second, zone = compact.groups("0")
        return day, int(hour) * 3600.0 + int(minute) * 60 + int(second), bool(zone)
    elif (found := _CLOCK_START.search(cell)) and not re.fullmatch(r"\d\d?\.\d\d\.\d\d", cell):
        start = found.start()
    else:
        return cell, np.nan, False
    tail = _clock_and_rest(cell[start:])
    return tail and (cell[:start] + tail[2], tail[0], tail[1])


@lru_cache(maxsize=4096)
def _clock_and_rest(text: str) -> tuple[float, bool, str] | None:
    text = " ".join(text.split())
    found = _CLOCK.match(text)
    seconds = _seconds(found) if found else None
    if found is None or seconds is None:
        return None
    rest = text[found.end() :]
    if _RANGE_END.match(rest):  # or a zone west of Greenwich: either way the clock stands
        return seconds, False, ""
    if zone := _ZONE.match(rest):
        return (
            seconds,
            bool(zone[4]) or (zone[2] in ("0", "00") and not int(zone[3] or 0)),
            rest[zone.end() :],
        )
    return seconds, False, rest


def _date(text: str, order: str) -> date | None:
    text = re.sub(r"(?<=\d)(?:st|nd|rd|th|T)\b", "", text.strip(" ,_"), flags=re.I)
    parts = [part for word in words_of(text) for part in re.findall(r"[0-9]+|[^0-9]+", word)]
    numbers = [part for part in parts if part.isascii() and part.isdecimal()]
    words = [part for part in parts if part not in numbers and part not in ("of", "at")]
    names = [word for word in words if weekday_named(word) is None]
    if len(words) == 1 and not names and not numbers:
        return date(_ANY_YEAR, 1, 1 + (weekday_named(words[0]) or 0))
    if len(numbers) == 1 and len(numbers[0]) == 8:
        numbers = [numbers[0][:4], numbers[0][4:6], numbers[0][6:]]
    month = month_named(names[0]) if len(names) == 1 else None
    if names and not month:
        return None
    roles = _roles(numbers, order, bool(month))
    if roles is None or any(len(number) > 4 for number in numbers):
        return None
    found = dict(zip(roles, map(int, numbers), strict=True))
    year = found.get("y", _ANY_YEAR)
    try:
        year += 0 if year > 99 else 2000 if year < 70 else 1900
        return date(year, month or found["m"], found.get("d", 1)) if 1899 <= year <= 2200 else None
    except ValueError:
        return None


def _roles(numbers: list[str], order: str, month_is_named: bool) -> str | None:
    """Which of the numbers is the day, the month and the year."""
    long = [len(number) == 4 for number in numbers]
    if month_is_named:
        if len(numbers) == 1:  # "Jan-24" is a month; "24 Jan" is a day
            return "y" if long[0] or order == "ymd" else "d"
        return {0: "", 2: "yd" if long[:1] == [True] else "dy"}.get(len(numbers))
    if len(numbers) == 2:
        return "ym" if long[0] else "my" if long[1] else None if order == "ymd" else order[:2]
    if len(numbers) == 3:
        return "ymd" if long[0] else None if long[2] and order == "ymd" else order
    return None


def _days(
    spellings: list[str],
    day_of_row: NDArray[np.int64],
    has_clock: bool,
    column: Column,
    lines: NDArray[np.int64],
    dialogue: Dialogue,
) -> NDArray[np.float64]:
    """Days since 1970 for each spelling, in the one order of day and month that fits them all."""
    readings = {}
    for order in _ORDERS:
        dates = (_date(text, order) for text in spellings)
        readings[order] = np.array([day.toordinal() - _EPOCH if day else np.nan for day in dates])
    written = np.array([bool(text) for text in spellings])
    faults = {order: np.isnan(days) & written for order, days in readings.items()}
    fitting = {order: days for order, days in readings.items() if not faults[order].any()}
    if not fitting:
        fault = min(faults.values(), key=np.sum)
        raise _not_a_time(column, lines, int(np.argmax(fault[day_of_row])))
    first = next(iter(fitting))
    if all(np.array_equal(days, fitting[first], equal_nan=True) for days in fitting.values()):
        return fitting[first]
    example = next(filter(None, reversed(spellings))).strip(" T")
    question = Question(
        "dates",
        f"In {quoted(column.label)}, a date such as {quoted(example)} can be read in more than one way. "
        "Which comes first?",
        {order: _ORDERS[order] for order in fitting},
    )
    within_days = has_clock or len(lines) >= 12 * len(spellings)  # the clock may have its own column
    likely = _likely_order({order: np.unique(days[written]) for order, days in fitting.items()}, within_days)
    if not likely and "." in example and "dmy" in fitting:
        likely = "dmy"  # nobody writes the month first with dots
    order = dialogue.choose(question, likely)
    dialogue.remark(f"Dates were read with the {_ORDERS[order].lower()}.")
    return fitting[order]


def _likely_order(days: dict[str, NDArray[np.float64]], has_clock: bool) -> str:
    """Loggers record days that follow one another, and bills come month by month."""
    count = len(next(iter(days.values())))
    if count == 1:
        return next(iter(days))
    steps = {order: np.diff(found) for order, found in days.items()}
    monthly = [order for order, step in steps.items() if len(step) and ((step > 20) & (step < 40)).all()]
    daily = [order for order, step in steps.items() if len(step) and np.median(step) == 1]
    if count == 12 and monthly and not has_clock:
        return monthly[0]
    return daily[0] if daily and (has_clock or not monthly) else ""
