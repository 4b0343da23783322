"""The life-cycle cost of a stand-alone system, and the power-station fuel that it displaces."""

from typing import Annotated

from pydantic import Field

from calculators.engine.economics.discounting import Timing
from calculators.engine.power.demand import Demand, demand_year
from calculators.engine.schema import MAX_MONEY, MAX_TEXT_LENGTH, Input, Result, Step, field
from calculators.engine.working import Working
from calculators.engine.worksheets import amp_hour, check, costing
from calculators.engine.worksheets.amp_hour import AmpHourInput, AmpHourSizing
from calculators.engine.worksheets.inputs import (
    AtSite,
    Counts,
    Salvage,
    salvage_field,
    sun_hours_field,
    timing_field,
)
from calculators.engine.worksheets.kit import Kit
from calculators.engine.worksheets.parts import Shelf
from calculators.engine.worksheets.sun import ALL_MONTHS, Sun, off_grid_array
from calculators.engine.year import DAYS_IN_MONTH

MAX_FUELS = 20
_KCAL_PER_KWH = 860


class PlantFuel(Input):
    """A fuel that power stations burn."""

    catalog_kind = "plant_fuel"

    name: str = field("Fuel", "Typed in", max_length=MAX_TEXT_LENGTH)
    heating_value_kcal_per_kg: float = field("Lower heating value", unit="kcal/kg", ge=500, le=30_000)
    price_per_tonne: float | None = field("Price of a tonne", None, unit="money", ge=0, le=MAX_MONEY)


class SeasonalInput(AmpHourInput):
    months: tuple[Annotated[int, Field(ge=1, le=12)], ...] = field(
        "Months of use", ALL_MONTHS, widget="months", min_length=1, max_length=12
    )
    timing: Timing = timing_field(Timing.START_OF_YEAR)
    salvage: Salvage = salvage_field("none")

    @property
    def days_of_use(self) -> int:
        return sum(DAYS_IN_MONTH[month - 1] for month in set(self.months))

    def in_season(self, demand: Demand) -> Demand:
        return check.scaled_by_month(demand, [month in self.months for month in ALL_MONTHS])


class StandaloneInput(SeasonalInput, AtSite):
    sun_hours: float | None = sun_hours_field()
    counts: Counts = field("Your own numbers of parts", Counts())
    fuels: tuple[PlantFuel, ...] = field("Power-station fuels", (), max_length=MAX_FUELS)
    plant_efficiency: float = field("Power-station efficiency", 0.3, unit="%", ge=0.05, le=1)
    social_cost_per_kwh: float | None = field(
        "Social cost of fossil power",
        None,
        unit="money/kWh",
        ge=0,
        le=1e7,
        help="The harm to health and climate, if you wish to count it.",
    )


class Displaced(Result):
    """What one fuel alone would take to make the same energy. The cost is at today's price."""

    fuel: str
    tonnes: float
    cost: float | None


class OwnCounts(Result):
    """What the method would have bought, where the study overrules it."""

    modules: int
    batteries: int
    life_cycle_cost: float


class StandaloneResult(Result):
    sizing: AmpHourSizing
    cost: costing.LifeCycle
    yearly_kwh: float
    lifetime_kwh: float
    displaced: tuple[Displaced, ...]
    social_cost_avoided: float | None
    steps: tuple[Step, ...]  # of the costs; the sizing has its own
    without_overrides: OwnCounts | None
    check: check.Check


def _displaced(work: Working, fuel: PlantFuel, lifetime_kwh: float, plant_efficiency: float) -> Displaced:
    tonnes = work.step(
        f"{fuel.name} displaced",
        "lifetime kWh × 860 kcal ÷ (heating value × plant efficiency) ÷ 1,000",
        "{} × 860 ÷ ({} × {}) ÷ 1,000",
        *(lifetime_kwh, fuel.heating_value_kcal_per_kg, plant_efficiency),
        value=lifetime_kwh * _KCAL_PER_KWH / (fuel.heating_value_kcal_per_kg * plant_efficiency) / 1000,
        unit="tonnes",
    )
    cost = None if fuel.price_per_tonne is None else tonnes * fuel.price_per_tonne
    return Displaced(fuel=fuel.name, tonnes=tonnes, cost=cost)


def _own_counts(inputs: StandaloneInput, demand: Demand, sun: Sun, kit: Kit) -> OwnCounts | None:
    if inputs.counts == Counts():
        return None
    own = amp_hour.fit(
        inputs.model_copy(update=kit.fixed_in()), Shelf(), demand, sun, Counts(), refuse_oversized=False
    )
    cost = costing.kit_ledger(inputs, own).present_worth()
    return OwnCounts(modules=own.modules.count, batteries=own.batteries.count, life_cycle_cost=cost)


def standalone_cost(inputs: StandaloneInput, shelf: Shelf) -> StandaloneResult:
    demand = demand_year(inputs.loads)
    sun = amp_hour.least_sun(inputs, inputs.location, inputs.months, inputs.sun_hours)
    in_season = inputs.in_season(demand)
    kit = amp_hour.fit(inputs, shelf, in_season, sun, inputs.counts)
    work = Working()
    yearly_kwh = work.step(
        "Energy a year",
        "kWh a day × days of use",
        "{} × {}",
        *(demand.daily_kwh, inputs.days_of_use),
        value=demand.daily_kwh * inputs.days_of_use,
        unit="kWh",
    )
    cost = costing.life_cycle(costing.kit_ledger(inputs, kit), yearly_kwh, inputs.inflation)
    costing.show_life_cycle(work, inputs, cost, yearly_kwh)
    lifetime_kwh = yearly_kwh * inputs.horizon_years
    displaced = tuple(_displaced(work, fuel, lifetime_kwh, inputs.plant_efficiency) for fuel in inputs.fuels)
    social_cost = None
    if inputs.social_cost_per_kwh is not None:
        social_cost = work.step(
            "Social cost avoided",
            "lifetime kWh × social cost of a kWh",
            "{} × {}",
            *(lifetime_kwh, inputs.social_cost_per_kwh),
            value=lifetime_kwh * inputs.social_cost_per_kwh,
            unit="money",
        )
    return StandaloneResult(
        sizing=amp_hour.explain(inputs, kit, sun, inputs.counts),
        cost=cost,
        yearly_kwh=yearly_kwh,
        lifetime_kwh=lifetime_kwh,
        displaced=displaced,
        social_cost_avoided=social_cost,
        steps=work.steps,
        without_overrides=_own_counts(inputs, in_season, sun, kit),
        check=check.simulate(kit, in_season, off_grid_array(inputs.location, inputs.array)),
    )
