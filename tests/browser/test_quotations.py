"""On phones: a client gets a quotation, and staff take it to acceptance."""

import re
from pathlib import Path
from urllib.parse import unquote

from playwright.sync_api import expect

from calculators.models import Quotation
from tests.browser.desk import fits, result_for_a_flat, signed_in
from tests.quotations.support import ADA, pages


def enquire(page):
    result_for_a_flat(page)
    shown = re.search(r"₦[\d,]+", page.locator("#bar").inner_text())[0]
    page.get_by_role("button", name="Get a quotation").first.click()
    page.get_by_label("Name").fill(ADA["client_name"])
    page.get_by_label("Phone").fill(ADA["client_phone"])
    assert fits(page)
    page.get_by_role("button", name="Make my quotation").dblclick()
    expect(page.locator("#total")).to_contain_text(shown)
    return Quotation.objects.get(), shown


def download(page, name="Download the PDF"):
    with page.expect_download() as started:
        page.get_by_role("link", name=name, exact=True).click()
    return Path(started.value.path()).read_bytes()


def test_from_the_home_page_to_a_pdf_that_a_new_price_does_not_reach(page, open_page, staff):
    quotation, total = enquire(page)
    page.get_by_text("Every line").click()
    assert fits(page)
    pdf = download(page)
    assert all(told in pages(pdf)[0] for told in (ADA["client_name"], quotation.number, total))

    panel = next(item for item in quotation.current().document().items if item.role == "module")
    old, new = f"{panel.unit_price:,.0f}", f"{panel.unit_price - 1234:,.0f}"
    desk = signed_in(open_page, staff, "editor")
    desk.get_by_role("link", name="Solar modules", exact=True).click()
    desk.get_by_label(f"Price before tax: {panel.name}").fill(new)
    desk.keyboard.press("Enter")
    expect(desk.locator(".messagelist")).to_contain_text("changed successfully")

    expect(result_for_a_flat(open_page())).to_contain_text(new)
    page.reload()
    expect(page.locator("#total")).to_contain_text(total)
    expect(page.locator(".lines")).to_contain_text(old)
    expect(page.locator(".lines")).not_to_contain_text(new)
    assert download(page) == pdf


def test_an_enquiry_is_revised_and_accepted(page, open_page, staff):
    quotation, _ = enquire(page)
    first_pdf, first_total = download(page), quotation.total

    desk = signed_in(open_page, staff, "sales")
    expect(desk.locator("#attention")).to_contain_text("1 new enquiry")
    desk.get_by_role("link", name=ADA["client_name"]).click()
    assert fits(desk)
    desk.get_by_role("link", name="Revise", exact=True).click()
    desk.locator("[name=extra-0-name]").fill("Transport")
    desk.locator("[name=extra-0-price]").fill("20k")
    desk.get_by_label("or an amount off the total").fill("50,000")
    desk.get_by_role("button", name="Show the difference").click()
    total = f"₦{int(first_total + 21_500 - 50_000):,}"
    expect(desk.locator("#difference .total")).to_contain_text(total)
    assert fits(desk)
    desk.get_by_role("button", name="Issue this revision").click()
    expect(desk.locator(".messagelist")).to_contain_text(f"{quotation}-R2 is made")
    assert download(desk, f"PDF of {quotation}") == first_pdf
    chat = unquote(desk.get_by_role("link", name="Send by WhatsApp").get_attribute("href"))
    assert chat.startswith("https://wa.me/2348031234567?") and chat.endswith(page.url)

    # The client's page is still that of the first revision.
    page.get_by_role("button", name="Accept this quotation").click()
    expect(page.get_by_role("alert")).to_contain_text("has been revised")
    expect(page.locator("#total")).to_contain_text(total)
    page.get_by_role("button", name="Accept this quotation").click()
    expect(page.locator("#status")).to_contain_text("Accepted")
    assert "Transport" in pages(download(page))[1]
    desk.goto("/admin/")
    expect(desk.locator("#attention")).to_contain_text("1 quotation newly accepted")
