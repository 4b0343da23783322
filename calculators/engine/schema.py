"""Base classes for inputs and results. Label, unit, bounds, default and help are declared here, once."""

import re
from collections.abc import Mapping
from typing import Annotated, Any, ClassVar

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, field_validator

MAX_MONEY = 1e13
MAX_TEXT_LENGTH = 120

# Control characters break PostgreSQL's JSON, XML and spreadsheets; lone surrogates cannot be encoded.
_UNPRINTABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ud800-\udfff\ufffe\uffff]")


class InputError(ValueError):
    """An input that cannot be used. `path` names it, as in "loads.2.watts".

    Inside a validator the path is relative to the model; inside a calculation, to the whole input.
    """

    def __init__(self, path: str, message: str) -> None:
        super().__init__(path, message)
        self.path = path
        self.message = message

    def __str__(self) -> str:
        return f"{self.path}: {self.message}" if self.path else self.message


class Input(BaseModel):
    """A frozen input. Unknown keys, NaN and infinity are refused."""

    model_config = ConfigDict(
        frozen=True,
        extra="forbid",
        allow_inf_nan=False,
        str_strip_whitespace=True,
        str_max_length=500,
    )

    # When set, a study may name a catalog entry of this kind in place of the object.
    catalog_kind: ClassVar[str] = ""

    @field_validator("*", mode="before")
    @classmethod
    def _printable(cls, value: Any) -> Any:
        if isinstance(value, str) and _UNPRINTABLE.search(value):
            raise ValueError("Remove the characters that cannot be printed.")
        return value


class Result(BaseModel):
    """A frozen result that survives a trip through JSON. None stands for "no such figure", never NaN."""

    model_config = ConfigDict(frozen=True, allow_inf_nan=False)


def field(
    label: str,
    default: Any = ...,
    *,
    unit: str = "",
    help: str = "",
    choices: Mapping[Any, str] | None = None,
    widget: str = "",
    folded: bool = False,
    **bounds: Any,
) -> Any:
    """Declare one input.

    unit: "%" marks a fraction, which forms show times 100. "money" stands for the currency's sign,
        as in "money/kWh".
    choices: the words shown for each value of a Literal, an enum or a bool.
    widget: "radio", "months" (tick boxes for the numbers 1 to 12) or "none" (JSON only).
    folded: in a row or a group, the form keeps this field under "More".
    bounds: pydantic's `ge`, `gt`, `le`, `lt`, `min_length`, `max_length` and `pattern`.
    """
    hints: dict[str, Any] = {
        "x-unit": unit,
        "x-choices": {str(value): words for value, words in (choices or {}).items()},
        "x-widget": widget,
        "x-folded": folded,
    }
    extra = {key: value for key, value in hints.items() if value}
    return Field(default, title=label, description=help or None, json_schema_extra=extra, **bounds)


def _upper(value: Any) -> Any:
    return value.strip().upper() if isinstance(value, str) else value


Currency = Annotated[str, Field(pattern="^[A-Z]{3}$"), BeforeValidator(_upper)]


class PricedInput(Input):
    """The input of a calculator that deals in money."""

    currency: Currency = field(
        "Currency",
        "NGN",
        help="A three-letter code. Nothing is converted: in another currency, type your own prices.",
    )


class Step(Result):
    """One line of working: the formula, the numbers put into it, and what comes out."""

    name: str
    formula: str
    numbers: str
    value: float
    unit: str = ""
    note: str = ""
