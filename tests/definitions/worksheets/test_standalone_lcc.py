"""Reference values: Güney, Onat and Koçyiğit, figure 8, recomputed."""

import pytest
from pytest import approx

from calculators.reports.blocks import Text
from tests.definitions.worksheets import HOME, blocks_of, by_component, calculate, example, refusal

pytestmark = pytest.mark.usefixtures("starter")
NAME = "standalone-lcc"


def test_ankara():
    result = example(NAME).result
    sizing, parts = result.sizing, by_component(result.cost)
    ours = (sizing.daily_ah, sizing.autonomy_days, sizing.design_current_a)
    assert ours == approx((47.738, 3.476, 23.062), abs=5e-4)
    assert sizing.bank_ah == approx(207.4, abs=0.05)
    assert (sizing.kit.modules.unrounded, sizing.kit.batteries.unrounded) == approx((2.13, 2.07), abs=0.005)
    assert sizing.fuse_a == 32  # above 2 × 11.6 × 1.25
    assert {name: each.life_cycle_cost for name, each in parts.items()} == approx(
        {
            "Modules": 1276,
            "Batteries": 446.32,
            "Controllers": 69.14,
            "Inverters": 36.38,
            "Balance of system": 127.6,
            "Upkeep": 992.55,
        },
        abs=0.005,
    )
    assert [each.replacement_count for each in parts.values()] == [0, 4, 3, 4, 0, 0]
    assert result.cost.life_cycle_cost == approx(2_947.99, abs=0.005)
    assert result.cost.unit_cost_per_kwh == approx(0.337, abs=5e-4)
    discounted_kwh = 175.2 * sum((1.05 / 1.1) ** year for year in range(1, 51))
    assert result.cost.levelised_cost_per_kwh == approx(2_947.99 / discounted_kwh, rel=1e-5)


def test_the_papers_total_pays_upkeep_once_too_often():
    ours = example(NAME).result.cost.life_cycle_cost
    assert ours + 50 * (1.05 / 1.1) ** 50 == approx(2_953, abs=0.5)


def test_the_method_rounds_up():
    result = example(NAME, counts=None).result
    assert (result.sizing.kit.modules.count, result.sizing.kit.batteries.count) == (3, 3)
    assert result.cost.life_cycle_cost == approx(3_872.95, abs=0.005)
    assert result.without_overrides is None
    overruled = example(NAME)
    assert overruled.result.without_overrides.life_cycle_cost == result.cost.life_cycle_cost
    assert "3 modules and 3 batteries" in blocks_of(Text, overruled)[0].text


def test_fuel_displaced_and_social_cost():
    result = example(NAME, social_cost_per_kwh=0.27).result
    tonnes = {each.fuel: each.tonnes for each in result.displaced}
    assert tonnes == approx(
        {"Coal": 3.587, "Lignite": 7.175, "Natural gas": 2.790, "Diesel": 2.511}, abs=5e-4
    )
    assert result.displaced[0].cost == approx(430, abs=0.5)
    assert result.social_cost_avoided == approx(0.27 * 8_760)


def test_the_catalogs_fuels_lose_their_prices_in_another_currency():
    displaced = example(NAME, fuels=None).result.displaced
    assert [(each.fuel, each.cost) for each in displaced][:2] == [("Coal", None), ("Diesel", None)]
    at_home = calculate(NAME, {"location": "Kano", "loads": HOME}).result.displaced
    assert at_home[0].cost == approx(160_000 * at_home[0].tonnes)


@pytest.mark.parametrize(
    ("critical", "sun_hours", "days"), [(True, 2.3, 13.93), (False, 1, 4.1), (False, 9, 1), (True, 9.5, 1)]
)
def test_days_of_autonomy(critical, sun_hours, days):
    assert example(NAME, critical=critical, sun_hours=sun_hours).result.sizing.autonomy_days == approx(days)


def test_months_of_use_set_the_sun_the_energy_and_the_check():
    result = example(NAME, sun_hours=None, sun_plane="horizontal", months=[6, 7, 8], counts=None).result
    assert (result.sizing.sun.month, result.sizing.sun.hours) == (8, 6.82)
    assert result.yearly_kwh == approx(0.48 * 92)
    used = [month for month, share in enumerate(result.check.monthly_served_fraction, 1) if share is not None]
    assert used == [6, 7, 8]


def test_dc_loads_need_no_inverter():
    result = example(NAME, loads=[{"watts": 20, "hours_per_day": 24, "current": "dc"}]).result
    assert result.sizing.daily_ah == approx(480 / 12 / 0.98 / 0.9)
    assert "Inverters" not in by_component(result.cost)


def test_too_few_parts_give_a_result_that_shows_the_shortfall():
    check = example(NAME, loads=[{"watts": 80, "hours_per_day": 24}], counts={"modules": 1}).result.check
    assert check.served_fraction < 0.5
    assert check.weakest_month in (12, 1)


def test_salvage_of_the_life_left():
    parts = by_component(example(NAME, salvage="life_left").result.cost)
    assert parts["Modules"].salvage == approx(-1276 / 3 * (1.05 / 1.1) ** 50)
    assert parts["Batteries"].salvage == 0


@pytest.mark.parametrize(
    ("changes", "path", "words"),
    [
        ({"inverter": {"battery_v": 24}}, "inverter", "runs on 24 V, but the system is 12 V"),
        ({"battery": {"nominal_v": 48}}, "battery", "cannot make a 12 V bank"),
        ({"module": {"nominal_v": 24}}, "module", "PWM"),
        ({"module": {"power_w": 1800}}, "module.power_w", "not a 12 V module"),
        ({"controller": {"battery_voltages_v": [24, 48]}}, "controller", "charges 24, 48 V banks"),
        ({"controller": {"charge_a": 10}}, "controller", "One string needs 14.5 A"),
        ({"module": {"voc_v": 22}, "controller": {"pv_max_v": 24}}, "controller", "when cold"),
        ({"inverter": {"rating_va": 5000}}, "inverter", "over 5 times the 25 VA needed"),
        ({"battery": {"capacity_ah": 3000}}, "battery", "over 5 times"),
        ({"controller": {"charge_a": 400}}, "controller", "over 5 times"),
        ({"battery": {"nominal_v": 6}, "counts": {"batteries": 3}}, "counts.batteries", "multiple of 2"),
        ({"battery": {"nominal_v": 2, "max_series": 4}}, "battery", "6 in series"),
        ({"sun_hours": 0.5}, "sun_hours", "one peak sun hour"),
        ({"months": [13]}, "months.0", "12"),
        ({"module": None}, "module", "currency"),
    ],
)
def test_refusals_give_the_reason_at_the_field(changes, path, words):
    found_path, message = refusal(NAME, **changes)
    assert found_path == path
    assert words in message
