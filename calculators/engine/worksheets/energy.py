"""The energy method of Akinola and others: array and bank from the watt-hours used in a day."""

from collections.abc import Mapping
from contextlib import suppress

import numpy as np

from calculators.engine.climate.plane import sun_hours_by_tilt
from calculators.engine.climate.pv import ArraySetup
from calculators.engine.climate.site import Site
from calculators.engine.climate.weather import weather_year
from calculators.engine.power.demand import Demand, demand_year
from calculators.engine.schema import InputError, Result, Step, field
from calculators.engine.working import Working, terms
from calculators.engine.worksheets import cables, check, costing, kit_steps
from calculators.engine.worksheets.cables import CableRun, CableSetup
from calculators.engine.worksheets.inputs import AtSite, Counts, KitInput, Losses, sun_hours_field
from calculators.engine.worksheets.kit import CURRENT_MARGIN, Fitter, Kit, at_system_voltage, connected_w
from calculators.engine.worksheets.parts import Shelf, SimpleBattery, SimpleInverter
from calculators.engine.worksheets.sun import Sun, dullest, off_grid_array, show_sun
from calculators.engine.year import DAYS_IN_MONTH, MONTH_NAMES

_LEAST_SUN_HOURS = 0.2
_LOAD_SCALES = (0.25, 0.5, 1, 1.5, 2, 2.5, 3, 4)


class EnergyInput(KitInput, AtSite):
    load_margin: float = field(
        "Margin on the load", 0, unit="%", ge=0, le=2, help="For what may be added later."
    )
    autonomy_days: float = field("Days of storage", 1, unit="days", ge=0.1, le=30)
    sun_hours: float | None = sun_hours_field()
    tracking_factor: float = field(
        "Tracking factor",
        1,
        ge=1,
        le=1.6,
        help="1 for a fixed array; about 1.3 for one that follows the sun.",
    )
    losses: Losses = field("Efficiencies", Losses())
    counts: Counts = field("Your own numbers of parts", Counts())
    cables: CableSetup = field("Cables", CableSetup())
    balance_of_system_share: float = field(
        "Balance of system",
        0.2,
        unit="%",
        ge=0,
        le=5,
        help="Mounting, cables and fuses, as a share of the parts.",
    )


class Price(Result):
    parts: float
    balance_of_system: float
    labour: float
    total: float


class Tilt(Result):
    """The tilt in use, and the latitude rule's. A loss is the rule's, against the tilt in use."""

    tilt_deg: float
    azimuth_deg: float
    rule_deg: float
    rule_loss_in_year: float
    rule_loss_in_worst_month: float


class Variant(Result):
    """The same parts, counted again for another load or another town."""

    load_w: float
    town: str
    sun_hours: float
    tilt_deg: float
    modules: int
    batteries: int
    array_kwp: float
    bank_kwh: float
    controller_a: float
    inverter_kva: float
    total_price: float


class EnergyResult(Result):
    load_w: float
    total_wh: float
    design_wh: float
    sun: Sun
    array_w: float
    bank_ah: float
    controller_a: float
    unrounded_controller_a: float  # for the fraction of a string that the method asks for
    inverter_va: float
    kit: Kit
    cables: tuple[CableRun, ...]
    tilt: Tilt
    price: Price
    steps: tuple[Step, ...]
    by_load: tuple[Variant, ...]
    by_zone: dict[str, Variant]
    check: check.Check


def _design_wh(inputs: EnergyInput) -> float:
    losses = inputs.losses
    efficiency = losses.array_efficiency * losses.cable_efficiency * losses.battery_efficiency
    return kit_steps.daily_wh(inputs) * (1 + inputs.load_margin) / efficiency


def _array_w(inputs: EnergyInput, sun: Sun) -> float:
    return _design_wh(inputs) / (sun.hours * inputs.tracking_factor)


def _bank_ah(inputs: EnergyInput, battery: SimpleBattery, system_v: float) -> float:
    return _design_wh(inputs) * inputs.autonomy_days / (system_v * battery.depth_of_discharge)


def _inverter_va(inputs: EnergyInput, inverter: SimpleInverter) -> float:
    return connected_w(inputs, "ac") / (inverter.efficiency * inputs.power_factor)


