"""What the benchmarks share."""

import os
import statistics
import time


def start_site():
    """Django on a database that is thrown away, holding the starter catalog."""
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    import django

    django.setup()
    from solarcost.database import prepare

    prepare()


def median_s(work, repeats=7):
    """Wall time of a warm call."""
    work()
    times_s = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times_s.append(time.perf_counter() - start)
    return statistics.median(times_s)
