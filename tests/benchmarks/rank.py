"""Ranking Turkey's 81 provinces: python -m tests.benchmarks.rank"""

import gc
import time
from functools import _lru_cache_wrapper

from tests.benchmarks.support import start_site

TARGET_S = 2


def forget():
    """Empty every cache that the project keeps, as for a country that nobody has asked about."""
    for each in gc.get_objects():
        if type(each) is _lru_cache_wrapper and each.__module__.startswith("calculators."):
            each.cache_clear()


def timed(label, work):
    wall, cpu = time.perf_counter(), time.process_time()
    work()
    print(f"{label:<46}{time.perf_counter() - wall:6.2f} s, {time.process_time() - cpu:5.2f} s of CPU")


def main():
    start_site()
    from calculators import examples, registry, service
    from calculators.reports.html import render_blocks

    def rank(plane):
        outcome = service.calculate(
            registry.get("rank"), examples.load("rank", "turkey") | {"sun_plane": plane}
        )
        assert len(outcome.result.towns) == 81
        report = service.report(outcome)
        render_blocks(report.blocks, report.currency)

    print(f"From the request to the result's HTML. The target is under {TARGET_S} s.")
    timed("First in the process, with imports (no target)", lambda: rank("horizontal"))
    for plane in ("horizontal", "array"):
        forget()
        timed(f"Sun on the {plane}, cold caches", lambda plane=plane: rank(plane))
        timed(f"Sun on the {plane}, asked again", lambda plane=plane: rank(plane))


if __name__ == "__main__":
    main()
