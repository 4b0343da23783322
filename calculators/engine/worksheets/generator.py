"""A generator: which model, what it burns, and its life on the ledger."""

import math
from collections.abc import Sequence

import numpy as np

from calculators.engine.economics import discounting
from calculators.engine.economics.ledger import Kind, Ledger
from calculators.engine.schema import InputError, Result, field
from calculators.engine.working import Working
from calculators.engine.worksheets import costing
from calculators.engine.worksheets.inputs import LifeCycleInput
from calculators.engine.worksheets.kit import connected_w
from calculators.engine.worksheets.parts import Shelf, SimpleGenerator

MAX_GENERATORS = 30


class GeneratorInput(LifeCycleInput):
    generators: tuple[SimpleGenerator, ...] = field(
        "Generators to choose from",
        (),
        max_length=MAX_GENERATORS,
        help="The smallest that carries the load is used. With none listed, it comes from the catalog.",
    )
    fuel_price_per_litre: float | None = field(
        "Price of a litre", None, unit="money/L", ge=0, le=1e7, help="Left blank, it is the catalog's."
    )
    fuel_escalation: float | None = field(
        "Yearly rise in the fuel price", None, unit="%", ge=-0.2, le=1, help="Left blank, it is inflation."
    )

    @property
    def fuel_rise(self) -> float:
        return self.inflation if self.fuel_escalation is None else self.fuel_escalation


class ChosenGenerator(Result):
    model: SimpleGenerator
    needed_va: float
    fuel_price_per_litre: float


class Running(Result):
    """A year's work for a generator."""

    hours: float
    output_kw: float
    litres_per_hour: float
    litres: float
    services: int
    life_years: float | None  # None if it never runs


def choose(inputs: GeneratorInput, shelf: Shelf) -> ChosenGenerator:
    """The next model up from the whole load."""
    load_w = connected_w(inputs)
    needed_va = load_w / inputs.power_factor
    offered: Sequence[SimpleGenerator] = inputs.generators or shelf.generators
    if not offered:
        raise InputError("generators", "The catalog has no generator in this study's currency. Type one in.")
    enough = [each for each in offered if min(each.rating_va / needed_va, each.power_w / load_w) >= 1 - 1e-9]
    if not enough:
        largest = max(offered, key=lambda each: each.rating_va)
        raise InputError(
            "generators",
            f"The load needs {needed_va:,.0f} VA and {load_w:,.0f} W, and the largest generator gives "
            f"{largest.rating_va:,.0f} VA and {largest.power_w:,.0f} W. Type in a larger one.",
        )
    model = min(enough, key=lambda each: (each.rating_va, each.price_with_tax))
    price = inputs.fuel_price_per_litre
    if price is None:
        if model.fuel not in shelf.fuel_prices:
            message = f"The catalog has no price for {model.fuel} in this study's currency. Type it in."
            raise InputError("fuel_price_per_litre", message)
        price = shelf.fuel_prices[model.fuel].price_per_litre
    return ChosenGenerator(model=model, needed_va=needed_va, fuel_price_per_litre=price)


def running(model: SimpleGenerator, yearly_hours: float, load_kw: float) -> Running:
    """Under its least load it burns as if at that load."""
    output_kw = max(load_kw, model.min_load_fraction * model.power_w / 1000)
    idle_l_per_h, l_per_kwh = model.fuel_curve
    litres_per_hour = idle_l_per_h + l_per_kwh * output_kw
    runs = yearly_hours > 1e-6
    return Running(
        hours=yearly_hours,
        output_kw=output_kw,
        litres_per_hour=litres_per_hour,
        litres=yearly_hours * litres_per_hour,
        # Oil ages, so a set that runs at all is serviced at least once a year.
        services=max(1, round(yearly_hours / model.service_interval_h)) if runs else 0,
        life_years=model.life_h / yearly_hours if runs else None,
    )


def _overhaul_hours(model: SimpleGenerator) -> tuple[list[float], list[float]]:
    """When in one set's life the top and the engine are overhauled. An engine overhaul includes the top."""

    def within(interval_h: float, span_h: float) -> list[float]:
        return [interval_h * (k + 1) for k in range(int(discounting.replacement_count(interval_h, span_h)))]

    engine = within(model.overhaul_interval_h, model.life_h) if model.overhaul_cost else []
    top = [
        start + hours
        for start, end in zip([0.0, *engine], [*engine, model.life_h], strict=True)
        for hours in within(model.top_overhaul_interval_h, end - start)
    ]
    return top, engine


def record(ledger: Ledger, inputs: GeneratorInput, chosen: ChosenGenerator, year: Running) -> Ledger:
    """Add its purchase, fuel, services, overhauls, replacements and salvage."""
    model, life_years = chosen.model, year.life_years or math.inf
    ledger = costing.buy(
        ledger, inputs, "Generator", model.price_with_tax, life_years, model.replacement_cost
    )
    ledger = ledger.yearly("Fuel", Kind.FUEL, year.litres * chosen.fuel_price_per_litre, inputs.fuel_rise)
    ledger = ledger.yearly("Service", Kind.UPKEEP, year.services * model.service_cost, inputs.inflation)
    if year.life_years is None:
        return ledger
    sets = np.arange(int(discounting.replacement_count(life_years, ledger.horizon_years)) + 1)
    top, engine = _overhaul_hours(model)
    for name, cost, hours in (
        ("Top-cylinder overhaul", model.top_overhaul_cost, top),
        ("Engine overhaul", model.overhaul_cost, engine),
    ):
        years = np.add.outer(sets * model.life_h, hours).ravel() / year.hours
        years = years[years < ledger.horizon_years - 1e-9]
        amounts = cost * discounting.escalation_factor(inputs.inflation, years)
        ledger = ledger.dated(name, Kind.REPLACEMENT, years.tolist(), amounts.tolist())
    return ledger


def show_choice(work: Working, inputs: GeneratorInput, chosen: ChosenGenerator) -> None:
    work.step(
        "Generator rating",
        "whole load ÷ power factor",
        "{} ÷ {}",
        *(connected_w(inputs), inputs.power_factor),
        value=chosen.needed_va,
        unit="VA",
        note=f"The next model up is {chosen.model.name}, of {chosen.model.rating_va:,.0f} VA.",
    )


def show_running(work: Working, chosen: ChosenGenerator, year: Running) -> None:
    model = chosen.model
    if model.litres_per_hour is None:
        work.step(
            "Fuel an hour",
            "idle fuel × rated kW + fuel for output × output kW",
            "{} × {} + {} × {}",
            *(model.idle_l_per_h_per_kw, model.power_w / 1000, model.slope_l_per_kwh, year.output_kw),
            value=year.litres_per_hour,
            unit="L",
            note="The output is never taken as less than the set's least load.",
        )
    work.step(
        "Fuel bill a year",
        "running hours × litres an hour × price",
        "{} × {} × {}",
        *(year.hours, year.litres_per_hour, chosen.fuel_price_per_litre),
        value=year.litres * chosen.fuel_price_per_litre,
        unit="money",
    )
    work.step(
        "Services a year",
        "running hours ÷ service interval, to the nearest one",
        "{} ÷ {}",
        *(year.hours, model.service_interval_h),
        value=year.services,
    )
    if year.life_years is not None:
        work.step(
            "Generator life",
            "life in hours ÷ running hours a year",
            "{} ÷ {}",
            *(model.life_h, year.hours),
            value=year.life_years,
            unit="years",
        )
