"""Reference values: Akinola and others (2024), table 2, recomputed."""

import pytest
from pytest import approx

from calculators import service
from calculators.reports.blocks import Chart, Notice, Text
from tests.definitions.worksheets import blocks_of, example, refusal

pytestmark = pytest.mark.usefixtures("starter")
NAME = "energy-sizing"


def at_load(watts, **changes):
    return example(NAME, loads=[{"watts": watts, "hours_per_day": 24}], **changes).result


@pytest.mark.parametrize(
    ("watts", "design_wh", "array_w", "modules", "controller_a", "inverter_kva"),
    [
        (1_000, 31_189.08, 4_455.58, 22.28, 189.36, 1.56),
        (2_500, 77_972.71, 11_138.96, 55.69, 473.41, 3.91),
        (64_000, 1_996_101.36, 285_157.34, 1_425.79, 12_119.19, 100.00),
    ],
)
def test_the_papers_table(watts, design_wh, array_w, modules, controller_a, inverter_kva):
    result = at_load(watts)
    ours = (result.design_wh, result.array_w, result.kit.modules.unrounded, result.unrounded_controller_a)
    assert ours == approx((design_wh, array_w, modules, controller_a), abs=0.0051)
    assert result.inverter_va / 1000 == approx(inverter_kva, abs=0.0051)


def test_ogun_in_whole_parts_with_its_price():
    result = example(NAME).result
    kit = result.kit
    assert (kit.modules.count, kit.modules.series) == (23, 1)
    assert result.controller_a == approx(23 * 6.8 * 1.25)
    parts = 23 * 62_000 + 26 * 230_000 + 2 * 260_000 + 290_000
    assert (result.price.parts, result.price.total) == approx((parts, 1.2 * parts + 500_000))


def test_the_bank_divides_by_the_depth_of_discharge_and_counts_batteries():
    """The paper multiplies by 1.3 for 1,689 Ah, and its 8.45 "batteries" are strings."""
    result = example(NAME).result
    assert result.bank_ah == approx(2_599.09, abs=0.005)
    assert (result.kit.batteries.count, result.kit.batteries.series) == (26, 2)
    as_the_paper = example(NAME, battery={"depth_of_discharge": 1 / 1.3}).result
    assert as_the_paper.bank_ah == approx(1_689, abs=0.5)
    assert as_the_paper.kit.batteries.unrounded / 2 == approx(8.45, abs=0.005)
    assert as_the_paper.kit.batteries.count == 18


def test_hours_of_sunshine_are_not_peak_sun_hours():
    paper = example(NAME)
    # 4.6 kW × 4.6 hours × about 0.8 from the array × 0.8 from the inverter is 56 % of 24 kWh.
    assert paper.result.check.served_fraction == approx(0.56, abs=0.04)
    notice = blocks_of(Notice, paper)[0]
    assert notice.level == "warning"
    assert "August is the weak month" in notice.text
    assert "the 7 peak sun hours typed in" in blocks_of(Notice, paper)[1].text
    assert example(NAME, inverter={"efficiency": 0.96}).result.check.served_fraction == approx(
        2 / 3, abs=0.04
    )

    ours = example(NAME, sun_hours=None, inverter={"efficiency": 0.96}).result
    assert (ours.sun.month, ours.sun.hours) == (8, approx(3.6, abs=0.15))
    assert ours.check.served_fraction > 0.95


def test_the_latitude_rule_is_shown_and_not_recommended():
    outcome = example(NAME)
    tilt = outcome.result.tilt
    assert (tilt.tilt_deg, tilt.rule_deg) == (10, approx(35.43, abs=0.02))  # the catalog has 7.156°
    at_7_14 = example(NAME, location={"catalog": "Abeokuta", "latitude": 7.14}).result
    assert at_7_14.tilt.rule_deg == approx(35.43, abs=0.005)
    assert tilt.rule_loss_in_year == approx(0.07, abs=0.01)
    # An even sky gives 11 %. Perez's sends more of the light from near the sun, so a bad tilt loses more.
    assert 0.11 <= tilt.rule_loss_in_worst_month < 0.16
    assert any("35.4°" in text.text for text in blocks_of(Text, outcome))


def test_south_of_the_equator_the_array_faces_north():
    tilt = example(NAME, location="Lusaka").result.tilt
    assert (tilt.azimuth_deg, tilt.rule_deg) == (0, approx(0.9 * 15.4 + 29, abs=0.1))


def test_cables_follow_the_standard_derated_for_heat():
    """The paper puts 309 A on 35 mm². At about 40 °C, 185 mm² carries 297 A and 240 mm² 348 A."""
    small, large = at_load(1_000).cables[-1], at_load(54_400).cables[-1]
    assert (small.current_a, small.area_mm2) == (approx(1000 / 220 * 1.25), 1.5)
    assert (round(large.current_a), large.area_mm2, large.in_parallel) == (309, 240, 1)
    assert at_load(76_800).cables[-1].in_parallel == 2


def test_a_long_cable_is_sized_by_its_voltage_drop():
    run = example(NAME, cables={"ac_m": 200}).result.cables[-1]
    # 2 × 200 m × 0.0225 × 5.68 A is 51.1 V on 1 mm², and 3 % of 220 V needs 7.7 mm².
    assert (run.area_mm2, run.voltage_drop) == (10, approx(5.114 / 220, rel=1e-3))


def test_margin_tracking_and_storage():
    result = example(NAME, load_margin=0.25, tracking_factor=1.25, autonomy_days=2).result
    assert (result.total_wh, result.array_w) == approx((30_000, 4_455.58), abs=0.005)
    assert result.bank_ah == approx(2.5 * 2_599.09, abs=0.02)


def test_the_design_against_load_and_across_the_zones():
    outcome = example(NAME)
    by_load = {row.load_w: row for row in outcome.result.by_load}
    assert (by_load[1000].total_price, by_load[2500].modules) == (outcome.result.price.total, 56)
    zones = sorted(outcome.result.by_zone.items(), key=lambda item: -item[1].sun_hours)
    assert len(zones) == 6
    # As the paper finds, the north needs the fewest modules and the South South the most.
    assert zones[0][0].startswith("North")
    assert zones[-1][0].replace("-", " ") == "South South"
    assert zones[0][1].modules < zones[-1][1].modules
    assert {"Parts against load", "Modules needed in each zone"} <= {
        c.title for c in blocks_of(Chart, outcome)
    }


def test_a_pwm_controller_is_flagged_and_loses_energy():
    tracked, held = example(NAME).result, example(NAME, controller={"kind": "pwm"}).result
    assert not tracked.kit.warnings
    assert "PWM" in held.kit.warnings[0]
    assert held.check.served_fraction < tracked.check.served_fraction


def test_polar_night_is_refused_at_the_town():
    dark = {
        "latitude": 78,
        "longitude": 15,
        "utc_offset": 1,
        "ghi_kwh_m2_day": [0, 0, 0.5, 2.5, 4.5, 5, 4, 2.5, 1, 0.1, 0, 0],
        "air_temp_c": [-5] * 12,
    }
    request = example(NAME).request | {"location": dark, "sun_hours": None}
    with pytest.raises(service.Invalid, match=r"location: .* has almost no sun"):
        service.calculate(example(NAME).calculator, request)


def test_no_load_is_refused():
    assert refusal(NAME, loads=[])[0] == "loads"
