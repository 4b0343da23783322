"""Rows of cells from HTML and Excel 2003 XML, which many meter portals export under the name of .xls."""

import html
import re
from collections.abc import Iterator

from catalog.readers.errors import ReadError
from catalog.readers.limits import MAX_CELLS, MAX_COLUMNS, check_shape
from catalog.readers.table_text import Row

_MARKUP = re.compile(r'\s*(?:<[?!a-zA-Z]|\{\s*"|\[\s*[{\[])')
_TAG = re.compile(r"<(/?)(?:ss:)?([a-z]+)(?![a-z])([^<>]*)>", re.I)
_SPAN = re.compile(r"""(colspan|mergeacross|index)=["']?(\d{1,6})""", re.I)
_ROW_TAGS, _CELL_TAGS = ("tr", "row"), ("td", "th", "cell")


def is_markup(text: str) -> bool:
    return bool(_MARKUP.match(text))


def markup_rows(text: str) -> Iterator[Row]:
    if not re.search(r"<(?:td|(?:ss:)?cell)\b", text, re.I):
        raise ReadError("This is a web page, XML or JSON with no table in it. Save it as CSV or xlsx.")
    if len(re.findall(r"<(?:ss:)?worksheet\b", text, re.I)) > 1:
        raise ReadError("This XML workbook has several sheets. Open it and save it as xlsx.")
    check_shape(min(text.count("<"), 10 * MAX_CELLS) // 100, 100)
    return enumerate(_rows(text), 1)


def _rows(text: str) -> Iterator[list[str]]:
    row: list[str] = []
    pieces: list[str] | None = None  # of the cell that is open
    spanned = done = 0
    for tag in _TAG.finditer(text):
        closing, name = tag[1], tag[2].lower()
        if pieces is not None:
            pieces.append(text[done : tag.start()] + " " * (name in ("br", "p", "div")))
            if name in (*_ROW_TAGS, *_CELL_TAGS, "table"):
                row += [" ".join(html.unescape("".join(pieces)).split()), *[""] * spanned]
                check_shape(1, len(row))
                pieces = None
        done = tag.end()
        if name in _CELL_TAGS and not closing:
            sizes = {key.lower(): min(int(size), MAX_COLUMNS) for key, size in _SPAN.findall(tag[3][:500])}
            row += [""] * (sizes.get("index", 0) - 1 - len(row))
            pieces, spanned = [], sizes.get("mergeacross", sizes.get("colspan", 1) - 1)
        elif name in (*_ROW_TAGS, "table") and row:
            yield row
            row = []
