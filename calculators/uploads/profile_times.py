"""When each reading of a load profile starts, and how far apart they are."""

from dataclasses import replace

import numpy as np

from calculators.engine.year import Floats
from calculators.uploads.profile_columns import Layout
from calculators.uploads.record import DAY_S, HOUR_S
from catalog.readers.errors import Dialogue, Question, ReadError
from catalog.readers.table import Table
from catalog.readers.table_times import Times

_STEPS_MINUTES = (60, 30, 20, 15, 10, 5, 2, 1)
MONTH_S = 30 * DAY_S
_LEAP_YEAR_START_S = 19_723 * DAY_S  # 1 January 2024, a Monday


def timing(layout: Layout, dialogue: Dialogue) -> tuple[Times, float]:
    """When each reading starts, and the usual time between readings."""
    times, table = layout.times, layout.table
    if times is None:
        return _counted_timing(table, dialogue)
    known = times.seconds[~np.isnan(times.seconds)]
    if not times.has_dates:
        times = replace(times, seconds=_over_midnights(times.seconds))
    elif not times.has_clock and len(np.unique(known)) <= len(known) / 12:
        times = _shared_within_days(times)
    moments = np.unique(times.seconds[~np.isnan(times.seconds)])
    if len(moments) == 1 and times.has_dates and not times.has_clock:
        question = Question(
            "step", "There is one figure. What is it for?", {"month": "A month", "day": "A day"}
        )
        return times, MONTH_S if dialogue.choose(question) == "month" else DAY_S
    if len(moments) < 2:
        raise ReadError("The file has readings for one moment only. At least a whole day is needed.")
    gaps = np.sort(np.diff(moments))
    step_s = float(gaps[(len(gaps) - 1) // 2])
    # Loggers drift by a second or so around the step they were set to.
    step_s = next((60.0 * m for m in _STEPS_MINUTES if abs(step_s / 60 - m) <= 0.04 * m), step_s)
    if step_s > 11.5 * MONTH_S or (not times.has_dates and step_s > 12 * HOUR_S):
        raise ReadError("The readings are too far apart. Give them by the minute, hour, day or month.")
    if (given := dialogue.given("step")) and given != f"{step_s / 60:g}":
        dialogue.note(f"The file's own times were used, {step_s / 60:g} minutes apart, not the step given.")
    seconds = times.seconds
    if step_s < DAY_S and moments[0] % DAY_S == step_s and moments[-1] % DAY_S == 0:
        dialogue.note("The times run up to midnight, so each was taken as the end of its reading.")
        seconds = seconds - step_s
    if step_s < DAY_S and (times.is_utc or dialogue.given("utc_offset")):
        question = Question("utc_offset", "How many hours is local time ahead of the file's?", unit="hours")
        if not dialogue.given("utc_offset"):
            dialogue.answers = {**dialogue.answers, "utc_offset": "0"}
        hours = dialogue.number(question, -12, 14)
        seconds = seconds + hours * HOUR_S
        dialogue.note(
            f"The times were moved by {hours:g} h to local time."
            if hours
            else "The times are marked as UTC and were used as they stand. Nigeria is 1 hour ahead of UTC."
        )
    return replace(times, seconds=seconds), step_s


def _over_midnights(seconds: Floats) -> Floats:
    """Times of day with no dates: each return to the morning starts a new day."""
    known = ~np.isnan(seconds)
    clock = seconds[known]
    if len(np.unique(clock)) == len(clock) and not (
        len(clock) > 2 and clock[-1] == 0 and clock[1] > clock[0]
    ):
        return seconds
    steps = np.diff(clock, prepend=clock[0])
    newest_first = np.median(steps) < 0
    days = np.cumsum(np.where(steps > DAY_S / 2, -1, 0) if newest_first else steps <= -DAY_S / 2)
    result = seconds.copy()
    result[known] = clock + (days - days.min()) * DAY_S
    return result


def _shared_within_days(times: Times) -> Times:
    """Each date on many rows, with no time of day."""
    _, counts = np.unique(times.seconds, return_counts=True)
    rows = int(counts[0])
    if (
        1440 % rows
        or (counts != rows).any()
        or (times.seconds.reshape(-1, rows) != times.seconds[::rows, None]).any()
    ):
        raise ReadError("The dates repeat unevenly and have no time of day. Add the time to each row.")
    return Times(times.seconds + np.arange(len(times.seconds)) % rows * (DAY_S / rows), True, True)


def _counted_timing(table: Table, dialogue: Dialogue) -> tuple[Times, float]:
    """With no times in the file, the number of rows is the only clue."""
    position = np.arange(len(table))
    if not _usual_step(len(table)) and _usual_step(table.lines[-1] - table.lines[0] + 1):
        position = table.lines - table.lines[0]  # the empty lines are missing readings
    count = int(position[-1]) + 1
    choices = {
        str(
            minutes
        ): f"{minutes} minute{'s' * (minutes > 1)} ({round(count * minutes / 1440, 1):g} days in all)"
        for minutes in _STEPS_MINUTES
        if 1260 <= count * minutes <= 3 * 366 * 1440
    }
    choices |= {"day": "A day"} if count <= 3 * 366 else {}
    choices |= {"month": "A month, starting with January"} if count <= 36 else {}
    question = Question(
        "step", f"The file has {count:,} readings and no times. How far apart are they?", choices
    )
    answer = dialogue.choose(question, _usual_step(count))
    if answer == "month":
        dialogue.note("The figures were taken as monthly bills, starting with January.")
        return Times(position.astype("M8[M]").astype("M8[s]").astype(float), True, False), MONTH_S
    step_s = DAY_S if answer == "day" else 60 * int(answer)
    apart = "a day" if answer == "day" else f"{answer} minute{'s' * (answer != '1')}"
    if count * step_s == 366 * DAY_S:
        dialogue.note(f"The file has no times. Readings were taken as {apart} apart, through a leap year.")
        return Times(position.astype(float) * step_s + _LEAP_YEAR_START_S, True, True), step_s
    start = "on 1 January" if count * step_s >= 300 * DAY_S else "at midnight"
    dialogue.note(f"The file has no times. Readings were taken as {apart} apart, starting {start}.")
    return Times(position.astype(float) * step_s, False, True), step_s


def _usual_step(count: int) -> str:
    """The step at which so many readings make a year, a day or a week."""
    if count in (12, 365, 366):
        return "month" if count == 12 else "day"
    for days, steps in (
        (365, _STEPS_MINUTES),
        (366, _STEPS_MINUTES),
        (1, (60, 30, 15, 10, 5, 1)),
        (7, (60, 30, 15, 10, 5, 1)),
    ):
        for minutes in steps:
            if count * minutes == days * 1440:
                return str(minutes)
    return ""
