from datetime import timedelta

import pytest
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from calculators.models import Quotation, Study
from catalog.models import Company, Part
from tests.quotations.support import at_desk, quoted, revised


def accept(client, quotation, revision=1):
    response = client.post(reverse("quotation-accept", args=[quotation.token]), {"revision": revision})
    quotation.refresh_from_db()
    return response


def download(client, quotation):
    return client.get(reverse("quotation-pdf", args=[quotation.token]))


def test_the_page_and_the_pdf_are_private(client, quotation):
    for response in (client.get(quotation.get_absolute_url()), download(client, quotation)):
        assert (response.status_code, response["X-Robots-Tag"]) == (200, "noindex")
        assert "no-store" in response["Cache-Control"]
    assert response["Content-Disposition"] == f'attachment; filename="Quotation-{quotation.number}.pdf"'
    assert client.get(reverse("quotation", args=[quotation.token[::-1]])).status_code == 404


def test_nothing_done_to_the_catalog_or_the_study_reaches_it(client, quotation):
    def seen():
        page = client.get(quotation.get_absolute_url())
        return page.context["document"], page.context["price"], download(client, quotation).content

    before = seen()
    Part.objects.update(price=1)
    assert seen() == before
    Part.objects.all().delete()
    Study.objects.all().delete()
    Company.objects.update(name="Another name", currency="KES", terms="")
    assert seen() == before
    with pytest.raises(TypeError, match="frozen"):
        quotation.current().save()


def test_accepting_twice_accepts_once_and_tells_the_installer(client, quotation, sent_mail):
    assert [accept(client, quotation).status_code for _ in range(2)] == [302, 302]
    assert quotation.status == "accepted"
    assert [message.subject for message in sent_mail()] == [f"Accepted: {quotation.number}"]
    assert "Accept this quotation" not in client.get(quotation.get_absolute_url()).text


@pytest.mark.parametrize(("days_left", "status"), [(0, "accepted"), (-1, "expired")])
def test_it_can_be_accepted_through_its_last_day(client, quotation, days_left, status):
    Quotation.objects.update(valid_until=timezone.localdate() + timedelta(days_left))
    accept(client, quotation)
    assert quotation.status == status
    assert list(Quotation.objects.with_status(status)) == [quotation]
    assert download(client, quotation).status_code == 200


def test_only_the_revision_that_was_read_is_accepted(client, staff, quotation):
    revised(staff("sales"), quotation, {"discount_fraction": "5"})
    for seen in (1, 3, "", "x", "9" * 30):
        assert accept(client, quotation, seen).status_code == 409
    assert quotation.status == "sent"
    assert accept(client, quotation, 2).status_code == 302


def test_a_draft_is_hidden_and_does_not_withdraw_the_offer(client, staff, quotation):
    sales, first = staff("sales"), download(client, quotation).content
    revised(sales, quotation, {"discount_fraction": "5"}, "draft")
    assert download(client, quotation).content == first
    assert accept(client, quotation, 2).status_code == 409
    assert accept(client, quotation).status_code == 302
    refused = sales.post(at_desk("act", quotation), {"do": "send", "revision": 2}, follow=True)
    assert "has been accepted" in refused.text
    assert download(client, quotation).content == first


def test_accepting_needs_a_post_from_our_own_page(quotation):
    strict = Client(enforce_csrf_checks=True)
    assert strict.get(reverse("quotation-accept", args=[quotation.token])).status_code == 405
    assert (accept(strict, quotation).status_code, quotation.status) == (403, "sent")


def test_a_clients_text_stays_text(client, staff, quick_pdf):
    made, sales = quoted(client, client_name="<b id=x>Ada\u202e", client_address='"><b id=x>'), staff("sales")
    assert made.client_name == "<b id=x>Ada"
    for address in (made.get_absolute_url(), at_desk("change", made), reverse("admin:index")):
        html = sales.get(address).text
        assert "&lt;b id=x&gt;Ada" in html
        assert "<b id=x>" not in html
