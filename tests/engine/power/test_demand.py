import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pydantic import ValidationError

from calculators.engine.power.demand import demand_year
from calculators.engine.power.loads import Load, LoadProfile
from calculators.engine.schema import InputError


def test_a_window_may_cross_midnight():
    demand = demand_year([Load(watts=100, start="18:00", end="06:00")])
    assert demand.daily_kwh == 1.2
    assert demand.ac_kw.reshape(365, 24) == pytest.approx(np.tile([0.1] * 6 + [0] * 12 + [0.1] * 6, (365, 1)))


def test_part_hours_are_shared_out():
    demand = demand_year([Load(watts=1000, start="06:45", end="08:30")])
    assert demand.ac_kw[5:10] == pytest.approx([0, 0.25, 1, 0.5, 0])


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ({"hours_per_day": 6, "start": "19:00", "end": "22:00"}, "hours_per_day: 6 hours do not fit"),
        ({"hours_per_day": 25}, "less than or equal to 24"),
        ({}, "Give the hours a day"),
        ({"start": "19:00"}, "end: Give both times"),
        ({"start": "24:30", "end": "06:00"}, "24-hour clock"),
        ({"start": "7pm", "end": "06:00"}, "24-hour clock"),
        ({"start": "19:60", "end": "06:00"}, "24-hour clock"),
    ],
)
def test_impossible_hours_are_refused(row, words):
    with pytest.raises(ValidationError, match=words):
        Load(watts=100, **row)


@pytest.mark.parametrize("zero", ["watts", "quantity", "hours_per_day", "days_per_week", "duty_cycle"])
def test_no_load_is_refused(zero):
    for loads in ([], [Load(**{"watts": 100, "hours_per_day": 5, zero: 0})]):
        with pytest.raises(InputError, match="loads: Add a load"):
            demand_year(loads)


def test_a_short_use_keeps_its_full_power():
    demand = demand_year([Load(watts=1400, hours_per_day=0.25)])
    assert (demand.daily_kwh, demand.peak_w) == (0.35, 1400)


def test_a_motor_starts_on_top_of_what_is_running():
    cooler = Load(watts=1200, hours_per_day=8, surge_factor=3)
    demand = demand_year([cooler, Load(watts=300, hours_per_day=8)])
    assert (demand.peak_w, demand.surge_w) == (1500, 3900)


def test_motors_start_one_at_a_time():
    pumps = Load(watts=500, quantity=2, hours_per_day=1, surge_factor=4)
    assert demand_year([pumps, Load(watts=200, hours_per_day=24, surge_factor=5)]).surge_w == 1200 + 1500


def test_loads_that_never_meet_do_not_add_up():
    morning = Load(watts=1000, start="06:00", end="09:30", surge_factor=2)
    demand = demand_year([morning, Load(watts=1500, start="09:30", end="12:00")])
    assert (demand.peak_w, demand.surge_w) == (1500, 2000)


def test_dc_loads_are_kept_apart():
    demand = demand_year([Load(watts=100, hours_per_day=10), Load(watts=20, hours_per_day=5, current="dc")])
    assert (demand.ac_daily_kwh, demand.dc_daily_kwh) == (1, 0.1)
    assert (demand.ac_peak_w, demand.dc_peak_w, demand.peak_w) == (100, 20, 120)


def test_a_working_week():
    demand = demand_year([Load(watts=1000, start="08:00", end="16:00", days_per_week=5.5)])
    assert demand.ac_kw.reshape(365, 24).sum(axis=1)[:8] == pytest.approx([8, 8, 8, 8, 8, 4, 0, 8])


def test_a_metered_year_is_scaled_and_added():
    profile = LoadProfile(hourly_kw=[10 / 24] * 8760, peak_kw=2, scale=1.5)
    demand = demand_year([Load(watts=100, hours_per_day=10)], profile)
    assert (demand.daily_kwh, demand.peak_w) == (16, 3100)


@st.composite
def loads(draw):
    start, length = draw(st.integers(0, 1439)), draw(st.integers(1, 1440))
    times = ["{:02}:{:02}".format(*divmod(minute % 1440, 60)) for minute in (start, start + length)]
    return Load(
        watts=draw(st.floats(100, 5000)),
        quantity=draw(st.integers(1, 9)),
        hours_per_day=length / 60 * draw(st.floats(0.1, 1)),
        days_per_week=draw(st.floats(0.5, 7)),
        duty_cycle=draw(st.floats(0.1, 1)),
        current=draw(st.sampled_from(["ac", "dc"])),
        **draw(st.sampled_from([{}, {"start": times[0], "end": times[1]}])),
    )


@given(st.lists(loads(), min_size=1, max_size=6))
def test_the_year_holds_every_watt_hour_and_no_hour_tops_the_peak(rows):
    demand = demand_year(rows)
    wh = sum(r.watts * r.quantity * r.hours_per_day * r.duty_cycle * r.days_per_week / 7 for r in rows)
    assert demand.daily_kwh == pytest.approx(wh / 1000)
    assert 1000 * (demand.ac_kw + demand.dc_kw).max() <= demand.peak_w * (1 + 1e-9)
    assert demand.peak_w <= sum(row.watts * row.quantity for row in rows) * (1 + 1e-9)
