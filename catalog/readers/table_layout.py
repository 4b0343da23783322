"""Which rows are titles, headings, figures and totals."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import zip_longest

from catalog.readers.numbers import is_number
from catalog.readers.table_columns import is_blank, words_of
from catalog.readers.table_times import looks_like_time
from catalog.readers.units import CURRENCIES, kind_of, unit_named

Recognise = Callable[[str], object]

_MAX_TITLE_ROWS = 60
_SUMS = "total|totals|totaal|totale|totaux|subtotal|sum|summe|gesamt|toplam|somme"
_STATISTICS = "average|avg|mean|max|maximum|min|minimum|peak|count"
_MEASURES = (
    "grand|sub|genel|overall|general|daily|monthly|annual|yearly|connected|installed|load|loads|power|energy|use"
    "|usage|consumption|demand|watts?|wattage|k?wh?|k?va|per|a|day|year|month|cost|price|amount|value|items|of|all"
    r"|required|needed|requirement|estimated|in"
    r"|appliances|rows|ac|dc|ngn|\W|24|24h|h|hours|20\d\d"
)
_TOTAL = re.compile(
    rf"(?:(?:{_MEASURES}) )*(?:{_SUMS}|{_STATISTICS})(?: (?:{_MEASURES}|{_SUMS}))*"
    r"|(?:sub ?total|total for) .*|.* (?:sub)?total"
)


def is_total(cells: Sequence[str], *, named_rows: bool) -> bool:
    """Whether a row sums others up. "Total" is also a maker, so a row with other words is not one."""
    words = [cell for cell in cells if not is_blank(cell) and not is_number(cell) and not _is_unit(cell)]
    if named_rows and not any(re.search(_SUMS, cell, re.I) for cell in words):
        return False  # "Max Power" may be a product
    return bool(words) and all(_TOTAL.fullmatch(" ".join(words_of(cell))) for cell in words)


def find_headings(rows: Sequence[list[str]], recognise: Recognise | None) -> tuple[list[str], int]:
    """The headings, and the index of the first row below them. `rows` are the file's first, none empty."""
    if recognise:
        scores = [
            len({recognise(cell) for cell in row if cell and not is_number(cell)} - {None, ""})
            for row in rows[:_MAX_TITLE_ROWS]
        ]
        if max(scores) >= 2:
            at = scores.index(max(scores))
            if at + 1 < len(rows) and _numbers_the_columns(rows[at + 1]):
                return rows[at], at + 2
            if at + 1 < len(rows) and _is_lower_heading(rows[at], rows[at + 1], recognise):
                return _joined(rows[at], rows[at + 1]), at + 2
            return rows[at], at + 1
    start = _first_figures(rows)
    if start == 0:
        return [], 0
    above = rows[start - 1]
    if start > 1 and _is_unit_row(above) and _filled(rows[start - 2]) >= _filled(above):
        return _joined(rows[start - 2], above), start
    usual = Counter(map(_filled, rows[start:])).most_common(1)
    if usual and _filled(above) == 1 and usual[0][0] > 1 and above[0] and not kind_of(unit_named(above[0])):
        return [], start  # a title over rows that have no headings
    return above, start


def _filled(row: Sequence[str]) -> int:
    return sum(map(bool, row))


def _is_unit(cell: str) -> bool:
    text = cell.strip("()[] ").lower()
    return text in CURRENCIES or bool(kind_of(unit_named(text).partition("/")[0]))


def _is_unit_row(row: Sequence[str]) -> bool:
    return any(_is_unit(cell) or cell == "-" for cell in row) and all(
        is_blank(cell) or _is_unit(cell) or re.fullmatch(r"[(\[].*[)\]]|[-ymdhs:/. ]+|utc", cell, re.I)
        for cell in row
    )


def _numbers_the_columns(row: Sequence[str]) -> bool:
    cells = [cell.strip("()[]") for cell in row if cell]
    return len(cells) > 2 and cells == [str(number) for number in range(1, len(cells) + 1)]


def _is_lower_heading(upper: Sequence[str], row: Sequence[str], recognise: Recognise) -> bool:
    if _is_unit_row(row):
        return True
    if row[0] or _filled(row) < 2 or any(cell[:1].isdecimal() for cell in row):
        return False
    under_merged = any(cell and not above for above, cell in zip_longest(upper, row))
    return under_merged or all(recognise(cell) and cell.isalpha() for cell in row if cell)


def _joined(upper: Sequence[str], lower: Sequence[str]) -> list[str]:
    """A merged heading is held by its first cell, and stands over the cells below all of them."""
    headings, over = [], ""
    for above, below in zip_longest(upper, lower, fillvalue=""):
        over = (above or over) if below else ""
        headings.append(f"{over} ({below.strip('()[]')})" if over and not is_blank(below) else above or below)
    return headings


def _kind(cell: str) -> str:
    if is_blank(cell):
        return ""
    return "number" if is_number(cell) else "time" if looks_like_time(cell) else "text"


def _first_figures(rows: Sequence[list[str]]) -> int:
    """The first row that is shaped like the body of the table."""
    kinds = [[_kind(cell) for cell in row[:100]] for row in rows]
    body = kinds[len(kinds) // 2 :]
    usual = {}
    for index in range(max(map(len, body))):
        seen = Counter(row[index] for row in body if index < len(row) and row[index])
        if seen.total() >= len(body) / 3 and (kind := seen.most_common(1)[0][0]) != "text":
            usual[index] = kind
    if not usual:
        return 1
    first = min(usual)
    for at, row in enumerate(kinds):
        if rows[at][0].startswith("#") and not row[0]:
            continue
        alike = [index for index, kind in usual.items() if index < len(row) and row[index] == kind]
        next_is_text = (
            at + 1 < len(rows) and set(kinds[at + 1]) - {""} == {"text"} and _filled(rows[at + 1]) > 1
        )
        # Hours across the top, as 0, 1, 2 ..., beside a heading for the dates.
        headed = usual[first] == "time" and row[first : first + 1] in (["text"], [""]) and at == 0
        if not next_is_text and not headed and (first in alike or len(alike) > len(usual) / 2):
            return at
        if len(usual) == 1 and rows[at][first:] and rows[at][first].lower() in ("nan", "n/a", "null") and at:
            return at
    return 0
