"""Blocks as HTML, for the page and for the PDF."""

import json
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from django.template.loader import render_to_string
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString

from calculators.reports import blocks as b
from calculators.reports import charts
from calculators.reports.formats import Formats
from calculators.reports.tables import cash_flow_table, chart_table, heading, step_result

_PX_PER_IN = 96
_MANY_COLUMNS = 7
_LONG_WORD = re.compile(r"\S{24}")
_SHORT_NAME = 12  # letters; longer row names are given room on a phone


def render_blocks(blocks: Iterable[b.Block], currency: str, paper: bool = False) -> SafeString:
    """On `paper`, nothing is folded, charts are embedded, and buttons are left out."""
    return _Renderer(Formats(currency), paper).blocks(blocks)


def _breakable(text: str) -> str:
    """Only a very long word may be cut: were all allowed, narrow columns would cut "18:30" too."""
    return format_html('<span class="unbroken">{}</span>', text) if _LONG_WORD.search(text) else text


@dataclass(frozen=True)
class _Renderer:
    formats: Formats
    paper: bool

    def blocks(self, blocks: Iterable[b.Block]) -> SafeString:
        return format_html_join("", "{}", ((self._block(block),) for block in blocks))

    def _draw(self, name: str, block: b.Block, **context: Any) -> SafeString:
        return render_to_string(f"blocks/{name}.html", {"it": block, "paper": self.paper, **context})

    def _block(self, block: b.Block) -> str:
        match block:
            case b.Text():
                return format_html("<p>{}</p>", block.text)
            case b.Notice():
                return format_html('<p class="notice {}">{}</p>', block.level, block.text)
            case b.Bullets():
                return self._draw("bullets", block) if block.items else ""
            case b.Figures() | b.Facts():
                items = [
                    (item, _breakable(self.formats.value(item.value, item.unit, item.digits)))
                    for item in block.items
                ]
                return self._draw("facts" if isinstance(block, b.Facts) else "figures", block, items=items)
            case b.Table():
                return self._table(block)
            case b.CashFlow():
                return self._table(cash_flow_table(block))
            case b.Chart():
                return self._chart(block)
            case b.Steps():
                steps = [(step, step_result(step.value, step.unit, self.formats)) for step in block.steps]
                return self._draw("steps", block, steps=steps)
            case b.OpenIn():
                return "" if self.paper else self._draw("open_in", block, sent=json.dumps(block.request))
            case b.Custom():
                if self.paper:
                    return self.blocks(block.fallback)
                return render_to_string(block.template, dict(block.context))
            case b.Section():
                if self.paper and not block.blocks:
                    return ""
                return self._draw("section", block, content=self.blocks(block.blocks))

    def _table(self, table: b.Table, titled: bool = True) -> SafeString:
        numeric = [
            any(not isinstance(row[index], str | None) for row in table.rows)
            for index in range(len(table.columns))
        ]
        headings = [heading(column, self.formats) for column in table.columns]
        return self._draw(
            "table",
            table,
            titled=titled,
            wide=len(headings) >= _MANY_COLUMNS,
            short=all(len(str(row[0])) <= _SHORT_NAME for row in table.rows),
            headings=list(zip(headings, numeric, strict=True)),
            rows=[self._row(table, row, numeric) for row in table.rows],
            totals=[self._row(table, row, numeric) for row in table.totals],
        )

    def _row(self, table: b.Table, row: Sequence[b.Cell], numeric: list[bool]) -> SafeString:
        """Built here because a template takes several times longer over a year of cells."""
        cells = []
        for value, column, is_number in zip(row, table.columns, numeric, strict=True):
            text = self.formats.cell(value, column.unit, column.digits)
            if table.sortable and not isinstance(value, str | None):
                cells.append(format_html('<td class="number" data-value="{}">{}</td>', float(value), text))
            elif is_number:
                cells.append(format_html('<td class="number">{}</td>', text))
            else:
                cells.append(format_html("<td>{}</td>", _breakable(text)))
        return SafeString("".join(cells))

    def _chart(self, chart: b.Chart) -> str:
        if not len(chart.x) or not chart.series:
            return ""
        width_in, height_in = charts.size_in(chart)
        return self._draw(
            "chart",
            chart,
            address=(charts.data_address if self.paper else charts.address)(chart, self.formats.currency),
            width=round(width_in * _PX_PER_IN),
            height=round(height_in * _PX_PER_IN),
            legend=[
                (series, charts.colour(n)) for n, series in enumerate(chart.series) if any(series.values)
            ],
            table="" if self.paper else self._table(chart_table(chart), titled=False),
        )
