"""The one table reader: CSV, TSV, xlsx, xls, ods and pasted rows, as people really save them."""

import re
from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass, field, replace
from itertools import chain, islice

import numpy as np
from numpy.typing import NDArray

from catalog.readers.encodings import decode
from catalog.readers.errors import Dialogue, Question, ReadError, lines_named, quoted
from catalog.readers.limits import check_bytes
from catalog.readers.numbers import is_number, parse_number, read_number
from catalog.readers.table_body import Body, filled_rows
from catalog.readers.table_columns import Column, is_blank
from catalog.readers.table_layout import Recognise, find_headings
from catalog.readers.table_markup import is_markup, markup_rows
from catalog.readers.table_sheets import is_workbook, workbook_sheets
from catalog.readers.table_text import Row, holds_whole_lines, text_rows
from catalog.readers.table_times import Times, read_times

_SAMPLE_ROWS = 200
_PLAIN_PIECE = re.compile(r"[-0-9.e\n]*")


@dataclass(frozen=True, eq=False)
class Table:
    """The body of a table: no titles, headings, empty rows or totals."""

    columns: tuple[Column, ...]
    lines: NDArray[np.int64]  # where each row stands in the file, counting from 1
    titles: tuple[str, ...]  # the lines above the headings
    separator: str  # "" in a workbook or a single column
    dialogue: Dialogue
    sheet: str = ""
    totals: tuple[int, ...] = ()  # the lines that were left out as totals
    _decimals: dict[tuple[Column, bool], str] = field(default_factory=dict, init=False, repr=False)

    def __len__(self) -> int:
        return len(self.lines)

    def where(self, keep: NDArray[np.bool_]) -> "Table":
        columns = tuple(replace(column, cells=column.cells[keep]) for column in self.columns)
        return replace(self, columns=columns, lines=self.lines[keep])

    def decimal(self, column: Column, *, whole: bool = False) -> str:
        """The column's decimal mark, for `read_number`. Asks where "1,250" or "1.250" stays in doubt.

        whole: figures of this kind, such as prices and watts, seldom have three decimals.
        """
        if (column, whole) not in self._decimals:
            self._decimals[column, whole] = self._find_decimal(column, whole)
        return self._decimals[column, whole]

    def _find_decimal(self, column: Column, whole: bool) -> str:
        marks = column.marks
        proven = [mark for mark in ".," if mark in marks]
        doubtful = [mark for mark in ".," if f"?{mark}" in marks]
        if not doubtful:
            return proven[0] if proven else "."
        example = marks[f"?{doubtful[0]}"]
        choices = {
            "point": "A point marks decimals: 1,250 is over a thousand, and 1.250 is one and a quarter",
            "comma": "A comma marks decimals: 1.250 is over a thousand, and 1,250 is one and a quarter",
        }
        question = Question(
            "decimal",
            f"Line {self.lines[np.argmax(column.cells == example)]}: {quoted(example)} in "
            f"{quoted(column.label)} may have decimals or a thousands mark. Which is the decimal mark?",
            choices,
        )
        if len(proven) == 1 and not (whole and proven == doubtful and "?0" in marks):
            return proven[0]
        likely = "" if proven or len(doubtful) > 1 else self._likely_decimal(column, doubtful[0], whole)
        answer = self.dialogue.choose(question, {".": "point", ",": "comma", "": ""}[likely])
        self.dialogue.remark(f"In numbers such as {quoted(example)}, the decimal mark is a {answer}.")
        return "." if answer == "point" else ","

    def _likely_decimal(self, column: Column, mark: str, whole: bool) -> str:
        other = "," if mark == "." else "."
        beside = {
            found
            for neighbour in self.columns[:30]
            if neighbour is not column and neighbour.is_numeric
            for found in replace(neighbour, cells=neighbour.cells[:2000]).marks
            if found in ".,"
        }
        # "850" beside "1.200": had the mark been decimal, both or neither would show the noughts.
        uneven = "whole" in column.marks and "?0" in column.marks
        grouped = whole or uneven
        if beside == {other}:
            return other if grouped or mark == "," else ""
        if beside:
            return mark if beside == {mark} and not grouped else ""
        if mark == ",":
            return "." if grouped or self.separator == "," else ""
        if whole and uneven:
            return ","
        return "" if grouped or self.separator == ";" else "."

    def numbers(self, column: Column, unit: str = "", *, whole: bool = False) -> NDArray[np.float64]:
        """The column in `unit`, with NaN for blanks. Raises ReadError at the first cell that is no number."""
        decimal = self.decimal(column, whole=whole)
        values, row = np.empty(len(self)), 0
        for piece in column.pieces():
            plain = _plain_numbers(piece, decimal)
            values[row : row + len(piece)] = plain or self._spelt_numbers(piece, row, column, unit, decimal)
            row += len(piece)
        return values

    def _spelt_numbers(
        self, piece: list[str], row: int, column: Column, unit: str, decimal: str
    ) -> list[float]:
        known = {}
        for cell in dict.fromkeys(piece):
            try:
                number = None if is_blank(cell) else read_number(cell, unit, decimal=decimal)
            except ValueError as error:
                line = self.lines[row + piece.index(cell)]
                raise ReadError(f"Line {line}, {quoted(column.label)}: {error}") from None
            known[cell] = number.value if number else np.nan
            if number and number.assumption:
                self.dialogue.note(number.assumption)
        return [known[cell] for cell in piece]

    def times(self, column: Column) -> Times:
        return read_times(column, self.lines, self.dialogue)


