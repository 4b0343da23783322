import numpy as np
import numpy_financial as npf
import pytest
from hypothesis import given
from hypothesis import strategies as st

from calculators.engine.economics import measures
from calculators.engine.economics.ledger import Kind, Ledger

EMPTY = Ledger(discount_rate=0.1, horizon_years=10)


def test_a_small_last_outflow_does_not_hide_the_rate():
    flows = [-1678.87, 771.96, 1814.05, 3520.30, 3552.95, 3584.99, 4789.91, -1]
    assert measures.internal_rates(flows) == pytest.approx([1.004], abs=5e-4)


def test_only_outflows_have_no_rate_and_no_payback():
    assert measures.internal_rates([-1000, -50, -50]) == ()
    assert measures.payback_years([-1000, -50, -50]) is None


def test_two_rates_are_both_given_and_neither_is_the_irr():
    today = EMPTY.once("Fuel", Kind.FUEL, 230, 1)
    option = EMPTY.dated("Pump", Kind.CAPITAL, [0, 2], [100, 132])
    appraisal = measures.appraise(option, today)
    assert appraisal.irr_roots == pytest.approx((0.1, 0.2))
    assert appraisal.irr is None


@given(st.floats(100, 3000), st.lists(st.floats(50, 1000), min_size=2, max_size=25), st.floats(-0.2, 1))
def test_npv_and_irr_match_numpy_financial(outlay, returns, rate):
    flows = [-outlay, *returns]
    assert measures.net_present_value(rate, flows) == pytest.approx(npf.npv(rate, flows), abs=1e-6)
    assert measures.internal_rates(flows) == pytest.approx([npf.irr(flows)], abs=1e-7)


def test_a_replacement_delays_the_payback():
    option = EMPTY.once("System", Kind.CAPITAL, 3e6).once("Battery", Kind.REPLACEMENT, 1.5e6, 3)
    appraisal = measures.appraise(option, EMPTY.yearly("Fuel", Kind.FUEL, 1e6))
    saved, spent = npf.pv(0.1, 10, -1e6), 3e6 + 1.5e6 / 1.1**3
    assert appraisal.payback_years == pytest.approx(4.5)
    assert (appraisal.npv, appraisal.bcr) == pytest.approx((saved - spent, saved / spent))
    behind_after_5 = spent - npf.pv(0.1, 5, -1e6)
    assert appraisal.discounted_payback_years == pytest.approx(5 + behind_after_5 / (1e6 / 1.1**6))


def test_paybacks_of_many_cases():
    cases = [[-2, 3, -2, 4], [-2, 1, 1, 0], [-2, 3, 0, -2], [0, 1, 1, 1], [1, -2, 4, 0]]
    assert measures.paybacks(cases).tolist() == [2.25, 2, np.inf, 0, 1.25]


def test_salvage_does_not_pay_back():
    appraisal = measures.appraise(EMPTY.part("Modules", 1000, 100), EMPTY.yearly("Grid", Kind.GRID, 99))
    assert appraisal.payback_years is None


def test_ledgers_at_different_rates_are_not_compared():
    with pytest.raises(ValueError, match="one discount rate"):
        measures.appraise(EMPTY, Ledger(discount_rate=0.2, horizon_years=10))


def test_the_longest_horizon_overflows_nothing():
    with np.errstate(all="raise"):
        assert measures.internal_rates([-1e13, *[1e12] * 100]) == pytest.approx([0.1], abs=1e-4)
