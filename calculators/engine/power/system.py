"""From a town, a load and a catalog to a priced system."""

from collections.abc import Iterator
from functools import partial
from typing import TypeVar

from calculators.engine.power import dispatch
from calculators.engine.power.demand import demand_year
from calculators.engine.power.design import explain, shortfall
from calculators.engine.power.design.brief import Brief, brief_for, sun_of
from calculators.engine.power.design.describe import Describer
from calculators.engine.power.design.space import Pick
from calculators.engine.power.design.study import Comparison, OverBudget, Study
from calculators.engine.power.design.upgrade import cheapest_upgrade
from calculators.engine.power.dispatch import Conditions, Operation
from calculators.engine.power.outlook import with_outlook
from calculators.engine.power.parts import PartsCatalog
from calculators.engine.power.system_inputs import KIND_WORDS, SystemInput
from calculators.engine.power.system_results import (
    LoadSummary,
    Offer,
    Option,
    PriceInForce,
    ReliabilityPoint,
    SearchEffort,
    Shortfall,
    Sun,
    SystemResult,
    Verdict,
)
from calculators.engine.year import DAYS_PER_YEAR, monthly_sums

_O = TypeVar("_O", bound=Option)

_AS_MUCH = 0.005  # served fractions this close are alike


def design_system(inputs: SystemInput, catalog: PartsCatalog, price_change: float = 0.0) -> SystemResult:
    """`price_change`, such as a discount, enters the recommended system's costs but not its bill."""
    study = Study(brief_for(inputs), catalog)
    try:
        return _result(study, study.compare(), price_change)
    except OverBudget as refusal:
        left_out = shortfall.beyond_budget(study.brief, catalog, refusal.least_price)
    smaller = Study(brief_for(shortfall.without(inputs, left_out)), catalog)
    return _part_of_load(_result(smaller, smaller.compare(), price_change), study, left_out)


def carried(inputs: SystemInput, result: SystemResult) -> SystemInput:
    """The inputs without any appliances that the budget left out."""
    return shortfall.without(inputs, result.shortfall.left_out if result.shortfall else ())


def year_of(inputs: SystemInput) -> Conditions:
    """The hours that every design for these inputs lives through."""
    demand = demand_year(inputs.loads, inputs.profile)
    return dispatch.conditions(demand, sun_of(inputs).dc_kw_per_kwp(), inputs.supply)


def record_hours(inputs: SystemInput, result: SystemResult) -> Operation:
    """The 8,760 hours of the recommended system. It needs no catalog, so a stored study will do."""
    return dispatch.record(year_of(carried(inputs, result)), result.recommended.design)


def _result(study: Study, comparison: Comparison, price_change: float) -> SystemResult:
    brief, inputs = study.brief, study.brief.inputs
    describer = Describer(study)
    chosen = comparison.choices[inputs.choice]
    built = describer.built(chosen.pick, price_change)
    system, baseline, generator = describer.system(built), describer.baseline, describer.generator_alone()

    def option(pick: Pick) -> Option:
        return built.option if pick == chosen.pick else describer.built(pick).option

    kinds = {built.option.kind: chosen} | comparison.kinds
    options = [
        *filter(None, (baseline, generator)),
        *(option(kinds[k].pick) for k in KIND_WORDS if k in kinds),
    ]
    points = study.reliability([*comparison.choices.values(), *comparison.kinds.values()])
    proved = study.search.proved and study.stock.is_whole
    warnings = [*study.rivals.today.notes, *explain.warnings(brief, system, baseline, generator)]
    if not proved:
        warnings.append(
            "There were too many designs to rule out every one. A slightly cheaper one may exist."
        )
    result = SystemResult(
        load=_load(brief),
        sun=Sun(
            tilt_deg=brief.sun.tilt_deg,
            azimuth_deg=brief.sun.azimuth_deg,
            monthly_poa_kwh_m2=(monthly_sums(brief.sun.poa_w_m2) / 1000).tolist(),
            temperatures=brief.temperatures,
        ),
        verdict=_verdict(system, baseline),
        recommended=system,
        choices=[
            Offer(**dict(option(found.pick)), choice=name) for name, found in comparison.choices.items()
        ],
        options=options,
        baseline=baseline,
        energy_prices=tuple(_energy_prices(study)),
        reliability=[
            ReliabilityPoint(
                target=target,
                served_fraction=1 - found.figures["unserved_kwh"] / (brief.daily_kwh * DAYS_PER_YEAR),
                total_price=round(found.figures["price"], 2),
                life_cycle_cost=found.figures["cost"],
            )
            for target, found in points.items()
        ],
        shortfall=shortfall.shortfall_of(brief, system, comparison),
        warnings=warnings,
        assumptions=tuple(explain.assumptions(brief, system)),
        working=explain.working(brief, system),
        search=SearchEffort(
            designs=study.space.size,
            simulated=study.search.simulated,
            proved=proved,
            options_proved=proved and study.search.compared_in_full,
        ),
    )
    upgrade = partial(cheapest_upgrade, inputs, study.stock.catalog, system)
    return with_outlook(result, brief, study.rivals, upgrade)


