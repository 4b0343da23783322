import contextlib
from datetime import time

import pytest
from hypothesis import given
from hypothesis import strategies as st

from calculators.engine.power.loads import Load
from calculators.uploads.appliances import read_appliances
from catalog.readers.errors import Dialogue, Question, ReadError
from tests.files import WAYS, as_csv, as_xlsx

LIST = [
    ["Appliance", "Quantity", "Watts", "Hours a day", "From", "Until"],
    ["Réfrigérateur", 1, 150, 24, "", ""],
    ["LED bulb", 12, 9.5, 6, "18:00", "06:00"],
    ["Air conditioner, bedroom", 2, 1200, 4.5, "", ""],
    ["Iron", 1, 1400, 0.25, "07:00", "09:00"],
]
LOADS = tuple(
    Load(name=name, quantity=count, watts=watts, hours_per_day=hours, start=start or None, end=end or None)
    for name, count, watts, hours, start, end in LIST[1:]
)


def read(source, **answers):
    return read_appliances(source, Dialogue(answers))


@pytest.mark.parametrize("way", WAYS)
def test_the_same_however_it_is_saved(way):
    dialogue = Dialogue()
    found = read_appliances(WAYS[way](LIST), dialogue)
    assert (found.loads, found.faults, dialogue.notes) == (LOADS, (), [])
    assert found.connected_w == 150 + 114 + 2400 + 1400
    assert found.daily_kwh == pytest.approx(3.6 + 0.684 + 10.8 + 0.35)


@pytest.mark.parametrize(
    "text",
    [
        "Device,Qty,Power (W),Hrs/day\nFan,2,75,8",
        "hours_per_day,watts,name,quantity\n8,75,Fan,2",
        "S/N,Load,No. of units,Rating (kW),Daily usage (hours)\n1,Fan,2,0.075,8",
        "S/N,Description,Qty,Unit Power (W),Total Power (W),Hours,Energy (Wh)\n1,Fan,2,75,150,8,1200",
        "Appliance,Qty,Wattage,Total,Hours of use,Watt-hours per day\nFan,2,75,150,8,1200",
        "Item,Number,Total load (W),Run time (min)\nFan,2,150,480",
        "Equipment,Qty,Power,Usage\nFan,2 pcs,75W,8 hrs",
        "Appliance,Qty,Power,Time\n,pcs,W,h\nFan,2,75,8",
        "Appliance,Qty,Power,Hours\n(text),(number),(W),(h)\nFan,2,75,8",
        "Appliance,Qty,Watts,Day hours,Night hours\nFan,2,75,3,5",
        "Appliance,Qty,Watts,Hours,\n,,,Day,Night\nFan,2,75,3,5",
        "Appliance,Qty,Watts,Hours per week\nFan,2,75,56",
        "Appliance,Qty,Watts,Time of use\nFan,2,75,10pm - 6am",
        "Appliance,Qty,Watts,Start time,End time\nFan,2,75,10:00 PM,6:00 AM",
        "Appliance,Qty,Watts,Duration\nFan,2,75,8:00",
        "Appliance,Qty,Volts,Amps,Hours\nFan,2,250,0.3,8",
        "Appliance,Qty,Watts,kWh/day\nFan,2,75,1.2",
        "Appliance,Qty,Watts,Hours\nBEDROOM,,,\nFan,2,75,8\nSub-total,,150,",
        "Appareil;Quantité;Puissance (W);Heures par jour\nFan;2;75;8",
        "Cihaz;Adet;Güç (W);Saat\nFan;2;75;8",
        "| Appliance | Qty | Watts | Hours |\n|---|---:|---|---|\n| Fan | 2 | 75 | 8 |",
        "Appliance,Qty,Watts,Hours per year\nFan,2,75,2920",
        "Appliance,Qty,Watts,Minutes per use,Uses per day\nFan,2,75,120,4",
        "Fan 2 75W 8h",
        "2 x Fan 75W 8h",
        "Fan\t2\t75 W\t8 h",
    ],
)
def test_headings_are_matched_by_meaning(text):
    found = read(text)
    assert [(load.name, load.quantity, load.watts, load.hours_on) for load in found.loads] == [
        ("Fan", 2, 75, 8)
    ]
    assert not found.faults


def test_kilowatts_and_horsepower_in_cells():
    dialogue = Dialogue()
    found = read_appliances("Appliance,Rating,Hours\nHeater,1.5kW,1\nPump,1.5 HP,1", dialogue)
    assert [load.watts for load in found.loads] == [1500, 1119]
    assert any("746 W for each HP" in note for note in dialogue.notes)


