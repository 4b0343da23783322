"""The compiled loop behind `dispatch`. Importing it imports numba.

Hours are the outer loop and designs the inner one, which has no branches, so that the processor works on
several designs at once. A block of designs lives in one small array with fixed offsets: the compiler can then
see that nothing overlaps, and the block stays in the fastest cache.
"""

import numpy as np
from numba import njit
from numpy.typing import NDArray

from calculators.engine.year import Floats

_BLOCK = 32
# The year's last week is run first, from empty, to find the charge on 1 January.
_RUN_IN_HOURS = 168
# Less than this is rounding error: it starts no generator and counts as no outage.
_NOTHING_KW = 1e-9

# Rows of `ratings`, then rows of `totals`, then the working rows.
RATINGS = (
    "pv_kwp", "controller_kw", "controller_efficiency",
    "battery_kwh", "charge_kw", "discharge_kw", "charge_efficiency", "discharge_efficiency",
    "inverter_kw", "inverter_efficiency", "idle_kw", "charger_kw", "charger_efficiency",
    "grid_hours_per_day", "grid_reserve",
    "generator_kw", "generator_min_load", "cycle_start", "cycle_stop", "load_scale",
)  # fmt: skip
TOTALS = (
    "unserved_kwh", "unserved_hours", "pv_kwh", "spilled_kwh", "grid_kwh", "generator_kwh", "dumped_kwh",
    "generator_hours", "charge_kwh", "discharge_kwh", "converter_loss_kwh", "stored_kwh",
)  # fmt: skip
(
    _PV_KWP, _CONTROLLER_KW, _CONTROLLER_EFF,
    _BATTERY_KWH, _CHARGE_KW, _DISCHARGE_KW, _CHARGE_EFF, _DISCHARGE_EFF,
    _INVERTER_KW, _INVERTER_EFF, _IDLE_KW, _CHARGER_KW, _CHARGER_EFF,
    _GRID_HOURS, _GRID_RESERVE,
    _GENERATOR_KW, _MIN_LOAD, _CYCLE_START, _CYCLE_STOP, _LOAD_SCALE,
    _UNSERVED, _UNSERVED_HOURS, _PV, _SPILLED, _GRID, _GENERATOR, _DUMPED,
    _GENERATOR_HOURS, _CHARGE, _DISCHARGE, _LOSS, _STORED,
    _RUNNING, _PER_CHARGE_EFF, _PER_DISCHARGE_EFF, _PER_INVERTER_EFF, _PER_CHARGER_EFF,
    _SIZE,
) = range(0, 38 * _BLOCK, _BLOCK)  # fmt: skip
_RATING_COUNT, _TOTAL_COUNT = len(RATINGS), len(TOTALS)

# No value is NaN or infinite, so `min` and `max` may be single instructions. Sums are not reordered, so a
# design gets the same answer wherever it stands in a batch.
_FLAGS = {"nnan", "ninf", "nsz"}


# The built-in `min` and `max` are still calls when the compiler looks for loops to vectorise.
@njit(inline="always")
def _min(x: float, y: float) -> float:
    return x if x < y else y


@njit(inline="always")
def _max(x: float, y: float) -> float:
    return x if x > y else y


