"""The working behind a system, what was assumed, and what the client should be warned of."""

from collections.abc import Iterator

from calculators.engine.climate import weather
from calculators.engine.economics.discounting import TIMING_WORDS
from calculators.engine.economics.ledger import Kind
from calculators.engine.power.design import matching
from calculators.engine.power.design.brief import Brief
from calculators.engine.power.design.wiring import ROLE_WORDS
from calculators.engine.power.system_results import Array, Option, System
from calculators.engine.schema import Step
from calculators.engine.working import Working, terms
from calculators.engine.year import DAYS_PER_YEAR

_SHORT_BATTERY_YEARS = 3
_NOTICEABLE = 0.005


def working(brief: Brief, system: System) -> tuple[Step, ...]:
    w = Working()
    _load_and_inverter(w, brief, system)
    _bank(w, brief, system)
    if system.array:
        _array(w, brief, system, system.array)
    load_kwh = brief.daily_kwh * DAYS_PER_YEAR
    w.step(
        "Share of use met",
        "1 − unserved energy / yearly use",
        "1 − {} / {}",
        system.unserved_kwh,
        load_kwh,
        value=system.served_fraction,
        unit="%",
        note="From all 8,760 hours of a year, with panels and battery aged.",
    )
    w.step(
        "Price",
        "lines before tax + tax",
        "{} + {}",
        float(system.net_price),
        float(system.tax),
        value=float(system.total_price),
        unit="money",
    )
    worth = system.ledger.by_kind()
    w.step(
        "Life-cycle cost",
        " + ".join(kind.value for kind in worth).replace(f"+ {Kind.SALVAGE}", "− salvage"),
        terms(worth.values()),
        value=system.life_cycle_cost,
        unit="money",
        note="Each at its worth today.",
    )
    return w.steps


def _load_and_inverter(w: Working, brief: Brief, system: System) -> None:
    inputs, demand, derate = brief.inputs, brief.demand, brief.inverter_derate
    rules, count, inverter = inputs.electrical, system.inverter_count, system.inverter
    each = [load.daily_wh / 1000 for load in inputs.loads if load.daily_wh]
    if inputs.profile:
        each.append(brief.daily_kwh - sum(each))
    w.step(
        "Daily use",
        "Σ watts × number × hours × share running × days / 7",
        terms(each),
        value=brief.daily_kwh,
        unit="kWh",
    )
    for name, unit, factor, rating in (
        ("power", "W", 1.0, inverter.continuous_w),
        ("volt-amperes", "VA", rules.power_factor, inverter.rating_va),
    ):
        w.step(
            f"Inverter {name} wanted",
            "AC peak × (1 + margin)" + (" / power factor" if unit == "VA" else ""),
            "{} × (1 + {})" + (" / {}" if unit == "VA" else ""),
            demand.ac_peak_w,
            rules.power_margin,
            factor,
            value=demand.ac_peak_w * (1 + rules.power_margin) / factor,
            unit=unit,
        )
        w.step(
            f"Inverter {name} here",
            "number × rating × share left by heat and height",
            "{} × {} × {}",
            count,
            rating,
            derate,
            value=count * rating * derate,
            unit=unit,
        )
    w.step(
        "Load while a motor starts",
        "all that may be running + the hardest start",
        "{} + {}",
        demand.ac_peak_w,
        demand.ac_surge_w - demand.ac_peak_w,
        value=demand.ac_surge_w,
        unit="W",
        note=f"The inverter gives {system.inverter_surge_w:,.0f} W for that moment.",
    )


