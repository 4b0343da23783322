"""Whole designs on the starter catalog, checked again from their parts' ratings."""

import math

import pytest

from calculators.engine.power.system import design_system, record_hours
from tests.engine.power.design.support import STARTER, designed, part, random_inputs, steady

TODAY = {
    "grid_hours_per_day": 8,
    "grid_price_per_kwh": 60,
    "has_generator": True,
    "fuel_price_per_litre": 1350,
}
# IEC 60364-5-52, method B1, at 30 °C.
AMPS = {1.5: 17.5, 2.5: 24, 4: 32, 6: 41, 10: 57, 16: 76, 25: 101, 35: 125, 50: 151, 70: 192, 95: 232}
AMPS |= {120: 269, 150: 300, 185: 341, 240: 400}
PROTECTION = {"battery_fuse", "battery_isolator", "ac_breaker", "ac_surge", "rcd", "earthing"}


@pytest.fixture(scope="module", params=range(24))
def study(request):
    inputs = random_inputs(request.param, most_w=100 * 500 ** (request.param / 23))
    return inputs, design_system(inputs, STARTER)


def test_inverter_and_bank_carry_the_peak_and_the_surge(study):
    inputs, result = study
    system, load, bank = result.recommended, result.load, result.recommended.bank
    dc_w = sum(each.watts for each in inputs.loads if each.current == "dc")
    assert system.inverter_w >= load.peak_w - dc_w
    assert system.inverter_va >= (load.peak_w - dc_w) / 0.8
    assert system.inverter_surge_w >= load.surge_w - dc_w
    assert system.inverter.phases == load.phases
    assert system.inverter_count <= system.inverter.max_parallel
    assert bank.parallel * bank.battery.max_discharge_a * bank.voltage_v >= load.surge_w
    assert bank.series <= bank.battery.max_series
    assert bank.parallel <= bank.battery.max_parallel


def test_strings_keep_within_their_inputs(study):
    _, result = study
    array, inverter = result.recommended.array, result.recommended.inverter
    if array is None:
        assert result.recommended.kind == "backup"
        return
    assert sum(each.inputs * each.series * each.parallel for each in array.strings) == array.count
    module, cold_k = array.module, result.sun.temperatures.coldest_c - 25
    for each in array.strings:
        cold_v = each.series * module.voc_v * (1 + module.voc_coefficient_per_k * cold_k)
        assert cold_v <= (array.controller or inverter).pv_max_v
        most_a = array.controller.pv_max_isc_a if array.controller else inverter.mppt_max_isc_a
        assert each.parallel * module.isc_a <= most_a
        assert array.controller or each.hot_vmp_v >= inverter.mppt_min_v


def test_every_circuit_is_protected_and_within_its_voltage_drop(study):
    inputs, result = study
    system = result.recommended
    for circuit in system.circuits:
        assert circuit.design_a <= circuit.device_a <= circuit.cable_a, circuit
        assert circuit.cable_a <= circuit.cable_runs * AMPS[circuit.cable_mm2] * 1.06
        assert circuit.drop_fraction <= (0.01 if circuit.kind == "battery" else 0.03)
    roles = {line.role for line in system.lines}
    assert roles >= PROTECTION | ({"pv_isolator", "dc_surge", "mounting"} if system.array else set())
    assert ("changeover" in roles) == (inputs.has_power_today or system.generator is not None)
    fused = bool(system.array) and any(each.parallel >= 3 for each in system.array.strings)
    assert ("string_fuse" in roles) == fused


def test_the_promise_holds_hour_by_hour_and_the_bill_adds_up(study):
    inputs, result = study
    system, hours = result.recommended, record_hours(inputs, result)
    assert hours.unserved_kwh.sum() / hours.load_kwh.sum() == pytest.approx(
        1 - system.served_fraction, abs=1e-9
    )
    assert system.served_fraction >= inputs.target_served_fraction - 1e-9
    assert sum(line.amount for line in system.lines) == system.total_price
    assert sum(system.ledger.by_component().values()) == pytest.approx(system.life_cycle_cost)


