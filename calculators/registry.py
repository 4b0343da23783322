"""The list of calculators. Page, saved link, reports, API and command line all follow from an entry."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from importlib import import_module
from typing import Any, Generic, TypeVar

from calculators.engine.schema import Input, Result
from calculators.reports.blocks import Report

NAMES = (
    "system",
    "resource",
    "energy-sizing",
    "standalone-lcc",
    "rank",
    "pv-vs-generator",
    "hybrid-lcc",
    "bcr",
    "dryer",
)

InputT = TypeVar("InputT", bound=Input)
ResultT = TypeVar("ResultT", bound=Result)
Json = dict[str, Any]


@dataclass(frozen=True)
class FormSection:
    """Inputs shown together. Whatever no section names goes into a last, folded one."""

    title: str
    fields: tuple[str, ...]  # dotted paths; a nested model brings those of its fields not named elsewhere
    folded: bool = False
    intro: str = ""
    template: str = ""  # draws the section in place of forms/section.html


def _no_defaults(request: Json) -> Json:
    return {}


@dataclass(frozen=True)
class Calculator(Generic[InputT, ResultT]):
    name: str
    title: str
    question: str  # what it answers, in a client's words
    input_model: type[InputT]
    result_model: type[ResultT]
    run: Callable[[InputT], ResultT]
    # Reads nothing but its arguments, so that a stored study always tells the same figures.
    present: Callable[[InputT, ResultT], Report]
    form: tuple[FormSection, ...]
    # The installer's defaults for a request that is not yet validated, in the shape of the input.
    # Each fills what the request leaves out, and may be a catalog name.
    defaults: Callable[[Json], Json] = _no_defaults
    # What a new page starts with, in the shape of the input.
    initial: Mapping[str, Any] | None = None


def get(name: str) -> Calculator[Any, Any]:
    """Entries load on first use, so that one calculation does not pay for every calculator's imports."""
    if name not in NAMES:
        raise LookupError(f"There is no calculator called {name!r}. Choose from {', '.join(NAMES)}.")
    module = import_module(f"calculators.definitions.{name.replace('-', '_')}")
    calculator: Calculator[Any, Any] = module.CALCULATOR
    return calculator


def calculators() -> list[Calculator[Any, Any]]:
    return [get(name) for name in NAMES]
