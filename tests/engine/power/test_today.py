import pytest
from hypothesis import given
from hypothesis import strategies as st

from calculators.engine.economics.ledger import Kind
from calculators.engine.power import costs, dispatch
from calculators.engine.power.costs import Economics
from calculators.engine.power.demand import demand_year
from calculators.engine.power.loads import Load
from calculators.engine.power.parts import Generator
from calculators.engine.power.supply import Supply
from calculators.engine.power.today import todays_supply
from calculators.engine.schema import InputError

STEADY = demand_year([Load(watts=1000, hours_per_day=24)])
# At 1 kW it burns 0.5 L an hour.
SET = Generator(
    price=400_000,
    fuel="petrol",
    rating_va=2500,
    continuous_w=2000,
    idle_l_per_h_per_kw=0.1,
    slope_l_per_kwh=0.3,
)
GRID = {"grid_hours_per_day": 8, "grid_price_per_kwh": 60}


def with_generator(demand=STEADY, **given):
    supply = GRID | {"has_generator": True, "generator": SET, "fuel_price_per_litre": 1000} | given
    return todays_supply(demand, Supply(**supply))


def yearly(today, kind):
    return costs.ledger(today.plant, today.operation, Economics()).by_year(kind=kind)[1]


def test_no_supply_costs_nothing_and_serves_nothing():
    today = todays_supply(STEADY, Supply())
    assert costs.ledger(today.plant, today.operation, Economics()).entries == ()
    assert today.operation.unserved_hours == 8760


def test_grid_and_generator_share_the_day():
    today = with_generator()
    assert yearly(today, Kind.GRID) / 365 == pytest.approx(480)
    assert yearly(today, Kind.FUEL) / 365 == pytest.approx(16 * 500)
    assert "If it runs less you will save less" in today.notes[0]


def test_four_hours_of_generator_are_not_credited_as_sixteen():
    today = with_generator(generator_hours_per_day=4)
    assert yearly(today, Kind.FUEL) / 365 == pytest.approx(4 * 500)
    assert today.operation.unserved_hours / 365 == 12
    assert today.notes == ()


def test_the_generator_runs_in_the_busiest_hours():
    demand = demand_year([Load(watts=200, hours_per_day=24), Load(watts=900, start="09:00", end="12:00")])
    today = with_generator(demand, grid_hours_per_day=0, generator_hours_per_day=3)
    hours = dispatch.record(today.conditions, today.design).generator_hours.reshape(365, 24)
    assert hours[:, 9:12].sum() == hours.sum() == 3 * 365


def test_more_hours_than_the_grid_leaves_are_cut_and_said():
    today = with_generator(generator_hours_per_day=20)
    assert today.operation.generator_hours / 365 == 16
    assert "runs 16 hours a day, not 20" in today.notes[0]


def test_a_fuel_spend_alone_sets_the_hours():
    today = with_generator(monthly_fuel_spend=5 * 500 * 365 / 12)
    assert today.operation.generator_hours / 365 == pytest.approx(5, abs=0.01)


def test_a_fuel_spend_with_hours_fits_the_fuel_curve():
    today = with_generator(generator_hours_per_day=5, monthly_fuel_spend=1.2 * 5 * 500 * 365 / 12)
    assert today.operation.generator_hours / 365 == 5
    assert today.generator.slope_l_per_kwh == pytest.approx(0.36)


def test_an_unbelievable_spend_is_questioned():
    today = with_generator(monthly_fuel_spend=3 * 16 * 500 * 365 / 12)
    assert "3.0 times" in today.notes[0]
    assert today.generator.slope_l_per_kwh == pytest.approx(0.45)


@given(st.just(0) | st.floats(1, 1e7), st.none() | st.floats(0.001, 24), st.floats(0, 23))
def test_a_typed_fuel_spend_is_always_met(spend, hours, grid_hours):
    today = with_generator(
        monthly_fuel_spend=spend, generator_hours_per_day=hours, grid_hours_per_day=grid_hours
    )
    assert yearly(today, Kind.FUEL) == pytest.approx(12 * spend)


def test_a_fuel_spend_with_a_full_time_grid_is_refused():
    with pytest.raises(InputError, match=r"supply\.monthly_fuel_spend"):
        with_generator(grid_hours_per_day=24, monthly_fuel_spend=1000)


def test_a_generator_needs_a_fuel_price():
    with pytest.raises(InputError, match="litre of petrol"):
        with_generator(fuel_price_per_litre=None)


def test_an_unnamed_generator_is_scaled_from_the_catalog_and_called_typical():
    supply = Supply(has_generator=True, generator_kva=5, fuel_price_per_litre=1000)
    generator = todays_supply(STEADY, supply, [SET]).generator
    assert (generator.continuous_w, generator.price, generator.ratings_are_typical) == (4000, 800_000, True)
