"""Many rows written with one statement.

Django's `bulk_create` refuses inherited tables, and its `bulk_update` takes seconds for a few thousand rows.
"""

from collections.abc import Iterable, Sequence
from typing import Any

from django.db import DEFAULT_DB_ALIAS, connections
from django.db.models import Field, Model


def _values(fields: Sequence[Field], rows: Iterable[Model]) -> list[list[Any]]:
    connection = connections[DEFAULT_DB_ALIAS]
    return [[f.get_db_prep_save(getattr(row, f.attname), connection) for f in fields] for row in rows]


def insert_values(model: type[Model], names: Sequence[str], values: Sequence[Sequence[Any]]) -> None:
    """Insert values that are already as the database takes them."""
    connection = connections[DEFAULT_DB_ALIAS]
    quote = connection.ops.quote_name
    columns, marks = ", ".join(map(quote, names)), ", ".join(["%s"] * len(names))
    with connection.cursor() as cursor:
        cursor.executemany(f"INSERT INTO {quote(model._meta.db_table)} ({columns}) VALUES ({marks})", values)


def insert_rows(model: type[Model], rows: Iterable[Model]) -> None:
    """Insert into the model's own table; a parent's rows must be there. Automatic keys are not read back."""
    fields = [f for f in model._meta.local_fields if f is not model._meta.auto_field]
    insert_values(model, [f.get_attname() for f in fields], _values(fields, rows))


def update_rows(model: type[Model], rows: Iterable[Model], names: Iterable[str]) -> None:
    """Write those of the named fields that are in the model's own table."""
    wanted = set(names)
    fields = [f for f in model._meta.local_fields if f.name in wanted]
    if not fields:
        return
    connection = connections[DEFAULT_DB_ALIAS]
    quote, key = connection.ops.quote_name, model._meta.pk
    settings = ", ".join(f"{quote(f.get_attname())} = %s" for f in fields)
    with connection.cursor() as cursor:
        cursor.executemany(
            f"UPDATE {quote(model._meta.db_table)} SET {settings} WHERE {quote(key.get_attname())} = %s",
            _values([*fields, key], rows),
        )
