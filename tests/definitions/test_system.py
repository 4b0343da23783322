"""What the system page tells a client."""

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


def test_cheap_and_constant_grid_is_kept(starter):
    request = HOUSE | {"supply": {"grid_hours_per_day": 24, "grid_price_per_kwh": 10}}
    assert words.answer(*designed(request)).startswith("Keep what you have")


def test_a_budget_too_small_says_what_is_left_out(starter):
    inputs, result = designed({"location": "Lagos", "loads": HOUSE["loads"], "budget": 1_500_000})
    assert "meets only" in words.answer(inputs, result)
    assert "Air conditioner" in words.shortfall(inputs, result)
