"""The one place where catalog rows become engine inputs."""

from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module

from calculators.engine.schema import Input


@dataclass(frozen=True)
class Source:
    """One kind of thing that a study can name. An input model's `catalog_kind` picks its source."""

    # Raises LookupError, with a message for the user, where the name is unknown or ambiguous.
    find: Callable[[str], Input]
    # Up to so many names for what has been typed so far, best first; `find` accepts each.
    search: Callable[[str, int], list[str]]


# Each of these modules lists its kinds in SOURCES.
_MODULE_OF_KIND = {
    "location": "locations",
    "module": "parts",
    "battery": "parts",
    "inverter": "parts",
    "controller": "parts",
    "generator": "parts",
    "grid_band": "energy",
    "fuel": "energy",
    "finance_plan": "finance",
    "profile": "uploads",
    "weather": "uploads",
    "crop": "drying",
    "cover": "drying",
    "absorber": "drying",
    "insulation": "drying",
    "heating_fuel": "drying",
    "plant_fuel": "worksheets",
}


KINDS = frozenset(_MODULE_OF_KIND)


def source(kind: str) -> Source:
    found: Source = import_module(f"{__name__}.{_MODULE_OF_KIND[kind]}").SOURCES[kind]
    return found