@pytest.mark.parametrize(
    ("day", "night", "window"),
    [(3, 0, ("06:00", "18:00")), (0, 5, ("18:00", "06:00")), (3, 5, ("15:00", "23:00"))],
)
def test_hours_by_day_and_night_keep_their_side_of_dusk(day, night, window):
    (load,) = read(f"Appliance,Watts,Hours (day),Hours (night)\nFan,75,{day},{night}").loads
    assert (load.hours_on, (load.start, load.end)) == (day + night, window)


def test_every_field_of_a_load():
    rows = [
        ["Appliance", "Watts", "Start", "End", "Days a week", "Duty cycle (%)", "Starting watts", "AC/DC"],
        ["Freezer", 200, time(18, 30), time(6), 5, 0.35, 600, "DC"],
    ]
    assert read(as_xlsx(rows)).loads == (
        Load(
            name="Freezer", watts=200, start="18:30", end="06:00", days_per_week=5, duty_cycle=0.35,
            surge_factor=3, current="dc",
        ),
    )  # fmt: skip


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("TV,1,100,6,19:00,22:00", "6 hours do not fit"),
        ("TV,1,100,25,,", "at most 24"),
        ("TV,1,,5,,", "power is missing"),
        ("TV,1,-100,5,,", "at least 0"),
        ("TV,1.5,100,5,,", "whole number"),
        ("TV,two,100,5,,", "“two” is not a number"),
        ("TV,1,100,4-6,,", "does not fit"),
        ("TV,1,100,,dusk,22:00", "not a time"),
    ],
)
def test_a_bad_row_is_told_and_the_others_kept(row, cause):
    found = read(as_csv(LIST) + row.encode())
    assert found.loads == LOADS
    (fault,) = found.faults
    assert fault.line == 6
    assert cause in fault.message


@pytest.mark.parametrize(
    ("text", "key", "answer", "daily_kwh"),
    [
        ("Appliance,Power,Hours\nPump,1.5,2", "unit", "kW", 3),
        ("Appliance,Watts\nPump,750", "hours", "4", 3),
        ("Appliance,Rated W,Measured W,Hours\nPump,900,750,4", "column", "Measured W", 3),
        ("Bulb\t10\t15\t20", "order", "quantity,watts,hours", 3),
    ],
)
def test_doubts_are_asked(text, key, answer, daily_kwh):
    with pytest.raises(Question) as asked:
        read(text)
    assert asked.value.key == key
    assert read(text, **{key: answer}).daily_kwh == daily_kwh


def test_days_a_month():
    assert read("Appliance,Watts,Hours,Days per month\nDrill,1000,2,15").daily_kwh == 1


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("Fan,2,75,8\n" * 501, "up to 500 rows"),
        ("Fan,2,75,8\nAppliance,Watts,Qty,Hours\nLamp,5,4,6", "Line 3 starts a second table"),
        ("Fan,2,75,8\nAppliance,Qty,kW,Hours\nOven,1,2,1", "Line 3 starts a second table"),
    ],
    ids=["long", "other order", "other unit"],
)
def test_refusals_name_the_cause(rows, cause):
    with pytest.raises(ReadError, match=cause):
        read("Appliance,Qty,Watts,Hours\n" + rows)


def test_a_real_audit_with_no_hours(shared):
    data = (shared / "reference/uploads/office.csv").read_bytes()
    with pytest.raises(Question, match="7 appliances, 2,610 W in all, but no hours"):
        read(data)
    assert read(data, hours="8").daily_kwh == pytest.approx(2.61 * 8)


HEADINGS = [
    "Appliance",
    "No.",
    "Qty",
    "Watts",
    "Power",
    "Total W",
    "Hours",
    "From",
    "To",
    "Duty",
    "Surge",
    "Wh",
    "",
]
CELLS = ["", "Fan", "0", "2", "1,250", "1.5 kW", "-1", "1e300", "18:00", "6pm-9pm", "35%", "n/a", "²"]


@given(
    st.lists(st.sampled_from(HEADINGS), min_size=5, max_size=5),
    st.lists(st.lists(st.sampled_from(CELLS), min_size=5, max_size=5), max_size=4),
)
def test_any_table_is_read_or_refused(headings, rows):
    with contextlib.suppress(ReadError):
        found = read(as_csv([headings, *rows]), hours="3", unit="W")
        assert found.loads or found.faults
