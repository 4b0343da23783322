"""Copies every table from one database to another of the same schema, of either kind."""

from itertools import islice

from django.apps import apps
from django.db import models
from django.db.backends.base.base import BaseDatabaseWrapper

Model = type[models.Model]

# Sign-ins, counters and the secret key belong to a running site. A stolen backup must not hold them.
_PASSING_APPS = ("axes", "sessions", "solarcost")
# Few at a time, since a row can hold a PDF or an uploaded file.
_BATCH_ROWS = 20


def _tables() -> list[Model]:
    return [model for model in apps.get_models(include_auto_created=True) if not model._meta.proxy]


def passing_tables() -> list[Model]:
    return [model for model in _tables() if model._meta.app_label in _PASSING_APPS]


def kept_tables() -> list[Model]:
    return [model for model in _tables() if model._meta.app_label not in _PASSING_APPS]


def quoted_name(model: Model) -> str:
    return f'"{model._meta.db_table}"'


def _copy_rows(model: Model, source: BaseDatabaseWrapper, target: BaseDatabaseWrapper) -> None:
    """By plain inserts: saving a row would stamp it with today's date and write history."""
    fields = model._meta.local_concrete_fields
    columns, marks = ", ".join(f'"{field.column}"' for field in fields), ", ".join(["%s"] * len(fields))
    table = model._base_manager.using(source.alias).order_by(model._meta.pk.attname)
    rows = table.values_list(*(field.attname for field in fields)).iterator(_BATCH_ROWS)
    with target.cursor() as cursor:
        while batch := list(islice(rows, _BATCH_ROWS)):
            values = [
                [field.get_db_prep_save(value, target) for field, value in zip(fields, row, strict=True)]
                for row in batch
            ]
            cursor.executemany(f"INSERT INTO {quoted_name(model)} ({columns}) VALUES ({marks})", values)


def _last_key(model: Model, database: BaseDatabaseWrapper) -> int:
    with database.cursor() as cursor:
        if database.vendor == "sqlite":
            cursor.execute("SELECT max(seq) FROM sqlite_sequence WHERE name = %s", [model._meta.db_table])
        else:
            query = "SELECT pg_sequence_last_value(pg_get_serial_sequence(%s, %s))"
            cursor.execute(query, [quoted_name(model), model._meta.pk.column])
        return cursor.fetchone()[0] or 0


def _copy_counter(model: Model, source: BaseDatabaseWrapper, target: BaseDatabaseWrapper) -> None:
    """So that a deleted row's key, which the history may still name, is never given to another."""
    # Never lowered: PostgreSQL does not roll a counter back with the transaction.
    last = max(_last_key(model, source), _last_key(model, target))
    if not last:
        return
    with target.cursor() as cursor:
        if target.vendor == "sqlite":
            cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [model._meta.db_table])
            cursor.execute("INSERT INTO sqlite_sequence VALUES (%s, %s)", [model._meta.db_table, last])
        else:
            query = "SELECT setval(pg_get_serial_sequence(%s, %s), %s)"
            cursor.execute(query, [quoted_name(model), model._meta.pk.column, last])


def replace(source: BaseDatabaseWrapper, target: BaseDatabaseWrapper) -> None:
    """Call it in a transaction of `target`, at whose end the references between rows are checked."""
    with target.cursor() as cursor:
        for model in kept_tables():
            cursor.execute(f"DELETE FROM {quoted_name(model)}")
    for model in kept_tables():
        _copy_rows(model, source, target)
        if isinstance(model._meta.pk, models.AutoField):
            _copy_counter(model, source, target)
