"""An appliance list to download and fill in."""

import csv
import io

_ROWS: tuple[tuple[str | float | None, ...], ...] = (
    ("Appliance", "How many", "Power each (W)", "Hours a day", "From", "Until", "Days a week",
     "Share of time running (%)", "Starting factor", "AC or DC"),
    ("LED bulb", 6, 9, 5, "18:00", "23:00", 7, 100, 1, "AC"),
    ("Security light", 2, 20, None, "18:00", "06:00", 7, 100, 1, "AC"),
    ("Fridge", 1, 150, 24, None, None, 7, 35, 3, "AC"),
    ("Iron", 1, 1000, 0.5, None, None, 2, 100, 1, "AC"),
)  # fmt: skip


def as_csv() -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows(_ROWS)
    # With the mark, Excel saves accented names as UTF-8 too.
    return text.getvalue().encode("utf-8-sig")


def as_xlsx() -> bytes:
    from openpyxl import Workbook
    from openpyxl.styles import Font

    book, file = Workbook(), io.BytesIO()
    sheet = book.active
    sheet.title, sheet.freeze_panes = "Appliances", "B2"
    for row in _ROWS:
        sheet.append(row)
    for cell in sheet[1]:
        cell.font = Font(bold=True)
        sheet.column_dimensions[cell.column_letter].width = 28 if cell.column == 1 else len(cell.value) + 4
    book.save(file)
    return file.getvalue()
