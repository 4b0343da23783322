"""Grid bands and generator fuels."""

from calculators.engine.power.supply import FuelPrice, GridBand
from calculators.sources.rows import named_source
from catalog import models

SOURCES = {
    "grid_band": named_source(GridBand, models.GridBand.objects.all, "grid band"),
    "fuel": named_source(FuelPrice, models.FuelPrice.objects.all, "fuel"),
}


def fuel_names() -> dict[str, str]:
    """The catalog's name for "petrol" and for "diesel", where it lists them."""
    return dict(models.FuelPrice.objects.values_list("fuel", "name"))
