from datetime import timedelta
from urllib.parse import unquote

import pytest
from django.core.mail.backends.locmem import EmailBackend
from django.urls import reverse
from django.utils import timezone

from calculators.models import Quotation, Study
from tests.quotations.support import ADA, at_desk, revised

LIST = "/admin/calculators/quotation/"


@pytest.fixture
def sales(staff):
    return staff("sales")


def act(client, quotation, action, revision=1):
    response = client.post(at_desk("act", quotation), {"do": action, "revision": revision}, follow=True)
    quotation.refresh_from_db()
    return response


def listed(client, **query):
    return list(client.get(LIST, query).context["cl"].result_list)


def test_a_deal_through_its_states(sales, client, quotation):
    act(sales, quotation, "decline")
    assert listed(sales, status="declined") == [quotation]
    assert "was declined" in act(sales, quotation, "accept").text
    revised(sales, quotation, {"discount_fraction": "5"}, "draft")
    assert listed(sales, status="draft") == [quotation]
    act(sales, quotation, "send", 2)
    assert (listed(sales, status="sent"), listed(sales, status="draft")) == ([quotation], [])
    assert f"{quotation.number}-R2" in client.get(quotation.get_absolute_url()).text
    act(sales, quotation, "accept", 2)
    assert (quotation.status, quotation.events.last().by) == ("accepted", "sales")
    assert act(sales, quotation, "shred").status_code == 400


def test_it_is_found_by_name_number_or_phone(sales, quotation):
    for typed in ("Adéọlá", quotation.number, f"{quotation.number}-R2", "+234 803 1234567", "08031234567"):
        assert listed(sales, q=typed) == [quotation]
    assert listed(sales, q="08050000000") == []


def test_the_home_page_lists_what_is_waiting_for_those_who_may_see_it(sales, staff, client, quotation):
    assert "1 new enquiry" in sales.get("/admin/").text
    assert quotation.number not in staff("editor").get("/admin/").text
    act(sales, quotation, "follow_up")
    assert quotation.number not in sales.get("/admin/").text
    Quotation.objects.update(valid_until=timezone.localdate() + timedelta(2))
    assert "1 quotation expiring" in sales.get("/admin/").text
    assert (listed(sales, waiting="expiring"), listed(sales, waiting="new")) == ([quotation], [])
    client.post(reverse("quotation-accept", args=[quotation.token]), {"revision": 1})
    assert "1 quotation newly accepted" in sales.get("/admin/").text


def test_the_whatsapp_link_goes_to_the_client_with_their_link(sales, quotation):
    link = sales.get(at_desk("change", quotation)).context["whatsapp_url"]
    assert link.startswith("https://wa.me/2348031234567?text=")
    assert unquote(link).endswith(f"http://testserver{quotation.get_absolute_url()}")


def test_email_carries_the_stored_pdf_and_a_failure_is_told(
    sales, quotation, sent_mail, monkeypatch, settings
):
    act(sales, quotation, "email")
    (message,) = sent_mail()
    assert (message.to, message.reply_to) == (["ada@example.com"], ["sales@example.com"])
    assert message.attachments[0].content == bytes(quotation.current().pdf)

    def time_out(backend, messages):
        raise TimeoutError

    monkeypatch.setattr(EmailBackend, "send_messages", time_out)
    assert "The email was not sent" in act(sales, quotation, "email").text
    assert quotation.status == "sent"
    settings.EMAIL_HOST = ""
    assert "Send by email" not in sales.get(at_desk("change", quotation)).text


def test_corrected_details_show_on_the_next_revision_only(sales, quotation):
    sales.post(
        at_desk("change", quotation), ADA | {"client_name": "Ada Obi", "client_phone": "0805 000 1111"}
    )
    quotation.refresh_from_db()
    assert quotation.client_digits == "2348050001111"
    assert quotation.current().document().client.name == ADA["client_name"]
    assert revised(sales, quotation, {}).client.name == "Ada Obi"


def test_saved_studies_are_listed_and_open(sales, quotation):
    study = Study.objects.get()
    assert (
        "Kano"
        in sales.get("/admin/calculators/study/", {"q": "kano"}).context["cl"].result_list[0].place_name
    )
    assert sales.get(f"/admin/calculators/study/{study.pk}/change/").url == study.get_absolute_url()
