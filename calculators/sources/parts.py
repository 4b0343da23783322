"""Parts, at their selling prices. No engine model has a field for cost, so none can leave through here."""

import json
from typing import Any, NamedTuple

from django.db import connection
from pydantic import ValidationError

from calculators.engine.power import parts
from calculators.sources import Source
from calculators.sources.rows import first_fault, named_source
from catalog import models

# The field of PartsCatalog, the engine's model, the catalog's, and the order in which people look for one.
KINDS: tuple[tuple[str, type[parts.Part], type[models.Part], tuple[str, ...]], ...] = (
    ("modules", parts.Module, models.Module, ("power_w",)),
    ("batteries", parts.Battery, models.Battery, ("chemistry", "nominal_v", "capacity_ah")),
    ("inverters", parts.Inverter, models.Inverter, ("rating_va",)),
    ("controllers", parts.Controller, models.Controller, ("kind", "charge_a")),
    ("generators", parts.Generator, models.Generator, ("rating_va",)),
    ("cables", parts.Cable, models.Cable, ("use", "area_mm2")),
    ("accessories", parts.Accessory, models.Accessory, ("role",)),
)

_Row = tuple[Any, ...]


class _Reading(NamedTuple):
    tables: list[list[_Row]]
    built: dict[_Row, parts.Part]
    catalog: parts.PartsCatalog
    faulty: dict[str, str]


_last = _Reading([], {}, parts.PartsCatalog(), {})  # replaced whole, so threads may share it


def parts_catalog() -> parts.PartsCatalog:
    """The parts in stock. While they are unchanged it is the same object."""
    return _read().catalog


def faulty_parts() -> dict[str, str]:
    """Parts that were stored without the admin's checks and are left out, with what is wrong with each."""
    return _read().faulty


def _read() -> _Reading:
    """The rows are read every time, so no way of changing them, in any process, can leave this stale.

    What is saved is the checking of them, which takes ten times as long.
    """
    global _last
    last = _last
    tables = [_rows(model, row_model, order) for _, model, row_model, order in KINDS]
    if tables == last.tables:
        return last
    built: dict[_Row, parts.Part] = {}
    groups: dict[str, Any] = {}
    faulty = {}
    for (name, model, _, _), rows in zip(KINDS, tables, strict=True):
        for row in rows:
            try:
                built[row] = last.built.get(row) or model.model_validate(_values(model, row))
            except ValidationError:
                values = _values(model, row)
                faulty[values["name"]] = first_fault(model, values)
        groups[name] = tuple(built[row] for row in rows if row in built)
    _last = last = _Reading(tables, built, parts.PartsCatalog.model_construct(**groups), faulty)
    return last


def _rows(model: type[parts.Part], row_model: type[models.Part], order: tuple[str, ...]) -> list[_Row]:
    """As the database gives them: Django's own conversion would be most of the time taken."""
    columns = ["tax_class__rate" if name == "tax_rate" else name for name in model.model_fields]
    query = row_model.objects.filter(in_stock=True).order_by(*order, "pk").values_list(*columns).query
    with connection.cursor() as cursor:
        cursor.execute(*query.sql_with_params())
        return cursor.fetchall()


def _values(model: type[parts.Part], row: _Row) -> dict[str, Any]:
    values = dict(zip(model.model_fields, row, strict=True))
    if "battery_voltages_v" in values:
        values["battery_voltages_v"] = json.loads(values["battery_voltages_v"])
    return values


def _source(model: type[parts.Part], row_model: type[models.Part], order: tuple[str, ...]) -> Source:
    return named_source(
        model,
        lambda: row_model.objects.filter(in_stock=True).select_related("tax_class").order_by(*order, "pk"),
        f"{row_model._meta.verbose_name} in stock",
    )


SOURCES = {
    model.catalog_kind: _source(model, row_model, order)
    for _, model, row_model, order in KINDS
    if model.catalog_kind
}
