import smtplib
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from decimal import Decimal

import pytest
from django.core.mail.backends.locmem import EmailBackend
from django.db import connection
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from calculators.models import Quotation, QuotationEvent, Revision, Study
from calculators.quotations import numbering, paper
from catalog.models import Battery, Company, FinancePlan, Module, Part
from tests.quotations.support import ADA, ROOM, ask, at_desk, fields, quoted, saved

pytestmark = pytest.mark.usefixtures("starter", "quick_pdf")


def at_once(work, jobs):
    def one(job):
        try:
            return work(job)
        finally:
            connection.close()

    with ThreadPoolExecutor(len(jobs)) as pool:
        return list(pool.map(one, jobs))


def test_a_name_and_a_phone_give_a_numbered_quotation_at_the_studys_price(quotation):
    today = timezone.localdate()
    assert quotation.number == f"Q-{today.year}-0001"
    assert (quotation.status, quotation.is_new, quotation.valid_until) == (
        "sent",
        True,
        today + timedelta(14),
    )
    assert quotation.total == Decimal(str(Study.objects.get().result["recommended"]["total_price"]))
    assert quotation.current().document().is_indicative


def test_confirmed_prices_are_not_indicative(client):
    Part.objects.update(price_is_sample=False)
    assert "ndicative" not in client.get(quoted(client).get_absolute_url()).text


@pytest.mark.parametrize(
    ("field", "typed"),
    [("client_name", "  "), ("client_name", "123"), ("client_phone", "0803"), ("client_email", "x")],
)
def test_a_mistake_is_shown_at_its_field_and_the_rest_is_kept(client, field, typed):
    response = ask(client, saved(), client_address="12 Zaria Road", **{field: typed})
    assert list(response.context["form"].errors) == [field]
    assert fields(response)["client_address"] == "12 Zaria Road"
    assert not Quotation.objects.exists()


def test_only_our_parts_prices_currency_and_plans_are_quoted(client):
    panel, plan = Module.objects.order_by("power_w")[2].name, FinancePlan.objects.first().name
    typed = {"price": 1, "nominal_v": 12.8, "capacity_ah": 100, "max_charge_a": 50, "max_discharge_a": 100}
    for change, reason in [
        ({"parts": {"battery": typed}}, "not a part from our list"),
        ({"parts": {"module": {"catalog": panel, "price": 1}}}, "not a part from our list"),
        ({"parts": {"module": {"catalog": panel, "tax_rate": 0.5}}}, "not a part from our list"),
        ({"finance_plan": {"catalog": plan, "term_months": 300}}, "only the payment plans that we offer"),
    ]:
        response = ask(client, saved(ROOM | change))
        assert (response.status_code, reason in response.text) == (409, True)
    study = saved(ROOM | {"currency": "NGN"})
    Company.objects.update(currency="KES")
    assert "We quote only in KES" in ask(client, study).text
    assert not Quotation.objects.exists()


def test_a_stale_study_is_quoted_only_at_a_price_that_was_shown(client):
    study = saved()
    address = reverse("quote", args=[study.token])
    form = fields(client.get(address)) | ADA
    for battery in Battery.objects.all():
        battery.price *= 2
        battery.save()
    assert "When it was saved, it came to" in client.get(address).text
    warned = client.post(address, form)
    assert "Our prices changed" in warned.text
    assert not Quotation.objects.exists()
    client.post(address, fields(warned))
    assert Quotation.objects.get().total > study.result["recommended"]["total_price"]


def test_a_study_of_a_part_that_has_gone_says_so(client):
    panel = Module.objects.order_by("power_w")[2]
    study = saved(ROOM | {"parts": {"module": panel.name}})
    panel.delete()
    assert "The catalog offers no" in ask(client, study).text


def test_changed_margins_are_pointed_out_to_staff(client, staff):
    made = quoted(client, ROOM | {"electrical": {"power_margin": 0}})
    assert made.current().document().summary.departures == ("Spare power: 0\u00a0%",)
    assert "Spare power" in staff("sales").get(at_desk("change", made)).text


@pytest.mark.django_db(transaction=True)
def test_numbers_are_unique_and_consecutive_under_concurrent_requests():
    held = at_once(numbering.reserve, [f"key {n % 12}" for n in range(24)])
    assert sorted({number.serial for number in held}) == list(range(1, 13))
    assert len({(number.key, number.serial) for number in held}) == 12


@pytest.mark.django_db(transaction=True)
def test_taps_at_once_make_one_quotation_for_each_client(client, sent_mail):
    address = reverse("quote", args=[saved().token])
    form = fields(client.get(address)) | ADA
    taps = [form, form, form | {"client_name": "Bola"}]
    first, second, other = at_once(lambda data: Client().post(address, data).url, taps)
    assert first == second == client.post(address, form).url != other
    assert sorted(number[-4:] for number in Quotation.objects.values_list("number", flat=True)) == [
        "0001",
        "0002",
    ]
    assert (Revision.objects.count(), len(sent_mail())) == (2, 2)


@pytest.mark.parametrize(("owner", "step"), [(paper, "render"), (QuotationEvent, "save")])
def test_a_failure_stores_nothing_and_the_next_try_gets_the_number(client, monkeypatch, owner, step):
    study = saved()
    with monkeypatch.context() as patch, pytest.raises(ZeroDivisionError):
        patch.setattr(owner, step, lambda *given, **named: 1 / 0)
        ask(client, study)
    assert not (Quotation.objects.exists() or Revision.objects.exists())
    ask(client, study)
    assert Quotation.objects.get().number.endswith("-0001")


def test_the_installer_is_told_and_no_one_else(client, sent_mail):
    made = quoted(client, client_name="Ada\r\nBcc: x@example.com", client_email="ada@example.com")
    (message,) = sent_mail()
    assert (message.recipients(), message.subject) == (["sales@example.com"], f"New enquiry: {made.number}")
    assert at_desk("change", made) in message.body
    assert "Name: Ada Bcc: x@example.com\n" in message.body


def test_no_mail_without_a_mail_server(client, sent_mail, settings):
    settings.EMAIL_HOST = ""
    quoted(client)
    assert sent_mail() == []


@pytest.mark.django_db(transaction=True)
def test_a_mail_failure_loses_nothing(client, sent_mail, monkeypatch):
    def refuse(backend, messages):
        raise smtplib.SMTPServerDisconnected

    monkeypatch.setattr(EmailBackend, "send_messages", refuse)
    made = quoted(client)
    assert sent_mail() == []
    assert made.is_new and client.get(made.get_absolute_url()).status_code == 200
    assert "was not sent" in made.events.last().text


def test_staff_can_start_from_a_draft(staff, client):
    made = quoted(staff("sales"))
    assert (made.status, made.is_new) == ("draft", False)
    assert client.get(made.get_absolute_url()).status_code == 404
