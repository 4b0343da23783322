"""The monthly sweep: from an array that carries the worst month down to a generator alone."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np
from pydantic import Field

from calculators.engine.climate.pv import ArrayYear
from calculators.engine.economics.ledger import Ledger
from calculators.engine.power.demand import Demand, demand_year
from calculators.engine.schema import InputError, Result, field
from calculators.engine.worksheets import check, costing, generator
from calculators.engine.worksheets.generator import ChosenGenerator, GeneratorInput, Running
from calculators.engine.worksheets.inputs import MAX_COUNT, AtSite, Counts, Losses
from calculators.engine.worksheets.kit import Fitter, Kit, at_system_voltage, connected_w
from calculators.engine.worksheets.parts import Shelf, SimpleBattery, SimpleInverter
from calculators.engine.worksheets.sun import monthly_sun_hours, off_grid_array
from calculators.engine.year import (
    DAYS_IN_MONTH,
    HOURS_PER_YEAR,
    MONTH_NAMES,
    MONTH_OF_HOUR,
    Floats,
)

MAX_ARRAYS = 24
_SIZES_SHOWN = 10
_SIZES_TRIED = 120
_DAYS = np.array(DAYS_IN_MONTH)
_MONTHS: dict = {"min_length": 12, "max_length": 12}


class HybridInput(GeneratorInput, AtSite):
    monthly_load_kwh_day: tuple[Annotated[float, Field(ge=0, le=1e6)], ...] | None = field(
        "Daily load in each month",
        None,
        unit="kWh a day",
        help="Left blank, it is the appliances' in every month. They always set the peak and the hours.",
        **_MONTHS,
    )
    monthly_sun_hours: tuple[Annotated[float, Field(ge=0, le=12)], ...] | None = field(
        "Peak sun hours in each month", None, unit="hours a day", help="Left blank, the town's.", **_MONTHS
    )
    arrays: tuple[Annotated[int, Field(ge=1, le=MAX_COUNT)], ...] = field(
        "Arrays to compare",
        (),
        unit="modules",
        max_length=MAX_ARRAYS,
        help="Left blank, every size is tried. Solar alone and the generator alone are always compared.",
    )
    autonomy_days: float = field("Days of storage", 1, unit="days", ge=0.1, le=30)
    generator_load: float = field(
        "Load on the generator when it backs up the sun", 0.8, unit="%", ge=0.1, le=1, help="Of its power."
    )
    generator_to_battery_kw: float | None = field(
        "Of that, put into the battery",
        None,
        unit="kW",
        ge=0,
        le=5000,
        help="Left blank, it is whatever the mean load leaves over.",
    )
    losses: Losses = field("Efficiencies", Losses())
    discount_rate: float = field(
        "Discount rate", 0.09, unit="%", ge=-0.2, le=1, help="A real rate: what money earns above inflation."
    )
    inflation: float = field(
        "Inflation", 0, unit="%", ge=-0.2, le=1, help="Leave it at 0 unless the discount rate includes it."
    )


class Size(Result):
    """One array, and all that follows from it. No modules is the generator alone."""

    modules: int
    array_kwp: float
    monthly_balance_kwh: tuple[float, ...]  # surplus; a shortfall is negative
    shortfall_kwh: float
    solar_fraction: float
    generator_hours: float
    fuel_litres: float
    generator_life_years: float | None
    battery_throughput_kwh: float
    battery_life_years: float | None
    initial_cost: float
    annualised_cost: float
    life_cycle_cost: float
    cost_per_kwh: float


class System(Result):
    size: Size
    kit: Kit | None
    generator_running: Running | None
    cost: costing.LifeCycle

    @property
    def is_hybrid(self) -> bool:
        return self.kit is not None and self.generator_running is not None


@dataclass(frozen=True)
class Study:
    """What every array size shares. Monthly values are for the mean day."""

    inputs: HybridInput
    shelf: Shelf
    demand: Demand
    array: ArrayYear
    load_kwh: Floats
    sun_hours: Floats
    generator: ChosenGenerator

    @property
    def yearly_kwh(self) -> float:
        return float(self.load_kwh @ _DAYS)

    @property
    def worst_month(self) -> int:
        """From 0: the month that asks most of the array."""
        return int(np.argmax(self.load_kwh / np.maximum(self.sun_hours, 1e-9)))

    @property
    def backup_kw(self) -> float:
        return self.inputs.generator_load * self.generator.model.power_w / 1000

    def converter_efficiency(self, inverter: SimpleInverter | None) -> float:
        """Over all the loads: DC ones bypass the inverter."""
        if inverter is None:
            return 1.0
        ac_share = self.demand.ac_daily_kwh / self.demand.daily_kwh
        return 1 / (ac_share / inverter.efficiency + 1 - ac_share)

    def path_efficiency(self, inverter: SimpleInverter | None) -> float:
        """From the modules' label to the load, by way of the battery."""
        losses = self.inputs.losses
        to_bank = losses.array_efficiency * losses.cable_efficiency
        return to_bank * losses.battery_efficiency * self.converter_efficiency(inverter)

    def full_array_w(self, inverter: SimpleInverter | None) -> float:
        month = self.worst_month
        return float(1000 * self.load_kwh[month] / (self.sun_hours[month] * self.path_efficiency(inverter)))

    def bank_ah(self, battery: SimpleBattery, inverter: SimpleInverter | None, system_v: float) -> float:
        efficiency = self.converter_efficiency(inverter) * self.inputs.losses.battery_efficiency
        stored_wh = 1000 * float(self.load_kwh.max()) * self.inputs.autonomy_days
        return stored_wh / (system_v * efficiency * battery.depth_of_discharge)

    @property
    def to_battery_kw(self) -> float:
        typed = self.inputs.generator_to_battery_kw
        return max(0.0, self.backup_kw - self.yearly_kwh / HOURS_PER_YEAR) if typed is None else typed

    def stored_solar_kwh(self, kit: Kit) -> float:
        """A year's solar energy that is put to use, less what the load takes as it is made."""
        losses, inverter = self.inputs.losses, kit.inverters.part if kit.inverters else None
        made = kit.array_kwp * self.sun_hours * losses.array_efficiency * losses.cable_efficiency
        wanted = self.load_kwh / self.converter_efficiency(inverter)
        sun_shape, load_shape = (
            _mean_days(self.array.poa_w_m2),
            _mean_days(self.demand.ac_kw + self.demand.dc_kw),
        )
        direct = np.minimum(made[:, None] * sun_shape, wanted[:, None] * load_shape).sum(axis=1)
        return float(np.minimum(made - direct, (wanted - direct) / losses.battery_efficiency) @ _DAYS)


