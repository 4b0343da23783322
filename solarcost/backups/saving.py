"""Backs up the site as it is at one instant, while it goes on serving."""

import sqlite3
from contextlib import closing
from pathlib import Path

from django.conf import settings
from django.db import connection, transaction
from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.migrations.recorder import MigrationRecorder
from django.utils import timezone

from solarcost.backups import archive, rows, staging


def folder() -> Path:
    path: Path = settings.DATA_DIR / "backups"
    path.mkdir(mode=0o700, exist_ok=True)
    return path


def dated_name(stem: str) -> str:
    return f"{stem}-{timezone.localtime():%Y-%m-%d-%H%M%S}.zip"


def _copy_sqlite(copy: BaseDatabaseWrapper) -> None:
    """Knows nothing of the models, so it serves for an older schema too."""
    # A connection of its own: a restore calls this while it holds the write lock.
    with closing(sqlite3.connect(connection.settings_dict["NAME"], timeout=30)) as live:
        live.execute("VACUUM INTO ?", [str(staging.file_of(copy))])
    present = copy.introspection.table_names()
    with copy.constraint_checks_disabled(), copy.cursor() as cursor:
        cursor.execute("PRAGMA secure_delete=ON")
        for model in rows.passing_tables():
            if model._meta.db_table in present:
                cursor.execute(f"DELETE FROM {rows.quoted_name(model)}")


def _copy_postgresql(copy: BaseDatabaseWrapper) -> None:
    staging.migrate(copy)
    is_restoring = connection.in_atomic_block  # and so has locked the tables
    with transaction.atomic(), transaction.atomic(copy.alias):
        if not is_restoring:
            connection.cursor().execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
        rows.replace(connection, copy)


def save(path: Path) -> Path:
    with staging.staged() as copy:
        (_copy_sqlite if connection.vendor == "sqlite" else _copy_postgresql)(copy)
        copy.close()
        archive.pack(staging.file_of(copy), path)
    return path


def save_before_upgrade() -> Path | None:
    applied = len(MigrationRecorder(connection).applied_migrations())
    # Named by day and schema: an upgrade that fails and is tried over and over must not fill the disk.
    name = f"before-upgrade-{timezone.localdate()}-schema{applied}.zip"
    return save(folder() / name) if applied else None
