"""Every array that can be wired to an inverter, with what it gives and what it costs."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields

import numpy as np

from calculators.engine.power.design.bill import Item, with_tax
from calculators.engine.power.design.brief import Brief
from calculators.engine.power.design.layouts import LAYOUT, Filling, Ints, Layouts, Mask, Rows, worth_trying
from calculators.engine.power.design.matching import SolarInput, Strings
from calculators.engine.power.design.wiring import Unwirable, Wired, Wiring
from calculators.engine.power.parts import Controller, Inverter, Module
from calculators.engine.power.system_results import Array, StringGroup
from calculators.engine.year import Floats

MOST_SERIES, MOST_PARALLEL = 40, 12
# No grossly oversized array: at most this many times the daily use in the dullest month, or on a mean day.
_MOST_TIMES_USE = (4.0, 12.0)
_MOST_W_PER_V2 = 12  # usual practice keeps currents down: 1.7 kW of panels at 12 V, 7 kW at 24 V
_CHARGING_VOLTAGE = 1.1  # of nominal, on average: what a PWM controller holds the array at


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

        grid = np.indices((len(modules), MOST_PARALLEL, MOST_SERIES)).reshape(3, -1)
        self._module, parallel, series = grid[0], grid[1] + 1, grid[2] + 1
        shape = series[: MOST_PARALLEL * MOST_SERIES], parallel[: MOST_PARALLEL * MOST_SERIES]
        each = [Strings.of(module, *shape, brief.temperatures) for module in modules]
        self._strings = Strings(
            *(np.array([getattr(one, item.name) for one in each]).ravel() for item in fields(Strings))
        )
        self._yields = np.array(
            [m.power_w / 1000 * brief.yield_factor(m) * brief.age_factor(m) for m in modules]
        )
        self._untracked_yields = self._yields * [self._share_untracked(module) for module in modules]
        prices = np.array([with_tax(module) for module in modules])
        self._rows = Rows(
            series=series,
            parallel=parallel,
            modules=series * parallel,
            power_w=np.asarray(self._strings.power_w),
            module_price=prices[self._module],
            module_cost=(prices * [life_cost(module.life_years) for module in modules])[self._module],
            wiring_price=np.full(self._module.size, np.nan),
        )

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
            self._found[key] = worth_trying(np.concatenate([np.empty(0, LAYOUT), *found]))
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
        return Filling(
            rows=self._rows,
            takes=takes,
            may_grow=np.append(takes[1:], False) & (self._rows.series < MOST_SERIES),
            most_w=most_w,
            module_kwp=yields[self._module],
            source=len(self._sources) - 1,
            counts=counts,
            input_price=unit_price,
            input_cost=unit_cost,
            inverters=inverters,
            inverter_most_w=source.most_w,
            mounting=mounting,
            lasting_cost=self._life_cost(0),
            least_modules=self._least_modules,
            exact_modules=self._pins.module_count,
        ).layouts()

    def _strings_for(self, source: SolarInput, limit_w: float) -> tuple[Mask, Floats]:
        """For each row: whether one input takes it, and the largest array of its module."""
        takes, power_w = source.takes(self._strings), self._rows.power_w
        # The least array that each module can make is always allowed, however small the load.
        least_w = np.where(takes, power_w, np.inf).reshape(-1, MOST_PARALLEL * MOST_SERIES).min(axis=1)
        most_w = np.maximum(limit_w, least_w)[self._module]
        takes &= power_w <= most_w
        if self._pins.module_count:
            takes &= self._rows.modules <= self._pins.module_count
        self._wire(np.flatnonzero(takes & np.isnan(self._rows.wiring_price)))
        return takes & np.isfinite(self._rows.wiring_price), most_w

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
        self._rows.wiring_price[rows] = np.inf
        for row in rows.tolist():
            try:
                self._rows.wiring_price[row] = self._wiring.strings(*self._row(row)).price
            except Unwirable as fault:
                self.unwirable = str(fault)

    def _row(self, row: int) -> tuple[Module, int, int]:
        return self._modules[self._module[row]], int(self._rows.series[row]), int(self._rows.parallel[row])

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
