"""The system page as a client meets it, through Django with no network: the median of 7 warm edits.

Each edit changes a wattage, so nothing of the last answer can be reused. Bytes are as sent, compressed.
"""

import gzip
import re
from itertools import count

from tests.benchmarks.support import median_s, start_site

_SUPPLY = {"grid_hours_per_day": 8, "grid_price_per_kwh": 60, "has_generator": True}


def _body(response):
    assert response.status_code == 200
    return b"".join(response.streaming_content) if response.streaming else response.content


def main():
    start_site()
    from django.test import Client

    from calculators import registry
    from calculators.forms.values import to_fields
    from calculators.sources.company import presets

    client = Client(headers={"host": "localhost", "accept-encoding": "gzip"})
    loads = next(preset["loads"] for preset in presets() if preset["name"] == "Family house")
    house, watts = {"location": "Lagos", "loads": loads}, count(10)

    def edit(request):
        fields = to_fields(registry.get("system").input_model, request) | {"loads.0.watts": next(watts)}
        sent = _body(client.post("/system/", fields, headers={"hx-request": "true"}))
        assert b'id="answer"' in gzip.decompress(sent)
        return sent

    for name, request, target_ms in (
        ("off-grid", house, 300),
        ("with grid and generator", house | {"supply": _SUPPLY}, 400),
    ):
        wall_s = median_s(lambda request=request: edit(request))
        print(f"A family house {name}, form to HTML: {1000 * wall_s:.0f} ms (target: {target_ms} ms)")

    page = _body(client.get("/system/?example=family-house"))
    assets = set(re.findall(r'(?:src|href)="(/static/[^"]+)"', gzip.decompress(page).decode()))
    page_bytes = len(page) + sum(len(_body(client.get(asset))) for asset in assets)
    print(f"The page with its answer and {len(assets)} files: {page_bytes / 1000:.0f} kB (target: 150 kB)")
    print(f"One edit's reply: {len(edit(house | {'supply': _SUPPLY})) / 1000:.0f} kB")


if __name__ == "__main__":
    main()
