"""The Enugu study's tables are lost, so its stated inputs and its closed forms are the reference."""

import numpy as np
import numpy_financial
import pytest
from pytest import approx

from calculators import service
from calculators.reports.blocks import Chart, Notice
from tests.definitions.worksheets import blocks_of, example, refusal

pytestmark = pytest.mark.usefixtures("starter")
NAME = "hybrid-lcc"
DAYS = np.array([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])


def test_enugu_has_the_papers_arrays_bank_and_order():
    result = example(NAME).result
    assert [size.modules for size in result.sizes] == [0, 4, 8, 12, 16, 20, 23]
    assert result.pv_alone.size.modules == 23
    assert result.bank_ah == approx(1_047.6, abs=0.05)
    costs = [each.size.life_cycle_cost for each in (result.optimum, result.pv_alone, result.generator_alone)]
    assert result.optimum.is_hybrid
    assert costs == sorted(costs)
    assert costs[0] == min(size.life_cycle_cost for size in result.sizes)
    for size in result.sizes:
        assert size.annualised_cost / size.life_cycle_cost == approx(0.101806, abs=5e-7)
        assert size.cost_per_kwh == approx(size.annualised_cost / (DAYS @ result.monthly_load_kwh_day))


def test_each_months_shortfall_falls_to_the_generator():
    result = example(NAME, monthly_sun_hours=[5] * 6 + [4] * 6, monthly_load_kwh_day=[15] * 12).result
    size = next(size for size in result.sizes if size.modules == 23)
    daily = 23 * 0.175 * 0.81 * np.array([5] * 6 + [4] * 6) - 15
    assert size.monthly_balance_kwh == approx(daily * DAYS)
    hours = -daily[-1] * 184 / 2
    assert size.generator_hours == approx(hours)
    assert size.fuel_litres == approx(hours * (0.084 * 2 + 0.246 * 2))
    assert size.generator_life_years == approx(9000 / hours)
    assert size.solar_fraction == approx(1 - 2 * hours / (15 * 365))


def test_battery_life_counts_stored_sun_and_the_generators_charge():
    night = [{"watts": 1000, "start": "20:00", "end": "04:00"}]
    changes = {"monthly_sun_hours": [5] * 12, "monthly_load_kwh_day": None, "battery": {"cycle_life": 500}}
    result = example(NAME, loads=night, arrays=[8], **changes).result
    size = result.sizes[1]
    throughput_kwh = 8 * 0.175 * 5 * 365 + 0.65 * size.generator_hours
    assert size.battery_throughput_kwh == approx(throughput_kwh)
    assert size.battery_life_years == approx(4 * 500 * 12 * 0.35 * 0.8 / throughput_kwh)


def test_annualised_cost_by_sinking_funds_equals_the_ledger():
    """HOMER's formulas, which the paper uses."""
    best = example(NAME).result.optimum

    def recovery(years):
        return 0.09 * 1.09**years / (1.09**years - 1)

    def sinking(years):
        return 0.09 / (1.09**years - 1)

    def annualised(price, life):
        replaced_for = life * (np.ceil(25 / life) - 1)
        fund = price * recovery(25) / recovery(replaced_for) * sinking(life) if replaced_for else 0
        return price * recovery(25) + fund - price * (life - (25 - replaced_for)) / life * sinking(25)

    lines, year = best.kit.lines.values(), best.generator_running
    expected = (
        sum(annualised(line.price, line.life_years) for line in lines)
        + annualised(0.1 * best.kit.modules.price, 25)
        + annualised(80_000, 9000 / year.hours)
        + (0.05 * recovery(25) + 0.01) * best.kit.price
        + 135 * year.litres
        + 3000 * year.services
    )
    assert best.size.annualised_cost == approx(expected)
    assert best.cost.ledger.present_worth() == approx(expected / recovery(25))


def test_npv_is_the_difference_of_life_cycle_costs_and_is_zero_at_the_irr():
    """The paper's own totals give 3,503,311 for solar alone, not the 3,428,747 that it prints."""
    result = example(NAME).result
    diesel = result.generator_alone
    assert diesel.size.generator_hours == 8760
    for system, appraisal in (
        (result.optimum, result.optimum_appraisal),
        (result.pv_alone, result.pv_alone_appraisal),
    ):
        assert appraisal.npv == approx(diesel.size.life_cycle_cost - system.size.life_cycle_cost)
        # Ours dates a replacement within its year, and numpy-financial at the year's end.
        yearly = diesel.cost.ledger.by_year() - system.cost.ledger.by_year()
        assert appraisal.irr == approx(numpy_financial.irr(yearly), abs=0.01)
    at_irr = example(NAME, discount_rate=result.pv_alone_appraisal.irr).result
    assert at_irr.pv_alone_appraisal.npv == approx(0, abs=0.01)


def test_the_charts():
    outcome = example(NAME)
    charts = {chart.title: chart for chart in blocks_of(Chart, outcome)}
    assert {"Life-cycle cost", "Annualised cost", "Cost of energy", "Solar energy less the load"} <= set(
        charts
    )
    by_rate = charts["Net present value against the discount rate"]
    crossing = np.interp(0, by_rate.series[0].values[::-1], by_rate.x[::-1])
    assert crossing == approx(outcome.result.optimum_appraisal.irr, abs=0.002)
    assert sum(charts["Saved each year against the generator alone"].series[0].values) == approx(
        by_rate.series[0].values[0]
    )


def test_the_hourly_check_prices_the_generators_real_hours():
    outcome = example(NAME)
    result = outcome.result
    assert result.check.served_fraction > 0.999
    assert result.check.generator_hours > 2 * result.optimum.size.generator_hours
    extra_fuel = 135 * (result.check.fuel_litres - result.optimum.size.fuel_litres) / 0.101806
    assert extra_fuel < result.checked_life_cycle_cost - result.optimum.size.life_cycle_cost < 2 * extra_fuel
    assert blocks_of(Notice, outcome)[0].level == "warning"


def test_with_no_arrays_listed_every_size_is_tried():
    every = example(NAME, arrays=list(range(1, 24))).result
    assert example(NAME, arrays=None).result.optimum.size == every.optimum.size


@pytest.mark.parametrize(
    ("price", "opening"), [(0, "The diesel generator alone is cheapest"), (5000, "Solar alone is cheapest")]
)
def test_either_end_can_win(price, opening):
    assert service.report(example(NAME, fuel_price_per_litre=price)).answer.startswith(opening)


@pytest.mark.parametrize(
    ("changes", "path"),
    [
        ({"monthly_load_kwh_day": [0] * 12}, "monthly_load_kwh_day"),
        ({"monthly_load_kwh_day": [100] * 12}, "monthly_load_kwh_day"),
        ({"monthly_sun_hours": [0] + [5] * 11}, "monthly_sun_hours"),
        ({"generator_to_battery_kw": 3}, "generator_to_battery_kw"),
        ({"module": {"nominal_v": 12}, "arrays": [5]}, "arrays"),
    ],
)
def test_refusals(changes, path):
    assert refusal(NAME, **changes)[0] == path
