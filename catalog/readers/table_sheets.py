"""Rows of cells from xlsx, xls and ods workbooks.

A small workbook can span billions of cells, and calamine ends its process when memory runs out. So it runs
in a process of its own, with limits.
"""

import io
import json
import subprocess
import sys
import zipfile
from collections.abc import Generator, Iterator
from contextlib import suppress
from itertools import chain
from pathlib import Path
from typing import IO, Any

from catalog.readers.errors import ReadError
from catalog.readers.limits import MAX_UNPACKED_BYTES, check_shape
from catalog.readers.table_text import Row

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_MAX_SHEETS = 40
_PROGRAM = Path(__file__).with_name("table_sheets_process.py")
_DAMAGED = (
    "This workbook is damaged, locked with a password, or not a spreadsheet. Save it again as xlsx or CSV."
)
_TOO_LARGE = "The workbook spans too many cells to open. Copy the rows you need to a new file."


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLE))


def workbook_sheets(data: bytes) -> Generator[tuple[str, Iterator[Row]], None, None]:
    """The name and rows of each sheet that is neither hidden nor empty. Read each to its end in turn."""
    if data.startswith(_ZIP):
        _check_unpacked(data)
    pipe = subprocess.PIPE
    command = [sys.executable, "-P", str(_PROGRAM)]
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL) as process:
        assert process.stdin and process.stdout
        try:
            with suppress(BrokenPipeError), process.stdin:
                process.stdin.write(data)
            yield from _sheets(process.stdout)
        finally:
            process.kill()


def _sheets(stream: IO[bytes]) -> Iterator[tuple[str, Iterator[Row]]]:
    cells = 0
    for number, (name, height, width) in enumerate(iter(lambda: _message(stream), None), 1):
        if number > _MAX_SHEETS:
            raise ReadError(
                f"The workbook has over {_MAX_SHEETS} sheets. Copy the one you need to a new file."
            )
        cells += height * width
        check_shape(height, width)
        check_shape(cells // 100, 100)
        yield name, _rows(stream)


def _rows(stream: IO[bytes]) -> Iterator[Row]:
    pieces = iter(lambda: _message(stream), None)
    return enumerate(chain.from_iterable(zip(*columns, strict=True) for columns in pieces), 1)


def _message(stream: IO[bytes]) -> Any:
    line = stream.readline()
    if not line.endswith(b"\n"):  # the process was stopped at one of its limits
        raise ReadError(_TOO_LARGE)
    message = json.loads(line)
    if message == "damaged":
        raise ReadError(_DAMAGED)
    return message


def _check_unpacked(data: bytes) -> None:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            size = sum(member.file_size for member in archive.infolist())
    except (zipfile.BadZipFile, NotImplementedError, OSError, ValueError):
        raise ReadError(_DAMAGED) from None
    if size > MAX_UNPACKED_BYTES:
        raise ReadError(
            f"The workbook unpacks to more than {MAX_UNPACKED_BYTES // 10**6} MB. Save it as CSV."
        )
