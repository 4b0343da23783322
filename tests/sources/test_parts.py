import pytest

from calculators.sources import source
from calculators.sources.parts import faulty_parts, parts_catalog
from catalog.models import Module, Part


def test_the_catalog_is_built_once_and_follows_any_change(starter):
    first = parts_catalog()
    assert parts_catalog() is first
    Part.objects.filter(name=first.modules[0].name).update(price=7)
    assert parts_catalog().modules[0].price == 7


def test_a_part_is_found_despite_case_and_spacing_while_it_is_in_stock(starter):
    name = Module.objects.first().name
    assert source("module").find(name.upper().replace(" ", "")).name == name
    Part.objects.filter(name=name).update(in_stock=False)
    with pytest.raises(LookupError, match="no solar module in stock"):
        source("module").find(name)


def test_a_row_stored_without_checks_is_left_out_and_named(starter):
    name = Module.objects.first().name
    Module.objects.filter(name=name).update(vmp_v=299)
    assert name not in {module.name for module in parts_catalog().modules}
    assert faulty_parts()[name].startswith("Voltage at maximum power: This must be below")
    with pytest.raises(LookupError, match="is faulty"):
        source("module").find(name)
