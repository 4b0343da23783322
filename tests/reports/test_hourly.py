import io

import numpy as np
import pytest

from calculators import registry, service
from calculators.reports.hourly import hourly_csv

REQUEST = {
    "location": "Kano",
    "loads": [{"name": "=Lamp", "watts": 300, "start": "18:00", "end": "06:00"}],
    "supply": {"grid_hours_per_day": 4, "grid_price_per_kwh": 200, "has_generator": True},
}


def test_the_hours_add_up_to_the_page_and_balance(starter):
    outcome = service.calculate(registry.get("system"), REQUEST)
    content, system = hourly_csv(outcome), outcome.result.recommended
    year = np.genfromtxt(io.BytesIO(content), delimiter=",", names=True)
    assert b"Lamp" not in content
    assert [year[hour].tolist()[:3] for hour in (0, 59 * 24 + 13, -1)] == [
        (1, 1, 0),
        (3, 1, 13),
        (12, 31, 23),
    ]
    assert year["load_kwh"].tolist() == ([0.3] * 6 + [0] * 12 + [0.3] * 6) * 365
    for name in ("grid_kwh", "unserved_kwh", "fuel_litres", "generator_hours"):
        assert year[name].sum() == pytest.approx(getattr(system, name), abs=0.01)
    assert np.bincount(year["month"].astype(int), year["pv_kwh"])[1:] == pytest.approx(
        system.monthly.output_kwh, abs=0.01
    )
    given = sum(year[f"{name}_kwh"] for name in ("pv", "grid", "generator", "discharge"))
    taken = sum(year[f"{name}_kwh"] for name in ("served", "charge", "spilled", "dumped", "converter_loss"))
    assert given == pytest.approx(taken, abs=1e-5)
