"""Spreadsheet cells: text that stays text, numbers with their formats, formulas with their results."""

import io
import re
import textwrap
import zipfile
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from openpyxl import Workbook
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.styles import Alignment, Font, NamedStyle, PatternFill
from openpyxl.utils import get_column_letter

from calculators.reports.formats import number

_ACCENT = "1F5F4A"
_WRAPPED = Alignment(wrap_text=True, vertical="top")
_RIGHT = Alignment(wrap_text=True, vertical="top", horizontal="right")
_HEADING = {"font": Font(bold=True, color="FFFFFF"), "fill": PatternFill("solid", fgColor=_ACCENT)}
_STYLES: dict[str, dict[str, Any]] = {
    "plain": {},
    "figure": {"alignment": _RIGHT},
    "bold": {"font": Font(bold=True)},
    "caption": {"font": Font(bold=True, size=13, color=_ACCENT)},
    "aside": {"font": Font(italic=True, color="555555")},
    "beside": {
        "font": Font(color="555555"),
        "alignment": Alignment(vertical="top", indent=1, horizontal="left"),
    },
    "one line": {"alignment": Alignment(vertical="top")},
    "heading": _HEADING,
    "number heading": _HEADING | {"alignment": _RIGHT},
    "editable": {"font": Font(color="0000CC"), "fill": PatternFill("solid", fgColor="FFF8DC")},
}
_LINE_POINTS, _TALLEST_POINTS = 15, 400
_MAX_NAME_LENGTH = 31
_FORMULA_CELL = re.compile(r'<c r="(\w+)"([^>]*)>(<f>[^<]*</f>)<v ?(?:/>|></v>)')


@dataclass(frozen=True)
class Formula:
    """`result` is shown by viewers that do not calculate, such as a phone's preview."""

    text: str
    result: float | str


@dataclass(frozen=True)
class Entry:
    """One cell. `unit` and `digits` are those of a report's blocks, and choose the number format."""

    value: str | float | Decimal | Formula | None
    unit: str = ""
    digits: int | None = None
    style: str = "plain"


def _number_format(value: float | Decimal | str, unit: str, digits: int | None) -> str:
    percent = unit.startswith("%")
    if isinstance(value, str):
        digits = digits or 0
    elif digits is None and unit.startswith("money"):
        digits = 2
    elif digits is None:
        digits = len(number(100 * value if percent else value).partition(".")[2])
    decimals = "." + "0" * digits if digits else ""
    return f"0{decimals}%_)" if percent else f"#,##0{decimals}_)"  # with a gap before the next column


def _height_points(entry: Entry, width: float) -> float:
    if not isinstance(entry.value, str) or entry.style in ("beside", "one line"):
        return 0
    scale = 1.3 if entry.style == "caption" else 1
    return len(textwrap.wrap(entry.value, int(width / scale) - 1)) * _LINE_POINTS * scale


class Sheet:
    """Written from the top, a row at a time."""

    def __init__(self, worksheet: Any, widths: Iterable[float]) -> None:
        self.worksheet = worksheet
        self.row = 1  # the next to be written
        self.results: dict[str, float | str] = {}
        self._widths = list(widths)
        for column, width in enumerate(self._widths, start=1):
            worksheet.column_dimensions[get_column_letter(column)].width = width
        worksheet.sheet_view.showGridLines = False
        worksheet.page_setup.orientation = "landscape"
        worksheet.page_setup.fitToHeight = 0
        worksheet.sheet_properties.pageSetUpPr.fitToPage = True

    def add(self, *entries: Entry) -> None:
        self._write(entries, self._widths)

    def paragraph(self, text: str, style: str = "plain", columns: int = 5) -> None:
        """Text across several columns."""
        self.worksheet.merge_cells(start_row=self.row, end_row=self.row, start_column=1, end_column=columns)
        self._write([Entry(text, style=style)], [sum(self._widths[:columns])])

    def _write(self, entries: Sequence[Entry], widths: Sequence[float]) -> None:
        for column, entry in enumerate(entries, start=1):
            if entry.value is not None or entry.style != "plain":
                self._put(column, entry)
        # Spreadsheets do not all fit a row to its wrapped text themselves.
        points = max(map(_height_points, entries, widths), default=0)
        if points > _LINE_POINTS:
            self.worksheet.row_dimensions[self.row].height = min(points, _TALLEST_POINTS)
        self.row += 1

    def _put(self, column: int, entry: Entry) -> None:
        cell, value = self.worksheet.cell(self.row, column), entry.value
        cell.style = entry.style
        if isinstance(value, str):
            cell.value = ILLEGAL_CHARACTERS_RE.sub(" ", value)
            cell.data_type = "s"  # whatever it starts with
            cell.quotePrefix = value.lstrip().startswith(("=", "+", "-", "@"))  # and still after an edit
        elif isinstance(value, Formula):
            cell.value = f"={value.text}"
            cell.number_format = _number_format(value.result, entry.unit, entry.digits)
            self.results[cell.coordinate] = value.result
        elif value is not None:
            cell.value = value
            cell.number_format = _number_format(value, entry.unit, entry.digits)


class Book:
    def __init__(self, title: str) -> None:
        self._workbook = Workbook()
        self._workbook.remove(self._workbook.active)
        self._workbook.properties.title, self._workbook.properties.creator = title, "SolarCost"
        for name, parts in _STYLES.items():
            style = NamedStyle(name, **{"font": Font(), "alignment": _WRAPPED} | parts)
            style.font.name, style.font.size = "Calibri", style.font.size or 11
            self._workbook.add_named_style(style)
        self._sheets: list[Sheet] = []

    def sheet(self, title: str, widths: Iterable[float]) -> Sheet:
        self._sheets.append(Sheet(self._workbook.create_sheet(self._free_name(title)), widths))
        return self._sheets[-1]

    def _free_name(self, title: str) -> str:
        """Excel refuses some characters, long names, "History", and names that differ only in case."""
        words = " ".join(re.sub(r"[\x00-\x1f\\/*?:\[\]'\U00010000-\U0010ffff]", " ", title).split())
        taken = {name.casefold() for name in (*self._workbook.sheetnames, "History")}
        name, count = (textwrap.wrap(words, _MAX_NAME_LENGTH) or ["Sheet"])[0], 1
        if len(name) < len(words):
            name = re.sub(r"(?: (?:the|an?|of|by|for|with|across|and|or))+$", "", name).rstrip(",")
        while name.casefold() in taken:
            count += 1
            name = f"{words[: _MAX_NAME_LENGTH - 5]} {count}".strip()
        return name

    def to_bytes(self) -> bytes:
        """openpyxl leaves each formula's result empty, so they are put in afterwards."""
        plain, whole = io.BytesIO(), io.BytesIO()
        self._workbook.save(plain)
        results = {sheet.worksheet.path.lstrip("/"): sheet.results for sheet in self._sheets}
        with zipfile.ZipFile(plain) as parts, zipfile.ZipFile(whole, "w", zipfile.ZIP_DEFLATED) as file:
            for name in parts.namelist():
                part = parts.read(name)
                file.writestr(name, _with_results(part, results[name]) if results.get(name) else part)
        return whole.getvalue()


def _with_results(xml: bytes, results: dict[str, float | str]) -> bytes:
    def filled(cell: re.Match[str]) -> str:
        result = results[cell[1]]
        kind = ' t="str"' if isinstance(result, str) else ""
        return f'<c r="{cell[1]}"{cell[2]}{kind}>{cell[3]}<v>{result}</v>'

    return _FORMULA_CELL.sub(filled, xml.decode()).encode()
