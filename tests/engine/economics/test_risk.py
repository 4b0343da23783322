import numpy as np
import pytest
from scipy import stats

from calculators.engine.economics import measures, risk
from calculators.engine.economics.risk import Factor, Outcomes, Risk, scaled

YEARS = 10


def project(cases):
    """An outlay, then ten equal savings, with no discounting."""
    net = np.column_stack([-cases["outlay"], *[cases["saving"]] * YEARS])
    return Outcomes(net.sum(axis=1), measures.paybacks(net))


def factors(outlay=(0, 0), saving=(0, 0), base_saving=100):
    return [
        scaled("outlay", "Outlay", *outlay, base=400, break_even=True),
        scaled("saving", "Saving", *saving, base=base_saving, break_even=True),
    ]


def test_ranges_of_no_width_give_exactly_the_base_result():
    result = risk.assess(project, factors())
    assert set(dict(result.npv).values()) == {result.base_npv} == {600}
    assert set(dict(result.payback_years).values()) == {result.base_payback_years} == {4}
    assert result.paid_back_by_year == (0, 0, 0, 0, 1)
    assert (result.chance_of_gain, result.chance_of_no_payback, result.sensitivity) == (1, 0, ())


@pytest.mark.parametrize(("down", "up"), [(0.3, 0.5), (0, 0.5), (0.3, 0)])
def test_a_linear_case_matches_its_closed_form(down, up):
    saving = stats.triang(down / (down + up), 100 * (1 - down), 100 * (down + up))
    result = risk.assess(project, factors(saving=(down, up)))
    savings = saving.ppf([0.1, 0.5, 0.9])
    assert list(dict(result.npv).values()) == pytest.approx(YEARS * savings - 400, rel=2e-3)
    assert list(dict(result.payback_years).values()) == pytest.approx(400 / savings[::-1], rel=2e-3)


def test_factors_are_drawn_independently():
    cases = risk.draw(factors((0.5, 0.5), (0.5, 0.5)))
    variance = (200**2 + (YEARS * 50) ** 2) / 6
    assert project(cases).npv.var() == pytest.approx(variance, rel=0.05)
    assert abs(np.corrcoef(cases["outlay"], cases["saving"])[0, 1]) < 0.08


def test_cases_that_never_pay_back_are_counted():
    result = risk.assess(project, factors(saving=(0.5, 0.5), base_saving=50))
    never = stats.triang(0.5, 25, 50).cdf(40)
    assert result.draws == 1000
    assert result.chance_of_no_payback == pytest.approx(never, abs=1e-3)
    assert result.chance_of_gain == result.paid_back_by_year[-1] == pytest.approx(1 - never, abs=1e-3)
    assert result.payback_years.p50 == pytest.approx(8, rel=1e-3)
    assert result.payback_years.p90 is None
    assert Risk.model_validate_json(result.model_dump_json()) == result


def test_the_tornado_moves_one_factor_at_a_time_and_puts_the_widest_first():
    swings = risk.sensitivity(project, factors((0.1, 0.2), (0.3, 0.5)))
    assert [swing.factor.name for swing in swings] == ["saving", "outlay"]
    ends = [end for swing in swings for end in (swing.npv_at_low, swing.npv_at_high)]
    assert ends == pytest.approx([300, 1100, 640, 520])


def test_break_even_values():
    assert [point.value for point in risk.assess(project, factors()).break_even] == pytest.approx([1000, 40])


@pytest.mark.parametrize(
    ("npv", "root"),
    [
        (lambda x: (x - 0.2) * (1.3 - x), 1.3),
        (lambda x: np.exp(-x) - 1e-3, np.log(1000)),
        (lambda x: x - 1, 1),
        (lambda x: x + 1, None),
        (lambda x: 0 * x, None),
    ],
)
def test_break_even_is_the_nearest_flip_or_none(npv, root):
    factor = Factor(name="x", label="X", low=1, high=1, break_even_within=(0, 100))
    found = risk.break_even(lambda cases: Outcomes(npv(cases["x"]), cases["x"]), [factor], factor)
    assert found == pytest.approx(root, abs=1e-10)


def test_the_same_input_gives_the_same_output():
    wide = factors((0.1, 0.2), (0.3, 0.5))
    first = risk.assess(project, wide)
    np.random.seed(1)
    assert risk.assess(project, wide) == first
    assert np.array_equal(risk.draw(wide)["saving"], risk.draw(wide[1:])["saving"])
