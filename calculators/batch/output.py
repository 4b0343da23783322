"""The sheet of designs: each site's own cells, then its figures or its error."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from calculators.batch.designs import Design
from calculators.batch.sheet import SiteSheet
from calculators.reports.workbook_cells import Book, Entry
from catalog.prices.exporting import as_csv

UNFINISHED = "The run was stopped before this site."
_WIDEST = 45


def design_table(sheet: SiteSheet, designs: Mapping[int, Design]) -> list[list[Any]]:
    """Headings, then the sites in the sheet's order. `designs` are by line."""
    found = [designs.get(row.line, Design(row.line, UNFINISHED)) for row in sheet.rows]
    names = list(dict.fromkeys(name for design in found for name in design.figures))
    own = [f"{heading} (given)" if heading in ("error", *names) else heading for heading in sheet.headings]
    return [
        [*own, "error", *names],
        *(
            [*row.cells, design.error, *map(design.figures.get, names)]
            for row, design in zip(sheet.rows, found, strict=True)
        ),
    ]


def _entry(cell: Any) -> Entry:
    if cell is None or isinstance(cell, str):
        return Entry(cell or None, style="one line")
    return Entry(cell, digits=max(0, -int(Decimal(str(cell)).as_tuple().exponent)))


def _as_xlsx(table: list[list[Any]]) -> bytes:
    book = Book("Designs")
    widths = (min(max(len(str(cell)) for cell in column) + 4, _WIDEST) for column in zip(*table, strict=True))
    sheet = book.sheet("Designs", widths)
    sheet.add(*(Entry(heading, style="heading") for heading in table[0]))
    for row in table[1:]:
        sheet.add(*map(_entry, row))
    sheet.worksheet.freeze_panes = "B2"
    sheet.worksheet.auto_filter.ref = sheet.worksheet.dimensions
    return book.to_bytes()


WRITERS = {".csv": as_csv, ".xlsx": _as_xlsx}