def _fit(inputs: EnergyInput, shelf: Shelf, demand: Demand, sun: Sun, counts: Counts) -> Kit:
    array_w = _array_w(inputs, sun)

    def at(system_v: float) -> Kit:
        fitter = Fitter(inputs, shelf, demand, system_v, counts)
        inverters = fitter.inverters(lambda inverter: _inverter_va(inputs, inverter))
        batteries = fitter.batteries(lambda battery: _bank_ah(inputs, battery, system_v))
        modules, controllers = fitter.array(
            lambda module, series: array_w / (series * module.power_w), by_watts=True
        )
        return Kit(
            system_v=system_v,
            modules=modules,
            batteries=batteries,
            controllers=controllers,
            inverters=inverters,
        )

    return at_system_voltage(inputs, at)


def _price(inputs: EnergyInput, kit: Kit) -> Price:
    balance, labour = inputs.balance_of_system_share * kit.price, costing.labour(inputs, kit.price)
    return Price(
        parts=kit.price, balance_of_system=balance, labour=labour, total=kit.price + balance + labour
    )


def _sun(inputs: EnergyInput) -> Sun:
    if inputs.sun_hours is not None:
        return Sun(hours=inputs.sun_hours, month=None)
    sun = dullest(inputs.location, inputs.array)
    if sun.month and sun.hours < _LEAST_SUN_HOURS:
        raise InputError(
            "location", f"{MONTH_NAMES[sun.month - 1]} has almost no sun here, so no array can carry it."
        )
    return sun


def _variant(inputs: EnergyInput, demand: Demand, sun: Sun) -> Variant:
    kit = _fit(inputs, Shelf(), demand, sun, Counts())
    return Variant(
        load_w=connected_w(inputs),
        town=inputs.location.name,
        sun_hours=sun.hours,
        tilt_deg=off_grid_array(inputs.location, inputs.array).tilt_deg,
        modules=kit.modules.count,
        batteries=kit.batteries.count,
        array_kwp=kit.array_kwp,
        bank_kwh=kit.bank_kwh,
        controller_a=kit.controller_a,
        inverter_kva=_inverter_va(inputs, kit.inverters.part) / 1000 if kit.inverters else 0.0,
        total_price=_price(inputs, kit).total,
    )


def _by_load(fixed: EnergyInput, demand: Demand, sun: Sun) -> tuple[Variant, ...]:
    variants = []
    for scale in _LOAD_SCALES:
        loads = tuple(load.model_copy(update={"watts": scale * load.watts}) for load in fixed.loads)
        # The demand only decides a kit's warnings and its battery's life, and a variant reports neither.
        with suppress(InputError):
            variants.append(_variant(fixed.model_copy(update={"loads": loads}), demand, sun))
    return tuple(variants)


def _by_zone(fixed: EnergyInput, demand: Demand, zones: Mapping[str, Site]) -> dict[str, Variant]:
    variants = {}
    for zone, site in zones.items():
        there = fixed.model_copy(update={"location": site, "array": ArraySetup(), "sun_hours": None})
        with suppress(InputError):
            variants[zone] = _variant(there, demand, _sun(there))
    return variants


def _tilt(work: Working, inputs: EnergyInput) -> Tilt:
    site, array = inputs.location, off_grid_array(inputs.location, inputs.array)
    rule_deg = work.step(
        "Tilt by the latitude rule",
        "0.9 × latitude + 29",
        "0.9 × {} + 29",
        abs(site.latitude),
        value=min(90.0, 0.9 * abs(site.latitude) + 29),
        unit="°",
        note=f"A rule for northern winters, shown for comparison. The array is at {array.tilt_deg:g}°.",
    )
    tilts_deg = [array.tilt_deg, rule_deg]
    used, rule = np.maximum(
        sun_hours_by_tilt(weather_year(site), tilts_deg, array.azimuth_deg, inputs.array.albedo), 1e-9
    )
    return Tilt(
        tilt_deg=array.tilt_deg,
        azimuth_deg=array.azimuth_deg,
        rule_deg=rule_deg,
        rule_loss_in_year=1 - (rule @ DAYS_IN_MONTH) / (used @ DAYS_IN_MONTH),
        rule_loss_in_worst_month=1 - rule.min() / used.min(),
    )


