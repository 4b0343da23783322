"""The water to remove each month, the air that carries it away and the heat that this takes."""

from dataclasses import dataclass

from calculators.engine.climate.weather import WeatherYear, monthly_means
from calculators.engine.drying import moist_air
from calculators.engine.drying.inputs import Drying
from calculators.engine.drying.materials import Crop
from calculators.engine.drying.moist_air import Air
from calculators.engine.schema import InputError
from calculators.engine.year import DAYS_IN_MONTH, MONTH_NAMES, Floats, monthly_sums

# At 32 °C. Liquid water's latent heat falls with temperature.
_LATENT_HEAT_MJ_KG = 2.426
_LATENT_HEAT_SLOPE_MJ_KGK = -0.00238
# The World Meteorological Organization's threshold for bright sunshine.
_BRIGHT_SUN_W_M2 = 120.0
# Air that takes up less than a tenth of a gram of water a kilogram is not drying anything.
_LEAST_UPTAKE = 1e-4


@dataclass(frozen=True)
class MonthLoad:
    month: int  # 0 is January
    crop_kg: float
    water_kg: float
    outside: Air
    heated: Air
    leaving: Air
    air_kg: float
    airflow_kg_s: float
    heat_mj: float


def water_removed_kg(crop: Crop, fresh_kg: float) -> float:
    return fresh_kg * (crop.initial_moisture - crop.final_moisture) / (1 - crop.final_moisture)


def latent_heat_mj_kg(temp_c: float) -> float:
    return _LATENT_HEAT_MJ_KG + _LATENT_HEAT_SLOPE_MJ_KGK * (temp_c - 32)


def bright_sunshine_hours(weather: WeatherYear) -> Floats:
    return monthly_sums((weather.dni_w_m2 > _BRIGHT_SUN_W_M2).astype(float))


def monthly_air(weather: WeatherYear, elevation_m: float) -> list[Air]:
    """Each month's mean temperature and mean vapour pressure."""
    temps_c = monthly_means(weather.air_temp_c)
    vapours_pa = monthly_means(moist_air.vapour_pressure_pa(weather.air_temp_c, weather.relative_humidity))
    pressure_pa = moist_air.pressure_at(elevation_m)
    return [
        Air.from_vapour(temp_c, vapour_pa, pressure_pa)
        for temp_c, vapour_pa in zip(temps_c.tolist(), vapours_pa.tolist(), strict=True)
    ]


def month_load(month: int, crop: Crop, crop_kg: float, drying: Drying, outside: Air) -> MonthLoad:
    water_kg = water_removed_kg(crop, crop_kg)
    heated = outside.heated_to(crop.safe_temp_c)
    leaving = heated.after_drying(drying.exit_temp_c, drying.exit_humidity)
    uptake = leaving.humidity_ratio - heated.humidity_ratio
    if uptake < _LEAST_UPTAKE:
        raise InputError(
            "drying.exit_humidity",
            f"In {MONTH_NAMES[month]} the air is still at {100 * heated.relative_humidity:.0f} % humidity "
            f"when heated to {heated.temp_c:.0f} °C, so it can take up no water. Allow damper or hotter air.",
        )
    air_kg = water_kg / uptake
    if drying.load_basis == "evaporation":
        heat_mj = water_kg * latent_heat_mj_kg(drying.exit_temp_c)
    else:
        heat_mj = air_kg * (heated.enthalpy_j_kg - outside.enthalpy_j_kg) / 1e6
    seconds = 3600 * drying.hours_per_day * DAYS_IN_MONTH[month]
    return MonthLoad(month, crop_kg, water_kg, outside, heated, leaving, air_kg, air_kg / seconds, heat_mj)


def season_load(
    crop: Crop, monthly_kg: tuple[float, ...], drying: Drying, outside: list[Air]
) -> list[MonthLoad]:
    """The months in which there is crop to dry."""
    season = [
        month_load(month, crop, kg, drying, outside[month]) for month, kg in enumerate(monthly_kg) if kg
    ]
    if sum(month.heat_mj for month in season) < 1e-6:
        raise InputError(
            "crop.safe_temp_c",
            "The outside air is already this hot in every drying month: the crop needs a fan, but no heat.",
        )
    return season
