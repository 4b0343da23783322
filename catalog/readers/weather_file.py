"""A weather file as its format gives it, and as it is finally understood."""

from dataclasses import dataclass, fields
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from catalog.readers.errors import ReadError

Floats = NDArray[np.float64]
Step = Literal["hour", "day", "month"]

DAYS_IN_MONTH = np.array((31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31))
_MAX_YEARS = 100
# What lies outside is a code for "missing": -999, -9900, 99.9, 999 or 9999, by format.
_POSSIBLE = {
    "ghi_w_m2": (-50, 1600),
    "dni_w_m2": (-50, 1600),
    "dhi_w_m2": (-50, 1600),
    "air_temp_c": (-70, 60),
    "daily_temp_range_c": (0, 35),
    "wind_m_s": (0, 75),
    "relative_humidity": (0, 1.1),
}


@dataclass(frozen=True)
class Record:
    """`grids` holds each quantity with a row for each of `years` and a column for each step, NaN in gaps."""

    format: str
    latitude: float
    longitude: float
    step: Step
    years: tuple[int, ...]
    grids: dict[str, Floats]
    name: str = ""
    elevation_m: float | None = None
    utc_offset: float | None = None  # of the place, where the file says
    # The clock of the hours, from UTC. Of several, the one that matches the sun is meant.
    clocks: tuple[float, ...] = (0.0,)
    sample_h: float = 0.5  # the moment within its hour that a figure for sunshine stands for


@dataclass(frozen=True)
class WeatherFile:
    """Twelve means from January; `hourly` holds 8,760 means of each quantity, in local standard time."""

    format: str
    source: str  # a sentence on where the figures come from
    name: str
    latitude: float
    longitude: float
    utc_offset: float
    elevation_m: float | None
    ghi_kwh_m2_day: list[float]
    air_temp_c: list[float]
    daily_temp_range_c: list[float] | None
    wind_m_s: list[float] | None
    relative_humidity: list[float] | None
    hourly: dict[str, list[float]] | None

    def values(self) -> dict[str, Any]:
        """What is known of the place, named as a catalog location and a study's site both name it."""
        names = (field.name for field in fields(self) if field.name not in ("format", "source"))
        return {name: getattr(self, name) for name in names if getattr(self, name) is not None}


def on_calendar(
    readings: dict[str, Any],
    year: ArrayLike,
    month: ArrayLike,
    day: ArrayLike | None = None,
    hour: ArrayLike | None = None,
) -> tuple[Step, tuple[int, ...], dict[str, Floats]]:
    """The step, years and grids of a Record. 29 February is left out; readings at one time are averaged."""
    step: Step = "month" if day is None else "day" if hour is None else "hour"
    slot = _whole(month, 1, 12, "month") - 1
    kept, width = np.ones(slot.size, dtype=bool), 12
    if day is not None:
        days = _whole(day, 1, DAYS_IN_MONTH[slot] + (slot == 1), "day")
        kept, width = days <= DAYS_IN_MONTH[slot], 365
        slot = (DAYS_IN_MONTH.cumsum() - DAYS_IN_MONTH)[slot] + days - 1
    if hour is not None:
        slot, width = 24 * slot + _whole(hour, 0, 23, "hour"), 8760
    slot = slot[kept]
    years, row = np.unique(_whole(year, 0, 9999, "year")[kept], return_inverse=True)
    if np.unique(row * width + slot).size == np.unique(slot).size:
        # A typical year takes its months from different years, and twelve months may start in any.
        years, row = years[:1], np.zeros_like(row)
    if not slot.size:
        raise ReadError("The file has headings but no readings.")
    if years.size > _MAX_YEARS:
        raise ReadError(f"The file covers more than {_MAX_YEARS} years. Ten are plenty.")

    grids, cell, size = {}, row * width + slot, years.size * width
    for name, column in readings.items():
        values, (low, high) = np.asarray(column, dtype=float)[kept], _POSSIBLE[name]
        known = (values >= low) & (values <= high)
        counts = np.bincount(cell[known], minlength=size)
        means = np.bincount(cell[known], values[known], size) / np.where(counts, counts, np.nan)
        floor, ceiling = (low if name == "air_temp_c" else 0), (1 if name == "relative_humidity" else high)
        grids[name] = means.clip(floor, ceiling).reshape(-1, width)
    return step, tuple(years.tolist()), grids


def _whole(values: ArrayLike, low: int, high: ArrayLike, what: str) -> NDArray[np.int64]:
    numbers = np.asarray(values, dtype=float)
    wrong = ~((numbers >= low) & (numbers <= np.asarray(high)) & (numbers == numbers.round()))
    if wrong.any():
        raise ReadError(
            f"Reading {wrong.argmax() + 1:,} has a missing or impossible {what}. "
            "The file may be damaged or cut short."
        )
    return numbers.astype(np.int64)
