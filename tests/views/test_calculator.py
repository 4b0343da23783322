import json
import re

import pytest

from calculators import examples, registry
from calculators.models import Study

pytestmark = pytest.mark.usefixtures("starter")

HTMX = {"HX-Request": "true"}
OPTION = {"options.0.name": "Shop", "options.0.costs.0.amount": "100", "options.0.benefits.0.amount": "250"}
HOME = {
    "location.catalog": "Kano",
    "loads.0.name": "Lamp",
    "loads.0.watts": "100",
    "loads.0.hours_per_day": "5",
}


def error_at(response, path):
    return re.search(rf'id="e-{re.escape(path)}">([^<]*)<', response.text)[1]


def test_the_home_page_leads_to_the_system(client):
    assert client.get("/").url == "/system/"


def test_the_index_links_every_calculator(client):
    text = client.get("/calculators/").text
    assert all(f'href="/{name}/"' in text for name in registry.NAMES)


@pytest.mark.parametrize("name", registry.NAMES)
def test_a_new_page_shows_no_mistake_and_an_example_shows_an_answer(client, name):
    new = client.get(f"/{name}/").text
    assert 'aria-invalid="true"' not in new
    assert "needs another look" not in new
    example = client.get(f"/{name}/", {"example": examples.ids(name)[0]}).text
    assert 'id="answer"' in example
    ids = re.findall(r' id="([^"]+)"', example)
    assert len(ids) == len(set(ids))


def test_strange_requests_are_refused(client):
    assert client.get("/bcr/", {"example": "../dryer/kano"}).status_code == 404
    assert client.put("/bcr/").status_code == 405
    assert client.post("/bcr/", {"request": "{"}).status_code == 400
    assert client.post("/bcr/", OPTION | {"action": "save:exe"}).status_code == 400


def test_a_plain_post_answers_and_keeps_what_was_typed(client):
    text = client.post("/bcr/", OPTION).text
    assert "₦2.50 for every ₦1" in text
    assert 'name="options.0.name" value="Shop"' in text
    assert not Study.objects.exists()


def test_htmx_gets_the_result_alone(client):
    text = client.post("/bcr/", OPTION, headers=HTMX).text
    assert "₦2.50 for every ₦1" in text
    assert "<form" not in text


@pytest.mark.parametrize(
    ("row", "field", "words"),
    [
        ({"watts": "60", "hours_per_day": "25"}, "hours_per_day", "at most 24"),
        (
            {"watts": "60", "hours_per_day": "6", "start": "19:00", "end": "22:00"},
            "hours_per_day",
            "do not fit",
        ),
        ({"watts": "plenty", "hours_per_day": "6"}, "watts", "plenty"),
        ({"watts": "60", "hours_per_day": "6", "duty_cycle": "120"}, "duty_cycle", "at most 100 %"),
    ],
)
def test_a_bad_row_is_told_at_its_field_and_the_others_are_kept(client, row, field, words):
    response = client.post(
        "/system/", HOME | {"loads.1.name": ""} | {f"loads.2.{k}": v for k, v in row.items()}
    )
    assert words in error_at(response, f"loads.2.{field}")
    assert response.text.count('aria-invalid="true"') == 1
    assert 'value="Lamp"' in response.text
    assert f'name="loads.2.{field}" value="{row[field]}"' in response.text
    assert 'id="answer"' not in response.text


@pytest.mark.parametrize("loads", [{}, {"loads.0.watts": "0", "loads.0.hours_per_day": "5"}])
def test_no_load_gives_no_price(client, loads):
    response = client.post("/system/", {"location.catalog": "Kano"} | loads)
    assert "Add a load" in error_at(response, "loads")
    assert 'id="answer"' not in response.text


def test_a_preset_replaces_the_list_and_an_appliance_joins_it(client):
    text = client.post("/system/", HOME | {"action": "preset:loads:Room"}).text
    assert 'value="LED bulb"' in text
    assert 'value="Lamp"' not in text
    text = client.post(
        "/system/", HOME | {"action": "add:loads", "pick:loads": "Ceiling fan"}, headers=HTMX
    ).text
    assert 'name="loads.0.name" value="Lamp"' in text
    assert 'name="loads.1.name" value="Ceiling fan"' in text


def test_another_calculator_can_hand_over_its_inputs(client):
    request = {"location": "Kano", "loads": [{"name": "Lamp", "watts": 100, "hours_per_day": 5}]}
    text = client.post("/system/", {"request": json.dumps(request)}).text
    assert 'value="Lamp"' in text
    assert 'id="answer"' in text


def test_users_text_stays_text(client):
    hostile = "<script>alert(1)</script>\"'{{ 7 }}"
    for fields in (OPTION | {"options.0.name": hostile}, OPTION | {"discount_rate": hostile}):
        text = client.post("/bcr/", fields).text
        assert "<script>alert" not in text
        assert "&lt;script&gt;alert" in text


def test_a_town_is_suggested_as_it_is_typed(client):
    assert client.get("/suggest/location/", {"q": "ibad"}).text.startswith('<option value="Ibadan')
    assert client.get("/suggest/secrets/").status_code == 404
