"""A result as a list of blocks. Page, PDF, text file and workbook are all drawn from the same Report.

Units follow the inputs' rule: "%" marks a fraction, and "money" stands for the currency. "~money" is an
estimate, shown rounded (₦4.2m). All text is plain text; whoever draws it escapes it.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from calculators.engine.economics.ledger import Ledger
from calculators.engine.schema import Step

Cell = str | float | None


@dataclass(frozen=True)
class Text:
    text: str


@dataclass(frozen=True)
class Notice:
    text: str
    level: Literal["info", "warning"] = "warning"


@dataclass(frozen=True)
class Bullets:
    items: Sequence[str]
    title: str = ""


@dataclass(frozen=True)
class Figure:
    label: str
    value: Cell
    unit: str = ""
    digits: int | None = None  # decimal places; None chooses by size
    note: str = ""


@dataclass(frozen=True)
class Figures:
    """A few headline numbers, as tiles."""

    items: Sequence[Figure]


@dataclass(frozen=True)
class Facts:
    """Labels and values, one to a line."""

    title: str
    items: Sequence[Figure]


@dataclass(frozen=True)
class Column:
    label: str
    unit: str = ""
    digits: int | None = None


@dataclass(frozen=True)
class Table:
    title: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[Cell]]
    totals: Sequence[Sequence[Cell]] = ()
    highlight_row: int | None = None
    sortable: bool = False
    note: str = ""


@dataclass(frozen=True)
class Series:
    label: str
    values: Sequence[float | None]
    # "bar" series stand side by side and "stack" series on one another; "points" are not joined.
    style: Literal["line", "dashed", "area", "bar", "stack", "points"] = "line"


@dataclass(frozen=True)
class Mark:
    """A labelled upright line, such as an optimum or a crossover. On named categories, x is the index."""

    label: str
    x: float


@dataclass(frozen=True)
class Chart:
    """One quantity against x. Keep it to about 500 values: on the page it travels in its image's address."""

    title: str
    x: Sequence[str] | Sequence[float]
    series: Sequence[Series]
    x_label: str = ""
    x_unit: str = ""
    y_label: str = ""
    y_unit: str = ""
    horizontal: bool = False  # bars that lie down, for long category names
    bar_base: float = 0.0  # where bars start; with "stack" series of both signs this draws a tornado
    marks: Sequence[Mark] = ()
    note: str = ""


@dataclass(frozen=True)
class Steps:
    steps: Sequence[Step]
    title: str = ""


@dataclass(frozen=True)
class CashFlow:
    """A ledger year by year. In the workbook it is a sheet of live formulas."""

    title: str
    ledger: Ledger
    # With a baseline, the workbook also works out the NPV against it.
    baseline: Ledger | None = None


@dataclass(frozen=True)
class OpenIn:
    """A button that opens another calculator with these inputs filled in. Only the page shows it."""

    label: str
    calculator: str
    request: Mapping[str, Any]


@dataclass(frozen=True)
class Custom:
    """A piece of the page with its own template; files get the `fallback` blocks."""

    template: str
    context: Mapping[str, Any] = field(default_factory=dict)
    fallback: Sequence["Block"] = ()


@dataclass(frozen=True)
class Section:
    title: str
    blocks: Sequence["Block"]
    folded: bool = False
    # For slow work: the yes-or-no input that opening the section switches on. Until then it has no blocks.
    asks: str = ""


Block = (
    Text | Notice | Bullets | Figures | Facts | Table | Chart | Steps | CashFlow | OpenIn | Custom | Section
)


@dataclass(frozen=True)
class Report:
    """The answer in a sentence, then the blocks. The list of inputs is added by whoever draws it."""

    answer: str
    blocks: Sequence[Block]
    currency: str = ""
    brief: str = ""  # a few words for the bar at the foot of a phone's screen
