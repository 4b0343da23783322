"""Puts a backup in the site's place. The file is checked and upgraded aside; the swap is one transaction."""

import sqlite3
from dataclasses import dataclass
from pathlib import Path

from django.contrib.auth.models import User
from django.contrib.contenttypes.models import ContentType
from django.contrib.sessions.models import Session
from django.db import Error, connection, transaction
from django.db.backends.base.base import BaseDatabaseWrapper

from calculators.models import Quotation, Study
from catalog.starter import load_once
from solarcost.backups import archive, rows, saving, staging
from solarcost.backups.archive import Unusable
from solarcost.database import taking_turns
from solarcost.schema import Schema


class InUse(Exception):
    """The site holds someone's work. The message counts it."""


@dataclass(frozen=True)
class Restored:
    replaced_site: Path | None
    quotations_left_behind: list[str]  # their numbers


def contents() -> str:
    """Empty for a site that no one has used: without an account, the catalog cannot have been edited."""
    counts = {model._meta: model.objects.count() for model in (Quotation, Study, User)}
    return ", ".join(
        f"{count:,} {meta.verbose_name if count == 1 else meta.verbose_name_plural}"
        for meta, count in counts.items()
        if count
    )


def _make_current(copy: BaseDatabaseWrapper) -> None:
    with copy.cursor() as cursor:
        cursor.execute("PRAGMA integrity_check(1)")
        if cursor.fetchone()[0] != "ok":
            raise Unusable("The database in it is damaged.")
    schema = Schema(copy)
    if schema.is_empty:
        raise Unusable("The database in it is empty.")
    if schema.is_ahead:
        raise Unusable("It was made by a later release of SolarCost. Upgrade, then restore it.")
    if schema.is_behind:
        staging.migrate(copy)


@transaction.atomic
def _swap(copy: BaseDatabaseWrapper, replace: bool) -> Restored:
    # Writers wait from here, so nothing falls between the safety copy and the swap. SQLite's BEGIN does this.
    if connection.vendor == "postgresql":
        tables = ", ".join(map(rows.quoted_name, rows.kept_tables()))
        connection.cursor().execute(f"LOCK TABLE {tables} IN EXCLUSIVE MODE")
    held = contents()
    if held and not replace:
        raise InUse(held)
    aside = saving.save(saving.folder() / saving.dated_name("before-restore")) if held else None
    numbers = set(Quotation.objects.values_list("number", flat=True))
    rows.replace(copy, connection)
    # A session names its user by key, and that key may now be someone else's.
    Session.objects.all().delete()
    ContentType.objects.clear_cache()
    load_once()
    return Restored(aside, sorted(numbers.difference(Quotation.objects.values_list("number", flat=True))))


def restore(path: Path, *, replace: bool) -> Restored:
    """Whatever it raises, the site is as it was."""
    with staging.staged() as copy:
        archive.unpack(path, staging.file_of(copy))
        try:
            _make_current(copy)
            with taking_turns():
                return _swap(copy, replace)
        except (Error, sqlite3.Error) as error:
            raise Unusable(f"The database refused it: {error}") from None