def test_the_three_choices_are_what_they_are_called(study):
    _, result = study
    cheap, best, independent = result.choices
    assert cheap.total_price <= best.total_price
    assert best.life_cycle_cost <= min(cheap.life_cycle_cost, independent.life_cycle_cost) + 1
    assert all(best.life_cycle_cost <= o.life_cycle_cost + 1 for o in result.options if o.battery_kwh)
    costs = [point.life_cycle_cost for point in result.reliability]
    assert costs == sorted(costs)


@pytest.mark.parametrize("watts", [100, 400, 2000, 10_000, 50_000])
def test_the_starter_catalog_builds_sensible_systems(watts):
    result = designed([{"watts": watts, "start": "10:00", "end": "22:00"}])
    system, daily_kwh = result.recommended, 12 * watts / 1000
    assert system.meets_target
    # A hybrid inverter must take the array as well as carry the load.
    assert watts <= system.inverter_w <= max(4 * watts, 1100 * system.pv_kwp)
    # A kW of panels gives Lagos 2.5 to 4.5 kWh a day; four of the twelve hours are dark.
    assert daily_kwh / 4.5 < system.pv_kwp < daily_kwh / 1.2
    assert daily_kwh / 3 < system.bank.usable_kwh < 2 * daily_kwh


def test_a_common_package_is_near_its_market_price():
    pins = {
        "inverter": part("5 kVA hybrid inverter, 48 V"),
        "inverter_count": 1,
        "battery": part("10.24 kWh lithium battery, 51.2 V"),
        "battery_count": 1,
        "module": part("600 W solar panel"),
        "module_count": 7,
    }
    assert float(designed(steady(450), parts=pins).recommended.total_price) == pytest.approx(5.85e6, rel=0.2)


def test_worn_parts_still_meet_the_target_and_new_ones_do_better():
    aged = designed(steady(450)).recommended
    new = designed(steady(450), ageing={"module_years": 0, "battery_capacity": 1}).recommended
    assert aged.served_fraction_new > aged.served_fraction >= 0.99
    assert new.life_cycle_cost < aged.life_cycle_cost


def test_voltage_drop_on_the_mains_run_has_its_closed_form():
    system = designed(steady(450), electrical={"ac_cable_m": 80}).recommended
    run = next(circuit for circuit in system.circuits if circuit.kind == "ac_output")
    # Copper at its working temperature is 0.021 to 0.023 Ω mm²/m.
    drop_v = 2 * 80 * 0.022 / run.cable_mm2 * system.inverter.rating_va / 230
    assert run.drop_fraction == pytest.approx(drop_v / 230, rel=0.08)


def test_three_phase_current():
    system = designed(steady(3000), electrical={"phases": 3}).recommended
    run = next(circuit for circuit in system.circuits if circuit.kind == "ac_output")
    assert run.design_a == pytest.approx(system.inverter.rating_va / (math.sqrt(3) * 400))


def test_a_budget_gives_the_best_within_it_and_says_what_is_lost():
    loads = [*steady(100), {"name": "Cooler", "watts": 900, "start": "20:00", "end": "04:00"}]
    free = designed(loads).recommended
    budget = 0.55 * float(free.total_price)
    result = designed(loads, budget=budget)
    assert all(offer.total_price <= budget for offer in result.choices)
    assert not result.recommended.meets_target
    assert (result.shortfall.cause, result.shortfall.leave_off) == ("budget", ("Cooler",))
    assert budget < result.shortfall.price_to_meet_target <= free.total_price + 1


def test_every_supply_is_compared_with_todays():
    result = designed(steady(450), supply=TODAY)
    kinds = [option.kind for option in result.options]
    assert kinds == ["today", "generator", "backup", "solar", "solar_grid", "solar_generator"]
    for option in result.options[1:]:
        saved = result.baseline.life_cycle_cost - option.life_cycle_cost
        assert option.against_today.npv == pytest.approx(saved, abs=1)


def test_a_generator_that_runs_little_today_earns_little_credit():
    all_day = designed(steady(450), supply=TODAY)
    evenings = designed(steady(450), supply=TODAY | {"generator_hours_per_day": 4})
    assert evenings.baseline.fuel_litres == pytest.approx(all_day.baseline.fuel_litres / 4, rel=0.02)
    assert evenings.recommended.against_today.npv < all_day.recommended.against_today.npv / 3
