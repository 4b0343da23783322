"""Where the sun is, hour by hour, and what it delivers above the atmosphere.

The orbit follows the Astronomical Almanac's short formulae. They stay within a few hundredths of a degree
of NREL's solar position algorithm at a fiftieth of its cost, and need no pvlib, so inputs validate quickly.
"""

from dataclasses import dataclass
from functools import cache, lru_cache

import numpy as np

from calculators.engine.year import DAYS_IN_MONTH, DAYS_PER_YEAR, HOURS_PER_YEAR, MONTH_OF_DAY, Floats

SOLAR_CONSTANT_W_M2 = 1361.0
# From noon on 1 January 2000 to the start of 2018, a common year that begins on a Monday.
_EPOCH_DAYS = 6574.5
_HALF_HOUR_RAD = np.pi / 24


@dataclass(frozen=True, eq=False)
class SunPath:
    """8,760 values each. In the hours of sunrise and sunset, angles are for the middle of the lit part."""

    zenith_deg: Floats
    azimuth_deg: Floats  # clockwise from north
    solar_time_h: Floats  # 12 is solar noon
    top_normal_w_m2: Floats  # above the atmosphere, facing the sun
    top_horizontal_w_m2: Floats  # above the atmosphere, on the level: the hour's mean, and 0 at night


def read_only(values: Floats) -> Floats:
    """Cached arrays are shared between requests, so nobody may write to them."""
    values.setflags(write=False)
    return values


@cache
def _orbit() -> tuple[Floats, Floats, Floats, Floats]:
    """Hours of UTC into the year; then declination (rad), equation of time (h) and irradiance at each."""
    days = np.arange(-1, DAYS_PER_YEAR + 2, dtype=np.float64)
    elapsed = _EPOCH_DAYS + days
    mean_longitude = np.radians(280.460 + 0.9856474 * elapsed)
    anomaly = np.radians(357.528 + 0.9856003 * elapsed)
    longitude = mean_longitude + np.radians(1.915 * np.sin(anomaly) + 0.020 * np.sin(2 * anomaly))
    obliquity = np.radians(23.439 - 4e-7 * elapsed)
    ascension = np.arctan2(np.cos(obliquity) * np.sin(longitude), np.cos(longitude))
    lead_rad = (mean_longitude - ascension + np.pi) % (2 * np.pi) - np.pi
    distance_au = 1.00014 - 0.01671 * np.cos(anomaly) - 0.00014 * np.cos(2 * anomaly)
    declination = np.arcsin(np.sin(obliquity) * np.sin(longitude))
    return 24 * days, declination, lead_rad * 12 / np.pi, SOLAR_CONSTANT_W_M2 / distance_au**2


def _orbit_at(utc_h: np.ndarray) -> list[Floats]:
    knots, *series = _orbit()
    return [np.interp(utc_h, knots, values) for values in series]


def _sunset_angle(latitude_rad: float, declination: Floats) -> Floats:
    """0 in the polar night and π under the midnight sun."""
    return np.arccos(np.clip(-np.tan(latitude_rad) * np.tan(declination), -1, 1))


def clock_lead_h(longitude: float, utc_offset: float) -> float:
    """How far the clock is ahead of mean solar time. Zones across the date line count as a day less."""
    return (utc_offset - longitude / 15 + 12) % 24 - 12


def solar_noon_h(longitude: float, utc_offset: float) -> Floats:
    """The clock time of solar noon on each of the 365 days."""
    mean_noon_h = 12 + clock_lead_h(longitude, utc_offset)
    _, equation_h, _ = _orbit_at(24.0 * np.arange(DAYS_PER_YEAR) + mean_noon_h - utc_offset)
    return mean_noon_h - equation_h


def top_of_atmosphere_kwh_m2_day(latitude: float) -> Floats:
    """Each month's mean on a level surface above the air: more than any place can get."""
    declination, _, normal_w_m2 = _orbit_at(24.0 * np.arange(DAYS_PER_YEAR) + 12)
    phi = np.radians(latitude)
    sunset = _sunset_angle(phi, declination)
    height = np.cos(phi) * np.cos(declination) * np.sin(sunset) + sunset * np.sin(phi) * np.sin(declination)
    daily_kwh_m2 = 24 / np.pi * normal_w_m2 * height / 1000
    return np.asarray(np.bincount(MONTH_OF_DAY, daily_kwh_m2) / DAYS_IN_MONTH, dtype=np.float64)


@lru_cache(maxsize=8)
def sun_path(latitude: float, longitude: float, utc_offset: float) -> SunPath:
    clock_h = np.arange(HOURS_PER_YEAR) + 0.5
    declination, equation_h, normal_w_m2 = _orbit_at(clock_h - utc_offset)
    solar_time_h = (clock_h - clock_lead_h(longitude, utc_offset) + equation_h) % 24
    middle = (solar_time_h - 12) * np.pi / 12

    phi = np.radians(latitude)
    sunset = _sunset_angle(phi, declination)
    limit = np.where(sunset >= np.pi, np.inf, sunset)
    start, end = (np.clip(middle + half, -limit, limit) for half in (-_HALF_HOUR_RAD, _HALF_HOUR_RAD))
    sin_declination, cos_declination = np.sin(declination), np.cos(declination)
    steady, swing = np.sin(phi) * sin_declination, np.cos(phi) * cos_declination
    mean_height = (steady * (end - start) + swing * (np.sin(end) - np.sin(start))) / (2 * _HALF_HOUR_RAD)

    angle = np.where(end > start, (start + end) / 2, middle)
    cos_angle = np.cos(angle)
    east = -cos_declination * np.sin(angle)
    north = np.cos(phi) * sin_declination - np.sin(phi) * cos_declination * cos_angle
    return SunPath(
        zenith_deg=read_only(np.degrees(np.arccos(np.clip(steady + swing * cos_angle, -1, 1)))),
        azimuth_deg=read_only(np.degrees(np.arctan2(east, north)) % 360),
        solar_time_h=read_only(solar_time_h),
        top_normal_w_m2=read_only(normal_w_m2),
        top_horizontal_w_m2=read_only(normal_w_m2 * np.maximum(mean_height, 0)),
    )
