"""A data folder that is thrown away, in which a backup's database is built or examined."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from django.conf import settings
from django.db import DEFAULT_DB_ALIAS, connections
from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.backends.sqlite3.base import DatabaseWrapper

from solarcost import datadir
from solarcost.backups.archive import Unusable
from solarcost.schema import Schema

PREFIX = "staging-"


@contextmanager
def staged() -> Iterator[BaseDatabaseWrapper]:
    # Not in the system's temporary folder, which is often small and held in memory.
    with tempfile.TemporaryDirectory(prefix=PREFIX, dir=settings.DATA_DIR) as folder:
        given = {DEFAULT_DB_ALIAS: datadir.sqlite_database(Path(folder))}
        database = DatabaseWrapper(connections.configure_settings(given)[DEFAULT_DB_ALIAS], folder)
        connections[folder] = database
        try:
            yield database
        finally:
            database.close()
            del connections[folder]


def file_of(database: BaseDatabaseWrapper) -> Path:
    return Path(database.settings_dict["NAME"])


def migrate(database: BaseDatabaseWrapper) -> None:
    """In a process whose only database is this one, so that no migration can stray into the live site."""
    database.close()
    environment = os.environ | {"SOLARCOST_DATA_DIR": str(file_of(database).parent), "DATABASE_URL": ""}
    command = [sys.executable, "-P", "-m", "django", "migrate", "--no-input", "--skip-checks"]
    done = subprocess.run(command, env=environment, capture_output=True, text=True, check=False)
    if done.returncode or Schema(database).is_behind:
        cause = done.stderr.strip().rpartition("\n")[2]
        raise Unusable(f"Its tables could not be brought up to this release. {cause}")
