"""Sunshine on a tilted plane, by Perez's sky model, and the tilt that catches most."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

import numpy as np

from calculators.engine.climate.sun import read_only
from calculators.engine.climate.weather import WeatherYear
from calculators.engine.year import DAYS_IN_MONTH, MONTH_OF_HOUR, Floats, monthly_sums

TiltGoal = Literal["year", "worst_month"]
Albedo = float | Sequence[float]  # one value, or one for each month

DEFAULT_ALBEDO = 0.2
LEAST_TILT_DEG = 10  # so that rain washes the glass
_STEEPEST_TILT_DEG = 70
_PROBE_TILT_DEG = 60.0


@dataclass(frozen=True, eq=False)
class PlaneIrradiance:
    """8,760 hourly means, before any reflection from glass."""

    beam_w_m2: Floats
    sky_w_m2: Floats
    ground_w_m2: Floats
    total_w_m2: Floats
    incidence_deg: Floats


@dataclass(frozen=True, eq=False)
class _Sky:
    """Perez's three parts of the diffuse light. None depends on the plane, so one split serves every tilt."""

    dome_w_m2: Floats  # on the level
    halo_w_m2: Floats  # facing the sun
    horizon_w_m2: Floats  # on a wall


@lru_cache(maxsize=8)
def _sky(weather: WeatherYear) -> _Sky:
    from pvlib.atmosphere import get_relative_airmass
    from pvlib.irradiance import perez

    sun = weather.sun
    lit = (weather.dhi_w_m2 > 0) & (sun.zenith_deg < 90)
    zenith_deg = sun.zenith_deg[lit]
    # pvlib gives the parts on a plane: ask for one that turns with the sun, then undo its geometry.
    parts = perez(
        _PROBE_TILT_DEG, 0.0, weather.dhi_w_m2[lit], weather.dni_w_m2[lit], sun.top_normal_w_m2[lit],
        zenith_deg, 0.0, get_relative_airmass(zenith_deg), return_components=True,
    )  # fmt: skip
    tilt = np.radians(_PROBE_TILT_DEG)
    dome, halo, horizon = weather.dhi_w_m2.copy(), np.zeros(lit.size), np.zeros(lit.size)
    dome[lit] = parts["poa_isotropic"] / ((1 + np.cos(tilt)) / 2)
    halo[lit] = parts["poa_circumsolar"] / np.cos(np.radians(zenith_deg) - tilt)
    horizon[lit] = parts["poa_horizon"] / np.sin(tilt)
    return _Sky(dome, halo, horizon)


def _towards_sun(weather: WeatherYear, azimuth_deg: float) -> tuple[Floats, Floats]:
    """The upward and forward parts of the direction of the sun, both 0 when it has set."""
    sun = weather.sun
    zenith, risen = np.radians(sun.zenith_deg), np.where(sun.zenith_deg < 90, 1.0, 0.0)
    return risen * np.cos(zenith), risen * np.sin(zenith) * np.cos(np.radians(sun.azimuth_deg - azimuth_deg))


def _reflected_w_m2(weather: WeatherYear, albedo: Albedo) -> Floats:
    return np.asarray(weather.ghi_w_m2 * np.broadcast_to(albedo, 12)[MONTH_OF_HOUR])


def plane_irradiance(
    weather: WeatherYear, tilt_deg: float, azimuth_deg: float, albedo: Albedo = DEFAULT_ALBEDO
) -> PlaneIrradiance:
    """Azimuth is clockwise from north: 180 faces south."""
    parts = _sky(weather)
    cos_tilt, sin_tilt = np.cos(np.radians(tilt_deg)), np.sin(np.radians(tilt_deg))
    up, forward = _towards_sun(weather, azimuth_deg)
    cos_incidence = np.clip(up * cos_tilt + forward * sin_tilt, -1, 1)
    facing = np.maximum(cos_incidence, 0)
    beam = weather.dni_w_m2 * facing
    sky = parts.dome_w_m2 * (1 + cos_tilt) / 2 + parts.halo_w_m2 * facing + parts.horizon_w_m2 * sin_tilt
    sky = np.maximum(sky, 0)
    ground = _reflected_w_m2(weather, albedo) * (1 - cos_tilt) / 2
    incidence_deg = np.degrees(np.arccos(cos_incidence))
    return PlaneIrradiance(*map(read_only, (beam, sky, ground, beam + sky + ground, incidence_deg)))


def sun_hours_by_tilt(
    weather: WeatherYear, tilts_deg: Sequence[float], azimuth_deg: float, albedo: Albedo = DEFAULT_ALBEDO
) -> Floats:
    """kWh/m² a day ("peak sun hours"), with a row for each tilt and a column for each month."""
    parts = _sky(weather)
    tilts = np.radians(tilts_deg)[:, np.newaxis]
    cos_tilt, sin_tilt = np.cos(tilts), np.sin(tilts)
    wh_m2 = (
        monthly_sums(parts.dome_w_m2) * (1 + cos_tilt) / 2
        + monthly_sums(parts.horizon_w_m2) * sin_tilt
        + monthly_sums(_reflected_w_m2(weather, albedo)) * (1 - cos_tilt) / 2
    )
    direct_w_m2 = weather.dni_w_m2 + parts.halo_w_m2
    up, forward = (direct_w_m2 * part for part in _towards_sun(weather, azimuth_deg))
    for month in range(12):
        hours = (month == MONTH_OF_HOUR) & (up > 0)
        wh_m2[:, month] += np.maximum(cos_tilt * up[hours] + sin_tilt * forward[hours], 0).sum(axis=1)
    return np.asarray(wh_m2 / DAYS_IN_MONTH / 1000)


def best_orientation(
    weather: WeatherYear,
    tilt_deg: float | None = None,
    azimuth_deg: float | None = None,
    albedo: Albedo = DEFAULT_ALBEDO,
    goal: TiltGoal = "year",
) -> tuple[float, float]:
    """Tilt and azimuth. Whichever is given is kept; otherwise the plane faces the equator, at the best tilt.

    The "worst_month" tilt makes the dullest month as bright as it can be; polar nights are past help.
    """
    if azimuth_deg is None:
        azimuth_deg = 180.0 if weather.latitude >= 0 else 0.0
    if tilt_deg is None:
        tilts_deg = range(LEAST_TILT_DEG, _STEEPEST_TILT_DEG + 1)
        sun_hours = sun_hours_by_tilt(weather, tilts_deg, azimuth_deg, albedo)
        sunlit = monthly_sums(weather.dni_w_m2) > 0
        worst = goal == "worst_month" and sunlit.any()
        merit = sun_hours[:, sunlit].min(axis=1) if worst else sun_hours @ DAYS_IN_MONTH
        tilt_deg = float(tilts_deg[int(merit.argmax())])
    return tilt_deg, azimuth_deg
