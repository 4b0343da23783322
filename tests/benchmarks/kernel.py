"""The dispatch kernel and its costing beside Microgrids.py, on one core: python -m tests.benchmarks.kernel"""

import os
import subprocess
import sys
import tempfile
import time
from dataclasses import replace

import microgrids
import numpy as np

from calculators.engine.power import costs, dispatch
from calculators.engine.power.grid import grid_thresholds
from calculators.engine.power.supply import Supply
from tests.engine.power.peer import random_pair

FIRST_RUN = """
import time
from calculators.engine.power import dispatch
start = time.process_time()
dispatch.warm_up()
print(time.process_time() - start)
"""


def median_cpu_s(*works):
    """In turn, 41 times, so that a busy machine slows each alike."""

    def once(work):
        start = time.process_time()
        work()
        return time.process_time() - start

    return np.median([[once(work) for work in works] for _ in range(41)], axis=0)


def full_batch(pair, count):
    """With all that the peer lacks: converters, grid, least load and cycle charging."""
    between = np.random.default_rng(0).uniform
    return replace(
        pair.design,
        pv_kwp=pair.design.pv_kwp * between(0.2, 2, count),
        battery_kwh=pair.design.battery_kwh * between(0.2, 2, count),
        inverter_kw=pair.design.generator_kw * between(1, 2, count),
        inverter_efficiency=0.93,
        idle_kw=0.01 * pair.design.generator_kw,
        charger_kw=pair.design.generator_kw / 2,
        charger_efficiency=0.9,
        grid_hours_per_day=between(0, 16, count),
        generator_min_load=0.3,
        cycle_start=0.1,
        cycle_stop=0.8 * (np.arange(count) % 2),
    )


def main():
    pair = random_pair(0)
    year = replace(pair.year, dc_kw=pair.year.ac_kw / 10, grid_thresholds=grid_thresholds(Supply()))
    dispatch.warm_up()
    for count in (1, 8, 32, 100, 1000):
        designs = full_batch(pair, count)

        def ours(designs=designs):
            costs.life_cycle_costs(pair.plant, dispatch.simulate(year, designs), pair.economics)

        batch_s, theirs_s = median_cpu_s(ours, lambda: microgrids.simulate(pair.theirs))
        target = " (target 500×, aim 1,000×)" if count == 1000 else ""
        print(
            f"A design-year in a batch of {count:>4}: {batch_s / count * 1e6:6.1f} µs; "
            f"Microgrids.py {theirs_s * 1e3:.1f} ms; {theirs_s * count / batch_s:,.0f}×{target}"
        )
    with tempfile.TemporaryDirectory() as folder:
        for state in ("compiled", "loaded from disk"):
            printed = subprocess.check_output(
                [sys.executable, "-c", FIRST_RUN], env=os.environ | {"NUMBA_CACHE_DIR": folder}
            )
            print(f"First run, {state}: {float(printed):.1f} s")


if __name__ == "__main__":
    main()
