"""What a design must meet: the load, the site's extremes and the sun, worked out once."""

from dataclasses import dataclass

import numpy as np

from calculators.engine.climate.extremes import DesignTemperatures, design_temperatures
from calculators.engine.climate.pv import TYPICAL_POWER_COEFFICIENT_PER_K, ArrayYear, array_year
from calculators.engine.power import dispatch
from calculators.engine.power.demand import Demand, demand_year
from calculators.engine.power.dispatch import Conditions
from calculators.engine.power.parts import Inverter, Module, Phases
from calculators.engine.power.system_inputs import SystemInput
from calculators.engine.year import DAYS_IN_MONTH, DAYS_PER_YEAR, monthly_sums

_MOST_SINGLE_PHASE_W, _MOST_SINGLE_PHASE_KWH = 15_000, 150
# Assumed, as is usual on data sheets: (from °C, loss per K, from m, loss per m).
_INVERTER_DERATING = (40, 0.015, 1000, 0.0001)
_GENERATOR_DERATING = (25, 0.004, 100, 0.0001)


@dataclass(frozen=True)
class Brief:
    inputs: SystemInput
    demand: Demand
    sun: ArrayYear
    year: Conditions
    temperatures: DesignTemperatures
    phases: Phases
    daily_kwh: float
    mean_kwh_per_kwp: float  # a day, from a typical new module
    worst_kwh_per_kwp: float  # a day, in the dullest month
    mean_cell_c: float  # weighted by sunshine
    inverter_derate: float
    generator_derate: float

    @property
    def allowed_kwh(self) -> float:
        """The energy that may go unserved in a year."""
        return self.unserved_kwh_at(self.inputs.target_served_fraction)

    def unserved_kwh_at(self, served_fraction: float) -> float:
        return (1 - served_fraction) * self.daily_kwh * DAYS_PER_YEAR

    def sizing_kwh(self, inverter: Inverter, count: int) -> float:
        """The daily use by which array and bank are judged too large. Idling may outweigh a tiny load."""
        return max(self.daily_kwh, 2 * 24 * count * inverter.idle_w / 1000)

    def needs_controller(self, inverter: Inverter) -> bool:
        pins = self.inputs.parts
        return inverter.kind == "plain" or bool(pins.controller or pins.controller_count)

    def heat_factor(self, power_coefficient_per_k: float) -> float:
        """The share of its rating that a module keeps at this site's working temperature."""
        return 1 + power_coefficient_per_k * (self.mean_cell_c - 25)

    def yield_factor(self, module: Module) -> float:
        """Its yearly output when new, over that of the typical module whose hours are simulated."""
        own, typical = module.power_coefficient_per_k, TYPICAL_POWER_COEFFICIENT_PER_K
        return self.heat_factor(own) / self.heat_factor(typical)

    def age_factor(self, module: Module) -> float:
        return float((1 - module.degradation_per_year) ** self.inputs.ageing.module_years)


def sun_of(inputs: SystemInput) -> ArrayYear:
    return array_year(inputs.location, inputs.array, off_grid=inputs.supply.grid_hours == 0)


def brief_for(inputs: SystemInput) -> Brief:
    demand, sun = demand_year(inputs.loads, inputs.profile), sun_of(inputs)
    kw_per_kwp = sun.dc_kw_per_kwp()
    temperatures = _temperatures(inputs)
    air_c, height_m = temperatures.hottest_air_c, inputs.location.elevation_m
    return Brief(
        inputs=inputs,
        demand=demand,
        sun=sun,
        year=dispatch.conditions(demand, kw_per_kwp, inputs.supply),
        temperatures=temperatures,
        phases=_phases(inputs, demand),
        daily_kwh=demand.daily_kwh,
        mean_kwh_per_kwp=float(kw_per_kwp.sum()) / DAYS_PER_YEAR,
        worst_kwh_per_kwp=float(np.min(monthly_sums(kw_per_kwp) / DAYS_IN_MONTH)),
        mean_cell_c=float(np.average(sun.cell_temp_c, weights=sun.effective_w_m2 + 1e-12)),
        inverter_derate=_derate(air_c, height_m, *_INVERTER_DERATING),
        generator_derate=_derate(air_c, height_m, *_GENERATOR_DERATING),
    )


def _temperatures(inputs: SystemInput) -> DesignTemperatures:
    usual, typed = design_temperatures(inputs.location, inputs.array.mount), inputs.electrical
    hottest_c = usual.hottest_air_c if typed.hottest_c is None else typed.hottest_c
    return DesignTemperatures(
        coldest_c=usual.coldest_c if typed.coldest_c is None else typed.coldest_c,
        hottest_air_c=hottest_c,
        hottest_cell_c=round(usual.hottest_cell_c + hottest_c - usual.hottest_air_c, 1),
    )


def _phases(inputs: SystemInput, demand: Demand) -> Phases:
    if inputs.electrical.phases:
        return inputs.electrical.phases
    if known := inputs.parts.inverter or inputs.parts.generator or inputs.supply.generator:
        return known.phases
    is_small = demand.ac_peak_w <= _MOST_SINGLE_PHASE_W and demand.ac_daily_kwh <= _MOST_SINGLE_PHASE_KWH
    return 1 if is_small else 3


def _derate(air_c: float, height_m: float, from_c: float, per_k: float, from_m: float, per_m: float) -> float:
    return max(1 - per_k * max(air_c - from_c, 0), 0.3) * (1 - per_m * max(height_m - from_m, 0))
