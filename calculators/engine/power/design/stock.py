"""From the catalog and the parts chosen by hand to the space that is searched."""

import math
from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from functools import cache
from itertools import islice
from typing import TypeVar

from calculators.engine.power import costs
from calculators.engine.power.costs import Asset, Economics, Plant
from calculators.engine.power.design import refusals
from calculators.engine.power.design.arrays import Arrays
from calculators.engine.power.design.bill import with_tax
from calculators.engine.power.design.brief import Brief
from calculators.engine.power.design.modes import Mode
from calculators.engine.power.design.space import Space
from calculators.engine.power.design.stacks import StackMaker
from calculators.engine.power.design.wiring import Wiring
from calculators.engine.power.parts import Part, PartsCatalog

_P = TypeVar("_P", bound=Part)

MOST_MODULES = MOST_CONTROLLERS = 100
MOST_BATTERIES = 200
MOST_INVERTERS = MOST_STACKS = 250


def life_costs(economics: Economics) -> Callable[[float], float]:
    """For a part of any life: what a price of one comes to with replacements, upkeep and salvage."""

    @cache
    def life_cost(years: float) -> float:
        return float(costs.least_costs(Plant(assets=(Asset("", 1.0, years),)), economics)[0])

    return life_cost


class Stock:
    """Raises InputError, with the cause, where no system can be built."""

    def __init__(
        self,
        brief: Brief,
        catalog: PartsCatalog,
        modes: Sequence[Mode],
        least_modules: int,
    ) -> None:
        inputs = brief.inputs
        self.catalog, self.is_whole = catalog, True
        pins, life_cost = inputs.parts, life_costs(inputs.economics)
        modules = self._offered(
            pins.module, catalog.modules, MOST_MODULES, lambda m: (m.nominal_v, m.power_w)
        )
        controllers = self._offered(
            pins.controller,
            catalog.controllers,
            MOST_CONTROLLERS,
            lambda c: (c.battery_voltages_v, c.charge_a),
        )
        batteries = self._offered(
            pins.battery,
            catalog.batteries,
            MOST_BATTERIES,
            lambda b: ((b.chemistry, b.nominal_v), b.energy_kwh),
        )
        inverters = self._offered(
            pins.inverter,
            catalog.inverters,
            MOST_INVERTERS,
            lambda i: ((i.kind, i.phases, i.battery_v), i.continuous_w),
        )
        self.wiring = Wiring(catalog, inputs.electrical, brief.temperatures, brief.phases)
        self.arrays = Arrays(brief, self.wiring, modules, controllers, life_cost, least_modules)
        maker = StackMaker(brief, self.wiring, self.arrays, batteries, life_cost, modes)
        stacks = list(islice(maker.stacks(inverters), MOST_STACKS))
        self.is_whole &= len(stacks) < MOST_STACKS
        self._why = lambda: refusals.refusal(
            brief, inverters, batteries, modules, controllers, maker.unwirable or self.arrays.unwirable
        )
        if not stacks:
            raise self._why()
        self.space = Space(brief, stacks, modes, life_cost)

    def refusal(self) -> Exception:
        return self._why()

    def _offered(
        self,
        pinned: _P | None,
        parts: Sequence[_P],
        most: int,
        describe: Callable[[_P], tuple[Hashable, float]],
    ) -> list[_P]:
        """Of parts rated alike, the cheapest. Of too many, the best value in each class and size."""
        if pinned:
            return [pinned]
        cheapest: dict[tuple[object, ...], _P] = {}
        for part in sorted(parts, key=with_tax):
            ratings = tuple(value for name, value in vars(part).items() if name not in _NOT_RATINGS)
            cheapest.setdefault(ratings, part)
        offered = list(cheapest.values())
        if len(offered) <= most:
            return offered
        self.is_whole = False
        seen: Counter[Hashable] = Counter()
        ranked = []
        for part in sorted(offered, key=lambda part: with_tax(part) / describe(part)[1]):
            kind, size = describe(part)
            group = (kind, round(2 * math.log2(size)))
            seen[group] += 1
            ranked.append((seen[group], part))
        return [part for _, part in sorted(ranked, key=lambda entry: entry[0])[:most]]


_NOT_RATINGS = frozenset(Part.model_fields)
