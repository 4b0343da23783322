"""A chart as SVG, for page and PDF alike. Its title and legend are HTML, where they can wrap."""

import math
import textwrap
import threading
import warnings
from io import BytesIO

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from calculators.engine.year import MONTH_ABBREVIATIONS, Floats
from calculators.reports.blocks import Chart, Column
from calculators.reports.charts import colour, size_in
from calculators.reports.formats import Formats, number
from calculators.reports.tables import heading

_FONT_PT = 10
_LETTER_IN, _LINE_IN = 0.085, 0.19
_INK, _RULE = "#414a50", "#dfe3e1"
_CATEGORY_LETTERS = 17

mpl.rcParams.update(
    {
        "svg.fonttype": "none",
        "svg.hashsalt": "solarcost",
        "text.parse_math": False,  # a user's $ is a dollar
        "font.size": _FONT_PT,
        "font.sans-serif": ["DejaVu Sans"],
        "text.color": _INK,
        "axes.labelcolor": _INK,
        "axes.edgecolor": _INK,
        "axes.axisbelow": True,
        "axes.spines.top": False,
        "axes.spines.right": False,
        "grid.color": _RULE,
        "xtick.color": _INK,
        "ytick.color": _INK,
        "xtick.major.size": 0,
        "ytick.major.size": 0,
    }
)
# Lettering stays text, so the reader's own fonts draw what DejaVu lacks.
warnings.filterwarnings("ignore", r"Glyph \d+ .* missing from font|Matplotlib currently does not support")
# Figures share matplotlib's font objects, which are not safe across threads.
_LOCK = threading.Lock()


def draw(chart: Chart, currency: str) -> bytes:
    formats = Formats(currency)
    named = any(isinstance(x, str) for x in chart.x)
    x = np.arange(len(chart.x), dtype=float) if named else np.array(chart.x, dtype=float)
    with _LOCK:
        figure = Figure(figsize=size_in(chart))
        axes = figure.add_axes((0, 0, 1, 1))
        _plot(axes, chart, x)
        along, across = (axes.yaxis, axes.xaxis) if chart.horizontal else (axes.xaxis, axes.yaxis)
        across.grid(True)
        value_labels = _number_ticks(across, chart.y_unit, formats, 3 if chart.horizontal else 5)
        if named:
            x_labels = _name_ticks(along, chart)
        else:
            x_labels = _number_ticks(along, chart.x_unit, formats, 5, whole=bool(np.all(x == np.round(x))))
        _marks(axes, chart)
        x_title = (
            heading(Column(chart.x_label, chart.x_unit), formats)
            if tuple(chart.x) != MONTH_ABBREVIATIONS
            else ""
        )
        y_title = heading(Column(chart.y_label, chart.y_unit), formats)
        if chart.horizontal:
            axes.invert_yaxis()
            _frame(figure, axes, x_labels, value_labels, top="", bottom=y_title)
        else:
            _frame(figure, axes, value_labels, x_labels, top=y_title, bottom=x_title)
        image = BytesIO()
        figure.savefig(image, format="svg", metadata=dict.fromkeys(("Creator", "Date", "Format", "Type")))
    return image.getvalue()


def _plot(axes: Axes, chart: Chart, x: Floats) -> None:
    styles = [series.style for series in chart.series]
    slots = styles.count("bar") + ("stack" in styles)
    gaps = np.diff(np.unique(x))
    width = 0.78 * (gaps.min() if gaps.size else 1.0) / max(slots, 1)
    first_centre = x - width * (slots - 1) / 2
    above, below = np.full(x.size, chart.bar_base), np.full(x.size, chart.bar_base)
    for index, series in enumerate(chart.series):
        values, ink = np.array(series.values, dtype=float), colour(index)
        if series.style == "stack":
            values = np.nan_to_num(values)
            start = np.where(values >= 0, above, below)
            _bars(axes, chart, first_centre + width * (slots - 1), width, start, start + values, ink)
            above, below = above + np.maximum(values, 0), below + np.minimum(values, 0)
        elif series.style == "bar":
            centre = first_centre + width * styles[:index].count("bar")
            end = np.nan_to_num(values, nan=chart.bar_base)
            _bars(axes, chart, centre, width, np.full(x.size, chart.bar_base), end, ink)
        else:
            shape = {"points": "o", "dashed": "--"}.get(series.style, "-" if x.size > 1 else "o")
            axes.plot(*((values, x) if chart.horizontal else (x, values)), shape, color=ink, linewidth=1.8)
            if series.style == "area":
                axes.fill_between(x, values, color=ink, alpha=0.22, linewidth=0)
    # Read before the base line is added, which leaves rounding noise in the limits.
    lowest, highest = axes.dataLim.intervaly
    if slots or "area" in styles or lowest < 0 < highest:
        (axes.axvline if chart.horizontal else axes.axhline)(chart.bar_base, color=_INK, linewidth=0.8)
    axes.margins(x=0.03, y=0.01 if chart.horizontal and x.size > 20 else 0.06)
    axes.autoscale_view()
    if not chart.horizontal and 0 <= lowest < 0.5 * highest:
        axes.set_ylim(bottom=0)


