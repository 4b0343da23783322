import numpy as np
import numpy_financial as npf
import pytest
from hypothesis import given
from hypothesis import strategies as st

from calculators.engine.economics import discounting
from calculators.engine.economics.discounting import Timing

rates = st.floats(-0.2, 1)


def test_homer_capital_recovery_factor():
    assert discounting.capital_recovery_factor(0.07, 5) == pytest.approx(0.2439, abs=5e-5)


def test_factors_at_no_interest():
    assert discounting.capital_recovery_factor(0, 20) == pytest.approx(0.05)
    assert discounting.sinking_fund_factor(0, 20) == pytest.approx(0.05)


@given(st.floats(0.001, 1), st.integers(1, 50))
def test_factors_match_numpy_financial(rate, years):
    assert discounting.capital_recovery_factor(rate, years) == pytest.approx(npf.pmt(rate, years, -1))
    assert discounting.sinking_fund_factor(rate, years) == pytest.approx(npf.pmt(rate, years, 0, -1))


@pytest.mark.parametrize(
    ("timing", "worth"),
    [
        (Timing.ESCALATED_FROM_YEAR_1, 2_000_000),
        (Timing.ESCALATED_FROM_YEAR_2, 1_739_130),
        (Timing.START_OF_YEAR, 2_000_000),
    ],
)
def test_escalation_equal_to_the_discount_rate(timing, worth):
    assert 100_000 * discounting.yearly_factor(0.15, 20, 0.15, timing) == pytest.approx(worth, abs=0.5)


def test_published_present_worth_factors():
    from_year_2 = discounting.yearly_factor(0.07, 15, 0.04, Timing.ESCALATED_FROM_YEAR_2)
    assert from_year_2 == pytest.approx(11.5752, abs=5e-5)
    assert discounting.yearly_factor(0.167, 25, [0.169, 0.2]) == pytest.approx([25.5647, 36.6539], abs=5e-5)


@given(rates, st.floats(-0.1, 1))
def test_the_real_rate_takes_inflation_out(nominal, inflation):
    real = discounting.yearly_factor(discounting.real_rate(nominal, inflation), 20)
    assert real == pytest.approx(discounting.yearly_factor(nominal, 20, inflation))


@pytest.mark.parametrize(
    ("life", "horizon", "count", "left"),
    [
        (4, 10, 2, 0.5),
        (4, 8, 1, 0),
        (25, 20, 0, 0.2),
        (20 / 3, 20, 2, 0),
        (0.1, 3, 29, 0),
        (np.inf, 20, 0, 1),
    ],
)
def test_replacements_and_life_left(life, horizon, count, left):
    assert discounting.replacement_count(life, horizon) == count
    assert discounting.remaining_share(life, horizon) == pytest.approx(left, abs=1e-9)


@given(rates, rates, st.floats(0.3, 60), st.sampled_from([None, 0, 1e-12, 1e-9]))
def test_the_replacement_factor_is_the_sum_it_stands_for(rate, escalation, life, gap):
    escalation = escalation if gap is None else rate + gap
    dates = [k * life for k in range(1, 100) if k * life < 20 - 1e-7]
    expected = sum(((1 + escalation) / (1 + rate)) ** date for date in dates)
    assert discounting.replacement_factor(rate, 20, life, escalation) == pytest.approx(expected, rel=1e-9)
