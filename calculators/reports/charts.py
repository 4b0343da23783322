"""A chart's address. The chart travels inside it, signed, so any worker can draw it and nothing is stored."""

from base64 import b64encode
from dataclasses import asdict
from functools import lru_cache
from typing import Any

from django.core import signing
from django.urls import reverse

from calculators.reports.blocks import Chart, Mark, Series

# Told apart by lightness as well as hue, for colour-blind readers and grey printers.
_COLOURS = ("#0b6b52", "#e39b12", "#2b5ea7", "#b4432f", "#8b9199", "#7a4fa3", "#58b7d6", "#3d3d3d")
_SALT = "chart"
# Proxies commonly refuse a request line over 8 kB.
_MAX_TOKEN_LENGTH = 6000
_WIDTH_IN, _HEIGHT_IN, _ROW_IN = 4.2, 2.5, 0.22


def colour(index: int) -> str:
    return _COLOURS[index % len(_COLOURS)]


def size_in(chart: Chart) -> tuple[float, float]:
    """Small, so that the lettering is still readable at a phone's width."""
    if not chart.horizontal:
        return _WIDTH_IN, _HEIGHT_IN
    bars = max(1, sum(series.style == "bar" for series in chart.series))
    return _WIDTH_IN, 0.6 + len(chart.x) * _ROW_IN * (1 + 0.6 * bars)


def _rounded(values: Any) -> list[Any]:
    return [value if value is None or isinstance(value, str) else float(f"{value:.4g}") for value in values]


def data_address(chart: Chart, currency: str) -> str:
    from calculators.reports.drawing import draw

    return f"data:image/svg+xml;base64,{b64encode(draw(chart, currency)).decode()}"


def address(chart: Chart, currency: str) -> str:
    drawn = vars(chart) | {
        "title": "",
        "note": "",
        "x": _rounded(chart.x),
        "series": [[_rounded(series.values), series.style] for series in chart.series],
        "marks": [asdict(mark) for mark in chart.marks],
    }
    token = signing.Signer(salt=_SALT).sign_object([drawn, currency], compress=True)
    return (
        reverse("chart", args=[token]) if len(token) <= _MAX_TOKEN_LENGTH else data_address(chart, currency)
    )


@lru_cache(maxsize=128)
def svg_at(token: str) -> bytes:
    """Raises BadSignature for an address that we did not make."""
    from calculators.reports.drawing import draw

    drawn, currency = signing.Signer(salt=_SALT).unsign_object(token)
    drawn["series"] = [Series("", *series) for series in drawn["series"]]
    drawn["marks"] = [Mark(**mark) for mark in drawn["marks"]]
    return draw(Chart(**drawn), currency)
