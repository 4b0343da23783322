"""A system under more load: whether it copes, and what to add if it does not."""

from collections.abc import Callable
from dataclasses import replace

from calculators.engine.power import costs, dispatch
from calculators.engine.power.design import matching
from calculators.engine.power.design.brief import Brief
from calculators.engine.power.design.upgrade import added_price
from calculators.engine.power.risk_models import Growth, Upgrade
from calculators.engine.power.system_results import System

_POWERS = ("peak_w", "ac_peak_w", "dc_peak_w", "surge_w", "ac_surge_w", "dc_surge_w")


def growth_of(
    system: System, brief: Brief, cheapest_upgrade: Callable[[float], System | None]
) -> Growth | None:
    """Every appliance draws more, at the same times. `cheapest_upgrade` takes the load's multiplier."""
    inputs = brief.inputs
    scale = 1 + inputs.risk_ranges.growth
    if scale == 1:
        return None
    year = dispatch.simulate(brief.year, replace(system.design, load_scale=scale))
    problems, hours = _overloads(system, brief, scale), year.unserved_hours.item()
    if year.unserved_kwh > scale * brief.allowed_kwh + 1e-6:
        problems.append(f"Power runs short for {hours:,.0f} hours a year, which misses your target.")
    upgraded = cheapest_upgrade(scale) if problems else None
    monthly_cost = costs.monthly_running_costs(system.plant, year, inputs.economics).item()
    return Growth(
        load_increase=inputs.risk_ranges.growth,
        served_fraction=year.served_fraction.item(),
        unserved_hours=hours,
        extra_monthly_cost=monthly_cost - system.monthly_running_cost,
        problems=tuple(problems),
        upgrade=_upgrade(system, upgraded) if upgraded else None,
    )


def _overloads(system: System, brief: Brief, scale: float) -> list[str]:
    """No margin is asked for: growth is what it was kept for."""
    demand = replace(brief.demand, **{name: scale * getattr(brief.demand, name) for name in _POWERS})
    inverter, count, bank = system.inverter, system.inverter_count, system.bank
    power_factor = brief.inputs.electrical.power_factor
    peak_a, surge_a = matching.battery_currents_a(inverter, count, bank.voltage_v, demand)
    faults = (
        matching.power_fault(inverter, count, demand.ac_peak_w, power_factor, 0.0, brief.inverter_derate),
        matching.surge_fault(inverter, count, demand.ac_surge_w),
        matching.current_fault(bank.battery, bank.series, bank.parallel, peak_a, surge_a),
        matching.battery_input_fault(inverter, count, bank.voltage_v, peak_a),
    )
    return [fault for fault in faults if fault]


def _upgrade(system: System, upgraded: System) -> Upgrade:
    had = {(line.role, line.name): line.quantity for line in system.lines}
    roles = {role for role, _ in had}
    changes = []
    for line in upgraded.lines:
        key = (line.role, line.name)
        added = line.quantity - had.get(key, 0)
        if line.group == "equipment" and added > 0:
            verb = "Change to" if key not in had and line.role in roles else "Add"
            changes.append(f"{verb} {added:f} × {line.name}")
    return Upgrade(
        changes=tuple(changes) or ("Rewire the parts that are there",),
        extra_price=added_price(system, upgraded),
        served_fraction=upgraded.served_fraction,
    )
