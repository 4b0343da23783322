"""The hybrid study: the sweep's cheapest system against solar alone and a generator alone."""

from calculators.engine.economics import discounting
from calculators.engine.economics.ledger import Kind
from calculators.engine.economics.measures import Appraisal, appraise
from calculators.engine.schema import Result, Step
from calculators.engine.working import Working, terms
from calculators.engine.worksheets import costing, generator, kit_steps
from calculators.engine.worksheets.check import Check, simulate
from calculators.engine.worksheets.generator import ChosenGenerator
from calculators.engine.worksheets.inputs import Counts
from calculators.engine.worksheets.kit import Kit, connected_w
from calculators.engine.worksheets.parts import Shelf
from calculators.engine.worksheets.sweep import HybridInput, Size, Study, System, set_up, sweep
from calculators.engine.year import MONTH_NAMES


class HybridResult(Result):
    sizes: tuple[Size, ...]  # from the generator alone up
    optimum: System
    pv_alone: System
    generator_alone: System
    optimum_appraisal: Appraisal  # against the generator alone, as is the next
    pv_alone_appraisal: Appraisal
    generator_chosen: ChosenGenerator
    monthly_load_kwh_day: tuple[float, ...]
    monthly_sun_hours: tuple[float, ...]
    worst_month: int
    bank_ah: float
    sizing_steps: tuple[Step, ...]
    optimum_steps: tuple[Step, ...]
    generator_alone_steps: tuple[Step, ...]
    check: Check  # of the optimum
    checked_life_cycle_cost: float  # the optimum's, with the generator's hours and fuel from the check
    pv_alone_check: Check


def _show_sizing(work: Working, study: Study, kit: Kit) -> float:
    """The working for solar alone. Returns the bank's amp-hours."""
    inputs, losses, month = study.inputs, study.inputs.losses, study.worst_month
    inverter = kit.inverters.part if kit.inverters else None
    converter = study.converter_efficiency(inverter)
    kit_steps.show_voltage(work, inputs, kit)
    efficiency = work.step(
        "Efficiency from array to load",
        "array × cable and controller × battery × converter",
        "{} × {} × {} × {}",
        *(losses.array_efficiency, losses.cable_efficiency, losses.battery_efficiency, converter),
        value=study.path_efficiency(inverter),
        unit="%",
    )
    array_w = work.step(
        "Array for solar alone",
        "worst month's daily load ÷ (its peak sun hours × efficiency)",
        "{} ÷ ({} × {})",
        *(1000 * study.load_kwh[month], study.sun_hours[month], efficiency),
        value=study.full_array_w(inverter),
        unit="W",
        note=f"{MONTH_NAMES[month]} has the most load for its sun.",
    )
    kit_steps.show_modules_by_watts(work, kit, array_w)
    kit_steps.show_modules(work, kit, Counts())
    kit_steps.show_controllers(work, kit, Counts())
    bank_ah = work.step(
        "Battery bank",
        "highest daily load × days ÷ (voltage × converter × battery efficiency × depth of discharge)",
        "{} × {} ÷ ({} × {} × {} × {})",
        *(1000 * study.load_kwh.max(), inputs.autonomy_days, kit.system_v, converter),
        *(losses.battery_efficiency, kit.batteries.part.depth_of_discharge),
        value=study.bank_ah(kit.batteries.part, inverter, kit.system_v),
        unit="Ah",
    )
    kit_steps.show_batteries(work, kit, Counts(), bank_ah)
    kit_steps.show_inverters(work, inputs, kit, Counts(), connected_w(inputs, "ac") / inputs.power_factor)
    generator.show_choice(work, inputs, study.generator)
    return bank_ah


def _show_battery(work: Working, study: Study, kit: Kit, size: Size) -> None:
    work.step(
        "Battery throughput a year",
        "solar energy stored + the generator's charging power × its hours",
        "{} + {} × {}",
        *(study.stored_solar_kwh(kit), study.to_battery_kw, size.generator_hours),
        value=size.battery_throughput_kwh,
        unit="kWh",
        note="Solar energy is stored unless the load takes it at once or the month has more than it needs.",
    )
    battery = kit.batteries.part
    if battery.lifetime_throughput_kwh is not None and size.battery_throughput_kwh > 0:
        work.step(
            "Battery life",
            "batteries × lifetime throughput of one ÷ throughput a year, and at most the calendar life",
            "{} × {} ÷ {}, at most {}",
            *(kit.batteries.count, battery.lifetime_throughput_kwh, size.battery_throughput_kwh),
            battery.life_years,
            value=kit.batteries.life_years,
            unit="years",
        )


