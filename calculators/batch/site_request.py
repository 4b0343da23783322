"""A row of the sheet as a request to `system`."""

from collections.abc import Callable
from copy import deepcopy
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from calculators.engine.schema import InputError
from calculators.engine.year import DAYS_PER_YEAR
from calculators.registry import Json
from calculators.resolve import CATALOG_KEY
from calculators.sources import company
from calculators.uploads.appliances import read_appliances
from calculators.uploads.bills import spread_over_hours
from calculators.uploads.profiles import read_profile
from catalog.names import match_key
from catalog.readers.errors import Dialogue, Question, ReadError, quoted
from catalog.readers.limits import MAX_BYTES

_MOST_DAILY_KWH = 1e6
FoundT = TypeVar("FoundT")


def read_file(path: Path) -> bytes:
    """One byte more than the readers allow, so that they can refuse it."""
    try:
        with path.open("rb") as file:
            return file.read(MAX_BYTES + 1)
    except (OSError, ValueError) as error:
        raise ReadError(f"{path}: {getattr(error, 'strerror', 'not the name of a file')}.") from None


def site_request(cells: Json, base: Json, folder: Path, dialogue: Dialogue) -> Json:
    """`cells` overrule `base`. Files are named from `folder`; what is assumed is noted in `dialogue`."""
    cells, request = dict(cells), deepcopy(base)
    cells.pop("site", None)
    places = [cells.pop(part) for part in ("region", "country") if part in cells]
    if "location" in cells:
        cells["location"] = ", ".join([cells["location"], *places])
    if load := _load(cells, folder, dialogue):
        request = {key: value for key, value in request.items() if key not in ("loads", "profile")} | load
    # A name goes in before any figure that changes the entry it names.
    for path in sorted(cells, key=lambda path: path.count(".")):
        *groups, name = path.split(".")
        node = request
        for group in groups:
            inner = node.get(group)
            if not isinstance(inner, dict):
                inner = node[group] = {CATALOG_KEY: inner} if isinstance(inner, str) else {}
            node = inner
        node[name] = cells[path]
    return request


def _load(cells: Json, folder: Path, dialogue: Dialogue) -> Json:
    """Takes the load's cells out of `cells`. Appliances and a profile add up."""

    def from_file(meaning: str, read: Callable[[bytes, Dialogue], FoundT]) -> FoundT:
        try:
            return read(read_file(folder / cells.pop(meaning)), dialogue)
        except Question as question:
            raise InputError(meaning, f"{question.text} Make the file say so.") from None
        except ReadError as error:
            raise InputError(meaning, str(error)) from None

    loads: list[Any] = _preset(cells.pop("preset")) if "preset" in cells else []
    if "appliance_file" in cells:
        found = from_file("appliance_file", read_appliances)
        if found.faults:
            raise InputError("appliance_file", " ".join(map(str, found.faults[:5])))
        loads += found.loads
    profile: Json = {}
    if "daily_kwh" in cells:
        if loads or "profile_file" in cells:
            raise InputError("daily_kwh", "Give the load as a daily figure or as a list or file, not both.")
        profile = _daily(cells.pop("daily_kwh"), cells.pop("shape", ""), cells.get("peak_kw"), dialogue)
    elif "profile_file" in cells:
        profile = dict(from_file("profile_file", read_profile).profile)
    if "shape" in cells:
        raise InputError("shape", "This goes only with a daily figure in kWh.")
    if "peak_kw" in cells:
        if not profile:
            raise InputError("peak_kw", "This goes only with a daily figure or a profile.")
        profile["peak_kw"] = cells.pop("peak_kw")
    return {name: value for name, value in (("loads", loads), ("profile", profile)) if value}


def _preset(name: str) -> list[Json]:
    presets = company.presets()
    for preset in presets:
        if match_key(preset["name"]) == match_key(name):
            return list(preset["loads"])
    raise InputError("preset", f"{quoted(name)} is not one of {', '.join(each['name'] for each in presets)}.")


def _daily(daily_kwh: float, shape: str, peak_kw: float | None, dialogue: Dialogue) -> Json:
    if not 0 < daily_kwh <= _MOST_DAILY_KWH:
        raise InputError("daily_kwh", f"Must be more than 0 and at most {_MOST_DAILY_KWH:,.0f}.")
    if peak_kw is not None and 24 * peak_kw < daily_kwh * (1 - 1e-9):
        raise InputError("peak_kw", f"{peak_kw:g} kW all day would not use {daily_kwh:g} kWh.")
    try:
        hours_kw = spread_over_hours(np.full(DAYS_PER_YEAR, daily_kwh), Dialogue({"shape": shape}))
    except Question as question:
        raise InputError("shape", f"{quoted(shape)} is not one of {', '.join(question.choices)}.") from None
    if not shape:
        dialogue.note("Use is assumed to be mostly in the evening, as in a home.")
    if peak_kw is None:
        dialogue.note(
            "No peak was given, so the inverter suits the busiest hour's mean and may be too small."
        )
    elif peak_kw < hours_kw.max():
        # The peak is known and the shape only assumed, so the shape gives way.
        mean_kw = daily_kwh / 24
        hours_kw = mean_kw + (hours_kw - mean_kw) * max(peak_kw - mean_kw, 0) / (
            hours_kw.max() - mean_kw or 1
        )
    return {"name": "Daily figure", "hourly_kw": hours_kw.ravel().tolist()}
