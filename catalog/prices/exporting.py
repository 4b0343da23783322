"""The catalog's parts as a list that can be edited in a spreadsheet and imported again."""

import csv
import io
from typing import Any

from django.db.models import QuerySet

from catalog.formfields import plain_number
from catalog.models import PART_MODELS, Part
from catalog.prices.columns import MODEL, PRICE, TYPE, cell_of, fields_by_heading, guarded


def price_table(parts: QuerySet[Any], *, with_costs: bool) -> list[list[Any]]:
    """Headings, then a row for each part. Only the types present bring their columns."""
    rows = []
    for model in PART_MODELS.values():
        fields = {
            heading: field
            for heading, field in fields_by_heading(model).items()
            if with_costs or field.name not in Part.COST_FIELDS
        }
        for part in (
            model.objects.filter(pk__in=parts.values("pk")).select_related("tax_class").order_by("pk")
        ):
            cells = {heading: cell_of(field, getattr(part, field.name)) for heading, field in fields.items()}
            first = {MODEL: part.name, PRICE: part.price, TYPE: part.part_type}
            rows.append({**first, **cells})
    headings = list(dict.fromkeys([MODEL, PRICE, TYPE, *(heading for row in rows for heading in row)]))
    return [headings, *([row.get(heading) for heading in headings] for row in rows)]


def as_csv(table: list[list[Any]]) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows([_csv_cell(cell) for cell in row] for row in table)
    return text.getvalue().encode("utf-8-sig")  # the mark makes Excel read it as UTF-8


def _csv_cell(cell: Any) -> Any:
    if isinstance(cell, str):
        return guarded(cell)
    return plain_number(cell) if isinstance(cell, float) else cell


def as_xlsx(table: list[list[Any]]) -> bytes:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE

    book = Workbook(write_only=True)
    sheet = book.create_sheet("Prices")
    sheet.freeze_panes = "B2"
    for letter in "BCDEFGHIJKLMN":
        sheet.column_dimensions[letter].width = 16
    sheet.column_dimensions["A"].width = 50

    def text_cell(text: str) -> Any:
        cell = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub(" ", text))
        cell.data_type = "s"  # never a formula
        return cell

    for row in table:
        sheet.append([text_cell(cell) if isinstance(cell, str) else cell for cell in row])
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()
