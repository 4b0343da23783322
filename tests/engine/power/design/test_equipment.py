"""Parts chosen by hand: what is refused, in which words, and what is allowed."""

import pytest

from calculators.engine.power.design.matching import series_counts
from calculators.engine.schema import InputError
from tests.engine.power.design.support import STARTER, designed, part, steady

COOLING = [
    {"name": "Air conditioner", "watts": 1200, "surge_factor": 3, "start": "12:00", "end": "16:00"},
    {"name": "Others", "watts": 300, "hours_per_day": 24},
]
PANEL = part("550 W solar panel", vmp_v=41.7, imp_a=13.2)  # Voc 49.6 V, -0.26 %/K
HYBRID = part("5 kVA hybrid inverter, 48 V")
PLAIN = part("5 kVA inverter, 48 V")
TEN_DEGREES = {"coldest_c": 10}


def refusal(loads, **request):
    with pytest.raises(InputError) as refused:
        designed(loads, **request)
    return str(refused.value)


def test_a_short_use_of_an_iron_needs_an_inverter_that_carries_it():
    result = designed([{"name": "Iron", "watts": 1400, "hours_per_day": 0.25}])
    assert result.load.daily_kwh == pytest.approx(0.35)
    assert result.recommended.inverter_w >= 1400


def test_a_motor_start_is_carried_by_inverter_and_battery():
    result = designed(COOLING)
    system, bank = result.recommended, result.recommended.bank
    assert result.load.surge_w == 3900
    assert system.inverter_surge_w >= 3900
    assert bank.parallel * bank.battery.max_discharge_a * bank.voltage_v >= 3900


def test_too_low_a_surge_rating_is_refused():
    told = refusal(COOLING, parts={"inverter": part("2.5 kVA inverter, 24 V", surge_w=3000)})
    assert told.startswith("parts.inverter:")
    assert "3,000 W" in told
    assert "3,900 W" in told


def test_a_battery_limited_to_100_a_cannot_start_the_motor():
    told = refusal(COOLING, parts={"battery": part("2.56 kWh lithium battery, 25.6 V"), "battery_count": 1})
    assert "can give 100 A" in told
    assert "when a motor starts" in told


def test_three_in_series_are_too_much_for_a_150_v_controller():
    controller = part("60 A MPPT charge controller")
    pins = {"inverter": PLAIN, "controller": controller, "controller_count": 1, "module": PANEL}
    told = refusal(steady(200), parts=pins | {"module_count": 3}, electrical=TEN_DEGREES)
    assert "154.6 V, over its 150 V" in told


def test_on_500_v_nine_in_series_pass_and_ten_fail():
    pins = {"inverter": HYBRID, "inverter_count": 1, "module": PANEL}
    nine = designed(steady(400), parts=pins | {"module_count": 9}, electrical=TEN_DEGREES)
    (strings,) = nine.recommended.array.strings
    assert (strings.series, strings.cold_voc_v) == (9, pytest.approx(9 * 49.6 * 1.039))
    told = refusal(steady(400), parts=pins | {"module_count": 10}, electrical=TEN_DEGREES)
    assert "515.3 V, over its 500 V" in told


def test_two_strings_on_an_input_made_for_one_are_flagged():
    inverter = part(HYBRID.name, mppt_max_a=13, mppt_max_isc_a=30, pv_max_w=8000)
    pins = {"inverter": inverter, "inverter_count": 1, "module": PANEL, "module_count": 12}
    assert "as 2 strings of 6, they work at 26.4 A, over its 13 A" in refusal(steady(400), parts=pins)
    assert designed(steady(400), parts=pins | {"module_count": 6}).recommended.array.count == 6


@pytest.mark.parametrize(
    ("inverter", "battery", "series", "volts"),
    [
        (HYBRID.name, "5.12 kWh lithium battery, 51.2 V", 1, 51.2),
        ("7.5 kVA inverter, 120 V", "200 Ah tubular battery, 12 V", 10, 120),
        ("10 kVA inverter, 180 V", "200 Ah tubular battery, 12 V", 15, 180),
    ],
)
def test_banks_that_suit_their_inverters(inverter, battery, series, volts):
    bank = designed(
        steady(500), parts={"inverter": part(inverter), "battery": part(battery)}
    ).recommended.bank
    assert (bank.series, bank.voltage_v) == (series, volts)


@pytest.mark.parametrize(("cell_v", "series"), [(2, 24), (6, 8), (12, 4), (12.8, 4), (25.6, 2), (36, None)])
def test_a_48_v_bank_never_gets_a_cell_too_many(cell_v, series):
    battery = part("200 Ah tubular battery, 12 V", nominal_v=cell_v, max_series=60)
    assert series_counts(battery, PLAIN) == ([series] if series else [])


@pytest.mark.parametrize(
    ("pins", "words"),
    [
        ({"battery": part("2.56 kWh lithium battery, 25.6 V")}, "parts.battery: .*needs a 48 V bank"),
        ({"battery": part("200 Ah gel battery, 12 V"), "battery_count": 6}, "in strings of 4"),
        ({"battery": part("200 Ah gel battery, 12 V"), "battery_count": 16}, "allows 3 strings"),
        ({"inverter_count": 7}, "parts.inverter_count: .*allows 6"),
        ({"module": PANEL, "module_count": 2}, "under its 120 V"),
        ({"controller": part("20 A MPPT charge controller")}, "parts.controller: .*12, 24 V"),
        ({"module_count": 0}, "needs the grid or a generator"),
    ],
)
def test_a_bad_choice_is_told_exactly(pins, words):
    with pytest.raises(InputError, match=words):
        designed(steady(300), parts={"inverter": HYBRID} | pins)


def test_parts_and_site_must_have_the_same_phases():
    told = refusal(steady(300), parts={"inverter": HYBRID}, electrical={"phases": 3})
    assert "is single-phase, but the site is three-phase" in told


def test_a_system_chosen_far_too_small_shows_what_goes_unserved():
    battery = part("200 Ah gel battery, 12 V")
    pins = {"module": PANEL, "module_count": 1, "battery": battery, "battery_count": 1}
    result = designed(steady(10_000 / 24), parts=pins)
    system = result.recommended
    assert (system.pv_kwp, system.battery_kwh) == pytest.approx((0.55, 2.4))
    # 550 W in five hours of sun is at most 2.75 of the 10 kWh.
    assert 0.05 < system.served_fraction < 0.275
    assert result.shortfall.cause == "chosen_parts"
    assert result.shortfall.unserved_kwh_per_day == pytest.approx(10 * (1 - system.served_fraction))


def test_500_kw_is_carried_in_parallel_or_refused():
    at_noon = {"start": "11:00", "end": "13:00"}
    assert "beyond the catalog" in refusal([{"watts": 100_000, "quantity": 5, **at_noon}])
    system = designed([{"watts": 100_000, **at_noon}]).recommended
    assert system.inverter_w >= 100_000
    assert 1 < system.inverter_count <= system.inverter.max_parallel


@pytest.mark.parametrize(
    ("kind", "words"),
    [("batteries", "no batteries"), ("modules", "no solar panels"), ("cables", "cable that carries")],
)
def test_an_empty_shelf_is_named(kind, words):
    assert words in refusal(steady(300), catalog=STARTER.model_copy(update={kind: ()}))
