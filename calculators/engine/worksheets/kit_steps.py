"""The working that turns what is needed into numbers of parts."""

from calculators.engine.working import Working, terms
from calculators.engine.worksheets.inputs import Counts, KitInput
from calculators.engine.worksheets.kit import (
    CURRENT_MARGIN,
    Fitted,
    Kit,
    connected_w,
    rule_voltage_v,
)


def daily_wh(inputs: KitInput, current: str | None = None) -> float:
    return sum(load.daily_wh for load in inputs.loads if current in (None, load.current))


def show_daily_wh(work: Working, inputs: KitInput, name: str, current: str | None = None) -> float:
    return work.step(
        name,
        "sum of watts × number × hours a day × share of the time and of the week",
        terms(load.daily_wh for load in inputs.loads if current in (None, load.current)),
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
        "{} W",
        ac_w,
        value=kit.system_v,
        unit="V",
        note=note,
    )


def _show_count(work: Working, name: str, line: Fitted, typed: int | None) -> None:
    formula, numbers = "rounded up", "{}"
    put_in = [line.unrounded]
    if line.series > 1:
        formula, numbers = "in series × strings rounded up", "{} × {}"
        put_in = [line.series, line.strings]
    if typed:
        formula, numbers, put_in = "typed in", "the method asks for {}", [line.unrounded]
    work.step(name, formula, numbers, *put_in, value=line.count)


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
        "{} ÷ {} or {} ÷ {}",
        *(needed_va, line.part.rating_va, connected_w(inputs, "ac"), line.part.power_w),
        value=line.unrounded,
    )
    _show_count(work, "Inverters", line, counts.inverters)
