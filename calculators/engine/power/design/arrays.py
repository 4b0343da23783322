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
from calculators.engine.year import Floats

Ints = NDArray[np.intp]

MOST_SERIES, MOST_PARALLEL = 40, 12
# No grossly oversized array: at most this many times the daily use in the dullest month, or on a mean day.
_MOST_TIMES_USE = (4.0, 12.0)
_MOST_W_PER_V2 = 12  # usual practice keeps currents down: 1.7 kW of panels at 12 V, 7 kW at 24 V
_LARGE_W = 50_000  # beyond this, equal strings give sizes enough to choose from
_LEADERS = 32  # the kinds of string against which the rest are first measured; it affects only the speed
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
        least_modules: int = 0,
    ) -> None:
        self._brief, self._wiring, self._life_cost = brief, wiring, life_cost
        self._modules, self._controllers = modules, controllers
        self._pins, self._least_modules = brief.inputs.parts, least_modules
        self._sources: list[tuple[SolarInput, float]] = []  # with the bank's voltage
        self._found: dict[object, Layouts] = {}
        self.unwirable: str | None = None

        # One row for each module, series count and parallel count. The next row has one more in series.
        grid = np.indices((len(modules), MOST_PARALLEL, MOST_SERIES)).reshape(3, -1)
        self._module, self._parallel, self._series = grid[0], grid[1] + 1, grid[2] + 1
        shape = self._series[: MOST_PARALLEL * MOST_SERIES], self._parallel[: MOST_PARALLEL * MOST_SERIES]
        each = [Strings.of(module, *shape, brief.temperatures) for module in modules]
        self._strings = Strings(
            *(np.array([getattr(one, item.name) for one in each]).ravel() for item in fields(Strings))
        )
        self._per_input, self._power_w = self._series * self._parallel, np.asarray(self._strings.power_w)
        self._yields = np.array(
            [m.power_w / 1000 * brief.yield_factor(m) * brief.age_factor(m) for m in modules]
        )
        self._untracked_yields = self._yields * [self._share_untracked(module) for module in modules]
        self._prices = np.array([with_tax(module) for module in modules])
        self._costs = self._prices * [life_cost(module.life_years) for module in modules]
        self._wiring_price = np.full(self._module.size, np.nan)  # filled in as rows are needed

    def for_inverter(self, inverter: Inverter, count: int) -> Layouts:
        """Those worth trying, with their mounting and whatever else the job charges for modules."""
        bank_v, own_inputs = inverter.battery_v, not self._brief.needs_controller(inverter)
        most_w = self._most_w(inverter, count)
        if own_inputs:
            sources, inputs = [SolarInput.of_hybrid(inverter)], count * inverter.mppt_count
        else:
            margin = self._brief.inputs.electrical.current_margin
            able = [c for c in self._controllers if bank_v in c.battery_voltages_v]
            sources = [SolarInput.of_controller(controller, bank_v, margin) for controller in able]
            inputs = max((controller.max_parallel for controller in able), default=0)
        job = self._wiring.job_prices(count * inverter.rating_va, inputs * (MOST_SERIES + 1) * MOST_PARALLEL)
        mounting = (job - job[0]).round(4)
        key = (inverter, count) if own_inputs else (bank_v, most_w, mounting.tobytes())
        if key not in self._found:
            found = [
                self._layouts(source, bank_v, most_w, count * own_inputs, mounting) for source in sources
            ]
            self._found[key] = _worth_trying(np.concatenate([np.empty(0, LAYOUT), *found]))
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

    def _layouts(
        self, source: SolarInput, bank_v: float, limit_w: float, inverters: int, mounting: Floats
    ) -> Layouts:
        """On the inputs of so many hybrid inverters or, with none, on any number of one controller."""
        takes, most_w = self._strings_for(source, limit_w)
        if not takes.any():
            return np.empty(0, LAYOUT)
        try:
            counts, unit_price, unit_cost = self._inputs_of(source, bank_v, inverters)
        except Unwirable as fault:
            self.unwirable = str(fault)
            return np.empty(0, LAYOUT)
        self._sources.append((source, bank_v))
        yields = source.efficiency * (self._untracked_yields if source.untracked_v else self._yields)
        wiring_price, lasting = self._wiring_price, self._life_cost(0)

        def priced(row: Ints, inputs: Ints, modules: Ints, wiring: Floats) -> tuple[Floats, Floats]:
            module, rest = self._module[row], wiring + mounting[modules]
            return (
                modules * self._prices[module] + rest + inputs * unit_price,
                modules * self._costs[module] + rest * lasting + inputs * unit_cost,
            )

        def within_limits(row: Ints, inputs: Ints, longer: Ints) -> NDArray[np.bool_]:
            series, step_w = self._series[row], self._power_w[row] / self._series[row]
            fits = (series * inputs + longer) * step_w <= most_w[row] * (1 + 1e-9)
            if inverters:  # inputs are dealt out in turn, so the first inverter has the most
                busiest = series * -(-inputs // inverters) - (-longer // inverters)
                fits &= busiest * step_w <= source.most_w * (1 + 1e-9)
            return fits

        def built(row: Ints, inputs: Ints, longer: Ints) -> Layouts:
            modules = self._per_input[row] * inputs + self._parallel[row] * longer
            wanted = within_limits(row, inputs, longer) & (modules >= self._least_modules)
            if self._pins.module_count:
                wanted &= modules == self._pins.module_count
            row, inputs, longer, modules = row[wanted], inputs[wanted], longer[wanted], modules[wanted]
            found = np.empty(row.size, LAYOUT)
            found["source"], found["row"], found["inputs"] = len(self._sources) - 1, row, inputs
            found["longer"], found["modules"] = longer, modules
            found["kwp"] = modules * yields[self._module[row]]
            wiring = wiring_price[row] * (inputs - longer) + wiring_price[row + (longer > 0)] * longer
            found["price"], found["cost"] = priced(row, inputs, modules, wiring)
            return found

        # Arrays of equal strings come first. The best of them rule out most of the others unseen.
        rows = np.flatnonzero(takes)
        per_input = self._per_input[rows]
        kwp, one = per_input * yields[self._module[rows]], np.ones_like(rows)
        leading = rows[np.argsort(priced(rows, one, per_input, wiring_price[rows])[1] / kwp)[:_LEADERS]]
        row, inputs = np.repeat(leading, counts.size), np.tile(counts, leading.size)
        leaders = _worth_trying(built(row, inputs, np.zeros_like(row)))

        # A family is one array of equal strings and those made by lengthening some of its strings.
        may_grow = np.append(takes[1:], False) & (self._series < MOST_SERIES)
        most = most_w[rows] / self._power_w[rows]
        if inverters:
            most = np.minimum(most, inverters * np.floor(source.most_w / self._power_w[rows] * (1 + 1e-9)))
        end = np.searchsorted(counts, most * (1 + 1e-9), side="right")

        # Most kinds of string are so dear for their output that the leaders beat them at nearly any size.
        top_kwp = kwp * (1 + may_grow[rows] / self._series[rows])
        least_wiring = np.minimum(wiring_price[rows], wiring_price[rows + may_grow[rows]])
        least_mounting = np.min(mounting[1:] / np.arange(1, mounting.size)) * per_input - mounting[per_input]
        price, cost = priced(rows, one, per_input, least_wiring + least_mounting)
        low_kwp, high_kwp = _beaten_between(price / top_kwp, cost / top_kwp, leaders)
        gap_from = np.minimum(np.searchsorted(counts, low_kwp / kwp, side="right"), end)
        gap_to = np.clip(np.searchsorted(counts, high_kwp / top_kwp, side="right"), gap_from, end)
        tried = end - (gap_to - gap_from)
        place = _counting(tried)
        place += np.repeat(gap_to - gap_from, tried) * (place >= np.repeat(gap_from, tried))
        row, inputs = np.repeat(rows, tried), counts[place]

        grows = may_grow[row]
        if not self._pins.module_count:
            grows &= inputs * self._power_w[row] < _LARGE_W
        members, least = np.where(grows, inputs, 1), self._per_input[row] * inputs
        most_kwp = (least + self._parallel[row] * (members - 1)) * yields[self._module[row]]
        members *= ~_beaten(
            most_kwp, *priced(row, inputs, least, inputs * np.repeat(least_wiring, tried)), leaders
        )
        found = built(np.repeat(row, members), np.repeat(inputs, members), _counting(members))
        return found[~_beaten(found["kwp"], found["price"], found["cost"], leaders)]

    def _strings_for(self, source: SolarInput, limit_w: float) -> tuple[NDArray[np.bool_], Floats]:
        """For each row: whether one input takes it, and the largest array of its module."""
        takes, power_w = source.takes(self._strings), self._power_w
        # The least array that each module can make is always allowed, however small the load.
        least_w = np.where(takes, power_w, np.inf).reshape(-1, MOST_PARALLEL * MOST_SERIES).min(axis=1)
        most_w = np.maximum(limit_w, least_w)[self._module]
        takes &= power_w <= most_w
        if self._pins.module_count:
            takes &= self._per_input <= self._pins.module_count
        self._wire(np.flatnonzero(takes & np.isnan(self._wiring_price)))
        return takes & np.isfinite(self._wiring_price), most_w

    def _inputs_of(self, source: SolarInput, bank_v: float, inverters: int) -> tuple[Ints, float, float]:
        """The numbers of inputs that may be used, and the price and the cost that each adds."""
        part, pinned = source.part, self._pins.controller_count
        if not isinstance(part, Controller):
            return np.arange(1, source.inputs * inverters + 1), 0.0, 0.0
        circuit = self._wiring.controllers(part, 1, bank_v).price
        return (
            np.arange(pinned or 1, min(pinned or part.max_parallel, part.max_parallel) + 1),
            with_tax(part) + circuit,
            with_tax(part) * self._life_cost(part.life_years) + circuit * self._life_cost(0),
        )

    def _wire(self, rows: Ints) -> None:
        self._wiring_price[rows] = np.inf
        for row in rows.tolist():
            try:
                self._wiring_price[row] = self._wiring.strings(*self._row(row)).price
            except Unwirable as fault:
                self.unwirable = str(fault)

    def _row(self, row: int) -> tuple[Module, int, int]:
        return self._modules[self._module[row]], int(self._series[row]), int(self._parallel[row])

    def _share_untracked(self, module: Module) -> float:
        working_v = module.vmp_v * self._brief.heat_factor(module.power_coefficient_per_k)
        return min(_CHARGING_VOLTAGE * module.nominal_v / working_v, 1.0)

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


def _counting(lengths: Ints) -> Ints:
    """0, 1, 2 and so on, starting again for each length."""
    return np.arange(lengths.sum()) - np.repeat(np.cumsum(lengths) - lengths, lengths)


def _beaten_between(price_per_kwp: Floats, cost_per_kwp: Floats, by: Layouts) -> tuple[Floats, float]:
    """The sizes between which `_beaten` holds for any array that is so dear."""
    if by.size < 2:
        return np.full(price_per_kwp.size, np.inf), 0.0
    first = np.zeros(price_per_kwp.size, dtype=np.intp)
    for name, per_kwp in (("price", price_per_kwp), ("cost", cost_per_kwp)):
        dearest_beyond = np.maximum.accumulate((by[name][1:] / by["kwp"][:-1])[::-1])[::-1]
        first = np.maximum(first, np.searchsorted(-dearest_beyond, -per_kwp, side="right"))
    return by["kwp"][first], float(by["kwp"][-1])


def _beaten(kwp: Floats, price: Floats, cost: Floats, by: Layouts) -> NDArray[np.bool_]:
    """Whether the next larger of `by`, which is in order of size, is cheaper both to buy and to own."""
    larger = np.searchsorted(by["kwp"], kwp)
    return (np.append(by["price"], np.inf)[larger] < price) & (np.append(by["cost"], np.inf)[larger] < cost)


def _worth_trying(layouts: Layouts) -> Layouts:
    """Smallest first, without those that a larger one beats on both price and life-cycle cost."""
    order = np.lexsort((layouts["price"], layouts["cost"], -layouts["kwp"]))
    for measure in ("cost", "price"):
        price, cost = layouts["price"][order], layouts["cost"][order]
        values = cost if measure == "cost" else price
        is_record = values < np.minimum.accumulate(np.append(np.inf, values))[:-1]
        holder = np.maximum.accumulate(np.where(is_record, np.arange(order.size), 0))
        order = order[is_record | (price < price[holder]) | (cost < cost[holder])]
    return layouts[order[::-1]]
