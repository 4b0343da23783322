"""The hand methods' constants and fuels, edited in the admin."""

import pytest
from django.urls import reverse
from pytest import approx

from calculators import registry, service
from catalog.models import PlantFuel, WorksheetConstants
from tests.definitions.worksheets import EXAMPLES, HOME, calculate, example

pytestmark = pytest.mark.usefixtures("starter")
KANO = {"location": "Kano", "loads": HOME}


def edit(admin_client, **changes):
    form = (
        admin_client.get(reverse("admin:catalog_worksheetconstants_changelist"), follow=True)
        .context["adminform"]
        .form
    )
    shown = {field.html_name: "" if field.value() is None else field.value() for field in form}
    return admin_client.post(reverse("admin:catalog_worksheetconstants_change", args=[1]), shown | changes)


def test_an_edited_constant_reaches_new_studies_and_a_typed_one_overrules_it(admin_client):
    before = calculate("standalone-lcc", KANO | {"inverter": "600 VA inverter, 12 V"}).result.sizing.daily_ah
    assert edit(admin_client, wiring_efficiency="49", social_cost_per_kwh="₦100").status_code == 302
    result = calculate("standalone-lcc", KANO | {"inverter": "600 VA inverter, 12 V"}).result
    assert result.sizing.daily_ah == approx(2 * before)
    assert result.social_cost_avoided == approx(100 * result.lifetime_kwh)
    typed = calculate("standalone-lcc", KANO | {"constants": {"wiring_efficiency": 0.9}})
    assert typed.inputs.constants.wiring_efficiency == 0.9


def test_every_constant_changes_a_new_study_and_none_changes_an_example():
    names = ("energy-sizing", "standalone-lcc", "hybrid-lcc")

    def inputs():
        return [service.validate(registry.get(name), KANO) for name in names]

    published = [example(name).result for name in EXAMPLES]
    constants = WorksheetConstants.current()
    for field in (field for field in constants._meta.fields if not field.primary_key):
        before, value = inputs(), getattr(constants, field.name)
        setattr(constants, field.name, 20 if value in (None, 25) else 0.9 * value + 0.005)
        constants.save()
        assert inputs() != before, field.name
        constants.social_cost_per_kwh = None
        constants.save()
    assert [example(name).result for name in EXAMPLES] == published


def test_an_impossible_constant_is_refused_at_its_field(admin_client):
    response = edit(admin_client, battery_efficiency="140", real_discount_rate="900", horizon_years="0")
    errors = response.context["adminform"].form.errors
    assert set(errors) == {"battery_efficiency", "real_discount_rate", "horizon_years"}
    assert "100 %" in errors["battery_efficiency"][0]


def test_a_fuel_added_in_the_admin_is_displaced(admin_client):
    address = reverse("admin:catalog_plantfuel_add")
    fuel = {"name": "Wood", "price": "40,000", "price_date": "2026-01-01", "heating_value_kcal_per_kg": "4"}
    assert "heating_value_kcal_per_kg" in admin_client.post(address, fuel).context["adminform"].form.errors
    admin_client.post(address, fuel | {"heating_value_kcal_per_kg": "4300"})
    PlantFuel.objects.exclude(name="Wood").delete()
    result = calculate("standalone-lcc", KANO).result
    (wood,) = result.displaced
    assert wood.cost == approx(40_000 * result.lifetime_kwh * 860 / (4300 * 0.3) / 1000)