def _bank(w: Working, brief: Brief, system: System) -> None:
    bank, battery = system.bank, system.bank.battery
    w.step(
        "Usable battery",
        "number × volts × Ah × usable share / 1,000",
        "{} × {} × {} × {} / 1,000",
        bank.count,
        battery.nominal_v,
        battery.capacity_ah,
        battery.depth_of_discharge,
        value=bank.usable_kwh,
        unit="kWh",
    )
    peak_a, surge_a = matching.battery_currents_a(
        system.inverter, system.inverter_count, bank.voltage_v, brief.demand
    )
    w.step(
        "Current the battery can give",
        "strings × most discharging current",
        "{} × {}",
        bank.parallel,
        battery.max_discharge_a,
        value=bank.parallel * battery.max_discharge_a,
        unit="A",
        note=f"The peak draws {peak_a:,.0f} A from a nearly flat bank; a start draws {surge_a:,.0f} A.",
    )
    given_kwh = bank.usable_kwh * float(system.design.discharge_efficiency)
    w.step(
        "Hours of backup",
        "usable energy after the battery's loss / mean draw with the inverter's losses",
        "{} / {}",
        given_kwh,
        given_kwh / system.backup_hours,
        value=system.backup_hours,
        unit="h",
        note="From a full, new battery, with no sun.",
    )


def _array(w: Working, brief: Brief, system: System, array: Array) -> None:
    module, at = array.module, brief.temperatures
    longest, shortest = array.strings[0], array.strings[-1]
    most_v = array.controller.pv_max_v if array.controller else system.inverter.pv_max_v
    w.step(
        "Highest string voltage",
        "in series × Voc × (1 + coefficient × (coldest − 25))",
        "{} × {} × (1 + {} × ({} − 25))",
        longest.series,
        module.voc_v,
        module.voc_coefficient_per_k,
        at.coldest_c,
        value=longest.cold_voc_v,
        unit="V",
        note=f"The limit is {most_v:g} V.",
    )
    w.step(
        "Lowest working voltage",
        "in series × Vmp × (1 + coefficient × (hottest cell − 25))",
        "{} × {} × (1 + {} × ({} − 25))",
        shortest.series,
        module.vmp_v,
        module.power_coefficient_per_k,
        at.hottest_cell_c,
        value=shortest.hot_vmp_v,
        unit="V",
        note="" if array.controller else f"The inverter tracks from {system.inverter.mppt_min_v:g} V.",
    )
    aged, kwp = brief.age_factor(module), float(system.design.pv_kwp)
    daily_kwh = brief.mean_kwh_per_kwp * brief.yield_factor(module)
    passed = kwp / (system.pv_kwp * aged * brief.yield_factor(module))
    w.step(
        "Panels' output on a mean day",
        "kW × kWh per kW here × share left by age × share passed by the controller",
        "{} × {} × {} × {}",
        system.pv_kwp,
        daily_kwh,
        aged,
        passed,
        value=kwp * brief.mean_kwh_per_kwp,
        unit="kWh",
        note=f"In the dullest month it is {kwp * brief.worst_kwh_per_kwp:,.3g} kWh.",
    )


