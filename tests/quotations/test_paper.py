import io
import re
from decimal import Decimal

import pytest
from pypdf import PdfReader

from calculators.quotations import diagram, offers
from catalog.models import Company, FinancePlan, FuelPrice
from tests.quotations.support import ADA, HOUSE, ROOM, pages, quoted

pytestmark = pytest.mark.usefixtures("starter")


def read(figure):
    return Decimal(figure.replace(",", ""))


def amounts(text):
    return [read(found) for found in re.findall(r"₦([\d,]+(?:\.\d\d)?)", text)]


def test_the_pdf_of_a_house(client):
    Company.current()
    Company.objects.update(name="Işık <b>Solar", bank_name="Example Bank", account_number="0123456789")
    plan, petrol = FinancePlan.objects.first(), FuelPrice.objects.get(name="Petrol")
    quotation = quoted(client, HOUSE | {"finance_plan": plan.name})
    pdf = bytes(quotation.current().pdf)
    first, prices, loads, savings, technical, terms = pages(pdf)

    assert len(pdf) < 300_000
    for told in (ADA["client_name"], "Işık <b>Solar", quotation.number, "1 × Freezer, all day", "0123456789"):
        assert told in first
    assert "Indicative quotation" in first and "battery lasts about" in first
    assert quotation.total in amounts(first)

    figure = r"([\d,]+(?:\.\d\d)?)"
    lines = re.findall(rf"{figure} [\d.]+ % {figure} {figure}", prices)
    net, tax, total = map(read, re.search(rf"total {figure} {figure} {figure}", prices).groups())
    assert [sum(map(read, column)) for column in zip(*lines, strict=True)] == [net, tax, total]
    assert net + tax == total == quotation.total

    assert "Air conditioner" in loads and "worst week" in loads
    assert f"petrol at ₦{petrol.price_per_litre:,.0f} a litre" in savings
    assert f"(a sample price, {petrol.price_date.day} " in savings
    assert "cases out of 10" in savings and plan.name in savings
    assert "Grid hours a day: 4 h to 12 h" in savings and " h to ₦" not in savings
    assert "Or by instalments" in first
    assert "A qualified installer confirms this design on site" in technical
    assert "Our workmanship 1 year" in terms and "valid until" in terms


def test_long_names_and_lists_stay_on_their_pages_in_another_currency(client):
    Company.current()
    Company.objects.update(name="Örnek Güneş Enerjisi " * 3, currency="TRY", tax_name="KDV")
    loads = [{"name": f"{n} {'W' * 60}", "watts": 5 + n, "hours_per_day": 2} for n in range(16)]
    details = {"client_name": "Işıl Ɗanjuma Ọláyínká " * 4, "client_address": "12 Zaria Road, " * 12}
    pdf = bytes(quoted(client, ROOM | {"loads": loads}, **details).current().pdf)
    first, prices, *rest = pages(pdf)
    assert "Işıl Ɗanjuma Ọláyínká" in first and "To accept" in first and "and the others" in first
    assert prices.startswith("The price, line by line") and "KDV (₺)" in prices
    assert "₦" not in first + prices + "".join(rest)
    starts_pt = []

    def note_start(text, cm, tm, *font):
        # pypdf misplaces the gaps between texts, and lettering within a scaled picture.
        if text.strip() and cm[0] == pytest.approx(0.75):
            starts_pt.append(tm[4] * cm[0] + cm[4])

    for page in PdfReader(io.BytesIO(pdf)).pages:
        page.extract_text(visitor_text=note_start)
    assert 500 < max(starts_pt) < 550  # the right margin of A4


@pytest.mark.parametrize(
    ("request_", "drawn", "absent"),
    [
        (ROOM, ["Solar array", "Battery bank", "RCD"], ["Grid", "Generator", "Changeover", "DC loads"]),
        (HOUSE | {"parts": {"module_count": 0}}, ["Grid", "Changeover"], ["Solar array", "Controller"]),
        (
            ROOM | {"loads": [{"watts": 30, "hours_per_day": 5, "current": "dc"}, *ROOM["loads"]]},
            ["DC loads"],
            [],
        ),
    ],
)
def test_the_diagram_draws_the_system_that_was_designed(request_, drawn, absent):
    result = offers.design(request_).result
    svg = diagram.single_line(result.recommended, result.load.peak_w)
    assert [word for word in drawn + absent if f">{word}" in svg] == drawn
    for circuit in result.recommended.circuits:
        assert re.search(rf"\b{circuit.device_a:g}(–\d+)? A", svg)
