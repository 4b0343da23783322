"""How sure a power system's saving is. The system and its rival are run through the year in every case."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from calculators.engine.economics import measures, risk
from calculators.engine.economics.risk import Cases, Factor, Outcomes, scaled
from calculators.engine.power import costs, dispatch
from calculators.engine.power.costs import Economics, Plant
from calculators.engine.power.dispatch import Conditions, Designs, Operation
from calculators.engine.power.risk_models import Growth, RiskRanges, Rival, SystemRisk
from calculators.engine.year import MONTH_NAMES, MONTH_OF_HOUR, Floats

_WEATHER_YEARS = 25


@dataclass(frozen=True)
class Supplier:
    """One way to get power: the hours it lives through, its ratings and its prices."""

    conditions: Conditions
    design: Designs
    plant: Plant


@dataclass(frozen=True)
class _Tried(Outcomes):
    monthly_saving: Floats
    unserved_kwh: Floats


@dataclass(frozen=True)
class _Contest:
    system: Supplier
    rival: Supplier
    economics: Economics

    def _either(self, name: str) -> float:
        """The rival's figure or, where it has none, the system's."""
        holders = (self.rival.plant, self.rival.design, self.system.plant, self.system.design)
        return next((float(value) for holder in holders if (value := getattr(holder, name, 0.0))), 0.0)

    def factors(self, ranges: RiskRanges) -> Iterator[Factor]:
        """Only those that the system or its rival has."""
        r = ranges
        if price := self._either("fuel_price_per_litre"):
            yield scaled(
                "fuel_price", "Fuel price", r.fuel_price_down, r.fuel_price_up, price, "money/L", True
            )
        if hours := self._either("grid_hours_per_day"):
            if price := self._either("grid_price_per_kwh"):
                yield scaled("tariff", "Grid price", r.tariff_down, r.tariff_up, price, "money/kWh", True)
            low, high = max(hours - r.grid_hours_down, 0), min(hours + r.grid_hours_up, 24)
            yield Factor(
                name="grid_hours", label="Grid hours a day", base=hours, low=low, high=high, unit="h"
            )
        rate = float(self.economics.in_force.discount)
        low, high = rate - r.discount_rate_down, rate + r.discount_rate_up
        yield Factor(name="discount_rate", label="Discount rate", base=rate, low=low, high=high, unit="%")
        yield scaled("parts_price", "Price of parts", r.parts_price_down, r.parts_price_up)
        if price := float(self.system.plant.battery_price):
            yield scaled("battery_price", "Price of the batteries", 0, 0, price, "~money", True)
        yield scaled("battery_life", "Battery life", r.battery_life_down, r.battery_life_up)
        yield scaled("load", "Power you use", r.load_down, r.load_up)
        if self.system.design.pv_kwp:
            yield scaled("sun", "Sunshine", r.sun_down, r.sun_up)

    def _plant(self, plant: Plant, cases: Cases) -> Plant:
        def change(factor: str, figure: str) -> Floats | float:
            return cases[factor] / self._either(figure) if factor in cases else 1.0

        parts, life = cases["parts_price"], cases["battery_life"]
        return replace(
            plant,
            assets=tuple(replace(asset, price=asset.price * parts) for asset in plant.assets),
            battery_price=plant.battery_price * change("battery_price", "battery_price") * parts,
            battery_life_years=plant.battery_life_years * life,
            battery_lifetime_kwh=plant.battery_lifetime_kwh * life,
            generator_price=plant.generator_price * parts,
            fuel_price_per_litre=plant.fuel_price_per_litre * change("fuel_price", "fuel_price_per_litre"),
            grid_price_per_kwh=plant.grid_price_per_kwh * change("tariff", "grid_price_per_kwh"),
        )

    def __call__(self, cases: Cases, weather: float = 0.0) -> _Tried:
        rates = replace(self.economics.in_force, discount=cases["discount_rate"])
        own = self._plant(self.system.plant, cases), _operate(self.system, cases, weather)
        rival = self._plant(self.rival.plant, cases), _operate(self.rival, cases)
        saved = costs.spending_by_year(*rival, rates) - costs.spending_by_year(*own, rates)
        return _Tried(
            npv=costs.life_cycle_costs(*rival, rates) - costs.life_cycle_costs(*own, rates),
            payback_years=measures.paybacks(saved),
            monthly_saving=costs.monthly_running_costs(*rival, self.economics)
            - costs.monthly_running_costs(*own, self.economics),
            unserved_kwh=own[1].unserved_kwh,
        )


def _operate(supplier: Supplier, cases: Cases, weather: float = 0.0) -> Operation:
    """With `weather`, the cases are shared among years in which each month is cloudier or sunnier."""
    design, year = supplier.design, supplier.conditions

    def run(sun: Floats, chosen: NDArray[np.intp] | slice) -> Operation:
        some = {name: values[chosen] for name, values in cases.items()}
        varied = replace(
            design,
            load_scale=design.load_scale * some["load"],
            pv_kwp=design.pv_kwp * some.get("sun", 1.0),
            grid_hours_per_day=some["grid_hours"] if design.grid_hours_per_day else 0.0,
        )
        return dispatch.simulate(replace(year, sun_kw_per_kwp=sun), varied)

    if not weather:
        return run(year.sun_kw_per_kwp, slice(None))
    shares = np.column_stack([risk.shuffled_shares(month, _WEATHER_YEARS) for month in MONTH_NAMES])
    months = risk.triangular(shares, 1 - weather, 1, 1 + weather)
    groups = np.array_split(np.arange(cases["load"].size), _WEATHER_YEARS)
    runs = [vars(run(year.sun_kw_per_kwp * m[MONTH_OF_HOUR], g)) for m, g in zip(months, groups, strict=True)]
    return Operation(**{name: np.concatenate([totals[name] for totals in runs]) for name in runs[0]})


def assess_system(
    system: Supplier,
    rival: Supplier,
    against: Rival,
    economics: Economics,
    ranges: RiskRanges,
    growth: Growth | None = None,
) -> SystemRisk:
    contest = _Contest(system, rival, economics)
    factors = list(contest.factors(ranges))
    drawn = contest(risk.draw(factors), ranges.weather)
    return SystemRisk(
        **dict(risk.assess(contest, factors, drawn)),
        against=against,
        monthly_saving=risk.spread(drawn.monthly_saving),
        unserved_kwh=risk.spread(drawn.unserved_kwh),
        growth=growth,
    )
