"""Whether parts suit the load and each other. Each check gives the fault in words, or None."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from calculators.engine.climate.extremes import DesignTemperatures
from calculators.engine.power.demand import Demand
from calculators.engine.power.dispatch import Values
from calculators.engine.power.parts import PHASE_WORDS, Battery, Controller, Generator, Inverter, Module

LOWEST_VOLTAGE = 0.875  # of nominal: 10.5 V for 12 V lead, 44.8 V for 51.2 V lithium
HIGHEST_VOLTAGE = 1.2  # lead on charge: 14.4 V
_HIGHEST_LITHIUM_VOLTAGE = 1.14
_SAME_CLASS = (0.99, 1.08)  # a 51.2 V lithium bank is a "48 V" one
_MPPT_HEADROOM_V = 1.0
_CLIPPED_CURRENT = 1.05  # a tracker holds its current down unharmed, and so little over loses almost nothing
_HYBRID_MPPT_EFFICIENCY = 0.98  # assumed: data sheets give it only with the inverter's own
_ROUNDING = 1 + 1e-9


def named(part: Inverter | Battery | Generator | Module | Controller, count: int = 1) -> str:
    return f"“{part.name}”" if count == 1 else f"{count} × “{part.name}”"


def power_fault(
    part: Inverter | Generator, count: int, peak_w: float, power_factor: float, margin: float, derate: float
) -> str | None:
    """On watts and on volt-amperes, after heat and height."""
    for rating, drawn, unit in (
        (part.continuous_w, peak_w, "W"),
        (part.rating_va, peak_w / power_factor, "VA"),
    ):
        if count * rating * derate * _ROUNDING < drawn * (1 + margin):
            here = " in this site's heat and height" if derate < 1 else ""
            spare = f", or {drawn * (1 + margin):,.0f} {unit} with the margin" if margin else ""
            return (
                f"{named(part, count)} can carry {count * rating * derate:,.0f} {unit}{here}, "
                f"but the appliances that run together draw {drawn:,.0f} {unit}{spare}."
            )
    return None


def phase_fault(part: Inverter | Generator, phases: int) -> str | None:
    if part.phases == phases:
        return None
    own, wanted = PHASE_WORDS[part.phases].lower(), PHASE_WORDS[phases].lower()
    return f"{named(part)} is {own}, but the site is {wanted}."


def surge_fault(inverter: Inverter, count: int, surge_w: float) -> str | None:
    if count * inverter.surge_w * _ROUNDING >= surge_w:
        return None
    return (
        f"{named(inverter, count)} can give {count * inverter.surge_w:,.0f} W for a moment, "
        f"but the load reaches {surge_w:,.0f} W when a motor starts."
    )


def highest_v(battery: Battery, series: int) -> float:
    share = _HIGHEST_LITHIUM_VOLTAGE if battery.chemistry == "lifepo4" else HIGHEST_VOLTAGE
    return share * series * battery.nominal_v


def series_counts(battery: Battery, inverter: Inverter, *, with_controller: bool = False) -> list[int]:
    """How many in series suit the inverter. A separate controller knows only the nominal voltage."""
    low_v, high_v = inverter.battery_min_v, inverter.battery_max_v
    if low_v is None or high_v is None or with_controller:
        series = math.ceil(_SAME_CLASS[0] * inverter.battery_v / battery.nominal_v)
        fits = series * battery.nominal_v / inverter.battery_v <= _SAME_CLASS[1]
        return [series] if fits and series <= battery.max_series else []
    return [
        series
        for series in range(1, battery.max_series + 1)
        if low_v <= LOWEST_VOLTAGE * series * battery.nominal_v and highest_v(battery, series) <= high_v
    ]


def voltage_fault(battery: Battery, inverter: Inverter) -> str:
    """For a battery with no series count."""
    wanted = f"{inverter.battery_v:g} V"
    if inverter.battery_min_v is not None:
        wanted = f"{inverter.battery_min_v:g} to {inverter.battery_max_v:g} V"
    most = "may not be put in series" if battery.max_series == 1 else f"allows {battery.max_series} in series"
    return (
        f"{named(inverter)} needs a {wanted} bank, which cannot be made from {named(battery)}: "
        f"it is {battery.nominal_v:g} V and {most}."
    )


def battery_currents_a(inverter: Inverter, count: int, bank_v: float, demand: Demand) -> tuple[float, float]:
    """What the bank gives at the peak, when nearly flat, and while a motor starts."""

    def drawn_w(total_w: float, ac_w: float) -> float:
        return total_w + ac_w * (1 / inverter.efficiency - 1) + count * inverter.idle_w

    return (
        drawn_w(demand.peak_w, demand.ac_peak_w) / (LOWEST_VOLTAGE * bank_v),
        drawn_w(demand.surge_w, demand.ac_surge_w) / bank_v,
    )


def current_fault(battery: Battery, series: int, parallel: int, peak_a: float, surge_a: float) -> str | None:
    limit_a = parallel * battery.max_discharge_a
    if limit_a * _ROUNDING >= max(peak_a, surge_a):
        return None
    when = "when a motor starts" if surge_a > peak_a else "at its peak"
    return (
        f"{named(battery, series * parallel)} can give {limit_a:,.0f} A, "
        f"but the load draws {max(peak_a, surge_a):,.0f} A {when}."
    )


def battery_input_a(inverter: Inverter) -> float:
    """A high-voltage inverter takes from the bank no more current than it can charge with."""
    limit_a = max(inverter.charger_a, inverter.solar_charge_a)
    return limit_a if inverter.battery_min_v is not None and limit_a else float("inf")


def battery_input_fault(inverter: Inverter, count: int, bank_v: float, peak_a: float) -> str | None:
    if peak_a <= count * battery_input_a(inverter):
        return None
    return (
        f"{named(inverter, count)} can take {count * battery_input_a(inverter):,.0f} A from a battery, "
        f"but at {bank_v:g} V the peak needs {peak_a:,.0f} A. It needs a bank of higher voltage."
    )


@dataclass(frozen=True)
class Strings:
    """The modules on one solar input: `parallel` strings of `series`. Or many such, as arrays."""

    power_w: Values
    nominal_v: Values
    cold_voc_v: Values
    cold_vmp_v: Values
    hot_vmp_v: Values
    imp_a: Values
    isc_a: Values

    @classmethod
    def of(cls, module: Module, series: Values, parallel: Values, at: DesignTemperatures) -> Self:
        # Current hardly changes with heat, so the working voltage changes as the power does.
        cold_k, hot_k, per_k = at.coldest_c - 25, at.hottest_cell_c - 25, module.power_coefficient_per_k
        return cls(
            power_w=series * parallel * module.power_w,
            nominal_v=series * module.nominal_v,
            cold_voc_v=series * module.voc_v * (1 + module.voc_coefficient_per_k * cold_k),
            cold_vmp_v=series * module.vmp_v * (1 + per_k * cold_k),
            hot_vmp_v=series * module.vmp_v * (1 + per_k * hot_k),
            imp_a=parallel * module.imp_a,
            isc_a=parallel * module.isc_a,
        )


@dataclass(frozen=True)
class SolarInput:
    """The limits of a charge controller, or of each tracker in a hybrid inverter."""

    part: Inverter | Controller
    inputs: int  # on one part
    most_w: float  # on one part
    most_voc_v: float
    most_isc_a: float
    efficiency: float
    least_vmp_v: float = 0.0
    most_vmp_v: float = float("inf")
    most_imp_a: float = float("inf")
    untracked_v: float = 0.0  # the bank's voltage, where the array is switched straight on to it

    @classmethod
    def of_hybrid(cls, inverter: Inverter) -> Self:
        return cls(
            part=inverter,
            inputs=inverter.mppt_count,
            most_w=inverter.pv_max_w,
            most_voc_v=inverter.pv_max_v,
            most_isc_a=inverter.mppt_max_isc_a,
            efficiency=_HYBRID_MPPT_EFFICIENCY,
            least_vmp_v=inverter.mppt_min_v,
            most_vmp_v=inverter.mppt_max_v,
            most_imp_a=inverter.mppt_max_a,
        )

    @classmethod
    def of_controller(cls, controller: Controller, bank_v: float, current_margin: float) -> Self:
        """MPPT gets no more array than it can pass on; PWM must bear all of the array's current."""
        most_v, most_a, efficiency = controller.pv_max_v, controller.pv_max_isc_a, controller.efficiency
        if controller.kind == "pwm":
            most_a = min(most_a, controller.charge_a / (1 + current_margin))
            return cls(controller, 1, float("inf"), most_v, most_a, efficiency, untracked_v=bank_v)
        charging_v = HIGHEST_VOLTAGE * bank_v
        most_w = controller.charge_a * charging_v
        return cls(controller, 1, most_w, most_v, most_a, efficiency, charging_v + _MPPT_HEADROOM_V)

    def _limits(self, strings: Strings) -> tuple[tuple[Values, Values, str], ...]:
        """(what must be the less, what the more, the words if it is not)."""
        nominal_v = strings.nominal_v if self.untracked_v else 0.0
        clipped = f"they work at {{0:.1f}} A, over its {self.most_imp_a:g} A"
        return (
            (strings.cold_voc_v, self.most_voc_v, "at the coldest they reach {0:.1f} V, over its {1:g} V"),
            (strings.isc_a, self.most_isc_a, "their short-circuit current is {0:.1f} A, over its {1:.3g} A"),
            (strings.imp_a, _CLIPPED_CURRENT * self.most_imp_a, clipped),
            (nominal_v, self.untracked_v, "with PWM they suit a {0:g} V bank, not a {1:g} V one"),
            (self.untracked_v, nominal_v, "with PWM they suit a {1:g} V bank, not a {0:g} V one"),
            (self.least_vmp_v, strings.hot_vmp_v, "when hot they work at {1:.1f} V, under its {0:g} V"),
            (strings.cold_vmp_v, self.most_vmp_v, "when cold they work at {0:.1f} V, over its {1:g} V"),
            (strings.power_w, self.most_w, "they make {0:,.0f} W, over its {1:,.0f} W"),
        )

    def takes(self, strings: Strings) -> NDArray[np.bool_]:
        fits = np.ones(np.shape(strings.power_w), dtype=bool)
        for less, more, _ in self._limits(strings):
            fits &= less <= more * _ROUNDING
        return fits

    def fault(self, strings: Strings) -> str | None:
        for less, more, words in self._limits(strings):
            if less > more * _ROUNDING:
                return words.format(less, more)
        return None
