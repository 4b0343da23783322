"""The least-cost array and battery, in any size, for comparing a synthetic year with a recorded one."""

import numpy as np

from calculators.engine.climate.pv import ArraySetup, array_year
from calculators.engine.power.demand import demand_year
from calculators.engine.power.dispatch import Designs, conditions, simulate
from calculators.engine.power.loads import Load
from calculators.engine.power.supply import Supply

LOADS = {
    "steady": [Load(watts=400, hours_per_day=24)],
    "home": [Load(watts=200, hours_per_day=24), Load(watts=1000, start="18:00", end="23:00")],
    "office": [Load(watts=100, hours_per_day=24), Load(watts=800, start="08:00", end="17:00")],
}
# Over their lives, a mounted kWp costs about as much as a usable kWh of lithium battery with its replacement.
KWP_IN_KWH = 1.0


def _served(year, pv_kwp, battery_kwh):
    losses = {"charge_efficiency": 0.97, "discharge_efficiency": 0.97, "inverter_efficiency": 0.93}
    return simulate(year, Designs(pv_kwp=pv_kwp, battery_kwh=battery_kwh, **losses)).served_fraction


def _least_cost(year, kwp_in_kwh):
    """For each mix of array and battery, bisect for the budget that serves 99 %; keep the smallest."""
    array_share = np.linspace(0.08, 0.85, 32)
    low, high = np.full(32, 2.0), np.full(32, 400.0)
    for _ in range(13):
        budget = np.sqrt(low * high)
        enough = _served(year, budget * array_share / kwp_in_kwh, budget * (1 - array_share)) >= 0.99
        low, high = np.where(enough, low, budget), np.where(enough, budget, high)
    cost, share = high.min(), array_share[high.argmin()]
    return cost, cost * share / kwp_in_kwh, cost * (1 - share)


def design_error(means, records, load, kwp_in_kwh=KWP_IN_KWH):
    """How much dearer the design from monthly means is, and the share it leaves unserved in the record.

    `records` holds one site for each recorded year; they are lived through in turn.
    """
    demand = demand_year(LOADS[load])
    array = array_year(means, ArraySetup(), off_grid=True)
    same_plane = ArraySetup(tilt_deg=array.tilt_deg)
    years = [conditions(demand, array_year(site, same_plane).dc_kw_per_kwp(), Supply()) for site in records]
    real = type(years[0])(
        *(np.concatenate(series) for series in zip(*(vars(y).values() for y in years), strict=True))
    )
    cost, pv_kwp, battery_kwh = _least_cost(conditions(demand, array.dc_kw_per_kwp(), Supply()), kwp_in_kwh)
    return cost / _least_cost(real, kwp_in_kwh)[0] - 1, 1 - _served(real, pv_kwp, battery_kwh).item()
