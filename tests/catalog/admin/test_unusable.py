"""Parts that can never be chosen, as the admin's home page lists them."""

import pytest

from calculators import registry, service
from calculators.engine.power.design.unusable import never_chosen
from calculators.service import Invalid
from calculators.sources.parts import parts_catalog
from catalog.models import Accessory, Battery, Cable, Controller, Inverter, Module, Part
from tests.catalog.admin.browsing import words
from tests.quotations.support import ROOM

pytestmark = pytest.mark.usefixtures("starter")


def copy_of(part, **changes):
    part.pk = part.id = part.part_ptr_id = None
    part._state.adding, part.stored_price_state = True, None
    for name, value in {"name": "Odd one", **changes}.items():
        setattr(part, name, value)
    part.save()
    return part


def test_every_part_of_the_starter_catalog_can_be_chosen():
    assert never_chosen(parts_catalog()) == {}


@pytest.mark.parametrize(
    ("model", "changes", "reason"),
    [
        (Battery, {"nominal_v": 72, "max_series": 1}, "No inverter in stock runs on 72 V"),
        (Inverter, {"battery_v": 17}, "No battery in stock makes its 17 V bank"),
        (Controller, {"battery_voltages_v": [17]}, "No plain inverter in stock runs on 17 V"),
        (Controller, {"pv_max_isc_a": 1}, "No module in stock is within"),
        (
            Inverter,
            {"rating_va": 9e5, "continuous_w": 9e5, "surge_w": 9e5},
            "The catalog has no battery fuse",
        ),
    ],
)
def test_a_part_that_is_flagged_is_refused_by_the_design_too(model, changes, reason):
    copy_of(model.objects.order_by("pk").first(), **changes)
    reasons = never_chosen(parts_catalog())
    assert list(reasons) == ["Odd one"]
    assert reason in reasons["Odd one"]
    kind = model._meta.model_name
    pins = {"inverter": Inverter.objects.order_by("pk").first().name} if kind == "controller" else {}
    with pytest.raises(Invalid):
        service.calculate(registry.get("system"), ROOM | {"parts": pins | {kind: "Odd one"}})


def test_a_module_needs_something_to_plug_into():
    Controller.objects.update(in_stock=False)
    Inverter.objects.filter(kind="hybrid").update(mppt_max_a=15, mppt_max_isc_a=15)
    flagged = never_chosen(parts_catalog())
    assert (
        {m.name for m in Module.objects.filter(name__in=flagged)}
        == {m.name for m in Module.objects.filter(isc_a__gt=15)}
        != set()
    )


@pytest.mark.parametrize("model", [Module, Battery, Cable, Accessory])
def test_the_dearer_of_two_alike_is_flagged_and_an_equal_is_not(model):
    original = model.objects.order_by("pk").first()
    name, twin = original.name, copy_of(original)
    assert never_chosen(parts_catalog()) == {}
    Part.objects.filter(pk=twin.pk).update(price=twin.price + 1)
    assert name in never_chosen(parts_catalog())["Odd one"]


def test_the_home_page_gives_the_reason_to_those_who_can_mend_it(staff):
    odd, editor = copy_of(Battery.objects.first(), nominal_v=72, max_series=1), staff("editor")
    Module.objects.filter(pk=Module.objects.first().pk).update(vmp_v=299)
    home = editor.get("/admin/")
    assert "2 parts in stock can never be chosen" in words(home)
    assert "Odd one: No inverter in stock runs on 72 V" in words(home)
    assert "below the open-circuit voltage" in words(home)
    assert f"/admin/catalog/part/{odd.pk}/change/" in home.text
    assert "Odd one" not in staff("sales").get("/admin/").text
    Part.objects.filter(pk=odd.pk).update(in_stock=False)
    assert "Odd one" not in editor.get("/admin/").text
