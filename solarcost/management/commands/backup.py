"""`solarcost backup`: write the whole site to one file."""

import sqlite3
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.db import Error

from solarcost.backups import archive, saving


class Command(BaseCommand):
    help = "Write the whole site to one file, and print that file's name. The site may be running."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "out",
            nargs="?",
            metavar="OUT",
            help="a file, or a folder to hold a dated file (backups/ in the data folder)",
        )

    def handle(self, *, out: str | None, **options: Any) -> None:
        path = Path(out) if out else saving.folder()
        try:
            if path.is_dir() or (out or "").endswith("/"):
                path /= saving.dated_name("solarcost")
            if path.exists() and not (path.is_file() and archive.is_backup(path)):
                raise CommandError(
                    f"OUT: {path} exists and is not a backup. Give another name.", returncode=2
                )
            saving.save(path)
        except OSError as error:
            raise CommandError(f"OUT: cannot write {path}. {error.strerror}.", returncode=2) from None
        except (archive.Unusable, Error, sqlite3.Error) as error:
            raise CommandError(f"No backup was made. {error}") from None
        self.stdout.write(str(path))
