"""What a square metre of collector costs."""

from calculators.engine.drying.inputs import DryerInput
from calculators.engine.schema import InputError


def _price(value: float | None, path: str) -> float:
    if value is None:
        raise InputError(path, "Give this price, or one price for the whole collector.")
    return value


def prices_per_m2(inputs: DryerInput) -> dict[str, float]:
    collector, costs = inputs.collector, inputs.costs
    if costs.collector_per_m2 is not None:
        return {"Collector, installed": costs.collector_per_m2}
    insulation_m3 = (
        collector.back_insulation_mm + collector.edge_insulation_mm * collector.edge_share
    ) / 1000
    return {
        "Covers": collector.cover_count
        * _price(collector.cover.price_per_m2, "collector.cover.price_per_m2"),
        "Absorber plate": _price(collector.absorber.price_per_m2, "collector.absorber.price_per_m2"),
        "Insulation": insulation_m3
        * _price(collector.insulation.price_per_m3, "collector.insulation.price_per_m3"),
        "Frame, stands, ducts, fan and labour": _price(costs.assembly_per_m2, "costs.assembly_per_m2"),
    }


def new_covers_per_m2(inputs: DryerInput) -> float:
    """The price of replacing the covers, if they do not last the years studied."""
    cover = inputs.collector.cover
    if cover.life_years >= inputs.finance.horizon_years:
        return 0.0
    if cover.price_per_m2 is None:
        raise InputError(
            "collector.cover.price_per_m2", "Give this price: the covers wear out and are replaced."
        )
    return inputs.collector.cover_count * cover.price_per_m2
