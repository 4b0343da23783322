"""The compiled loop behind `dispatch`. Importing it imports numba.

Hours are the outer loop and designs the inner one, which has no branches, so that the processor works on
several designs at once. A block of designs lives in one small array with fixed offsets: the compiler can then
see that nothing overlaps, and the block stays in the fastest cache. An hour is four short passes over the
block, since in one long pass each sum would wait for the one before it.

Array, battery and DC loads share a bus behind the inverter; grid and generator are on the AC side.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from numba import njit
from numpy.typing import NDArray

from calculators.engine.year import Floats

_BLOCK = 64
# Designs are run this many at a time, so a small batch does not pay for a whole block.
_LANES = 8
# The year's last week is run first, from empty, to find the charge on 1 January.
_RUN_IN_HOURS = 168
# Less than this is rounding error: it starts no generator and counts as no outage.
_NOTHING_KW = 1e-9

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
# Where each row of a block starts: the ratings, the totals, then the working rows.
(
    _PV_KWP, _CONTROLLER_KW, _CONTROLLER_EFF,
    _BATTERY_KWH, _CHARGE_KW, _DISCHARGE_KW, _CHARGE_EFF, _DISCHARGE_EFF,
    _INVERTER_KW, _INVERTER_EFF, _IDLE_KW, _CHARGER_KW, _CHARGER_EFF,
    _GRID_HOURS, _GRID_RESERVE,
    _GENERATOR_KW, _MIN_LOAD, _CYCLE_START, _CYCLE_STOP, _LOAD_SCALE,
    _UNSERVED, _UNSERVED_HOURS, _PV, _SPILLED, _GRID, _GENERATOR, _DUMPED,
    _GENERATOR_HOURS, _CHARGE, _DISCHARGE, _LOSS, _STORED,
    _RUNNING, _PER_CHARGE_EFF, _PER_DISCHARGE_EFF, _PER_INVERTER_EFF, _PER_CHARGER_EFF,
    _PV_GAIN, _RESERVE_KWH, _START_KWH, _STOP_KWH,
    _SPARE, _CAN_GIVE, _CAN_TAKE, _FREE, _AVAILABLE_KW, _SOURCE, _CHARGER, _ASKED, _LEFT_OVER,
    _SIZE,
) = range(0, 51 * _BLOCK, _BLOCK)  # fmt: skip
_RATING_COUNT, _TOTAL_COUNT = len(RATINGS), len(TOTALS)

# No value is NaN or infinite, so `_min` and `_max` may be single instructions. Sums are not reordered, so a
# design gets the same answer wherever it stands in a batch.
_FLAGS = {"nnan", "ninf", "nsz", "contract"}
_inline = njit(inline="always", fastmath=_FLAGS)


# The built-in `min` and `max` are still calls when the compiler looks for loops to vectorise.
@_inline
def _min(x: float, y: float) -> float:
    return x if x < y else y


@_inline
def _max(x: float, y: float) -> float:
    return x if x > y else y


@_inline
def _plan(b: Floats, i: int, sun: float, ac_kw: float, dc_kw: float, threshold: float, may_run: bool) -> None:
    """Whether the generator may start, and what the bus can spare once the battery has had its share."""
    ac, dc = ac_kw * b[_LOAD_SCALE + i], dc_kw * b[_LOAD_SCALE + i]
    pv = _min(sun * b[_PV_GAIN + i], b[_CONTROLLER_KW + i])
    spare = pv - b[_IDLE_KW + i] - dc
    stored, capacity = b[_STORED + i], b[_BATTERY_KWH + i]
    can_give = _min(b[_DISCHARGE_KW + i], stored * b[_DISCHARGE_EFF + i])
    can_take = _min(b[_CHARGE_KW + i], (capacity - stored) * b[_PER_CHARGE_EFF + i])

    # Both sides of each choice are read first: a read inside a condition is slow in a vector.
    reserve_kwh, rated_kw = b[_RESERVE_KWH + i], b[_GENERATOR_KW + i]
    start_kwh, stop_kwh = b[_START_KWH + i], b[_STOP_KWH + i]
    grid_on = threshold < b[_GRID_HOURS + i]
    short = ac - _min(b[_INVERTER_KW + i], (spare + can_give) * b[_INVERTER_EFF + i]) > _NOTHING_KW
    cycling = stored + _NOTHING_KW < _max(start_kwh, stop_kwh * b[_RUNNING + i])
    starts = ((short & (ac_kw + dc_kw > 0)) | cycling) & may_run & (not grid_on)

    # One rule serves grid, cycle charging and load following: steer the battery to a level of charge.
    gap_kwh = (reserve_kwh if grid_on else stop_kwh) - stored
    aim = _max(gap_kwh * b[_PER_CHARGE_EFF + i], gap_kwh * b[_DISCHARGE_EFF + i])
    b[_FREE + i] = spare - _max(_min(aim, can_take), -can_give)
    b[_AVAILABLE_KW + i] = rated_kw if starts else 0.0
    b[_SPARE + i], b[_CAN_GIVE + i], b[_CAN_TAKE + i] = spare, can_give, can_take
    b[_PV + i] += pv


@_inline
def _draw(b: Floats, i: int, ac_kw: float, threshold: float) -> None:
    """Take from grid or generator what the AC load and the charger want."""
    ac, free, available_kw = ac_kw * b[_LOAD_SCALE + i], b[_FREE + i], b[_AVAILABLE_KW + i]
    inverted = _min(_min(ac, b[_INVERTER_KW + i]), _max(free, 0.0) * b[_INVERTER_EFF + i])
    wanted = ac - inverted + _min(_max(-free, 0.0), b[_CHARGER_KW + i]) * b[_PER_CHARGER_EFF + i]
    grid = wanted if threshold < b[_GRID_HOURS + i] else 0.0
    generator = _min(_max(wanted, b[_MIN_LOAD + i] * available_kw), available_kw)
    generator = generator if wanted > _NOTHING_KW else 0.0
    running = 1.0 if generator > 0 else 0.0
    b[_SOURCE + i], b[_RUNNING + i] = grid + generator, running
    b[_GRID + i] += grid
    b[_GENERATOR + i] += generator
    b[_GENERATOR_HOURS + i] += running


@_inline
def _balance(b: Floats, i: int, ac_kw: float) -> None:
    """The source feeds the AC load, then the charger. The battery balances the bus as far as it can."""
    beyond_load = b[_SOURCE + i] - ac_kw * b[_LOAD_SCALE + i]
    charger = _min(_max(beyond_load, 0.0) * b[_CHARGER_EFF + i], b[_CHARGER_KW + i])
    asked = _min(_max(-beyond_load, 0.0), b[_INVERTER_KW + i])
    net = b[_SPARE + i] + charger - asked * b[_PER_INVERTER_EFF + i]
    charge, discharge = _min(_max(net, 0.0), b[_CAN_TAKE + i]), _min(_max(-net, 0.0), b[_CAN_GIVE + i])
    stored = b[_STORED + i] + charge * b[_CHARGE_EFF + i] - discharge * b[_PER_DISCHARGE_EFF + i]
    b[_STORED + i] = _min(_max(stored, 0.0), b[_BATTERY_KWH + i])
    b[_CHARGER + i], b[_ASKED + i], b[_LEFT_OVER + i] = charger, asked, net - charge + discharge
    b[_CHARGE + i] += charge
    b[_DISCHARGE + i] += discharge


@_inline
def _settle(b: Floats, i: int, ac_kw: float, dc_kw: float, with_loss: bool) -> None:
    """A surplus is taken from the charger, then the array; a shortfall from AC load, DC load, then idle."""
    beyond_load = b[_SOURCE + i] - ac_kw * b[_LOAD_SCALE + i]
    surplus, missing = _max(b[_LEFT_OVER + i], 0.0), _max(-b[_LEFT_OVER + i], 0.0)
    refused = _min(surplus, b[_CHARGER + i])
    charger_out = b[_CHARGER + i] - refused
    charger_in = charger_out * b[_PER_CHARGER_EFF + i]
    drawn = b[_ASKED + i] * b[_PER_INVERTER_EFF + i]
    ac_cut = _min(missing, drawn)
    dc_cut = _min(missing - ac_cut, dc_kw * b[_LOAD_SCALE + i])
    inverted = b[_ASKED + i] - ac_cut * b[_INVERTER_EFF + i]
    unserved = _max(-beyond_load, 0.0) - inverted + dc_cut
    idle = b[_IDLE_KW + i] - (missing - ac_cut - dc_cut)
    b[_UNSERVED + i] += unserved if unserved > _NOTHING_KW else 0.0
    b[_UNSERVED_HOURS + i] += 1.0 if unserved > _NOTHING_KW else 0.0
    b[_SPILLED + i] += surplus - refused
    b[_DUMPED + i] += _max(beyond_load, 0.0) - charger_in
    if with_loss:
        b[_LOSS + i] += idle + (drawn - ac_cut - inverted) + (charger_in - charger_out)


def _compiled(function: Callable[..., None]) -> Callable[..., None]:
    """Kept on disk: in NUMBA_CACHE_DIR, beside this file or in the user's cache, whichever can be written."""
    options: dict[str, Any] = {"nogil": True, "fastmath": _FLAGS, "error_model": "numpy"}
    try:
        return njit(cache=True, **options)(function)
    except RuntimeError:  # none can, so each process compiles its own
        return njit(**options)(function)


