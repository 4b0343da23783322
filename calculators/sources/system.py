"""The system calculator on the installer's catalog, prices and assumptions."""

from typing import Any

from pydantic import ValidationError

from calculators.engine.power.parts import Part, PartsCatalog
from calculators.engine.power.supply import Supply
from calculators.engine.power.system import design_system
from calculators.engine.power.system_inputs import SystemInput
from calculators.engine.power.system_results import System, SystemResult
from calculators.engine.schema import InputError
from calculators.sources import company, energy
from calculators.sources.parts import parts_catalog
from catalog.models import Company

Json = dict[str, Any]

_MONEY = ("price", "minimum_price", "service_cost", "overhaul_cost")


def run(inputs: SystemInput, price_change: float = 0.0) -> SystemResult:
    catalog, ours = parts_catalog(), Company.current().currency
    if inputs.currency == ours:
        if inputs.exchange_rate is not None:
            raise InputError("exchange_rate", f"Clear this: the catalog is already in {ours}.")
        return design_system(inputs, catalog, price_change)
    if inputs.exchange_rate is None:
        raise InputError(
            "exchange_rate",
            f"Cables, protection and labour come from the catalog, which is in {ours}. "
            f"Say how many {ours} make one {inputs.currency}.",
        )
    groups: Json = {
        name: tuple(_converted(part, inputs.exchange_rate) for part in parts) for name, parts in catalog
    }
    return design_system(inputs, PartsCatalog.model_construct(**groups), price_change)


def _converted(part: Part, rate: float) -> Part:
    return part.model_copy(
        update={name: round(getattr(part, name) / rate, 2) for name in _MONEY if hasattr(part, name)}
    )


def defaults(request: Json) -> Json:
    """The company's assumptions and, in its own currency, the listed prices of fuel and grid."""
    currency = str(request.get("currency", "")).strip().upper()
    if currency not in ("", Company.current().currency):
        return company.assumptions()
    return company.assumptions() | {"supply": energy.fuel_names() | _usual_band(request.get("supply"))}


def _usual_band(supply: Any) -> Json:
    """Few people know their band, so hours of grid with no price take that of the band they match."""
    if not isinstance(supply, dict) or supply.get("grid_price_per_kwh") is not None:
        return {}
    times = {name: supply[name] for name in ("grid_hours_per_day", "grid_timetable") if name in supply}
    try:
        hours = Supply.model_validate(times | {"grid_price_per_kwh": 0}).grid_hours
    except ValidationError:
        return {}
    return {"grid_band": energy.band_for(hours)} if hours else {}


def pins(system: System) -> Json:
    """What to put in a request, in place of the same keys, to get this system again at the day's prices."""
    array, use = system.array, system.generator
    parts: Json = {
        "inverter": system.inverter.name,
        "inverter_count": system.inverter_count,
        "battery": system.bank.battery.name,
        "battery_count": system.bank.count,
        "module_count": array.count if array else 0,
    }
    if array:
        parts["module"] = array.module.name
        if array.controller:
            parts |= {"controller": array.controller.name, "controller_count": array.controller_count}
    if use and not use.owned:
        parts["generator"] = use.generator.name
    return {"parts": parts, "kind": system.kind, "use_generator": use is not None, "choice": "best_value"}
