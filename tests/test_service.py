import pytest

from calculators import registry, service
from catalog.models import Module

pytestmark = pytest.mark.usefixtures("starter")

REQUEST = {"location": "Kano", "loads": [{"name": "Lamp", "watts": 100, "hours_per_day": 5}]}


def validate(**changes):
    return service.validate(registry.get("system"), REQUEST | changes)


def refusals(**changes):
    with pytest.raises(service.Invalid) as caught:
        validate(**changes)
    return {error.path: error.message for error in caught.value.errors}


def test_a_catalog_name_brings_the_catalogs_figures():
    row = Module.objects.first()
    module = validate(parts={"module": row.name.upper()}).parts.module
    assert (module.name, module.price) == (row.name, float(row.price))


def test_a_changed_figure_does_not_pass_for_the_catalogs():
    row = Module.objects.first()
    module = validate(parts={"module": {"catalog": row.name, "price": 5}}).parts.module
    assert (module.name, module.price, module.price_date) == (f"{row.name} (adjusted)", 5, None)


def test_a_catalog_price_is_never_read_as_another_currency():
    assert "parts.module.price" in refusals(currency="USD", parts={"module": Module.objects.first().name})


def test_every_fault_is_told_at_once_with_its_path():
    found = refusals(location="Kanno", loads=[{"watts": -1, "hours_per_day": 25}], colour="red")
    assert set(found) == {"location", "loads.0.watts", "loads.0.hours_per_day", "colour"}
    assert "Kano" in found["location"]


def test_a_rate_given_as_a_percentage_is_told_to_be_a_fraction():
    assert refusals(target_served_fraction=99) == {
        "target_served_fraction": "Must be at most 1, as a fraction."
    }


def test_an_overlong_list_is_refused_before_its_rows_are_read():
    assert refusals(loads=[{}] * 501)["loads"] == "At most 500 can be listed."
