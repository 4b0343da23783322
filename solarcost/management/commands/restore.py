"""`solarcost restore`: put a backup in the site's place."""

from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from solarcost.backups import archive, restoring


class Command(BaseCommand):
    help = "Put a backup in the site's place, whole or not at all. The site may be running."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE", help="made by `solarcost backup`")
        parser.add_argument(
            "--replace", action="store_true", help="replace a site that is in use, after backing it up"
        )

    def handle(self, *, file: Path, replace: bool, **options: Any) -> None:
        try:
            restored = restoring.restore(file, replace=replace)
        except restoring.InUse as held:
            raise CommandError(
                f"This site already holds {held}. Nothing was changed. "
                "Add --replace to back it up and put the file in its place.",
                returncode=2,
            ) from None
        except (archive.Unusable, OSError) as error:
            cause = f"{error.strerror}." if isinstance(error, OSError) else error
            raise CommandError(
                f"FILE: cannot restore {file}. {cause} Nothing was changed.", returncode=2
            ) from None
        self.stdout.write(f"Restored {restoring.contents() or 'the catalog'}.")
        if restored.replaced_site:
            self.stdout.write(f"The site as it was is in {restored.replaced_site}")
        if numbers := restored.quotations_left_behind:
            span = (
                numbers[0] if len(numbers) == 1 else f"{len(numbers):,}, from {numbers[0]} to {numbers[-1]}"
            )
            self.stdout.write(
                f"Quotations that are only in that file: {span}. Their numbers may be used again."
            )
