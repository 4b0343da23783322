"""A whole dryer study, sweep included, for a town whose weather has not been worked out before."""

import statistics
import time

from tests.benchmarks.support import start_site

TOWNS = ("Kano", "Jos", "Enugu", "Sokoto", "Ilorin", "Makurdi", "Calabar")


def main():
    start_site()
    from calculators import examples, registry, service

    calculator = registry.get("dryer")
    first_screen = {"crop": "Maize", "tonnes_per_month": 50, "fuel": "Diesel"}
    large = first_screen | {"tonnes_per_month": 5000, "collector": {"airflow_kg_s": 150}}
    cases = (
        ("sweep, first screen, all year", first_screen, 500),
        ("sweep, 5,000 t a month at a typed airflow", large, 500),
        ("sweep, one row in series (the ibadan example)", examples.load("dryer", "ibadan"), 500),
        ("sweep and 1,000 draws, first screen", first_screen | {"risk": True}, 1000),
    )
    service.calculate(calculator, first_screen | {"location": "Abuja"})  # imports are paid once a process
    for number, (name, request, target_ms) in enumerate(cases):
        wall_s, cpu_s = [], []
        for town in TOWNS:
            location = {"catalog": town, "elevation_m": 100 + number}  # so that no weather is cached
            start, start_cpu = time.perf_counter(), time.process_time()
            service.calculate(calculator, request | {"location": location})
            wall_s.append(time.perf_counter() - start)
            cpu_s.append(time.process_time() - start_cpu)
        wall_ms, cpu_ms = (1000 * statistics.median(times) for times in (wall_s, cpu_s))
        print(f"dryer {name}: {wall_ms:.0f} ms, CPU {cpu_ms:.0f} ms (target {target_ms} ms)")


if __name__ == "__main__":
    main()
