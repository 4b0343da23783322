from catalog.models.drying import Absorber, Cover, Crop, DryerCost, HeatingFuel, Insulation
from catalog.starter.files import add_missing, build, read


def load() -> None:
    add_missing(Crop, (build(Crop, cells) for cells in read("dryer_crops")))
    add_missing(Cover, (build(Cover, cells, price_is_sample=True) for cells in read("dryer_covers")))
    add_missing(Absorber, (build(Absorber, cells, price_is_sample=True) for cells in read("dryer_absorbers")))
    add_missing(
        Insulation, (build(Insulation, cells, price_is_sample=True) for cells in read("dryer_insulation"))
    )
    add_missing(
        HeatingFuel, (build(HeatingFuel, cells, price_is_sample=True) for cells in read("dryer_fuels"))
    )
    priced = set(DryerCost.objects.values_list("item", flat=True))
    costs = (cells for cells in read("dryer_costs") if cells["item"] not in priced)
    add_missing(DryerCost, (build(DryerCost, cells, price_is_sample=True) for cells in costs))
