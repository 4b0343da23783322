"""The cheapest way to enlarge a system that is already installed."""

import numpy as np

from calculators.engine.power.design.brief import brief_for
from calculators.engine.power.design.describe import Describer
from calculators.engine.power.design.search import Goal
from calculators.engine.power.design.study import Study
from calculators.engine.power.parts import PartsCatalog
from calculators.engine.power.system_inputs import PinnedParts, SystemInput
from calculators.engine.power.system_results import System
from calculators.engine.schema import InputError


def cheapest_upgrade(
    inputs: SystemInput, catalog: PartsCatalog, system: System, scale: float
) -> System | None:
    """A system that meets the target with the load times `scale`, or None if the catalog has none.

    It keeps every panel and battery and adds more of the same. The inverter is kept, added to or changed.
    """
    loads = tuple(load.model_copy(update={"watts": load.watts * scale}) for load in inputs.loads)
    profile = inputs.profile and inputs.profile.model_copy(update={"scale": inputs.profile.scale * scale})
    grown = inputs.model_copy(update={"loads": loads, "profile": profile})
    found = []
    for inverter, count in ((system.inverter, system.inverter_count), (system.inverter, None), (None, None)):
        pins = PinnedParts(
            module=system.array.module if system.array else None,
            module_count=None if system.array else 0,
            battery=system.bank.battery,
            inverter=inverter,
            inverter_count=count,
        )
        try:
            if upgraded := _enlarged(_as_installed(grown, system, pins), catalog, system):
                found.append(upgraded)
        except InputError:
            continue
    return min(found, key=lambda upgraded: added_price(system, upgraded), default=None)


def added_price(system: System, upgraded: System) -> float:
    """Only what is added is paid for: a part that is taken out earns nothing back."""
    paid = {(line.role, line.name): line.amount for line in system.lines}
    return sum(max(float(line.amount - paid.get((line.role, line.name), 0)), 0.0) for line in upgraded.lines)


def _as_installed(inputs: SystemInput, system: System, pins: PinnedParts) -> SystemInput:
    """With the same wiring and settings, and any generator that came with it now counted as owned."""
    use, supply = system.generator, inputs.supply
    if use:
        owned = {"has_generator": True, "generator": use.generator, "generator_kva": None, "fuel": None}
        supply = supply.model_copy(
            update=owned | {"generator_hours_per_day": None, "monthly_fuel_spend": None}
        )
    settings = {"grid_reserve": system.grid_reserve, "strategy": use.strategy if use else None}
    return inputs.model_copy(
        update={
            "parts": pins,
            "supply": supply,
            "budget": None,
            "kind": system.kind,
            "use_generator": use is not None,
            "control": inputs.control.model_copy(update=settings),
            "electrical": inputs.electrical.model_copy(update={"phases": system.inverter.phases}),
        }
    )


def _enlarged(inputs: SystemInput, catalog: PartsCatalog, system: System) -> System | None:
    modules = system.array.count if system.array else 0
    brief = brief_for(inputs)
    study = Study(brief, catalog, least_modules=modules)
    space = study.space
    same_mode = [
        mode.kind == system.kind and bool(mode.genset) == bool(system.generator) for mode in space.modes
    ]
    no_smaller = [
        bank.units >= system.bank.count
        and space.stacks[stack].count * space.stacks[stack].inverter.continuous_w >= system.inverter_w
        for bank, stack in zip(space.banks, space.stack_of.tolist(), strict=True)
    ]
    goal = Goal(np.array(same_mode), "price", {"unserved_kwh": brief.allowed_kwh})
    (found,) = study.search.best([goal], np.array(no_smaller))
    describer = Describer(study)
    return describer.system(describer.built(found.pick)) if found else None
