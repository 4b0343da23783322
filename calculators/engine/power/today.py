"""Today's supply: the baseline for every saving. It counts only what the client spends now."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from calculators.engine.power import dispatch
from calculators.engine.power.costs import Plant
from calculators.engine.power.demand import Demand
from calculators.engine.power.dispatch import Conditions, Designs, Operation
from calculators.engine.power.grid import scattered_days
from calculators.engine.power.parts import Fuel, Generator
from calculators.engine.power.supply import Supply
from calculators.engine.schema import MAX_MONEY, InputError
from calculators.engine.year import DAYS_PER_YEAR, HOURS_PER_YEAR, Floats

_POWER_FACTOR = 0.8
_LARGEST_PETROL_KVA = 10
_LEAST_KVA, _MOST_KVA = 0.9, 5000
# Assumed where the catalog has no generator of that fuel: (idle L/h per rated kW, L/kWh).
_TYPICAL_FUEL_CURVE = {"petrol": (0.2, 0.5), "diesel": (0.084, 0.246)}
# A real set burns up to this many times more, or less, than its curve says.
_CURVE_LATITUDE = 1.5


@dataclass(frozen=True)
class Today:
    generator: Generator | None  # the client's own, its fuel curve fitted to what they spend
    design: Designs
    plant: Plant
    conditions: Conditions
    operation: Operation
    notes: tuple[str, ...]


def todays_supply(demand: Demand, supply: Supply, catalog_generators: Sequence[Generator] = ()) -> Today:
    year = dispatch.conditions(demand, np.zeros(HOURS_PER_YEAR), supply)
    design = dispatch.direct_supply(supply.grid_hours)
    plant = Plant(grid_price_per_kwh=supply.tariff_per_kwh)
    if not supply.has_generator:
        return Today(None, design, plant, year, dispatch.simulate(year, design), ())

    generator = supply.generator or _like_the_clients(demand, supply, catalog_generators)
    price = supply.fuel_price(generator.fuel)
    if price is None:
        raise InputError("supply.fuel_price_per_litre", f"Give the price of a litre of {generator.fuel}.")
    litres_if_run = dispatch.record(year, design.with_generator(generator)).fuel_litres
    may_run, thirst = _habit(demand, supply, litres_if_run * price.price_per_litre)
    year = replace(year, generator_may_run=year.generator_may_run & may_run)
    design = design.with_generator(generator)
    design = replace(
        design,
        fuel_idle_l_per_h=design.fuel_idle_l_per_h * thirst,
        fuel_l_per_kwh=design.fuel_l_per_kwh * thirst,
    )
    generator = _fitted(generator, _believable(thirst))
    plant = plant.with_generator(generator, price.price_per_litre, supply.generator_life_left)
    operation = dispatch.simulate(year, design)
    hours_per_day = float(operation.generator_hours[0]) / DAYS_PER_YEAR
    return Today(generator, design, plant, year, operation, _notes(supply, generator, hours_per_day, thirst))


def _like_the_clients(demand: Demand, supply: Supply, catalog: Sequence[Generator]) -> Generator:
    """The catalog's nearest set of the right fuel, scaled to the size given or to the load."""
    kva = supply.generator_kva or min(max(demand.peak_w / 1000 / _POWER_FACTOR, _LEAST_KVA), _MOST_KVA)
    fuel: Fuel = supply.fuel or ("petrol" if kva <= _LARGEST_PETROL_KVA else "diesel")
    size = {"rating_va": 1000 * kva, "continuous_w": 1000 * kva * _POWER_FACTOR}
    own = {"name": f"Your {fuel} generator", "ratings_are_typical": True, **size}
    alike = [generator for generator in catalog if generator.fuel == fuel]
    if not alike:
        idle, slope = _TYPICAL_FUEL_CURVE[fuel]
        return Generator.model_validate(
            {"price": 0, "fuel": fuel, "idle_l_per_h_per_kw": idle, "slope_l_per_kwh": slope, **own}
        )
    nearest = min(alike, key=lambda generator: abs(np.log(generator.rating_va / size["rating_va"])))
    scale = size["rating_va"] / nearest.rating_va
    priced = ("price", "service_cost", "overhaul_cost")
    prices = {name: min(scale * getattr(nearest, name), MAX_MONEY) for name in priced}
    return nearest.model_copy(update=own | prices)


