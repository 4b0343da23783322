"""Whole numbers of parts that work together, from what a method says is needed."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from calculators.engine.power.demand import Demand
from calculators.engine.schema import InputError, Result
from calculators.engine.worksheets.inputs import MAX_COUNT, Counts, KitInput
from calculators.engine.worksheets.parts import (
    Shelf,
    SimpleBattery,
    SimpleController,
    SimpleInverter,
    SimpleModule,
    SimplePart,
)
from calculators.engine.year import DAYS_PER_YEAR

CURRENT_MARGIN = 1.25
_VOLTAGES_V = (12.0, 24.0, 48.0, 120.0)
# A 51.2 V lithium battery is a "48 V" one.
_VOLTAGE_TOLERANCE = 0.1
# Open-circuit voltage at about −25 °C, for lack of the site's coldest hour in a hand method.
_COLD_VOC_RISE = 1.15
# Shops sell little that is smaller, so up to these sizes nothing counts as oversized.
_SMALL = {"module": 300.0, "battery": 2600.0, "controller": 60.0, "inverter": 1000.0}

PartT = TypeVar("PartT", bound=SimplePart)
T = TypeVar("T")


class Fitted(Result, Generic[PartT]):
    part: PartT
    unrounded: float  # how many the method asks for
    count: int
    series: int = 1
    life_years: float
    warnings: tuple[str, ...] = ()

    @property
    def strings(self) -> int:
        return self.count // self.series

    @property
    def price(self) -> float:
        return self.count * self.part.price_with_tax


class Kit(Result):
    system_v: float
    modules: Fitted[SimpleModule]
    batteries: Fitted[SimpleBattery]
    controllers: Fitted[SimpleController]
    inverters: Fitted[SimpleInverter] | None  # none where every load is DC

    @property
    def lines(self) -> dict[str, Fitted]:
        names = ("Modules", "Batteries", "Controllers", "Inverters")
        fitted = (self.modules, self.batteries, self.controllers, self.inverters)
        return {name: line for name, line in zip(names, fitted, strict=True) if line is not None}

    @property
    def warnings(self) -> list[str]:
        return [warning for line in self.lines.values() for warning in line.warnings]

    @property
    def price(self) -> float:
        return sum(line.price for line in self.lines.values())

    @property
    def array_kwp(self) -> float:
        return self.modules.count * self.modules.part.power_w / 1000

    @property
    def bank_kwh(self) -> float:
        return self.batteries.count * self.batteries.part.energy_kwh

    @property
    def controller_a(self) -> float:
        return controller_a(self.modules, self.controllers.part, self.system_v)

    def fixed_in(self) -> dict[str, object]:
        """The inputs that name these very parts."""
        return {
            "system_v": self.system_v,
            "module": self.modules.part,
            "battery": self.batteries.part,
            "controller": self.controllers.part,
            "inverter": self.inverters and self.inverters.part,
        }


def connected_w(inputs: KitInput, current: str | None = None) -> float:
    """Everything that is ever used, switched on at once."""
    return sum(load.connected_w for load in inputs.loads if load.daily_wh and current in (None, load.current))


def rule_voltage_v(ac_w: float) -> float:
    return 12.0 if ac_w < 1500 else 24.0 if ac_w <= 3000 else 48.0 if ac_w <= 5000 else 120.0


def round_up(value: float) -> int:
    return max(1, math.ceil(value - 1e-9))


def controller_a(modules: Fitted[SimpleModule], controller: SimpleController, system_v: float) -> float:
    """A tracking controller turns spare volts into amps, which can be more than the array's own."""
    array_a = modules.strings * modules.part.isc_a * CURRENT_MARGIN
    tracked_a = modules.count * modules.part.power_w / system_v
    return max(array_a, tracked_a) if controller.kind == "mppt" else array_a


def _same_voltage(volts: float, system_v: float) -> bool:
    return abs(volts - system_v) <= _VOLTAGE_TOLERANCE * system_v


def _too_many(part: SimplePart, count: int, most: int | None, what: str) -> list[str]:
    if most is None or count <= most:
        return []
    return [
        f"{part.name}: {count:,} {what} are needed, but only {most} can work together. "
        "Split the load into separate systems, or choose a larger part."
    ]


def _lost_on_pwm(module: SimpleModule, count: int, needed: float) -> list[str]:
    counted_w, given_w = min(count, needed) * module.power_w, count * module.pwm_w
    if given_w >= counted_w:
        return []
    return [
        f"On a PWM controller the modules give at most {given_w:,.0f} W, and the method counts on "
        f"{counted_w:,.0f} W. Choose an MPPT controller."
    ]


