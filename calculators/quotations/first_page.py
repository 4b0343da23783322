"""Keeps the PDF's first page to one page, by naming fewer appliances where names and notes are long.

Heights are estimated from quotations/paper.css: measuring them would mean laying the page out twice.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from calculators.quotations import tables
from calculators.quotations.document import Document

_SPARE_MM = 74  # on a page with short names, no notices and two empty lists
_LINE_MM, _ROW_MM = 4.2, 5.8
_ACROSS, _HALF_ACROSS = 100, 50  # letters in a line
_FEWEST_RUNS = 4


@dataclass(frozen=True)
class FirstPage:
    runs: Sequence[str]
    overflows: bool


def _lines(text: str, letters: int) -> int:
    return sum(math.ceil(len(line) / letters) for line in text.splitlines())


def _list_mm(entries: Sequence[str]) -> float:
    """Two to a row."""
    rows = (entries[start : start + 2] for start in range(0, len(entries), 2))
    return sum(1.2 + _LINE_MM * max(_lines(entry, _HALF_ACROSS) for entry in row) for row in rows)


def _taken_mm(document: Document, contacts: Iterable[str]) -> float:
    client, summary = document.client, document.summary
    letterhead = 5.7 * _lines(document.seller.name, 28) + 3.7 * sum(_lines(line, 46) for line in contacts)
    who = 5 * _lines(client.name, 36) + _LINE_MM * _lines(f"{client.phone} · {client.email}", 44)
    where = _LINE_MM * (_lines(client.address, 44) + _lines(summary.place, 44))
    notices = ["indicative" * document.is_indicative, *summary.cautions, document.note, summary.plan]
    rows = max(len(document.stages), len({item.group for item in document.items}))
    return (
        max(letterhead - 21, 0)
        + max(who, where, 9)
        - 9
        + sum(6 + _LINE_MM * _lines(notice, _ACROSS) for notice in notices if notice)
        + 5.7 * max(_lines(summary.system, 38) - 2, 0)
        + _ROW_MM * max(rows - 3, 0)
        + _list_mm(tables.equipment(document))
    )


def fitted(document: Document, contacts: Iterable[str]) -> FirstPage:
    runs, spare_mm = document.summary.runs, _SPARE_MM - _taken_mm(document, contacts)
    shown, count = list(runs), len(runs)
    while _list_mm(shown) > spare_mm and count > _FEWEST_RUNS:
        count -= 1
        shown = [*runs[: count - 1], "and the others in the list of appliances"]
    return FirstPage(shown, _list_mm(shown) > spare_mm)
