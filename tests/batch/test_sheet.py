"""From a sheet's cells to a request."""

import io
from pathlib import Path

import pytest
from openpyxl import Workbook

from calculators.batch.sheet import read_sites
from calculators.batch.site_request import site_request
from calculators.engine.schema import InputError
from catalog.readers.errors import Dialogue, Question, ReadError

PLAIN = "Site,Town,Daily kWh,Peak kW,Grid hours,Band,Generator,Budget\nClinic,Kano,12.5,2.4,8,B,yes,5500000\n"
VALUES = {
    "site": "Clinic", "location": "Kano", "daily_kwh": 12.5, "peak_kw": 2.4, "supply.grid_hours_per_day": 8,
    "supply.grid_band": "Band B", "supply.has_generator": True, "budget": 5_500_000,
}  # fmt: skip


def rows(text, dialogue=None):
    return read_sites(text.encode() if isinstance(text, str) else text, dialogue or Dialogue(), "NGN").rows


def as_xlsx(*lines):
    book, file = Workbook(), io.BytesIO()
    for line in lines:
        book.active.append(line)
    book.save(file)
    return file.getvalue()


def request(base=None, folder=Path(), dialogue=None, **cells):
    return site_request(cells, base or {}, folder, dialogue or Dialogue())


@pytest.mark.parametrize(
    "sheet",
    [
        PLAIN,
        PLAIN.replace(",", "\t").upper().replace("CLINIC", "Clinic").replace("KANO", "Kano").encode("utf-16"),
        "Survey 2026\n\nName;City;kWh/day;Peak (W);Grid hours;Grid band;Has generator;Budget (₦)\n"
        "Clinic;Kano;12,5;2400;8 h;Band B;Y;₦5,5m\n",
        "site,location,daily_kwh,peak_kw,supply.grid_hours_per_day,supply.grid_band,supply.has_generator,budget\n"
        'Clinic,Kano,12.5 kWh,2400 W,8,Band B,TRUE,"5,500,000"',
        as_xlsx(PLAIN.splitlines()[0].split(","), ["Clinic", "Kano", 12.5, 2.4, 8, "B", True, 5.5e6]),
    ],
    ids=["plain", "utf-16", "european", "paths", "xlsx"],
)
def test_a_sheet_as_people_save_it(sheet):
    (row,) = rows(sheet)
    assert (row.values, row.errors) == (VALUES, [])


def test_a_rate_is_a_fraction_unless_it_has_a_per_cent_sign():
    found = rows("Town,target_served_fraction,economics.discount_rate (%)\nKano,0.95,7\nJos,95 %,7%")
    expected = {"target_served_fraction": 0.95, "economics.discount_rate": 0.07}
    assert [row.values for row in found] == [{"location": town, **expected} for town in ("Kano", "Jos")]


def test_a_list_of_towns_alone():
    assert [row.values for row in rows("Town\nKano\nJos")] == [{"location": "Kano"}, {"location": "Jos"}]


def test_a_bad_cell_spoils_only_its_row():
    found = rows("Town,Daily kWh,Generator,Budget\nKano,lots,maybe,$500\nJos,#REF!,no,\nAba,3,n/a,")
    assert [[error.path for error in row.errors] for row in found] == [
        ["daily_kwh", "supply.has_generator", "budget"], ["daily_kwh"], [],
    ]  # fmt: skip


def test_a_column_that_is_not_used_is_named():
    dialogue = Dialogue()
    rows("Town,Daily kWh,Phone,Grid huors\nKano,3,0803,8", dialogue)
    assert dialogue.notes == [
        "Copied to the output, but not used: “Phone” and “Grid huors” (did you mean “grid hours”?)."
    ]


@pytest.mark.parametrize(
    ("sheet", "words"),
    [
        ("Town,Daily kWh,supply.grid_hour\nKano,3,8", "supply.grid_hour"),
        ("Town,Daily kWh,City\nKano,3,Jos", "say the same thing"),
        ("a,b\n1,2", "No heading"),
        ("Town,Daily kWh\n" + "Kano,3\n" * 20_001, "20,000"),
    ],
    ids=["misspelt", "twice", "none", "long"],
)
def test_a_sheet_that_cannot_be_used(sheet, words):
    with pytest.raises(ReadError, match=words):
        rows(sheet)


def test_a_doubtful_mark_is_asked_about():
    with pytest.raises(Question, match="decimal mark"):
        rows("Town;Daily kWh\nKano;1,250")


def test_cells_overrule_the_base_and_leave_it_whole():
    base = {
        "location": "Jos",
        "loads": [{"watts": 1}],
        "supply": {"has_generator": True},
        "parts": {"module": "M"},
    }
    cells = {"location.elevation_m": 5, "location": "Suzhou", "country": "China", "region": "Anhui"}
    found = request(base, **cells, **{"supply.fuel": "diesel", "parts.module.price": 9})
    assert found == {
        "location": {"catalog": "Suzhou, Anhui, China", "elevation_m": 5},
        "loads": [{"watts": 1}],
        "supply": {"has_generator": True, "fuel": "diesel"},
        "parts": {"module": {"catalog": "M", "price": 9}},
    }
    assert base["supply"] == {"has_generator": True}
    assert "loads" not in request(base, daily_kwh=5)


@pytest.mark.parametrize("shape", ["home", "Business", "flat"])
@pytest.mark.parametrize("peak_kw", [1, 1.2, 9])
def test_a_daily_figure_keeps_its_energy_and_its_peak(shape, peak_kw):
    profile = request(daily_kwh=24, peak_kw=peak_kw, shape=shape)["profile"]
    assert sum(profile["hourly_kw"]) == pytest.approx(24 * 365)
    assert max(profile["hourly_kw"]) <= profile["peak_kw"] + 1e-9 == peak_kw + 1e-9


def test_what_a_daily_figure_assumes_is_said():
    dialogue = Dialogue()
    request(daily_kwh=24, dialogue=dialogue)
    assert ["evening" in dialogue.notes[0], "inverter" in dialogue.notes[1]] == [True, True]


def test_files_beside_the_sheet(tmp_path):
    (tmp_path / "list.csv").write_text("Appliance,Quantity,Watts,Hours\nFan,2,60,10\n")
    (tmp_path / "meter.csv").write_text("Load (kW)\n" + "1.5\n" * 24)
    found = request(folder=tmp_path, appliance_file="list.csv", profile_file="meter.csv")
    assert found["loads"][0].daily_wh == 1200
    assert sum(found["profile"]["hourly_kw"]) == pytest.approx(36 * 365)


@pytest.mark.parametrize(
    ("cells", "path"),
    [
        ({"daily_kwh": 0}, "daily_kwh"),
        ({"daily_kwh": 48, "peak_kw": 1}, "peak_kw"),
        ({"daily_kwh": 5, "shape": "round"}, "shape"),
        ({"daily_kwh": 5, "preset": "Flat"}, "daily_kwh"),
        ({"preset": "Flat", "peak_kw": 3}, "peak_kw"),
        ({"preset": "Palace"}, "preset"),
        ({"appliance_file": "absent.csv"}, "appliance_file"),
        ({"profile_file": "no unit.csv"}, "profile_file"),
    ],
)
def test_a_load_that_cannot_be_used(starter, tmp_path, cells, path):
    (tmp_path / "no unit.csv").write_text("1.5\n" * 24)
    with pytest.raises(InputError) as refusal:
        request(folder=tmp_path, **cells)
    assert refusal.value.path == path
