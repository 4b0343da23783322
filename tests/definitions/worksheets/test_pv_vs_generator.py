"""Reference values: the Nsukka household study, recomputed."""

import pytest
from pytest import approx

from calculators import service
from calculators.engine.worksheets.kit import rule_voltage_v
from calculators.reports.blocks import Chart, Notice
from tests.definitions.worksheets import HOME, blocks_of, by_component, calculate, example, refusal

pytestmark = pytest.mark.usefixtures("starter")
NAME = "pv-vs-generator"
RISE = 1.169 / 1.167


def test_nsukka_sizing():
    result = example(NAME).result
    sizing = result.sizing
    assert (sizing.ac_w, sizing.dc_w, sizing.kit.system_v) == (3_500, 924, 48)
    assert (sizing.ac_daily_wh, sizing.dc_daily_wh) == approx((9_214.3, 3_446.9), abs=0.05)
    assert sizing.daily_ah == approx(323.25, abs=0.005)
    assert result.generator_chosen.needed_va == approx(5_530)
    assert result.generator_chosen.model.rating_va == 12_500


def test_nsukka_costs_and_verdict():
    outcome = example(NAME)
    result, parts = outcome.result, by_component(outcome.result.generator)
    assert parts["Fuel"].running == approx(214_005_144, abs=1)
    assert parts["Fuel"].running / (24 * 365 * 4.3 * 155) == approx(36.6539, abs=5e-5)
    assert result.generator_running.services == 35
    assert parts["Service"].running / (35 * 10_000) == approx(25.5647, abs=5e-5)
    assert parts["Generator"].salvage == approx(-0.2 * 2_000_000 / 1.167**25), "received once"
    assert result.cheaper == "pv"
    assert result.saving == approx(result.generator.life_cycle_cost - result.pv.life_cycle_cost)
    assert service.report(outcome).answer.startswith("Solar is cheaper by")
    ends = [series.values[-1] for series in blocks_of(Chart, outcome)[0].series]
    assert ends == approx([result.pv.life_cycle_cost, result.generator.life_cycle_cost])


def test_the_papers_own_parts_cost_its_prices_and_fall_short():
    outcome = example(NAME, counts={"modules": 16, "batteries": 4, "inverters": 4, "controllers": 4})
    parts = by_component(outcome.result.pv)
    prices = {"Modules": 912_000, "Batteries": 540_000, "Inverters": 304_800, "Controllers": 47_100}
    assert {name: parts[name].initial for name in prices} == prices
    assert parts["Batteries"].replacements == approx(540_000 * (RISE**10 + RISE**20))
    assert outcome.result.cheaper == "pv"
    assert outcome.result.check.served_fraction < 0.7
    assert "flatters solar" in blocks_of(Notice, outcome)[1].text


def test_overhauls_and_replacements_follow_the_running_hours():
    parts = by_component(example(NAME).result.generator)

    def worth(cost, falls_due):
        return sum(
            cost * RISE ** (hours / 8760) for hours in range(2_500, 25 * 8760, 2_500) if falls_due(hours)
        )

    assert parts["Generator"].replacements == approx(worth(2_000_000, lambda hours: hours % 20_000 == 0))
    assert parts["Engine overhaul"].replacements == approx(
        worth(400_000, lambda hours: hours % 20_000 == 10_000)
    )
    assert parts["Top-cylinder overhaul"].replacements == approx(worth(80_000, lambda hours: hours % 10_000))


@pytest.mark.parametrize(
    ("watts", "volts"), [(1499, 12), (1500, 24), (3000, 24), (3001, 48), (5000, 48), (5001, 120)]
)
def test_system_voltage_follows_the_ac_load(watts, volts):
    assert rule_voltage_v(watts) == volts


@pytest.mark.parametrize(
    ("watts", "volts", "note"), [(900, 12, ""), (1499, 24, "The rule gives 12 V; 24 V suits the parts.")]
)
def test_the_voltage_leaves_the_rule_only_where_the_catalog_cannot_meet_it(watts, volts, note):
    sizing = calculate(
        NAME, {"location": "Nsukka", "loads": [{"watts": watts, "hours_per_day": 1}]}
    ).result.sizing
    step = next(step for step in sizing.steps if step.name == "System voltage")
    assert (step.value, step.note) == (volts, note)


@pytest.mark.parametrize(
    ("watts", "kva", "litres_per_hour"),
    [(10_000, 12.5, 4.3), (10_001, 19, 5.6), (20_000, 25, 6.7), (24_000, 31, 9.5), (30_000, 38, 10.4)],
)
def test_the_next_generator_up(watts, kva, litres_per_hour):
    result = example(NAME, loads=[{"watts": watts, "hours_per_day": 2}]).result
    assert result.generator_chosen.model.rating_va == 1000 * kva
    assert result.generator_running.litres == approx(8760 * litres_per_hour)


@pytest.mark.parametrize(("kw", "litres"), [(10, 1.55), (20, 3.1)])
def test_a_lightly_loaded_set_burns_as_at_its_least_load(kw, litres):
    curve = {"idle_l_per_h_per_kw": 0.08, "slope_l_per_kwh": 0.25, "min_load_fraction": 0.3}
    typed = {"price": 1, "rating_va": 1250 * kw, **curve}
    loads = [{"watts": 1000, "start": "12:00", "end": "13:00"}]
    year = example(
        NAME, loads=loads, generators=[typed], generator_hours_per_day=None
    ).result.generator_running
    assert (year.hours, year.litres) == approx((365, 365 * litres))


def test_a_catalog_generator_burns_the_catalogs_fuel():
    request = {"location": "Kano", "loads": HOME, "generators": ["10 kVA diesel generator"]}
    chosen = calculate(NAME, request).result.generator_chosen
    assert (chosen.model.name, chosen.fuel_price_per_litre) == ("10 kVA diesel generator", 2_500)


def test_the_generator_can_win():
    free = {"price": 1000, "rating_va": 6000, "litres_per_hour": 1}
    outcome = example(NAME, generators=[free], fuel_price_per_litre=1)
    assert service.report(outcome).answer.startswith("A diesel generator is cheaper")
    assert outcome.result.appraisal.payback_years is None


@pytest.mark.parametrize(
    ("changes", "path", "words"),
    [
        ({"loads": [{"watts": 40_000, "hours_per_day": 1}]}, "generators", "Type in a larger one"),
        ({"generator_hours_per_day": 1}, "generator_hours_per_day", "at least 1.3 hours"),
        ({"currency": "USD", "fuel_price_per_litre": None}, "fuel_price_per_litre", "currency"),
        ({"currency": "USD", "generators": None}, "generators", "currency"),
    ],
)
def test_refusals(changes, path, words):
    found_path, message = refusal(NAME, **changes)
    assert found_path == path
    assert words in message
