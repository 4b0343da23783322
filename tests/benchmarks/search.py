"""The design search, from a request to the whole comparison: python -m tests.benchmarks.search

Each figure is the median CPU time of five warm calls on one core. The two catalogs take turns.
The large catalog has ten of every panel, battery, inverter, controller and generator, each with its own price
and ratings, so that none can be dropped as a copy. Memory is the process's peak, libraries included.
"""

import random
import resource
import time
from copy import copy
from decimal import Decimal

import numpy as np

from tests.benchmarks.support import start_site

TODAY = {"grid_hours_per_day": 8, "grid_price_per_kwh": 60, "has_generator": True}
WORKS = [
    {"name": "Machines", "watts": 5000, "quantity": 6, "start": "08:00", "end": "17:00", "days_per_week": 6},
    {"name": "Cooling", "watts": 1200, "quantity": 10, "start": "09:00", "end": "18:00", "surge_factor": 3},
    {"name": "Cold store and lights", "watts": 8000, "hours_per_day": 24},
]
# The ratings that are varied together, so that each part stays possible.
VARIED = {
    "module": [("power_w", "isc_a", "imp_a", "price")],
    "battery": [("capacity_ah", "max_charge_a", "max_discharge_a", "price"), ("cycle_life",)],
    "inverter": [("rating_va", "continuous_w", "surge_w", "pv_max_w", "price"), ("idle_w",), ("charger_a",)],
    "controller": [("charge_a", "price")],
    "generator": [("rating_va", "continuous_w", "price")],
}


def add_copies():
    """Gives the keys of the new parts."""
    from catalog.models import PART_MODELS

    between, keys = random.Random(0).uniform, []
    for kind, groups in VARIED.items():
        for original in list(PART_MODELS[kind].objects.order_by("pk")):
            for number in range(9):
                part = copy(original)
                part.pk = part.id = None
                part.name, part._state.adding, part.price = f"{part.name} ({number})", True, float(part.price)
                for names in groups:
                    factor = between(0.9, 1.1)
                    for name in names:
                        setattr(part, name, getattr(part, name) * factor)
                part.price = Decimal(round(part.price * between(0.9, 1.1)))
                part.save()
                keys.append(part.pk)
    return keys


def effort(result):
    search = result.search
    proof = "proved" if search.proved else "not proved"
    return f"{search.simulated:,} of {search.designs:,} designs simulated, {proof}"


def main():
    start_site()
    from calculators import registry, service
    from calculators.sources import company
    from calculators.sources.parts import parts_catalog
    from catalog.models import Part

    house = next(preset["loads"] for preset in company.presets() if preset["name"] == "Family house")
    cases = (
        ("Family house, off the grid", {"loads": house}, 300),
        ("Family house, whole comparison", {"loads": house, "supply": TODAY}, 400),
        ("50 kW works, whole comparison", {"loads": WORKS, "supply": TODAY}, 1500),
        ("50 kW day and night", {"loads": [{"watts": 50_000, "hours_per_day": 24}], "supply": TODAY}, 1500),
    )
    copies = Part.objects.filter(pk__in=add_copies())

    def timed(request, large):
        copies.update(in_stock=large)
        assert len(parts_catalog().modules) == 8 * (10 if large else 1)
        start = time.process_time()
        result = service.calculate(registry.get("system"), request | {"location": "Lagos"}).result
        return 1000 * (time.process_time() - start), effort(result)

    for name, request, target_ms in cases:
        usual, large = (timed(request, large)[1] for large in (False, True))
        usual_ms, large_ms = np.median(
            [[timed(request, large)[0] for large in (False, True)] for _ in range(5)], 0
        )
        print(f"{name}: {usual_ms:,.0f} ms (target {target_ms:,} ms); {usual}")
        print(f"  with ten times the catalog: {large_ms / usual_ms:.1f}× as long (target 10×); {large}")
    print(f"Peak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB (target 500 MB)")


if __name__ == "__main__":
    main()
