"""An installer keeps prices current on a phone, and clients see them."""

import pytest
from playwright.sync_api import expect

from calculators import registry, service
from calculators.sources.company import presets
from catalog.models import Module, Part
from tests.browser.desk import fits, result_for_a_flat, signed_in


@pytest.fixture
def desk(open_page, staff):
    return signed_in(open_page, staff, "editor")


def test_an_imported_price_reaches_a_result_and_is_undone(desk, page):
    loads = next(preset["loads"] for preset in presets() if preset["name"] == "Flat")
    outcome = service.calculate(registry.get("system"), {"location": "Kano", "loads": loads})
    panel = outcome.result.recommended.array.module
    old, new = f"{panel.price:,.0f}", f"{panel.price - 1234:,.0f}"
    expect(result_for_a_flat(page)).to_contain_text(old)

    desk.get_by_role("link", name="Import a price list").click()
    rows = f'Model,Price\n"{panel.name.upper()}","N{new}"\nFlux capacitor,5\n'
    file = {"name": "october.csv", "mimeType": "text/csv", "buffer": rows.encode()}
    desk.get_by_label("Price list").set_input_files(file)
    desk.get_by_role("button", name="Preview").click()
    expect(desk.locator("#changed")).to_contain_text(new)
    expect(desk.locator("#rejected")).to_contain_text("Not in the catalog")
    assert fits(desk)
    assert Part.objects.get(name=panel.name).price == panel.price
    desk.get_by_role("button", name="Apply").click()
    expect(desk.locator(".messagelist")).to_contain_text("1 part changed")
    expect(result_for_a_flat(page)).to_contain_text(new)

    desk.get_by_role("link", name="Review or undo").click()
    desk.get_by_role("button", name="Undo all listed").click()
    expect(desk.locator(".messagelist")).to_contain_text("1 change undone")
    assert Part.objects.get(name=panel.name).price == panel.price


def test_a_price_is_typed_over_and_the_listed_ones_raised(desk):
    panel = Module.objects.order_by("power_w").first()
    assert fits(desk)
    desk.get_by_role("link", name="Solar modules", exact=True).click()
    box = desk.get_by_label(f"Price before tax: {panel.name}")
    assert box.bounding_box()["x"] + box.bounding_box()["width"] <= 360
    box.fill("20k")
    box.press("Enter")
    expect(desk.locator(".messagelist")).to_contain_text("changed successfully")

    desk.get_by_role("button", name="Change all listed by a percentage").click()
    desk.get_by_label("Change (%)").fill("10")
    desk.keyboard.press("Enter")
    expect(desk.get_by_role("button", name="Apply")).to_be_visible()
    assert fits(desk)
    desk.get_by_role("button", name="Apply").click()
    expect(box).to_have_value("22,000")
