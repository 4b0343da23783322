"""The inverters that can carry the load, each with the banks and the arrays that suit it."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple, Self

import numpy as np

from calculators.engine.power.design import matching
from calculators.engine.power.design.arrays import Arrays
from calculators.engine.power.design.bill import price_of, with_tax
from calculators.engine.power.design.brief import Brief
from calculators.engine.power.design.layouts import LAYOUT, Layouts
from calculators.engine.power.design.modes import Mode
from calculators.engine.power.design.wiring import Unwirable, Wiring
from calculators.engine.power.parts import Battery, Inverter

# No grossly oversized part. A part beyond its limit is allowed only if it is near the smallest that works.
_MOST_TIMES_NEED = 3.0
_NEAR_SMALLEST = 1.5
_MOST_DAYS_STORED = 5.0
_FULL_SUN_HOURS = 5.0  # a hybrid inverter must also pass a day's energy while the sun shines


class BankPlan(NamedTuple):
    battery: Battery
    series: int
    parallel: int
    units: int
    voltage_v: float
    usable_kwh: float
    price: float

    @classmethod
    def of(cls, battery: Battery, series: int, parallel: int) -> Self:
        units = series * parallel
        usable_kwh = units * battery.energy_kwh * battery.depth_of_discharge
        return cls(
            battery,
            series,
            parallel,
            units,
            series * battery.nominal_v,
            usable_kwh,
            units * with_tax(battery),
        )


@dataclass(frozen=True, eq=False)
class Stack:
    """Inverters in parallel. Prices and costs include the wiring; the arrays' include their mounting."""

    inverter: Inverter
    count: int
    price: float
    cost: float
    link_prices: tuple[float, ...]  # of connecting grid and generator, in each mode
    banks: tuple[BankPlan, ...]
    bank_wiring_prices: tuple[float, ...]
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
        self._plans: dict[object, list[BankPlan]] = {}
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
        banks, wiring_prices = self._banks(inverter, count)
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
            banks=tuple(banks),
            bank_wiring_prices=tuple(wiring_prices),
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

    def _of_its_voltage(self, inverter: Inverter) -> list[BankPlan]:
        """Smallest first."""
        pinned, controlled = self._brief.inputs.parts.battery_count, self._brief.needs_controller(inverter)
        key = (inverter.battery_v, inverter.battery_min_v, inverter.battery_max_v, controlled)
        if key not in self._plans:
            plans = (
                BankPlan.of(battery, series, parallel)
                for battery in self._batteries
                for series in matching.series_counts(battery, inverter, with_controller=controlled)
                for parallel in range(1, battery.max_parallel + 1)
                if pinned in (None, series * parallel)
            )
            self._plans[key] = sorted(plans, key=lambda plan: plan.usable_kwh)
        return self._plans[key]

    def _banks(self, inverter: Inverter, count: int) -> tuple[list[BankPlan], list[float]]:
        """Those that carry the load, and the price of wiring each."""
        brief = self._brief

        @cache
        def drawn_a(bank_v: float) -> float:
            amps = matching.battery_currents_a(inverter, count, bank_v, brief.demand)
            return math.inf if matching.battery_input_fault(inverter, count, bank_v, amps[0]) else max(amps)

        @cache
        def wiring_price(bank_v: float, parallel: int) -> float | None:
            try:
                return self._wiring.battery(inverter, count, bank_v, parallel, brief.demand.dc_peak_w).price
            except Unwirable as fault:
                self.unwirable = self.unwirable or str(fault)
                return None

        banks, prices, most_kwh = [], [], math.inf
        for bank in self._of_its_voltage(inverter):
            if bank.usable_kwh > most_kwh:
                break
            carries = bank.parallel * bank.battery.max_discharge_a + 1e-9 >= drawn_a(bank.voltage_v)
            if carries and (price := wiring_price(bank.voltage_v, bank.parallel)) is not None:
                banks.append(bank)
                prices.append(price)
                if most_kwh == math.inf and not brief.inputs.parts.battery_count:
                    most_kwh = max(
                        _MOST_DAYS_STORED * brief.sizing_kwh(inverter, count),
                        _NEAR_SMALLEST * bank.usable_kwh,
                    )
        return banks, prices
