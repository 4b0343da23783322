"""Steps that the stories of prices and of quotations share."""

from playwright.sync_api import expect

expect.set_options(timeout=60_000)


def signed_in(open_page, staff, role):
    staff(role)
    page = open_page()
    page.goto("/admin/")
    page.get_by_label("Username").fill(role)
    page.get_by_label("Password").fill("pw")
    page.get_by_role("button", name="Log in").click()
    expect(page.get_by_role("heading", name="Today")).to_be_visible()
    return page


def fits(page):
    page.wait_for_load_state()
    return page.evaluate("document.documentElement.scrollWidth") <= 360


def result_for_a_flat(page):
    page.goto("/")
    page.get_by_label("Town").fill("Kano")
    page.get_by_role("button", name="Flat", exact=True).click()
    expect(page.locator("#bar")).to_contain_text("installed")
    return page.locator("#result")
