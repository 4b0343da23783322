"""The result follows each edit, and no edit is lost."""

import pytest
from playwright.sync_api import expect

expect.set_options(timeout=60_000)


def field(page, path):
    return page.locator(f'[id="f-{path}"]')


@pytest.fixture
def bcr(page):
    page.goto("/bcr/")
    field(page, "options.0.costs.0.amount").fill("100")
    field(page, "options.0.benefits.0.amount").fill("200")
    expect(page.locator("#answer")).to_contain_text("₦2.00")
    return page


def test_from_the_home_page_to_a_price_in_two_actions(page):
    page.goto("/")
    page.get_by_label("Town").fill("Kano")
    page.get_by_role("button", name="Family house").click()
    expect(page.locator("#bar")).to_contain_text("installed")
    assert page.evaluate("document.documentElement.scrollWidth") <= 360

    best_value = page.locator("#answer").inner_text()
    page.get_by_role("button", name="Most independent").click()
    expect(page.locator("#answer")).not_to_have_text(best_value)


def test_it_all_works_without_javascript(open_page):
    page = open_page(java_script_enabled=False)
    page.goto("/")
    page.get_by_label("Town").fill("Kano")
    page.get_by_role("button", name="Room", exact=True).click()
    before = page.locator("#answer").inner_text()
    field(page, "loads.0.quantity").fill("60")
    page.keyboard.press("Enter")
    expect(page.locator("#answer")).not_to_have_text(before)
    page.get_by_role("heading", name="How sure is this?", exact=True).click()
    page.get_by_role("button", name="Work it out").click()
    expect(page.locator("#result")).to_contain_text("out of 10")


def test_a_mistake_stands_at_its_field_and_focus_stays(bcr):
    amount = field(bcr, "options.0.costs.0.amount")
    amount.fill("-5")
    expect(bcr.locator('[id="e-options.0.costs.0.amount"]')).to_have_text("Must be at least 0.")
    expect(amount).to_be_focused()
    amount.fill("50")
    expect(bcr.locator("#answer")).to_contain_text("₦4.00")
    expect(bcr.locator('[id="e-options.0.costs.0.amount"]')).to_be_hidden()
    expect(amount).to_be_focused()


def test_a_late_reply_never_overwrites_a_newer_one(bcr):
    held = []
    bcr.route("**/bcr/", lambda route: held.append((route, route.fetch())), times=1)
    benefit = field(bcr, "options.0.benefits.0.amount")
    benefit.fill("300")
    while not held:
        bcr.wait_for_timeout(50)
    benefit.fill("400")
    expect(bcr.locator("#answer")).to_contain_text("₦4.00")
    route, late = held[0]
    route.fulfill(response=late)
    bcr.wait_for_timeout(300)
    expect(bcr.locator("#answer")).to_contain_text("₦4.00")


def test_text_typed_while_a_row_is_on_its_way_is_kept(bcr):
    held = []
    bcr.locator("h1").click()
    bcr.route("**/bcr/", lambda route: held.append(route), times=1)
    bcr.get_by_role("button", name="Add to costs").click()
    while not held:
        bcr.wait_for_timeout(50)
    field(bcr, "options.0.costs.0.name").fill("Roof")
    held[0].continue_()
    expect(field(bcr, "options.0.costs.1.name")).to_be_visible()
    expect(field(bcr, "options.0.costs.0.name")).to_have_value("Roof")


def test_a_failed_request_is_told_and_can_be_tried_again(bcr):
    bcr.route("**/bcr/", lambda route: route.abort(), times=1)
    field(bcr, "options.0.benefits.0.amount").fill("500")
    expect(bcr.locator("#failure")).to_contain_text("Check your connection")
    bcr.get_by_role("button", name="Try again").click()
    expect(bcr.locator("#answer")).to_contain_text("₦5.00")
    expect(bcr.locator("#failure")).to_be_hidden()


def test_an_opened_section_stays_open_through_an_edit(bcr):
    bcr.get_by_role("heading", name="The working: Option A").click()
    field(bcr, "options.0.benefits.0.amount").fill("500")
    expect(bcr.locator("#answer")).to_contain_text("₦5.00")
    expect(bcr.locator(".steps")).to_be_visible()