def assumptions(brief: Brief, system: System) -> Iterator[str]:
    inputs, at = brief.inputs, brief.temperatures
    ageing, rates = inputs.ageing, inputs.economics.in_force
    yield (
        f"Output, reliability and running costs are for panels {ageing.module_years:g} years old and a "
        f"battery worn to {100 * ageing.battery_capacity:g} % of its capacity. When new, they do better."
    )
    if inputs.location.hourly is None:
        yield "The sun is a typical year made from monthly means, with cloudy spells. Real years differ."
    yield from weather.assumptions(inputs.location)
    yield (
        f"Parts are chosen for air from {at.coldest_c:g} °C to {at.hottest_air_c:g} °C, "
        f"on {'three' if brief.phases == 3 else 'single'}-phase wiring."
    )
    if brief.phases == 3:
        yield "The load is shared evenly among the three phases."
    if any(load.start is None and 0 < load.hours_on < 24 for load in inputs.loads):
        yield "Appliances with no stated times run in the evening, and may all be on at once."
    if inputs.supply.grid_hours and (band := inputs.supply.tariff_band):
        sample = ", a sample and not a confirmed tariff" if band.price_is_sample else ""
        yield f"Grid power is at the price of {band.name}{sample}. Check it on your receipt."
    if system.grid_reserve is not None:
        yield (
            f"The inverter is set so that the grid keeps the battery {100 * system.grid_reserve:g} % full."
            if system.inverter.charger_a
            else "This inverter cannot charge from the grid. Switch over to the grid when it is on."
        )
        if not inputs.supply.grid_timetable and inputs.supply.grid_hours < 24:
            yield "Power cuts come at any hour, in irregular blocks."
    if (inputs.supply.grid_hours and system.grid_reserve is None) or (
        inputs.supply.has_generator and not system.generator
    ):
        yield (
            "A supply that the system does without stays on a changeover switch, for the hours when power "
            "runs short. That use is not in the costs."
        )
    if use := system.generator:
        control = inputs.control
        yield (
            f"The generator starts when the battery is down to {100 * control.cycle_start:g} % and "
            f"charges it to {100 * control.cycle_stop:g} %"
            if use.strategy == "cycle_charging"
            else "The generator runs only while the battery cannot cope"
        ) + ". Someone starts it, unless it can start itself."
    basis = "above inflation" if inputs.economics.rates == "real" else "with inflation"
    yield (
        f"Costs run for {rates.horizon_years} years, discounted at {100 * float(rates.discount):.3g} % "
        f"a year {basis}. {TIMING_WORDS[system.ledger.timing]}."
    )
    if inputs.exchange_rate:
        yield f"The catalog's prices are divided by {inputs.exchange_rate:,.10g} to give {inputs.currency}."
    if any(line.ratings_are_typical for line in system.lines if line.group == "equipment"):
        yield "Some ratings are typical of their kind, not a maker's. Check them against the data sheets."
    yield "A qualified installer confirms the design, the roof and the cable runs on site."


def warnings(
    brief: Brief, system: System, baseline: Option | None, generator: Option | None
) -> Iterator[str]:
    yield from _about_parts(brief, system)
    if (
        baseline
        and system.served_fraction
        < min(baseline.served_fraction, brief.inputs.target_served_fraction) - _NOTICEABLE
    ):
        yield "This meets less of your use than today's supply, so part of the saving is going without."
    cheaper = generator and generator.meets_target and generator.life_cycle_cost < system.life_cycle_cost
    if cheaper and (baseline is None or not baseline.meets_target):
        yield "At these prices, a generator run whenever you need it costs less over the years than this."
    roles = {line.role for line in system.lines}
    for role in ("mounting", "labour") if system.array else ("labour",):
        if role not in roles:
            yield f"The price leaves out {ROLE_WORDS[role]}: the catalog lists none for this size."


def _about_parts(brief: Brief, system: System) -> Iterator[str]:
    rules, demand, bank, array = brief.inputs.electrical, brief.demand, system.bank, system.array
    if tight := matching.power_fault(
        system.inverter,
        system.inverter_count,
        demand.ac_peak_w,
        rules.power_factor,
        rules.power_margin,
        brief.inverter_derate,
    ):
        yield f"The inverter has little to spare. {tight}"
    if system.generator and system.generator.generator.continuous_w < demand.peak_w:
        yield f"The generator alone cannot carry your peak of {demand.peak_w:,.0f} W."
    if bank.life_years < min(_SHORT_BATTERY_YEARS, bank.battery.life_years):
        yield f"Used like this, the battery lasts {bank.life_years:.1f} years. The costs include new ones."
    if demand.dc_peak_w:
        yield (
            f"DC appliances run straight from the {bank.voltage_v:g} V battery. "
            "Any made for another voltage need a converter, which is not in the price."
        )
    limit_a = bank.parallel * bank.battery.max_charge_a
    from_sun_a = 1000 * system.pv_kwp / (matching.HIGHEST_VOLTAGE * bank.voltage_v)
    if (
        array
        and array.controller
        and min(from_sun_a, array.controller_count * array.controller.charge_a) > limit_a
    ):
        yield f"Set the controllers to charge at {limit_a:g} A in all: the battery can take no more."
