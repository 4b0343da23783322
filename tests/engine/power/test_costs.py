from dataclasses import fields

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from calculators.engine.economics.ledger import Kind
from calculators.engine.power import costs
from calculators.engine.power.costs import Asset, Economics, Plant
from calculators.engine.power.dispatch import Operation
from calculators.engine.power.parts import Generator


def year_with(**totals):
    return Operation(**{item.name: np.array([float(totals.get(item.name, 0))]) for item in fields(Operation)})


def test_a_battery_lasts_the_shorter_of_its_calendar_and_its_cycles():
    plant = Plant(battery_life_years=10, battery_lifetime_kwh=np.array([12_000, 60_000, 0]))
    year = year_with(charge_kwh=3200, discharge_kwh=2800)
    assert costs.battery_life_years(plant, year).tolist() == [4, 10, 10]


def test_a_battery_is_replaced_and_salvaged():
    plant = Plant(battery_price=1e6, battery_life_years=4)
    book = costs.ledger(plant, year_with(), Economics(horizon_years=10, upkeep_fraction=0))
    expected = {Kind.CAPITAL: 1e6, Kind.REPLACEMENT: 1_149_521, Kind.SALVAGE: -192_772}
    assert book.by_kind() == pytest.approx(expected, abs=0.5)


def test_a_generator_is_serviced_overhauled_and_replaced_by_its_hours():
    generator = Generator(
        price=1000, tax_rate=0.1, rating_va=5000, continuous_w=4000, service_cost=50, overhaul_cost=300
    )
    year = year_with(generator_hours=3000, fuel_litres=100)
    book = costs.ledger(
        Plant().with_generator(generator, 2), year, Economics(horizon_years=10, discount_rate=0)
    )
    # Two sets of 15,000 hours: 120 services, and overhauls at 6,000 and 12,000 hours of each.
    expected = {Kind.CAPITAL: 1100, Kind.REPLACEMENT: 1100, Kind.UPKEEP: 120 * 50 + 4 * 300, Kind.FUEL: 2000}
    assert book.by_kind() == pytest.approx(expected)


def test_an_owned_generator_costs_nothing_until_it_wears_out():
    plant = Plant(generator_price=1000, generator_life_h=8000, generator_life_left=0.25)
    economics = Economics(horizon_years=7, discount_rate=0)
    book = costs.ledger(plant, year_with(generator_hours=2000), economics)
    assert book.by_year().tolist() == [0, 1000, 0, 0, 0, 1000, 0, -500]
    assert costs.ledger(plant, year_with(), economics).entries == ()


def test_each_price_rises_at_its_own_rate():
    plant = Plant(assets=(Asset("Inverter", 100, 2),), fuel_price_per_litre=10, grid_price_per_kwh=1)
    economics = Economics(horizon_years=4, fuel_escalation=0.2, tariff_escalation=0.5, parts_escalation=-0.1)
    book = costs.ledger(plant, year_with(fuel_litres=1, grid_kwh=8), economics)
    year_2 = [book.by_year(kind=kind)[2] for kind in (Kind.FUEL, Kind.GRID, Kind.REPLACEMENT, Kind.UPKEEP)]
    assert year_2 == pytest.approx([14.4, 18, 81, 1])


def test_running_costs_are_at_todays_prices():
    plant, year = Plant(battery_price=1200, grid_price_per_kwh=60), year_with(grid_kwh=8 * 365)
    monthly = costs.monthly_running_costs(plant, year, Economics(rates="nominal", tariff_escalation=0.3))
    assert monthly == pytest.approx(480 * 365 / 12 + 1)


prices, lives, rises = (
    st.floats(1, 1e6),
    st.floats(1, 40) | st.integers(1, 40),
    st.none() | st.floats(-0.2, 0.4),
)
plants = st.builds(
    Plant,
    assets=st.lists(st.builds(Asset, st.just("Part"), prices, lives | st.just(costs.LASTS)), max_size=3).map(
        tuple
    ),
    battery_price=prices,
    battery_life_years=lives,
    battery_lifetime_kwh=st.floats(2000, 1e5),
    generator_price=prices,
    generator_life_h=st.sampled_from([500, 4380, 15_000]),
    generator_upkeep_per_h=st.floats(0, 100),
    generator_life_left=st.sampled_from([0, 0.01, 0.5, 1]),
    fuel_price_per_litre=st.floats(0, 3000),
    grid_price_per_kwh=st.floats(0, 300),
)
years = st.builds(
    year_with,
    generator_hours=st.sampled_from([0, 1, 250, 2190, 8760]) | st.integers(0, 8760),
    **dict.fromkeys(["fuel_litres", "grid_kwh", "charge_kwh", "discharge_kwh"], st.floats(0, 5000)),
)
terms = st.builds(
    Economics,
    horizon_years=st.integers(1, 50),
    rates=st.sampled_from(["real", "nominal"]),
    discount_rate=rises,
    fuel_escalation=rises,
    tariff_escalation=rises,
    parts_escalation=rises,
)


@given(plants, years, terms)
def test_the_batch_formulas_equal_the_ledger(plant, year, economics):
    book = costs.ledger(plant, year, economics)
    assert costs.life_cycle_costs(plant, year, economics) == pytest.approx(
        book.present_worth(), rel=1e-9, abs=1e-3
    )
    spent = book.by_year() - book.by_year(kind=Kind.SALVAGE)
    assert costs.spending_by_year(plant, year, economics)[0] == pytest.approx(spent, rel=1e-8, abs=1e-3)


@given(plants, years, terms)
@example(
    Plant(battery_price=1000, battery_lifetime_kwh=9900),
    year_with(charge_kwh=2000),
    Economics(discount_rate=0, parts_escalation=0.4),
)
@example(
    Plant(generator_price=1000, generator_life_left=0.01),
    year_with(generator_hours=15),
    Economics(parts_escalation=0.12),
)
def test_no_use_costs_less_than_the_least_cost(plant, year, economics):
    cost = costs.life_cycle_costs(plant, year, economics)
    assert costs.least_costs(plant, economics) <= cost + 1e-9 * abs(cost)


@given(plants, years)
def test_real_and_nominal_rates_give_one_answer(plant, year):
    real, nominal = (
        (book.present_worth(), costs.cost_per_kwh(book, 1000, economics))
        for economics in (Economics(), Economics(rates="nominal"))
        for book in [costs.ledger(plant, year, economics)]
    )
    assert nominal == pytest.approx(real)
