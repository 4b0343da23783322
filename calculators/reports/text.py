"""A report as plain text."""

import textwrap
from collections.abc import Iterable, Iterator

from calculators import service
from calculators.reports import blocks as b
from calculators.reports.formats import Formats
from calculators.reports.inputs import input_blocks
from calculators.reports.tables import cash_flow_table, chart_table, heading, step_result

_WIDTH = 100


def report_text(outcome: service.Outcome) -> bytes:
    report = service.report(outcome)
    blocks = [b.Text(report.answer), *report.blocks, b.Section("Inputs", list(input_blocks(outcome.inputs)))]
    title = outcome.calculator.title
    paragraphs = [f"{title}\n{'=' * len(title)}", *_paragraphs(blocks, Formats(report.currency))]
    return ("\n\n".join(filter(None, paragraphs)).replace("\u00a0", " ") + "\n").encode()


def _paragraphs(blocks: Iterable[b.Block], formats: Formats) -> Iterator[str]:
    for block in blocks:
        match block:
            case b.Text() | b.Notice():
                yield textwrap.fill(block.text, _WIDTH)
            case b.Bullets() if block.items:
                yield _lines(block.title, *(f"- {item}" for item in block.items))
            case b.Figures() | b.Facts():
                yield _lines(getattr(block, "title", ""), *(_fact(item, formats) for item in block.items))
            case b.Table():
                yield _table(block, formats)
            case b.Chart():
                yield _table(chart_table(block), formats)
            case b.CashFlow():
                yield _table(cash_flow_table(block), formats)
            case b.Steps():
                yield block.title
                for step in block.steps:
                    sums = (step.formula, step.numbers, step_result(step.value, step.unit, formats))
                    yield _lines(step.name, *(f"  = {line}" for line in sums if line), step.note)
            case b.Custom():
                yield from _paragraphs(block.fallback, formats)
            case b.Section() if block.blocks:
                yield f"{block.title}\n{'-' * len(block.title)}"
                yield from _paragraphs(block.blocks, formats)


def _lines(*lines: str) -> str:
    return "\n".join(filter(None, lines))


def _fact(item: b.Figure, formats: Formats) -> str:
    note = f" ({item.note})" if item.note else ""
    return f"  {item.label}: {formats.value(item.value, item.unit, item.digits)}{note}"


def _table(table: b.Table, formats: Formats) -> str:
    rows = [[heading(column, formats) for column in table.columns]] + [
        [
            formats.cell(value, column.unit, column.digits)
            for value, column in zip(row, table.columns, strict=True)
        ]
        for row in (*table.rows, *table.totals)
    ]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = ("  ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])]) for row in rows)
    return _lines(table.title, *(f"  {line}" for line in lines), table.note)