def _mean_days(hourly: Floats) -> Floats:
    """For each month, the share of the day's energy in each hour."""
    cells = 24 * MONTH_OF_HOUR + np.arange(HOURS_PER_YEAR) % 24
    sums = np.bincount(cells, weights=hourly).reshape(12, 24)
    return np.asarray(sums / np.maximum(sums.sum(axis=1, keepdims=True), 1e-300))


def set_up(inputs: HybridInput, shelf: Shelf) -> Study:
    demand = demand_year(inputs.loads)
    load_kwh = np.array(inputs.monthly_load_kwh_day or [demand.daily_kwh] * 12)
    if load_kwh.max() < 1e-3 and inputs.monthly_load_kwh_day:
        raise InputError("monthly_load_kwh_day", "Give a load in at least one month.")
    if load_kwh.max() > (1 + 1e-9) * 24 * connected_w(inputs) / 1000:
        raise InputError(
            "monthly_load_kwh_day",
            f"The appliances use {24 * connected_w(inputs) / 1000:.3g} kWh a day if they are never off. "
            "Add appliances, or lower this.",
        )
    array = off_grid_array(inputs.location, inputs.array)
    sun_hours = np.array(inputs.monthly_sun_hours or monthly_sun_hours(array))
    for month in np.flatnonzero((load_kwh > 0) & (sun_hours < 0.1)):
        path = "monthly_sun_hours" if inputs.monthly_sun_hours else "location"
        raise InputError(
            path, f"{MONTH_NAMES[month]} has a load and almost no sun, so no array can carry it."
        )
    demand = check.scaled_by_month(demand, load_kwh / demand.daily_kwh)
    study = Study(inputs, shelf, demand, array, load_kwh, sun_hours, generator.choose(inputs, shelf))
    if (inputs.generator_to_battery_kw or 0) > study.backup_kw:
        message = f"This cannot be above the generator's output, {study.backup_kw:.3g} kW."
        raise InputError("generator_to_battery_kw", message)
    return study


