"""A place and its climate."""

from typing import Annotated

from pydantic import Field

from calculators.engine.schema import MAX_TEXT_LENGTH, Input, field
from calculators.engine.year import HOURS_PER_YEAR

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
    utc_offset: float = field("Time zone", unit="hours from UTC", ge=-12, le=14, help="Nigeria is 1.")
    elevation_m: float = field("Height above sea level", 0, unit="m", ge=-450, le=6000)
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