def _plain_numbers(piece: list[str], decimal: str) -> list[float] | None:
    """The quick way, for cells that hold digits and the column's decimal mark alone."""
    text = "\n".join(piece)
    if decimal == ",":
        if "." in text:
            return None
        text = text.replace(",", ".")
    if not _PLAIN_PIECE.fullmatch(text) or text.count("\n") != len(piece) - 1:
        return None
    try:
        values = [float(cell) if cell else np.nan for cell in text.split("\n")]
    except ValueError:
        return None
    return None if np.isinf(values).any() else values


def read_table(source: bytes | str, dialogue: Dialogue, recognise: Recognise | None = None) -> Table:
    """The one table in a file or in pasted text. Asks which, where a workbook has several.

    recognise: gives a heading's meaning, or None. The row with most meanings holds the headings.
        Without it, they are the row above the first figures.
    """
    tables = read_tables(source, dialogue, recognise)
    if len(tables) == 1:
        return tables[0]
    choices = {table.sheet: f"{table.sheet} ({len(table):,} rows)" for table in tables}
    likely = [table.sheet for table in tables if _holds_figures(table, recognise)]
    question = Question("sheet", "The workbook has several sheets. Which should be read?", choices)
    sheet = dialogue.choose(question, likely[0] if len(likely) == 1 else "")
    dialogue.remark(f"The sheet {quoted(sheet)} was read.")
    return next(table for table in tables if table.sheet == sheet)


def _holds_figures(table: Table, recognise: Recognise | None) -> bool:
    if recognise:
        return len({recognise(column.heading) for column in table.columns} - {None, ""}) >= 2
    return len(table) * len(table.columns) >= 12 and any(column.is_numeric for column in table.columns)


def read_tables(source: bytes | str, dialogue: Dialogue, recognise: Recognise | None = None) -> list[Table]:
    """A table for each sheet that has rows; at least one."""
    check_bytes(len(source))
    data = source.encode("utf-8", "replace") if isinstance(source, str) else source
    if is_workbook(data):
        with closing(workbook_sheets(data)) as sheets:
            tables = [_table(rows, "", name, dialogue, recognise) for name, rows in sheets]
    else:
        text = decode(data, dialogue)
        rows, separator = (markup_rows(text), "") if is_markup(text) else text_rows(text)
        tables = [_table(rows, separator, "", dialogue, recognise)]
    if found := [table for table in tables if table]:
        return found
    if any(table is not None for table in tables):
        raise ReadError("The file has headings but no rows below them.")
    raise ReadError("The file is empty.")


