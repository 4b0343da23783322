from html.parser import HTMLParser

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from calculators.models import Upload, upload
from calculators.uploads.appliances import read_appliances
from catalog.readers import limits
from catalog.readers.errors import Dialogue

pytestmark = pytest.mark.usefixtures("starter")

LOADS, PROFILE, WEATHER = "/upload/system/loads/", "/upload/system/profile/", "/upload/resource/location/"
TYPED = {"location.catalog": "Kano", "loads.0.name": "Ọ̀ <b>TV</b>", "loads.0.watts": "1.5 k"}
LIST = "Appliance,Qty,Watts,Hours\nFan,2,75,8\n<i>Pump</i>,1,750,1\n"
DAY = "0.5\n" * 24


class Page(HTMLParser):
    """A response, with the fields that a browser would send from it."""

    def __init__(self, client, address, data):
        super().__init__()
        self.client, self.address, self.fields, self._select = client, address, {}, None
        response = client.post(address, data)
        assert response.status_code == 200
        self.text = response.text
        self.feed(self.text)

    def handle_starttag(self, tag, attributes):
        found = dict(attributes)
        if tag == "input" and found.get("type", "text") in ("text", "hidden") and "name" in found:
            self.fields[found["name"]] = found["value"]
        elif tag == "select":
            self._select = found["name"]
        elif tag == "option" and "selected" in found:
            self.fields[self._select] = found["value"]

    def press(self, step, file=None, **more):
        more = {name.replace("answer_", "answer-"): text for name, text in more.items()}
        files = {} if file is None else {"file": SimpleUploadedFile("mine.csv", file)}
        return Page(self.client, self.address, self.fields | more | files | {"step": step})

    def values(self, leaf):
        return [
            text for name, text in self.fields.items() if name.startswith("loads.") and name.endswith(leaf)
        ]


def test_going_back_keeps_everything_typed(client):
    back = Page(client, LOADS, TYPED).press("read", pasted=LIST).press("choose").press("back")
    assert back.fields.items() >= TYPED.items()


def test_a_list_is_previewed_then_replaces_or_joins_the_form_s(client):
    preview = Page(client, LOADS, TYPED).press("read", LIST.encode())
    for words in (
        "3 appliances of 900 W in all",
        "1.95 kWh a day",
        "“Qty”",
        "Chart: The average day",
        "trip",
    ):
        assert words in preview.text
    assert "<i>" not in preview.text and "<b>TV" not in preview.text
    assert preview.press("use").values(".watts") == ["75", "750"]
    joined = preview.press("add")
    assert joined.values(".watts") == ["1.5 k", "75", "750"]
    assert joined.fields["location.catalog"] == "Kano"


@pytest.mark.parametrize(
    "cells",
    ["two,100,5,,,", "1,,5,,,", "1,100,25,,,", "1,100,5,dusk,dawn,", "1,100,5,,,lots", "1,100,x1-2,,,"],
)
def test_a_bad_row_stays_an_error_on_the_form(client, cells):
    rows = f"Appliance,Qty,Watts,Hours,From,Until,Surge\nFan,2,75,8,,,\nTV,{cells}"
    preview = Page(client, LOADS, TYPED).press("read", pasted=rows)
    assert "Line 3, “TV”" in preview.text
    form = preview.press("use")
    assert form.values(".name") == ["Fan", "TV"]
    assert 'aria-invalid="true"' in form.text and 'id="answer"' not in form.text


def test_a_question_is_asked_and_a_changed_answer_is_previewed_before_use(client):
    asked = Page(client, PROFILE, TYPED).press("read", pasted=DAY)
    assert "What unit are the readings in?" in asked.text and 'value="use"' not in asked.text
    preview = asked.press("read", answer_unit="W")
    assert "0.012 kWh a day" in preview.text
    again = preview.press("use", answer_unit="kW")
    assert "12 kWh a day, and its highest power is 0.5 kW" in again.text
    assert "repeated through the year" in again.text
    form = again.press("use")
    assert form.fields["profile.catalog"].startswith("upload:")
    assert "profile.scale" in form.fields
    assert form.fields.items() >= TYPED.items()


