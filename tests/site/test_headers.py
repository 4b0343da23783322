import re
from pathlib import Path

import pytest
from django.test import Client

from calculators import registry, service
from calculators.models import Study
from solarcost import first_admin

pytestmark = pytest.mark.usefixtures("starter")

OPTIONS = [{"name": name, "costs": [{"amount": 100}], "benefits": [{"amount": 250}]} for name in "AB"]


def directives(response):
    return dict(part.strip().split(" ", 1) for part in response["Content-Security-Policy"].split(";"))


@pytest.mark.parametrize("path", ["/bcr/", "/admin/login/", "/api/v1/docs", "/nothing/", "/static/site.css"])
def test_only_our_own_script_files_may_run(client, path):
    policy = directives(client.get(path))
    assert policy["script-src"] == policy["default-src"] == policy["form-action"] == "'self'"
    assert policy["frame-ancestors"] == policy["base-uri"] == "'none'"


def test_no_template_holds_what_the_policy_would_block():
    blocked = re.compile(r"<script(?![^>]*(src=|application/json))|<style|\sstyle=|\son[a-z]+=\"|javascript:")
    pages = list((Path(__file__).parents[2] / "templates").rglob("*.html"))
    assert len(pages) > 50
    assert [path.name for path in pages if blocked.search(path.read_text(encoding="utf-8"))] == []


def test_private_links_are_neither_indexed_nor_told_to_other_sites(client):
    study = Study.objects.store(service.calculate(registry.get("bcr"), {"options": OPTIONS}))
    page = study.get_absolute_url()
    chart = re.search(r'"(/chart/[^"]+)"', client.get(page).text)[1]
    paths = [page, f"{page}report.txt", chart, first_admin.link(), f"/decision/?benefit={study.token}"]
    replies = [*map(client.get, [*paths, "/admin/login/"]), client.post("/upload/system/loads/")]
    for reply in replies:
        assert reply.status_code == 200
        assert (reply["X-Robots-Tag"], reply["Referrer-Policy"]) == ("noindex", "same-origin")
    assert directives(client.get(chart))["default-src"] == "'none'"


@pytest.mark.parametrize("path", ["/", "/calculators/", "/bcr/", "/static/site.css"])
def test_public_pages_may_be_indexed(client, path):
    assert "X-Robots-Tag" not in client.get(path)


@pytest.mark.parametrize(
    ("origin", "status"), [("https://testserver", 200), ("https://other.example", 403), ("null", 403)]
)
def test_forms_behind_an_https_proxy_are_checked_by_origin(settings, origin, status):
    settings.SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    client = Client(enforce_csrf_checks=True, headers={"X-Forwarded-Proto": "https", "Host": "testserver"})
    token = client.get("/bcr/").cookies["csrftoken"].value
    assert (
        client.post("/bcr/", {"csrfmiddlewaretoken": token}, headers={"Origin": origin}).status_code == status
    )
