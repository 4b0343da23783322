"""A site's year of hourly weather: its recorded hours where it has them, and the rest from monthly means."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from calculators.engine.climate.clouds import synthetic_ghi_w_m2
from calculators.engine.climate.site import Site
from calculators.engine.climate.sun import SunPath, read_only, sun_path
from calculators.engine.year import DAYS_IN_MONTH, MONTH_OF_DAY, MONTH_OF_HOUR, Floats, monthly_sums

# Assumed where a site does not say.
DEFAULT_TEMP_RANGE_C = 10.0
DEFAULT_WIND_M_S = 2.0
DEFAULT_HUMIDITY = 0.6

_COLDEST_SOLAR_H, _WARMEST_SOLAR_H = 5.5, 14.5
_LOWEST_BEAM_ZENITH_DEG = 87.0
_LONG_GLOOM_LATITUDE = 35.0


@dataclass(frozen=True, eq=False)
class WeatherYear:
    """8,760 read-only hourly means, in local standard time."""

    latitude: float
    sun: SunPath
    ghi_w_m2: Floats
    dni_w_m2: Floats
    dhi_w_m2: Floats
    air_temp_c: Floats
    wind_m_s: Floats  # at 10 m
    relative_humidity: Floats  # a fraction


@lru_cache(maxsize=16)
def weather_year(site: Site) -> WeatherYear:
    sun = sun_path(site.latitude, site.longitude, site.utc_offset)
    recorded = {name: np.array(values) for name, values in site.hourly or () if values is not None}
    ghi = recorded.get("ghi_w_m2")
    if ghi is None:
        ghi = synthetic_ghi_w_m2(site.ghi_kwh_m2_day, sun, site.latitude)
    dni, dhi = _beam_and_diffuse(ghi, recorded.get("dni_w_m2"), recorded.get("dhi_w_m2"), sun)
    air = recorded["air_temp_c"] if "air_temp_c" in recorded else _air_temp_c(site, ghi, sun)
    wind = recorded.get("wind_m_s", _or_default(site.wind_m_s, DEFAULT_WIND_M_S)[MONTH_OF_HOUR])
    humidity = recorded["relative_humidity"] if "relative_humidity" in recorded else _humidity(site, air)
    return WeatherYear(site.latitude, sun, *map(read_only, (ghi, dni, dhi, air, wind, humidity)))


def monthly_means(hourly: Floats) -> Floats:
    return np.asarray(monthly_sums(hourly) / np.multiply(DAYS_IN_MONTH, 24))


def temp_range_c(site: Site) -> Floats:
    """Each month's usual rise from night to afternoon."""
    return _or_default(site.daily_temp_range_c, DEFAULT_TEMP_RANGE_C)


def assumptions(site: Site) -> list[str]:
    """A sentence for each figure that the site lacks and that was therefore assumed."""
    assumed = (
        (
            "daily_temp_range_c",
            "air_temp_c",
            f"Days are assumed {DEFAULT_TEMP_RANGE_C:g} °C warmer than nights",
        ),
        ("wind_m_s", "wind_m_s", f"The wind is assumed to be {DEFAULT_WIND_M_S:g} m/s"),
        ("relative_humidity", "relative_humidity", f"Humidity is assumed to be {100 * DEFAULT_HUMIDITY:g} %"),
    )
    sentences = [
        f"{sentence}: there is no figure for this place."
        for monthly, hourly, sentence in assumed
        if getattr(site, monthly) is None and getattr(site.hourly, hourly, None) is None
    ]
    if site.hourly is None and abs(site.latitude) > _LONG_GLOOM_LATITUDE:
        sentences.append(
            "Cloudy spells are assumed to last a few days. Where winter fog or cloud can stay for a week, "
            "an hourly weather file gives a safer design."
        )
    return sentences


def _or_default(monthly: tuple[float, ...] | None, default: float) -> Floats:
    return np.full(12, default) if monthly is None else np.array(monthly)


def _beam_and_diffuse(
    ghi: Floats, dni: Floats | None, dhi: Floats | None, sun: SunPath
) -> tuple[Floats, Floats]:
    """Whichever of the two is not recorded follows from the other, or both from Maxwell's DISC model.

    Erbs's simpler correlation takes a low sun for a cloudy one, and so misses much of the winter's beam.
    """
    from pvlib.irradiance import disc

    height = np.maximum(np.cos(np.radians(sun.zenith_deg)), 0)
    if dni is None:
        if dhi is None:
            dhi = ghi - height * disc(ghi, sun.zenith_deg, np.arange(ghi.size) // 24 + 1)["dni"]
        beam = np.clip(ghi - dhi, 0, ghi) * (sun.zenith_deg < _LOWEST_BEAM_ZENITH_DEG)
        dni = np.minimum(beam / np.maximum(height, 1e-3), 0.85 * sun.top_normal_w_m2)
    elif dhi is not None:
        return dni, dhi
    return dni, np.maximum(ghi - dni * height, 0)


def _air_temp_c(site: Site, ghi: Floats, sun: SunPath) -> Floats:
    """Coldest at dawn and warmest in mid-afternoon; dull days swing less. Each month keeps its mean."""
    rising_h = _WARMEST_SOLAR_H - _COLDEST_SOLAR_H
    phase = np.interp((sun.solar_time_h - _COLDEST_SOLAR_H) % 24, (0, rising_h, 24), (0, np.pi, 2 * np.pi))
    day_wh_m2 = ghi.reshape(-1, 24).sum(axis=1) + 1  # the 1 carries the ratio below through a polar night
    brightness = day_wh_m2 / (np.bincount(MONTH_OF_DAY, day_wh_m2) / DAYS_IN_MONTH)[MONTH_OF_DAY]
    day_range_c = temp_range_c(site)[MONTH_OF_DAY] * np.minimum(0.5 + 0.5 * brightness, 1.5)
    swing = -np.cos(phase) * np.repeat(day_range_c, 24) / 2
    return np.asarray(swing + (site.air_temp_c - monthly_means(swing))[MONTH_OF_HOUR])


def _humidity(site: Site, air_temp_c: Floats) -> Floats:
    """The air holds the same moisture all month, so it is damp at dawn and dry in the afternoon."""
    wanted = _or_default(site.relative_humidity, DEFAULT_HUMIDITY)
    humidity = np.exp(-17.625 * air_temp_c / (air_temp_c + 243.04))  # 1 / saturation pressure (Magnus)
    for _ in range(12):  # what saturation cuts off at night is made up by day
        scale = wanted / np.maximum(monthly_means(humidity), 1e-12)
        humidity = np.minimum(humidity * scale[MONTH_OF_HOUR], 1)
    return np.asarray(humidity)