def _believable(thirst: float) -> float:
    return min(max(thirst, 1 / _CURVE_LATITUDE), _CURVE_LATITUDE)


def _fitted(generator: Generator, thirst: float) -> Generator:
    """With its fuel curve scaled, as far as a Generator's bounds allow."""
    idle = min(generator.idle_l_per_h_per_kw * thirst, 1.0)
    slope = min(max(generator.slope_l_per_kwh * thirst, 0.05), 2.0)
    return generator.model_copy(update={"idle_l_per_h_per_kw": idle, "slope_l_per_kwh": slope})


def _habit(demand: Demand, supply: Supply, cost_if_run: Floats) -> tuple[NDArray[np.bool_], float]:
    """The hours in which the client would start the generator, and its real fuel use over its curve's.

    It runs in the busiest hours of the day first. A typed fuel spend is always met: by the curve as far as
    that is believable, then by the hours, and by the curve again if there are no more hours to run.
    """
    usual_kw = (demand.ac_kw + demand.dc_kw).reshape(DAYS_PER_YEAR, 24).mean(axis=0)
    hours_from_evening = np.abs((np.arange(24) - 20.25 + 12) % 24 - 12)
    place = np.argsort(np.lexsort((hours_from_evening, -usual_kw.round(9))))
    order = np.argsort((place + scattered_days()[:, None]).ravel())
    hours, costs = np.cumsum(np.sign(cost_if_run[order])), np.cumsum(cost_if_run[order])

    def first(running_total: Floats, target: float) -> int:
        """How many hours, in that order, it takes to reach the target."""
        return min(int(np.searchsorted(running_total, target)) + 1, HOURS_PER_YEAR) if target > 0 else 0

    count, thirst = HOURS_PER_YEAR, 1.0
    if supply.generator_hours_per_day is not None:
        count = first(hours, round(supply.generator_hours_per_day * DAYS_PER_YEAR))
    if supply.monthly_fuel_spend == 0:
        count = 0
    elif supply.monthly_fuel_spend is not None:
        if costs[-1] == 0:
            raise InputError(
                "supply.monthly_fuel_spend",
                "The generator never needs to run: the grid or the quiet hours cover all your use. "
                "Check the grid's hours.",
            )
        yearly_spend = 12 * supply.monthly_fuel_spend
        if supply.generator_hours_per_day is not None and count:
            thirst = yearly_spend / costs[count - 1]
        believable = _believable(thirst)
        if supply.generator_hours_per_day is None or believable != thirst or not count:
            count = first(costs, yearly_spend / believable)
        thirst = float(yearly_spend / costs[count - 1])
    may_run = np.zeros(HOURS_PER_YEAR, dtype=bool)
    may_run[order[:count]] = True
    return may_run, thirst


def _notes(supply: Supply, generator: Generator, hours_per_day: float, thirst: float) -> tuple[str, ...]:
    hours = f"{round(hours_per_day, 1):g} hours a day"
    typed_hours = supply.generator_hours_per_day
    notes = []
    if supply.generator is None and supply.generator_kva is None:
        kva = round(generator.rating_va / 1000, 1)
        notes.append(f"Your generator is taken to be a {kva:g} kVA {generator.fuel} set, to suit your load.")
    if typed_hours is None and supply.monthly_fuel_spend is None and hours_per_day > 0:
        notes.append(
            f"Savings assume that your generator runs whenever the grid is off and power is wanted, {hours}. "
            "If it runs less you will save less: give its hours, or what you spend on fuel."
        )
    elif typed_hours is not None and abs(hours_per_day - typed_hours) > 0.05:
        cause = (
            "your appliances and the grid's hours" if supply.monthly_fuel_spend is None else "your fuel spend"
        )
        notes.append(f"Going by {cause}, the generator runs {hours}, not {typed_hours:g}.")
    if thirst > _CURVE_LATITUDE * 1.01:
        notes.append(
            f"You spend {thirst:.1f} times what these appliances should need in fuel. Savings rest on your "
            "figure, so check it, and check that every appliance on the generator is listed."
        )
    if generator.price == 0:
        notes.append("Your generator has no price here, so its replacement is not counted.")
    return tuple(notes)
