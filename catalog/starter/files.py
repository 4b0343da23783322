"""The starter catalog's data files, whose columns are named after the models' fields."""

import csv
import json
from collections.abc import Iterable
from functools import cache
from importlib.resources import files
from typing import Any, TypeVar

from django.db import models

from catalog.names import match_key

RowT = TypeVar("RowT", bound=models.Model)


@cache
def read(name: str) -> tuple[dict[str, str], ...]:
    text = (files("catalog.starter") / "data" / f"{name}.csv").read_text(encoding="utf-8")
    return tuple(csv.DictReader(text.splitlines(keepends=True)))


def build(model: type[RowT], cells: dict[str, str], **values: Any) -> RowT:
    """An unsaved row. An empty cell leaves the field's default."""
    for field in model._meta.fields:
        if field.name not in values and (text := cells.get(field.name)):
            values[field.name] = (
                json.loads(text) if isinstance(field, models.JSONField) else field.to_python(text)
            )
    return model(**values)


def add_missing(model: type[RowT], rows: Iterable[RowT]) -> list[RowT]:
    """Add the rows whose names the installer has not already used."""
    taken = set(map(match_key, model._default_manager.values_list("name", flat=True)))
    return model._default_manager.bulk_create(row for row in rows if match_key(str(row)) not in taken)
