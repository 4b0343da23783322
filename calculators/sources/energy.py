"""Grid bands and generator fuels."""

from calculators.engine.power.supply import FuelPrice, GridBand
from calculators.sources.rows import named_source
from catalog import models

SOURCES = {
    "grid_band": named_source(GridBand, models.GridBand.objects.all, "grid band"),
    "fuel": named_source(FuelPrice, models.FuelPrice.objects.all, "fuel"),
}


def band_for(hours_per_day: float) -> str | None:
    """The best band whose promised hours are met; or else the least."""
    bands = list(models.GridBand.objects.order_by("hours_per_day").values_list("hours_per_day", "name"))
    met = [name for promised, name in bands if promised <= hours_per_day]
    return met[-1] if met else bands[0][1] if bands else None


def fuel_names() -> dict[str, str]:
    """The catalog's name for "petrol" and for "diesel", where it lists them."""
    return dict(models.FuelPrice.objects.values_list("fuel", "name"))