def _table(
    rows: Iterator[Row], separator: str, sheet: str, dialogue: Dialogue, recognise: Recognise | None
) -> Table | None:
    top = list(islice(filled_rows(rows), _SAMPLE_ROWS))
    if not top:
        return None
    if holds_whole_lines(top):
        rows, separator = text_rows(_as_text(chain(top, rows)))
        top = list(islice(filled_rows(rows), _SAMPLE_ROWS))
        if not top:
            return None
    margin = min(next(at for at, cell in enumerate(cells) if cell) for _, cells in top)
    headings, start = find_headings([cells[margin:] for _, cells in top], recognise)
    headings = [" ".join(heading.split()) for heading in headings]
    titles = tuple(" ".join(filter(None, cells)) for _, cells in top[:start])
    body = Body(margin, headings, separator, recognise)
    lines, cells = body.gather(chain(top[start:], rows))
    if body.totals:
        dialogue.remark(f"Totals were left out ({lines_named(body.totals)}).")
    headings += [""] * (len(cells) - len(headings))
    columns = tuple(
        Column(index, heading, column)
        for index, (heading, column) in enumerate(zip(headings, cells, strict=True))
        if heading or (column != "").any()
    )
    titles = titles[:-1] if any(headings) else titles
    table = Table(columns, lines, titles, separator, dialogue, sheet, tuple(body.totals))
    return _without_last_total(_stacked(table) if recognise else table)


def _as_text(rows: Iterator[Row]) -> str:
    """Each row on the line that it came from."""
    lines: list[str] = []
    for line, cells in rows:
        lines += [*[""] * (line - 1 - len(lines)), " ".join(cells).strip().replace("\n", " ")]
    return "\n".join(lines)


def _stacked(table: Table) -> Table:
    """A list that was printed in blocks side by side, each under the same headings, becomes one."""
    headed = [column for column in table.columns if column.heading]
    names = [column.words for column in headed]
    width = len(set(names))
    if not 2 <= width < len(names) or names != names[:width] * (len(names) // width):
        return table
    columns = tuple(
        replace(column, cells=np.concatenate([twin.cells for twin in headed[at::width]]))
        for at, column in enumerate(headed[:width])
    )
    table.dialogue.remark("Lists that stand side by side were read one after the other.")
    stacked = replace(table, columns=columns, lines=np.tile(table.lines, len(names) // width))
    return stacked.where(np.any([column.cells != "" for column in columns], axis=0))


def _without_last_total(table: Table) -> Table:
    """Drops a last row that sums the others, though its name does not say so in the usual words."""
    if not 3 <= len(table) <= 10_000:
        return table
    last = [column for column in table.columns if column.cells[-1]][:30]
    sums = [_ends_in_its_sum(column) for column in last if is_number(column.cells[-1])]
    if len(sums) == len(last):
        is_total = any(sums) and not table.columns[0].cells[-1]
    else:  # with a name, it could be a true row that matches by chance
        named = any(re.match(r"(?:total|all|sum)\b", column.cells[-1], re.I) for column in last)
        is_total = len(sums) >= 2 and all(sums) and (named or len(table) > 4)
    if not is_total:
        return table
    table.dialogue.remark(f"Totals were left out (line {table.lines[-1]}).")
    return table.where(np.arange(len(table)) < len(table) - 1)


def _ends_in_its_sum(column: Column) -> bool:
    try:
        *above, total = (parse_number(re.sub(r"[^\d.,]+$", "", c) or "0") for c in column.cells.tolist())
    except ValueError:
        return False
    return bool(total) and abs(sum(above) - total) <= 1e-3 * total
