"""Reads a workbook on standard input and writes its cells as text, in lines of JSON.

For each sheet: [name, height, width], then lists of columns, then null. A last null ends the workbook;
output that stops short of it means that a limit was reached.
It imports nothing of the project's, so that it starts quickly.
"""

import io
import json
import sys
import unicodedata
from contextlib import suppress
from datetime import datetime, time, timedelta
from itertools import islice

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

_MAX_MEMORY_BYTES = 1_000_000_000
_MAX_CPU_S = 60
_MAX_CELL_LENGTH = 2000  # one long text can be shared by a million cells
_MAX_TEXT_LENGTH = 150_000_000
_PIECE_CELLS = 2000


def _text(cell: object) -> str:
    if isinstance(cell, float):
        text = f"{cell:.15g}"
        # A true number is never in doubt, as the text 1.250 would be.
        return f"{text}0" if text[-4:-3] == "." and 1 <= abs(cell) < 1000 else text
    # Workbooks hold times as fractions of a day, so 01:00 may come back as 00:59:59.997.
    if isinstance(cell, datetime):
        if cell.microsecond and cell.year < 9999:
            cell = (cell + timedelta(seconds=0.5)).replace(microsecond=0)
        return cell.isoformat(" ")
    if isinstance(cell, str):
        return unicodedata.normalize("NFC", cell[:_MAX_CELL_LENGTH])
    if isinstance(cell, time):
        cell = timedelta(hours=cell.hour, minutes=cell.minute, seconds=cell.second + cell.microsecond / 1e6)
    if isinstance(cell, timedelta):
        minutes, seconds = divmod(round(cell.total_seconds()), 60)
        return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    return str(cell)


def _send(message: object) -> int:
    length = sys.stdout.write(json.dumps(message) + "\n")
    sys.stdout.flush()
    return length


def _limit() -> None:
    if sys.platform != "win32":
        import resource

        limits = {
            resource.RLIMIT_CORE: 0,
            resource.RLIMIT_CPU: _MAX_CPU_S,
            resource.RLIMIT_AS: _MAX_MEMORY_BYTES,
        }
        for kind, most in limits.items():
            with suppress(ValueError, OSError):  # a lower limit is already set, or the system has none
                resource.setrlimit(kind, (most, most))


def _send_sheets(data: bytes) -> None:
    book, sent = CalamineWorkbook.from_filelike(io.BytesIO(data)), 0
    for about in book.sheets_metadata:
        if about.visible != SheetVisibleEnum.Visible or about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = book.get_sheet_by_name(about.name)
        if sheet.start is None:
            continue
        _send([about.name, sheet.start[0] + sheet.height, sheet.width])
        rows = sheet.iter_rows()
        while piece := list(islice(rows, 1 + _PIECE_CELLS // sheet.width)):
            sent += _send([list(map(_text, column)) for column in zip(*piece, strict=True)])
            if sent > _MAX_TEXT_LENGTH:
                return
        _send(None)
    _send(None)


if __name__ == "__main__":
    _limit()
    try:
        _send_sheets(sys.stdin.buffer.read())
    except BaseException as error:  # a fault in calamine's Rust code arrives as a BaseException
        if not isinstance(error, MemoryError) and "limit exceeded" not in str(error):
            _send("damaged")
