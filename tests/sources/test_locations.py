import pytest

from calculators.sources import locations, source
from catalog.models import Company, Location

TOWNS = source("location")


@pytest.mark.parametrize(
    ("typed", "latitude"),
    [
        ("Kano", 12.0),
        ("  KANO, ng", 12.0),
        ("Ìbàdàn, Oyo State", 7.4),
        ("izmir", 38.4),
        ("Hyderabad, Pakistan", 25.4),
        ("Hyderabad India", 17.4),
    ],
)
def test_a_town_is_found_as_people_type_it(starter, typed, latitude):
    assert TOWNS.find(typed).latitude == pytest.approx(latitude, abs=0.1)


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("Hyderabad", "More than one town"),
        ("Maidugri", "Did you mean “Maiduguri"),
        (",", "nearest large town"),
    ],
)
def test_a_doubtful_name_is_never_guessed(starter, typed, message):
    with pytest.raises(LookupError, match=message):
        TOWNS.find(typed)


def test_the_companys_country_settles_a_doubt_and_comes_first(starter):
    assert TOWNS.search("ka", 1) == ["Kano, Nigeria"]
    Company.objects.update(country_code="PK")
    assert TOWNS.find("Hyderabad").latitude == pytest.approx(25.4, abs=0.1)
    assert TOWNS.search("ka", 1)[0].startswith("Karachi")


def test_every_suggestion_means_one_town(starter):
    labels = TOWNS.search("", 5000)
    assert len(set(labels)) == Location.objects.count()
    assert all(TOWNS.find(label).name == label for label in labels[::50])


def test_an_edit_shows_at_once(starter):
    TOWNS.find("Kano")
    Location.objects.filter(name="Kano").update(name="Kano City", elevation_m=500)
    assert TOWNS.find("Kano City").elevation_m == 500


def test_each_zone_has_its_largest_town(starter):
    zones = locations.site_per_zone()
    assert (len(zones), zones["South West"].name) == (6, "Lagos, Nigeria")