def test_a_typed_answer_that_does_not_fit_is_asked_again(client):
    asked = Page(client, LOADS, {}).press("read", pasted="Appliance,Watts\nFan,75")
    assert "Give a number from 0 to 24" in asked.press("read", answer_hours="30").text
    assert asked.press("read", answer_hours="8 h").press("use").values(".hours_per_day") == ["8"]


def test_an_answer_that_leads_to_a_refusal_can_be_changed(client):
    refused = Page(client, PROFILE, {}).press("read", pasted="5000\n" * 24).press("read", answer_unit="MW")
    assert "Check the unit" in refused.text
    assert "120 kWh a day" in refused.press("read", answer_unit="W").text


def test_weather_serves_one_study(client, shared):
    data = (shared / "reference/weather/ETH_Addis.Ababa-Bole.634500_SWERA.epw").read_bytes()
    preview = Page(client, WEATHER, {"location.latitude": "50", "tilt_deg": "12"}).press("read", data)
    assert "UTC+3" in preview.text
    result = preview.press("use")
    assert "addis" in result.text.lower() and 'id="answer"' in result.text
    assert (result.fields["location.latitude"], result.fields["tilt_deg"]) == ("", "12")
    assert "upload:" not in client.get("/suggest/location/?q=upload").text


@pytest.mark.parametrize(
    ("address", "sent", "cause"),
    [
        (LOADS, {}, "Choose a file first"),
        (LOADS, {"file": b""}, "empty"),
        (LOADS, {"file": b"%PDF-1.7"}, "a PDF"),
        (LOADS, {"file": b"a", "pasted": LIST}, "not both"),
        (LOADS, {"pasted": "Colour,Shape\nred,round"}, "Colour,Shape\nred,round</textarea>"),
        (PROFILE, {"token": "gone"}, "no longer kept"),
        (WEATHER, {"file": LIST.encode()}, "not a weather file"),
    ],
)
def test_a_refusal_names_its_cause_and_loses_nothing(client, address, sent, cause):
    first = Page(client, address, TYPED)
    refused = first.press("read", **sent)
    assert cause in refused.text
    assert refused.fields["typed"] == first.fields["typed"]


def test_a_file_over_the_limit_is_not_stored(client, monkeypatch):
    monkeypatch.setattr(limits, "MAX_BYTES", 10**6)
    assert "larger than 1 MB" in Page(client, PROFILE, {}).press("read", b"1\n" * 600_000).text
    assert not Upload.objects.exists()


def test_unused_uploads_make_room_and_used_ones_stay(monkeypatch):
    monkeypatch.setattr(upload, "_MAX_UNUSED_COUNT", 3)
    Upload.objects.store("profile", "used", b"x").note_used()
    for name in "abcde":
        Upload.objects.store("file", name, b"x")
    assert sorted(Upload.objects.values_list("name", flat=True)) == ["c", "d", "e", "used"]


def test_an_upload_that_is_gone_is_an_error_at_its_field(client):
    assert "no longer kept" in Page(client, "/system/", TYPED | {"profile.catalog": "upload:gone"}).text


def test_wrong_addresses_methods_and_damaged_pages(client):
    for address in ("/upload/none/loads/", "/upload/system/currency/", "/upload/system/loads.0/"):
        assert client.post(address).status_code == 404
    assert client.get(LOADS).url == "/system/"
    assert client.put(LOADS).status_code == 405
    for typed in ("", "[1]", '{"a": 1}'):
        assert client.post(LOADS, {"typed": typed, "step": "back"}).status_code == 400


@pytest.mark.parametrize("extension", ["csv", "xlsx"])
def test_the_template_reads_back_with_every_column_used(client, extension):
    dialogue = Dialogue()
    found = read_appliances(client.get(f"/upload/appliances.{extension}").content, dialogue)
    assert (len(found.columns), found.faults, dialogue.notes, dialogue.remarks) == (10, (), [], [])
    assert found.daily_kwh == pytest.approx(0.27 + 0.48 + 1.26 + 0.5 * 2 / 7)
    assert found.loads[2].surge_factor == 3
