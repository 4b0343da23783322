"""Readings over time become hourly days, and days become the simulated year."""

from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

from calculators.engine.year import DAYS_PER_YEAR, Floats
from catalog.readers.errors import Dialogue, ReadError, listed

HOUR_S = 3600
DAY_S = 86_400

_MAX_SPAN_DAYS = 11 * 366
_MOST_HOURS_UNSEEN = 3
_DAYS_TO_KEEP_DATES = 28
_DAYS_NEARLY_A_YEAR = 300
_EPOCH = date(1970, 1, 1)
_PLAIN_YEAR = date(2001, 1, 1)  # like the simulated one: 365 days from a Monday


@dataclass(frozen=True)
class Days:
    """Whole days of load, in order."""

    hourly_kw: Floats  # a row of 24 for each day
    dates: tuple[date, ...]
    dated: bool  # if not, the dates only count the days from a Monday, 1 January


def reading_lengths_s(seconds: Floats, step_s: float) -> Floats:
    """How long each reading lasts: until the next, unless a gap follows it."""
    gaps = np.append(np.diff(seconds), step_s)
    # A run of equal, longer steps is a logger that was set differently, not a run of gaps.
    same = np.append(np.isclose(gaps[1:], gaps[:-1]), False)
    steady = np.convolve(same, np.ones(3), "full")[: len(gaps) + 1] == 3
    in_run = np.convolve(steady, np.ones(4), "full")[2 : len(gaps) + 2] > 0
    lengths = np.where((gaps < 1.5 * step_s) | (in_run & (gaps <= HOUR_S)), gaps, step_s)
    if len(lengths) > 4 and in_run[-2]:
        lengths[-1] = lengths[-2]
    return lengths


