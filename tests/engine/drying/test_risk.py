import pytest

from calculators.engine.drying.plant import Plant
from calculators.engine.drying.risk_models import RiskRanges
from calculators.engine.drying.savings import Case
from calculators.engine.drying.study import study_dryer

CERTAIN = dict.fromkeys(RiskRanges.model_fields, 0)
KNOWN = {"known_heat": {"area_m2": 100, "solar_heat_mj": 150_000, "fan_kwh": 500}}
BUILT = {"collector": {"module_count": 40}, "months": [9, 10, 11]}
LOAN_AND_TAX = {"finance": {"down_payment": 0.3, "income_tax_rate": 0.3}}
CHARCOAL = {"name": "Charcoal", "price_per_unit": 600, "mj_per_unit": 29, "efficiency": 0.5}


@pytest.fixture
def assess(dryer):
    return lambda **changes: study_dryer(dryer(risk=True, **changes))


def swings(result):
    return {swing.factor.name: swing for swing in result.risk.sensitivity}


@pytest.mark.parametrize("case", [BUILT, KNOWN, BUILT | LOAN_AND_TAX])
def test_ranges_of_no_width_give_the_base_result(assess, case):
    result = assess(risk_ranges=CERTAIN, **case)
    risk = result.risk
    assert dict(risk.npv) == pytest.approx(
        dict.fromkeys(dict(risk.npv), result.life_cycle_savings), rel=1e-12
    )
    assert risk.payback_years.p10 == risk.payback_years.p90 == pytest.approx(result.economics.payback_years)
    assert risk.solar_fraction.p10 == risk.solar_fraction.p90 == pytest.approx(result.solar_fraction)
    assert (risk.sensitivity, risk.growth) == ((), None)


def test_a_range_of_fuel_prices_alone_matches_its_closed_form(assess):
    result = assess(risk_ranges=CERTAIN | {"fuel_price_down": 0.3, "fuel_price_up": 0.3}, **KNOWN)
    fuel_worth = 150_000 / 27 * 1800 * (1 - (1.146 / 1.23) ** 15) / (0.23 - 0.146)
    tenth = 0.3 * (1 - 0.2**0.5) * fuel_worth  # of a symmetric triangle
    expected = [result.life_cycle_savings + step for step in (-tenth, 0, tenth)]
    assert list(dict(result.risk.npv).values()) == pytest.approx(expected, abs=1e-3 * fuel_worth)


@pytest.mark.parametrize("case", [BUILT, KNOWN | LOAN_AND_TAX])
def test_a_break_even_value_put_back_saves_nothing(dryer, assess, case):
    result = assess(**case)
    fuel_price, cost = (point.value for point in result.risk.break_even)
    scale = cost / result.investment
    for change in (
        {"fuel": {"price_per_unit": fuel_price}},
        {"costs": {"collector_per_m2": 75_000 * scale, "fixed": 350_000 * scale}},
    ):
        assert study_dryer(dryer(**case, **change)).life_cycle_savings == pytest.approx(0, abs=0.01)


def test_each_end_of_the_tornado_is_the_study_run_again(dryer, assess):
    found = swings(assess(**BUILT))
    for name, change in {
        "load": {"tonnes_per_month": 50 * 1.15},
        "fuel_price": {"fuel": {"price_per_unit": 1800 * 1.5}},
        "tariff": {"costs": {"electricity_per_kwh": 400 * 1.6}},
        "parts_price": {"costs": {"collector_per_m2": 75_000 * 1.3, "fixed": 350_000 * 1.3}},
        "discount_rate": {"finance": {"discount_rate": 0.29}},
    }.items():
        assert found[name].npv_at_high == pytest.approx(
            study_dryer(dryer(**BUILT, **change)).life_cycle_savings
        )


def test_duller_skies_are_simulated_not_scaled(dryer, assess):
    result, inputs = assess(**BUILT), dryer(**BUILT)
    plant = Plant(inputs, inputs.location)
    plant.operation = plant.operation.with_sun(0.92)
    area_m2, solar_mj, fan_kwh = plant.case(40)
    simulated = plant.money.life_cycle_savings(Case(area_m2, plant.load_mj, solar_mj, fan_kwh))
    assert swings(result)["sun"].npv_at_low == pytest.approx(simulated, rel=1e-3)
    assert solar_mj > 0.93 * result.solar_heat_mj  # sunny batches had heat to spare


def test_weather_alone_moves_a_short_season_more_than_a_long_one(assess):
    def width(months):
        share = assess(risk_ranges=CERTAIN | {"weather": 0.15}, months=months, collector={"module_count": 10})
        return share.risk.solar_fraction.p90 / share.risk.solar_fraction.p10 - 1

    assert width([8]) == pytest.approx(2 * 0.15 * (1 - 0.2**0.5), rel=0.15)
    assert width([]) == pytest.approx(width([8]) / 12**0.5, rel=0.15)


def test_a_cheap_backup_fuel_is_no_merit_of_the_collector(assess):
    result = assess(risk_ranges=CERTAIN, backup_fuel=CHARCOAL | {"price_per_unit": 20}, **BUILT)
    assert result.life_cycle_savings > 0
    assert (result.pays, result.risk.chance_of_gain) == (False, 0)
    assert "backup_price" in swings(assess(backup_fuel=CHARCOAL, **BUILT))


def test_cases_that_never_pay_back_are_counted(assess):
    risk = assess(fuel={"price_per_unit": 0}, **BUILT).risk
    assert (risk.chance_of_no_payback, risk.payback_years.p10) == (1, None)


def test_growth_is_the_study_with_more_crop(dryer, assess):
    result = assess()
    growth, count = result.risk.growth, result.collector.module_count
    same = study_dryer(dryer(tonnes_per_month=62.5, collector={"module_count": count}))
    assert (growth.solar_fraction, growth.life_cycle_savings) == pytest.approx(
        (same.solar_fraction, same.life_cycle_savings)
    )
    assert count + growth.extra_modules == same.optimum.module_count > count
    assert result == assess()
