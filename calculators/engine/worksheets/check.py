"""A hand method's answer, run through every hour of the site's year."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from calculators.engine.climate.pv import ArrayYear
from calculators.engine.power import dispatch
from calculators.engine.power.demand import Demand
from calculators.engine.power.supply import Supply
from calculators.engine.schema import Result
from calculators.engine.worksheets.kit import Kit
from calculators.engine.worksheets.parts import CHARGING_VOLTAGE_RATIO, SimpleGenerator
from calculators.engine.worksheets.sun import monthly_sun_hours
from calculators.engine.year import MONTH_OF_HOUR, Floats, monthly_sums

# A backup set starts on a nearly flat bank, and stops half-way to leave room for the next day's sun.
_GENERATOR_START, _GENERATOR_STOP = 0.1, 0.5
_FULLY_SERVED = 0.9995


class Check(Result):
    served_fraction: float
    unserved_kwh: float
    unserved_hours: float
    monthly_served_fraction: tuple[float | None, ...]  # None in a month with no load
    weakest_month: int | None  # 1 is January; None if every month is served in full
    generator_hours: float
    fuel_litres: float
    solar_share: float
    least_sun_hours: float  # on the array, over the months with a load


def scaled_by_month(demand: Demand, factors: Sequence[float] | Floats) -> Demand:
    hourly = np.asarray(factors, dtype=float)[MONTH_OF_HOUR]
    return replace(demand, ac_kw=demand.ac_kw * hourly, dc_kw=demand.dc_kw * hourly)


def _sun_kw_per_kwp(kit: Kit, array: ArrayYear) -> Floats:
    module = kit.modules.part
    tracked = array.dc_kw_per_kwp(module.power_coefficient_per_k)
    if kit.controllers.part.kind == "mppt":
        return tracked
    return np.minimum(tracked, array.dc_kw_per_kwp(0.0) * module.pwm_w / module.power_w)


def _design(kit: Kit) -> dispatch.Designs:
    battery, controller = kit.batteries.part, kit.controllers.part
    bank_kv = kit.batteries.count * battery.nominal_v / 1000
    design = dispatch.Designs(
        pv_kwp=kit.array_kwp,
        controller_kw=kit.controllers.count
        * controller.charge_a
        * kit.system_v
        * CHARGING_VOLTAGE_RATIO
        / 1000,
        controller_efficiency=controller.efficiency,
        battery_kwh=kit.bank_kwh * battery.depth_of_discharge,
        charge_kw=bank_kv * battery.max_charge_a if battery.max_charge_a else dispatch.NO_LIMIT_KW,
        discharge_kw=bank_kv * battery.max_discharge_a if battery.max_discharge_a else dispatch.NO_LIMIT_KW,
        charge_efficiency=battery.round_trip_efficiency**0.5,
        discharge_efficiency=battery.round_trip_efficiency**0.5,
    )
    if kit.inverters is None:
        return design
    count, inverter = kit.inverters.count, kit.inverters.part
    return replace(
        design,
        inverter_kw=count * inverter.power_w / 1000,
        inverter_efficiency=inverter.efficiency,
        charger_efficiency=inverter.efficiency,
        idle_kw=count * inverter.standby_w / 1000,
    )


def _with_generator(design: dispatch.Designs, generator: SimpleGenerator) -> dispatch.Designs:
    idle_l_per_h, l_per_kwh = generator.fuel_curve
    return replace(
        design,
        generator_kw=generator.power_w / 1000,
        generator_min_load=generator.min_load_fraction,
        fuel_idle_l_per_h=idle_l_per_h,
        fuel_l_per_kwh=l_per_kwh,
    )


def simulate(
    kit: Kit | None, demand: Demand, array: ArrayYear, generator: SimpleGenerator | None = None
) -> Check:
    """With no kit, the generator feeds the loads directly."""
    design = dispatch.direct_supply() if kit is None else _design(kit)
    if generator is not None:
        design = _with_generator(design, generator)
        if kit is not None:
            charger_kw = generator.power_w / 1000
            design = replace(
                design, charger_kw=charger_kw, cycle_start=_GENERATOR_START, cycle_stop=_GENERATOR_STOP
            )
    sun = np.zeros_like(demand.ac_kw) if kit is None else _sun_kw_per_kwp(kit, array)
    year = dispatch.conditions(demand, sun, Supply())
    hours, totals = dispatch.record(year, design), dispatch.simulate(year, design)
    served = [
        max(0.0, 1 - unserved / load) if load > 0 else None
        for unserved, load in zip(monthly_sums(hours.unserved_kwh), monthly_sums(hours.load_kwh), strict=True)
    ]
    least, month = min((share, month) for month, share in enumerate(served, 1) if share is not None)
    return Check(
        served_fraction=totals.served_fraction[0],
        unserved_kwh=totals.unserved_kwh[0],
        unserved_hours=totals.unserved_hours[0],
        monthly_served_fraction=tuple(served),
        weakest_month=month if least < _FULLY_SERVED else None,
        generator_hours=totals.generator_hours[0],
        fuel_litres=totals.fuel_litres[0],
        solar_share=totals.solar_share[0],
        least_sun_hours=monthly_sun_hours(array)[[share is not None for share in served]].min(),
    )
