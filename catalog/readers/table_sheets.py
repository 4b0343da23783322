"""Rows of cells from xlsx, xls and ods workbooks."""

import io
import re
import unicodedata
import zipfile
import zlib
from collections.abc import Iterator
from datetime import datetime, time, timedelta
from typing import Any

from catalog.readers.errors import ReadError
from catalog.readers.limits import MAX_UNPACKED_BYTES, check_shape
from catalog.readers.numbers import decimal_mark
from catalog.readers.table_text import Row

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_MAX_SHEETS = 40
_DAMAGED = (
    "This workbook is damaged, locked with a password, or not a spreadsheet. Save it again as xlsx or CSV."
)
_FILLED_CELL = re.compile(rb"""\sr=["']([A-Z]+)([0-9]+)["'][^<>/]*>""")
_ODS_TAG = re.compile(rb"<(/?)table:(table|table-row|(?:covered-)?table-cell)(\s[^<>]*)?>")
_ODS_REPEAT = re.compile(rb"""-repeated=["']([0-9]{1,12})""")


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLE))


def workbook_sheets(data: bytes) -> Iterator[tuple[str, Iterator[Row]]]:
    """The name and rows of each sheet that is neither hidden nor empty."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    if data.startswith(_ZIP):
        _check_unpacked(data)
    book = _guarded(CalamineWorkbook.from_filelike, io.BytesIO(data))
    names = [
        sheet.name
        for sheet in book.sheets_metadata
        if sheet.visible == SheetVisibleEnum.Visible and sheet.typ == SheetTypeEnum.WorkSheet
    ]
    if len(names) > _MAX_SHEETS:
        raise ReadError(
            f"The workbook has more than {_MAX_SHEETS} sheets. Copy the one you need to a new file."
        )
    cells = 0
    for name in names:
        sheet = _guarded(book.get_sheet_by_name, name)
        if sheet.start is not None:
            cells += sheet.height * sheet.width
            check_shape(sheet.height, sheet.width)
            check_shape(cells // 100, 100)
            yield name, _rows(sheet)


def _guarded(call: Any, *arguments: Any) -> Any:
    try:
        return call(*arguments)
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # a fault in calamine's Rust code arrives as a BaseException
        raise ReadError(_DAMAGED) from None


def _rows(sheet: Any) -> Iterator[Row]:
    rows, line = _guarded(sheet.iter_rows), 0
    while (row := _guarded(next, rows, None)) is not None:
        line += 1
        yield line, [_text(cell) for cell in row]


def _text(cell: object) -> str:
    if isinstance(cell, str):
        return unicodedata.normalize("NFC", cell)
    if isinstance(cell, float):
        text = f"{cell:.15g}"
        # A true number is never in doubt, as the text 1.250 would be.
        return f"{text}0" if text[-4:-3] == "." and decimal_mark(text.lstrip("-")) == "?" else text
    # Workbooks hold times as fractions of a day, so 01:00 may come back as 00:59:59.997.
    if isinstance(cell, datetime):
        rounded = cell + timedelta(seconds=0.5) if cell.microsecond and cell.year < 9999 else cell
        return rounded.isoformat(" ", "seconds")
    if isinstance(cell, time):
        cell = timedelta(hours=cell.hour, minutes=cell.minute, seconds=cell.second + cell.microsecond / 1e6)
    if isinstance(cell, timedelta):
        minutes, seconds = divmod(round(cell.total_seconds()), 60)
        return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    return str(cell)


def _check_unpacked(data: bytes) -> None:
    """A small file can unpack to gigabytes, or span a grid that large: calamine would build it all."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
                raise ReadError(
                    f"The workbook unpacks to more than {MAX_UNPACKED_BYTES // 10**6} MB. "
                    "Save the sheet you need as CSV."
                )
            for name in archive.namelist():
                if name == "content.xml":
                    _check_ods(_pieces(archive, name))
                elif name.endswith(".bin") and "sheet" in name.rpartition("/")[2]:
                    raise ReadError("Binary workbooks (xlsb) cannot be read. Save it as xlsx or CSV.")
                elif name.endswith(".xml"):
                    _check_xlsx(_pieces(archive, name))
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, OSError, ValueError) as error:
        raise error if isinstance(error, ReadError) else ReadError(_DAMAGED) from None


def _pieces(archive: zipfile.ZipFile, name: str) -> Iterator[bytes]:
    """The XML in pieces that do not cut a tag."""
    with archive.open(name) as member:
        rest = b""
        while piece := member.read(1_000_000):
            whole, end, rest = (rest[-10_000:] + piece).rpartition(b">")
            yield whole + end


def _check_xlsx(pieces: Iterator[bytes]) -> None:
    rows = columns = 0
    for piece in pieces:
        if cells := _FILLED_CELL.findall(piece):
            letters, numbers = map(set, zip(*cells, strict=True))
            rows = max(rows, *(int(number[:12]) for number in numbers))
            for name in letters:
                columns = max(columns, sum((code - 64) * 26**place for place, code in enumerate(name[3::-1])))
            check_shape(rows, columns)


def _check_ods(pieces: Iterator[bytes]) -> None:
    row = column = widest = 0
    for piece in pieces:
        for closing, tag, attributes in _ODS_TAG.findall(piece):
            if closing:
                continue
            repeat = _ODS_REPEAT.search(attributes)
            count = int(repeat[1]) if repeat else 1
            if tag == b"table":
                row = widest = 0
            elif tag == b"table-row":
                row, column = row + count, 0
            else:
                column += count
                if b"value" in attributes:
                    widest = max(widest, column)
                    check_shape(row, widest)
