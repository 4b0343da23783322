"""How sure a dryer's savings are. The collector stays as built while prices, crop and sun vary."""

import numpy as np

from calculators.engine.drying.operation import Supply
from calculators.engine.drying.plant import Plant
from calculators.engine.drying.results import DryerResult
from calculators.engine.drying.risk_models import DryerRisk, Growth
from calculators.engine.drying.savings import Case
from calculators.engine.drying.sweep import sweep
from calculators.engine.economics import measures, risk
from calculators.engine.economics.discounting import present_factor
from calculators.engine.year import MONTH_NAMES, Floats

# Skies simulated on each side of the usual one. Between them, a batch's heat is as good as straight.
_SKIES_A_SIDE = 4


def assess_dryer(plant: Plant, result: DryerResult) -> DryerRisk:
    factors, model = _factors(plant, result), _Model(plant, result)
    cases, swing = risk.draw(factors), plant.inputs.risk_ranges.weather
    shares = np.column_stack([risk.shuffled_shares(month, risk.DRAWS) for month in MONTH_NAMES])
    drawn = model.case(cases, risk.triangular(shares, 1 - swing, 1.0, 1 + swing))
    return DryerRisk(
        **dict(risk.assess(model, factors, model.value(drawn, cases["discount_rate"]))),
        solar_fraction=risk.spread(np.divide(drawn.solar_mj, drawn.load_mj)),
        growth=_growth(plant, result),
    )


def _factors(plant: Plant, result: DryerResult) -> list[risk.Factor]:
    inputs, ranges = plant.inputs, plant.inputs.risk_ranges
    fuel, backup, rate = inputs.fuel, inputs.backup_fuel, inputs.finance.discount_rate
    fuel_range = ranges.fuel_price_down, ranges.fuel_price_up
    prices = [
        risk.scaled("fuel_price", "Fuel price", *fuel_range, fuel.price_per_unit, f"money/{fuel.unit}", True),
        risk.scaled(
            "parts_price",
            "Cost to build",
            *(ranges.parts_price_down, ranges.parts_price_up, result.investment, "~money", True),
        ),
    ]
    # The same fuel in another furnace has the same luck.
    if backup and backup.name != fuel.name:
        price, unit = backup.price_per_unit, f"money/{backup.unit}"
        prices.append(risk.scaled("backup_price", "Backup fuel price", *fuel_range, price, unit))
    if result.fan_kwh:
        tariff = ranges.tariff_down, ranges.tariff_up, inputs.costs.electricity_per_kwh
        prices.append(risk.scaled("tariff", "Electricity for the fan", *tariff, "money/kWh"))
    return [
        *(price for price in prices if price.base > 0),
        risk.scaled("load", "Crop dried", ranges.load_down, ranges.load_up),
        risk.scaled("sun", "Sunshine", ranges.sun_down, ranges.sun_up),
        risk.Factor(
            name="discount_rate",
            label="Discount rate",
            base=rate,
            low=max(rate - ranges.discount_rate_down, 0.0),
            high=rate + ranges.discount_rate_up,
            unit="%",
        ),
    ]


class _Model:
    """Runs the collector under a range of skies, then sets each case's heat against its own batches."""

    def __init__(self, plant: Plant, result: DryerResult) -> None:
        self._plant, self._area_m2 = plant, result.area_m2
        self._bases = {factor.name: factor.base for factor in _factors(plant, result)}
        ranges = plant.inputs.risk_ranges
        dullest = (1 - ranges.sun_down) * (1 - ranges.weather)
        brightest = (1 + ranges.sun_up) * (1 + ranges.weather)
        self._skies = np.unique(np.linspace(1.0, (dullest, brightest), _SKIES_A_SIDE + 1))
        if result.collector:
            operation, layout = plant.operation, plant.planner.layout(result.collector.module_count)
            supplies = [operation.with_sun(sky).supply(layout) for sky in self._skies.tolist()]
            self._months, self._load_mj = operation.month_of_batch, operation.batch_load_mj
        else:
            # With no collector to simulate, the typed heat is shared among the months and follows the sun.
            self._months = np.array([month.month for month in plant.season])
            self._load_mj = np.array([month.heat_mj for month in plant.season])
            share = self._load_mj / plant.load_mj
            supplies = [
                Supply(sky * result.solar_heat_mj * share, result.fan_kwh * share) for sky in self._skies
            ]
        self._heat_mj = np.array([supply.heat_mj for supply in supplies])
        self._fan_kwh = np.array([supply.fan_kwh for supply in supplies])

    def _under(self, skies: Floats, by_sky: Floats) -> Floats:
        """Cases by batches, for each case's twelve skies."""
        batches = zip(self._months, by_sky.T, strict=True)
        return np.column_stack([np.interp(skies[:, month], self._skies, known) for month, known in batches])

    def case(self, cases: risk.Cases, weather: Floats) -> Case:
        skies = cases["sun"][:, None] * weather
        supply = Supply(self._under(skies, self._heat_mj), self._under(skies, self._fan_kwh))
        used = supply.used(cases["load"][:, None] * self._load_mj)
        load_mj = cases["load"] * self._plant.load_mj
        change = {name: cases[name] / base for name, base in self._bases.items() if base}
        fuel = change.get("fuel_price", 1.0)
        return Case(
            area_m2=np.full(load_mj.size, self._area_m2),
            load_mj=load_mj,
            solar_mj=np.minimum(used.heat_mj.sum(axis=-1), load_mj),
            fan_kwh=used.fan_kwh.sum(axis=-1),
            price_factor=change.get("parts_price", 1.0),
            fuel_price_factor=fuel,
            backup_price_factor=change.get("backup_price", fuel),
            electricity_price_factor=change.get("tariff", 1.0),
        )

    def value(self, case: Case, discount_rates: Floats) -> risk.Outcomes:
        money = self._plant.money
        flows, fuel_change = money.flows(case), money.flows(case.without_collector())
        factors = present_factor(discount_rates[:, None], np.arange(flows.saving.shape[-1]))
        savings, fuel_change_savings = ((each.saving * factors).sum(axis=-1) for each in (flows, fuel_change))
        return risk.Outcomes(
            npv=savings - np.maximum(fuel_change_savings, 0.0),
            payback_years=measures.paybacks(flows.against_investment(flows.running_saving)),
        )

    def __call__(self, cases: risk.Cases) -> risk.Outcomes:
        return self.value(self.case(cases, np.ones(12)), cases["discount_rate"])


def _growth(plant: Plant, result: DryerResult) -> Growth | None:
    increase = plant.inputs.risk_ranges.growth
    if result.collector is None or not increase:
        return None
    grown, count = Plant(plant.inputs, plant.site, 1 + increase), result.collector.module_count
    same = grown.point(count)
    larger = (point for point in sweep(grown.planner.counts(), grown.point) if point.module_count > count)
    best = max([same, *larger], key=lambda point: point.life_cycle_savings)
    return Growth(
        load_increase=increase,
        solar_fraction=same.solar_fraction,
        life_cycle_savings=same.life_cycle_savings,
        extra_modules=best.module_count - count,
        extra_price=best.investment - same.investment,
        extra_savings=best.life_cycle_savings - same.life_cycle_savings,
    )
