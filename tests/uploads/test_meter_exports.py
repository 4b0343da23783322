"""Logs as meters and inverters export them. The load is 0.5 kW, and 2.5 kW from 18:00: 24 kWh a day."""

from datetime import date, datetime, timedelta

import pytest

from calculators.uploads.profiles import read_profile
from catalog.readers.errors import Dialogue, Question

TIMES = [datetime(2024, 3, 11) + timedelta(minutes=30 * step) for step in range(96)]
DAY, HOURS = TIMES[:48], TIMES[:48:2]
CLOCK_WORDS = {0: "midnight", 12: "12 noon"}


def kw(moment):
    return 2.5 if moment.hour >= 18 else 0.5


def log(headings, row, times=TIMES):
    return "\n".join([headings, *(row.format(t=t, kw=kw(t), half=kw(t) / 2, w=kw(t) * 1000) for t in times)])


def read(text, **answers):
    return read_profile(text, Dialogue(answers))


EXPORTS = {
    "volts beside": log("Time,Active energy (kWh),Returned energy (kWh),Min V,Max V", "{t},{half},0,228,231"),
    "an inverter": log("Time,Production(kW),Consumption(kW),Grid(kW),SOC(%)", "{t},1.2,{kw},0.1,80"),
    "another total": log("Time,Load (kW),Total grid power (kW)", "{t},{kw},3"),
    "phases": log("Date,Time,L1 (kW),L2 (kW),Total (W)", "{t:%d/%m/%Y},{t:%I:%M %p},{half},{half},{w}"),
    "power and energy": log("Time,Current (A),Power (kW),Energy (kWh)", "{t},3,{kw},{half}"),
    "three powers": log("Time,kW,kVA,kVAr", "{t},{kw},3,1"),
    "per cent": log("Time,Load (%),Output power (W)", "{t},20,{w}"),
    "no colon": log("Date,Time,kW", "{t:%Y%m%d},{t:%H%M},{kw}"),
    "hrs": log("Time,kW", "{t:%H%M}hrs,{kw}", HOURS),
    "fractions": "Time,kW\n" + "".join(f"{n / 48:.6f},{kw(t)}\n" for n, t in enumerate(DAY)),
    "noon": "Time,kW\n" + "".join(f"{CLOCK_WORDS.get(t.hour, f'{t:%I %p}')},{kw(t)}\n" for t in HOURS),
    "hour of the year": "Date,Hour,kW\n" + "".join(f"{t:%F},{n},{kw(t)}\n" for n, t in enumerate(TIMES[::2])),
    "offline": log("Time,kW", "{t},{kw}").replace("02:30:00,0.5", "02:30:00,unavailable", 1),
    "footer": log("Time,kW", "{t},{kw}") + "\n\nTotal kWh,48\nLoad factor,0.4\nPrinted by Ada,",
    "exports": log("Time,Direction,kWh", "{t},Import,{half}\n{t},Export,0.1"),
    "dates across": log("Time (kW),13/03/2024,14/03/2024", "{t:%H:%M},{kw},{kw}", DAY),
    "weekend": log("Hour,Weekday (kW),Weekend (kW)", "{t.hour},{kw},{kw}", HOURS),
    "numbered steps": f"Energy in kWh\nMeter,Date,{','.join(f'HH{n + 1}' for n in range(48))}\n"
    + "".join(f"123,{day}/03/2024,{','.join(str(kw(t) / 2) for t in DAY)}\n" for day in (13, 14, 15)),
    "blocks": "From,To,kW\n00:00,07:00,0.5\n07:00,18:00,0.5\n18:00,24:00,2.5",
    "thousands points": log("Time;Power (W)", "{t};{w:,.0f}").replace(",", "."),
}


@pytest.mark.parametrize("name", EXPORTS)
def test_exports(name):
    found = read(EXPORTS[name])
    assert (found.daily_kwh, found.peak_kw) == (24, 2.5)
    assert found.profile.hourly_kw[17:19] == (0.5, 2.5)


def test_maximum_demand_sizes_the_inverter():
    found = read(log("Time,Min kW,Avg kW,Max kW", "{t},0.1,{kw},4"))
    assert (found.daily_kwh, found.profile.peak_kw) == (24, 4)
    found = read("Month,kWh,Max demand (kW)\nJan,310,3\nFeb,280,4\nMar,310,3")
    assert (found.daily_kwh, found.profile.peak_kw) == (10, 4)


def test_only_the_loads_are_added_together():
    text = log("Time,L1 (kW),L2 (kW),Voltage (V),Total PV (kW)", "{t},{half},{half},230,3")
    assert read(text, column="all").daily_kwh == 24


@pytest.mark.parametrize("days", [(0, 1, 2, 3), (0, 9, 23, 30, 48), (0, 31, 59, 90)])
def test_a_few_readings_of_the_meter_are_not_taken_as_use(days):
    text = "Date,kWh\n" + "".join(f"{date(2025, 1, 1) + timedelta(d)},{50_000 + 10 * d}\n" for d in days)
    with pytest.raises(Question, match="keep rising"):
        read(text)
    assert read(text, readings="running").daily_kwh == pytest.approx(10)


def test_top_ups_last_until_the_next():
    text = "Date,Units\n2025-01-01,90\n2025-01-10,300\n2025-02-09,70\n2025-02-16,90"
    assert read(text).daily_kwh == pytest.approx(10)


def test_a_scaled_unit_is_asked():
    with pytest.raises(Question, match="What unit"):
        read(log("Time,Load (x1000 W)", "{t},{kw}"))


def test_a_lone_spike_is_mentioned():
    dialogue = Dialogue()
    read_profile(log("Time,W", "{t},{w}").replace("02:30:00,500.0", "02:30:00,65535", 1), dialogue)
    assert any("65.5 kW, is over ten times" in note for note in dialogue.notes)
