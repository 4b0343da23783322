import io

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from catalog.readers.limits import MAX_BYTES
from tests.files import as_xlsx


def choose(page, name, content):
    page.get_by_label("File", exact=True).set_input_files({"name": name, "mimeType": "", "buffer": content})


def press(page, words):
    with page.expect_navigation():
        page.get_by_role("button", name=words).click()
    assert page.evaluate("document.documentElement.scrollWidth") <= 360


@pytest.mark.parametrize("scripts", [True, False])
def test_a_spreadsheet_becomes_the_list_and_the_town_is_kept(open_page, scripts):
    page = open_page(java_script_enabled=scripts)
    page.goto("/system/")
    page.fill('[name="location.catalog"]', "Kano")
    press(page, "Upload or paste an appliance list")
    choose(page, "audit.xlsx", as_xlsx([["Audit"], [], ["Item", "Qty", "Rating"], ["Fan", 2, "75 W"]]))
    press(page, "Read it")
    page.get_by_label("How many hours a day").fill("8")
    press(page, "Continue")
    expect(page.locator("#answer")).to_contain_text("1.2 kWh a day")
    with page.expect_navigation():
        page.locator('[value="use"]').click()
    expect(page.locator('[name="loads.0.name"]')).to_have_value("Fan")
    expect(page.locator('[name="location.catalog"]')).to_have_value("Kano")
    expect(page.locator("#result")).to_contain_text("1.2 kWh")


def test_an_upload_scaled_to_150_percent_shows_on_screen_and_in_a_new_pdf(page):
    def pdf_text():
        with page.expect_download() as download:
            page.locator('[value="save:pdf"]').click()
        pages = PdfReader(io.BytesIO(download.value.path().read_bytes())).pages
        return " ".join(" ".join(sheet.extract_text() for sheet in pages).split())

    page.goto("/system/")
    page.fill('[name="location.catalog"]', "Kano")
    press(page, "Upload meter readings")
    page.get_by_label("Or paste").fill("0,25\n" * 16 + "0,75\n" * 8)
    press(page, "Read it")
    page.get_by_label("Kilowatts (kW)").check()
    press(page, "Continue")
    press(page, "Use it")
    expect(page.locator("#result")).to_contain_text("10 kWh a day")
    assert "10 kWh a day" in pdf_text()
    page.get_by_label("Scale the load to").fill("150")
    expect(page.locator("#result")).to_contain_text("15 kWh a day", timeout=60_000)
    text = pdf_text()
    assert "15 kWh a day" in text and "10 kWh a day" not in text


def test_a_file_that_is_too_large_is_refused_before_it_is_sent(page, tmp_path):
    with (tmp_path / "big.csv").open("wb") as file:
        file.truncate(MAX_BYTES + 1)
    page.goto("/system/")
    press(page, "Upload meter readings")
    page.get_by_label("File", exact=True).set_input_files(tmp_path / "big.csv")
    expect(page.locator("#e-file")).to_have_text("The file is larger than 50 MB.")
    assert not page.evaluate("document.getElementById('file').form.checkValidity()")
