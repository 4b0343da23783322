import csv
import json
import os
import subprocess
import sys
from io import StringIO
from pathlib import Path

import pytest
from django.core.management import CommandError, call_command
from openpyxl import load_workbook

from calculators import registry, service
from calculators.batch import designs
from calculators.batch.output import UNFINISHED
from calculators.sources.company import presets

SHEET = """\
Site,Town,Preset,Daily kWh,Grid hours,Band,Generator,Phone
=1+1,Kano,room,,8,B,yes,08031234567
Lost,Atlantis,Room,,,,,
Shop,Aba,,2,,,,
Odd,Jos,Room,,30,B,,
"""


@pytest.fixture
def batch(starter, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    said = StringIO()

    def run(sheet, out="out.csv", *flags):
        Path("sites.csv").write_text(sheet)
        call_command("batch", "sites.csv", out, "--jobs=1", *flags, stdout=said, stderr=said, verbosity=0)

    run.said = said
    return run


def written(path="out.csv"):
    with Path(path).open(newline="", encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def test_a_bad_row_is_reported_and_the_rest_finish(batch):
    with pytest.raises(CommandError, match="2 of 4 sites") as failure:
        batch(SHEET)
    assert failure.value.returncode == 1
    first, lost, shop, odd = written()
    assert (first["Site"], first["Phone"], first["error"]) == ("'=1+1", "08031234567", "")
    assert lost["error"].startswith("Town: “Atlantis” is not in our list")
    assert (odd["error"], odd["total_price"]) == ("Grid hours: Must be at most 24.", "")
    assert "Line 5: Grid hours" in batch.said.getvalue()
    assert (float(shop["load_kwh_a_day"]), shop["verdict"], shop["payback_years"]) == (2, "first_power", "")

    supply = {"grid_hours_per_day": 8, "grid_band": "Band B", "has_generator": True}
    request = {"location": "Kano", "loads": presets()[0]["loads"], "supply": supply}
    system = service.calculate(registry.get("system"), request).result.recommended
    assert (first["total_price"], first["inverter"]) == (str(system.total_price), system.inverter.name)
    assert float(first["npv"]) == round(system.against_today.npv)


def test_shared_inputs_and_a_workbook(batch):
    base = {"loads": [{"watts": 100, "hours_per_day": 10}], "supply": {"has_generator": True}, "risk": True}
    Path("base.json").write_text(json.dumps(base))
    batch("Site,Town\n=1+1,Kano", "out.xlsx", "--base=base.json")
    headings, cells = load_workbook("out.xlsx").active.iter_rows()
    row = {heading.value: cell for heading, cell in zip(headings, cells, strict=True)}
    assert (row["Site"].value, row["Site"].data_type) == ("=1+1", "s")
    assert row["load_kwh_a_day"].value == 1
    assert row["npv_p10"].value < row["npv"].value < row["npv_p90"].value


@pytest.mark.parametrize(
    ("fault", "errors"),
    [
        (ZeroDivisionError, ["", "SolarCost failed on this site (ZeroDivisionError).", ""]),
        (KeyboardInterrupt, ["", UNFINISHED, UNFINISHED]),
    ],
)
def test_finished_sites_survive_a_fault_or_ctrl_c(batch, monkeypatch, fault, errors):
    def site_request(cells, *others, real=designs.site_request):
        if cells["site"] == "B":
            raise fault
        return real(cells, *others)

    monkeypatch.setattr(designs, "site_request", site_request)
    with pytest.raises(CommandError):
        batch("Site,Town,Preset\nA,Kano,Room\nB,Kano,Room\nC,Kano,Room")
    assert [row["error"] for row in written()] == errors


@pytest.mark.parametrize(
    ("sheet", "arguments", "words"),
    [
        (SHEET, ["out.pdf"], ".csv or .xlsx"),
        (SHEET, ["sites.csv"], "another name"),
        (SHEET, ["absent/out.csv"], "cannot write"),
        (SHEET, ["out.csv", "--base=absent.json"], "absent.json"),
        (SHEET, ["out.csv", "--jobs=0"], "--jobs"),
        ("", [], "empty"),
        ("Town;Daily kWh\nKano;1,250", [], "--decimal comma"),
    ],
)
def test_bad_input_exits_2_before_any_work(batch, sheet, arguments, words):
    with pytest.raises(CommandError, match=words) as failure:
        batch(sheet, *arguments)
    assert failure.value.returncode == 2
    assert not Path("out.csv").exists()


def test_two_processes_on_an_empty_data_folder_keep_the_sheets_order(tmp_path):
    towns = ["Kano", "Aba", "Nowhere", "Kano", "Aba", "Kano", "Aba", "Kano"]
    lines = [f"{town},{1 + number / 10}" for number, town in enumerate(towns)]
    (tmp_path / "sites.csv").write_text("\n".join(["Town,Daily kWh", *lines]))
    settings = {"SOLARCOST_DATA_DIR": str(tmp_path), "DJANGO_SETTINGS_MODULE": "solarcost.settings"}
    run = subprocess.run(
        [Path(sys.executable).with_name("solarcost"), "batch", "sites.csv", "out.csv", "--jobs=2"],
        cwd=tmp_path,
        env=os.environ | settings | {"DATABASE_URL": ""},
        capture_output=True,
        text=True,
    )
    assert (run.returncode, "8/8" in run.stderr, "Traceback" in run.stderr) == (1, True, False), run.stderr
    assert [row["load_kwh_a_day"] for row in written(tmp_path / "out.csv")] == [
        "1", "1.1", "", "1.3", "1.4", "1.5", "1.6", "1.7",
    ]  # fmt: skip