def hourly_days(
    seconds: Floats, lengths_s: Floats, power_kw: Floats, dated: bool, dialogue: Dialogue
) -> Days:
    """Each hour's mean power, with the gaps filled. `seconds` rise, and NaN is a missing reading."""
    first_day = int(seconds[0] // DAY_S)
    count = int(np.ceil((seconds[-1] + lengths_s[-1]) / DAY_S)) - first_day
    if count > _MAX_SPAN_DAYS:
        raise ReadError("The dates span more than ten years. Check the first and the last.")
    known = ~np.isnan(power_kw)
    starts, lengths_s, power_kw = seconds[known] - first_day * DAY_S, lengths_s[known], power_kw[known]
    edges = np.arange(count * 24 + 1) * float(HOUR_S)
    reading = np.maximum(np.searchsorted(starts, edges, "right") - 1, 0)
    elapsed_s = np.clip(edges - starts[reading], 0, lengths_s[reading])

    def by_hour(rate: Floats) -> Floats:
        before = np.concatenate([[0], np.cumsum(rate * lengths_s)])
        return np.diff(before[reading] + rate[reading] * elapsed_s).reshape(count, 24)

    covered_s = by_hour(np.ones(len(starts)))
    seen = covered_s > 1e-3
    hourly_kw = np.divide(by_hour(power_kw), covered_s, out=np.full((count, 24), np.nan), where=seen)
    hours_seen = seen.sum(axis=1)
    # Scraps of a day say little, unless they are all there is.
    keep = hours_seen >= (12 if seen[hours_seen >= 12].any(axis=0).all() else 1)
    start = _EPOCH if dated else _PLAIN_YEAR
    dates = tuple(start + timedelta(first_day + int(day)) for day in np.flatnonzero(keep))
    if scraps := int(((hours_seen > 1) & ~keep).sum()):
        dialogue.note(f"Days with under 12 hours of readings were left out: {scraps}.")
    missing = ~seen[keep]
    if len(dates) <= 2 and (seen[keep].sum(axis=0) <= 1).all() and len(dates) > 1:
        # One day that does not start at midnight.
        return Days(
            _filled(np.nansum(hourly_kw[keep], axis=0) / np.where(missing.all(axis=0), np.nan, 1)),
            dates[:1],
            dated,
        )
    if missing.any():
        dialogue.note(
            f"Hours with no reading were filled from the hours or days around them: {missing.sum():,}."
        )
    return Days(_filled(hourly_kw[keep]), dates, dated)


def _filled(hourly_kw: Floats) -> Floats:
    hourly_kw = np.atleast_2d(hourly_kw).copy()
    seen = ~np.isnan(hourly_kw)
    hours = np.flatnonzero(seen.any(axis=0))
    if len(hours) < 24 - _MOST_HOURS_UNSEEN:
        raise ReadError(f"The readings cover only {len(hours)} of the day's 24 hours. A whole day is needed.")
    days = np.arange(len(hourly_kw))
    for hour in hours:
        hourly_kw[:, hour] = np.interp(days, days[seen[:, hour]], hourly_kw[seen[:, hour], hour])
    if len(hours) < 24:
        for day in hourly_kw:
            day[:] = np.interp(np.arange(24), hours, day[hours], period=24)
    return np.maximum(hourly_kw, 0)


def simulated_year(days: Days, dialogue: Dialogue) -> Floats:
    """8,760 hours. A month or more keeps its dates; what is not recorded repeats the same day of the week."""
    count = len(days.dates)
    if count < 7:
        dialogue.note(
            "One day was recorded. It is repeated through the year, with no weekends or seasons."
            if count == 1
            else f"{count} days were recorded. They are repeated in turn through the year, with no seasons."
        )
        return days.hourly_kw[np.arange(DAYS_PER_YEAR) % count].ravel()
    source = np.full(DAYS_PER_YEAR, -1)
    if count >= _DAYS_TO_KEEP_DATES and (days.dated or count >= _DAYS_NEARLY_A_YEAR):
        _place_by_date(days, source, dialogue)
    lacking = np.flatnonzero(source < 0)
    if len(lacking) and count >= _DAYS_NEARLY_A_YEAR and len(lacking) < DAYS_PER_YEAR - _DAYS_TO_KEEP_DATES:
        _fill_from_nearby_weeks(source)
        names = listed(f"{day.day} {day:%B}" for day in (_PLAIN_YEAR + timedelta(int(at)) for at in lacking))
        dialogue.note(f"Missing days were filled from the nearest recorded week: {names}.")
    elif len(lacking):
        weekdays = np.array([day.weekday() for day in days.dates])
        for weekday in range(7):
            like = np.flatnonzero(weekdays == weekday) if weekday in weekdays else np.arange(count)
            wanted = lacking[lacking % 7 == weekday]
            source[wanted] = np.resize(like, len(wanted))
        kept = " They keep their dates, and the rest of" if len(lacking) < DAYS_PER_YEAR else " All"
        first = "" if days.dated else " The first day was taken as a Monday."
        dialogue.note(
            f"{count} days were recorded.{kept} the year repeats them, Mondays on Mondays and so on. "
            f"Other seasons may use more or less.{first}"
        )
    return days.hourly_kw[source].ravel()


def _place_by_date(days: Days, source: np.ndarray, dialogue: Dialogue) -> None:
    leap_day = False
    for index, day in enumerate(days.dates):
        if (day.month, day.day) == (2, 29):
            leap_day = True
        else:
            source[(day.replace(year=_PLAIN_YEAR.year) - _PLAIN_YEAR).days] = index
    if leap_day:
        dialogue.note(
            "The simulated year has 365 days, so 29 February is left out. Other days keep their dates."
        )
    if (source >= 0).sum() < len(days.dates) - leap_day:
        dialogue.note("The record is longer than a year. For each date, the latest reading is used.")


def _fill_from_nearby_weeks(source: np.ndarray) -> None:
    recorded = np.flatnonzero(source >= 0)
    for day in np.flatnonzero(source < 0):
        distance = np.abs(recorded - day)
        source[day] = source[recorded[np.argmin(distance + DAYS_PER_YEAR * (distance % 7 != 0))]]
