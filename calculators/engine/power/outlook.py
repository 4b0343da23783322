"""What is worked out about the recommended system only on request: its instalments and its risk."""

from collections.abc import Callable

from calculators.engine.power import dispatch
from calculators.engine.power.design.brief import Brief
from calculators.engine.power.design.rivals import Rivals
from calculators.engine.power.financing import finance
from calculators.engine.power.growth import growth_of
from calculators.engine.power.risk import Supplier, assess_system
from calculators.engine.power.risk_models import Rival
from calculators.engine.power.system_results import System, SystemResult


def with_outlook(
    result: SystemResult, brief: Brief, rivals: Rivals, cheapest_upgrade: Callable[[float], System | None]
) -> SystemResult:
    year, inputs, system, today = brief.year, brief.inputs, result.recommended, rivals.today
    if inputs.finance_plan:
        own = (system.plant, dispatch.simulate(year, system.design))
        financing = finance(inputs.finance_plan, own, (today.plant, today.operation), inputs.economics)
        result = result.model_copy(update={"financing": financing})
    if inputs.risk:
        risk = assess_system(
            Supplier(year, system.design, system.plant),
            *_rival(brief, rivals),
            inputs.economics,
            inputs.risk_ranges,
            growth_of(system, brief, cheapest_upgrade),
        )
        result = result.model_copy(update={"risk": risk})
    return result


def _rival(brief: Brief, rivals: Rivals) -> tuple[Supplier, Rival]:
    today, alone, has_power = rivals.today, rivals.generator, brief.inputs.has_power_today
    if alone and not has_power:
        return Supplier(brief.year, alone.design, alone.plant), "generator"
    return Supplier(today.conditions, today.design, today.plant), "today" if has_power else "nothing"
