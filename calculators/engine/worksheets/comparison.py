"""Solar against a generator: both sized for one load, and costed over the same years."""

from typing import Literal

import numpy as np

from calculators.engine.economics.measures import Appraisal, appraise
from calculators.engine.power.demand import Demand, demand_year
from calculators.engine.schema import InputError, Result, Step, field
from calculators.engine.working import Working
from calculators.engine.worksheets import amp_hour, check, costing, generator
from calculators.engine.worksheets.amp_hour import AmpHourInput, AmpHourSizing
from calculators.engine.worksheets.generator import ChosenGenerator, GeneratorInput, Running
from calculators.engine.worksheets.inputs import AtSite, Counts, Salvage, salvage_field, sun_hours_field
from calculators.engine.worksheets.parts import Shelf
from calculators.engine.worksheets.sun import ALL_MONTHS, off_grid_array
from calculators.engine.year import DAYS_PER_YEAR


class ComparisonInput(GeneratorInput, AmpHourInput, AtSite):
    sun_hours: float | None = sun_hours_field()
    counts: Counts = field("Your own numbers of parts", Counts())
    generator_hours_per_day: float | None = field(
        "Hours the generator runs a day",
        None,
        ge=0.1,
        le=24,
        help="Left blank, it runs in every hour when an appliance is on.",
    )
    salvage: Salvage = salvage_field("share_of_capital")


class ComparisonResult(Result):
    cheaper: Literal["pv", "generator"]
    saving: float  # of the cheaper, at present worth
    yearly_kwh: float
    sizing: AmpHourSizing
    pv: costing.LifeCycle
    pv_steps: tuple[Step, ...]
    generator: costing.LifeCycle
    generator_chosen: ChosenGenerator
    generator_running: Running
    generator_steps: tuple[Step, ...]
    appraisal: Appraisal  # of solar, against the generator
    check: check.Check


def _generator_hours(work: Working, inputs: ComparisonInput, demand: Demand) -> float:
    daily = inputs.generator_hours_per_day
    note = ""
    if daily is None:
        daily = np.count_nonzero(demand.ac_kw + demand.dc_kw) / DAYS_PER_YEAR
        note = "The hours in which an appliance is on. One with no stated times is put in the evening."
    return work.step(
        "Running hours a year", "hours a day × 365", "{} × 365", daily, value=daily * 365, note=note
    )


def compare(inputs: ComparisonInput, shelf: Shelf) -> ComparisonResult:
    demand = demand_year(inputs.loads)
    yearly_kwh = demand.daily_kwh * DAYS_PER_YEAR
    sun = amp_hour.least_sun(inputs, inputs.location, ALL_MONTHS, inputs.sun_hours)
    kit = amp_hour.fit(inputs, shelf, demand, sun, inputs.counts)
    pv = costing.life_cycle(costing.kit_ledger(inputs, kit), yearly_kwh, inputs.inflation)
    pv_work, work = Working(), Working()
    costing.show_life_cycle(pv_work, inputs, pv, yearly_kwh)

    chosen = generator.choose(inputs, shelf)
    generator.show_choice(work, inputs, chosen)
    hours = _generator_hours(work, inputs, demand)
    if yearly_kwh / hours > (1 + 1e-9) * chosen.model.power_w / 1000:
        raise InputError(
            "generator_hours_per_day",
            f"It takes at least {1000 * demand.daily_kwh / chosen.model.power_w:.1f} hours for this "
            f"generator to make the day's {demand.daily_kwh:.3g} kWh.",
        )
    year = generator.running(chosen.model, hours, yearly_kwh / hours)
    generator.show_running(work, chosen, year)
    ledger = generator.record(costing.empty_ledger(inputs), inputs, chosen, year)
    fuelled = costing.life_cycle(ledger, yearly_kwh, inputs.inflation)
    costing.show_life_cycle(work, inputs, fuelled, yearly_kwh, inputs.fuel_rise)

    costing.show_net_present_value(pv_work, pv, fuelled)
    appraisal = appraise(pv.ledger, ledger)
    return ComparisonResult(
        cheaper="pv" if appraisal.npv > 0 else "generator",
        saving=abs(appraisal.npv),
        yearly_kwh=yearly_kwh,
        sizing=amp_hour.explain(inputs, kit, sun, inputs.counts),
        pv=pv,
        pv_steps=pv_work.steps,
        generator=fuelled,
        generator_chosen=chosen,
        generator_running=year,
        generator_steps=work.steps,
        appraisal=appraisal,
        check=check.simulate(kit, demand, off_grid_array(inputs.location, inputs.array)),
    )
