"""Every released format opens whole. A failure here is mended in the product, never in the fixture."""

import json
import zipfile
from pathlib import Path

import pytest
from django.apps import apps
from django.contrib.auth.models import User

from calculators import registry, service
from calculators.models import Quotation, Study, Upload, quotation, study
from calculators.reports.files import FILE_KINDS
from catalog.models import Company
from solarcost.backups.restoring import restore
from tests.fixtures.freeze import PASSWORD, digest
from tests.processes import Visitor, serving
from tests.quotations.support import at_desk

FIXTURES = Path(__file__).parents[1] / "fixtures"


@pytest.fixture(params=sorted(FIXTURES.glob("format-*")), ids=lambda folder: folder.name)
def frozen(request):
    saved = json.loads((request.param / "saved.json").read_bytes())
    return saved | {"backup": request.param / "site.zip"}


@pytest.fixture
def restored(frozen, db, monkeypatch):
    # For the process that upgrades the backup: the tests' settings would send it to another folder.
    monkeypatch.setenv("DJANGO_SETTINGS_MODULE", "solarcost.settings")
    restore(frozen["backup"], replace=False)
    return frozen


def test_every_format_has_its_fixture():
    newest = max(study.FORMAT_VERSION, quotation.FORMAT_VERSION)
    assert {folder.name for folder in FIXTURES.glob("format-*")} == {f"format-{n + 1}" for n in range(newest)}


def test_every_row_file_and_account_is_there(restored, client):
    for label, count in restored["rows"].items():
        app, name = label.split(".")
        model = apps.all_models[app][name.lower()]
        assert model._base_manager.count() >= count, label
    assert digest(Company.current().logo) == restored["logo"]
    assert {each.token: digest(each.content) for each in Upload.objects.all()} == restored["uploads"]
    assert client.post("/admin/login/", {"username": "owner", "password": PASSWORD}).status_code == 302
    assert User.objects.get(username="sales").has_perm("calculators.change_quotation")
    assert User.objects.create_user("new").pk > 3  # the third account was deleted
    for saved in restored["quotations"]:
        found = Quotation.objects.get(token=saved["token"])
        assert [digest(revision.pdf) for revision in found.revisions.all()] == saved["pdfs"]
        assert str(found.total) == saved["total"]
        assert all(each.document().client.name == saved["client_name"] for each in found.revisions.all())
        for address in (found.get_absolute_url(), at_desk("change", found), at_desk("revise", found)):
            assert saved["number"] in client.get(address).text


def holds(whole, part):
    """A later release may add fields, but changes and drops none."""
    if isinstance(part, dict):
        return all(key in whole and holds(whole[key], value) for key, value in part.items())
    if isinstance(part, list):
        return len(whole) == len(part) and all(map(holds, whole, part))
    return whole == part or (isinstance(whole, float) and whole == float(part))


def test_every_study_opens_with_its_figures_and_its_input_still_runs(restored, client):
    for saved in restored["studies"]:
        stored = Study.objects.get(token=saved["token"])
        outcome, address = stored.outcome(), stored.get_absolute_url()
        assert holds(outcome.inputs.model_dump(mode="json"), stored.inputs), stored
        assert holds(outcome.result.model_dump(mode="json"), stored.result), stored
        assert client.get(address).status_code == 200, stored
        assert FILE_KINDS["xlsx"].write(outcome).startswith(b"PK")
        again = service.calculate(registry.get(saved["calculator"]), saved["request"])
        assert service.report(again).answer


def test_its_database_is_served_as_a_data_folder(frozen, tmp_path):
    with zipfile.ZipFile(frozen["backup"]) as backup:
        backup.extract("solarcost.sqlite3", tmp_path / "data")
    with serving(tmp_path / "data", SOLARCOST_STUDY_DAYS="0") as server:
        for saved in frozen["quotations"]:
            pdf = Visitor(server.address).open(f"/quotation/{saved['token']}/pdf/")
            assert digest(pdf.content) == saved["pdfs"][-1]
