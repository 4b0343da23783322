"""From appliances and meter readings to an hourly year, the peak and the surge."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from calculators.engine.power.loads import MINUTES_PER_DAY, Load, LoadProfile, minute_of_day
from calculators.engine.schema import InputError
from calculators.engine.year import DAYS_PER_YEAR, HOURS_PER_YEAR, Floats

# Use with no stated time is put in the evening, when the battery must carry it.
_EVENING_CENTRE_MINUTE = 20 * 60
_SHORTEST_EVENING_HOURS = 4
_LEAST_DAILY_KWH = 1e-6


@dataclass(frozen=True)
class Demand:
    """Peaks and surges are true coincident values, so their AC and DC parts need not add up to them."""

    ac_kw: Floats
    dc_kw: Floats
    peak_w: float
    ac_peak_w: float
    dc_peak_w: float
    surge_w: float
    ac_surge_w: float
    dc_surge_w: float

    @property
    def ac_daily_kwh(self) -> float:
        return _daily_kwh(self.ac_kw)

    @property
    def dc_daily_kwh(self) -> float:
        return _daily_kwh(self.dc_kw)

    @property
    def daily_kwh(self) -> float:
        return _daily_kwh(self.ac_kw + self.dc_kw)


def demand_year(loads: Sequence[Load], profile: LoadProfile | None = None) -> Demand:
    """The year's demand. A metered profile is AC, and its peak may coincide with the appliances'."""
    used = [load for load in loads if load.daily_wh > 0]
    ac = [load for load in used if load.current == "ac"]
    dc = [load for load in used if load.current == "dc"]
    ac_kw, dc_kw, metered_w = _hourly_kw(ac), _hourly_kw(dc), 0.0
    if profile is not None:
        ac_kw += profile.scale * np.array(profile.hourly_kw)
        metered_w = 1000 * profile.scale * max(profile.peak_kw or 0.0, *profile.hourly_kw)
    if _daily_kwh(ac_kw + dc_kw) < _LEAST_DAILY_KWH:
        raise InputError("loads", "Add a load: an appliance with its watts and the hours it runs.")
    ac_kw.flags.writeable = dc_kw.flags.writeable = False
    (peak_w, surge_w), (ac_peak_w, ac_surge_w), (dc_peak_w, dc_surge_w) = map(
        _peak_and_surge_w, (used, ac, dc)
    )
    return Demand(
        ac_kw=ac_kw,
        dc_kw=dc_kw,
        peak_w=peak_w + metered_w,
        ac_peak_w=ac_peak_w + metered_w,
        dc_peak_w=dc_peak_w,
        surge_w=surge_w + metered_w,
        ac_surge_w=ac_surge_w + metered_w,
        dc_surge_w=dc_surge_w,
    )


def _daily_kwh(hourly_kw: Floats) -> float:
    # Twelve figures drop the noise of the sum, so that 1.2 kWh prints as 1.2.
    return float(f"{hourly_kw.sum() / DAYS_PER_YEAR:.12g}")


def _hourly_kw(loads: Sequence[Load]) -> Floats:
    year = np.zeros(HOURS_PER_YEAR)
    for load in loads:
        days, (same_day, next_day) = _days_of_use(load.days_per_week), _hours_of_use(load).reshape(2, 24)
        hours = np.outer(days, same_day) + np.outer(np.roll(days, 1), next_day)
        year += hours.ravel() * (load.connected_w * load.duty_cycle / 1000)
    return year


def _days_of_use(days_per_week: float) -> Floats:
    """Days run from Monday without a break, which is hardest on a battery."""
    days = np.clip(days_per_week - np.arange(DAYS_PER_YEAR) % 7, 0.0, 1.0)
    days[-1] = days_per_week / 7  # the day left over from 52 weeks is an average one
    return days


def _hours_of_use(load: Load) -> Floats:
    """The share of each of 48 hours that it is on, for use that begins in the first 24."""
    if load.start is None:
        length_h = max(load.hours_on, _SHORTEST_EVENING_HOURS)
        start_h = 0.0 if length_h == 24 else _EVENING_CENTRE_MINUTE / 60 - length_h / 2
    else:
        start_h, length_h = minute_of_day(load.start) % MINUTES_PER_DAY / 60, load.window_hours
    elapsed_h = np.clip(np.arange(49) - start_h, 0.0, length_h)
    return np.diff(elapsed_h) * (load.hours_on / length_h)


def _peak_and_surge_w(loads: Sequence[Load]) -> tuple[float, float]:
    """All that may be on in one minute; and the same while the hardest starter among them starts."""
    running_w, starting_w = np.zeros(MINUTES_PER_DAY), np.zeros(MINUTES_PER_DAY)
    for load in loads:
        start = 0 if load.start is None else minute_of_day(load.start)
        minutes = (start + np.arange(round(60 * load.window_hours))) % MINUTES_PER_DAY
        running_w[minutes] += load.connected_w
        starting_w[minutes] = np.maximum(starting_w[minutes], load.watts * (load.surge_factor - 1))
    return float(running_w.max()), float((running_w + starting_w).max())
