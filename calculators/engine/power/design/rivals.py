"""The supplies that a system is compared with: today's, and a generator run whenever power is wanted."""

from dataclasses import dataclass

from calculators.engine.power import costs, dispatch
from calculators.engine.power.costs import Plant
from calculators.engine.power.design.bill import with_tax
from calculators.engine.power.design.brief import Brief
from calculators.engine.power.design.modes import Genset, generator_fault
from calculators.engine.power.dispatch import Designs, Operation
from calculators.engine.power.parts import PartsCatalog
from calculators.engine.power.today import Today, todays_supply
from calculators.engine.schema import InputError

_MOST_OF_A_FUEL = 4  # the cheapest that carry the load: larger ones cost more and burn more


@dataclass(frozen=True)
class GeneratorAlone:
    genset: Genset
    design: Designs
    plant: Plant
    operation: Operation
    cost: float


@dataclass(frozen=True)
class Rivals:
    today: Today
    generator: GeneratorAlone | None
    gensets: list[Genset]  # those that a system may use


def rivals_for(brief: Brief, catalog: PartsCatalog) -> Rivals:
    inputs = brief.inputs
    today = todays_supply(brief.demand, inputs.supply, catalog.generators)
    runs = [_alone(brief, genset) for genset in _gensets(brief, catalog, today)]
    if not runs and (inputs.use_generator or inputs.kind == "solar_generator"):
        raise InputError(
            "use_generator" if inputs.use_generator else "kind",
            f"No generator in the catalog carries a peak of {brief.demand.peak_w:,.0f} W "
            "on this site's wiring, or its fuel has no price.",
        )
    best = min(runs, key=lambda run: run.cost, default=None)
    wanted = inputs.has_power_today or inputs.parts.generator or inputs.kind == "solar_generator"
    if best is None or not (wanted if inputs.use_generator is None else inputs.use_generator):
        return Rivals(today, best, [])
    # A set that seldom runs is best bought cheap; one that runs much is best bought thrifty.
    return Rivals(today, best, list(dict.fromkeys([runs[0].genset, best.genset])))


def _gensets(brief: Brief, catalog: PartsCatalog, today: Today) -> list[Genset]:
    supply, pinned = brief.inputs.supply, brief.inputs.parts.generator
    if pinned and (fault := generator_fault(pinned, brief, 0.0)):
        raise InputError("parts.generator", fault)
    if chosen := pinned or today.generator:
        price = supply.fuel_price(chosen.fuel)
        if price is None:
            raise InputError("supply.fuel_price_per_litre", f"Give the price of a litre of {chosen.fuel}.")
        return [Genset(chosen, pinned is None, price.price_per_litre)]
    margin, gensets = brief.inputs.electrical.power_margin, []
    for fuel in ("petrol", "diesel"):
        if price := supply.fuel_price(fuel):
            able = [g for g in catalog.generators if g.fuel == fuel and not generator_fault(g, brief, margin)]
            gensets += [
                Genset(g, False, price.price_per_litre) for g in sorted(able, key=with_tax)[:_MOST_OF_A_FUEL]
            ]
    return sorted(gensets, key=lambda genset: with_tax(genset.generator))


def _alone(brief: Brief, genset: Genset) -> GeneratorAlone:
    supply = brief.inputs.supply
    design = genset.in_design(dispatch.direct_supply(supply.grid_hours), brief)
    plant = genset.in_plant(Plant(grid_price_per_kwh=supply.tariff_per_kwh), brief)
    operation = dispatch.simulate(brief.year, design)
    cost = float(costs.life_cycle_costs(plant, operation, brief.inputs.economics)[0])
    return GeneratorAlone(genset, design, plant, operation, cost)
