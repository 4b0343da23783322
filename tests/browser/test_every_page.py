"""Every page, on a phone and a desktop: it fits, breaks no security policy, and axe finds nothing serious."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from django.contrib import admin
from django.test import Client
from django.urls import reverse
from playwright.sync_api import expect

from calculators import examples, registry
from solarcost import first_admin
from tests.quotations.support import HOUSE, at_desk, quoted, saved

PHONE, DESKTOP = {"width": 360, "height": 740}, {"width": 1280, "height": 800}


def faults(page, address, sizes=(PHONE, DESKTOP)):
    found = []

    def note_policy(message):
        if "Content Security Policy" in message.text:
            found.append(f"{address}: {message.text}")

    page.on("console", note_policy)
    page.goto(address)
    page.evaluate(
        "document.querySelectorAll('details:not([data-asks])').forEach((fold) => (fold.open = true))"
    )
    for size in sizes:
        page.set_viewport_size(size)
        if page.evaluate("document.documentElement.scrollWidth") > size["width"]:
            found.append(f"{address}: wider than {size['width']} px")
    page.remove_listener("console", note_policy)
    page.set_viewport_size(sizes[0])
    for rule in Axe().run(page).response["violations"]:
        if rule["impact"] in ("serious", "critical"):
            found.append(f"{address}: {rule['id']} at {rule['nodes'][0]['html'][:200]}")
    return found


@pytest.mark.parametrize("name", registry.NAMES)
def test_a_calculator_with_an_answer(page, name):
    assert faults(page, f"/{name}/?example={examples.ids(name)[0]}") == []
    expect(page.locator("#answer")).to_be_visible()


def test_the_other_public_pages(page):
    quotation = quoted(Client(), HOUSE)
    addresses = [
        *("/", "/calculators/", "/decision/", "/no-such-page/", "/admin/login/", first_admin.link()),
        reverse("quote", args=[saved().token]),
        quotation.get_absolute_url(),
    ]
    assert [fault for address in addresses for fault in faults(page, address)] == []


def test_the_installers_pages(page, staff, live_server):
    session = staff("admin").cookies["sessionid"].value
    page.context.add_cookies([{"name": "sessionid", "value": session, "url": live_server.url}])
    quotation = quoted(Client())
    lists = [
        reverse(f"admin:{model._meta.app_label}_{model._meta.model_name}_changelist")
        for model in admin.site._registry
        if model._meta.model_name in ("battery", "quotation", "company", "crop")
    ]
    addresses = [
        *("/admin/", *lists, reverse("admin:catalog_inverter_add")),
        *(at_desk("change", quotation), at_desk("revise", quotation)),
    ]
    assert [fault for address in addresses for fault in faults(page, address, (DESKTOP, PHONE))] == []


def test_a_quotation_can_be_had_by_keyboard_alone(open_page):
    def tab_to(control):
        for _ in range(200):
            page.keyboard.press("Tab")
            if control.evaluate("(control) => control === document.activeElement"):
                return
        pytest.fail(f"Tab never reaches {control}")

    page = open_page(viewport=DESKTOP)
    page.goto("/")
    tab_to(page.get_by_label("Town"))
    page.keyboard.type("Kano")
    tab_to(page.get_by_role("button", name="Room", exact=True))
    page.keyboard.press("Enter")
    expect(page.locator("#answer")).to_contain_text("installed", timeout=60_000)
    tab_to(page.get_by_role("button", name="Get a quotation"))
    with page.expect_navigation():
        page.keyboard.press("Enter")
    for name, text in (("client_name", "Ada"), ("client_phone", "0803 123 4567")):
        tab_to(page.locator(f'[name="{name}"]'))
        page.keyboard.type(text)
    with page.expect_navigation():
        page.keyboard.press("Enter")
    assert "/quotation/" in page.url
