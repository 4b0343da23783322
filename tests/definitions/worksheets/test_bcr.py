import numpy_financial
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from calculators import examples, service
from calculators.engine.economics.benefit_cost import BenefitCostInput, analyse
from calculators.reports.blocks import Section
from tests.definitions.worksheets import blocks_of, calculate, example, refusal

pytestmark = pytest.mark.django_db
NAME = "bcr"
NO_RANGES = dict.fromkeys(
    ("costs_down", "costs_up", "benefits_down", "benefits_up", "discount_rate_either_way"), 0
)


def option(name, cost, benefit, **timing):
    return {"name": name, "costs": [{"amount": cost}], "benefits": [{"amount": benefit, **timing}]}


def run(*options, **more):
    return calculate(NAME, {"options": list(options), "risk": True, **more})


def pump(cost=1000, benefit=300):
    return option("Pump", cost, benefit, year=1, until_year=8)


def test_manufacturers():
    """The paper prints 1.27 for Generac, from totals that are not its table's."""
    result = example(NAME).result
    assert [each.bcr for each in result.options] == approx([3.70205, 0.42117], abs=5e-6)
    assert [each.verdict for each in result.options] == ["invest", "reject"]
    assert result.best == "Trina Solar"
    assert result.options[0].npv == approx(42.655e9 - 11.522e9)


def test_recurring_amounts_against_numpy_financial():
    (result,) = run(pump(), discount_rate=0.12).result.options
    flows = [-1000] + [300] * 8
    assert (result.npv, result.irr) == approx((numpy_financial.npv(0.12, flows), numpy_financial.irr(flows)))
    assert result.payback_years == approx(10 / 3)


def test_escalation_equal_to_the_rate_and_amounts_that_skip_years():
    level = option("A", 1, 100_000, year=1, until_year=20, escalation=0.15)
    sparse = option("B", 1, 1_000_000, year=4, until_year=10, every_years=4)
    assert run(level, discount_rate=0.15).result.options[0].benefits_worth == approx(2_000_000)
    assert run(sparse, discount_rate=0.1).result.options[0].benefits_worth == approx(1_149_521, abs=0.5)


@pytest.mark.parametrize(
    ("benefit", "verdict", "words"),
    [(110, "invest", "worth the investment"), (100, "marginal", "marginal"), (0, "reject", "Do not invest")],
)
def test_verdicts(benefit, verdict, words):
    outcome = run(option("A", 100, benefit))
    assert outcome.result.options[0].verdict == verdict
    assert words in service.report(outcome).answer


def test_among_exclusive_options_the_highest_ratio_need_not_win():
    options = option("Large", 500, 720), option("Small", 100, 300), option("Middle", 300, 600)
    assert run(*options).result.best == "Small"
    result = run(*options, exclusive=True).result
    assert result.best == "Middle"
    assert [(step.defender, step.bcr) for step in result.increments] == [
        ("Do nothing", 3),
        ("Small", 1.5),
        ("Middle", 0.6),
    ]


@given(st.lists(st.tuples(st.integers(1, 50), st.integers(0, 50)), min_size=1, max_size=6))
def test_increments_end_at_the_greatest_npv(pairs):
    options = [option(str(index), *pair) for index, pair in enumerate(pairs)]
    result = analyse(BenefitCostInput(options=options, exclusive=True))
    greatest = max(benefit - cost for cost, benefit in pairs)
    assert (result.leader.npv if result.best else 0) == max(greatest, 0)


def test_ranges_of_no_width_give_the_base_result():
    result = run(pump(), risk_ranges=NO_RANGES).result
    base, risk = result.options[0], result.risk
    assert (risk.npv.p10, risk.npv.p90) == approx((base.npv, base.npv), rel=1e-12)
    assert (risk.payback_years.p10, risk.payback_years.p90) == (base.payback_years, base.payback_years)


def test_one_linear_range_matches_its_closed_form():
    ranges = NO_RANGES | {"benefits_down": 0.5, "benefits_up": 0.5}
    risk = run(option("A", 800, 1000), risk_ranges=ranges).result.risk
    # A symmetric triangle from 500 to 1,500.
    assert risk.npv.p10 == approx(500 + 1000 * (0.1 / 2) ** 0.5 - 800, abs=1)
    assert risk.chance_of_gain == approx(1 - 2 * 0.3**2, abs=0.002)


def test_a_break_even_value_put_back_gives_no_gain():
    at = {point.factor.name: point.value for point in run(pump()).result.risk.break_even}
    again = (
        run(pump(cost=1000 * at["costs"])),
        run(pump(benefit=300 * at["benefits"])),
        run(pump(), discount_rate=at["rate"]),
    )
    assert [outcome.result.options[0].npv for outcome in again] == approx([0, 0, 0], abs=1e-6)


def test_cases_that_never_pay_back_are_counted():
    risk = run(pump(benefit=130)).result.risk
    assert 0.3 < risk.chance_of_no_payback < 0.9
    assert risk.payback_years.p90 is None


def test_risk_is_for_the_chosen_option_is_repeatable_and_can_be_left_out():
    request = examples.load(NAME, "three-sizes") | {"risk": True}
    outcome = calculate(NAME, request)
    assert outcome.result == calculate(NAME, request).result
    chosen = next(each for each in outcome.result.options if each.name == outcome.result.best)
    assert outcome.result.risk.base_npv == approx(chosen.npv)
    assert "How sure is this?" in [section.title for section in blocks_of(Section, outcome)]
    assert calculate(NAME, request | {"risk": False}).result.risk is None


@pytest.mark.parametrize(
    ("options", "path"),
    [
        ([], "options"),
        ([{"name": n, "costs": [{"amount": 1, "until_year": 100}] * 100} for n in "ABCDE"], "options"),
        ([option("A", 0, 5)], "options.0.costs"),
        ([option("A", -1, 5)], "options.0.costs.0.amount"),
        ([option("A", 1, 5), option("a", 1, 5)], "options.1.name"),
        ([option("A", 1, 5, year=5, until_year=2)], "options.0.benefits.0.until_year"),
    ],
)
def test_refusals(options, path):
    assert refusal(NAME, options=options)[0] == path
