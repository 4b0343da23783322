"""A 5,000-row price list through the admin's own pages: upload, preview and apply."""

import time

from tests.benchmarks.support import start_site

ROWS = 5000
TARGET_S = 10


def timed(label, work, target=""):
    wall, cpu = time.perf_counter(), time.process_time()
    result = work()
    wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
    print(f"{label:<32}{wall:6.2f} s wall {cpu:6.2f} s CPU  {target}")
    return result


def main():
    start_site()
    from django.contrib.auth.models import User
    from django.test import Client

    from catalog.models import Module
    from catalog.prices.exporting import as_csv, as_xlsx
    from tests.catalog.admin.browsing import preview, send, visit, words

    client = Client(headers={"host": "localhost"})
    client.force_login(User.objects.create_superuser("owner"), "django.contrib.auth.backends.ModelBackend")

    def run(label, content, expected):
        done = timed(label, lambda: send(preview(client, content), press="apply"), f"target {TARGET_S} s")
        assert expected in words(done), words(done)[:600]

    headings = ["Model", "Price", "Type", "Power (W)", "Voc", "Vmp", "Isc", "Imp"]
    new = [[f"Maker M{n} 550 W", 100_000 + n, "module", 550, 49.6, 41.7, 14, 13.2] for n in range(ROWS)]
    run("New parts with ratings, CSV", as_csv([headings, *new]), f"{ROWS:,} parts added")
    for ending, write, rise in (("CSV", as_csv, 1000), ("Excel", as_xlsx, 2000)):
        rows = [[name.upper(), f"₦{price + rise:,}"] for name, price, *_ in new]
        run(f"Models and prices, {ending}", write([headings[:2], *rows]), f"{ROWS:,} parts changed")
    assert Module.objects.get(name="Maker M7 550 W").price == 102_007
    exported = timed("Export, Excel", lambda: visit(client, "part/export.xlsx").content)
    run("That export imported again", exported, "nothing changed")
    for label, address in (("The home page", "/admin/"), ("A page of the list", "/admin/catalog/part/")):
        client.get(address)
        timed(label, lambda address=address: client.get(address))


if __name__ == "__main__":
    main()
