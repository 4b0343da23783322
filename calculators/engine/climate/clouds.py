"""Twelve monthly means of sunshine become 8,760 hours, with dull days, cloudy spells and passing cloud.

A month's sunshine is shared among its days, and a day's among its hours, by one rule: each gets a share of
what a cloudless sky would give, and the log-odds of that share are normally distributed. So no day or hour
beats a clear sky, sunny months are steady with a few bad days, and every total is kept exactly.
"""

from functools import cache
from statistics import NormalDist

import numpy as np

from calculators.engine.climate.sun import SunPath, read_only
from calculators.engine.year import DAYS_IN_MONTH, DAYS_PER_YEAR, MONTH_OF_DAY, MONTH_OF_HOUR, Floats

# Tropical cloud comes and goes within a day, while fronts bring whole days of sun or gloom. Each pair is for
# the tropics and the temperate zones, fitted to recorded days (docs/sun.md); places between get a blend.
_ZONE_LATITUDES = (23.44, 35.0)
_BRIGHTEST_REACHES = (0.7, 1.0)  # how far the best day gets, from the month's mean towards a clear sky
_DAILY_SPREADS = (0.95, 1.85)

_OVERCAST_SHARE = 0.15  # of a clear day, on the dullest
_HOURLY_SPREAD = 0.9
_DAILY_PERSISTENCE = 0.38  # about 0.28 is left of it once each month is held to its mean
_HOURLY_PERSISTENCE = 0.6
_FULLEST_SHARE = 0.97
_CANDIDATE_MONTHS = 400
_SPELL_DAYS = (2, 3, 5, 7)
_DAY_OF_HOUR = np.repeat(np.arange(DAYS_PER_YEAR), 24)


def synthetic_ghi_w_m2(ghi_kwh_m2_day: tuple[float, ...], sun: SunPath, latitude: float) -> Floats:
    month_wh_m2 = 1000 * np.multiply(ghi_kwh_m2_day, DAYS_IN_MONTH)
    ceiling_w_m2 = _ceiling_w_m2(month_wh_m2, sun)
    day_wh_m2 = _days_wh_m2(month_wh_m2, ceiling_w_m2.reshape(-1, 24).sum(axis=1), latitude)
    return _share_out(day_wh_m2, _DAY_OF_HOUR, ceiling_w_m2, _HOURLY_SPREAD * _scores()[1])


def _days_wh_m2(month_wh_m2: Floats, clear_day_wh_m2: Floats, latitude: float) -> Floats:
    reach, spread = (
        np.interp(abs(latitude), _ZONE_LATITUDES, pair) for pair in (_BRIGHTEST_REACHES, _DAILY_SPREADS)
    )
    mean = month_wh_m2 / np.maximum(np.bincount(MONTH_OF_DAY, clear_day_wh_m2), 1e-12)
    dullest = np.minimum(_OVERCAST_SHARE, 0.6 * mean)[MONTH_OF_DAY] * clear_day_wh_m2
    brightest = (mean + reach * (1 - mean))[MONTH_OF_DAY] * clear_day_wh_m2
    rest_wh_m2 = month_wh_m2 - np.bincount(MONTH_OF_DAY, dullest)
    return dullest + _share_out(rest_wh_m2, MONTH_OF_DAY, brightest - dullest, spread * _scores()[0])


def _clear_sky_w_m2(sun: SunPath) -> Floats:
    """A clean, cloudless sky: it passes 82 % with the sun overhead, and less along longer paths."""
    air_mass = 1 / np.maximum(np.cos(np.radians(sun.zenith_deg)), 0.02)
    return np.asarray(sun.top_horizontal_w_m2 * np.exp(-0.2 * air_mass**0.6))


def _ceiling_w_m2(month_wh_m2: Floats, sun: SunPath) -> Floats:
    """The clear sky, raised in any month whose mean would not otherwise fit beneath it."""
    ceiling = _clear_sky_w_m2(sun)
    headroom = sun.top_horizontal_w_m2 - ceiling
    # Near the polar night there is more light than the sun's height explains: it is twilight around noon.
    twilight = np.maximum(2 - np.abs(sun.solar_time_h - 12), 0)
    for extra, most in ((headroom, 1.0), (twilight, np.inf)):
        lacking = month_wh_m2 / _FULLEST_SHARE - np.bincount(MONTH_OF_HOUR, ceiling)
        needed = lacking / np.maximum(np.bincount(MONTH_OF_HOUR, extra), 1e-9)
        ceiling = ceiling + extra * np.where(lacking > 1e-6, np.minimum(needed, most), 0)[MONTH_OF_HOUR]
    return ceiling


def _share_out(totals: Floats, group: np.ndarray, ceilings: Floats, log_odds: Floats) -> Floats:
    """Values under their ceilings that add up to each group's total, by shifting the group's log-odds."""
    room = np.maximum(np.bincount(group, ceilings), 1e-12)
    wanted = np.clip(totals / room, 1e-9, 1 - 1e-9)
    odds = np.exp(log_odds)
    shift = wanted / (1 - wanted)
    for _ in range(8):
        scaled = odds * shift[group]
        values = ceilings * scaled / (1 + scaled)
        got = np.clip(np.bincount(group, values) / room, 1e-12, 1 - 1e-12)
        shift = np.minimum(shift * wanted / (1 - wanted) * (1 - got) / got, 1e12)
    return np.asarray(values * (totals / np.maximum(np.bincount(group, values), 1e-300))[group])


def _persistent(noise: Floats, persistence: float) -> Floats:
    """Each row of standard normal noise, as a first-order autoregressive series of the same variance."""
    series = noise.copy()
    for step in range(1, series.shape[1]):
        series[:, step] = persistence * series[:, step - 1] + np.sqrt(1 - persistence**2) * noise[:, step]
    return series


def _typical_month(days: int, random: np.random.RandomState) -> Floats:
    """The normal quantiles of a month, in the order whose worst spells are the most ordinary.

    A single random order would make the battery a lottery: three dull days in a row, or none.
    """
    quantiles = np.array([NormalDist().inv_cdf((day + 0.5) / days) for day in range(days)])
    series = _persistent(random.standard_normal((_CANDIDATE_MONTHS, days)), _DAILY_PERSISTENCE)
    months = quantiles[series.argsort(axis=1).argsort(axis=1)]
    windows = [np.lib.stride_tricks.sliding_window_view(months, length, axis=1) for length in _SPELL_DAYS]
    traits = np.array(
        [window.sum(axis=2).min(axis=1) for window in windows]
        + [(months[:, 1:] * months[:, :-1]).mean(axis=1)]
    )
    standing = (traits - traits.mean(axis=1, keepdims=True)) / traits.std(axis=1, keepdims=True)
    return np.asarray(months[(standing**2).sum(axis=0).argmin()])


@cache
def _scores() -> tuple[Floats, Floats]:
    """One pattern of days and hours for every place, so that towns with like climates get like designs."""
    random = np.random.RandomState(0)  # unlike Generator's, this stream is the same in every NumPy release
    days = np.concatenate([_typical_month(length, random) for length in DAYS_IN_MONTH])
    hours = _persistent(random.standard_normal((DAYS_PER_YEAR, 24)), _HOURLY_PERSISTENCE)
    # Cloud favours no time of day, or an array facing east would differ by chance from one facing west.
    for month in range(12):
        hours[month == MONTH_OF_DAY] -= hours[month == MONTH_OF_DAY].mean(axis=0)
    return read_only(days), read_only(hours.ravel())
