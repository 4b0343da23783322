"""What an input model declares about its fields, in the shape that forms, errors and reports read."""

from dataclasses import dataclass
from datetime import date
from enum import Enum
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic.fields import FieldInfo

from calculators.engine.schema import Input

Shape = Literal["number", "text", "date", "choice", "list", "group", "rows"]


@dataclass(frozen=True)
class Spec:
    name: str
    label: str
    shape: Shape
    unit: str
    help: str
    widget: str
    folded: bool
    required: bool
    default: Any
    choices: dict[str, tuple[Any, str]]  # by the text a form sends: the value and its words
    holds_text: bool  # a list of words, not of numbers
    may_be_negative: bool
    min_length: int
    max_length: int | None
    nested: type[Input] | None

    @property
    def model(self) -> type[Input]:
        """The model of a group, or of each row."""
        assert self.nested is not None
        return self.nested

    @property
    def is_monthly(self) -> bool:
        return self.shape == "list" and self.min_length == self.max_length == 12

    @property
    def suits_keypad(self) -> bool:
        """A phone's number pad may have no minus sign."""
        return self.shape == "number" and not self.may_be_negative

    @property
    def is_money(self) -> bool:
        return self.unit.startswith("money")

    @property
    def is_percent(self) -> bool:
        return self.unit.startswith("%")


def choice_key(value: Any) -> str:
    return str(value).lower() if isinstance(value, bool) else str(value)


def join(path: str, name: str | int) -> str:
    return f"{path}.{name}" if path else str(name)


def _bare(annotation: Any) -> Any:
    """The type inside Annotated and `| None`."""
    if get_origin(annotation) is Annotated:
        return _bare(get_args(annotation)[0])
    if get_origin(annotation) in (Union, UnionType):
        return _bare(next(arg for arg in get_args(annotation) if arg is not NoneType))
    return annotation


def _is_a(kind: Any, base: type) -> bool:
    return isinstance(kind, type) and issubclass(kind, base)


def _choices(kind: Any, words: dict[str, str]) -> dict[str, tuple[Any, str]]:
    if kind is bool:
        plain: dict[Any, str] = {True: "Yes", False: "No"}
    elif _is_a(kind, Enum) or get_origin(kind) is Literal:
        values = get_args(kind) or [member.value for member in kind]
        plain = {value: str(value).replace("_", " ").capitalize() for value in values}
    else:
        return {}
    return {choice_key(value): (value, words.get(str(value), text)) for value, text in plain.items()}


def _spec(name: str, info: FieldInfo) -> Spec:
    hints: dict[str, Any] = info.json_schema_extra if isinstance(info.json_schema_extra, dict) else {}
    kind = _bare(info.annotation)
    many = get_origin(kind) is tuple
    if many:
        kind = _bare(get_args(kind)[0])
    choices = _choices(kind, hints.get("x-choices", {}))
    shape: Shape
    if _is_a(kind, Input):
        shape = "rows" if many else "group"
    elif many:
        shape = "list"
    elif choices:
        shape = "choice"
    else:
        shape = "text" if kind is str else "date" if kind is date else "number"

    def limit(attribute: str) -> int | None:
        return next((getattr(rule, attribute) for rule in info.metadata if hasattr(rule, attribute)), None)

    return Spec(
        name=name,
        label=info.title or name.replace("_", " ").capitalize(),
        shape=shape,
        unit=hints.get("x-unit", ""),
        help=info.description or "",
        widget=hints.get("x-widget", ""),
        folded=hints.get("x-folded", False),
        required=info.is_required(),
        default=None if info.is_required() else info.get_default(call_default_factory=True),
        choices=choices,
        holds_text=kind not in (int, float),
        may_be_negative=next((n for n in (limit("ge"), limit("gt")) if isinstance(n, int | float)), -1) < 0,
        min_length=limit("min_length") or 0,
        max_length=limit("max_length"),
        nested=kind if _is_a(kind, Input) else None,
    )


@cache
def specs(model: type[Input]) -> dict[str, Spec]:
    return {name: _spec(name, info) for name, info in model.model_fields.items()}


def trail(model: type[Input], path: str) -> list[Spec | int]:
    """The fields and row numbers along a dotted path, as far as the model knows them."""
    found: list[Spec | int] = []
    current: type[Input] | None = model
    for part in path.split("."):
        if part.isdecimal() and len(part) < 9:
            found.append(int(part))
        elif current is not None and part in specs(current):
            found.append(specs(current)[part])
            current = specs(current)[part].nested
        else:
            break
    return found


def spec_at(model: type[Input], path: str) -> Spec | None:
    """The innermost field on a path."""
    return next((step for step in reversed(trail(model, path)) if isinstance(step, Spec)), None)
