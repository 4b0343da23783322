from dataclasses import fields, replace

import microgrids
import numpy as np
import pytest

from calculators.engine.power import costs, dispatch_kernel
from calculators.engine.power.demand import demand_year
from calculators.engine.power.dispatch import Designs, Operation, conditions, direct_supply, record, simulate
from calculators.engine.power.loads import Load
from calculators.engine.power.parts import Generator
from calculators.engine.power.supply import Supply
from tests.engine.power.peer import random_pair, random_sun

DARK = np.zeros(8760)


def steady(kw=1.0, sun=DARK, current="ac", **supply):
    demand = demand_year([Load(watts=1000 * kw, hours_per_day=24, current=current)])
    return conditions(demand, sun, Supply(grid_price_per_kwh=60, **supply))


def diesel(kw):
    size = {"rating_va": 1250 * kw, "continuous_w": 1000 * kw}
    return Generator(price=0, idle_l_per_h_per_kw=0.08, slope_l_per_kwh=0.25, min_load_fraction=0.3, **size)


@pytest.mark.parametrize("seed", range(40))
def test_agrees_with_microgrids(seed):
    pair = random_pair(seed)
    their_year, their_costs = microgrids.simulate(pair.theirs)
    ours = simulate(pair.year, pair.design)
    book = costs.ledger(pair.plant, ours, pair.economics)
    for figure, expected in (
        (ours.served_kwh, their_year.served_energy),
        (ours.unserved_kwh, their_year.shed_energy),
        (ours.unserved_hours, their_year.shed_hours),
        (ours.spilled_kwh, their_year.spilled_energy),
        (ours.charge_kwh, their_year.storage_char_energy),
        (ours.discharge_kwh, their_year.storage_dis_energy),
        (ours.generator_kwh, their_year.gen_energy),
        (ours.generator_hours, their_year.gen_hours),
        (ours.fuel_litres, their_year.gen_fuel),
        (book.present_worth(), their_costs.npc),
        (costs.life_cycle_costs(pair.plant, ours, pair.economics), their_costs.npc),
        (costs.cost_per_kwh(book, ours.served_kwh.item(), pair.economics), their_costs.lcoe),
    ):
        assert figure == pytest.approx(expected, rel=1e-9, abs=1e-9)


@pytest.mark.parametrize(("rated_kw", "litres"), [(10, 1.55), (20, 3.1)])
def test_a_lightly_loaded_generator_burns_for_its_least_load(rated_kw, litres):
    year = conditions(demand_year([Load(watts=1000, start="12:00", end="13:00")]), DARK, Supply())
    hours = record(year, direct_supply().with_generator(diesel(rated_kw)))
    assert hours.fuel_litres[11:14] == pytest.approx([0, litres, 0])
    assert hours.dumped_kwh[12] == pytest.approx(0.3 * rated_kw - 1)


@pytest.mark.parametrize("current", ["ac", "dc"])
def test_grid_first_and_generator_otherwise(current):
    year = simulate(steady(current=current), direct_supply(8).with_generator(diesel(2)))
    assert (year.grid_kwh / 365, year.generator_kwh / 365) == pytest.approx((8, 16))
    assert (year.generator_hours / 365, year.unserved_kwh) == (16, 0)


def test_no_generator_runs_in_quiet_hours():
    design = Designs(battery_kwh=2, charger_kw=1, cycle_start=0.5, cycle_stop=1).with_generator(diesel(3))
    hours = record(steady(quiet_hours=["22:00-06:00"]), design)
    assert not hours.generator_hours.reshape(365, 24)[:, [22, 23, 0, 1, 2, 3, 4, 5]].any()
    assert 6 <= hours.unserved_hours.sum() / 365 <= 8


def test_the_grid_charges_within_the_chargers_limit():
    design = Designs(battery_kwh=50, charger_kw=2, charger_efficiency=0.8, grid_hours_per_day=4)
    hours = record(steady(grid_timetable=["00:00-04:00"]), design)
    assert hours.grid_kwh[:5] == pytest.approx([3.5, 3.5, 3.5, 3.5, 0])
    assert hours.unserved_hours[:24].tolist() == [0] * 12 + [1] * 12


def test_above_its_reserve_the_battery_spares_the_grid():
    noon = np.tile(np.arange(24) == 12, 365) * 1.0
    design = Designs(pv_kwp=20, battery_kwh=10, charger_kw=5, grid_hours_per_day=24, grid_reserve=0.4)
    hours = record(steady(sun=noon), design)
    assert (hours.stored_kwh.min(), hours.stored_kwh.max()) == pytest.approx((4, 10))
    assert hours.grid_kwh.sum() / 365 == pytest.approx(24 - 1 - 6)


def test_cycle_charging_runs_hard_between_its_levels_and_saves_fuel():
    following = Designs(battery_kwh=10, charger_kw=3).with_generator(diesel(3))
    cycling = replace(following, cycle_start=0.25, cycle_stop=0.8)
    hours = record(steady(), cycling)
    assert (hours.stored_kwh.min(), hours.stored_kwh.max()) == pytest.approx((2, 8))
    assert hours.generator_hours.sum() == pytest.approx(8760 / 3, abs=3)
    assert hours.fuel_litres.sum() == pytest.approx(8760 / 3 * (0.24 + 0.75), rel=1e-3)
    assert simulate(steady(), following).fuel_litres == pytest.approx(8760 * (0.24 + 0.25))


def test_a_generator_that_cannot_charge_follows_the_load():
    design = Designs(pv_kwp=3, battery_kwh=10).with_generator(diesel(3))
    year = steady(sun=random_sun(np.random.default_rng(0)))
    cycling = simulate(year, replace(design, cycle_start=0.3, cycle_stop=0.9))
    assert cycling.fuel_litres == simulate(year, design).fuel_litres


