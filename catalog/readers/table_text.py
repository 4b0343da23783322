"""Rows of cells from separated text."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice, pairwise

from catalog.readers.errors import ReadError
from catalog.readers.limits import check_shape
from catalog.readers.numbers import is_number
from catalog.readers.units import kind_of, unit_named

Row = tuple[int, Sequence[str]]  # the line's number, and its cells

_SEPARATORS = "\t;|,"
_SAMPLE_LINES = 400
_QUOTED_LINE = re.compile(r'"(?:[^"]|"")*"\n?')
_WIDE_GAP = re.compile(r" {2,}")
_SPACED_COMMA = re.compile(r", ")
_DASH_OR_COLON = re.compile(r"(?: [-–=@]|:) (?=[^\d:=-]{0,4}\d[^:=–-]{0,30}$)")  # before a last figure
_BEFORE_PRICE = re.compile(r"[ .…:=–-]{0,60} (?=(?:[₦$N]|NGN ?)\d[^ ]{0,20}$)")
_BEFORE_NUMBER = re.compile(r" (?=[₦$]?\d)")
_THOUSANDS_COMMA = re.compile(r"(?<=\d),(?=\d{3}(?!\d))")
_AFTER_CLOCK = re.compile(r"(?<=:\d\d) (?=[-\d])(?![^ ]*[:/])")


def text_rows(text: str) -> tuple[Iterator[Row], str]:
    """The rows, and the separator: "" for a single column or for columns set apart by spaces."""
    check_shape(text.count("\n") // 2, 1)  # every other line may be empty
    declared = re.match(r'"?sep=(.)"?[,;\t]*\n', text, re.I)
    if declared:
        text = text[declared.end() - 1 :]
    sample = list(islice((line[:50_000] for line in _lines(text) if line.strip()), _SAMPLE_LINES))
    sample = [line for line in sample if not line.startswith("#")] or sample
    if sample and all(map(_QUOTED_LINE.fullmatch, sample)) and any("," in line for line in sample):
        return _separated(text, ","), ""
    separator = declared[1] if declared else _separator(sample)
    if not declared and separator in ("", ",") and (gap := _typed_gap(sample, has_commas=bool(separator))):
        return ((n, gap.split(line.strip())) for n, line in enumerate(_lines(text), 1)), ""
    if separator:
        return _separated(text, separator), separator
    return ((n, [line.strip().strip('"')]) for n, line in enumerate(_lines(text), 1)), ""


def holds_whole_lines(rows: Sequence[Row]) -> bool:
    """Whether each row is a line of separated text, as when a spreadsheet has opened a CSV in one column."""
    lines = [cell for _, cells in rows for cell in cells if cell]
    if len(lines) != len(rows) or len(lines) < 2 or sum(map(is_number, lines)) > len(lines) / 2:
        return False
    return bool(_separator(lines))


def _typed_gap(sample: list[str], has_commas: bool) -> re.Pattern[str] | None:
    """What sets cells apart in rows that were typed or printed, such as "Panel 550W - ₦185,000"."""
    lines = [line.strip() for line in sample]
    if has_commas:
        rest = [_THOUSANDS_COMMA.sub("", line) for line in lines]
        if rest == lines or any(re.search(r'"|,(?! )', line) for line in rest):
            return None
    figures = [line for line in lines if re.search(r"\d", line)]
    for gap in (_SPACED_COMMA, _WIDE_GAP, _DASH_OR_COLON, _BEFORE_PRICE, _AFTER_CLOCK, _BEFORE_NUMBER):
        widths = Counter(len(gap.split(line)) for line in figures if not is_number(line))
        even = len(widths) == 1 or gap is not _BEFORE_NUMBER  # a number in a name would shift its row
        if has_commas and not all(is_number(gap.split(line)[-1]) for line in figures):
            continue
        if even and widths.total() - widths[1] > 0.8 * len(figures):
            return gap
    return None


def _lines(text: str) -> Iterator[str]:
    """A piece at a time, so that a large file is not held twice."""
    start = 0
    while start < len(text):
        end = text.find("\n", start + 200_000)
        end = len(text) if end < 0 else end
        yield from io.StringIO(text[start:end] + "\n")
        start = end + 1


def _separated(text: str, separator: str) -> Iterator[Row]:
    reader = csv.reader(_lines(text), delimiter=separator, skipinitialspace=separator != " ")
    line = 1
    try:
        for cells in reader:
            if reader.line_num > line and _swallows_rows(cells, separator):
                raise csv.Error
            yield line, cells
            line = reader.line_num + 1
    except csv.Error:
        raise ReadError(
            f'Line {line} opens a quotation mark (") that is not closed, or holds a very long cell.'
        ) from None


def _swallows_rows(cells: list[str], separator: str) -> bool:
    """Whether a cell that runs over several lines has taken in the rows below it."""
    figures = re.compile(rf"{re.escape(separator)}\d[\d.,]*(?:{re.escape(separator)}|\n)")
    return any(figures.search(cell.partition("\n")[2]) for cell in cells)


def _separator(sample: list[str]) -> str:
    shares = {}
    for separator in _SEPARATORS:
        try:
            widths = [len(row) for row in csv.reader(sample, delimiter=separator, skipinitialspace=True)]
        except csv.Error:
            continue
        split = Counter(width for width in widths if width > 1)
        if split:
            # Rows of one width count fully, ragged rows by half.
            shares[separator] = (max(split.values()) + split.total()) / 2 / len(widths)
    best = max(shares.values(), default=0)
    # Commas also stand in names and numbers, so any other mark that does nearly as well wins.
    separator = next((mark for mark, share in shares.items() if share >= 0.65 * best), "")
    if best < 0.3 or (separator == "," and _is_one_column(sample)):
        return ""
    return separator


def _is_one_column(sample: list[str]) -> bool:
    """Whether lines such as "1,5" are single numbers with a decimal comma or a thousands mark."""
    lines = [line.strip() for line in sample]
    figures = [line for line in lines if re.match(r"[-+]?\d", line)]
    if not figures or not all(
        is_number(line) and "," not in line.lstrip("+-0123456789,. ") for line in figures
    ):
        return False
    if len(figures) < len(lines) / 2:
        return False
    firsts = [line.partition(",")[0] for line in figures]
    if all(first.isdecimal() for first in firsts) and all("," in line for line in figures):
        counted = sum(int(after) - int(before) == 1 for before, after in pairwise(firsts))
        if counted >= 0.9 * (len(figures) - 1) > 0:
            return False
    above = lines[: lines.index(figures[0])]
    heading = next(csv.reader(above[-1:]), [])
    if len(heading) == 2 and all("," in line for line in figures):
        unit_follows = kind_of(unit_named(heading[1].strip(" ()[]")))
        return bool(unit_follows) and not re.search("hour|time|min|month|day", heading[0], re.I)
    return True