def _fit(study: Study, inputs: HybridInput, modules: int | None = None) -> Kit:
    def at(system_v: float) -> Kit:
        fitter = Fitter(inputs, study.shelf, study.demand, system_v, Counts.model_construct(modules=modules))
        inverters = fitter.inverters(lambda _: connected_w(inputs, "ac") / inputs.power_factor)
        inverter = inverters.part if inverters else None
        batteries = fitter.batteries(lambda battery: study.bank_ah(battery, inverter, system_v))
        fitted, controllers = fitter.array(
            lambda module, series: study.full_array_w(inverter) / (series * module.power_w), by_watts=True
        )
        return Kit(
            system_v=system_v,
            modules=fitted,
            batteries=batteries,
            controllers=controllers,
            inverters=inverters,
        )

    return at_system_voltage(inputs, at)


def _system(
    study: Study,
    kit: Kit | None,
    balance: Floats,
    year: Running | None,
    throughput_kwh: float,
    ledger: Ledger,
) -> System:
    cost = costing.life_cycle(ledger, study.yearly_kwh, study.inputs.inflation)
    shortfall_kwh = float(np.maximum(-balance, 0).sum())
    size = Size(
        modules=kit.modules.count if kit else 0,
        array_kwp=kit.array_kwp if kit else 0.0,
        monthly_balance_kwh=tuple(balance.tolist()),
        shortfall_kwh=shortfall_kwh,
        solar_fraction=max(0.0, 1 - shortfall_kwh / study.yearly_kwh) if kit else 0.0,
        generator_hours=year.hours if year else 0.0,
        fuel_litres=year.litres if year else 0.0,
        generator_life_years=year.life_years if year else None,
        battery_throughput_kwh=throughput_kwh,
        battery_life_years=kit.batteries.life_years if kit else None,
        initial_cost=cost.initial_cost,
        annualised_cost=cost.annualised_cost,
        life_cycle_cost=cost.life_cycle_cost,
        cost_per_kwh=cost.levelised_cost_per_kwh,
    )
    return System(size=size, kit=kit, generator_running=year, cost=cost)


def with_array(study: Study, kit: Kit) -> System:
    """Each month's shortfall falls to the generator. With none, no generator is bought."""
    inputs = study.inputs
    efficiency = study.path_efficiency(kit.inverters.part if kit.inverters else None)
    balance = (kit.array_kwp * study.sun_hours * efficiency - study.load_kwh) * _DAYS
    shortfall_kwh = float(np.maximum(-balance, 0).sum())
    year, throughput_kwh = None, study.stored_solar_kwh(kit)
    if shortfall_kwh > 1e-8 * study.yearly_kwh:
        # A light setting cannot add hours to the year: the set then works harder.
        output_kw = max(study.backup_kw, shortfall_kwh / HOURS_PER_YEAR)
        year = generator.running(study.generator.model, shortfall_kwh / output_kw, output_kw)
        throughput_kwh += study.to_battery_kw * year.hours
    life_years = kit.batteries.part.bank_life_years(kit.batteries.count, throughput_kwh)
    kit = kit.model_copy(update={"batteries": kit.batteries.model_copy(update={"life_years": life_years})})
    ledger = costing.kit_ledger(inputs, kit)
    if year is not None:
        ledger = generator.record(ledger, inputs, study.generator, year)
    return _system(study, kit, balance, year, throughput_kwh, ledger)


def generator_alone(study: Study) -> System:
    """It runs all day, in every month that has a load."""
    hours = 24.0 * float(_DAYS[study.load_kwh > 0].sum())
    year = generator.running(study.generator.model, hours, study.yearly_kwh / hours)
    ledger = generator.record(costing.empty_ledger(study.inputs), study.inputs, study.generator, year)
    return _system(study, None, -study.load_kwh * _DAYS, year, 0.0, ledger)


def _spread(strings: int, most: int) -> set[int]:
    step = -(-strings // most)
    return set(range(step, strings, step))


def sweep(study: Study) -> tuple[list[System], System]:
    """The systems worth showing, by size of array; and the one that needs no generator."""
    inputs = study.inputs
    full = _fit(study, inputs)
    series, strings = full.modules.series, full.modules.strings
    if any(count % series for count in inputs.arrays):
        raise InputError("arrays", f"The modules go {series} in series, so give multiples of {series}.")
    shown = {count // series for count in inputs.arrays} or _spread(strings, _SIZES_SHOWN)
    tried = shown | (set() if inputs.arrays else _spread(strings, _SIZES_TRIED))
    fixed = inputs.model_copy(update=full.fixed_in())
    systems = {count: with_array(study, _fit(study, fixed, count * series)) for count in tried - {strings}}
    systems |= {0: generator_alone(study), strings: with_array(study, full)}
    cheapest = min(systems, key=lambda count: (systems[count].size.life_cycle_cost, -count))
    return [systems[count] for count in sorted(shown | {0, strings, cheapest})], systems[strings]
