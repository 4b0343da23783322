import pytest

from calculators.definitions import risk as words
from calculators.engine.economics import risk
from calculators.engine.economics.risk import Outcomes, scaled
from calculators.reports import blocks as b
from tests.engine.economics.test_risk import factors, project


@pytest.mark.parametrize(
    ("given", "opening", "chance"),
    [
        (
            {"saving": (0.5, 0.5)},
            "It pays back in 3.1 to 5.5 years in 8 cases out of 10.",
            "every case tried",
        ),
        ({}, "It pays back in 4.0 years in", "every case tried"),
        (
            {"saving": (0.5, 0.5), "base_saving": 50},
            "It may pay back in as little as 6.3 years, but in 18 cases out of 100 it never does.",
            "82 cases out of 100",
        ),
        ({"saving": (0.5, 0.5), "base_saving": 10}, "It never pays back, and loses ₦272 to", "none of the"),
        ({"saving": (0.5, 0.5), "base_saving": 30}, "It pays back in only 6 cases out of 100.", "6 cases"),
    ],
)
def test_the_client_gets_two_sentences(given, opening, chance):
    text = words.sentences(risk.assess(project, factors(**given)), "NGN")
    assert text.startswith(opening)
    assert f"beats doing nothing in {chance}" in text
    assert text.endswith("the assumed ranges listed below.")


def test_a_rare_loss_is_not_rounded_away():
    text = words.sentences(risk.assess(project, factors(saving=(0.64, 0.5))), "NGN")
    assert "99 cases out of 100" in text


def test_money_that_all_changes_hands_today_has_a_gain_but_no_payback():
    def at_once(cases):
        return Outcomes(cases["benefit"] - 1000, 0 * cases["benefit"])

    result = risk.assess(at_once, [scaled("benefit", "Benefit", 0.5, 0.5, base=1000)])
    text, chart, *_ = words.risk_blocks(result, "NGN")
    assert text.text.startswith("It ends between a loss of ₦277 and a gain of ₦276")
    assert chart.x == ["Benefit"]


def test_all_but_the_sentences_and_one_chart_is_folded():
    text, chart, *rest = words.risk_blocks(risk.assess(project, factors((0.1, 0.2), (0.3, 0.5))), "NGN")
    assert (type(text), type(chart)) == (b.Text, b.Chart)
    assert [section.folded for section in rest] == [True] * 3
    tornado, ranges = rest[0].blocks
    assert [series.values for series in tornado.series] == [
        pytest.approx([-300, 40]),
        pytest.approx([500, -80]),
    ]
    assert ranges.rows[0] == ["Saving", "30\u00a0% less to 50\u00a0% more", "₦300 to ₦1,100"]


def test_break_even_is_put_in_words():
    def saved(cases):
        return Outcomes(cases["fuel"] - 900 + 0 * cases["tariff"], cases["fuel"])

    prices = [
        scaled("fuel", "Fuel price", 0, 0, 1750, "money/L", True),
        scaled("tariff", "Grid price", 0, 0, 60, "money/kWh", True),
    ]
    result = risk.assess(saved, prices)
    assert [words.break_even_sentence(result, point, "NGN") for point in result.break_even] == [
        "Fuel price: it stops gaining below ₦900/L (now ₦1,750/L).",
        "Grid price: the verdict never flips. It gains anywhere from ₦0/kWh to ₦6,000/kWh.",
    ]
