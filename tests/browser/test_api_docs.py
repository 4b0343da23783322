from playwright.sync_api import expect

expect.set_options(timeout=60_000)

STRICT = "default-src 'self'; img-src 'self' data:"


def test_the_page_runs_a_calculator_with_nothing_inline_and_nothing_from_elsewhere(page, live_server):
    def under_a_strict_policy(route):
        response = route.fetch()
        route.fulfill(response=response, headers=response.headers | {"content-security-policy": STRICT})

    fetched, complaints = [], []
    page.route("**/api/v1/docs", under_a_strict_policy)
    page.on("request", lambda request: fetched.append(request.url))
    page.on("console", lambda message: message.type == "error" and complaints.append(message.text))
    page.goto("/api/v1/docs")
    operation = page.locator("#operations-Calculators-bcr")
    operation.get_by_text("Benefit-cost ratio").click()
    operation.get_by_role("button", name="Try it out").click()
    operation.get_by_role("button", name="Execute").click()
    expect(operation.locator(".live-responses-table")).to_contain_text('"verdict"')
    assert not complaints
    assert all(url.startswith((live_server.url, "data:")) for url in fetched)