@dataclass(frozen=True)
class Fitter:
    """Counts the parts a study names and, where it names none, takes the shelf's cheapest a year."""

    inputs: KitInput
    shelf: Shelf
    demand: Demand
    system_v: float
    counts: Counts
    oversize_limit: float = math.inf

    def inverters(self, needed_va: Callable[[SimpleInverter], float]) -> Fitted[SimpleInverter] | None:
        load_w = connected_w(self.inputs, "ac")
        if not load_w:
            if self.counts.inverters:
                raise InputError("counts.inverters", "Every load is DC, so no inverter is needed.")
            return None

        def fit(part: SimpleInverter) -> list[Fitted[SimpleInverter]]:
            if not _same_voltage(part.battery_v, self.system_v):
                message = f"It runs on {part.battery_v:g} V, but the system is {self.system_v:g} V."
                raise InputError("inverter", message)
            unrounded = max(needed_va(part) / part.rating_va, load_w / part.power_w)
            self._check_size("inverter", part.rating_va, unrounded, "VA")
            count = self._count("inverters", unrounded)
            warnings = _too_many(part, count, part.max_parallel, "inverters")
            if count * part.power_w < self.demand.ac_peak_w:
                warnings.append(
                    f"The inverters give {count * part.power_w:,.0f} W, and will trip when the appliances "
                    f"draw {self.demand.ac_peak_w:,.0f} W together."
                )
            elif count * part.starting_w < self.demand.ac_surge_w:
                warnings.append(
                    f"A motor starting takes the load to {self.demand.ac_surge_w:,.0f} W, above the "
                    f"{count * part.starting_w:,.0f} W that the inverters give for a moment. They may trip."
                )
            return [self._fitted(Fitted[SimpleInverter], part, unrounded, count, part.life_years, warnings)]

        return self._best("inverter", self._offer("inverter", self.shelf.inverters), fit)[0]

    def batteries(self, bank_ah: Callable[[SimpleBattery], float]) -> Fitted[SimpleBattery]:
        def fit(part: SimpleBattery) -> list[Fitted[SimpleBattery]]:
            series = max(1, round(self.system_v / part.nominal_v))
            if not _same_voltage(series * part.nominal_v, self.system_v):
                message = f"{part.nominal_v:g} V batteries cannot make a {self.system_v:g} V bank."
                raise InputError("battery", message)
            if series > (part.max_series or series):
                message = f"{self.system_v:g} V takes {series} in series, and it allows {part.max_series}."
                raise InputError("battery", message)
            strings = bank_ah(part) / part.capacity_ah
            self._check_size("battery", 1000 * series * part.energy_kwh, strings, "Wh")
            count = self._count("batteries", strings, series)
            warnings = _too_many(part, count // series, part.max_parallel, "strings")
            most_w = count * part.nominal_v * (part.max_discharge_a or math.inf)
            if most_w < self.demand.surge_w:
                warnings.append(
                    f"The batteries give at most {most_w:,.0f} W, and the load can reach "
                    f"{self.demand.surge_w:,.0f} W. They may cut out."
                )
            life = part.bank_life_years(count, DAYS_PER_YEAR * self.demand.daily_kwh)
            return [
                self._fitted(Fitted[SimpleBattery], part, strings * series, count, life, warnings, series)
            ]

        return self._best("battery", self._offer("battery", self.shelf.batteries), fit)[0]

    def array(
        self, strings_needed: Callable[[SimpleModule, int], float], *, by_watts: bool = False
    ) -> tuple[Fitted[SimpleModule], Fitted[SimpleController]]:
        """`strings_needed` takes a module and how many are in series.

        A method that goes `by_watts` counts on the modules' full power, which only MPPT draws from them.
        """

        def fit(pair: tuple[SimpleModule, SimpleController]) -> list[Fitted]:
            module, controller = pair
            series = self._modules_in_series(module, controller)
            strings = strings_needed(module, series)
            self._check_size("module", series * module.power_w, strings, "W")
            count = self._count("modules", strings, series)
            lost = (
                _lost_on_pwm(module, count, strings * series) if by_watts and controller.kind == "pwm" else []
            )
            modules = self._fitted(
                Fitted[SimpleModule], module, strings * series, count, module.life_years, lost, series
            )
            return [modules, self._controllers(modules, controller)]

        controllers = self._offer("controller", self.shelf.controllers)
        pairs = [
            (module, each) for module in self._offer("module", self.shelf.modules) for each in controllers
        ]
        modules, fitted_controllers = self._best("controller" if self.inputs.module else "module", pairs, fit)
        return modules, fitted_controllers

    def _modules_in_series(self, module: SimpleModule, controller: SimpleController) -> int:
        volts = controller.battery_voltages_v
        if volts and not any(_same_voltage(each, self.system_v) for each in volts):
            listed = ", ".join(f"{each:g}" for each in volts)
            raise InputError(
                "controller", f"It charges {listed} V banks, but the system is {self.system_v:g} V."
            )
        series = round_up(self.system_v / module.nominal_v - _VOLTAGE_TOLERANCE)
        if controller.kind == "pwm" and not _same_voltage(series * module.nominal_v, self.system_v):
            raise InputError(
                "module",
                f"{module.nominal_v:g} V modules do not match a {self.system_v:g} V bank on a PWM "
                "controller. Choose another module, or an MPPT controller.",
            )
        cold_v = series * (module.voc_v or module.nominal_v) * _COLD_VOC_RISE
        if cold_v > (controller.pv_max_v or cold_v):
            message = (
                f"A string can reach {cold_v:.0f} V when cold, above its {controller.pv_max_v:g} V limit."
            )
            raise InputError("controller", message)
        return series

    def _controllers(self, modules: Fitted[SimpleModule], part: SimpleController) -> Fitted[SimpleController]:
        needed_a = controller_a(modules, part, self.system_v)
        unrounded = needed_a / part.charge_a
        self._check_size("controller", part.charge_a, unrounded, "A")
        count = self._count("controllers", unrounded)
        warnings = _too_many(part, count, part.max_parallel, "controllers")
        if round_up(unrounded) > modules.strings:
            # A string cannot be shared between controllers.
            message = f"One string needs {needed_a / modules.strings:.3g} A, above its {part.charge_a:g} A."
            raise InputError("controller", message)
        if count < round_up(unrounded):
            warnings.append(
                f"The controllers take {count * part.charge_a:,.0f} A of the array's {needed_a:,.0f} A."
            )
        return self._fitted(Fitted[SimpleController], part, unrounded, count, part.life_years, warnings)

    @staticmethod
    def _fitted(
        line: type[Fitted[PartT]],
        part: PartT,
        unrounded: float,
        count: int,
        life_years: float,
        warnings: list[str],
        series: int = 1,
    ) -> Fitted[PartT]:
        return line(
            part=part,
            unrounded=unrounded,
            count=count,
            series=series,
            life_years=life_years,
            warnings=tuple(warnings),
        )

    def _count(self, name: str, strings: float, series: int = 1) -> int:
        typed: int | None = getattr(self.counts, name)
        if typed is not None and typed % series:
            raise InputError(f"counts.{name}", f"They go {series} in series, so give a multiple of {series}.")
        count = typed or round_up(strings) * series
        if count > 10 * MAX_COUNT:
            raise InputError("loads", f"This load would take over a million {name}. Check its watts.")
        return count

    def _check_size(self, name: str, size: float, needed_count: float, unit: str) -> None:
        if getattr(self.inputs, name) and size > _SMALL[name] and needed_count * self.oversize_limit < 1:
            raise InputError(
                name,
                f"At {size:,.0f} {unit} it is over {self.oversize_limit:g} times the "
                f"{size * needed_count:,.0f} {unit} needed. Choose a smaller one.",
            )

    def _offer(self, name: str, stocked: Sequence[PartT]) -> Sequence[PartT]:
        named = getattr(self.inputs, name)
        if named is None and not stocked:
            raise InputError(name, f"The catalog has no {name} in this study's currency. Type one in.")
        return stocked if named is None else [named]

    def _best(self, name: str, offers: Sequence[T], fit: Callable[[T], list[Fitted]]) -> list[Fitted]:
        fits, refusals = [], []
        for offer in offers:
            try:
                fits.append(fit(offer))
            except InputError as refusal:
                refusals.append(refusal)
        if fits:
            return min(fits, key=_merit)
        # A fault in what was typed explains more than a misfit among parts that were never asked for.
        typed = [each for each in refusals if getattr(self.inputs, each.path, True)]
        message = f"No {name} in the catalog suits a {self.system_v:g} V system. Type one in."
        raise typed[0] if typed else InputError(name, message)


def _merit(lines: Sequence[Fitted]) -> tuple[int, int, float]:
    """Fewest faults; then, since most faults are of too many in parallel, fewest faulty parts; then price."""
    faulty = [line for line in lines if line.warnings]
    yearly_price = sum(line.price / line.life_years for line in lines)
    return sum(len(line.warnings) for line in faulty), sum(line.count for line in faulty), yearly_price


def at_system_voltage(inputs: KitInput, fit: Callable[[float], Kit]) -> Kit:
    """The kit at the voltage asked for; else the rule's, or the nearest at which the parts work together."""
    if inputs.system_v is not None:
        return fit(inputs.system_v)
    ac_w = connected_w(inputs, "ac")
    if inputs.inverter is not None and ac_w:
        return fit(inputs.inverter.battery_v)
    rule_v = rule_voltage_v(ac_w)
    kits, refusals = [], []
    for volts in sorted(_VOLTAGES_V, key=lambda volts: (volts < rule_v, abs(volts - rule_v))):
        try:
            kits.append(fit(volts))
        except InputError as refusal:
            refusals.append(refusal)
            continue
        if not kits[-1].warnings:
            return kits[-1]
    if not kits:
        raise refusals[0]
    return min(kits, key=lambda kit: (len(kit.warnings), -kit.system_v))