def _show_array(work: Working, inputs: EnergyInput, kit: Kit, sun: Sun) -> float:
    """Returns the total energy."""
    losses = inputs.losses
    total_wh = kit_steps.show_daily_wh(work, inputs, "Energy a day")
    if inputs.load_margin:
        total_wh = work.step(
            "Total energy",
            "energy a day × (1 + margin)",
            "{} × {}",
            *(total_wh, 1 + inputs.load_margin),
            value=total_wh * (1 + inputs.load_margin),
            unit="Wh",
        )
    design_wh = work.step(
        "Design energy",
        "total energy ÷ (array × cable and controller × battery efficiency)",
        "{} ÷ ({} × {} × {})",
        *(total_wh, losses.array_efficiency, losses.cable_efficiency, losses.battery_efficiency),
        value=_design_wh(inputs),
        unit="Wh",
    )
    kit_steps.show_voltage(work, inputs, kit)
    show_sun(work, sun)
    array_w = work.step(
        "Array",
        "design energy ÷ (peak sun hours × tracking factor)",
        "{} ÷ ({} × {})",
        *(design_wh, sun.hours, inputs.tracking_factor),
        value=_array_w(inputs, sun),
        unit="W",
    )
    kit_steps.show_modules_by_watts(work, kit, array_w)
    kit_steps.show_modules(work, kit, inputs.counts)
    return total_wh


def _show_bank(work: Working, inputs: EnergyInput, kit: Kit) -> float:
    battery = kit.batteries.part
    bank_ah = work.step(
        "Battery bank",
        "design energy × days ÷ (voltage × depth of discharge)",
        "{} × {} ÷ ({} × {})",
        *(_design_wh(inputs), inputs.autonomy_days, kit.system_v, battery.depth_of_discharge),
        value=_bank_ah(inputs, battery, kit.system_v),
        unit="Ah",
    )
    kit_steps.show_batteries(work, kit, inputs.counts, bank_ah)
    return bank_ah


def _show_inverter(work: Working, inputs: EnergyInput, kit: Kit) -> float:
    if kit.inverters is None:
        return 0.0
    needed_va = work.step(
        "Inverter rating",
        "AC watts ÷ (inverter efficiency × power factor)",
        "{} ÷ ({} × {})",
        *(connected_w(inputs, "ac"), kit.inverters.part.efficiency, inputs.power_factor),
        value=_inverter_va(inputs, kit.inverters.part),
        unit="VA",
    )
    kit_steps.show_inverters(work, inputs, kit, inputs.counts, needed_va)
    return needed_va


def _show_price(work: Working, inputs: EnergyInput, kit: Kit) -> Price:
    price, lines = _price(inputs, kit), kit.lines.values()
    work.step(
        "Parts",
        "number × price with tax, for " + ", ".join(name.lower() for name in kit.lines),
        " + ".join(["{} × {}"] * len(lines)),
        *(figure for line in lines for figure in (line.count, line.part.price_with_tax)),
        value=price.parts,
        unit="money",
    )
    work.step(
        "Balance of system",
        "parts × its share",
        "{} × {}",
        *(price.parts, inputs.balance_of_system_share),
        value=price.balance_of_system,
        unit="money",
    )
    sums = terms([price.parts, price.balance_of_system, price.labour])
    work.step("Price", "parts + balance of system + labour", sums, value=price.total, unit="money")
    return price


def size_by_energy(inputs: EnergyInput, shelf: Shelf, zones: Mapping[str, Site]) -> EnergyResult:
    demand, sun, work = demand_year(inputs.loads), _sun(inputs), Working()
    kit = _fit(inputs, shelf, demand, sun, inputs.counts)
    total_wh = _show_array(work, inputs, kit, sun)
    bank_ah = _show_bank(work, inputs, kit)
    kit_steps.show_controllers(work, kit, inputs.counts)
    inverter_va = _show_inverter(work, inputs, kit)
    runs = cables.size(work, inputs, inputs.cables, inputs.location, kit)
    tilt = _tilt(work, inputs)
    price = _show_price(work, inputs, kit)
    fixed, modules = inputs.model_copy(update=kit.fixed_in()), kit.modules
    return EnergyResult(
        load_w=connected_w(inputs),
        total_wh=total_wh,
        design_wh=_design_wh(inputs),
        sun=sun,
        array_w=_array_w(inputs, sun),
        bank_ah=bank_ah,
        controller_a=kit.controller_a,
        unrounded_controller_a=modules.unrounded / modules.series * modules.part.isc_a * CURRENT_MARGIN,
        inverter_va=inverter_va,
        kit=kit,
        cables=runs,
        tilt=tilt,
        price=price,
        steps=work.steps,
        by_load=_by_load(fixed, demand, sun),
        by_zone=_by_zone(fixed, demand, zones),
        check=check.simulate(kit, demand, off_grid_array(inputs.location, inputs.array)),
    )
