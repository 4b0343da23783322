"""The California Energy Commission's list of modules, as it ships with pvlib."""

import csv
from functools import cache
from importlib.util import find_spec
from itertools import islice
from pathlib import Path
from typing import Any

from catalog.names import fold, match_key

_COLUMNS = ("STC", "V_oc_ref", "V_mp_ref", "I_sc_ref", "I_mp_ref", "gamma_r", "beta_oc")
_HEADER_ROWS = 2  # units and SAM's own names follow the headings


def _file() -> Path:
    spec = find_spec("pvlib")  # importing it would take a second
    folder = Path(spec.origin or "" if spec else "").parent / "data"
    return max(folder.glob("sam-library-cec-modules-*.csv"))


def year() -> str:
    return _file().name.removeprefix("sam-library-cec-modules-")[:4]


@cache
def _listed() -> dict[str, tuple[str, str]]:
    """Each module's key and its figures, kept as text: there are over 20,000."""
    with _file().open(encoding="utf-8", newline="") as file:
        return {
            row["Name"]: (match_key(row["Name"]), ",".join(row[column] for column in _COLUMNS))
            for row in islice(csv.DictReader(file), _HEADER_ROWS, None)
        }


def search(typed: str) -> list[str]:
    words = fold(typed[:200]).split()
    return [name for name, (key, _) in _listed().items() if words and all(word in key for word in words)]


def ratings(name: str) -> dict[str, Any]:
    """In the shape of a module's fields; empty for a name that is not listed."""
    if name not in _listed():
        return {}
    power_w, voc_v, vmp_v, isc_a, imp_a, percent_per_k, volts_per_k = map(
        float, _listed()[name][1].split(",")
    )
    return {
        "name": name[:120],
        "power_w": round(power_w, 1),  # the list gives Vmp × Imp, not the label's round figure
        "voc_v": voc_v,
        "vmp_v": vmp_v,
        "isc_a": isc_a,
        "imp_a": imp_a,
        "power_coefficient_per_k": round(percent_per_k / 100, 6),
        "voc_coefficient_per_k": round(volts_per_k / voc_v, 6),
        "note": "Electrical ratings: California Energy Commission. Ageing and life are typical figures.",
    }
