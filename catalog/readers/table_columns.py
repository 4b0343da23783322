"""One column of a table: what its heading says, and its numbers."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from catalog.readers.numbers import decimal_mark, is_number, split_number
from catalog.readers.units import CURRENCIES, kind_of, unit_named

Cells = NDArray[Any]  # of numpy's StringDType, which takes a quarter of the memory of a list of str
TEXT = np.dtypes.StringDType()

_BLANKS = frozenset([
    "", "-", "--", "---", "–", "—", "?", "na", "n/a", "n.a.", "nan", "null", "none", "nil", "missing",
    "no data", "unavailable", "unknown", "offline", "err", "error",
    "#n/a", "#div/0!", "#value!", "#ref!", "#name?", "#num!", "#null!",
])  # fmt: skip
_PLAIN = re.compile(r"-?[0-9]*([.,])?[0-9]+")
_ONES = str.maketrans("23456789", "1" * 8)
_MIXED_CASE_UNIT = re.compile(r"(?<![a-z])[kM]Wh?|[kM]Wh?(?![a-z])|kVA[Rr]?h?|mAh")
# In a heading, these letters are seldom units unless they stand in brackets.
_DOUBTFUL_UNITS = frozenset("a c d g l m s t y n r no nos x times try mad".split())  # noqa: SIM905


def is_blank(cell: str) -> bool:
    """Whether the cell is empty or says that it has no value."""
    return cell.lower() in _BLANKS


def words_of(text: str) -> tuple[str, ...]:
    """Lower-case words without accents: "power", "kw" for "Power (kW)", "POWER_KW" and "powerKw"."""
    text = _MIXED_CASE_UNIT.sub(lambda unit: f" {unit[0].lower()} ", text[:200])
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", text).replace("ı", "i")
    text = "".join(
        letter for letter in unicodedata.normalize("NFKD", text) if not unicodedata.combining(letter)
    )
    return tuple(re.findall(r"[^\W_]+|[%₦$€£₺₹#]", text.lower()))


@dataclass(frozen=True, eq=False)
class Column:
    index: int
    heading: str  # as written; "" if there is none
    cells: Cells  # trimmed text, one for each row of the table

    @property
    def label(self) -> str:
        return self.heading[:60] or f"column {self.index + 1}"

    @cached_property
    def words(self) -> tuple[str, ...]:
        return words_of(self.heading)

    def unit(self, *kinds: str) -> str:
        """The unit of one of these kinds that the heading names; one in brackets comes first."""
        return next((unit for unit in map(unit_named, self._unit_words()) if kind_of(unit) in kinds), "")

    @cached_property
    def currency(self) -> str:
        return next((CURRENCIES[word] for word in self._unit_words() if word in CURRENCIES), "")

    def _unit_words(self) -> Iterator[str]:
        for inside in re.findall(r"[(\[]([^)\]]*)", self.heading):
            yield inside.lower()
            yield from words_of(inside)
        pairs = (a + b for a, b in zip(self.words, self.words[1:], strict=False) if b.startswith("hour"))
        yield from pairs
        yield from (word for word in reversed(self.words) if word not in _DOUBTFUL_UNITS)

    @cached_property
    def sample(self) -> list[str]:
        """Up to about 200 filled cells from all along the column."""
        filled = self.cells[self.cells != ""]
        return [cell for cell in filled[:: max(1, len(filled) // 199 | 1)].tolist() if not is_blank(cell)]

    @cached_property
    def is_numeric(self) -> bool:
        return sum(map(is_number, self.sample)) > len(self.sample) / 2

    def pieces(self) -> Iterator[list[str]]:
        for start in range(0, len(self.cells), 20_000):
            yield self.cells[start : start + 20_000].tolist()

    @cached_property
    def marks(self) -> dict[str, str]:
        """A cell that shows each way of writing found here.

        "." and "," are proven decimal marks, "?." and "?," could be either, "whole" has no mark.
        "?0" is a doubtful one that ends in a nought.
        """
        found: dict[str, str] = {}
        for piece in self.pieces():
            # Cells that differ only in their digits show the same thing, so the first stands for all.
            shapes = "\0".join(piece).translate(_ONES).split("\0")
            first = dict(zip(reversed(shapes), reversed(piece), strict=False))
            for cell in (first[shape] for shape in dict.fromkeys(shapes) if shape in first):
                if plain := _PLAIN.fullmatch(cell):
                    if plain[1] is None:
                        found.setdefault("whole", cell)
                        continue
                    if cell[-4:-3] != plain[1]:
                        found.setdefault(plain[1], cell)
                        continue
                    digits = cell.lstrip("-")
                    mark = decimal_mark(digits)
                elif (written := split_number(cell)) and is_number(cell):
                    digits, mark = written.digits, written.mark
                else:
                    continue
                found.setdefault(f"?{digits[-4]}" if mark == "?" else mark or "whole", cell)
                if mark == "?" and digits.endswith("0"):
                    found.setdefault("?0", cell)
        return found
