"""Load audits as installers lay them out. Each holds ten 9 W bulbs for 6 hours and two 75 W fans for 8."""

import pytest

from calculators.uploads.appliances import read_appliances
from catalog.readers.errors import Dialogue, Question, ReadError

PLAIN = "Appliance,Qty,Watts,Hours\n"
ROWS = "Bulb,10,9,6\nFan,2,75,8\n"
HOURS = ",".join(f"{hour}:00" for hour in range(24))


def read(text, **answers):
    dialogue = Dialogue(answers)
    found = read_appliances(text, dialogue)
    assert not found.faults
    assert (found.connected_w, found.daily_kwh) == (240, pytest.approx(1.74))
    return found.loads, " ".join(dialogue.notes)


@pytest.mark.parametrize(
    "headings",
    [
        "Appareil,Qté,Puissance (W),Durée (h/j)",
        "Aparato,Cantidad,Potencia (W),Horas",
        "appliance_name,num,power_w,daily_hours",
        "Appliance,Qty in use,Energy rating (W),Hours in use",
        "Appliance,Quantiy,Wats,Houres",
        "Appliance,Qty,Power supply (W),Hours of supply",
        "Appliance,Qty,Watts,Hours\n1,2,3,4",
    ],
)
def test_headings(headings):
    read(f"{headings}\n{ROWS}")


@pytest.mark.parametrize(
    "rows",
    [
        "Total load required,12,84,14",
        "All appliances,12,84,14",
        "Total (2 items),12,84,14",
        "Total,,240,\nSafety factor,,300,\nInverter size (VA),,500,",
        "Date,12/03/2026,,\nSignature,,,",
        "Pump,,750,\nKettle,-,2000,-\nIron,0,1000,\nOven,nil,1500,1",
    ],
)
def test_rows_that_are_no_load(rows):
    read(PLAIN + ROWS + rows)


@pytest.mark.parametrize(
    "text",
    [
        PLAIN + "Total solar lamp,10,9,6\nTotal fan,2,75,8",
        PLAIN + "Bulb,10 units,9W each,6 hrs daily\nFan,2 sets,~75 W,8",
        "Room,Appliance,Qty,Watts,Hours\nHall,Bulb,10,9,6\nTotal Hall,,,90,\nBedroom,Fan,2,75,8",
        "Appliance,Qty,Power (W),,Usage (hrs),\n,,Unit,Total,Day,Night\nBulb,10,9,90,0,6\nFan,2,75,150,4,4",
        "Appliance,Qty,Watts,Time of use,\n,,,From,To\nBulb,10,9,6pm,12am\nFan,2,75,10pm,6am",
        "Appliance,Qty,Watts,Morning,Afternoon,Evening,Night\nBulb,10,9,1,,4,1\nFan,2,75,,2,2,4",
        "Appliance,Qty,Watts,Day (6am-6pm),Night (6pm-6am)\nBulb,10,9,2,4\nFan,2,75,4,4",
        "Appliance,Qty,Watts,Watts x Qty,Hours,Watts x Hours\nBulb,10,9,90,6,540\nFan,2,75,150,8,1200",
        "Appliance,Qty,Watts,Hours,Total W\nBulb,10,9,6,90\nPump,,750,2,0\nFan,2,75,8,150",
        "Appliance,Watts,Hours,Amount\nBulb,90,6,5000\nFan,150,8,9000",
        "Appliance,Qty,Watts,Hours,,Appliance,Qty,Watts,Hours\nBulb,10,9,6,,Fan,2,75,8",
        "10 bulbs 9W 6hrs\n2 fans 75W 8hrs",
        "Appliance,Watts,Hours\nBulb x10,9,6\n56 inch fans,150,8",
    ],
)
def test_layouts(text):
    read(text)


def test_columns_for_ac_dc_and_peak_power():
    loads, _ = read("Appliance,Qty,AC watts,DC watts,Peak watts,Hours\nBulb,10,,9,9,6\nFan,2,75,0,150,8")
    assert [(load.current, load.surge_factor) for load in loads] == [("dc", 1), ("ac", 2)]


@pytest.mark.parametrize(
    "text",
    [
        'Appliance,Qty,Watts,Time\nBulb,10,9,"5am-7am, 6pm-10pm"\nFan,2,75,00:00-08:00',
        f"Appliance,Qty,Watts,{HOURS}\nBulb,10,9{',' * 5},x,x{',' * 11}{',x' * 4},,\nFan,2,75{',1' * 8}",
    ],
)
def test_several_spans_of_use(text):
    loads, _ = read(text)
    assert [(load.start, load.end) for load in loads] == [("18:00", "07:00"), ("00:00", "08:00")]


@pytest.mark.parametrize(
    ("headings", "key"), [("Item,Q,Watts,Hours", "quantity_column"), ("Item,Qty,Watts,Q", "hours_column")]
)
def test_an_unknown_column_is_asked_about_where_one_is_missing(headings, key):
    with pytest.raises(Question) as asked:
        read(f"{headings}\n{ROWS}")
    assert asked.value.key == key
    read(f"{headings}\n{ROWS}", **{key: "Q"})


def test_rows_marked_as_not_on_solar_are_mentioned():
    _, notes = read("Appliance,Qty,Watts,Hours,On solar?\nBulb,10,9,6,Yes\nFan,2,75,8,No")
    assert "says no for “Fan”" in notes


def test_a_list_that_runs_across_is_refused():
    with pytest.raises(ReadError, match="a row for each appliance"):
        read("Appliance,Bulb,Fan\nQty,10,2\nWatts,9,75\nHours,6,8")