def _steps(study: Study, system: System, baseline: System) -> tuple[Step, ...]:
    work, inputs, size, ledger = Working(), study.inputs, system.size, system.cost.ledger
    if system.generator_running is not None:
        if system.kit is not None:
            work.step(
                "Shortfall a year",
                "sum over the months that fall short of (load − solar energy)",
                terms(-kwh for kwh in size.monthly_balance_kwh if kwh < 0),
                value=size.shortfall_kwh,
                unit="kWh",
            )
            work.step(
                "Running hours a year",
                "shortfall ÷ the generator's output",
                "{} ÷ {}",
                *(size.shortfall_kwh, size.shortfall_kwh / size.generator_hours),
                value=size.generator_hours,
            )
        generator.show_running(work, study.generator, system.generator_running)
    if system.kit is not None:
        _show_battery(work, study, system.kit, size)
    costing.show_life_cycle(work, inputs, system.cost, study.yearly_kwh, inputs.fuel_rise)
    rate, years = inputs.discount_rate, inputs.horizon_years
    recovery = work.step(
        "Capital recovery factor",
        "i (1 + i)^n ÷ ((1 + i)^n − 1), or 1 ÷ n where i is 0",
        "i = {}, n = {}",
        *(rate, years),
        value=discounting.capital_recovery_factor(rate, years),
    )
    kinds = (Kind.REPLACEMENT, Kind.SALVAGE, Kind.UPKEEP, Kind.FUEL)
    work.step(
        "Annualised cost",
        "initial cost × that factor + replacement fund − salvage fund + upkeep + fuel",
        "{} × {} + {} − {} + {} + {}",
        *(size.initial_cost, recovery),
        *(abs(ledger.present_worth(kind=kind)) * recovery for kind in kinds),
        value=size.annualised_cost,
        unit="money",
        note="Divided by the factor, it gives the life-cycle cost again.",
    )
    if system is not baseline:
        costing.show_net_present_value(work, system.cost, baseline.cost)
    return work.steps


def _check(study: Study, system: System) -> Check:
    backup = study.generator.model if system.generator_running else None
    return simulate(system.kit, study.demand, study.array, backup)


def _checked_cost(study: Study, system: System, checked: Check) -> float:
    if system.kit is None or system.generator_running is None:
        return system.size.life_cycle_cost
    year = generator.running(study.generator.model, checked.generator_hours, study.backup_kw)
    year = year.model_copy(update={"litres": checked.fuel_litres})
    ledger = costing.kit_ledger(study.inputs, system.kit)
    return generator.record(ledger, study.inputs, study.generator, year).present_worth()


def hybrid_study(inputs: HybridInput, shelf: Shelf) -> HybridResult:
    study = set_up(inputs, shelf)
    systems, pv_alone = sweep(study)
    assert pv_alone.kit is not None
    baseline = systems[0]
    optimum = min(reversed(systems), key=lambda system: system.size.life_cycle_cost)
    work, checked = Working(), _check(study, optimum)
    bank_ah = _show_sizing(work, study, pv_alone.kit)
    return HybridResult(
        sizes=tuple(system.size for system in systems),
        optimum=optimum,
        pv_alone=pv_alone,
        generator_alone=baseline,
        optimum_appraisal=appraise(optimum.cost.ledger, baseline.cost.ledger),
        pv_alone_appraisal=appraise(pv_alone.cost.ledger, baseline.cost.ledger),
        generator_chosen=study.generator,
        monthly_load_kwh_day=tuple(study.load_kwh.tolist()),
        monthly_sun_hours=tuple(study.sun_hours.tolist()),
        worst_month=study.worst_month + 1,
        bank_ah=bank_ah,
        sizing_steps=work.steps,
        optimum_steps=_steps(study, optimum, baseline),
        generator_alone_steps=_steps(study, baseline, baseline),
        check=checked,
        checked_life_cycle_cost=_checked_cost(study, optimum, checked),
        pv_alone_check=_check(study, pv_alone),
    )
