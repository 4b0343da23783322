"""A catalog row as an engine input: each field is filled from the row's attribute of the same name."""

import re
from collections.abc import Callable, Iterable, Mapping
from difflib import get_close_matches
from typing import Any, TypeVar

from django.db.models import Model, QuerySet
from pydantic import ValidationError

from calculators.engine.schema import Input
from calculators.fields import spec_at
from calculators.messages import explain
from calculators.sources import Source
from catalog.hooks import register_check
from catalog.names import fold, match_key

InputT = TypeVar("InputT", bound=Input)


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
        raise LookupError(f"The catalog's entry for {row} is faulty. {first_fault(model, values)}") from None


def first_fault(model: type[Input], values: Mapping[str, Any]) -> str:
    path, message = faults(model, values).popitem()
    return f"{spec.label}: {message}" if (spec := spec_at(model, path)) else message


def faults(model: type[Input], values: Mapping[str, Any]) -> dict[str, str]:
    """What the engine would refuse, by dotted path, with percentages as a form shows them."""
    try:
        model.model_validate(values)
    except ValidationError as refusal:
        found = reversed(explain(model, refusal, percentages=True))
        # A form has one field for a whole list of numbers.
        return {re.sub(r"\.\d+", "", error.path): error.message for error in found}
    return {}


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
