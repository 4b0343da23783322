from datetime import date

import pytest
from pydantic import ValidationError

from calculators.engine.power.supply import FuelPrice, GridBand, Supply, hours_of_day

BAND = GridBand(hours_per_day=16, price_per_kwh=63, price_date=date(2026, 1, 1))
LISTED = {"petrol": FuelPrice(price_per_litre=900), "diesel": FuelPrice(price_per_litre=1750)}


def test_spans_may_cross_midnight_and_overlap():
    assert hours_of_day(("22:00-02:00", "1 to 3")) == {22, 23, 0, 1, 2}
    assert len(hours_of_day(("00:00-24:00",))) == 24


def test_typed_figures_overrule_the_band():
    listed, typed = Supply(grid_band=BAND), Supply(grid_band=BAND, grid_hours_per_day=0, grid_price_per_kwh=0)
    assert (listed.grid_hours, listed.tariff_per_kwh, listed.tariff_date) == (16, 63, BAND.price_date)
    assert (typed.grid_hours, typed.tariff_per_kwh, typed.tariff_date) == (0, 0, None)


def test_a_typed_price_is_for_the_clients_own_fuel():
    supply = Supply(has_generator=True, fuel="petrol", fuel_price_per_litre=1200, **LISTED)
    assert [supply.fuel_price(fuel).price_per_litre for fuel in LISTED] == [1200, 1750]


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"grid_hours_per_day": 8}, "grid_price_per_kwh: Choose your band"),
        ({"grid_band": BAND, "grid_hours_per_day": 8, "grid_timetable": ["6-10"]}, "adds up to 4 hours"),
        ({"quiet_hours": ["22:30-06:00"]}, "whole hours"),
        ({"quiet_hours": ["22-25"]}, "whole hours"),
        ({"monthly_fuel_spend": 50_000}, "has_generator: Tick this"),
        ({"has_generator": True, "monthly_fuel_spend": 1, "generator_hours_per_day": 0}, "runs for some"),
    ],
)
def test_a_supply_that_contradicts_itself_is_refused(given, words):
    with pytest.raises(ValidationError, match=words):
        Supply(**given)
