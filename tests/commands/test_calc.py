import json
from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from tests import processes


def test_calc_works_on_an_empty_data_folder_with_the_fixed_names(tmp_path):
    request = {
        "location": "Kano",
        "loads": [{"name": "Light", "watts": 100, "quantity": 1, "start": "18:00", "end": "06:00"}],
        "supply": {
            "grid_hours_per_day": 8,
            "grid_price_per_kwh": 60,
            "fuel_price_per_litre": 1200,
            "has_generator": True,
        },
    }
    (tmp_path / "in.json").write_text(json.dumps(request))
    done = processes.run(tmp_path / "data", "calc", "system", "in.json", "--pdf", "a.pdf", "--xlsx", "a.xlsx")
    assert (done.returncode, done.stderr) == (0, "")
    result = json.loads(done.stdout)
    assert [result["load"][key] for key in ("daily_kwh", "peak_w", "surge_w")] == pytest.approx(
        [1.2, 100, 100]
    )
    system = result["recommended"]
    assert {"pv_kwp", "battery_kwh", "inverter_surge_w", "served_fraction", "life_cycle_cost"} <= set(system)
    assert sum(line["amount"] for line in system["lines"]) == pytest.approx(system["total_price"], abs=1e-6)
    assert result["options"]
    assert result["baseline"]
    assert (tmp_path / "a.pdf").read_bytes().startswith(b"%PDF")
    assert (tmp_path / "a.xlsx").read_bytes().startswith(b"PK")

    (tmp_path / "in.json").write_text(json.dumps(request | {"loads": [{"watts": -1, "hours_per_day": 1}]}))
    done = processes.run(tmp_path / "data", "calc", "system", "in.json")
    assert (done.returncode, done.stdout) == (2, "")
    assert "loads.0.watts" in done.stderr
    assert "Traceback" not in done.stderr


@pytest.mark.parametrize(
    ("content", "arguments", "words"),
    [
        (None, [], "Give a JSON file or --example"),
        (None, ["--example", "nothing"], "manufacturers"),
        (None, ["missing.json"], "No such file"),
        (None, ["--example", "manufacturers", "--csv", "out.csv"], "bcr has no hourly CSV"),
        (None, ["--example", "manufacturers", "--txt", "no/such/folder.txt"], "cannot write"),
        (b"{", ["in.json"], "is not JSON"),
        (b"\xff\x00\x01", ["in.json"], "is not JSON"),
        (b"[]", ["in.json"], "must be an object"),
        (b'{"discount_rate": NaN}', ["in.json"], "discount_rate"),
    ],
)
def test_bad_input_exits_2_and_names_the_cause(starter, tmp_path, monkeypatch, content, arguments, words):
    monkeypatch.chdir(tmp_path)
    if content:
        (tmp_path / "in.json").write_bytes(content)
    with pytest.raises(CommandError, match=words) as caught:
        call_command("calc", "bcr", *arguments, stdout=StringIO())
    assert caught.value.returncode == 2


def test_help_needs_no_data_folder(tmp_path):
    assert "calc NAME" in processes.run(tmp_path / "data", "--help").stdout
    assert not (tmp_path / "data").exists()
