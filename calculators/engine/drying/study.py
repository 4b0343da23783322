"""From crop and town to collector area and life-cycle savings."""

import numpy as np

from calculators.engine.climate import weather
from calculators.engine.climate.site import Site
from calculators.engine.drying import cautions, load
from calculators.engine.drying.inputs import DryerInput, KnownHeat
from calculators.engine.drying.plant import Plant
from calculators.engine.drying.results import (
    CollectorDesign,
    DryerResult,
    DryingMonth,
    LoadSummary,
    SweepPoint,
    TownResult,
)
from calculators.engine.drying.risk import assess_dryer
from calculators.engine.drying.sweep import sweep
from calculators.engine.schema import InputError
from calculators.engine.year import Floats

# Beyond this the air is no longer incompressible, and no sheet-metal box would hold it.
_MOST_PRESSURE_PA = 10_000.0


def study_dryer(inputs: DryerInput) -> DryerResult:
    plant = Plant(inputs, inputs.location)
    result = _with_known_heat(plant, inputs.known_heat) if inputs.known_heat else _with_collector(plant)
    if inputs.compare_with:
        others = (_other_town(inputs, index, site) for index, site in enumerate(inputs.compare_with))
        result = result.model_copy(update={"towns": (_town(inputs.location, result), *others)})
    if inputs.risk:
        result = result.model_copy(update={"risk": assess_dryer(plant, result)})
    return result


def _with_known_heat(plant: Plant, known: KnownHeat) -> DryerResult:
    if known.solar_heat_mj > plant.load_mj:
        raise InputError(
            "known_heat.solar_heat_mj",
            f"The crop needs only {plant.load_mj:,.0f} MJ a year: no more can be used.",
        )
    return _result(
        plant,
        (known.area_m2, known.solar_heat_mj, known.fan_kwh),
        _months(plant),
        cautions.humidity_cautions(plant.inputs, plant.season, {}),
    )


def _with_collector(plant: Plant) -> DryerResult:
    inputs = plant.inputs
    points = {point.module_count: point for point in sweep(plant.planner.counts(), plant.point)}
    if (typed := inputs.collector.module_count) is not None:
        points[typed] = plant.point(typed)
    optimum = max(points.values(), key=lambda point: point.life_cycle_savings)
    layout = plant.planner.layout(typed or optimum.module_count)
    design = plant.design(layout)
    if design.pressure_drop_pa > _MOST_PRESSURE_PA:
        raise InputError(
            "collector.airflow_kg_s" if inputs.collector.airflow_kg_s else "collector.channel_depth_mm",
            "No fan could push the air through these rows. Use less air, more rows or a deeper channel.",
        )
    return _result(
        plant,
        plant.case(layout.module_count),
        _months(plant, plant.radiation_kwh_m2_day(), plant.operation.by_month(plant.used(layout).heat_mj)),
        [
            *cautions.design_cautions(inputs, plant.season, design),
            *cautions.humidity_cautions(inputs, plant.season, plant.solar_air_c(layout)),
        ],
        design,
        optimum,
        tuple(points[count] for count in sorted(points)),
    )


def _months(
    plant: Plant, radiation: Floats | None = None, solar_mj: Floats | None = None
) -> tuple[DryingMonth, ...]:
    typed = plant.inputs.drying.sunshine_hours
    sunshine = load.bright_sunshine_hours(plant.weather) if typed is None else np.array(typed)
    months = []
    for need in plant.season:
        heat_mj = None if solar_mj is None else min(float(solar_mj[need.month]), need.heat_mj)
        months.append(
            DryingMonth(
                month=need.month + 1,
                crop_kg=need.crop_kg,
                water_kg=need.water_kg,
                air_temp_c=need.outside.temp_c,
                relative_humidity=need.outside.relative_humidity,
                exit_temp_c=need.leaving.temp_c,
                exit_humidity=need.leaving.relative_humidity,
                airflow_kg_s=need.airflow_kg_s,
                sunshine_hours=sunshine[need.month],
                load_mj=need.heat_mj,
                radiation_kwh_m2_day=None if radiation is None else radiation[need.month],
                solar_heat_mj=heat_mj,
                solar_fraction=heat_mj / need.heat_mj if heat_mj is not None and need.heat_mj else None,
            )
        )
    return tuple(months)


def _load_summary(plant: Plant, months: tuple[DryingMonth, ...]) -> LoadSummary:
    water_kg = sum(month.water_kg for month in months)
    sunshine_hours = sum(month.sunshine_hours for month in months)
    hardest = max(plant.season, key=lambda month: month.airflow_kg_s)
    return LoadSummary(
        crop_kg=plant.crop_kg,
        water_kg=water_kg,
        dried_kg=plant.crop_kg - water_kg,
        heat_mj=plant.load_mj,
        airflow_kg_s=hardest.airflow_kg_s,
        airflow_m3_h=3600 * hardest.airflow_kg_s * hardest.heated.volume_m3_kg,
        drying_rate_kg_h=plant.crop_kg / sunshine_hours if sunshine_hours >= 1 else None,
    )


def _result(
    plant: Plant,
    case: tuple[float, float, float],
    months: tuple[DryingMonth, ...],
    warnings: list[str],
    design: CollectorDesign | None = None,
    optimum: SweepPoint | None = None,
    points: tuple[SweepPoint, ...] = (),
) -> DryerResult:
    area_m2, solar_mj, fan_kwh = case
    economics = plant.money.appraise(area_m2, plant.load_mj, solar_mj, fan_kwh, plant.crop_kg)
    savings = economics.life_cycle_cost_without_solar - economics.life_cycle_cost
    return DryerResult(
        # A cheaper backup fuel must not make a useless collector look worth building.
        pays=savings > max(economics.fuel_change_savings, 0.0),
        area_m2=area_m2,
        solar_heat_mj=solar_mj,
        solar_fraction=solar_mj / plant.load_mj,
        fan_kwh=fan_kwh,
        investment=float(plant.money.investment(area_m2)),
        life_cycle_savings=savings,
        load=_load_summary(plant, months),
        months=months,
        collector=design,
        economics=economics,
        optimum=optimum,
        sweep=points,
        warnings=(*warnings, *weather.assumptions(plant.site)),
    )


def _other_town(inputs: DryerInput, index: int, site: Site) -> TownResult:
    try:
        return _town(site, _with_collector(Plant(inputs, site)))
    except InputError as error:
        raise InputError(f"compare_with.{index}", f"{site.name}: {error.message}") from error


def _town(site: Site, result: DryerResult) -> TownResult:
    return TownResult(
        name=site.name,
        module_count=result.collector.module_count if result.collector else 0,
        area_m2=result.area_m2,
        load_mj=result.load.heat_mj,
        solar_heat_mj=result.solar_heat_mj,
        solar_fraction=result.solar_fraction,
        investment=result.investment,
        life_cycle_savings=result.life_cycle_savings,
        payback_years=result.economics.payback_years,
        pays=result.pays,
    )
