"""The catalog that a new installation starts with. data/CREDITS.md says where its figures come from."""

from importlib import import_module

from django.db import transaction

from catalog.models import StarterStep

# Modules of this package, each with a `load()`. A later release adds a step; it never renames one.
_STEPS = (
    "parts",
    "locations",
    "loads",
    "energy",
    "drying",
    "worksheets",
    "roles",
)


def load_once() -> None:
    """Run each step that this database has not had. So no edit is overwritten, and no deleted row returns."""
    done = set(StarterStep.objects.values_list("name", flat=True))
    for name in _STEPS:
        if name in done:
            continue
        with transaction.atomic():
            # A second process waits here, on the unique name, and then finds the step done.
            if StarterStep.objects.get_or_create(name=name)[1]:
                import_module(f"{__name__}.{name}").load()
