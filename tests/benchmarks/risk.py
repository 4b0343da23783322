"""What "How sure is this?" adds to an answer: 1,000 draws, the tornado, break-even and growth."""

import time
from functools import partial

from tests.benchmarks.support import median_s, start_site

TARGET_MS = 1000


def main():
    start_site()
    from calculators import examples, registry, service

    calculate = partial(service.calculate, registry.get("system"))
    for name in ("family-house", "off-grid-clinic", "shop-on-a-budget"):
        request = examples.load("system", name)
        plain_s = median_s(partial(calculate, request))
        whole_s = median_s(partial(calculate, request | {"risk": True}))
        start = time.process_time()
        calculate(request | {"risk": True})
        print(
            f"risk, {name}: adds {1000 * (whole_s - plain_s):.0f} ms (target {TARGET_MS} ms); "
            f"with the design {1000 * whole_s:.0f} ms, {1000 * (time.process_time() - start):.0f} ms of CPU"
        )


if __name__ == "__main__":
    main()
