from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from calculators.engine.economics import measures
from calculators.engine.power import costs, dispatch
from calculators.engine.power.costs import Asset, Economics, Plant
from calculators.engine.power.demand import demand_year
from calculators.engine.power.dispatch import Designs
from calculators.engine.power.loads import Load
from calculators.engine.power.parts import Generator
from calculators.engine.power.risk import Supplier, assess_system
from calculators.engine.power.risk_models import RiskRanges, SystemRisk
from calculators.engine.power.supply import Supply
from calculators.engine.power.today import todays_supply
from tests.engine.power.peer import random_sun

SUN = random_sun(np.random.default_rng(0))
SET = Generator(price=900_000, rating_va=3750, continuous_w=3000, service_cost=8000)
NO_WIDTH = dict.fromkeys(RiskRanges.model_fields, 0)
USUAL = Economics()


def contest(
    fuel_price=1750,
    tariff=60,
    grid_hours=8,
    load=1,
    sun=1,
    parts=1,
    battery_price=2e6,
    battery_life=1,
    **today,
):
    """A house, built afresh from plain inputs."""
    demand = demand_year([Load(watts=400 * load, hours_per_day=24), Load(watts=900 * load, hours_per_day=4)])
    generator = SET.model_copy(update={"price": SET.price * parts})
    supply = Supply(
        grid_hours_per_day=grid_hours,
        grid_price_per_kwh=tariff,
        has_generator=True,
        generator=generator,
        fuel_price_per_litre=fuel_price,
        **today,
    )
    design = Designs(
        pv_kwp=3,
        battery_kwh=6,
        inverter_efficiency=0.93,
        charger_kw=2,
        grid_hours_per_day=grid_hours,
        grid_reserve=0.3,
    )
    plant = Plant(
        assets=(
            Asset("Modules", 1e6 * parts, 25),
            Asset("Inverter", 8e5 * parts, 10),
            Asset("Labour", 5e5 * parts),
        ),
        battery_price=battery_price * parts,
        battery_life_years=12 * battery_life,
        battery_lifetime_kwh=15_000 * battery_life,
        grid_price_per_kwh=tariff,
    )
    now = todays_supply(demand, supply)
    system = Supplier(dispatch.conditions(demand, SUN * sun, supply), design, plant)
    return system, Supplier(now.conditions, now.design, now.plant)


def by_ledger(suppliers, economics=USUAL):
    books = (costs.ledger(s.plant, dispatch.simulate(s.conditions, s.design), economics) for s in suppliers)
    return measures.appraise(*books)


def assess(suppliers, economics=USUAL, **ranges):
    return assess_system(*suppliers, "today", economics, RiskRanges(**ranges))


@pytest.fixture(scope="module")
def usual():
    return assess(contest())


@pytest.mark.parametrize(
    "economics", [USUAL, Economics(rates="nominal", fuel_escalation=0.2, horizon_years=7)]
)
def test_ranges_of_no_width_give_exactly_the_base_result(economics):
    system, _ = suppliers = contest(generator_hours_per_day=6)
    risk, base = assess(suppliers, economics, **NO_WIDTH), by_ledger(suppliers, economics)
    assert set(dict(risk.npv).values()) == {risk.base_npv}
    assert set(dict(risk.payback_years).values()) == {risk.base_payback_years}
    assert (risk.base_npv, risk.base_payback_years) == pytest.approx(
        (base.npv, base.payback_years), rel=1e-12
    )
    unserved = dispatch.simulate(system.conditions, system.design).unserved_kwh.item()
    assert set(dict(risk.unserved_kwh).values()) == {unserved}


def test_the_gain_is_linear_in_the_fuel_price():
    risk = assess(contest(), **NO_WIDTH | {"fuel_price_down": 0.2, "fuel_price_up": 0.6})
    _, today = contest()
    litres = dispatch.simulate(today.conditions, today.design).fuel_litres
    changes = 1750 * (stats.triang(0.25, 0.8, 0.8).ppf([0.1, 0.5, 0.9]) - 1)
    expected = by_ledger(contest()).npv + changes * litres * (1 - 1.1**-20) / 0.1
    assert list(dict(risk.npv).values()) == pytest.approx(expected, rel=1e-3)


def test_each_bar_of_the_tornado_is_the_study_done_again(usual):
    argument = {"parts_price": "parts"}
    assert len(usual.sensitivity) == 8
    for swing in usual.sensitivity:
        name = swing.factor.name
        for value, npv in ((swing.factor.low, swing.npv_at_low), (swing.factor.high, swing.npv_at_high)):
            if name == "discount_rate":
                again = by_ledger(contest(), Economics(discount_rate=value))
            else:
                again = by_ledger(contest(**{argument.get(name, name): value}))
            assert npv == pytest.approx(again.npv, rel=1e-9), name
        assert swing.npv_at_low != swing.npv_at_high


@pytest.mark.parametrize(
    ("name", "case"),
    [
        ("fuel_price", {"generator_hours_per_day": 4}),
        ("battery_price", {"generator_hours_per_day": 4}),
        ("tariff", {"grid_hours": 24}),
    ],
)
def test_a_break_even_value_put_back_gives_no_gain(name, case):
    risk = assess(contest(**case))
    (value,) = (point.value for point in risk.break_even if point.factor.name == name)
    assert abs(risk.base_npv) > 1e5
    assert by_ledger(contest(**case, **{name: value})).npv == pytest.approx(0, abs=0.01)


def test_a_verdict_that_never_flips_has_no_break_even(usual):
    assert {point.factor.name: point.value for point in usual.break_even}["tariff"] is None


def test_cases_that_never_pay_back_are_counted():
    risk = assess(contest(generator_hours_per_day=1.5))
    assert 0.1 < risk.chance_of_no_payback < 0.9
    assert risk.payback_years.p90 is None
    assert risk.paid_back_by_year[-1] + risk.chance_of_no_payback == pytest.approx(1)
    assert SystemRisk.model_validate_json(risk.model_dump_json()) == risk


def test_cloudier_years_leave_more_unserved():
    risk = assess(contest(), **NO_WIDTH | {"weather": 0.3})
    usual_kwh = assess(contest(), **NO_WIDTH).unserved_kwh.p50
    assert risk.unserved_kwh.p10 < usual_kwh < risk.unserved_kwh.p90


def test_the_same_input_gives_the_same_output(usual):
    assert assess(contest()) == usual


def test_only_what_the_client_has_is_varied():
    system, today = contest(grid_hours=0)
    backup = replace(system, design=replace(system.design, pv_kwp=0.0))
    names = {swing.factor.name for swing in assess((backup, today)).sensitivity}
    assert names == {"fuel_price", "discount_rate", "parts_price", "battery_life", "load"}


@pytest.mark.parametrize(
    "economics", [Economics(discount_rate=-0.2, horizon_years=50), Economics(horizon_years=1)]
)
def test_the_widest_ranges_give_finite_figures(economics):
    widest = {
        name: next(m.le for m in info.metadata if hasattr(m, "le"))
        for name, info in RiskRanges.model_fields.items()
    }
    with np.errstate(over="raise", invalid="raise", divide="raise"):
        risk = assess(contest(), economics, **widest)
    assert risk.npv.p10 < risk.npv.p50 < risk.npv.p90
