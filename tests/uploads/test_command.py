import io
import json
import os
import subprocess
import sys
from pathlib import Path

import pvlib
import pytest
from django.core.management import CommandError, call_command


@pytest.fixture
def read(tmp_path):
    def run(kind, content, *flags):
        (tmp_path / "file").write_bytes(content if isinstance(content, bytes) else content.encode())
        out = io.StringIO()
        call_command("read", kind, tmp_path / "file", *flags, stdout=out, stderr=io.StringIO())
        return json.loads(out.getvalue())

    return run


def test_appliances(read):
    found = read("appliances", "Appliance,Watts,From,Until\nLight,100,18:00,06:00")
    assert (found["connected_w"], found["daily_kwh"], found["loads"][0]["start"]) == (100, 1.2, "18:00")


def test_profile(read):
    found = read("profile", "A,B\n" + "1.5,500\n" * 96, "--unit", "W", "--column", "B")
    assert (found["daily_kwh"], found["peak_kw"]) == (12, 0.5)


def test_prices(read):
    assert read("prices", "Model,Price\nA,N1.25m")["rows"] == [{"model": "A", "price": 1_250_000}]


def test_weather(read):
    found = read("weather", (Path(pvlib.__file__).parent / "data/723170TYA.CSV").read_bytes())
    assert (found["format"], found["latitude"], found["utc_offset"]) == ("TMY3", 36.1, -5)


@pytest.mark.parametrize(
    ("kind", "content", "flags", "cause"),
    [
        ("profile", "1\n" * 24, (), "--unit kW "),
        ("profile", "1\n" * 24, ("--unit", "volts"), "“volts” is not one of the answers"),
        ("appliances", "Appliance,Watts\nFan,75", (), "--hours NUMBER"),
        ("appliances", "Appliance,Watts,Hours\nFan,75,25", (), "Line 2, “Fan”: Hours a day"),
        ("prices", "Model,Price\nA,ask", (), "Line 2"),
        ("weather", "1,2", (), "not a weather file"),
    ],
)
def test_bad_or_doubtful_input_exits_2(read, kind, content, flags, cause):
    with pytest.raises(CommandError, match=cause) as refused:
        read(kind, content, *flags)
    assert refused.value.returncode == 2


def test_the_real_command_on_an_empty_data_folder_and_an_ascii_terminal(tmp_path):
    (tmp_path / "list.csv").write_text("Appliance,Watts,Hours\nRéfrigérateur,100,2", "utf-8")
    environment = os.environ | {"SOLARCOST_DATA_DIR": str(tmp_path / "data"), "PYTHONIOENCODING": "ascii"}
    environment.pop("DJANGO_SETTINGS_MODULE", None)

    def run(name):
        command = [Path(sys.executable).with_name("solarcost"), "read", "appliances", tmp_path / name]
        return subprocess.run(command, env=environment, capture_output=True, text=True)

    assert json.loads(run("list.csv").stdout)["loads"][0]["name"] == "Réfrigérateur"
    missing = run("none.csv")
    assert missing.returncode == 2
    assert "none.csv" in missing.stderr and "Traceback" not in missing.stderr
