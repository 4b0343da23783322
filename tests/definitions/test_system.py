"""What the system page tells a client."""

from itertools import combinations

import pytest

from calculators import registry, service
from calculators.definitions.system import comparison, words
from tests.quotations.support import HOUSE, ROOM

GRID = {"grid_hours_per_day": 8, "grid_price_per_kwh": 60}


def designed(request):
    outcome = service.calculate(registry.get("system"), request)
    return outcome.inputs, outcome.result


@pytest.mark.parametrize(
    ("hours", "told"),
    [(0.5, "30 minutes"), (1, "1 hour"), (5.26, "5.3 hours"), (20.4, "20 hours"), (60, "2.5 days")],
)
def test_durations(hours, told):
    assert words.duration(hours) == told


def test_nearly_all_is_never_promised_as_all():
    assert words.share_met(0.9996) == 0.999
    assert words.share_met(0.99) == 0.99


def test_a_chart_names_only_the_prices_that_it_rests_on(starter):
    no_fuel = comparison.cumulative_cost_chart(
        *designed(ROOM | {"supply": GRID, "use_generator": False})
    ).note
    assert "grid at ₦60 a kWh" in no_fuel
    assert "litre" not in no_fuel
    assert "a litre" in comparison.cumulative_cost_chart(*designed(HOUSE)).note


@pytest.mark.parametrize(
    ("supply", "band"),
    [
        ({"grid_hours_per_day": 22}, "Band A"),
        ({"grid_hours_per_day": 10}, "Band D"),
        ({"grid_hours_per_day": 1}, "Band E"),
        ({"grid_timetable": ["06:00-18:00"]}, "Band C"),
        ({"grid_hours_per_day": 10, "grid_band": "Band A"}, "Band A"),
    ],
)
def test_hours_with_no_price_take_a_bands_and_say_so(starter, supply, band):
    inputs, result = designed(ROOM | {"supply": supply})
    assert any(f"the price of {band}, a sample" in told for told in result.assumptions)
    assert "a sample price" in words.energy_prices(inputs, result, result.baseline)


def test_any_part_of_todays_supply_is_enough_to_answer(starter):
    whole = GRID | {"fuel_price_per_litre": 1200, "has_generator": True}
    for keys in (keys for count in range(5) for keys in combinations(whole, count)):
        _, result = designed(ROOM | {"supply": {key: whole[key] for key in keys}})
        assert bool(result.baseline) == ("grid_hours_per_day" in keys or "has_generator" in keys)


def test_cheap_and_constant_grid_is_kept(starter):
    request = HOUSE | {"supply": {"grid_hours_per_day": 24, "grid_price_per_kwh": 10}}
    assert words.answer(*designed(request)).startswith("Keep what you have")


def test_a_budget_too_small_says_what_is_left_out(starter):
    inputs, result = designed({"location": "Lagos", "loads": HOUSE["loads"], "budget": 1_500_000})
    assert "meets only" in words.answer(inputs, result)
    assert "Air conditioner" in words.shortfall(inputs, result)
