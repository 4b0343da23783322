"""Towns, found by "Kano", "Hyderabad, Pakistan" or "Suzhou, Anhui Sheng, China"."""

from collections import Counter
from collections.abc import Iterable
from difflib import get_close_matches
from functools import lru_cache
from typing import NamedTuple

from babel.core import Locale

from calculators.engine.climate.site import Site
from calculators.engine.schema import Input
from calculators.models.upload import REFERENCE_PREFIX
from calculators.sources import Source, source
from calculators.sources.rows import to_input
from catalog.models import Company, Location
from catalog.names import fold, match_key

_MAX_TYPED = 300


class _Town(NamedTuple):
    pk: int
    label: str  # what `find` takes back to this town and no other
    key: str
    places: tuple[str, ...]  # keys of its region and of the names of its country
    words: tuple[str, ...]
    country_code: str
    country: str
    zone: str


def _towns() -> tuple[_Town, ...]:
    """The company's country first; then the larger first."""
    columns = ("pk", "name", "region", "country", "country_code", "zone", "population")
    return _index(
        tuple(Location.objects.order_by("pk").values_list(*columns)), Company.current().country_code
    )


@lru_cache(maxsize=1)
def _index(rows: tuple[tuple, ...], home: str) -> tuple[_Town, ...]:
    namesakes = Counter((match_key(row[1]), match_key(row[3])) for row in rows)
    english = Locale("en").territories
    towns = []
    for pk, name, region, country, code, zone, _ in sorted(rows, key=lambda row: (row[4] != home, -row[6])):
        repeated = namesakes[match_key(name), match_key(country)] > 1
        shows_region = repeated or (code == home and match_key(region) != match_key(name))
        label = ", ".join(filter(None, (name, region if shows_region else "", country)))
        places = (region, f"{region} State" if region else "", country, code, english.get(code, ""))
        keys = tuple(match_key(place) for place in places)
        words = tuple(fold(f"{name} {region} {country}").split())
        towns.append(_Town(pk, label, match_key(name), keys, words, code, country, zone))
    return tuple(towns)


def _is_in(town: _Town, place: str) -> bool:
    """Whether `place` is its region, its country, or both."""
    regions, countries = ("", *town.places[:2]), ("", *town.places[2:])
    return any(place == region + country for region in regions for country in countries)


def _named(towns: Iterable[_Town], typed: str) -> list[_Town]:
    key = match_key(typed)
    found = [town for town in towns if key.startswith(town.key) and _is_in(town, key[len(town.key) :])]
    # "Abakaliki" is that town, whatever "Aba" and a place might spell.
    return [town for town in found if key in (town.key, match_key(town.label))] or found


def _suggested(towns: tuple[_Town, ...], typed: str, limit: int) -> list[_Town]:
    key, words = match_key(typed), fold(typed).split()
    found = _named(towns, typed)
    found += [town for town in towns if match_key(town.label).startswith(key)]
    if len(found) < 2 * limit:
        found += [
            town for town in towns if all(any(w.startswith(word) for w in town.words) for word in words)
        ]
    if not found:
        near = get_close_matches(match_key(typed.partition(",")[0]), {town.key for town in towns}, limit, 0.7)
        found = [town for name in near for town in towns if town.key == name]
    return list(dict.fromkeys(found))[:limit]


def _either(towns: Iterable[_Town]) -> str:
    return " or ".join(f"“{town.label}”" for town in towns)


def _sites(towns: list[_Town]) -> list[Site]:
    rows = Location.objects.in_bulk([town.pk for town in towns])
    for town in towns:
        if town.pk in rows:
            rows[town.pk].name = town.label
    return [to_input(Site, rows[town.pk]) for town in towns if town.pk in rows]


def _find(typed: str) -> Input:
    if typed.startswith(REFERENCE_PREFIX):
        return source("weather").find(typed)
    towns, typed = _towns(), typed[:_MAX_TYPED]
    found = _named(towns, typed)
    home = Company.current().country_code
    found = [town for town in found if town.country_code == home] or found
    if len(found) > 1:
        raise LookupError(f"More than one town is called that. Choose {_either(found[:6])}.")
    if sites := _sites(found):
        return sites[0]
    close = _suggested(towns, typed, 3) if match_key(typed) else []
    hint = f"Did you mean {_either(close)}?" if close else "Try the nearest large town."
    raise LookupError(f"“{typed[:80]}” is not in our list of towns. {hint}")


def _search(typed: str, limit: int) -> list[str]:
    return [town.label for town in _suggested(_towns(), typed[:_MAX_TYPED], limit)]


SOURCES = {"location": Source(_find, _search)}


def countries() -> list[str]:
    return sorted({town.country for town in _towns()}, key=fold)


def _of_country(country: str) -> list[_Town]:
    towns, key = _towns(), match_key(country[:_MAX_TYPED])
    if found := [town for town in towns if key and key in town.places[2:]]:
        return found
    names = {match_key(town.country): town.country for town in towns}
    hint = "".join(f" Did you mean “{names[near]}”?" for near in get_close_matches(key, names, 1))
    raise LookupError(f"The catalog has no towns in “{country[:80]}”.{hint}")


def sites_of_country(country: str, *, capitals_only: bool = False) -> list[Site]:
    """The larger towns first. The country is a name or a code; LookupError if it has no towns."""
    towns = _of_country(country)
    if capitals_only:
        capitals = set(Location.objects.exclude(capital="").values_list("pk", flat=True))
        towns = [town for town in towns if town.pk in capitals]
    return _sites(towns)


def site_per_zone(country: str = "NG") -> dict[str, Site]:
    """The largest town of each zone, by the zone's name."""
    largest = {town.zone: town for town in reversed(_of_country(country)) if town.zone}
    zones = sorted(largest)
    return dict(zip(zones, _sites([largest[zone] for zone in zones]), strict=True))
