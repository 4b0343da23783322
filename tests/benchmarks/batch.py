"""`solarcost batch` on a sheet of different sites, start-up included. An argument changes the count."""

import csv
import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from tests.benchmarks.support import start_site

SITES, TARGET_S = 1000, 300
HEADINGS = ("Site", "Town", "Preset", "Daily kWh", "Peak kW", "Shape", "Grid hours", "Band", "Generator")


def sites(count):
    """Nigerian towns; half are presets and half 2 to 100 kWh a day; off grid, on grid, with a generator."""
    from calculators.sources import company, locations

    chance = random.Random(1)
    towns = [site.name for site in locations.sites_of_country("NG")]
    presets = [preset["name"] for preset in company.presets()]
    for number in range(count):
        daily_kwh = round(2 * 50 ** chance.random(), 1)
        metered = (
            "",
            daily_kwh,
            round(daily_kwh / chance.uniform(4, 9), 1),
            chance.choice(("home", "business")),
        )
        load = metered if number % 2 else (chance.choice(presets), "", "", "")
        grid = (chance.randint(2, 18), chance.choice("ABCDE")) if chance.random() < 0.7 else ("", "")
        yield f"Site {number + 1}", chance.choice(towns), *load, *grid, chance.choice(("yes", "no"))


def main():
    count = int(sys.argv[1]) if sys.argv[1:] else SITES
    start_site()
    from calculators.batch.workers import cores
    from calculators.engine.power import dispatch

    dispatch.warm_up()  # compiled once for an installation
    with tempfile.TemporaryDirectory() as folder:
        sheet, out = Path(folder, "sites.csv"), Path(folder, "designs.csv")
        with sheet.open("w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows([HEADINGS, *sites(count)])
        environment = os.environ | {"DJANGO_SETTINGS_MODULE": "solarcost.settings"}
        start = time.perf_counter()
        subprocess.run([Path(sys.executable).with_name("solarcost"), "batch", sheet, out], env=environment)
        wall_s, used = time.perf_counter() - start, os.times()
        with out.open(newline="", encoding="utf-8-sig") as file:
            designed = sum(not row["error"] for row in csv.DictReader(file))
    print(
        f"batch, {designed:,} of {count:,} sites designed on {cores()} cores: {wall_s:.0f} s, "
        f"CPU {used.children_user + used.children_system:.0f} s (target {TARGET_S} s for {SITES:,})"
    )


if __name__ == "__main__":
    main()
