"""A report as an Excel workbook: a summary, a sheet for each section and each cash flow, and the inputs."""

from collections.abc import Sequence
from dataclasses import replace

from calculators.reports import blocks as b
from calculators.reports.formats import Formats
from calculators.reports.inputs import input_blocks
from calculators.reports.tables import chart_table
from calculators.reports.workbook_cash_flow import add_cash_flow
from calculators.reports.workbook_cells import Book, Entry, Sheet
from calculators.service import Outcome, report

_WIDTHS = (42, *[18] * 15)


def workbook(outcome: Outcome) -> bytes:
    drawn = report(outcome)
    writer = _Writer(outcome.calculator.title, drawn.currency)
    writer.page("Summary", [b.Text(drawn.answer), *drawn.blocks], outcome.calculator.title, split=True)
    writer.page("Inputs", list(input_blocks(outcome.inputs)))
    return writer.book.to_bytes()


class _Writer:
    def __init__(self, title: str, currency: str) -> None:
        self.book = Book(title)
        self._formats = Formats(currency)

    def page(self, name: str, blocks: Sequence[b.Block], title: str = "", *, split: bool = False) -> None:
        """With `split`, each section goes on a sheet of its own."""
        sheet = self.book.sheet(name, _WIDTHS)
        sheet.paragraph(title or name, "caption")
        self._blocks(sheet, blocks, split)

    def _blocks(self, sheet: Sheet, blocks: Sequence[b.Block], split: bool = False) -> None:
        for block in blocks:
            match block:
                case b.Custom():
                    self._blocks(sheet, block.fallback, split)
                case b.Section() if split and block.blocks:
                    self.page(block.title, block.blocks)
                case b.Section() if block.blocks:
                    sheet.add()
                    sheet.paragraph(block.title, "caption")
                    self._blocks(sheet, block.blocks)
                case b.Section() | b.OpenIn():
                    pass
                case _:
                    sheet.add()
                    self._block(sheet, block)

    def _block(self, sheet: Sheet, block: b.Block) -> None:
        if title := getattr(block, "title", ""):
            sheet.paragraph(title, "bold")
        match block:
            case b.Text():
                sheet.paragraph(block.text)
            case b.Notice():
                sheet.paragraph(f"{'Warning' if block.level == 'warning' else 'Note'}: {block.text}")
            case b.Bullets():
                for item in block.items:
                    sheet.paragraph(f"• {item}")
            case b.Figures() | b.Facts():
                for figure in block.items:
                    self._figure(sheet, figure)
            case b.Steps():
                for step in block.steps:
                    self._figure(sheet, b.Figure(step.name, step.value, step.unit))
                    working = " = ".join(filter(None, (step.formula, step.numbers)))
                    sheet.paragraph(". ".join(filter(None, (working, step.note))), "aside")
            case b.Table():
                self._table(sheet, block)
            case b.Chart():
                self._table(sheet, replace(chart_table(block), note=block.note))
            case b.CashFlow():
                name = add_cash_flow(self.book, block, self._formats.currency)
                sheet.paragraph(f"The sheet “{name}” works this out with formulas.", "aside")

    def _unit(self, unit: str) -> str:
        """A percentage carries its sign in the cell."""
        return self._formats.unit(unit).removeprefix("%").strip()

    def _figure(self, sheet: Sheet, figure: b.Figure) -> None:
        unit = self._unit(figure.unit) if isinstance(figure.value, int | float) else ""
        words = ", ".join(filter(None, (unit, figure.note)))
        sheet.add(
            Entry(figure.label),
            Entry(figure.value, figure.unit, figure.digits, "figure"),
            Entry(words, style="beside"),
        )

    def _table(self, sheet: Sheet, table: b.Table) -> None:
        headings = []
        for index, column in enumerate(table.columns):
            unit = self._unit(column.unit)
            is_text = all(
                isinstance(cell, str | None) for row in table.rows for cell in row[index : index + 1]
            )
            label = f"{column.label} ({unit})" if unit else column.label
            headings.append(Entry(label, style="heading" if is_text else "number heading"))
        sheet.add(*headings)
        for index, row in enumerate([*table.rows, *table.totals]):
            style = "bold" if index == table.highlight_row or index >= len(table.rows) else "plain"
            cells = zip(row, table.columns, strict=False)
            sheet.add(*(Entry(cell, column.unit, column.digits, style) for cell, column in cells))
        if table.note:
            sheet.paragraph(table.note, "aside")
