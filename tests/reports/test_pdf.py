from io import BytesIO

import pytest
from pypdf import PdfReader

from calculators import registry, service
from calculators.reports.pdf import own_assets_only, report_pdf


def test_a_report_is_a4_and_prints_names_as_typed(starter):
    name = "Ọláṣẹ̀yí ğİ <b>"
    option = {"name": name, "costs": [{"amount": 100}], "benefits": [{"amount": 250}]}
    pdf = PdfReader(BytesIO(report_pdf(service.calculate(registry.get("bcr"), {"options": [option]}))))
    page = pdf.pages[0]
    assert (round(page.mediabox.width), round(page.mediabox.height)) == (595, 842)
    assert all(word in page.extract_text() for word in ("₦2.50", "Ọláṣ", "ğİ", "<b>"))


def test_the_renderer_reads_only_our_assets(tmp_path):
    secret = tmp_path / "secret.css"
    secret.write_text("p {}")
    fetcher = own_assets_only()
    assert b"@page" in fetcher.fetch("https://pdf.invalid/static/pdf.css").read()
    for address in (secret.as_uri(), "https://pdf.invalid/static/../pyproject.toml", "https://pdf.invalid/"):
        with pytest.raises(ValueError, match="may not load"):
            fetcher.fetch(address)
