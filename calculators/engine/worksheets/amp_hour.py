"""The amp-hour method of Güney, Onat and Koçyiğit: bank and array from the charge used in a day."""

import math
from collections.abc import Sequence

from calculators.engine.climate.site import Site
from calculators.engine.power.demand import Demand
from calculators.engine.schema import Input, InputError, Result, Step, field
from calculators.engine.working import Working
from calculators.engine.worksheets import kit_steps
from calculators.engine.worksheets.inputs import Counts, LifeCycleInput, efficiency_field
from calculators.engine.worksheets.kit import CURRENT_MARGIN, Fitter, Kit, at_system_voltage, connected_w
from calculators.engine.worksheets.parts import Shelf, SimpleBattery, SimpleInverter, SimpleModule
from calculators.engine.worksheets.sun import SUN_PLANE_WORDS, Sun, SunPlane, dullest, show_sun
from calculators.engine.year import MONTH_NAMES

_LEAST_SUN_HOURS = 1.0

_FUSES_A = (2, 4, 6, 10, 16, 20, 25, 32, 40, 50, 63, 80, 100, 125, 160, 200, 250, 315, 400, 500, 630)
# Days of autonomy = base − slope × peak sun hours, for ordinary and for critical loads.
_AUTONOMY = {False: (4.58, 0.48), True: (18.3, 1.9)}


class AmpHourConstants(Input):
    wiring_efficiency: float = efficiency_field("Wiring efficiency", 0.98)
    battery_efficiency: float = efficiency_field("Battery efficiency", 0.9)
    usable_share: float = efficiency_field(
        "Usable share of the bank", 0.8, "The battery's own depth of discharge is used if it is less."
    )
    array_derating: float = efficiency_field("Array derating", 0.9, "What dirt and age leave of the current.")
    oversize_limit: float = field("Refuse a part that is too large by", 5, unit="×", ge=1.5, le=1000)


class AmpHourInput(LifeCycleInput):
    critical: bool = field(
        "The load is critical", False, help="As for a clinic or a beacon: about four times the storage."
    )
    sun_plane: SunPlane = field("Count the sun that falls on", "array", choices=SUN_PLANE_WORDS)
    constants: AmpHourConstants = field("Constants of the method", AmpHourConstants())


class AmpHourSizing(Result):
    ac_w: float
    dc_w: float
    ac_daily_wh: float
    dc_daily_wh: float
    sun: Sun
    daily_ah: float
    autonomy_days: float
    bank_ah: float
    design_current_a: float
    fuse_a: float
    fuse_count: int
    kit: Kit
    steps: tuple[Step, ...]


def least_sun(
    inputs: AmpHourInput, site: Site, months: Sequence[int], typed_hours: float | None = None
) -> Sun:
    typed = typed_hours is not None and Sun(hours=typed_hours, month=None)
    sun = typed or dullest(site, inputs.array, months, inputs.sun_plane)
    if sun.hours < _LEAST_SUN_HOURS:
        if sun.month is None:
            raise InputError("sun_hours", "The amp-hour method holds only from one peak sun hour a day.")
        raise InputError(
            "location",
            f"{MONTH_NAMES[sun.month - 1]} has {sun.hours:.2f} peak sun hours a day here, "
            "and the amp-hour method holds only from one.",
        )
    return sun


def _daily_ah(inputs: AmpHourInput, inverter: SimpleInverter | None, system_v: float) -> float:
    ac_wh = kit_steps.daily_wh(inputs, "ac") / inverter.efficiency if inverter else 0.0
    losses = inputs.constants.wiring_efficiency * inputs.constants.battery_efficiency
    return (ac_wh + kit_steps.daily_wh(inputs, "dc")) / system_v / losses


def _autonomy_days(inputs: AmpHourInput, sun: Sun) -> float:
    base, slope = _AUTONOMY[inputs.critical]
    return max(1.0, base - slope * sun.hours)


def _usable_share(inputs: AmpHourInput, battery: SimpleBattery) -> float:
    return min(inputs.constants.usable_share, battery.depth_of_discharge)


def _string_a(module: SimpleModule, series: int, system_v: float) -> float:
    """A string of higher voltage than the bank's is only ever on an MPPT controller, which steps it down."""
    return module.working_a * max(1.0, series * module.nominal_v / system_v)


def fit(
    inputs: AmpHourInput,
    shelf: Shelf,
    demand: Demand,
    sun: Sun,
    counts: Counts,
    *,
    refuse_oversized: bool = True,
) -> Kit:
    limit = inputs.constants.oversize_limit if refuse_oversized else math.inf

    def at(system_v: float) -> Kit:
        fitter = Fitter(inputs, shelf, demand, system_v, counts, limit)
        inverters = fitter.inverters(lambda _: connected_w(inputs, "ac") / inputs.power_factor)
        daily_ah = _daily_ah(inputs, inverters.part if inverters else None, system_v)
        stored_ah = daily_ah * _autonomy_days(inputs, sun)
        batteries = fitter.batteries(lambda battery: stored_ah / _usable_share(inputs, battery))
        design_a = daily_ah / sun.hours / inputs.constants.array_derating
        modules, controllers = fitter.array(
            lambda module, series: design_a / _string_a(module, series, system_v)
        )
        return Kit(
            system_v=system_v,
            modules=modules,
            batteries=batteries,
            controllers=controllers,
            inverters=inverters,
        )

    return at_system_voltage(inputs, at)


