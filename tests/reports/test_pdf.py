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


def test_a_very_long_word_stays_on_the_page_and_short_ones_stay_whole(starter):
    loads = [{"name": "W" * 100, "watts": 100, "start": "18:30", "end": "23:00"}]
    outcome = service.calculate(registry.get("energy-sizing"), {"location": "Kano", "loads": loads})
    left_edges_pt, text = [], ""
    for page in PdfReader(BytesIO(report_pdf(outcome))).pages:
        text += page.extract_text(visitor_text=lambda _, cm, tm, *rest: left_edges_pt.append(cm[0] * tm[4]))
    assert max(left_edges_pt) < 595
    assert "18:30" in text
