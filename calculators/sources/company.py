"""The installer's appliances, presets and assumptions, in the shape of a request."""

from functools import reduce
from typing import Any

from django.db.models import Prefetch

from catalog.models import Appliance, Company, Preset, PresetItem

Json = dict[str, Any]


def assumptions() -> Json:
    """Those that the installer has set, in the shape of a system's input."""
    return nested(Company.current().assumptions)


def nested(by_path: Json) -> Json:
    whole: Json = {}
    for path, value in by_path.items():
        *groups, name = path.split(".")
        reduce(lambda group, key: group.setdefault(key, {}), groups, whole)[name] = value
    return whole


def appliances() -> list[Json]:
    """Each is a valid `Load`."""
    return [appliance.as_load() for appliance in Appliance.objects.all()]


def presets() -> list[Json]:
    """Each has `name`, `description` and `loads`."""
    items = Prefetch("items", PresetItem.objects.select_related("appliance"))
    return [
        {"name": preset.name, "description": preset.description, "loads": loads}
        for preset in Preset.objects.prefetch_related(items)
        if (loads := [item.as_load() for item in preset.items.all()])
    ]
