from catalog.models.worksheets import PlantFuel, WorksheetConstants
from catalog.starter.files import add_missing, build, read


def load() -> None:
    WorksheetConstants.current()
    add_missing(PlantFuel, (build(PlantFuel, cells, price_is_sample=True) for cells in read("plant_fuels")))