def _load(brief: Brief) -> LoadSummary:
    demand = brief.demand
    return LoadSummary(
        daily_kwh=brief.daily_kwh,
        peak_w=demand.peak_w,
        surge_w=demand.surge_w,
        ac_daily_kwh=demand.ac_daily_kwh,
        dc_daily_kwh=demand.dc_daily_kwh,
        phases=brief.phases,
        typical_day_kw=(demand.ac_kw + demand.dc_kw).reshape(-1, 24).mean(axis=0).round(6).tolist(),
    )


def _verdict(system: Option, baseline: Option | None) -> Verdict:
    if baseline is None:
        return "first_power"
    if system.life_cycle_cost < baseline.life_cycle_cost:
        return "saves"
    as_good = baseline.meets_target or baseline.served_fraction > system.served_fraction - _AS_MUCH
    return "keep" if as_good else "more_power"


def _energy_prices(study: Study) -> Iterator[PriceInForce]:
    supply, rivals = study.brief.inputs.supply, study.rivals
    gensets = [*rivals.gensets, *([rivals.generator.genset] if rivals.generator else [])]
    generators = [rivals.today.generator, *(genset.generator for genset in gensets)]
    for fuel in dict.fromkeys(generator.fuel for generator in generators if generator):
        if price := supply.fuel_price(fuel):
            yield PriceInForce(
                kind=fuel,
                price=price.price_per_litre,
                price_date=price.price_date,
                price_is_sample=price.price_is_sample,
            )
    if supply.grid_hours:
        yield PriceInForce(
            kind="grid",
            price=supply.tariff_per_kwh,
            price_date=supply.tariff_date,
            price_is_sample=supply.tariff_is_sample,
        )


def _part_of_load(result: SystemResult, whole: Study, left_out: list[int]) -> SystemResult:
    """A result for the appliances that the budget can carry, told against all that was asked for."""
    share = result.load.daily_kwh / whole.brief.daily_kwh

    def of_whole(option: _O) -> _O:
        if option.kind in ("today", "generator"):
            return option
        return option.model_copy(
            update={"served_fraction": share * option.served_fraction, "meets_target": False}
        )

    system = of_whole(result.recommended)
    names = tuple(whole.brief.inputs.loads[row].name for row in left_out)
    warning = (
        f"Never plug these into this system: {', '.join(names)}. Costs and savings are for the rest alone."
    )
    return result.model_copy(
        update={
            "recommended": system,
            "choices": tuple(map(of_whole, result.choices)),
            "options": tuple(map(of_whole, result.options)),
            "warnings": (warning, *result.warnings),
            "shortfall": Shortfall(
                cause="budget",
                unserved_kwh_per_day=(1 - system.served_fraction) * whole.brief.daily_kwh,
                worst_month=shortfall.worst_month(system),
                leave_off=names,
                price_to_meet_target=whole.price_to_meet_target(),
                left_out=left_out,
            ),
        }
    )
