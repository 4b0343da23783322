from decimal import Decimal

import pytest

from calculators.api.lookups import KINDS
from calculators.sources import source
from catalog.models import Location, Module, Part

pytestmark = pytest.mark.usefixtures("starter")


@pytest.fixture
def look_up(client):
    return lambda kind, **query: client.get(f"/api/v1/catalog/{kind}", query)


def names(response):
    return [item["name"] for item in response.json()["items"]]


@pytest.mark.parametrize("kind", KINDS)
def test_every_name_listed_can_stand_for_its_item(look_up, kind):
    items = look_up(kind, limit=3).json()["items"]
    assert items
    assert [source(kind).find(item["name"]).model_dump(mode="json") for item in items] == items


def test_pages_follow_one_another(look_up):
    whole = look_up("location", limit=6)
    assert whole.json()["count"] == Location.objects.count()
    assert names(look_up("location", limit=3)) + names(look_up("location", limit=3, offset=3)) == names(whole)
    assert names(look_up("location", offset=99_999)) == []


def test_a_search_ignores_case_and_accents(look_up):
    assert names(look_up("location", q="ÌBÀDÀN"))[0].startswith("Ibadan")
    assert look_up("crop", q="%' OR 1=1 --").json()["count"] == 0


def test_presets_and_appliances_are_loads(look_up):
    (preset,) = look_up("preset", limit=1).json()["items"]
    fridge = look_up("appliance", q="freezer").json()["items"][0]
    assert preset["loads"][0].keys() == fridge.keys()
    assert fridge["duty_cycle"] < 1 < fridge["surge_factor"]


def test_cost_and_margin_never_leave_and_nor_do_parts_out_of_stock(look_up):
    hidden, shown = Module.objects.all()[:2]
    Module.objects.filter(pk=hidden.pk).update(in_stock=False)
    Module.objects.filter(pk=shown.pk).update(cost=Decimal("77123.45"), price=Decimal(99_000))
    response = look_up("module", limit=100)
    item = next(item for item in response.json()["items"] if item["name"] == shown.name)
    assert (item["price"], response.json()["currency"]) == (99_000, "NGN")
    assert not item.keys() & set(Part.COST_FIELDS)
    assert b"77123" not in response.content
    assert hidden.name not in names(response)


@pytest.mark.parametrize(
    "query", [{"limit": 0}, {"limit": 101}, {"offset": -1}, {"offset": "x"}, {"q": "a" * 201}]
)
def test_a_bad_query_is_named(look_up, query):
    response = look_up("module", **query)
    assert (response.status_code, [error["field"] for error in response.json()["errors"]]) == (422, [*query])
