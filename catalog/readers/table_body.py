"""The rows below the headings become columns, without empty rows, comments or totals."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice, zip_longest

import numpy as np
from numpy.typing import NDArray

from catalog.readers.errors import ReadError
from catalog.readers.limits import check_shape
from catalog.readers.numbers import is_number
from catalog.readers.table_columns import TEXT, Cells, Column
from catalog.readers.table_layout import Recognise, is_total
from catalog.readers.table_text import Row

Piece = tuple[Sequence[int], Sequence[Sequence[str]]]  # line numbers, and the columns of those lines

_PIECE_ROWS = 250  # few enough to be gone before the garbage collector looks at them
_SUM_WORDS = ("tot", "sum", "gesamt", "toplam", "somme", "av", "mean", "max", "min", "peak", "count")
_DATED = re.compile(r"\d+[-./:]\d+[-./:]\d")
_SPLIT_NUMBER = re.compile(r"(?<![\w.])N?[1-9]\d{0,2}\t0\d0(?:\.\d\d)?(?:\t|$)")  # as 185,000 with no quotes
# Spreadsheets guard text with ' and keep long numbers as ="123".
_GUARD = re.compile(r"""^'(?=[-=+@\d])|^="(.*)"$""")


def filled_rows(rows: Iterable[Row]) -> Iterator[tuple[int, list[str]]]:
    for line, cells in rows:
        trimmed = [cell.strip() for cell in cells]
        if any(trimmed):
            check_shape(1, len(trimmed))
            yield line, trimmed


def _holds_any(cells: Iterable[str], marks: Iterable[str]) -> bool:
    text = " ".join(cells).lower()
    return any(mark in text for mark in marks)


def _place(headings: list[str], at: int) -> tuple[int, str, str]:
    column = Column(at, headings[at], np.empty(0, TEXT))
    return at, column.unit("power", "apparent power", "time"), column.currency


@dataclass
class Body:
    margin: int  # empty columns on the left
    headings: list[str]
    separator: str
    recognise: Recognise | None
    totals: list[int] = field(default_factory=list)  # the lines that were left out as totals

    def gather(self, rows: Iterator[Row]) -> tuple[NDArray[np.int64], list[Cells]]:
        """Each row's line in the file, and the columns."""
        lines: list[NDArray[np.int64]] = [np.empty(0, np.int64)]
        columns: list[list[Cells]] = [[np.empty(0, TEXT)] for _ in self.headings]
        count = 0
        while piece := list(islice(rows, _PIECE_ROWS)):
            check_shape(1, max(len(cells) for _, cells in piece))
            numbers, found = self._all_figures(piece) or self._row_by_row(piece)
            check_shape(count + len(numbers), max(len(columns), len(found)))
            columns += [[np.full(count, "", TEXT)] for _ in range(len(found) - len(columns))]
            for at, column in enumerate(columns):
                column.append(np.array(found[at] if at < len(found) else [""] * len(numbers), TEXT))
            lines.append(np.array(numbers, np.int64))
            count += len(numbers)
        return np.concatenate(lines), [np.concatenate(columns.pop(0)) for _ in range(len(columns))]

    def _all_figures(self, piece: list[Row]) -> Piece | None:
        """The quick way, where every row starts with a digit and none needs a closer look."""
        numbers, rows = zip(*piece, strict=True)
        columns = [list(map(str.strip, cells)) for cells in zip_longest(*rows, fillvalue="")][self.margin :]
        if not columns or not "0" <= min(columns[0]) <= max(columns[0]) < ":":
            return None
        if self.headings and (self.headings[0] in columns[0] or any(map(any, columns[len(self.headings) :]))):
            return None
        marks = ("'", "=") if _DATED.match(columns[0][-1]) else ("'", "=", *_SUM_WORDS)
        return None if any(_holds_any(cells, marks) for cells in columns) else (numbers, columns)

    def _row_by_row(self, piece: list[Row]) -> Piece:
        kept = {
            line: cells for line, row in filled_rows(piece) if (cells := self._row(line, row[self.margin :]))
        }
        return list(kept), list(zip_longest(*kept.values(), fillvalue=""))

    def _row(self, line: int, cells: list[str]) -> list[str] | None:
        first = next(filter(None, cells), "")
        if not first or cells == self.headings or (first.startswith("# ") and not any(cells[1:])):
            return None
        if _holds_any(cells, _SUM_WORDS) and is_total(cells, named_rows=bool(self.recognise)):
            self.totals.append(line)
            return None
        if self._repeats_headings(line, cells):
            return None
        too_long = self.headings and any(cells[len(self.headings) :]) and any(map(is_number, cells))
        if self.separator == "," and (
            too_long or (self.recognise and _SPLIT_NUMBER.search("\t".join(cells)))
        ):
            raise ReadError(
                f"Line {line} has more cells than it should. A comma inside a name or a number "
                'splits it in two: remove the comma, or put the cell in "quotation marks".'
            )
        return [_GUARD.sub(r"\1", cell) if cell[:1] in ("'", "=") else cell for cell in cells]

    def _repeats_headings(self, line: int, cells: list[str]) -> bool:
        """Whether a later section has its own headings. They must agree with the first's."""
        if not self.recognise or any(cell[:1].isdecimal() for cell in cells):
            return False
        ours, theirs = (
            {meaning: at for at, cell in enumerate(row[:50]) if cell and (meaning := self.recognise(cell))}
            for row in (self.headings, cells)
        )
        shared = ours.keys() & theirs.keys()
        if len(shared) < max(2, len(ours) / 2 + 0.5):
            return False
        if any(_place(self.headings, ours[meaning]) != _place(cells, theirs[meaning]) for meaning in shared):
            raise ReadError(f"Line {line} starts a second table. Give it the first one's columns and units.")
        return True
