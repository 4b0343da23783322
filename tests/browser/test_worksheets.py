"""Each hand method's page, on a phone."""

import pytest
from playwright.sync_api import expect

WAIT = {"timeout": 60_000}


def says(page, words):
    expect(page.locator("#answer")).to_contain_text(words, **WAIT)
    assert page.evaluate("document.documentElement.scrollWidth") <= 360


def fill(page, path, text):
    field = page.locator(f'[id="f-{path}"]')
    while (closed := field.locator("xpath=ancestor::details[not(@open)]")).count():
        closed.first.locator("> summary").click()
    field.fill(text)


@pytest.mark.parametrize(
    ("name", "town_field", "words"),
    [
        ("energy-sizing", "location", "1.2\u00a0kWh a day in Kano"),
        ("standalone-lcc", "location", "In Kano, a system of"),
        ("rank", "towns.0", "In Kano"),
        ("pv-vs-generator", "location", "Solar is cheaper"),
        ("hybrid-lcc", "location", "cheapest"),
    ],
)
def test_a_town_and_a_load_give_a_checked_answer(page, name, town_field, words):
    page.goto(f"/{name}/")
    fill(page, town_field, "Kano")
    fill(page, "loads.0.watts", "100")
    fill(page, "loads.0.hours_per_day", "12")
    says(page, words)
    expect(page.locator("#result")).to_contain_text("Run hour by hour")


def test_energy_sizing_downloads_as_text_and_opens_in_system(page):
    page.goto("/energy-sizing/?example=ogun")
    says(page, "23 modules")
    fill(page, "loads.0.watts", "2500")
    says(page, "56 modules")
    with page.expect_download() as download:
        page.get_by_role("button", name="Plain text").click()
    assert "77,972.71" in download.value.path().read_text()
    page.get_by_role("button", name="Design a system for this load").click()
    page.wait_for_url("**/system/**")
    expect(page.locator('[id="f-loads.0.watts"]')).to_have_value("2500")


def test_a_part_is_refused_at_its_field_and_a_count_is_overridden(page):
    page.goto("/standalone-lcc/?example=ankara")
    says(page, "$2,950")
    fill(page, "inverter.battery_v", "24")
    expect(page.locator("#e-inverter")).to_contain_text("the system is 12 V", **WAIT)
    fill(page, "inverter.battery_v", "12")
    fill(page, "counts.modules", "3")
    fill(page, "counts.batteries", "3")
    says(page, "$3,870")


def test_the_ranking_sorts(page):
    page.goto("/rank/?example=turkey")
    says(page, "Mersin is the cheapest")
    table = page.locator("table", has_text="Levelised cost")
    table.get_by_role("button", name="Town").click()
    expect(table.locator("tbody tr").first).to_contain_text("Adana")


def test_dear_fuel_turns_the_hybrid_into_solar_alone(page):
    page.goto("/hybrid-lcc/?example=enugu")
    says(page, "A hybrid is cheapest")
    fill(page, "fuel_price_per_litre", "2,500")
    says(page, "Solar alone is cheapest")


def test_a_comparison_and_a_benefit_cost_study_make_a_decision(page):
    page.goto("/pv-vs-generator/?example=nsukka")
    page.get_by_role("button", name="Use this in a decision").click()
    says(page, "The most cost-effective option is solar")
    page.get_by_role("link", name="Benefit-cost ratio").click()
    fill(page, "options.0.costs.0.amount", "1m")
    fill(page, "options.0.benefits.0.amount", "1.5m")
    says(page, "₦1.50 for every ₦1")
    page.locator("#result summary", has_text="How sure is this?").click()
    expect(page.locator("#result")).to_contain_text("in 8 cases out of 10", **WAIT)
    page.get_by_role("button", name="Use this in a decision").click()
    says(page, "ratio of 1.50")
    says(page, "The most cost-effective option is solar")
