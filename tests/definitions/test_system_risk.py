"""Risk, growth and instalments through the whole calculator, on the starter catalog."""

import json

import numpy_financial as npf
import pytest

from calculators import registry, service
from calculators.definitions import system_risk
from calculators.engine.power.risk_models import RiskRanges
from calculators.reports import blocks as b
from calculators.sources.system import pins

pytestmark = pytest.mark.usefixtures("starter")

SUPPLY = {
    "grid_hours_per_day": 8,
    "grid_price_per_kwh": 60,
    "has_generator": True,
    "generator_hours_per_day": 4,
    "fuel_price_per_litre": 1200,
}
LOADS = [
    {"name": "Freezer", "watts": 200, "hours_per_day": 24, "duty_cycle": 0.5, "surge_factor": 3},
    {"name": "Lights and fans", "watts": 400, "start": "18:00", "end": "23:00"},
]
HOUSE = {"location": "Kano", "loads": LOADS, "supply": SUPPLY}
PLAN = {"deposit_fraction": 0.2, "term_months": 24, "yearly_rate": 0.32}


def study(**changes):
    return service.calculate(registry.get("system"), HOUSE | changes)


def section(outcome):
    return system_risk.risk_section_blocks(outcome.inputs, outcome.result)


def test_risk_is_worked_out_only_on_request_and_changes_nothing_else():
    plain, asked = study(), study(risk=True)
    assert (plain.result.risk, section(plain)) == (None, [])
    assert asked.result.model_copy(update={"risk": None}) == plain.result
    printed = json.loads(asked.result.model_dump_json())["risk"]
    for name in ("npv", "payback_years"):
        assert printed[name]["p10"] < printed[name]["p50"] < printed[name]["p90"]
    assert study(risk=True).result == asked.result
    text, chart, *rest = section(asked)
    assert "years in 8 cases out of 10." in text.text
    assert isinstance(chart, b.Chart)
    assert [block.folded for block in rest] == [True] * 4


def test_ranges_of_no_width_give_the_headline_figures():
    result = study(risk=True, risk_ranges=dict.fromkeys(RiskRanges.model_fields, 0)).result
    headline = result.recommended.against_today
    assert list(dict(result.risk.npv).values()) == pytest.approx([headline.npv] * 3, rel=1e-12)
    assert list(dict(result.risk.payback_years).values()) == pytest.approx([headline.payback_years] * 3)
    assert result.risk.unserved_kwh.p90 == result.recommended.unserved_kwh
    assert result.risk.growth is None


def same_system(system, **changes):
    control = {
        "grid_reserve": system.grid_reserve,
        "strategy": system.generator and system.generator.strategy,
    }
    return study(**pins(system) | {"control": control} | changes).result.recommended


def test_break_even_prices_put_back_give_no_gain():
    result = study(risk=True).result
    system, values = result.recommended, {point.factor.name: point.value for point in result.risk.break_even}
    again = same_system(system, supply=SUPPLY | {"fuel_price_per_litre": values["fuel_price"]})
    assert again.against_today.npv == pytest.approx(0, abs=0.01)
    battery = system.bank.battery
    price = values["battery_price"] / system.bank.count / (1 + battery.tax_rate)
    parts = pins(system)["parts"] | {"battery": {"catalog": battery.name, "price": price}}
    assert same_system(system, parts=parts).against_today.npv == pytest.approx(0, abs=1)


def test_growth_is_the_same_system_under_more_load_and_its_upgrade_copes():
    outcome = study(supply={}, risk=True)
    system, growth = outcome.result.recommended, outcome.result.risk.growth
    grown = {"supply": {}, "loads": [load | {"watts": 1.25 * load["watts"]} for load in LOADS]}
    assert growth.served_fraction == pytest.approx(same_system(system, **grown).served_fraction)
    assert growth.served_fraction < 0.99 <= growth.upgrade.served_fraction
    # Starting afresh could not be dearer than buying twice.
    afresh = study(**grown, choice="lowest_price").result.recommended.total_price
    assert afresh - system.total_price <= growth.upgrade.extra_price + 1 < system.total_price
    assert growth.upgrade.changes[0].startswith(("Add ", "Change to "))
    assert "The cheapest upgrade costs about ₦" in section(outcome)[-1].blocks[2].text


def test_a_little_growth_needs_nothing():
    outcome = study(risk=True, choice="most_independent", risk_ranges={"growth": 0.01})
    assert (outcome.result.risk.growth.problems, outcome.result.risk.growth.upgrade) == ((), None)
    assert section(outcome)[-1].blocks[0].text.startswith("The system copes as it is")


def test_growth_beyond_the_inverter_is_named():
    result = study(risk=True, risk_ranges={"growth": 3}).result
    growth = result.risk.growth
    assert result.recommended.inverter.name in growth.problems[0]
    assert "2,400 W" in growth.problems[0]
    assert any("inverter" in change for change in growth.upgrade.changes)


def test_with_no_power_today_the_rival_is_a_generator():
    outcome = study(supply={}, risk=True)
    result = outcome.result
    (generator,) = (option for option in result.options if option.kind == "generator")
    assert result.risk.base_npv == pytest.approx(
        generator.life_cycle_cost - result.recommended.life_cycle_cost
    )
    assert section(outcome)[0].text.startswith("Against a generator")


def test_with_no_rival_at_all_the_range_is_of_the_cost():
    outcome = study(supply={"petrol": None, "diesel": None}, risk=True)
    assert outcome.result.risk.base_npv == pytest.approx(-outcome.result.recommended.life_cycle_cost)
    assert "there is no saving" in section(outcome)[0].text


def test_a_dearer_system_that_gives_more_power_is_judged_on_money_alone():
    text, notice, *_ = section(study(supply={"grid_hours_per_day": 12, "grid_price_per_kwh": 50}, risk=True))
    assert text.text.startswith("It never pays back")
    assert "money alone" in notice.text


def test_the_loan_is_on_the_total_price():
    result = study(finance_plan=PLAN).result
    price, financing = float(result.recommended.total_price), result.financing
    assert financing.loan.deposit + financing.loan.borrowed == pytest.approx(price, abs=0.001)
    assert financing.loan.monthly_payment == pytest.approx(npf.pmt(0.32 / 12, 24, -0.8 * price), abs=0.01)
    assert financing.monthly_cost_today == result.baseline.monthly_running_cost
    sentence, _, folded = system_risk.financing_blocks(financing, "NGN")
    assert f"you are ahead from month {financing.ahead_from_month}." in sentence.text
    assert folded.blocks[1].rows[-1][:1] + folded.blocks[1].rows[-1][3:4] == ["24", 0]


def test_with_no_spending_today_nobody_is_called_ahead():
    financing = study(supply={}, finance_plan="Sample plan: 12 months").result.financing
    assert "ahead" not in str(system_risk.financing_blocks(financing, "NGN")).lower()
