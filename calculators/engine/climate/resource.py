"""How much sun a place gets, and how panels there are best tilted and faced."""

import numpy as np

from calculators.engine.climate.extremes import DesignTemperatures, design_temperatures
from calculators.engine.climate.plane import TiltGoal, best_orientation, sun_hours_by_tilt
from calculators.engine.climate.pv import TILT_GOALS, ArraySetup, ArrayYear, array_year
from calculators.engine.climate.site import Site
from calculators.engine.climate.sun import solar_noon_h
from calculators.engine.climate.weather import WeatherYear, assumptions, monthly_means, weather_year
from calculators.engine.schema import Result, field
from calculators.engine.year import DAYS_IN_MONTH, MONTH_OF_DAY, Floats, monthly_sums

SPELL_DAYS = 3
_CHARTED_TILTS_DEG = range(0, 91, 5)
_CHARTED_AZIMUTHS_DEG = range(0, 360, 45)
_21ST_OF_MONTH = np.cumsum((0, *DAYS_IN_MONTH[:-1])) + 20

Values = tuple[float, ...]


class ResourceInput(ArraySetup):
    """A place, and how the panels stand there."""

    location: Site = field("Town", help="If yours is not listed, choose the nearest.")
    tilt_goal: TiltGoal = field(
        "Choose the tilt for",
        "year",
        choices=TILT_GOALS,
        help="For a blank tilt. With no grid to fall back on, the dullest month matters most.",
    )
    hourly: bool = field("Include every hour", False, widget="none")


class Plane(Result):
    """The sun on one tilt and facing."""

    tilt_deg: float
    azimuth_deg: float
    annual_kwh_m2: float
    dullest_month_kwh_m2_day: float


class Hours(Result):
    """8,760 hourly means from midnight on 1 January, local standard time."""

    ghi_w_m2: Values
    dni_w_m2: Values
    dhi_w_m2: Values
    poa_w_m2: Values
    air_temp_c: Values
    dc_kw_per_kwp: Values


class ResourceResult(Result):
    """Monthly values run from January. "poa" is the plane of the array, before dust and reflection."""

    tilt_deg: float
    azimuth_deg: float
    annual_ghi_kwh_m2: float
    annual_poa_kwh_m2: float
    annual_dc_kwh_per_kwp: float
    monthly_ghi_kwh_m2: Values
    monthly_poa_kwh_m2: Values
    monthly_dc_kwh_per_kwp: Values
    monthly_air_temp_c: Values
    monthly_soiling: Values
    monthly_solar_noon_h: Values  # by the clock, on the 21st
    daily_poa_kwh_m2: Values
    mean_day_poa_w_m2: tuple[Values, ...]  # 24 hours for each month
    dullest_spell_kwh_m2_day: float  # the mean of the worst SPELL_DAYS in a row
    best: Plane  # facing the equator, at the best tilt for the goal
    by_tilt: tuple[Plane, ...]
    by_azimuth: tuple[Plane, ...]
    glass_and_dirt_loss: float  # of the sun on the plane: shade, dust and reflection
    heat_loss: float  # negative where cold cells gain
    temperatures: DesignTemperatures
    assumptions: tuple[str, ...]
    hourly: Hours | None


def study_resource(inputs: ResourceInput) -> ResourceResult:
    site = inputs.location
    weather = weather_year(site)
    array = array_year(site, ArraySetup(**inputs.model_dump(include=set(ArraySetup.model_fields))))
    dc_kw = array.dc_kw_per_kwp()
    days_w_m2 = array.poa_w_m2.reshape(-1, 24)
    daily_kwh_m2 = days_w_m2.sum(axis=1) / 1000
    spells = np.convolve(daily_kwh_m2, np.full(SPELL_DAYS, 1 / SPELL_DAYS), "valid")

    def plane(tilt_deg: float, azimuth_deg: float) -> Plane:
        sun_hours = sun_hours_by_tilt(weather, [tilt_deg], azimuth_deg, inputs.albedo)[0]
        return Plane(
            tilt_deg=tilt_deg,
            azimuth_deg=azimuth_deg,
            annual_kwh_m2=round(sun_hours @ DAYS_IN_MONTH, 3),
            dullest_month_kwh_m2_day=round(sun_hours.min(), 3),
        )

    return ResourceResult(
        tilt_deg=array.tilt_deg,
        azimuth_deg=array.azimuth_deg,
        annual_ghi_kwh_m2=round(weather.ghi_w_m2.sum() / 1000, 3),
        annual_poa_kwh_m2=round(daily_kwh_m2.sum(), 3),
        annual_dc_kwh_per_kwp=round(dc_kw.sum(), 3),
        monthly_ghi_kwh_m2=_rounded(monthly_sums(weather.ghi_w_m2) / 1000),
        monthly_poa_kwh_m2=_rounded(monthly_sums(array.poa_w_m2) / 1000),
        monthly_dc_kwh_per_kwp=_rounded(monthly_sums(dc_kw)),
        monthly_air_temp_c=_rounded(monthly_means(weather.air_temp_c), 1),
        monthly_soiling=array.monthly_soiling,
        monthly_solar_noon_h=_rounded(solar_noon_h(site.longitude, site.utc_offset)[_21ST_OF_MONTH] % 24),
        daily_poa_kwh_m2=_rounded(daily_kwh_m2, 2),
        mean_day_poa_w_m2=tuple(_rounded(days_w_m2[m == MONTH_OF_DAY].mean(axis=0), 0) for m in range(12)),
        dullest_spell_kwh_m2_day=round(spells.min(), 3),
        best=plane(*best_orientation(weather, albedo=inputs.albedo, goal=inputs.tilt_goal)),
        by_tilt=tuple(plane(tilt_deg, array.azimuth_deg) for tilt_deg in _CHARTED_TILTS_DEG),
        by_azimuth=tuple(plane(array.tilt_deg, azimuth_deg) for azimuth_deg in _CHARTED_AZIMUTHS_DEG),
        glass_and_dirt_loss=_loss(array.effective_w_m2, array.poa_w_m2),
        heat_loss=_loss(dc_kw, array.dc_kw_per_kwp(power_coefficient_per_k=0)),
        temperatures=design_temperatures(site, inputs.mount),
        assumptions=tuple(assumptions(site)),
        hourly=_hours(weather, array, dc_kw) if inputs.hourly else None,
    )


def _rounded(values: Floats, digits: int = 3) -> Values:
    return tuple(values.round(digits).tolist())


def _loss(after: Floats, before: Floats) -> float:
    return round(1 - after.sum() / before.sum(), 5) if before.any() else 0.0


def _hours(weather: WeatherYear, array: ArrayYear, dc_kw: Floats) -> Hours:
    return Hours(
        ghi_w_m2=_rounded(weather.ghi_w_m2),
        dni_w_m2=_rounded(weather.dni_w_m2),
        dhi_w_m2=_rounded(weather.dhi_w_m2),
        poa_w_m2=_rounded(array.poa_w_m2),
        air_temp_c=_rounded(weather.air_temp_c, 2),
        dc_kw_per_kwp=_rounded(dc_kw, 6),
    )
