"""`solarcost purge`: do now what `serve` does four times a day."""

from typing import Any

from django.core.management.base import BaseCommand

from solarcost.purge import purge


class Command(BaseCommand):
    help = "Remove abandoned studies, uploads and import drafts. `solarcost serve` does this by itself."
    requires_system_checks = []

    def handle(self, **options: Any) -> None:
        self.stdout.write("Removed " + ", ".join(f"{kind}: {count:,}" for kind, count in purge().items()))
