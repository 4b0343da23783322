"""From a town, a load and a catalog to a priced system."""

from calculators.engine.climate.pv import array_year
from calculators.engine.power import dispatch
from calculators.engine.power.demand import demand_year
from calculators.engine.power.dispatch import Conditions, Operation
from calculators.engine.power.system_inputs import SystemInput
from calculators.engine.power.system_results import SystemResult


def year_of(inputs: SystemInput) -> Conditions:
    """The hours that every design for these inputs lives through."""
    sun = array_year(inputs.location, inputs.array, off_grid=inputs.supply.grid_hours == 0)
    return dispatch.conditions(demand_year(inputs.loads, inputs.profile), sun.dc_kw_per_kwp(), inputs.supply)


def record_hours(inputs: SystemInput, result: SystemResult) -> Operation:
    """The 8,760 hours of the recommended system. It needs no catalog, so a stored study will do."""
    return dispatch.record(year_of(inputs), result.recommended.design)
