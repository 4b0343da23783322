from playwright.sync_api import expect


def test_the_range_is_worked_out_on_opening_and_follows_its_ranges(page):
    page.goto("/system/?example=family-house")
    sentence = page.locator("#result").get_by_text("in 8 cases out of 10")
    expect(sentence).to_have_count(0)
    page.locator("#result summary", has_text="How sure is this?").click()
    sentence.wait_for()
    before = sentence.inner_text()

    page.locator("summary", has_text="Ranges for how sure this is").first.click()
    page.fill('[name="risk_ranges.fuel_price_down"]', "70")
    page.keyboard.press("Tab")
    expect(sentence).not_to_have_text(before, timeout=60_000)
    expect(sentence).to_be_visible()
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
