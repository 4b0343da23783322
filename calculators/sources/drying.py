"""Crops, collector materials, heating fuels and the installer's prices for a dryer."""

from typing import Any

from calculators.engine.drying.inputs import Collector
from calculators.engine.drying.materials import Absorber, Cover, Crop, HeatingFuel, Insulation
from calculators.sources.rows import check_rows, named_source
from catalog.models import Company
from catalog.models import drying as rows

Json = dict[str, Any]

SOURCES = {
    "crop": named_source(Crop, rows.Crop.objects.all, "crop"),
    "cover": named_source(Cover, rows.Cover.objects.all, "cover"),
    "absorber": named_source(Absorber, rows.Absorber.objects.all, "absorber plate"),
    "insulation": named_source(Insulation, rows.Insulation.objects.all, "insulation"),
    "heating_fuel": named_source(HeatingFuel, rows.HeatingFuel.objects.all, "fuel"),
}


def register_checks() -> None:
    check_rows(rows.Crop, Crop)
    check_rows(rows.Cover, Cover, price_per_m2="price")
    check_rows(rows.Absorber, Absorber, price_per_m2="price")
    check_rows(rows.Insulation, Insulation, price_per_m3="price")
    check_rows(rows.HeatingFuel, HeatingFuel, price_per_unit="price")


def _usual_materials() -> Json:
    """The engine's own choice where the catalog still has it, or else the cheapest."""
    usual = {}
    for name, table in (("cover", rows.Cover), ("absorber", rows.Absorber), ("insulation", rows.Insulation)):
        names = list(table.objects.order_by("price", "name").values_list("name", flat=True))
        preferred = Collector.model_fields[name].default.name
        if names:
            usual[name] = preferred if preferred in names else names[0]
    return usual


def dryer_defaults(request: Json) -> Json:
    costs = {item: float(price) for item, price in rows.DryerCost.objects.values_list("item", "price")}
    typed_costs = request.get("costs")
    materials = _usual_materials()
    if isinstance(typed_costs, dict) and typed_costs.get("collector_per_m2") is not None:
        costs.pop("assembly_per_m2", None)
        # With one price for the whole, nobody need retype the materials' prices in another currency.
        if str(request.get("currency", "")).strip().upper() not in ("", Company.current().currency):
            materials = {}
    return {"collector": materials, "costs": costs}
