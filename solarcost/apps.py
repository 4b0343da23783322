import sys
from typing import Any

from django.apps import AppConfig
from django.core.signals import request_started
from django.db import connections
from django.db.models.signals import pre_migrate


def _back_up_before_migrating(using: str, plan: list, **details: Any) -> None:
    if plan and connections[using].vendor == "sqlite":
        from solarcost.backups.saving import save_before_upgrade

        if path := save_before_upgrade():
            print(f"Upgrading the database. It was first backed up to {path}", file=sys.stderr)


def _forget_content_types(**details: Any) -> None:
    """Django keeps their keys for the life of a process, but a restore on a running site can change them."""
    from django.contrib.contenttypes.models import ContentType

    ContentType.objects.clear_cache()


class SolarCostConfig(AppConfig):
    name = "solarcost"

    def ready(self) -> None:
        pre_migrate.connect(_back_up_before_migrating, sender=self)
        request_started.connect(_forget_content_types)
