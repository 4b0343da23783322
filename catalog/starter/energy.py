from catalog.models import FinancePlan, FuelPrice, GridBand
from catalog.starter.files import add_missing, build, read


def load() -> None:
    add_missing(GridBand, (build(GridBand, cells, price_is_sample=True) for cells in read("grid_bands")))
    priced = set(FuelPrice.objects.values_list("fuel", flat=True))
    fuels = (cells for cells in read("fuels") if cells["fuel"] not in priced)
    add_missing(FuelPrice, (build(FuelPrice, cells, price_is_sample=True) for cells in fuels))
    add_missing(FinancePlan, (build(FinancePlan, cells) for cells in read("finance_plans")))
