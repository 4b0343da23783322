"""The inverters that can carry the load, each with the banks and the arrays that suit it."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np

from calculators.engine.power.design import matching
from calculators.engine.power.design.arrays import LAYOUT, Arrays, Layouts
from calculators.engine.power.design.bill import price_of, with_tax
from calculators.engine.power.design.brief import Brief
from calculators.engine.power.design.modes import Mode
from calculators.engine.power.design.wiring import Unwirable, Wiring
from calculators.engine.power.parts import Battery, Inverter

# No grossly oversized part. A part beyond its limit is allowed only if it is near the smallest that works.
_MOST_TIMES_NEED = 3.0
_NEAR_SMALLEST = 1.5
_MOST_DAYS_STORED = 5.0
_FULL_SUN_HOURS = 6.0  # a hybrid inverter must also pass a day's energy while the sun shines


class BankPlan(NamedTuple):
    battery: Battery
    series: int
    parallel: int
    wiring_price: float

    @property
    def units(self) -> int:
        return self.series * self.parallel

    @property
    def voltage_v(self) -> float:
        return self.series * self.battery.nominal_v

    @property
    def usable_kwh(self) -> float:
        return self.units * self.battery.energy_kwh * self.battery.depth_of_discharge

    @property
    def price(self) -> float:
        return self.units * with_tax(self.battery)


@dataclass(frozen=True, eq=False)
class Stack:
    """Inverters in parallel. Prices and costs include the wiring; the arrays' include their mounting."""

    inverter: Inverter
    count: int
    price: float
    cost: float
    link_prices: tuple[float, ...]  # of connecting grid and generator, in each mode
    banks: tuple[BankPlan, ...]
    layouts: Layouts


def inverter_fault(inverter: Inverter, count: int, brief: Brief) -> str | None:
    """An inverter chosen by hand need not have the margin."""
    rules, demand = brief.inputs.electrical, brief.demand
    margin = 0.0 if brief.inputs.parts.inverter else rules.power_margin
    if count > inverter.max_parallel:
        most = "cannot run in parallel" if inverter.max_parallel == 1 else f"allows {inverter.max_parallel}"
        return f"{matching.named(inverter)} {most}; {count} were asked for."
    if not inverter.charger_a and (brief.inputs.parts.module_count == 0 or brief.inputs.kind == "backup"):
        return f"{matching.named(inverter)} has no charger, so with no panels nothing would fill the battery."
    return (
        matching.phase_fault(inverter, brief.phases)
        or matching.power_fault(
            inverter, count, demand.ac_peak_w, rules.power_factor, margin, brief.inverter_derate
        )
        or matching.surge_fault(inverter, count, demand.ac_surge_w)
    )


def counts_to_try(inverter: Inverter, brief: Brief) -> Sequence[int]:
    pinned = brief.inputs.parts.inverter_count
    return [pinned] if pinned else range(1, inverter.max_parallel + 1)


class StackMaker:
    def __init__(
        self,
        brief: Brief,
        wiring: Wiring,
        arrays: Arrays,
        batteries: Sequence[Battery],
        life_cost: Callable[[float], float],
        modes: Sequence[Mode],
    ) -> None:
        self._brief, self._wiring, self._arrays = brief, wiring, arrays
        self._batteries, self._life_cost, self._modes = batteries, life_cost, modes
        self.unwirable: str | None = None

    def stacks(self, inverters: Sequence[Inverter]) -> Iterator[Stack]:
        """Smallest first."""
        brief = self._brief
        demand, rules = brief.demand, brief.inputs.electrical
        able = [
            (count * inverter.continuous_w, count, inverter)
            for inverter in inverters
            if inverter.phases == brief.phases
            for count in counts_to_try(inverter, brief)
            if not inverter_fault(inverter, count, brief)
        ]
        need_w = max(
            demand.ac_peak_w * (1 + rules.power_margin) / brief.inverter_derate,
            demand.ac_surge_w / 2,
            1000 * brief.daily_kwh / _FULL_SUN_HOURS,
        )
        most_w, wants_panels = math.inf, brief.inputs.parts.module_count != 0
        for size_w, count, inverter in sorted(able, key=lambda entry: entry[:2]):
            if size_w > most_w:
                return
            try:
                stack = self._stack(inverter, count)
            except Unwirable as fault:
                self.unwirable = self.unwirable or str(fault)
                continue
            if stack:
                yield stack
                if most_w == math.inf and (stack.layouts.size or not wants_panels):
                    most_w = max(_MOST_TIMES_NEED * need_w, _NEAR_SMALLEST * size_w)

    def _stack(self, inverter: Inverter, count: int) -> Stack | None:
        wiring, pins, va = self._wiring, self._brief.inputs.parts, count * inverter.rating_va
        banks = self._banks(inverter, count)
        if not banks:
            return None
        layouts = (
            np.empty(0, LAYOUT) if pins.module_count == 0 else self._arrays.for_inverter(inverter, count)
        )
        if pins.wants_panels and not layouts.size:
            return None
        link_prices = self._link_prices(inverter, count)
        if min(link_prices) == math.inf:
            return None
        own = count * with_tax(inverter)
        rest = price_of(wiring.job(va, 0)) + wiring.ac_output(inverter, count).price
        return Stack(
            inverter=inverter,
            count=count,
            price=own + rest,
            cost=own * self._life_cost(inverter.life_years) + rest * self._life_cost(0),
            link_prices=link_prices,
            banks=banks,
            layouts=layouts,
        )

    def _link_prices(self, inverter: Inverter, count: int) -> tuple[float, ...]:
        @cache
        def price(changeovers: int, is_fed: bool) -> float:
            try:
                return self._wiring.ac_input(inverter, count, changeovers, is_fed).price
            except Unwirable as fault:
                self.unwirable = self.unwirable or str(fault)
                return math.inf

        brief = self._brief
        return tuple(
            price(mode.changeovers(brief), mode.is_fed) if mode.suits(inverter, brief) else math.inf
            for mode in self._modes
        )

    def _banks(self, inverter: Inverter, count: int) -> tuple[BankPlan, ...]:
        brief, pinned = self._brief, self._brief.inputs.parts.battery_count
        shapes = []
        for battery in self._batteries:
            for series in matching.series_counts(
                battery, inverter, with_controller=brief.needs_controller(inverter)
            ):
                bank_v = series * battery.nominal_v
                amps = matching.battery_currents_a(inverter, count, bank_v, brief.demand)
                if not matching.battery_input_fault(inverter, count, bank_v, amps[0]):
                    least = max(math.ceil(max(amps) / battery.max_discharge_a - 1e-9), 1)
                    each_kwh = series * battery.energy_kwh * battery.depth_of_discharge
                    shapes += [
                        (each_kwh * parallel, battery, series, parallel)
                        for parallel in range(least, battery.max_parallel + 1)
                        if pinned in (None, series * parallel)
                    ]
        banks, most_kwh = [], math.inf
        for usable_kwh, battery, series, parallel in sorted(shapes, key=lambda shape: shape[0]):
            if usable_kwh > most_kwh:
                break
            try:
                bank_v = series * battery.nominal_v
                wired = self._wiring.battery(inverter, count, bank_v, parallel, brief.demand.dc_peak_w)
            except Unwirable as fault:
                self.unwirable = self.unwirable or str(fault)
                continue
            banks.append(BankPlan(battery, series, parallel, wired.price))
            if most_kwh == math.inf and not pinned:
                most_kwh = max(
                    _MOST_DAYS_STORED * brief.sizing_kwh(inverter, count), _NEAR_SMALLEST * usable_kwh
                )
        return tuple(banks)
