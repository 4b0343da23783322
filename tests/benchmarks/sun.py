"""Designs from monthly means against designs from recorded hours, and the time that a town's year takes."""

import statistics
import time
from pathlib import Path

from tests.benchmarks.support import start_site

SHARED = Path(__file__).resolve().parents[3] / "shared"


def main():
    start_site()
    from calculators import registry, service
    from tests.engine.climate import sizing, years

    print("Cost against the design from recorded hours (target ±5 %), and share unserved in them (2 %):")
    for place in [*(years.OUTSIDE if SHARED.is_dir() else ()), *years.IN_PVLIB]:
        sites = years.means_only(place, SHARED), years.recorded(place, SHARED)
        errors = {load: sizing.design_error(*sites, load) for load in sizing.LOADS}
        print(
            f"  {place:15}", *(f"{load} {cost:+6.1%} {short:.1%} " for load, (cost, short) in errors.items())
        )

    times_ms = []
    for town in ("Abuja", "Kano", "Jos", "Enugu", "Sokoto", "Ilorin", "Makurdi", "Calabar"):
        start = time.process_time()
        service.calculate(registry.get("resource"), {"location": town})
        times_ms.append(1000 * (time.process_time() - start))
    print(f"resource, for a town not yet cached: {statistics.median(times_ms[1:]):.0f} ms of CPU")


if __name__ == "__main__":
    main()
