"""When the grid is on.

Each hour of the year has a threshold: the hours a day of supply above which that hour has power. One year of
thresholds thus serves any number of hours a day, and a better supply has every hour that a worse one has.
"""

from functools import cache

import numpy as np
from numpy.typing import NDArray

from calculators.engine.power.supply import Supply, hours_of_day
from calculators.engine.year import DAYS_PER_YEAR, HOURS_PER_YEAR, MONTH_OF_HOUR, Floats

# Assumed, not measured: one or two cuts a day, and now and then a bad day or two. (Hours, weight.)
_SPELLS = ((2.0, 1.0), (20.0, 0.35))
_SEED = 0


def grid_thresholds(supply: Supply) -> Floats:
    """8,760 values between 0 and 24."""
    return _timetabled(hours_of_day(supply.grid_timetable)) if supply.grid_timetable else _irregular()


def grid_is_on(supply: Supply) -> NDArray[np.bool_]:
    return grid_thresholds(supply) < supply.grid_hours


def _ranks(values: Floats) -> Floats:
    """Places in ascending order down the first axis, from 0."""
    return np.argsort(np.argsort(values, axis=0, kind="stable"), axis=0).astype(float)


def _as_thresholds(scores: Floats) -> Floats:
    thresholds = (_ranks(scores.ravel()) + 0.5) / DAYS_PER_YEAR
    thresholds.flags.writeable = False
    return thresholds


@cache
def _irregular() -> Floats:
    # NumPy promises that RandomState's stream never changes, so stored studies keep their outages.
    random = np.random.RandomState(_SEED)
    frequencies = np.fft.rfftfreq(HOURS_PER_YEAR)
    scores = np.zeros(HOURS_PER_YEAR)
    for hours, weight in _SPELLS:
        spectrum = np.fft.rfft(random.standard_normal(HOURS_PER_YEAR))
        smooth = np.fft.irfft(spectrum * np.exp(-2 * (np.pi * hours * frequencies) ** 2))
        scores += weight * smooth / smooth.std()
    # No month and no time of day is luckier than another: chance must not size the battery.
    for month in range(12):
        within = np.flatnonzero(month == MONTH_OF_HOUR)
        scores[within] = (_ranks(scores[within]) + 0.5) / within.size
    by_hour = scores.reshape(DAYS_PER_YEAR, 24)
    return _as_thresholds(_ranks(by_hour) + by_hour)


def _timetabled(on: frozenset[int]) -> Floats:
    """The timetable's hours come first. More or fewer hours a day stretch or shrink its spans."""

    def depth(hour: int) -> int:
        others = (other for other in range(24) if (other in on) != (hour in on))
        distance = min((min((hour - other) % 24, (other - hour) % 24) for other in others), default=1)
        return -distance if hour in on else distance

    order = _ranks(np.array([depth(hour) for hour in range(24)], dtype=float))
    return _as_thresholds(order + scattered_days()[:, None])


def scattered_days() -> Floats:
    """A number from 0 to 1 for each day, such that the days below any level are spread through the year."""
    return np.asarray(np.arange(DAYS_PER_YEAR) * ((5**0.5 - 1) / 2) % 1, dtype=float)
