"""HTML as an A4 PDF. The renderer can read our stylesheets and fonts, and nothing else."""

import threading
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from django.contrib.staticfiles import finders
from django.template.loader import render_to_string
from django.utils import timezone

from calculators import service
from calculators.reports.html import render_blocks
from calculators.reports.inputs import input_blocks
from catalog.models import Company

# Addresses in a PDF's HTML are read against this one, which names no real host.
_BASE_URL = "https://pdf.invalid/"
_FONTS = ("DejaVuSans.ttf", "DejaVuSans-Bold.ttf")
# One at a time: two would take twice the memory, and finish no sooner under one interpreter lock.
_LOCK = threading.Lock()


class PdfUnavailable(RuntimeError):
    """A system library that PDFs need is missing."""


@cache
def renderer() -> Any:
    try:
        import weasyprint
    except OSError as error:
        raise PdfUnavailable(
            "PDFs need the Pango library. On Debian or Ubuntu: apt-get install libpango-1.0-0 "
            "libpangoft2-1.0-0 libharfbuzz-subset0. On macOS: brew install pango."
        ) from error
    return weasyprint


@cache
def _assets() -> dict[str, Path]:
    """Everything that a PDF may load, by address. matplotlib ships the font, which has ₦, ẹ, ọ and İ."""
    matplotlib = find_spec("matplotlib")
    assert matplotlib is not None and matplotlib.origin is not None
    fonts = Path(matplotlib.origin).parent / "mpl-data" / "fonts" / "ttf"
    ours = finders.get_finder("django.contrib.staticfiles.finders.FileSystemFinder").list([])
    return {f"{_BASE_URL}fonts/{name}": fonts / name for name in _FONTS} | {
        f"{_BASE_URL}static/{Path(name).as_posix()}": Path(storage.path(name)) for name, storage in ours
    }


def own_assets_only() -> Any:
    urls = renderer().urls

    class Fetcher(urls.URLFetcher):  # type: ignore[name-defined]
        def fetch(self, url: str, headers: Any = None) -> Any:
            if url.startswith("data:"):
                return super().fetch(url, headers)
            if url not in _assets():
                raise ValueError(f"A PDF may not load {url[:200]}")
            kind = {"Content-Type": "text/css; charset=utf-8"} if url.endswith(".css") else {}
            return urls.URLFetcherResponse(url, _assets()[url].read_bytes(), kind)

    return Fetcher()


def render_pdf(template: str, context: dict[str, Any]) -> bytes:
    weasyprint = renderer()
    html = render_to_string(template, context)
    with _LOCK:
        # Each PDF gets its own font configuration: a shared one corrupts memory across threads.
        fonts = weasyprint.text.fonts.FontConfiguration()
        document = weasyprint.HTML(string=html, base_url=_BASE_URL, url_fetcher=own_assets_only())
        pdf: bytes = document.write_pdf(font_config=fonts)
    return pdf


def report_pdf(outcome: service.Outcome) -> bytes:
    report = service.report(outcome)
    return render_pdf(
        "pdf/report.html",
        {
            "company": Company.current(),
            "calculator": outcome.calculator,
            "date": outcome.calculated_on or timezone.localdate(),
            "answer": report.answer,
            "blocks": render_blocks(report.blocks, report.currency, paper=True),
            "inputs": render_blocks(input_blocks(outcome.inputs), report.currency, paper=True),
        },
    )
