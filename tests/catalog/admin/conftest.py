from datetime import date

import pytest

from catalog.admin.base import CatalogAdmin
from catalog.models import Battery, Module, TaxClass


@pytest.fixture(autouse=True)
def short_pages(monkeypatch):
    """Drawing the rows of a list is most of these tests' time."""
    monkeypatch.setattr(CatalogAdmin, "list_per_page", 6)


@pytest.fixture
def editor(staff, acme):
    return staff("editor")


@pytest.fixture
def acme(starter):
    """Parts of the tests' own, so that the starter's prices may change."""
    common = {"tax_class": TaxClass.objects.first(), "price_date": date(2026, 1, 5), "price_is_sample": True}
    ratings = {"power_w": 550, "voc_v": 49.6, "vmp_v": 41.7, "isc_a": 14, "imp_a": 13.2}
    Module.objects.create(name="Acme 550 W", price=100_000, **ratings, **common)
    Module.objects.create(name="Acme Bifacial 550 W", price=120_000, **ratings, **common)
    limits = {"nominal_v": 51.2, "capacity_ah": 100, "max_charge_a": 50, "max_discharge_a": 100}
    Battery.objects.create(name="Acme Wall 5.1 kWh", price=1_000_000, chemistry="lifepo4", **limits, **common)
