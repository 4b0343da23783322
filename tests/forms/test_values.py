import pytest
from hypothesis import given
from hypothesis import strategies as st

from calculators import examples, registry, service
from calculators.engine.economics.benefit_cost import BenefitCostInput
from calculators.engine.power.loads import Load
from calculators.forms import actions
from calculators.forms.values import read, to_fields


@pytest.mark.parametrize("name", registry.NAMES)
def test_every_example_survives_the_form(name, starter):
    calculator = registry.get(name)
    assert examples.ids(name)
    for example in examples.ids(name):
        request = examples.load(name, example)
        reading = read(calculator.input_model, to_fields(calculator.input_model, request))
        assert not reading.errors
        assert service.validate(calculator, reading.request) == service.validate(calculator, request)


def test_percentages_are_converted_once():
    assert to_fields(BenefitCostInput, {"discount_rate": 0.07}) == {"discount_rate": "7"}
    assert read(BenefitCostInput, {"discount_rate": "7"}).request == {"discount_rate": 0.07}
    assert read(BenefitCostInput, {"discount_rate": "7,5 %"}).request == {"discount_rate": 0.075}


@given(st.decimals(0, 10**9, places=3), st.decimals(0, 1, places=6))
def test_numbers_come_back_as_they_were_shown(amount, rate):
    request = {"discount_rate": float(rate), "options": [{"costs": [{"amount": float(amount)}]}]}
    assert read(BenefitCostInput, to_fields(BenefitCostInput, request)).request == request


@pytest.mark.parametrize("typed", ["₦1,250,000", "N1.25m", "1 250 000"])
def test_prices_as_people_type_them(typed):
    reading = read(BenefitCostInput, {"options.0.costs.0.amount": typed}, "NGN")
    assert reading.request["options"][0]["costs"][0]["amount"] == 1_250_000


def test_an_amount_in_another_currency_is_refused():
    (error,) = read(BenefitCostInput, {"options.0.costs.0.amount": "$500"}, "NGN").errors
    assert error.path == "options.0.costs.0.amount"


def test_horsepower_is_converted_and_the_assumption_kept():
    assert read(Load, {"watts": "1.5kW"}).request == {"watts": 1500}
    reading = read(Load, {"watts": "1.5 HP"})
    assert 1100 < reading.request["watts"] < 1600
    assert "HP" in reading.assumptions["watts"]


def test_blank_rows_are_skipped_and_errors_find_their_row():
    reading = read(
        BenefitCostInput, {"options.0.name": "", "options.4.name": "B", "options.4.costs.7.amount": "1"}
    )
    assert reading.request == {"options": [{"name": "B", "costs": [{"amount": 1}]}]}
    assert reading.form_path("options.0.costs.0.year") == "options.4.costs.7.year"


def test_removing_a_row_leaves_the_others_their_numbers():
    fields = {"options.1.name": "A", "options.10.name": "B"}
    assert actions.apply(BenefitCostInput, fields, "remove:options.1") == (
        {"options.10.name": "B"},
        "options",
    )


@pytest.mark.parametrize(
    "action",
    ["", "add", "add:", "add:nothing", "add:options.costs", "add:discount_rate", "remove:0",
     "add:options.0.0", "set:options:x", "preset:options:Flat", "add:discount_rate.0.name",
     "remove:options.²"],
)  # fmt: skip
def test_an_action_that_names_nothing_changes_nothing(action):
    assert actions.apply(BenefitCostInput, {"options.0.name": "A"}, action) == ({"options.0.name": "A"}, "")
