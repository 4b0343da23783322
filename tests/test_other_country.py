"""An installer in Kenya, who changes only the company's profile and prices."""

import pytest
from django.db.models import F

from calculators import examples, registry
from calculators.forms.values import to_fields
from catalog.models import Company, Part
from tests.quotations.support import ROOM, pages, quoted

NAIRA_A_SHILLING = 10


@pytest.fixture(autouse=True)
def kenya(starter):
    Company.objects.update(name="Jua Power", currency="KES", country_code="KE", calling_code="254")
    Part.objects.update(price=F("price") / NAIRA_A_SHILLING)


@pytest.mark.parametrize("name", registry.NAMES)
def test_no_new_page_speaks_of_naira_and_every_example_still_answers(client, name):
    assert "₦" not in client.get(f"/{name}/").text
    for example in examples.ids(name):
        page = client.get(f"/{name}/", {"example": example})
        assert page.context["problems"] == [], example


def test_its_own_towns_are_suggested_first(client):
    assert "Nairobi" in client.get("/suggest/location/", {"q": "na"}).text.split("</option>")[0]


def test_a_client_is_answered_and_quoted_in_shillings(client):
    request = ROOM | {"location": "Nairobi", "supply": {"grid_hours_per_day": 20, "grid_price_per_kwh": 28}}
    answer = client.post("/system/", to_fields(registry.get("system").input_model, request)).text
    quotation = quoted(client, request, client_phone="0712 345678")
    link = client.get(quotation.get_absolute_url()).text
    for text in (answer, link, " ".join(pages(bytes(quotation.current().pdf)))):
        assert "Ksh" in text
        assert "₦" not in text
        assert "Nigeria" not in text.replace("Nigeria is 1.", "")
