"""Which part of the catalog a row of a price list means."""

import re
from collections import defaultdict
from difflib import get_close_matches

from catalog.models import PART_MODELS, Part
from catalog.names import match_key
from catalog.readers.errors import listed
from catalog.readers.prices import PriceRow

_MAX_HINTS = 50  # each may compare a name with much of the catalog


def full_name(row: PriceRow) -> str:
    """With the maker in front, unless the model already names it."""
    return row.model if match_key(row.maker) in match_key(row.model) else f"{row.maker} {row.model}"


def _figures(key: str) -> tuple[str, ...]:
    return tuple(sorted(re.findall(r"[\d.,]+", key)))


class PartIndex:
    """Every part, with its ratings."""

    def __init__(self) -> None:
        parts = [part for model in PART_MODELS.values() for part in model.objects.select_related("tax_class")]
        self._by_name = {part.key: part for part in parts}
        self._by_supplier_name: dict[str, list[Part]] = defaultdict(list)
        self._keys_by_figures: dict[tuple[str, ...], list[str]] = defaultdict(list)
        for part in parts:
            self._keys_by_figures[_figures(part.key)].append(part.key)
            if key := match_key(part.supplier_name):
                self._by_supplier_name[key].append(part)
        self._hints_left = _MAX_HINTS

    def find(self, row: PriceRow) -> Part | None:
        """Raises ValueError where the row could mean several."""
        for key in (match_key(full_name(row)), match_key(row.model)):
            if key in self._by_name:
                return self._by_name[key]
            found = self._by_supplier_name.get(key, [])
            if len(found) > 1:
                raise ValueError(f"It is the supplier's name for {listed(f'“{part}”' for part in found)}.")
            if found:
                return found[0]
        return None

    def hint(self, row: PriceRow) -> str:
        """A part with nearly this name. The figures must be the same: 550 W is not nearly 650 W."""
        self._hints_left -= 1
        if self._hints_left < 0:
            return ""
        key = match_key(full_name(row))
        near = get_close_matches(key, self._keys_by_figures.get(_figures(key), []), 1, 0.7)
        return "".join(f" The nearest name is “{self._by_name[key]}”." for key in near)
