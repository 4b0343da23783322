"""The design search, from a request to the whole comparison: python -m tests.benchmarks.search

Each figure is the median CPU time of a warm call on one core, with the starter catalog in the database.
The large catalog has ten of every panel, battery, inverter, controller and generator, each with its own price
and ratings, so that none can be dropped as a copy. Memory is the process's peak, libraries included.
"""

import random
import resource
import statistics
import time
from functools import partial

from tests.benchmarks.support import start_site

TODAY = {"grid_hours_per_day": 8, "grid_price_per_kwh": 60, "has_generator": True}
WORKS = [
    {"name": "Machines", "watts": 5000, "quantity": 6, "start": "08:00", "end": "17:00", "days_per_week": 6},
    {"name": "Cooling", "watts": 1200, "quantity": 10, "start": "09:00", "end": "18:00", "surge_factor": 3},
    {"name": "Cold store and lights", "watts": 8000, "hours_per_day": 24},
]
# The ratings that are varied together, so that each part stays possible.
VARIED = {
    "modules": [("power_w", "isc_a", "imp_a", "price")],
    "batteries": [("capacity_ah", "max_charge_a", "max_discharge_a", "price"), ("cycle_life",)],
    "inverters": [("rating_va", "continuous_w", "surge_w", "pv_max_w", "price"), ("idle_w",), ("charger_a",)],
    "controllers": [("charge_a", "price")],
    "generators": [("rating_va", "continuous_w", "price")],
}


def tenfold(catalog):
    between = random.Random(0).uniform

    def varied(part, groups, copy):
        changes = {"name": f"{part.name} ({copy})"}
        for names in groups:
            factor = between(0.9, 1.1)
            changes |= {name: getattr(part, name) * factor for name in names}
        changes["price"] = round(changes["price"] * between(0.9, 1.1))
        return part.model_copy(update=changes)

    return catalog.model_copy(
        update={
            kind: tuple(varied(part, groups, copy) for part in getattr(catalog, kind) for copy in range(10))
            for kind, groups in VARIED.items()
        }
    )


def timed(work, repeats):
    result, times_ms = work(), []
    for _ in range(repeats):
        start = time.process_time()
        work()
        times_ms.append(1000 * (time.process_time() - start))
    return statistics.median(times_ms), result


def effort(result):
    search = result.search
    proof = "proved" if search.proved else "not proved"
    return f"{search.simulated:,} of {search.designs:,} designs simulated, {proof}"


def main():
    start_site()
    from calculators import registry, service
    from calculators.engine.power.system import design_system
    from calculators.sources import company
    from calculators.sources.parts import parts_catalog

    house = next(preset["loads"] for preset in company.presets() if preset["name"] == "Family house")
    cases = (
        ("Family house, off the grid", {"loads": house}, 300),
        ("Family house, whole comparison", {"loads": house, "supply": TODAY}, 400),
        ("50 kW works, whole comparison", {"loads": WORKS, "supply": TODAY}, 1500),
        ("50 kW day and night", {"loads": [{"watts": 50_000, "hours_per_day": 24}], "supply": TODAY}, 1500),
    )
    calculator, large = registry.get("system"), tenfold(parts_catalog())
    for name, request, target_ms in cases:
        usual_ms, outcome = timed(partial(service.calculate, calculator, request | {"location": "Lagos"}), 5)
        print(f"{name}: {usual_ms:,.0f} ms (target {target_ms:,} ms); {effort(outcome.result)}")
        large_ms, result = timed(partial(design_system, outcome.inputs, large), 1)
        print(
            f"  with ten times the catalog: {large_ms / usual_ms:.1f}× as long (target 10×); {effort(result)}"
        )
    print(f"Peak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB (target 500 MB)")


if __name__ == "__main__":
    main()