def _show_fuse(work: Working, kit: Kit) -> tuple[float, int]:
    """One fuse on the way into each controller."""
    count = min(kit.controllers.count, kit.modules.strings)
    string_a = kit.modules.part.isc_a * CURRENT_MARGIN
    count = max(count, math.ceil(kit.modules.strings / (_FUSES_A[-1] // string_a)))
    strings = math.ceil(kit.modules.strings / count)
    fuse_a = work.step(
        "Array fuse" if count == 1 else f"Array fuse ({count:,} needed)",
        "the next standard size above strings × short-circuit current × 1.25",
        "{} × {} × 1.25 = {}",
        *(strings, kit.modules.part.isc_a, strings * string_a),
        value=next(size for size in _FUSES_A if size >= strings * string_a - 1e-9),
        unit="A",
    )
    return fuse_a, count


def explain(inputs: AmpHourInput, kit: Kit, sun: Sun, counts: Counts) -> AmpHourSizing:
    """The method's figures for a fitted kit, line by line."""
    work, constants, volts = Working(), inputs.constants, kit.system_v
    inverter = kit.inverters.part if kit.inverters else None
    ac_w = connected_w(inputs, "ac")
    ac_wh = kit_steps.show_daily_wh(work, inputs, "AC energy a day", "ac") if ac_w else 0.0
    dc_wh = (
        kit_steps.show_daily_wh(work, inputs, "DC energy a day", "dc") if connected_w(inputs, "dc") else 0.0
    )
    kit_steps.show_voltage(work, inputs, kit)
    daily_ah = work.step(
        "Charge a day",
        "(AC energy ÷ inverter efficiency + DC energy) ÷ voltage ÷ wiring efficiency ÷ battery efficiency",
        "({} ÷ {} + {}) ÷ {} ÷ {} ÷ {}",
        *(ac_wh, inverter.efficiency if inverter else 1, dc_wh, volts),
        *(constants.wiring_efficiency, constants.battery_efficiency),
        value=_daily_ah(inputs, inverter, volts),
        unit="Ah",
    )
    show_sun(work, sun, inputs.sun_plane)
    base, slope = _AUTONOMY[inputs.critical]
    days = work.step(
        "Days of autonomy",
        f"{base} − {slope} × peak sun hours, and at least one day",
        "{} − {} × {}",
        *(base, slope, sun.hours),
        value=_autonomy_days(inputs, sun),
        unit="days",
    )
    usable = _usable_share(inputs, kit.batteries.part)
    bank_ah = work.step(
        "Battery bank",
        "charge a day × days ÷ usable share",
        "{} × {} ÷ {}",
        *(daily_ah, days, usable),
        value=daily_ah * days / usable,
        unit="Ah",
    )
    kit_steps.show_batteries(work, kit, counts, bank_ah)
    design_a = work.step(
        "Design current",
        "charge a day ÷ peak sun hours ÷ array derating",
        "{} ÷ {} ÷ {}",
        *(daily_ah, sun.hours, constants.array_derating),
        value=daily_ah / sun.hours / constants.array_derating,
        unit="A",
    )
    string_a = _string_a(kit.modules.part, kit.modules.series, volts)
    stepped_down = string_a > kit.modules.part.working_a
    work.step(
        "Module strings needed",
        "design current ÷ current of one string",
        "{} ÷ {}",
        *(design_a, string_a),
        value=design_a / string_a,
        note="The controller steps the string's voltage down, which raises its current."
        if stepped_down
        else "",
    )
    kit_steps.show_modules(work, kit, counts)
    kit_steps.show_controllers(work, kit, counts)
    fuse_a, fuse_count = _show_fuse(work, kit)
    if ac_w:
        needed_va = work.step(
            "Inverter rating",
            "AC watts ÷ power factor",
            "{} ÷ {}",
            *(ac_w, inputs.power_factor),
            value=ac_w / inputs.power_factor,
            unit="VA",
        )
        kit_steps.show_inverters(work, inputs, kit, counts, needed_va)
    return AmpHourSizing(
        ac_w=ac_w,
        dc_w=connected_w(inputs, "dc"),
        ac_daily_wh=ac_wh,
        dc_daily_wh=dc_wh,
        sun=sun,
        daily_ah=daily_ah,
        autonomy_days=days,
        bank_ah=bank_ah,
        design_current_a=design_a,
        fuse_a=fuse_a,
        fuse_count=fuse_count,
        kit=kit,
        steps=work.steps,
    )
