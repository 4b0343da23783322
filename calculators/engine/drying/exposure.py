"""Which way the collector faces, and the sun and wind that it meets while the dryer runs."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from calculators.engine.climate.plane import LEAST_TILT_DEG, plane_irradiance, sun_hours_by_tilt
from calculators.engine.climate.site import Site
from calculators.engine.climate.weather import WeatherYear
from calculators.engine.drying import heat_transfer, moist_air, optics
from calculators.engine.drying.air_heater import Exposure
from calculators.engine.drying.inputs import Collector
from calculators.engine.year import DAYS_IN_MONTH, DAYS_PER_YEAR, Floats

_TRIAL_TILTS_DEG = range(LEAST_TILT_DEG, 75, 5)
# The wind a metre or two above the ground, as a share of that at 10 m.
_WIND_SHARE = 0.7


@dataclass(frozen=True)
class Sunlight:
    """A year of hours on the collector."""

    tilt_deg: float
    azimuth_deg: float
    incident_w_m2: Floats
    absorbed_w_m2: Floats


def drying_share_of_hour(site: Site, hours_per_day: int) -> Floats:
    """How much of each hour of the year lies in the working day, which is centred on mean solar noon."""
    noon = 12 + site.utc_offset - site.longitude / 15
    from_noon = np.abs((np.arange(24) + 0.5 - noon + 12) % 24 - 12)
    share = np.clip(hours_per_day / 2 - from_noon + 0.5, 0, 1) if hours_per_day < 24 else np.ones(24)
    return np.tile(share, DAYS_PER_YEAR)


def _orientation(collector: Collector, weather: WeatherYear, load_mj: Floats) -> tuple[float, float]:
    """What is left blank is chosen so that the season's load needs the least area, month by month.

    In the tropics a rainy-season dryer may do best facing away from the equator.
    """
    tilts: Sequence[float] = _TRIAL_TILTS_DEG if collector.tilt_deg is None else [collector.tilt_deg]
    azimuths = (180.0, 0.0) if collector.azimuth_deg is None else (collector.azimuth_deg,)
    sun_hours = np.array([sun_hours_by_tilt(weather, tilts, side, collector.albedo) for side in azimuths])
    # The floor keeps a polar night from deciding the matter.
    areas = np.sum(load_mj / DAYS_IN_MONTH / np.maximum(sun_hours, 0.5), axis=-1)
    side, tilt = np.unravel_index(areas.argmin(), areas.shape)
    return float(tilts[tilt]), azimuths[side]


def sunlight(collector: Collector, weather: WeatherYear, load_mj: Floats) -> Sunlight:
    tilt_deg, azimuth_deg = _orientation(collector, weather, load_mj)
    plane = plane_irradiance(weather, tilt_deg, azimuth_deg, collector.albedo)

    def share(angle_deg: Floats | float) -> Floats:
        return optics.absorbed_share(
            collector.cover, collector.cover_count, collector.absorber.absorptance, angle_deg
        )

    sky_deg, ground_deg = optics.diffuse_angles_deg(tilt_deg)
    absorbed = (
        plane.beam_w_m2 * share(plane.incidence_deg)
        + plane.sky_w_m2 * share(sky_deg)
        + plane.ground_w_m2 * share(ground_deg)
    )
    return Sunlight(tilt_deg, azimuth_deg, plane.total_w_m2, absorbed * (1 - collector.dust_loss))


def exposure_in(hours: np.ndarray, light: Sunlight, weather: WeatherYear, site: Site) -> Exposure:
    return Exposure(
        absorbed_w_m2=light.absorbed_w_m2[hours],
        air_temp_c=weather.air_temp_c[hours],
        wind_w_m2k=heat_transfer.wind_coefficient(_WIND_SHARE * weather.wind_m_s[hours]),
        pressure_pa=moist_air.pressure_at(site.elevation_m),
        tilt_deg=light.tilt_deg,
    )
