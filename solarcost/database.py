"""Brings the database up to date, so that every command works on an empty data folder."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from django.conf import settings
from django.core.files import locks
from django.core.management import CommandError, call_command
from django.db import connection

from catalog.starter import load_once
from solarcost.models import SharedKey
from solarcost.schema import Schema

_ADVISORY_LOCK = int.from_bytes(b"solarcos")


@contextmanager
def taking_turns() -> Iterator[None]:
    """Held against every other process on this database, and let go if this one dies."""
    if connection.vendor == "sqlite":
        with Path(f"{connection.settings_dict['NAME']}.lock").open("w") as lock:
            locks.lock(lock, locks.LOCK_EX)
            yield
        return
    # A connection of its own, since migrating may close the usual one.
    holder = connection.copy()
    try:
        holder.cursor().execute("SELECT pg_advisory_lock(%s)", [_ADVISORY_LOCK])
        yield
    finally:
        holder.close()


def prepare() -> None:
    with taking_turns():
        schema = Schema(connection)
        if schema.is_ahead:
            raise CommandError(
                "The database was upgraded by a later release of SolarCost. Run that release, or restore "
                "a backup from before the upgrade into an empty database."
            )
        if schema.is_behind:
            call_command("migrate", interactive=False, verbosity=0, skip_checks=True)
        load_once()
        if settings.SECRET_KEY_IN_DATABASE:
            shared = SharedKey.objects.get_or_create(pk=1, defaults={"secret": settings.SECRET_KEY})[0]
            settings.SECRET_KEY = shared.secret
