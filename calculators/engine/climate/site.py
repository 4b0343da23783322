"""A place and its climate."""

from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from calculators.engine.climate.sun import clock_lead_h, sun_path, top_of_atmosphere_kwh_m2_day
from calculators.engine.schema import MAX_TEXT_LENGTH, Input, InputError, field
from calculators.engine.year import DAYS_IN_MONTH, HOURS_PER_YEAR, MONTH_NAMES, monthly_sums

_TWILIGHT_KWH_M2_DAY = 0.1
_DIMMEST_YEAR_KWH_M2_DAY = 0.5  # the dullest places on earth get three times this
_MOST_CLOCK_LEAD_H = 4  # western China, the extreme, is 3 hours ahead of its sun
_POLAR_LATITUDE = 75  # beyond this, stations keep any clock they like
_MOST_SUN_AT_NIGHT = 0.02  # share of the year; a record that is two hours out has more

_MONTHS: dict = {"min_length": 12, "max_length": 12}
_HOURS: dict = {"min_length": HOURS_PER_YEAR, "max_length": HOURS_PER_YEAR}

Irradiances = tuple[Annotated[float, Field(ge=0, le=1600)], ...]
Temperatures = tuple[Annotated[float, Field(ge=-70, le=60)], ...]
WindSpeeds = tuple[Annotated[float, Field(ge=0, le=75)], ...]
Humidities = tuple[Annotated[float, Field(ge=0, le=1)], ...]


class HourlyWeather(Input):
    """A recorded year. Value h is the mean from hour h to h + 1 of local standard time."""

    ghi_w_m2: Irradiances = field("Global horizontal irradiance", unit="W/m²", **_HOURS)
    dni_w_m2: Irradiances | None = field("Direct normal irradiance", None, unit="W/m²", **_HOURS)
    dhi_w_m2: Irradiances | None = field("Diffuse horizontal irradiance", None, unit="W/m²", **_HOURS)
    air_temp_c: Temperatures | None = field("Air temperature", None, unit="°C", **_HOURS)
    wind_m_s: WindSpeeds | None = field("Wind speed at 10 m", None, unit="m/s", **_HOURS)
    relative_humidity: Humidities | None = field("Relative humidity", None, unit="%", **_HOURS)


class Site(Input):
    """Monthly values run from January. Where `hourly` is given it replaces the synthetic year."""

    catalog_kind = "location"

    name: str = field("Name", "Your site", max_length=2 * MAX_TEXT_LENGTH)
    latitude: float = field("Latitude", unit="°", ge=-90, le=90, help="North is positive.")
    longitude: float = field("Longitude", unit="°", ge=-180, le=180, help="East is positive.")
    utc_offset: float = field("Time zone", unit="h from UTC", ge=-12, le=14, help="Nigeria is 1.")
    elevation_m: float = field(
        "Height above sea level",
        0,
        unit="m",
        ge=-450,
        le=6000,
        help="Thin air affects equipment, not the sunshine figures.",
    )
    ghi_kwh_m2_day: tuple[Annotated[float, Field(ge=0, le=12)], ...] = field(
        "Sunshine on level ground", unit="kWh/m² a day", **_MONTHS
    )
    air_temp_c: Temperatures = field("Mean air temperature", unit="°C", **_MONTHS)
    daily_temp_range_c: tuple[Annotated[float, Field(ge=0, le=35)], ...] | None = field(
        "Day-to-night temperature range", None, unit="°C", **_MONTHS
    )
    wind_m_s: WindSpeeds | None = field("Wind speed at 10 m", None, unit="m/s", **_MONTHS)
    relative_humidity: Humidities | None = field("Relative humidity", None, unit="%", **_MONTHS)
    hourly: HourlyWeather | None = field("Recorded hours", None, widget="none")

    @model_validator(mode="after")
    def _possible(self) -> Self:
        lead_h = clock_lead_h(self.longitude, self.utc_offset)
        if abs(lead_h) > _MOST_CLOCK_LEAD_H and abs(self.latitude) < _POLAR_LATITUDE:
            raise InputError(
                "utc_offset",
                f"At longitude {self.longitude:g}° the time zone is near {round(self.longitude / 15)}, "
                f"not {self.utc_offset:g}. Check both: west of Greenwich they are negative.",
            )
        _check_sunshine("ghi_kwh_m2_day", np.array(self.ghi_kwh_m2_day), self.latitude)
        if self.hourly:
            ghi_w_m2 = np.array(self.hourly.ghi_w_m2)
            _check_sunshine("hourly.ghi_w_m2", monthly_sums(ghi_w_m2) / DAYS_IN_MONTH / 1000, self.latitude)
            night = sun_path(self.latitude, self.longitude, self.utc_offset).top_horizontal_w_m2 == 0
            if ghi_w_m2[night].sum() > _MOST_SUN_AT_NIGHT * ghi_w_m2.sum():
                raise InputError(
                    "hourly.ghi_w_m2",
                    "These hours have sunshine at night. They must start at midnight on 1 January, "
                    "in local standard time: check the time zone and the longitude.",
                )
        return self


def _check_sunshine(path: str, kwh_m2_day: np.ndarray, latitude: float) -> None:
    limits = top_of_atmosphere_kwh_m2_day(latitude)
    for month, value, limit in zip(MONTH_NAMES, kwh_m2_day, limits, strict=True):
        if value > max(limit, _TWILIGHT_KWH_M2_DAY):
            raise InputError(
                path,
                f"{month} has {value:.3g} kWh/m² a day, but at latitude {latitude:g}° only {limit:.3g} "
                "reaches the top of the atmosphere. Check the unit, and that south is negative.",
            )
    if kwh_m2_day.mean() < _DIMMEST_YEAR_KWH_M2_DAY:
        raise InputError(path, "No place has so little sunshine. Most get 3 to 6 kWh/m² a day.")
