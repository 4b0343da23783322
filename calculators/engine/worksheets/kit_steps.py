"""The working that turns what is needed into numbers of parts."""

from calculators.engine.power.loads import Load
from calculators.engine.working import Working, figure, terms
from calculators.engine.worksheets.inputs import Counts, KitInput
from calculators.engine.worksheets.kit import (
    CURRENT_MARGIN,
    Fitted,
    Kit,
    connected_w,
    rule_voltage_v,
)

_MOST_LOADS_WRITTEN_OUT = 20


def daily_wh(inputs: KitInput, current: str | None = None) -> float:
    return sum(load.daily_wh for load in inputs.loads if current in (None, load.current))


def _product(load: Load) -> str:
    """Shares of one are left out."""
    factors = [load.watts, load.quantity, load.hours_on, *([load.duty_cycle] if load.duty_cycle < 1 else [])]
    week = f" × {figure(load.days_per_week)} ÷ 7" if load.days_per_week < 7 else ""
    return " × ".join(map(figure, factors)) + week


def show_daily_wh(work: Working, inputs: KitInput, name: str, current: str | None = None) -> float:
    loads = [load for load in inputs.loads if load.daily_wh and current in (None, load.current)]
    written_out = len(loads) <= _MOST_LOADS_WRITTEN_OUT
    return work.step(
        name,
        "sum of watts × number × hours a day × share of that time running × days a week ÷ 7",
        " + ".join(map(_product, loads)) if written_out else terms(load.daily_wh for load in loads),
        value=daily_wh(inputs, current),
        unit="Wh",
    )


def show_voltage(work: Working, inputs: KitInput, kit: Kit) -> None:
    ac_w = connected_w(inputs, "ac")
    note = ""
    if kit.system_v != (rule_v := rule_voltage_v(ac_w)):
        reason = "was asked for" if inputs.system_v else "suits the parts"
        note = f"The rule gives {rule_v:g} V; {kit.system_v:g} V {reason}."
    work.step(
        "System voltage",
        "12 V under 1,500 W of AC load; 24 V to 3,000 W; 48 V to 5,000 W; 120 V above",
        "the voltage for {} W",
        ac_w,
        value=kit.system_v,
        unit="V",
        note=note,
    )


def _show_count(work: Working, name: str, line: Fitted, typed: int | None) -> None:
    if typed:
        work.step(name, "typed in", "", value=line.count, note=f"The method asks for {line.unrounded:,.2f}.")
    elif line.series > 1:
        numbers = "{} × ({}, rounded up)"
        work.step(
            name,
            "in series × whole strings",
            numbers,
            line.series,
            line.unrounded / line.series,
            value=line.count,
        )
    else:
        work.step(name, "the next whole number", "{}, rounded up", line.unrounded, value=line.count)


def show_modules_by_watts(work: Working, kit: Kit, array_w: float) -> None:
    work.step(
        "Modules needed",
        "array ÷ power of one",
        "{} ÷ {}",
        *(array_w, kit.modules.part.power_w),
        value=kit.modules.unrounded,
    )


def show_modules(work: Working, kit: Kit, counts: Counts) -> None:
    modules = kit.modules
    work.step(
        "Modules in series",
        "system voltage ÷ module voltage, rounded up",
        "{} ÷ {}",
        *(kit.system_v, modules.part.nominal_v),
        value=modules.series,
    )
    _show_count(work, "Modules", modules, counts.modules)


def show_batteries(work: Working, kit: Kit, counts: Counts, bank_ah: float) -> None:
    line = kit.batteries
    work.step(
        "Batteries in series",
        "system voltage ÷ battery voltage",
        "{} ÷ {}",
        *(kit.system_v, line.part.nominal_v),
        value=line.series,
    )
    work.step(
        "Battery strings needed",
        "bank ÷ capacity of one",
        "{} ÷ {}",
        *(bank_ah, line.part.capacity_ah),
        value=line.unrounded / line.series,
    )
    _show_count(work, "Batteries", line, counts.batteries)


def show_controllers(work: Working, kit: Kit, counts: Counts) -> None:
    modules, line = kit.modules, kit.controllers
    array_a = work.step(
        "Array current, with margin",
        "strings × short-circuit current × 1.25",
        "{} × {} × 1.25",
        *(modules.strings, modules.part.isc_a),
        value=modules.strings * modules.part.isc_a * CURRENT_MARGIN,
        unit="A",
    )
    needed_a = kit.controller_a
    if needed_a > array_a:
        work.step(
            "Charging current",
            "array watts ÷ system voltage",
            "{} ÷ {}",
            *(1000 * kit.array_kwp, kit.system_v),
            value=needed_a,
            unit="A",
            note="An MPPT controller puts out more current than it takes in, so this sizes it.",
        )
    work.step(
        "Controllers needed",
        "current ÷ rating of one",
        "{} ÷ {}",
        needed_a,
        line.part.charge_a,
        value=line.unrounded,
    )
    _show_count(work, "Controllers", line, counts.controllers)


def show_inverters(work: Working, inputs: KitInput, kit: Kit, counts: Counts, needed_va: float) -> None:
    if (line := kit.inverters) is None:
        return
    work.step(
        "Inverters needed",
        "the greater of VA ÷ rating and watts ÷ continuous power",
        "the greater of {} ÷ {} and {} ÷ {}",
        *(needed_va, line.part.rating_va, connected_w(inputs, "ac"), line.part.power_w),
        value=line.unrounded,
    )
    _show_count(work, "Inverters", line, counts.inverters)
