"""Every array that can be wired to an inverter, with what it gives and what it costs."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields

import numpy as np
from numpy.typing import NDArray

from calculators.engine.power.design.bill import Item, with_tax
from calculators.engine.power.design.brief import Brief
from calculators.engine.power.design.matching import SolarInput, Strings
from calculators.engine.power.design.wiring import Unwirable, Wired, Wiring
from calculators.engine.power.parts import Controller, Inverter, Module
from calculators.engine.power.system_results import Array, StringGroup

Ints = NDArray[np.intp]

MOST_SERIES, MOST_PARALLEL = 40, 12
# No grossly oversized array: at most this many times the daily use in the dullest month, or on a mean day.
_MOST_TIMES_USE = (4.0, 12.0)
_MOST_W_PER_V2 = 12  # usual practice keeps currents down: 1.7 kW of panels at 12 V, 7 kW at 24 V
_CHARGING_VOLTAGE = 1.1  # of nominal, on average: what a PWM controller holds the array at

# An array is a row of these. `longer` of its inputs have one more module in each string.
LAYOUT = np.dtype(
    [(name, np.intp) for name in ("source", "row", "inputs", "longer", "modules")]
    + [(name, float) for name in ("kwp", "price", "cost")]
)
Layouts = NDArray[np.void]


@dataclass(frozen=True)
class FittedArray:
    array: Array
    wired: Wired
    items: tuple[Item, ...]


class Arrays:
    """`kwp` is the typical new array that gives as much to the battery as this one does when aged.

    `cost` is over the life of the study, and `life_cost(years)` that of a price of one.
    """

    def __init__(
        self,
        brief: Brief,
        wiring: Wiring,
        modules: Sequence[Module],
        controllers: Sequence[Controller],
        life_cost: Callable[[float], float],
    ) -> None:
        self._brief, self._wiring, self._life_cost = brief, wiring, life_cost
        self._modules, self._controllers = modules, controllers
        self._pins = brief.inputs.parts
        self._sources: list[tuple[SolarInput, float]] = []  # with the bank's voltage
        self._found: dict[object, Layouts] = {}
        self.unwirable: str | None = None

        # One row for each module, series count and parallel count. The next row has one more in series.
        grid = np.indices((len(modules), MOST_PARALLEL, MOST_SERIES)).reshape(3, -1)
        self._module, self._parallel, self._series = grid[0], grid[1] + 1, grid[2] + 1
        shape = self._series[: MOST_PARALLEL * MOST_SERIES], self._parallel[: MOST_PARALLEL * MOST_SERIES]
        each = [Strings.of(module, *shape, brief.temperatures) for module in modules]  # type: ignore[arg-type]
        self._strings = Strings(
            *(np.array([getattr(one, item.name) for one in each]).ravel() for item in fields(Strings))
        )
        self._wiring_price = np.full(self._module.size, np.nan)  # filled in as rows are needed

    def for_inverter(self, inverter: Inverter, count: int) -> Layouts:
        """Without mounting, which is priced with the job."""
        bank_v, own_inputs = inverter.battery_v, not self._brief.needs_controller(inverter)
        most_w = self._most_w(inverter, count)
        key = (inverter, count) if own_inputs else (bank_v, most_w)
        if key not in self._found:
            if own_inputs:
                found = [self._layouts(SolarInput.of_hybrid(inverter), bank_v, most_w, count)]
            else:
                margin = self._brief.inputs.electrical.current_margin
                found = [
                    self._layouts(SolarInput.of_controller(c, bank_v, margin), bank_v, most_w, 0)
                    for c in self._controllers
                    if bank_v in c.battery_voltages_v
                ]
            self._found[key] = np.concatenate([np.empty(0, LAYOUT), *found])
        return self._found[key]

    def _most_w(self, inverter: Inverter, count: int) -> float:
        brief = self._brief
        use_kwh = brief.sizing_kwh(inverter, count)
        yields = (brief.worst_kwh_per_kwp, brief.mean_kwh_per_kwp)
        kwp = min(
            times * use_kwh / max(kwh, 1e-9) for times, kwh in zip(_MOST_TIMES_USE, yields, strict=True)
        )
        by_voltage_w = (
            _MOST_W_PER_V2 * inverter.battery_v**2 if brief.needs_controller(inverter) else math.inf
        )
        return math.inf if self._pins.module_count else min(1000 * kwp, by_voltage_w)

    def _layouts(self, source: SolarInput, bank_v: float, limit_w: float, inverters: int) -> Layouts:
        """On the inputs of so many hybrid inverters or, with none, on any number of one controller."""
        part, strings, pins = source.part, self._strings, self._pins
        takes = source.takes(strings)
        if not takes.any():
            return np.empty(0, LAYOUT)
        # The least array that each module can make is always allowed, however small the load.
        power_w = np.asarray(strings.power_w)
        least_w = np.where(takes, power_w, np.inf).reshape(len(self._modules), -1).min(axis=1)
        most_w = np.maximum(limit_w, least_w)[self._module]
        takes &= power_w <= most_w
        if pins.module_count:
            takes &= self._series * self._parallel <= pins.module_count
        self._wire(np.flatnonzero(takes & np.isnan(self._wiring_price)))
        takes &= np.isfinite(self._wiring_price)
        unit_price = unit_cost = 0.0
        counts = range(1, source.inputs * inverters + 1)
        if isinstance(part, Controller):
            try:
                circuit = self._wiring.controllers(part, 1, bank_v).price
            except Unwirable as fault:
                self.unwirable = str(fault)
                return np.empty(0, LAYOUT)
            unit_price = with_tax(part) + circuit
            unit_cost = with_tax(part) * self._life_cost(part.life_years) + circuit * self._life_cost(0)
            counts = range(
                pins.controller_count or 1, min(pins.controller_count or 64, part.max_parallel) + 1
            )

        rows = np.flatnonzero(takes)[:, None]
        inputs, longer = np.array([(k, j) for k in counts for j in range(k)], dtype=np.intp).reshape(-1, 2).T
        series, parallel = self._series[rows], self._parallel[rows]
        modules = parallel * (series * inputs + longer)
        module_w = power_w[rows] / (series * parallel)
        can_lengthen = np.append(takes[1:], False)[rows] & (series < MOST_SERIES)
        fits = ((longer == 0) | can_lengthen) & (modules * module_w <= most_w[rows] * (1 + 1e-9))
        if inverters:  # inputs are dealt out in turn, so the first inverter has the most
            busiest = parallel * (series * -(-inputs // inverters) - (-longer // inverters))
            fits &= busiest * module_w <= source.most_w * (1 + 1e-9)
        if pins.module_count:
            fits &= modules == pins.module_count
        which, how = np.nonzero(fits)

        found = np.empty(which.size, LAYOUT)
        row, k, j, count = rows[which, 0], inputs[how], longer[how], modules[which, how]
        found["source"], found["row"], found["inputs"] = len(self._sources), row, k
        found["longer"], found["modules"] = j, count
        self._sources.append((source, bank_v))
        wiring = (k - j) * self._wiring_price[row] + j * self._wiring_price[row + (j > 0)]
        kw, price, cost = np.array([self._per_module(m, source) for m in self._modules]).T[
            :, self._module[row]
        ]
        found["kwp"] = count * kw
        found["price"] = count * price + wiring + k * unit_price
        found["cost"] = count * cost + wiring * self._life_cost(0) + k * unit_cost
        return found

    def _wire(self, rows: Ints) -> None:
        self._wiring_price[rows] = np.inf
        for row in rows.tolist():
            try:
                self._wiring_price[row] = self._wiring.strings(*self._row(row)).price
            except Unwirable as fault:
                self.unwirable = str(fault)

    def _row(self, row: int) -> tuple[Module, int, int]:
        return self._modules[self._module[row]], int(self._series[row]), int(self._parallel[row])

    def _per_module(self, module: Module, source: SolarInput) -> tuple[float, float, float]:
        brief, price = self._brief, with_tax(module)
        share = source.efficiency * brief.yield_factor(module) * brief.age_factor(module)
        if source.untracked_v:
            working_v = module.vmp_v * brief.heat_factor(module.power_coefficient_per_k)
            share *= min(_CHARGING_VOLTAGE * module.nominal_v / working_v, 1.0)
        return module.power_w / 1000 * share, price, price * self._life_cost(module.life_years)

    def fitted(self, layout: np.void) -> FittedArray:
        source, bank_v = self._sources[layout["source"]]
        module, series, parallel = self._row(layout["row"])
        inputs, longer, count = int(layout["inputs"]), int(layout["longer"]), int(layout["modules"])
        wired, groups, items = Wired(), [], [Item("module", module, count)]
        for used, length in ((longer, series + 1), (inputs - longer, series)):
            if used:
                wired += self._wiring.strings(module, length, parallel, used)
                strings = Strings.of(module, length, parallel, self._brief.temperatures)
                figures = {name: getattr(strings, name) for name in ("cold_voc_v", "hot_vmp_v", "isc_a")}
                groups.append(StringGroup(inputs=used, series=length, parallel=parallel, **figures))
        controller = source.part if isinstance(source.part, Controller) else None
        if controller:
            wired += self._wiring.controllers(controller, inputs, bank_v)
            items.append(Item("controller", controller, inputs))
        array = Array(
            module=module,
            count=count,
            strings=tuple(groups),
            controller=controller,
            controller_count=inputs if controller else 0,
        )
        return FittedArray(array, wired, tuple(items))


def worth_trying(layouts: Layouts) -> Layouts:
    """Smallest first, without those that a larger one beats on both price and life-cycle cost."""
    order = np.lexsort((layouts["price"], layouts["cost"], -layouts["kwp"]))
    for measure in ("cost", "price"):
        price, cost = layouts["price"][order], layouts["cost"][order]
        values = cost if measure == "cost" else price
        is_record = values < np.minimum.accumulate(np.append(np.inf, values))[:-1]
        holder = np.maximum.accumulate(np.where(is_record, np.arange(order.size), 0))
        order = order[is_record | (price < price[holder]) | (cost < cost[holder])]
    return layouts[order[::-1]]