def _bars(
    axes: Axes, chart: Chart, centre: Floats, width: float, start: Floats, end: Floats, ink: str
) -> None:
    """One collection draws several times faster than a patch for each bar."""
    along = centre[:, None] + width / 2 * np.array([-1, -1, 1, 1])
    across = np.column_stack([start, end, end, start])
    corners = np.dstack((across, along) if chart.horizontal else (along, across))
    axes.add_collection(PolyCollection(list(corners), facecolors=ink, linewidths=0))


def _number_ticks(axis: Axis, unit: str, formats: Formats, most: int, whole: bool = False) -> list[str]:
    low, high = sorted(axis.get_view_interval())
    candidates = MaxNLocator(most, steps=[1, 2, 5, 10], integer=whole).tick_values(low, high)
    ticks = [round(float(tick), 10) for tick in candidates if low <= tick <= high]
    labels = [formats.estimate(tick) if "money" in unit else formats.cell(tick, unit) for tick in ticks]
    if len(set(labels)) < len(labels):
        digits = max(0, -math.floor(math.log10(ticks[1] - ticks[0] or 1)) - 2 * unit.startswith("%"))
        labels = [formats.cell(tick, unit.removeprefix("~"), digits) or number(tick) for tick in ticks]
    axis.set_ticks(ticks, labels)
    return labels


def _name_ticks(axis: Axis, chart: Chart) -> list[str]:
    names = [str(name) for name in chart.x]
    every = 1 if chart.horizontal or len(names) <= 12 else math.ceil(len(names) / 7)
    if not chart.horizontal and tuple(names) == MONTH_ABBREVIATIONS:
        labels = [name[0] for name in names]
    else:
        letters = _CATEGORY_LETTERS if chart.horizontal else max(3, 42 * every // len(names))
        labels = [textwrap.fill(name, letters, max_lines=2, placeholder="…") for name in names[::every]]
    axis.set_ticks(range(0, len(names), every), labels)
    return labels


def _marks(axes: Axes, chart: Chart) -> None:
    for index, mark in enumerate(chart.marks):
        (axes.axhline if chart.horizontal else axes.axvline)(mark.x, color=_INK, linewidth=1, linestyle=":")
        if chart.horizontal:
            axes.text(1, mark.x, mark.label, ha="right", va="bottom", transform=axes.get_yaxis_transform())
            continue
        on_the_right = mark.x > np.mean(axes.get_xlim())
        axes.annotate(
            mark.label,
            (mark.x, 1),
            (-4 if on_the_right else 4, -2 - 1.3 * _FONT_PT * index),
            xycoords=axes.get_xaxis_transform(),
            textcoords="offset points",
            ha="right" if on_the_right else "left",
            va="top",
            bbox={"facecolor": "white", "alpha": 0.8, "linewidth": 0, "pad": 1},
        )


def _frame(figure: Figure, axes: Axes, left: list[str], under: list[str], *, top: str, bottom: str) -> None:
    """Margins are reckoned from the lettering: matplotlib's own layout would draw the chart twice."""
    width_in, height_in = figure.get_size_inches()

    def longest(labels: list[str]) -> int:
        return max((len(line) for label in labels for line in label.splitlines()), default=1)

    left_in = 0.12 + _LETTER_IN * longest(left)
    right_in = min(0.35, 0.05 + _LETTER_IN * longest(under[-1:]) / 2)
    lines_under = max((label.count("\n") + 1 for label in under), default=1) + bool(bottom)
    bottom_in, top_in = 0.06 + _LINE_IN * lines_under, 0.1 + _LINE_IN * bool(top)
    across, up = 1 - (left_in + right_in) / width_in, 1 - (bottom_in + top_in) / height_in
    axes.set_position((left_in / width_in, bottom_in / height_in, across, up))
    axes.spines["left"].set_visible(False)
    figure.text(0.005, 0.995, top, va="top")
    figure.text(left_in / width_in + across / 2, 0.01, bottom, ha="center", va="bottom")
