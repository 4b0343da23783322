"""Peak sun hours: the one figure that the hand methods take from the climate."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Literal

import numpy as np

from calculators.engine.climate.pv import ArraySetup, ArrayYear, array_year
from calculators.engine.climate.site import Site
from calculators.engine.schema import Result
from calculators.engine.working import Working
from calculators.engine.year import DAYS_IN_MONTH, MONTH_NAMES, Floats, monthly_sums

ALL_MONTHS = tuple(range(1, 13))
SunPlane = Literal["array", "horizontal"]
SUN_PLANE_WORDS = {"array": "The tilted array", "horizontal": "Level ground"}


class Sun(Result):
    hours: float
    month: int | None  # the month of use with least sun; None where the hours were typed


def off_grid_array(site: Site, setup: ArraySetup) -> ArrayYear:
    return array_year(site, setup, off_grid=True)


def monthly_sun_hours(array: ArrayYear) -> Floats:
    """Peak sun hours a day on the array's plane."""
    return monthly_sums(array.poa_w_m2) / 1000 / np.array(DAYS_IN_MONTH)


def _tilted_hours(site: Site, setup: ArraySetup) -> tuple[float, ...]:
    return tuple(monthly_sun_hours(off_grid_array(site, setup)).tolist())


# A ranking visits more towns than the hourly years that are kept.
_kept_tilted_hours = lru_cache(maxsize=512)(_tilted_hours)


def dullest(
    site: Site, setup: ArraySetup, months: Sequence[int] = ALL_MONTHS, plane: SunPlane = "array"
) -> Sun:
    # A site with recorded hours is too large to keep.
    tilted = _tilted_hours if site.hourly else _kept_tilted_hours
    hours = site.ghi_kwh_m2_day if plane == "horizontal" else tilted(site, setup)
    month = min(months, key=lambda month: hours[month - 1])
    return Sun(hours=hours[month - 1], month=month)


def show_sun(work: Working, sun: Sun, plane: SunPlane = "array") -> None:
    work.step(
        "Peak sun hours",
        "the least of the months of use" if sun.month else "typed in",
        f"{MONTH_NAMES[sun.month - 1]}, on {SUN_PLANE_WORDS[plane].lower()}" if sun.month else "",
        value=sun.hours,
        unit="hours a day",
    )
