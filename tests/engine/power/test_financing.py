import pytest

from calculators.engine.economics.loans import FinancePlan
from calculators.engine.power.costs import Asset, Economics, Plant
from calculators.engine.power.financing import finance
from tests.engine.power.test_costs import year_with

STEADY = Economics(inflation=0, upkeep_fraction=0, horizon_years=10)
PLAN = FinancePlan(deposit_fraction=0.25, term_months=12, yearly_rate=0.2, method="flat", fee_amount=30)
SYSTEM = (Plant(assets=(Asset("Modules", 1200),), grid_price_per_kwh=1), year_with(grid_kwh=120))


def today(monthly_fuel):
    plant = Plant(fuel_price_per_litre=1, grid_price_per_kwh=1, generator_upkeep_per_h=1)
    return plant, year_with(fuel_litres=12 * monthly_fuel, grid_kwh=240, generator_hours=60)


def test_the_payment_stands_beside_todays_spending():
    result = finance(PLAN, SYSTEM, today(85), STEADY)
    assert result.loan.monthly_payment == 90
    assert (result.monthly_fuel_and_grid_today, result.monthly_cost_today) == (105, 110)
    assert result.monthly_running_cost == 10
    # 330 down; 10 a month is won back while paying, then 100.
    assert result.ahead_by_month == pytest.approx(range(-330, -200, 10))
    assert result.ahead_from_month == 15


def test_a_replacement_puts_off_the_month():
    plant = Plant(assets=(Asset("Modules", 600), Asset("Inverter", 600, 1.5)), grid_price_per_kwh=1)
    assert finance(PLAN, (plant, SYSTEM[1]), today(85), STEADY).ahead_from_month == 21


def test_a_client_may_never_be_ahead_or_be_so_at_once():
    assert finance(PLAN, SYSTEM, today(0), Economics(horizon_years=3)).ahead_from_month is None
    no_deposit = FinancePlan(term_months=24, yearly_rate=0)
    assert finance(no_deposit, SYSTEM, today(85), STEADY).ahead_from_month == 1


def test_a_debt_that_outlasts_the_horizon_is_counted():
    long = FinancePlan(term_months=120, yearly_rate=0)
    assert finance(long, SYSTEM, today(20), Economics(horizon_years=1)).ahead_from_month is None


def test_inflation_lightens_a_fixed_payment_whichever_rates_are_in_force():
    real, nominal = (
        finance(PLAN, SYSTEM, today(85), Economics(rates=rates, inflation=0.2, upkeep_fraction=0))
        for rates in ("real", "nominal")
    )
    saved = sum(100 * 1.2 ** (month / 12) for month in range(1, 13))
    assert real.ahead_by_month[12] == pytest.approx(saved - 330 - 12 * 90)
    assert real.ahead_by_month == pytest.approx(nominal.ahead_by_month)
    assert real.ahead_from_month == nominal.ahead_from_month
