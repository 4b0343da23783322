import csv
import threading
from decimal import Decimal

import pytest
from django.apps import apps
from django.db import connection

from calculators.engine.climate.site import Site
from calculators.engine.power.loads import Load
from calculators.sources import company
from calculators.sources.parts import parts_catalog
from calculators.sources.rows import to_input
from catalog.models import Appliance, Company, GridBand, Location, Module, Part, Preset, TaxClass
from catalog.models.base import CheckedRow
from catalog.starter import load_once


def test_every_row_is_one_that_the_admin_would_accept(starter):
    for model in apps.get_app_config("catalog").get_models():
        if issubclass(model, CheckedRow) and model not in (Location, Part):
            for row in model.objects.all():
                row.full_clean(validate_unique=False)
    for row in Location.objects.all():
        row.clean_fields()
        to_input(Site, row)


def test_every_part_is_offered_and_says_that_it_is_a_generic_sample(starter):
    parts = [part for _, group in parts_catalog() for part in group]
    assert len(parts) == Part.objects.count() > 200
    assert all(part.price_is_sample and part.ratings_are_typical for part in parts)


def test_the_towns_are_those_of_the_source(starter, shared):
    stored = {(row.name, row.region, row.country): row for row in Location.objects.all()}
    with (shared / "data" / "locations.csv").open(encoding="utf-8") as file:
        source = list(csv.DictReader(file))
    assert len(stored) == len(source)
    columns = {"ghi": "ghi_kwh_m2_day", "temp": "air_temp_c", "dtr": "daily_temp_range_c", "wind": "wind_m_s"}
    for cells in source:
        row = stored[cells["name"], cells["region"], cells["country"]]
        assert (row.latitude, row.longitude) == (float(cells["latitude"]), float(cells["longitude"]))
        for prefix, name in columns.items():
            months = [cells[f"{prefix}_{month:02}"] for month in range(1, 13)]
            assert getattr(row, name) == ([float(cell) for cell in months] if all(months) else None)
        if cells["rh_08"]:
            assert row.relative_humidity[7] == pytest.approx(float(cells["rh_08"]) / 100)


def test_gaps_stay_gaps_and_namibia_keeps_its_code(starter):
    assert Location.objects.get(name="Windhoek").country_code == "NA"
    assert Location.objects.get(name="Skardu").relative_humidity is None
    assert Location.objects.get(name="İzmit").elevation_m is None
    assert not Location.objects.filter(country_code="NG", zone="").exists()


def test_prices_lie_in_the_surveyed_ranges(starter):
    catalog = parts_catalog()
    assert all(190 <= part.price / part.power_w <= 260 for part in catalog.modules if part.power_w >= 450)
    lithium = [part for part in catalog.batteries if part.chemistry == "lifepo4" and part.energy_kwh > 5]
    assert all(205e3 <= part.price / part.energy_kwh <= 275e3 for part in lithium)
    hybrids = [part for part in catalog.inverters if part.kind == "hybrid"]
    assert all(120 <= part.price / part.rating_va <= 245 for part in hybrids)


def test_homes_grow_from_room_to_house(starter):
    daily_kwh = {
        preset["name"]: sum(Load(**load).daily_wh for load in preset["loads"]) / 1000
        for preset in company.presets()
    }
    assert list(daily_kwh) == ["Room", "Flat", "Family house", "Shop", "Office", "Clinic", "School"]
    assert 0.5 < daily_kwh["Room"] < 2 < daily_kwh["Flat"] < 7 < daily_kwh["Family house"] < 15
    assert all(Load(**appliance).daily_wh > 0 for appliance in company.appliances())


def test_a_restart_keeps_edits_and_deletions(starter):
    Module.objects.filter(name="600 W solar panel").update(price=1)
    Module.objects.get(name="50 W solar panel").delete()
    Preset.objects.all().delete()
    Location.objects.all().delete()
    Company.objects.update(name="Ours")
    load_once()
    assert Module.objects.get(name="600 W solar panel").price == 1
    assert not Part.objects.filter(name="50 W solar panel").exists()
    assert (Preset.objects.count(), Location.objects.count(), Company.current().name) == (0, 0, "Ours")


def test_rows_made_before_the_first_start_are_kept(db):
    TaxClass.objects.create(name="standard RATE", rate=0.2)
    GridBand.objects.create(name="band a", price=Decimal(5), hours_per_day=1)
    Appliance.objects.create(name="LED Bulb", watts=7, hours_per_day=1)
    load_once()
    assert Company.current().tax_rate == 0.2
    assert GridBand.objects.count() == 5
    assert company.presets()[0]["loads"][0]["watts"] == 7


def test_two_starts_at_once_load_one_catalog(transactional_db):
    failures, gate = [], threading.Barrier(2)

    def start():
        gate.wait()
        try:
            load_once()
        except Exception as error:
            failures.append(error)
        finally:
            connection.close()

    threads = [threading.Thread(target=start) for _ in range(2)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert failures == []
    assert (Location.objects.count(), len(company.presets())) == (1183, 7)
