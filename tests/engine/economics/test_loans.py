import numpy as np
import numpy_financial as npf
import pytest
from hypothesis import given
from hypothesis import strategies as st

from calculators.engine.economics.loans import FinancePlan, level_payment, loan_for, reducing_schedule


@given(st.floats(1e3, 1e9), st.floats(0.0001, 0.04), st.integers(1, 360))
def test_reducing_schedule_matches_numpy_financial_and_ends_at_zero(borrowed, rate, periods):
    schedule = reducing_schedule(borrowed, rate, periods)
    each = np.arange(1, periods + 1)
    assert schedule.payment == pytest.approx(-npf.pmt(rate, periods, borrowed), rel=1e-9)
    assert schedule.interest == pytest.approx(-npf.ipmt(rate, each, periods, borrowed), abs=1e-8 * borrowed)
    assert schedule.principal == pytest.approx(-npf.ppmt(rate, each, periods, borrowed), abs=1e-8 * borrowed)
    assert schedule.balance[-1] == 0


def test_published_yearly_payment():
    assert level_payment(0.9 * 1_325_615.30, 0.14, 20) == pytest.approx(180_134.42, abs=0.01)


@pytest.mark.parametrize("method", ["reducing", "flat"])
def test_an_interest_free_plan_costs_the_price(method):
    loan = loan_for(1200, FinancePlan(term_months=12, yearly_rate=0, deposit_fraction=0.5, method=method))
    assert (loan.deposit, loan.monthly_payment, loan.total_paid) == pytest.approx((600, 50, 1200))
    assert loan.true_yearly_rate == 0


def test_a_flat_rate_costs_far_more_than_it_says():
    loan = loan_for(1_200_000, FinancePlan(term_months=12, yearly_rate=0.24, method="flat"))
    assert loan.monthly_payment == pytest.approx(124_000)
    assert sum(loan.interest_by_month) == pytest.approx(288_000)
    assert loan.balance_by_month[0] == pytest.approx(1_100_000)
    assert loan.balance_by_month[-1] == 0
    assert loan.true_yearly_rate == pytest.approx((1 + npf.rate(12, -124_000, 1_200_000, 0)) ** 12 - 1)
    assert loan.true_yearly_rate > 0.5


def test_fees_raise_the_true_rate():
    terms = {"term_months": 24, "yearly_rate": 0.24, "deposit_fraction": 0.2}
    assert loan_for(1e6, FinancePlan(**terms)).true_yearly_rate == pytest.approx(1.02**12 - 1)
    loan = loan_for(1e6, FinancePlan(**terms, fee_fraction=0.02, fee_amount=4000))
    assert loan.fees == pytest.approx(20_000)
    monthly = npf.rate(24, -loan.monthly_payment, 780_000, 0)
    assert loan.true_yearly_rate == pytest.approx((1 + monthly) ** 12 - 1)


def test_fees_that_swallow_the_loan_have_no_rate():
    assert loan_for(100, FinancePlan(term_months=6, yearly_rate=0.1, fee_amount=500)).true_yearly_rate is None


def test_the_total_is_the_sum_of_the_rounded_payments():
    loan = loan_for(1000.01, FinancePlan(term_months=7, yearly_rate=0.31, deposit_fraction=1 / 3))
    assert loan.monthly_payment == round(float(-npf.pmt(0.31 / 12, 7, 666.67)), 2)
    assert (loan.deposit, loan.borrowed) == (333.34, 666.67)
    assert loan.total_paid == round(333.34 + 7 * loan.monthly_payment, 2)
