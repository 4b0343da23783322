import pytest
from pytest import approx

from calculators import service
from calculators.reports.blocks import Chart, Notice, Table
from tests.definitions.worksheets import blocks_of, example, refusal

pytestmark = pytest.mark.usefixtures("starter")
NAME = "rank"


def names(result):
    return [town.town.partition(",")[0] for town in result.towns]


def test_turkey_has_the_papers_two_cheapest_provinces():
    outcome = example(NAME)
    towns = outcome.result.towns
    assert len(towns) == 81
    assert names(outcome.result)[:2] == ["Mersin", "Antalya"]
    order = [(town.unit_cost_per_kwh, town.unrounded_unit_cost_per_kwh) for town in towns]
    assert order == sorted(order)
    assert order[0][0] == order[1][0], "whole parts tie, so the unrounded cost must decide"
    assert "other towns can match it" in service.report(outcome).answer
    table = blocks_of(Table, outcome)[0]
    assert (table.sortable, len(table.rows), table.rows[0][0]) == (True, 81, "Mersin")
    assert blocks_of(Chart, outcome)[0].x[-1].startswith("81. ")


@pytest.mark.parametrize("plane", ["horizontal", "array"])
def test_each_town_costs_what_its_own_worksheet_says(plane):
    ranked = example(NAME, country=None, towns=["Ankara", "Kano"], sun_plane=plane).result
    assert names(ranked) == ["Kano", "Ankara"]
    for town in ranked.towns:
        alone = example("standalone-lcc", location=town.town, sun_hours=None, sun_plane=plane, counts=None)
        assert town.life_cycle_cost == approx(alone.result.cost.life_cycle_cost)


def test_a_town_named_twice_is_ranked_once():
    assert len(example(NAME, towns=["Ankara", "Kano"]).result.towns) == 82


def test_a_town_too_dark_for_the_method_is_named_and_left_out():
    north = {
        "name": "Far north",
        "latitude": 60,
        "longitude": 10,
        "utc_offset": 1,
        "ghi_kwh_m2_day": [0.3, 1, 2.2, 3.7, 5, 5.5, 5.2, 4, 2.5, 1.1, 0.4, 0.2],
        "air_temp_c": [5] * 12,
    }
    outcome = example(NAME, country=None, towns=[north, "Kano"])
    assert names(outcome.result) == ["Kano"]
    assert "Far north" in blocks_of(Notice, outcome)[1].text
    assert "Add towns" in service.report(outcome).answer
    assert len(example(NAME, country=None, towns=[north], months=[6]).result.towns) == 1
    assert refusal(NAME, country=None, towns=[north])[0] == "towns"


@pytest.mark.parametrize(("country", "words"), [("Turky", "Did you mean “Turkey”"), (None, "Give a country")])
def test_a_wrong_country_is_met_at_the_field(country, words):
    path, message = refusal(NAME, country=country)
    assert path == "country"
    assert words in message
