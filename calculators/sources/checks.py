"""Gives the catalog the engine's rules, so that the admin cannot save a row that a study would refuse."""

from calculators.engine.climate.site import Site
from calculators.engine.power.loads import Load
from calculators.engine.power.supply import FuelPrice, GridBand
from calculators.sources import drying
from calculators.sources.assumptions import SystemAssumptions
from calculators.sources.parts import KINDS
from calculators.sources.rows import check_rows, faults
from catalog import hooks, models
from catalog.hooks import register_check


def _load_faults(row: models.Appliance | models.PresetItem) -> dict[str, str]:
    if isinstance(row, models.PresetItem) and not hasattr(row, "appliance"):
        return {}
    return faults(Load, row.as_load())


def _worksheet_faults(row: models.PlantFuel | models.WorksheetConstants) -> dict[str, str]:
    # Imported late, so that start-up does not build every worksheet's models.
    from calculators.sources.worksheets import row_faults

    return row_faults(row)


def register() -> None:
    for _, model, row_model, _ in KINDS:
        check_rows(row_model, model)
    check_rows(models.Location, Site)
    check_rows(models.GridBand, GridBand, price_per_kwh="price")
    check_rows(models.FuelPrice, FuelPrice, price_per_litre="price")
    drying.register_checks()
    register_check(models.PlantFuel, _worksheet_faults)
    register_check(models.WorksheetConstants, _worksheet_faults)
    register_check(models.Appliance, _load_faults)
    register_check(models.PresetItem, _load_faults)
    hooks.assumptions[:] = [SystemAssumptions()]