@njit(inline="always", fastmath=_FLAGS)
def _hour(
    b: Floats, i: int, sun: float, ac_kw: float, dc_kw: float, grid_threshold: float, may_run: bool
) -> None:
    """One hour of design `i` in block `b`. Array, battery and DC loads share a bus behind the inverter."""
    ac, dc, idle = ac_kw * b[_LOAD_SCALE + i], dc_kw * b[_LOAD_SCALE + i], b[_IDLE_KW + i]
    pv = _min(sun * b[_PV_KWP + i] * b[_CONTROLLER_EFF + i], b[_CONTROLLER_KW + i])
    stored, capacity = b[_STORED + i], b[_BATTERY_KWH + i]
    inverter_kw, inverter_eff = b[_INVERTER_KW + i], b[_INVERTER_EFF + i]
    can_give = _min(b[_DISCHARGE_KW + i], stored * b[_DISCHARGE_EFF + i])
    can_take = _min(b[_CHARGE_KW + i], (capacity - stored) * b[_PER_CHARGE_EFF + i])
    spare = pv - idle - dc

    # Which outside source is on, and the charge that it steers the battery towards. Both sides of each choice
    # are read first: a read inside a condition would stop the compiler from using vectors.
    reserve_kwh, rated_kw = b[_GRID_RESERVE + i] * capacity, b[_GENERATOR_KW + i]
    start_kwh, stop_kwh = b[_CYCLE_START + i] * capacity, b[_CYCLE_STOP + i] * capacity
    grid_on = grid_threshold < b[_GRID_HOURS + i]
    short = ac - _min(inverter_kw, (spare + can_give) * inverter_eff) > _NOTHING_KW
    cycling = stored + _NOTHING_KW < _max(start_kwh, stop_kwh * b[_RUNNING + i])
    generator_kw = rated_kw if ((short & (ac + dc > 0)) | cycling) & may_run & (not grid_on) else 0.0
    gap_kwh = (reserve_kwh if grid_on else stop_kwh) - stored
    aim = _max(gap_kwh * b[_PER_CHARGE_EFF + i], gap_kwh * b[_DISCHARGE_EFF + i])
    free = spare - _max(_min(aim, can_take), -can_give)
    wanted = (
        ac
        - _min(_min(ac, inverter_kw), _max(free, 0.0) * inverter_eff)
        + _min(_max(-free, 0.0), b[_CHARGER_KW + i]) * b[_PER_CHARGER_EFF + i]
    )
    grid = wanted if grid_on else 0.0
    generator = _min(_max(wanted, b[_MIN_LOAD + i] * generator_kw), generator_kw)
    generator = generator if (wanted > _NOTHING_KW) else 0.0

    # The source feeds the AC load, then the charger. The battery balances the bus.
    source = grid + generator
    direct = _min(source, ac)
    charger = _min((source - direct) * b[_CHARGER_EFF + i], b[_CHARGER_KW + i])
    asked = _min(ac - direct, inverter_kw)
    drawn = asked * b[_PER_INVERTER_EFF + i]
    net = spare + charger - drawn
    surplus, deficit = _max(net, 0.0), _max(-net, 0.0)
    charge, discharge = _min(surplus, can_take), _min(deficit, can_give)

    # What the battery cannot take is first the charger's; what it cannot give is first the AC load's.
    refused = _min(surplus - charge, charger)
    charger_in = (charger - refused) * b[_PER_CHARGER_EFF + i]
    missing = deficit - discharge
    ac_cut = _min(missing, drawn)
    dc_cut = _min(missing - ac_cut, dc)
    inverted = asked - ac_cut * inverter_eff
    unserved = ac - direct - inverted + dc_cut
    idle_met = idle - (missing - ac_cut - dc_cut)

    stored += charge * b[_CHARGE_EFF + i] - discharge * b[_PER_DISCHARGE_EFF + i]
    running = 1.0 if generator > 0 else 0.0
    b[_STORED + i] = _min(_max(stored, 0.0), capacity)
    b[_RUNNING + i] = running
    b[_UNSERVED + i] += unserved if unserved > _NOTHING_KW else 0.0
    b[_UNSERVED_HOURS + i] += 1.0 if unserved > _NOTHING_KW else 0.0
    b[_PV + i] += pv
    b[_SPILLED + i] += surplus - charge - refused
    b[_GRID + i] += grid
    b[_GENERATOR + i] += generator
    b[_DUMPED + i] += source - direct - charger_in
    b[_GENERATOR_HOURS + i] += running
    b[_CHARGE + i] += charge
    b[_DISCHARGE + i] += discharge
    b[_LOSS + i] += idle_met + (drawn - ac_cut - inverted) + (charger_in - charger + refused)


@njit(cache=True, nogil=True, fastmath=_FLAGS, error_model="numpy")
def run(
    sun: Floats,
    ac_kw: Floats,
    dc_kw: Floats,
    grid_thresholds: Floats,
    may_run: NDArray[np.bool_],
    ratings: Floats,
    totals: Floats,
    hourly: bool,
) -> None:
    """Fill `totals` with a column for each design or, if `hourly`, for each hour of the only design."""
    hours, count = sun.size, ratings.shape[1]
    b = np.empty(_SIZE)
    for first in range(0, count, _BLOCK):
        used = min(_BLOCK, count - first)
        # The last design is repeated to fill the block: a loop of fixed length is the fastest.
        b[:] = 0.0
        for i in range(_BLOCK):
            for row in range(_RATING_COUNT):
                b[row * _BLOCK + i] = ratings[row, first + min(i, used - 1)]
            b[_PER_CHARGE_EFF + i] = 1 / b[_CHARGE_EFF + i]
            b[_PER_DISCHARGE_EFF + i] = 1 / b[_DISCHARGE_EFF + i]
            b[_PER_INVERTER_EFF + i] = 1 / b[_INVERTER_EFF + i]
            b[_PER_CHARGER_EFF + i] = 1 / b[_CHARGER_EFF + i]
        for step in range(-min(_RUN_IN_HOURS, hours), hours):
            h = step + hours if step < 0 else step
            if step == 0 or hourly:
                b[_UNSERVED:_STORED] = 0.0
            sun_now, ac_now, dc_now, threshold, allowed = (
                sun[h],
                ac_kw[h],
                dc_kw[h],
                grid_thresholds[h],
                may_run[h],
            )
            for i in range(_BLOCK):
                _hour(b, i, sun_now, ac_now, dc_now, threshold, allowed)
            if hourly:
                for row in range(_TOTAL_COUNT):
                    totals[row, h] = b[_UNSERVED + row * _BLOCK]
        if not hourly:
            for row in range(_TOTAL_COUNT):
                for i in range(used):
                    totals[row, first + i] = b[_UNSERVED + row * _BLOCK + i]
