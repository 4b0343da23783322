"""The catalog as the hand methods use it: parts, fuels, towns and the installer's constants."""

from collections.abc import Mapping
from typing import Any

from calculators.engine.climate.site import Site
from calculators.engine.power.supply import FuelPrice
from calculators.engine.schema import Input, InputError
from calculators.engine.worksheets.energy import EnergyInput
from calculators.engine.worksheets.hybrid import HybridInput
from calculators.engine.worksheets.parts import Shelf
from calculators.engine.worksheets.standalone import MAX_FUELS, PlantFuel, StandaloneInput
from calculators.sources import locations
from calculators.sources.parts import parts_catalog
from calculators.sources.rows import faults, named_source, row_values, to_input
from catalog import models

Json = dict[str, Any]

SOURCES = {"plant_fuel": named_source(PlantFuel, models.PlantFuel.objects.all, "power-station fuel")}


def _same(*names: str, inside: str = "") -> dict[str, str]:
    return {inside + name: name for name in names}


# The dotted path of each input, and the constant that fills it.
_KIT = _same("power_factor", "labour_share")
_LOSSES = _same("array_efficiency", "cable_efficiency", "battery_efficiency", inside="losses.")
_LIFE_CYCLE = (
    _KIT | _same("horizon_years", "upkeep_share") | {"balance_of_system_share": "balance_share_of_array"}
)
_ENERGY = _KIT | _LOSSES | _same("load_margin") | {"balance_of_system_share": "balance_share_of_parts"}
_HYBRID = _LIFE_CYCLE | _LOSSES | {"discount_rate": "real_discount_rate"}
_AMP_HOUR = (
    _LIFE_CYCLE
    | _same("discount_rate", "inflation")
    | _same("wiring_efficiency", "battery_efficiency", "usable_share", inside="constants.")
    | _same("array_derating", "oversize_limit", inside="constants.")
)
_STANDALONE = _AMP_HOUR | _same("plant_efficiency", "social_cost_per_kwh")


def _filled(paths: Mapping[str, str], constants: models.WorksheetConstants) -> Json:
    request: Json = {}
    for path, name in paths.items():
        group, _, leaf = path.rpartition(".")
        if (value := getattr(constants, name)) is not None:
            (request.setdefault(group, {}) if group else request)[leaf] = (
                value if name == "horizon_years" else float(value)
            )
    return request


def _constant_faults(constants: models.WorksheetConstants) -> dict[str, str]:
    users: tuple[tuple[type[Input], dict[str, str]], ...] = (
        (EnergyInput, _ENERGY),
        (HybridInput, _HYBRID),
        (StandaloneInput, _STANDALONE),
    )
    return {
        paths[path]: message
        for model, paths in users
        for path, message in faults(model, _filled(paths, constants)).items()
        if path in paths
    }


def row_faults(row: models.PlantFuel | models.WorksheetConstants) -> dict[str, str]:
    """What a study would refuse in a row, by the row's field."""
    if isinstance(row, models.WorksheetConstants):
        return _constant_faults(row)
    found = faults(PlantFuel, row_values(PlantFuel, row))
    return {name.removesuffix("_per_tonne"): message for name, message in found.items()}


def energy_defaults(request: Json) -> Json:
    return _filled(_ENERGY, models.WorksheetConstants.current())


def hybrid_defaults(request: Json) -> Json:
    return _filled(_HYBRID, models.WorksheetConstants.current())


def amp_hour_defaults(request: Json) -> Json:
    return _filled(_AMP_HOUR, models.WorksheetConstants.current())


def standalone_defaults(request: Json) -> Json:
    rows = models.PlantFuel.objects.all()[:MAX_FUELS]
    fuels: list[Any] = [row.name for row in rows]
    if str(request.get("currency", "")).strip().upper() not in ("", models.Company.current().currency):
        # The tonnes displaced hold in any currency; the catalog's prices do not.
        fuels = [
            {key: value for key, value in row_values(PlantFuel, row).items() if key != "price_per_tonne"}
            for row in rows
        ]
    return _filled(_STANDALONE, models.WorksheetConstants.current()) | {"fuels": fuels}


def shelf(currency: str) -> Shelf:
    if currency != models.Company.current().currency:
        return Shelf()
    priced = models.FuelPrice.objects.filter(price__gt=0)
    return Shelf.of(parts_catalog(), {row.fuel: to_input(FuelPrice, row) for row in priced})


def towns_of(country: str | None) -> list[Site]:
    try:
        return locations.sites_of_country(country) if country else []
    except LookupError as error:
        raise InputError("country", str(error.args[0])) from None


def zones() -> dict[str, Site]:
    """The largest town in each zone of the installer's country, where the catalog gives zones."""
    try:
        return locations.site_per_zone(models.Company.current().country_code)
    except LookupError:
        return {}
