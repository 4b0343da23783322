import pytest
from django.db import OperationalError, connection
from django.test import Client

from catalog.models import Company

pytestmark = pytest.mark.usefixtures("starter")


def told(response, status, words):
    assert (response.status_code, words in response.text) == (status, True)
    assert "Go to the home page" in response.text and "Traceback" not in response.text


@pytest.fixture
def no_database():
    def refuse(*query):
        raise OperationalError("the database is down")

    return lambda: connection.execute_wrapper(refuse)


def test_a_missing_page_is_in_the_company_s_frame_and_explains_a_purged_study(client):
    Company.current()
    Company.objects.update(name="Ọ̀sán Solar")
    told(client.get("/nothing/"), 404, "Ọ̀sán Solar")
    told(client.get("/study/gone/"), 404, "for 365 days")
    told(client.get("/setup/old/"), 404, "works once")


def test_a_bad_request_names_its_cause(client):
    told(client.post("/bcr/", {"request": "{"}), 400, "inputs sent from the other calculator are damaged")
    told(client.generic("POST", "/bcr/", "x", "multipart/form-data"), 400, "arrived damaged")
    many = "&".join(["a=1"] * 13_000)
    told(client.generic("POST", "/bcr/", many, "application/x-www-form-urlencoded"), 400, "12,000 fields")


def test_an_unknown_host_is_told_which_setting_to_change(client):
    told(
        client.get("/bcr/", headers={"Host": "solar.example:8000"}),
        400,
        "add solar.example to SOLARCOST_HOSTS",
    )
    assert "<b>" not in client.get("/bcr/", headers={"Host": "<b>"}).text


def test_a_refused_form_and_a_refused_account(staff):
    strict = Client(enforce_csrf_checks=True)
    told(strict.post("/bcr/"), 403, "cookies")
    told(strict.post("/bcr/", headers={"Origin": "https://testserver"}), 403, "SOLARCOST_HTTPS=true")
    told(staff("nobody").get("/admin/auth/user/"), 403, "not allowed")


def test_a_wrong_method_is_not_a_blank_page(client):
    page, api = client.get("/quotation/x/accept/"), client.get("/api/v1/bcr")
    told(page, 405, "not a page")
    assert page["Allow"] == api["Allow"] == "POST"
    assert "POST" in api.json()["errors"][0]["message"]


def test_the_failure_page_needs_no_database(staff, no_database):
    client = staff("admin")
    client.raise_request_exception = False
    with no_database():
        for path in ("/bcr/", "/admin/", "/nothing/"):
            told(client.get(path), 500, "The fault is on our side")
        api = client.post("/api/v1/bcr", {}, "application/json")
    assert (api.status_code, api.json()["errors"][0]["message"]) == (500, "The fault is on our side.")


def test_health_follows_the_database_by_any_name_and_plain_http(client, settings, no_database):
    settings.SECURE_SSL_REDIRECT = True
    well = client.get("/health/", headers={"Host": "monitor.example"})
    with no_database():
        ill = client.get("/health")
    assert (well.status_code, well.json(), ill.status_code) == (200, {"status": "ok"}, 503)
