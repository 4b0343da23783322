"""What holds for all the hand methods."""

import json
import random
import re

import pytest
from pytest import approx

from calculators import registry, service
from calculators.engine.power.demand import demand_year
from calculators.models.study import thaw
from calculators.reports.blocks import OpenIn, Steps
from calculators.reports.text import report_text
from catalog import models
from tests.definitions.worksheets import EXAMPLES, HOME, blocks_of, calculate, example

pytestmark = pytest.mark.usefixtures("starter")
SIZING = [name for name in EXAMPLES if name != "bcr"]
ARITHMETIC = re.compile(r"[\d,.e +−×÷^()-]*[+−×÷][\d,.e +−×÷^()-]*")


def in_kano(name, loads=HOME, **more):
    return calculate(
        name, {**({"towns": ["Kano"]} if name == "rank" else {"location": "Kano"}), "loads": loads, **more}
    )


def kit_of(result):
    return getattr(result, "sizing", getattr(result, "pv_alone", result)).kit


def assert_the_numbers_give_the_results(outcome):
    repeated = 0
    for step in (step for block in blocks_of(Steps, outcome) for step in block.steps):
        if ARITHMETIC.fullmatch(step.numbers):
            python = step.numbers.translate(str.maketrans({"×": "*", "÷": "/", "−": "-", "^": "**", ",": ""}))
            whole = isinstance(step.value, float) and step.value.is_integer()
            rounds = whole and re.search("round|nearest|in series|at least", step.name + step.formula)
            assert step.value == approx(eval(python), rel=2e-4, abs=1 if rounds else 1e-6), step
            repeated += 1
    assert repeated >= 8


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_working_can_be_repeated_and_a_stored_study_reads_the_same(name, django_assert_num_queries):
    outcome = example(name)
    assert_the_numbers_give_the_results(outcome)
    stored = [json.loads(model.model_dump_json()) for model in (outcome.inputs, outcome.result)]
    with django_assert_num_queries(0):
        assert service.report(thaw(name, outcome.request, *stored)) == service.report(outcome)


@pytest.mark.parametrize("name", SIZING)
def test_a_town_and_a_load_are_enough(name):
    outcome = in_kano(name)
    assert not kit_of(outcome.result).warnings
    assert outcome.result.check.served_fraction > 0.9
    assert_the_numbers_give_the_results(outcome)
    assert "Run hour by hour" in report_text(outcome).decode()


@pytest.mark.parametrize("name", SIZING)
def test_the_link_opens_the_same_town_and_load_in_system(name):
    outcome = example(name)
    (link,) = blocks_of(OpenIn, outcome)
    there = service.validate(registry.get(link.calculator), dict(link.request))
    assert there.loads == outcome.inputs.loads
    assert there.location == (outcome.result if name == "rank" else outcome.inputs).location
    assert there.supply.fuel_price_per_litre == getattr(outcome.inputs, "fuel_price_per_litre", None)


@pytest.mark.parametrize("name", SIZING)
def test_a_catalog_part_can_be_picked_and_repriced_for_one_study(name):
    outcome = in_kano(name, module={"catalog": "550 W solar panel", "price": 99_000})
    module = kit_of(outcome.result).modules.part
    assert (module.power_w, module.price, module.price_date) == (550, 99_000, None)


@pytest.mark.parametrize("name", SIZING)
def test_an_empty_catalog_asks_for_a_typed_part(name):
    models.Battery.objects.update(in_stock=False)
    with pytest.raises(service.Invalid, match="battery: The catalog has no battery"):
        in_kano(name)


@pytest.mark.parametrize("name", SIZING)
def test_any_load_gets_enough_parts_or_a_reason(name):
    chance, answered = random.Random(name), 0
    for _ in range(12):
        loads = [
            {
                "watts": round(10 ** chance.uniform(0, 4.3)),
                "quantity": chance.randint(1, 3),
                "hours_per_day": round(chance.uniform(0.1, 24), 1),
                "days_per_week": chance.randint(1, 7),
                "current": chance.choice(["ac", "ac", "dc"]),
            }
            for _ in range(chance.randint(1, 3))
        ]
        try:
            outcome = in_kano(name, loads)
        except service.Invalid as refused:
            assert refused.errors[0].path == "generators"
            continue
        kit, answered = kit_of(outcome.result), answered + 1
        for line in kit.lines.values():
            assert line.unrounded - 1e-6 <= line.count < line.unrounded + line.series
        peak_w = demand_year(outcome.inputs.loads).ac_peak_w
        assert not peak_w or kit.inverters.count * kit.inverters.part.power_w >= peak_w
        assert_the_numbers_give_the_results(outcome)
    assert answered >= 10
