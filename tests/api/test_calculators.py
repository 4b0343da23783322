import json
from io import StringIO

import pytest
from django.core.management import call_command
from django.test import Client

from calculators import examples, registry

pytestmark = pytest.mark.usefixtures("starter")

OPTION = {"name": "Pump", "costs": [{"name": "Kit", "amount": 100}]}
OPTION["benefits"] = [{"name": "Sales", "amount": 132, "year": 1}]


def post(name, body, content_type="application/json"):
    """As a script would: no cookie and no CSRF token."""
    return Client(enforce_csrf_checks=True).post(f"/api/v1/{name}", body, content_type=content_type)


def fields(response):
    return [error["field"] for error in response.json()["errors"]]


@pytest.mark.parametrize("name", registry.NAMES)
def test_the_answer_is_what_the_command_line_prints(name):
    example, printed = examples.ids(name)[0], StringIO()
    call_command("calc", name, example=example, stdout=printed)
    response = post(name, examples.load(name, example))
    assert (response.status_code, response.json()) == (200, json.loads(printed.getvalue()))


@pytest.mark.parametrize(
    "content_type", ["application/json", "application/x-www-form-urlencoded", "text/plain"]
)
def test_a_ratio_worked_by_hand_whatever_curl_calls_the_body(content_type):
    response = post("bcr", json.dumps({"discount_rate": 0.1, "options": [OPTION]}), content_type)
    assert response.json()["options"][0]["bcr"] == pytest.approx(1.2)
    assert not response.cookies


def test_every_bad_field_is_named():
    option = OPTION | {"costs": [{"name": "Kit", "amount": "lots"}], "colour": "red"}
    response = post("bcr", {"discount_rate": 10, "options": [option]})
    assert response.status_code == 422
    assert set(fields(response)) == {"discount_rate", "options.0.costs.0.amount", "options.0.colour"}


def test_an_unknown_town_gets_a_suggestion():
    (error,) = post("resource", {"location": "Kanno"}).json()["errors"]
    assert error["field"] == "location"
    assert "Kano" in error["message"]


@pytest.mark.parametrize(
    ("body", "status", "field"),
    [
        (b"", 400, ""),
        (b"{'location': 'Kano'}", 400, ""),
        (b'{"location": "\xff"}', 400, ""),
        pytest.param(b"[" * 100_000, 400, "", id="deep"),
        pytest.param(b'{"tilt_deg": ' + b"9" * 5000 + b"}", 400, "", id="long number"),
        (b"[]", 422, ""),
        (b'{"location": "Kano", "tilt_deg": NaN}', 422, "tilt_deg"),
        (b'{"location": "Kano", "tilt_deg": 1e999}', 422, "tilt_deg"),
        (b'{"location": "\\ud800"}', 422, "location"),
        (b'{"location": "Ka\\u0000no"}', 422, "location"),
    ],
)
def test_a_body_that_cannot_be_used(body, status, field):
    response = post("resource", body)
    assert (response.status_code, fields(response)) == (status, [field])


def test_a_body_over_the_limit(settings):
    response = post("resource", b" " * (settings.DATA_UPLOAD_MAX_MEMORY_SIZE + 1))
    assert (response.status_code, fields(response)) == (413, [""])


@pytest.mark.parametrize("name", ["wind", "bcr/", "catalog/profile", "catalog/weather"])
def test_an_unknown_address_lists_the_calculators(name):
    response = post(name, {})
    assert response.status_code == 404
    assert "energy-sizing" in response.json()["errors"][0]["message"]


def test_wrong_methods(client):
    assert client.get("/api/v1/bcr").status_code == 405
    assert post("catalog/module", {}).status_code == 405