def test_converters_lose_and_limit():
    design = Designs(
        pv_kwp=10, controller_kw=4, inverter_kw=0.9, inverter_efficiency=0.75, idle_kw=0.1, battery_kwh=1
    )
    year = simulate(steady(sun=DARK + 1), design)
    assert year.pv_kwh / 8760 == pytest.approx(4)
    assert year.unserved_kwh / 8760 == pytest.approx(0.1)
    assert year.converter_loss_kwh / 8760 == pytest.approx(0.3 + 0.1)
    assert year.spilled_kwh / 8760 == pytest.approx(4 - 1.2 - 0.1)


def test_a_battery_with_no_source_serves_nothing():
    assert simulate(steady(), Designs(battery_kwh=1e6)).served_kwh == 0


def test_a_vast_battery_adds_no_energy():
    sun = random_sun(np.random.default_rng(0))
    year = simulate(steady(sun=sun), Designs(pv_kwp=np.array([1.0, 4, 6, 8]), battery_kwh=1e6))
    assert (year.served_kwh <= year.pv_kwh * (1 + 1e-9)).all()


def random_case(seed, count=1):
    random = np.random.default_rng(seed)

    def between(low, high, zero=0.0):
        return random.uniform(low, high, count) * (random.random(count) >= zero)

    rows = [Load(watts=random.uniform(50, 2000), start="17:00", end="09:00", days_per_week=6)]
    rows.append(Load(watts=random.uniform(0, 300), hours_per_day=12, current="dc"))
    supply = Supply(quiet_hours=["23-5"] * (seed % 2))
    return conditions(demand_year(rows), random_sun(random), supply), Designs(
        pv_kwp=between(0, 12, 0.2),
        controller_kw=between(1, 8),
        controller_efficiency=between(0.7, 1),
        battery_kwh=between(0, 30, 0.1),
        charge_kw=between(0.2, 6),
        discharge_kw=between(0.2, 6),
        charge_efficiency=between(0.8, 1),
        discharge_efficiency=between(0.8, 1),
        inverter_kw=between(0.2, 3, 0.1),
        inverter_efficiency=between(0.8, 1),
        idle_kw=between(0, 0.1),
        charger_kw=between(0, 3, 0.2),
        charger_efficiency=between(0.8, 1),
        grid_hours_per_day=between(0, 24, 0.4),
        grid_reserve=between(0, 1),
        generator_kw=between(0.3, 6, 0.3),
        generator_min_load=between(0, 0.6),
        cycle_start=between(0, 0.4),
        cycle_stop=between(0.4, 1, 0.5),
        load_scale=between(0.5, 1.5),
    )


@pytest.mark.parametrize("seed", range(150))
def test_every_hour_balances_and_keeps_within_the_ratings(seed):
    year, design = random_case(seed)
    h = record(year, design)
    taken = h.load_kwh - h.unserved_kwh + h.charge_kwh + h.spilled_kwh + h.dumped_kwh + h.converter_loss_kwh
    assert np.abs(h.pv_kwh + h.grid_kwh + h.generator_kwh + h.discharge_kwh - taken).max() < 1e-8
    gained = h.charge_kwh * design.charge_efficiency - h.discharge_kwh / design.discharge_efficiency
    assert np.abs(np.diff(h.stored_kwh) - gained[1:]).max() < 1e-9
    grid_on = year.grid_thresholds < design.grid_hours_per_day
    for amount, limit in (
        (h.stored_kwh, design.battery_kwh),
        (h.charge_kwh, design.charge_kw),
        (h.discharge_kwh, design.discharge_kw),
        (h.charge_kwh * h.discharge_kwh, 0),
        (h.unserved_kwh, h.load_kwh),
        (h.spilled_kwh, h.pv_kwh),
        (h.dumped_kwh, h.generator_hours * design.generator_kw * design.generator_min_load),
        (h.generator_hours * design.generator_kw * design.generator_min_load, h.generator_kwh),
        (h.generator_kwh, design.generator_kw * (year.generator_may_run & ~grid_on)),
        (h.grid_kwh * ~grid_on, 0),
        (h.charge_kwh, h.pv_kwh + design.charger_kw),
        (h.spilled_kwh * h.grid_kwh * (design.inverter_kw >= h.load_kwh), 0),
    ):
        assert (amount <= limit + 1e-8).all()
    if not design.cycle_stop:
        assert gained.sum() > -1e-6  # the year ends with at least the charge it began with


def test_a_design_runs_the_same_alone_in_a_batch_and_hour_by_hour():
    year, batch = random_case(0, count=75)
    together = simulate(year, batch)
    for index in (0, 7, 8, 63, 64, 74):
        one = Designs(**{k: v[index] for k, v in vars(batch).items() if np.ndim(v)})
        alone, hours = simulate(year, one), record(year, one)
        for name in (item.name for item in fields(Operation)):
            assert getattr(alone, name) == getattr(together, name)[index]
            by_hour = getattr(hours, name)
            assert getattr(alone, name) == pytest.approx(
                by_hour[-1] if name == "stored_kwh" else by_hour.sum()
            )


def test_an_empty_batch_gives_empty_totals():
    assert simulate(steady(), Designs(pv_kwp=np.zeros(0))).served_fraction.size == 0


def test_the_kernel_compiles_where_nothing_can_be_cached():
    sourceless = {}
    exec("def fill(values): values[0] = 7", sourceless)
    values = np.zeros(1)
    dispatch_kernel._compiled(sourceless["fill"])(values)
    assert values[0] == 7
