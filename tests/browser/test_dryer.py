"""A crop processor's visit, on a phone."""

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

expect.set_options(timeout=60_000)


def field(page, path):
    return page.locator(f'[name="{path}"]')


@pytest.fixture
def answered(page):
    page.goto("/dryer/")
    asked = page.locator("#inputs :is(input, select):visible").evaluate_all("all => all.map(one => one.name)")
    assert {name.split(".")[0] for name in asked} == {
        "crop",
        "tonnes_per_month",
        "months",
        "location",
        "fuel",
    }
    field(page, "crop.catalog").select_option("Maize")
    field(page, "tonnes_per_month").fill("20")
    for month in (9, 10, 11):
        field(page, f"months.{month}").check()
    field(page, "location.catalog").fill("Ibadan")
    field(page, "fuel.catalog").select_option("Diesel")
    expect(page.locator("#answer")).to_contain_text("m² of collector for about ₦")
    return page


def test_from_five_answers_to_a_range_a_pdf_and_a_link(answered):
    page, result = answered, answered.locator("#result")
    answer = page.locator("#answer").inner_text()
    expect(result).to_contain_text("What to build")
    assert page.evaluate("document.documentElement.scrollWidth") <= 360

    result.get_by_role("heading", name="How sure is this?", exact=True).click()
    expect(result).to_contain_text("in 8 cases out of 10")

    with page.expect_download() as download:
        page.get_by_role("button", name="PDF report").click()
    printed = " ".join(
        " ".join(sheet.extract_text() for sheet in PdfReader(download.value.path()).pages).split()
    )
    assert " ".join(answer.split()) in printed
    assert "in 8 cases out of 10" in printed

    page.get_by_role("button", name="Save as a link").click()
    page.wait_for_url("**/study/**")
    page.reload()
    expect(page.locator("#answer")).to_have_text(answer)


def test_an_impossible_figure_stands_at_its_field_and_cheap_fuel_does_not_pay(answered):
    page = answered
    page.get_by_text("Type in your own figures").first.click()
    field(page, "crop.final_moisture").fill("40")
    expect(page.locator('[id="e-crop.final_moisture"]')).to_contain_text("below the moisture at harvest")
    field(page, "crop.final_moisture").fill("")
    field(page, "fuel.catalog").select_option("Firewood")
    expect(page.locator("#answer")).to_contain_text("No size of collector pays")