@_compiled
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
    """Fill `totals` with a column for each design or, if `hourly`, for each hour of the only design.

    The converters' loss is added up only if `hourly`: it takes a tenth of the time, and the balance gives it.
    """
    hours, count = sun.size, ratings.shape[1]
    b = np.empty(_SIZE)
    for first in range(0, count, _BLOCK):
        used = min(_BLOCK, count - first)
        groups = (used + _LANES - 1) // _LANES
        b[:] = 0.0
        # The last design is repeated to fill its group: a loop of fixed length is the fastest.
        for i in range(_LANES * groups):
            for row in range(_RATING_COUNT):
                b[row * _BLOCK + i] = ratings[row, first + min(i, used - 1)]
            b[_PER_CHARGE_EFF + i] = 1 / b[_CHARGE_EFF + i]
            b[_PER_DISCHARGE_EFF + i] = 1 / b[_DISCHARGE_EFF + i]
            b[_PER_INVERTER_EFF + i] = 1 / b[_INVERTER_EFF + i]
            b[_PER_CHARGER_EFF + i] = 1 / b[_CHARGER_EFF + i]
            b[_PV_GAIN + i] = b[_PV_KWP + i] * b[_CONTROLLER_EFF + i]
            b[_RESERVE_KWH + i] = b[_GRID_RESERVE + i] * b[_BATTERY_KWH + i]
            b[_START_KWH + i] = b[_CYCLE_START + i] * b[_BATTERY_KWH + i]
            b[_STOP_KWH + i] = b[_CYCLE_STOP + i] * b[_BATTERY_KWH + i]
        for step in range(-min(_RUN_IN_HOURS, hours), hours):
            h = step + hours if step < 0 else step
            if step == 0:
                b[_UNSERVED:_STORED] = 0.0
            light, ac, dc, threshold, allowed = sun[h], ac_kw[h], dc_kw[h], grid_thresholds[h], may_run[h]
            for group in range(groups):
                for lane in range(_LANES):
                    _plan(b, _LANES * group + lane, light, ac, dc, threshold, allowed)
            for group in range(groups):
                for lane in range(_LANES):
                    _draw(b, _LANES * group + lane, ac, threshold)
            for group in range(groups):
                for lane in range(_LANES):
                    _balance(b, _LANES * group + lane, ac)
            for group in range(groups):
                for lane in range(_LANES):
                    _settle(b, _LANES * group + lane, ac, dc, hourly)
            if hourly:
                for row in range(_TOTAL_COUNT):
                    totals[row, h] = b[_UNSERVED + row * _BLOCK]
                b[_UNSERVED:_STORED:_BLOCK] = 0.0
        if not hourly:
            for row in range(_TOTAL_COUNT):
                for i in range(used):
                    totals[row, first + i] = b[_UNSERVED + row * _BLOCK + i]
