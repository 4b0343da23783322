import io
import json
import zipfile
from pathlib import Path

import pytest
from django.apps import apps
from django.db import connection

from calculators.models import Quotation, Study
from tests.quotations.support import ADA, at_desk, quoted, revised

PERSONAL = (ADA["client_name"], "123 4567", "8031234567", "ada@example.com", "Zaria Road", "her sister")


def test_the_export_holds_every_quotation_of_one_client_and_no_other(client, staff, quotation):
    again = quoted(client, client_phone="+2348031234567")
    quoted(client, client_name="Bola", client_phone="0805 000 1111")
    archive = zipfile.ZipFile(io.BytesIO(staff("sales").post(at_desk("export", quotation)).content))
    assert archive.namelist() == [f"{quotation}.pdf", f"{again}.pdf", "details.json"]
    assert archive.read(f"{quotation}.pdf") == bytes(quotation.current().pdf)
    first, _ = json.loads(archive.read("details.json"))["quotations"]
    assert (first["name"], first["address"]) == (ADA["client_name"], "12 Zaria Road")


@pytest.mark.django_db(transaction=True)
def test_erasure_leaves_the_figures_and_nothing_of_the_person(client, staff, quotation):
    admin, old_link = staff("admin"), quotation.get_absolute_url()
    revised(
        admin, quotation, {"note": "Ask her sister", "extra-0-name": "To Zaria Road", "extra-0-price": "9"}
    )
    other = quoted(client, client_name="Bola", client_phone="0805 000 1111")
    totals = [revision.document().total for revision in quotation.revisions.all()]
    assert ADA["client_name"] in admin.get(at_desk("erase", quotation)).text

    assert "were erased" in admin.post(at_desk("erase", quotation), follow=True).text

    assert [revision.document().total for revision in quotation.revisions.all()] == totals
    assert Quotation.objects.get(number=quotation.number).total == totals[-1]
    assert [bytes(revision.pdf) for revision in quotation.revisions.all()] == [b"", b""]
    everything = repr([list(model._base_manager.values()) for model in apps.get_models()])
    assert not [text for text in PERSONAL if text in everything]
    assert list(Study.objects.values_list("token", flat=True)) == [other.current().study_token]
    assert (client.get(old_link).status_code, client.get(other.get_absolute_url()).status_code) == (404, 200)
    assert {admin.get(at_desk(page, quotation)).status_code for page in ("revise", "study", "erase")} == {404}
    if connection.vendor == "sqlite":
        database = Path(connection.settings_dict["NAME"])
        assert not any(
            b"her sister" in file.read_bytes() for file in database.parent.glob(f"{database.name}*")
        )
