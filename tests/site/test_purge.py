from datetime import timedelta

import pytest
from django.contrib.sessions.models import Session
from django.core.management import call_command
from django.utils import timezone

from calculators.models import Quotation, Revision, Study, Upload
from calculators.quotations import paper
from catalog.models import FileDraft
from solarcost.models import Allowance
from solarcost.purge import purge
from tests.quotations.support import quoted

pytestmark = pytest.mark.usefixtures("db")


def ago(days):
    return timezone.now() - timedelta(days=days)


def study(days, **request):
    opened = timezone.localdate(ago(days))
    return Study.objects.create(
        calculator="system", request=request, inputs={}, result={}, last_opened=opened
    )


def upload(name, days, used=True):
    used_on = timezone.localdate(ago(days)) if used else None
    return Upload.objects.create(name=name, packed=b"", packed_bytes=0, created=ago(days), last_used=used_on)


def test_a_study_lasts_a_year_from_when_it_was_last_opened(capsys):
    kept, reopened = study(365), study(900)
    reopened.note_opened()
    for _ in range(250):
        study(366)
    call_command("purge")
    assert set(Study.objects.all()) == {kept, reopened}
    assert "studies: 250" in capsys.readouterr().out


@pytest.mark.parametrize("days", [0, 999_999_999])
def test_studies_can_be_kept_for_ever(settings, days):
    settings.STUDY_DAYS = days
    study(9000), upload("old", 9000)
    assert not any(purge().values())


def test_an_upload_lasts_as_long_as_a_study_that_names_it():
    upload("just read", 0.9, used=False), upload("never used", 1.1, used=False), upload("in a form", 30)
    study(1, profile={"catalog": upload("named", 400).reference})
    study(400, profile=upload("abandoned", 400).reference)
    purge()
    assert set(Upload.objects.values_list("name", flat=True)) == {"just read", "in a form", "named"}


def test_a_quotation_keeps_its_study_and_its_uploads_however_old(client, starter, monkeypatch):
    monkeypatch.setattr(paper, "render", lambda *document: b"%PDF")
    quotation = quoted(client)
    Quotation.objects.update(created_at=ago(9000), valid_until=ago(9000).date())
    Study.objects.update(last_opened=ago(9000).date())
    Revision.objects.update(workings={"request": {"profile": upload("quoted", 9000).reference}})
    assert not any(purge().values())
    assert client.get(f"{quotation.get_absolute_url()}pdf/").content == b"%PDF"


def test_drafts_sign_ins_and_counters_go_when_they_lapse(admin_user):
    for name, days in [("lapsed", 2), ("live", -1)]:
        FileDraft.objects.create(user=admin_user, name=name, data=b"", uploaded_at=ago(days))
        Session.objects.create(session_key=name, expire_date=ago(days))
        Allowance.objects.create(key=name, empty_at_s=ago(days).timestamp())
    purge()
    assert [str(model.objects.get()) for model in (FileDraft, Session, Allowance)] == ["live"] * 3
