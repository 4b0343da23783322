"""The energy method's cables: the thinnest that carries its current and keeps the voltage drop in bounds."""

import math

from calculators.engine.climate.extremes import design_temperatures
from calculators.engine.climate.site import Site
from calculators.engine.power.cables import AMPACITY_A, heat_derating, voltage_drop_v
from calculators.engine.schema import Input, Result, field
from calculators.engine.working import Working, figure
from calculators.engine.worksheets.inputs import KitInput
from calculators.engine.worksheets.kit import CURRENT_MARGIN, Kit, connected_w, round_up

# A "12 V" bank is cut off at 10.5 V, where the inverter draws most.
_LOWEST_BANK_SHARE = 0.875


class CableSetup(Input):
    """Lengths are one way."""

    ac_v: float = field("Mains voltage", 220, unit="V", ge=100, le=480)
    array_m: float = field("From the array to the controller", 10, unit="m", ge=0.5, le=500)
    battery_m: float = field("From the battery to the inverter", 1.5, unit="m", ge=0.2, le=50)
    ac_m: float = field("From the inverter to the board", 10, unit="m", ge=0.5, le=500)
    most_drop: float = field("Most voltage drop", 0.03, unit="%", ge=0.002, le=0.1)
    most_battery_drop: float = field("Most drop on the battery cable", 0.01, unit="%", ge=0.002, le=0.1)


class CableRun(Result):
    name: str
    current_a: float
    area_mm2: float
    in_parallel: int
    voltage_drop: float  # as a share, at that current


def _run(
    work: Working,
    name: str,
    current_a: float,
    volts: float,
    length_m: float,
    most_drop: float,
    derating: float,
) -> CableRun:
    def drop(area_mm2: float) -> float:
        return voltage_drop_v(current_a, length_m, area_mm2) / volts

    def cables_needed(area_mm2: float) -> int:
        return round_up(max(current_a / (AMPACITY_A[area_mm2] * derating), drop(area_mm2) / most_drop))

    area_mm2 = min(AMPACITY_A, key=lambda area: (cables_needed(area), area))
    count = cables_needed(area_mm2)
    several = f"Lay {count:,} side by side, spaced apart. " if count > 1 else ""
    work.step(
        f"{name}: size",
        "the thinnest whose rating × heat derating carries the current within the allowed drop",
        "the size for which {} × {} A × {} ≥ {} A",
        *(count, AMPACITY_A[area_mm2], derating, current_a),
        value=area_mm2,
        unit="mm²",
        note=f"{several}Over {figure(length_m)} m it drops {100 * drop(area_mm2) / count:.2g} %, "
        f"and {figure(100 * most_drop)} % is allowed.",
    )
    return CableRun(
        name=name,
        current_a=current_a,
        area_mm2=area_mm2,
        in_parallel=count,
        voltage_drop=drop(area_mm2) / count,
    )


def size(work: Working, inputs: KitInput, setup: CableSetup, site: Site, kit: Kit) -> tuple[CableRun, ...]:
    derating, module = heat_derating(design_temperatures(site).hottest_air_c), kit.modules.part
    strings = math.ceil(kit.modules.strings / kit.controllers.count)
    name = "Array cable" if kit.controllers.count == 1 else "Array cable to each controller"
    array_a = work.step(
        f"{name}: current",
        "its strings × short-circuit current × 1.25",
        "{} × {} × 1.25",
        *(strings, module.isc_a),
        value=strings * module.isc_a * CURRENT_MARGIN,
        unit="A",
    )
    string_v = kit.modules.series * module.power_w / module.working_a
    array = _run(work, name, array_a, string_v, setup.array_m, setup.most_drop, derating)
    if kit.inverters is None:
        return (array,)

    inverter, lowest_v = kit.inverters.part, _LOWEST_BANK_SHARE * kit.system_v
    name = "Battery cable" if kit.inverters.count == 1 else "Battery cable to each inverter"
    battery_a = work.step(
        f"{name}: current",
        "the inverter's continuous power ÷ (its efficiency × the bank's lowest voltage)",
        "{} ÷ ({} × {})",
        *(inverter.power_w, inverter.efficiency, lowest_v),
        value=inverter.power_w / (inverter.efficiency * lowest_v),
        unit="A",
    )
    battery = _run(work, name, battery_a, kit.system_v, setup.battery_m, setup.most_battery_drop, derating)

    load_w, margin = connected_w(inputs, "ac"), max(CURRENT_MARGIN, 1 / inputs.power_factor)
    ac_a = work.step(
        "AC cable: current",
        "AC watts ÷ mains voltage × 1.25, or × 1 ÷ power factor if that is more",
        "{} ÷ {} × {}",
        *(load_w, setup.ac_v, margin),
        value=load_w / setup.ac_v * margin,
        unit="A",
    )
    return array, battery, _run(work, "AC cable", ac_a, setup.ac_v, setup.ac_m, setup.most_drop, derating)
