"""The search over module counts."""

from collections.abc import Callable, Sequence

import numpy as np

from calculators.engine.drying.results import SweepPoint

_CHART_POINTS = 16
# Modules are added until the load is met or one more gives less than this share of what the first gave.
_LEAST_GAIN = 0.01
_LOAD_MET = 1 - 1e-9


def sweep(counts: Sequence[int], evaluate: Callable[[int], SweepPoint]) -> list[SweepPoint]:
    """Points for a chart, smallest first, among which is the count that saves the most.

    Each module gives less heat than the one before, so savings have one peak: it is bracketed on a coarse
    grid and then closed in on, at the cost of a few dozen evaluations whatever the size of the plant.
    """
    tried: dict[int, SweepPoint] = {}

    def point(index: int) -> SweepPoint:
        if index not in tried:
            tried[index] = evaluate(counts[index])
        return tried[index]

    def savings(index: int) -> float:
        return point(index).life_cycle_savings

    def exhausted(before: int, index: int) -> bool:
        gain = (point(index).solar_fraction - point(before).solar_fraction) / (counts[index] - counts[before])
        first_gain = point(0).solar_fraction / counts[0]
        return point(index).solar_fraction >= _LOAD_MET or gain <= _LEAST_GAIN * first_gain

    before, last = 0, min(1, len(counts) - 1)
    while last < len(counts) - 1 and not exhausted(before, last):
        before, last = last, min(2 * last, len(counts) - 1)

    grid = np.unique(np.linspace(0, last, _CHART_POINTS).round().astype(int)).tolist()
    for index in grid:
        point(index)
    known = sorted(tried)
    place = known.index(max(known, key=savings))
    low, best, high = known[max(place - 1, 0)], known[place], known[min(place + 1, len(known) - 1)]
    while max(best - low, high - best) > 1:
        trial = (low + best) // 2 if best - low > high - best else (best + high) // 2
        if savings(trial) > savings(best):
            low, high = (low, best) if trial < best else (best, high)
            best = trial
        else:
            low, high = (trial, high) if trial < best else (low, trial)
    return [tried[index] for index in sorted({*known, best})]
