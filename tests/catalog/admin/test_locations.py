import json
import threading
from functools import partial
from http.server import BaseHTTPRequestHandler, HTTPServer
from importlib.resources import files

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from calculators.sources import source
from catalog.models import FileDraft, Location
from catalog.readers import nasa
from tests.catalog.admin.browsing import errors, send, visit, words

MONTHS = ("JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC", "ANN")
PLACE = {"name": "Tiga Dam", "region": "Kano", "latitude": "11,45", "longitude": "8.4°"}


def climatology(sunshine=5.5, units="kW-hr/m^2/day"):
    series = {"ALLSKY_SFC_SW_DWN": (sunshine, units), "T2M": (26.0, "C"), "RH2M": (40.0, "%")}
    return {
        "geometry": {"coordinates": [8.4, 11.45, 520.0]},
        "properties": {"parameter": {name: dict.fromkeys(MONTHS, pair[0]) for name, pair in series.items()}},
        "parameters": {name: {"units": pair[1]} for name, pair in series.items()},
    }


@pytest.fixture(autouse=True)
def power(monkeypatch):
    """A local stand-in for NASA POWER."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            server.asked.append(self.path)
            self.send_response(server.status)
            self.end_headers()
            self.wfile.write(json.dumps(server.reply).encode())

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        server.status, server.reply, server.asked = 200, climatology(), []
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        url = f"http://127.0.0.1:{server.server_port}/"
        monkeypatch.setattr(nasa, "fetch_climate", partial(nasa.fetch_climate, url=url))
        yield server
        server.shutdown()


def test_a_place_is_added_from_its_coordinates(editor, power):
    page = send(visit(editor, "location/nasa/"), PLACE)
    assert "Tiga Dam, Kano, Nigeria was added" in words(page)
    assert "latitude=11.4500&longitude=8.4000" in power.asked[0]
    site = source("location").find("tiga dam")
    assert (site.utc_offset, site.elevation_m) == (1, 520)
    assert (site.ghi_kwh_m2_day[7], site.relative_humidity[0]) == pytest.approx((5.5, 0.4))
    assert Location.objects.get(name="Tiga Dam").zone == "North West"


def test_a_typed_time_zone_is_kept(editor):
    send(visit(editor, "location/nasa/"), {**PLACE, "utc_offset": "0"})
    assert Location.objects.get(name="Tiga Dam").utc_offset == 0


@pytest.mark.parametrize(
    ("status", "sunshine", "typed", "message"),
    [
        (503, 5.5, {}, "out of order"),
        (200, -999, {}, "does not have every month's sunshine"),
        (200, 5.5, {"latitude": "95"}, "less than or equal to 90"),
        (200, 5.5, {"utc_offset": "-9"}, "time zone is near 1"),
        (200, 5.5, {"name": "KANO"}, "already in the catalog"),
    ],
)
def test_a_failure_is_named_and_loses_nothing(editor, power, status, sunshine, typed, message):
    power.status, power.reply, count = status, climatology(sunshine), Location.objects.count()
    page = send(visit(editor, "location/nasa/"), {**PLACE, **typed})
    assert message in words(page)
    assert 'value="8.4°"' in page.text
    assert Location.objects.count() == count


def upload(client, content, **typed):
    file = SimpleUploadedFile("weather", content)
    return send(visit(client, "location/file/"), {"file": file, "name": "Airport", **typed})


def test_a_recorded_year_is_previewed_added_and_kept_through_an_edit(editor):
    page = upload(editor, (files("pvlib") / "data" / "723170TYA.CSV").read_bytes(), country_code="US")
    assert "A year of hours at latitude 36.10°, longitude -79.95°" in words(page)
    assert not Location.objects.filter(name="Airport").exists()
    saved = send(send(page, press="add"), {"name": "Greensboro Airport", "ghi_kwh_m2_day": "1"})
    assert "changed successfully" in words(saved)
    site = source("location").find("Greensboro Airport")
    assert sum(site.hourly.ghi_w_m2) / 1000 == pytest.approx(1566, abs=1)  # the sum of the file's column
    assert not FileDraft.objects.exists()


def test_a_file_is_kept_while_its_question_is_answered(editor):
    page = upload(editor, json.dumps(climatology(19.8, "mystery")).encode())
    assert "Which unit is the sunshine in?" in words(page)
    unit = next(key for key, _ in page.context["questions"].fields["unit"].choices if key.startswith("MJ"))
    send(send(page, {"answer-unit": unit}), press="add")
    assert Location.objects.get(name="Airport").ghi_kwh_m2_day == pytest.approx([5.5] * 12)


def test_a_missing_or_wrong_file_is_named(editor):
    assert "Choose a file." in words(send(visit(editor, "location/file/"), {"name": "Airport"}))
    assert "not a weather file" in words(upload(editor, b"Model,Price\nA,1\n"))


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ({"ghi_kwh_m2_day": "5, 5, 5"}, "12"),
        ({"ghi_kwh_m2_day": "190 " * 12}, "at most 12"),
        ({"relative_humidity": "140 " * 12}, "at most 100 %"),
        ({"country_code": "ng"}, "in capitals"),
    ],
)
def test_an_impossible_climate_is_refused_at_its_field(editor, typed, message):
    kano = Location.objects.get(name="Kano")
    found = errors(send(visit(editor, f"location/{kano.pk}/change/"), typed))
    assert list(found) == list(typed)
    assert message in found[next(iter(typed))]
