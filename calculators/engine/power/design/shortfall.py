"""What a system that misses its target will not carry."""

from bisect import bisect_left
from collections.abc import Callable, Collection
from dataclasses import replace

import numpy as np

from calculators.engine.power import dispatch
from calculators.engine.power.demand import demand_year
from calculators.engine.power.design.brief import Brief, brief_for
from calculators.engine.power.design.study import Comparison, Study
from calculators.engine.power.parts import PartsCatalog
from calculators.engine.power.system_inputs import SystemInput
from calculators.engine.power.system_results import Shortfall, System
from calculators.engine.schema import InputError
from calculators.engine.year import DAYS_IN_MONTH, DAYS_PER_YEAR

_MOST_PUT_BACK = 8


def without(inputs: SystemInput, rows: Collection[int]) -> SystemInput:
    """The same study with some appliances left off. A typed fuel spend shrinks with the use."""
    if not rows:
        return inputs
    loads = tuple(load for row, load in enumerate(inputs.loads) if row not in rows)
    supply = inputs.supply
    if supply.monthly_fuel_spend:
        share = (
            demand_year(loads, inputs.profile).daily_kwh / demand_year(inputs.loads, inputs.profile).daily_kwh
        )
        supply = supply.model_copy(update={"monthly_fuel_spend": supply.monthly_fuel_spend * share})
    return inputs.model_copy(update={"loads": loads, "supply": supply})


def _fewest(rows: list[int], keep_one: bool, enough: Callable[[list[int]], bool]) -> list[int] | None:
    """The shortest start of `rows` that is enough to leave off, less any that can then be put back."""
    counts = range(1, len(rows) + 1 - keep_one)
    place = bisect_left(counts, True, key=lambda count: enough(rows[:count]))
    if place == len(counts):
        return None
    off = rows[: counts[place]]
    for row in off[-2::-1][:_MOST_PUT_BACK]:
        if enough(fewer := [other for other in off if other != row]):
            off = fewer
    return off


def shortfall_of(brief: Brief, system: System, comparison: Comparison) -> Shortfall | None:
    if comparison.missed_because is None:
        return None
    inputs = brief.inputs

    def meets_target(rows: list[int]) -> bool:
        demand = demand_year(
            [load for row, load in enumerate(inputs.loads) if row not in rows], inputs.profile
        )
        year = replace(brief.year, ac_kw=demand.ac_kw, dc_kw=demand.dc_kw)
        return bool(
            dispatch.simulate(year, system.design).served_fraction[0] >= inputs.target_served_fraction
        )

    used = [row for row, load in enumerate(inputs.loads) if load.daily_wh]
    hungriest = sorted(used, key=lambda row: -inputs.loads[row].daily_wh / inputs.loads[row].quantity)
    off = _fewest(hungriest, inputs.profile is None, meets_target) or []
    return Shortfall(
        cause=comparison.missed_because,
        unserved_kwh_per_day=system.unserved_kwh / DAYS_PER_YEAR,
        worst_month=worst_month(system),
        leave_off=tuple(inputs.loads[row].name for row in off),
        price_to_meet_target=comparison.price_to_meet_target,
    )


def worst_month(system: System) -> int:
    """The one with the most unserved; or else the least sun."""
    unserved, output = (
        np.divide(kwh, DAYS_IN_MONTH) for kwh in (system.monthly.unserved_kwh, system.monthly.output_kwh)
    )
    return int(np.lexsort((output, -unserved))[0])


def beyond_budget(brief: Brief, catalog: PartsCatalog, least_price: float) -> list[int]:
    """The appliances to leave out for the budget to serve the rest. The heaviest go first, lights last."""
    inputs = brief.inputs

    def affordable(rows: list[int]) -> bool:
        try:
            study = Study(brief_for(without(inputs, rows)), catalog)
        except InputError:
            return False
        price = study.price_to_meet_target()
        return price is not None and price <= (inputs.budget or 0)

    def burden(row: int) -> float:
        load = inputs.loads[row]
        return load.watts * load.surge_factor

    heaviest = sorted(
        (row for row, load in enumerate(inputs.loads) if load.daily_wh), key=burden, reverse=True
    )
    off = _fewest(heaviest, inputs.profile is None, affordable)
    if off is None:
        raise InputError(
            "budget",
            f"This buys no system. The cheapest that can start and carry your load costs {inputs.currency} "
            f"{least_price:,.0f}, and leaving off appliances does not bring it within reach.",
        )
    return sorted(off)
