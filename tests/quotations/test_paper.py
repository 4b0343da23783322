import re
from decimal import Decimal

import pytest

from calculators.quotations import diagram, offers
from catalog.models import Company, FinancePlan, FuelPrice
from tests.quotations.support import ADA, HOUSE, ROOM, pages, quoted

pytestmark = pytest.mark.usefixtures("starter")


def amounts(text):
    return [Decimal(found.replace(",", "")) for found in re.findall(r"₦([\d,]+(?:\.\d\d)?)", text)]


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

    *lines, net, tax, total = amounts(prices)
    assert (sum(lines[1::4]), sum(lines[2::4]), sum(lines[3::4])) == (net, tax, total)
    assert net + tax == total == quotation.total

    assert "Air conditioner" in loads and "worst week" in loads
    assert f"petrol at ₦{petrol.price_per_litre:,.0f} a litre ({petrol.price_date.day} " in savings
    assert "cases out of 10" in savings and plan.name in savings
    assert "A qualified installer confirms this design on site" in technical
    assert "Our workmanship 1 year" in terms and "valid until" in terms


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
