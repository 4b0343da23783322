"""A catalog row as an engine input: each field is filled from the row's attribute of the same name."""

from collections.abc import Callable, Iterable, Mapping
from difflib import get_close_matches
from typing import Any, TypeVar

from django.db.models import Model, QuerySet
from pydantic import ValidationError

from calculators.engine.schema import Input, InputError
from calculators.fields import spec_at
from calculators.sources import Source
from catalog.hooks import register_check
from catalog.names import fold, match_key

InputT = TypeVar("InputT", bound=Input)

_BOUNDS = {
    "greater_than_equal": ("ge", "This cannot be below {}."),
    "greater_than": ("gt", "This must be above {}."),
    "less_than_equal": ("le", "This cannot be above {}."),
    "less_than": ("lt", "This must be below {}."),
    "too_short": ("min_length", "Give at least {} values."),
    "too_long": ("max_length", "Give at most {} values."),
}


def row_values(model: type[Input], row: Model) -> dict[str, Any]:
    """A row that lacks a value leaves the input's default."""
    values = {name: getattr(row, name, None) for name in model.model_fields}
    return {name: value for name, value in values.items() if value is not None}


def to_input(model: type[InputT], row: Model) -> InputT:
    """Raises LookupError for a row that was stored without being checked, and cannot be used."""
    values = row_values(model, row)
    try:
        return model.model_validate(values)
    except ValidationError:
        name, message = next(iter(faults(model, values).items()))
        raise LookupError(f"The catalog's entry for {row} is faulty ({name}: {message})") from None


def faults(model: type[Input], values: Mapping[str, Any]) -> dict[str, str]:
    """What the engine would refuse, by dotted path, with percentages as a form shows them."""
    try:
        model.model_validate(values)
    except ValidationError as refusal:
        return dict(_fault(model, error) for error in reversed(refusal.errors()))
    return {}


def _fault(model: Any, error: Any) -> tuple[str, str]:
    names = [step for step in error["loc"] if isinstance(step, str)]
    context = error.get("ctx", {})
    cause = context.get("error")
    if isinstance(cause, InputError):
        return ".".join(filter(None, [*names, cause.path])), cause.message
    message = "This is needed." if error["type"] == "missing" else str(cause or f"{error['msg']}.")
    if error["type"] in _BOUNDS:
        key, words = _BOUNDS[error["type"]]
        spec = spec_at(model, ".".join(names))
        in_percent = spec is not None and spec.is_percent and not key.endswith("length")
        message = words.format(f"{100 * context[key]:,.10g} %" if in_percent else f"{context[key]:,.15g}")
    return ".".join(names), message


def check_rows(row_model: type[Model], model: type[Input], **row_field_of: str) -> None:
    """Have the admin refuse what `model` refuses. `row_field_of` maps fields that differ in name."""

    def check(row: Model) -> dict[str, str]:
        found = faults(model, row_values(model, row))
        return {row_field_of.get(name, name): message for name, message in found.items()}

    register_check(row_model, check)


def matching(names: Iterable[str], typed: str, limit: int) -> list[str]:
    """The names that hold every word typed; those that start so come first."""
    words, start = fold(typed).split(), match_key(typed)
    found = [name for name in names if all(word in match_key(name) for word in words)]
    return sorted(found, key=lambda name: not match_key(name).startswith(start))[:limit]


def named_source(model: type[Input], rows: Callable[[], QuerySet[Any]], noun: str) -> Source:
    """A source for rows with a `name`, which is found despite case, accents and spacing."""

    def find(typed: str) -> Input:
        names = dict(rows().values_list("pk", "name"))
        pk_of_key = {match_key(name): pk for pk, name in names.items()}
        key = match_key(typed[:500])
        if key in pk_of_key and (row := rows().filter(pk=pk_of_key[key]).first()):
            return to_input(model, row)
        close = matching(names.values(), typed[:500], 3) or [
            names[pk_of_key[near]] for near in get_close_matches(key, pk_of_key)
        ]
        hint = " Did you mean " + " or ".join(f"“{name}”" for name in close) + "?" if close else ""
        raise LookupError(f"The catalog offers no {noun} called “{typed[:120]}”.{hint}")

    def search(typed: str, limit: int) -> list[str]:
        return matching(rows().values_list("name", flat=True), typed[:500], limit)

    return Source(find, search)
