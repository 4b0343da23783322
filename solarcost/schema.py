"""Where a database stands against this release's migrations."""

from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.migrations.loader import MigrationLoader


class Schema:
    def __init__(self, database: BaseDatabaseWrapper) -> None:
        loader = MigrationLoader(database)
        applied = set(loader.applied_migrations)
        replaced = {key for migration in loader.disk_migrations.values() for key in migration.replaces}
        unknown = applied - set(loader.disk_migrations) - replaced
        self.is_empty = not applied
        self.is_behind = not applied.issuperset(loader.graph.nodes)
        # An app that was dropped leaves its record behind, and that is harmless.
        self.is_ahead = any(app in loader.migrated_apps for app, _ in unknown)
