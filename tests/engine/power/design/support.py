"""The starter catalog without a database, and seeded studies on it."""

import json
import random
from functools import cache

from calculators.engine.power import parts
from calculators.engine.power.system import design_system
from calculators.engine.power.system_inputs import SystemInput
from catalog.starter.files import read
from tests.engine.climate.towns import town

_KINDS = {
    "modules": ("module", parts.Module),
    "batteries": ("battery", parts.Battery),
    "inverters": ("inverter", parts.Inverter),
    "controllers": ("controller", parts.Controller),
    "generators": ("generator", parts.Generator),
    "cables": ("cable", parts.Cable),
    "accessories": ("accessory", parts.Accessory),
}
_TOWNS = ("Lagos", "Kano", "Port Harcourt", "Jos", "Lusaka", "Ankara")
site = cache(town)


def _part(model, row):
    rates = {tax["name"]: tax["rate"] for tax in read("tax_classes")}
    cells = {name: text for name, text in row.items() if text and name in model.model_fields}
    lists = {name: json.loads(cells[name]) for name in ("phases", "battery_voltages_v") if name in cells}
    return model(**cells | lists, tax_rate=rates[row["tax_class"]])


STARTER = parts.PartsCatalog(
    **{kind: [_part(model, row) for row in read(name)] for kind, (name, model) in _KINDS.items()}
)


def part(name, **changes):
    found = next(each for _, group in STARTER for each in group if each.name == name)
    return type(found)(**dict(found) | changes)


def steady(watts):
    return [{"name": "Load", "watts": watts, "hours_per_day": 24}]


def designed(loads, catalog=STARTER, location="Lagos", **request):
    place = site(location) if isinstance(location, str) else location
    return design_system(SystemInput(location=place, loads=loads, **request), catalog)


def random_inputs(seed, most_w):
    draw = random.Random(seed)
    loads = [
        {
            "watts": draw.uniform(0.05, 0.33) * most_w,
            "start": f"{start:02}:00",
            "end": f"{(start + draw.randint(2, 14)) % 24:02}:00",
            "surge_factor": draw.choice([1, 1, 2.5]),
            "days_per_week": draw.choice([5, 7]),
        }
        for start in draw.sample(range(24), 3)
    ]
    if draw.random() < 0.2:
        loads.append({"watts": 30, "hours_per_day": 10, "current": "dc"})
    supply = {
        "grid_hours_per_day": draw.choice([0, 0, 4, 12, 20]),
        "grid_price_per_kwh": draw.uniform(30, 250),
        "has_generator": draw.random() < 0.5,
        "fuel_price_per_litre": draw.uniform(300, 3000),
        "quiet_hours": draw.choice([(), (), ("22:00-06:00",)]),
    }
    return SystemInput(
        location=site(draw.choice(_TOWNS)),
        loads=loads,
        supply=supply,
        target_served_fraction=draw.choice([0.9, 0.95, 0.99, 0.99]),
    )


def small_catalog(seed):
    """Few enough parts that every design can be simulated, each at a price of its own."""
    draw = random.Random(seed)

    def some(group, count):
        return [
            each.model_copy(
                update={"price": each.price * draw.uniform(0.6, 1.5)}
                | ({"max_parallel": min(each.max_parallel, 3)} if hasattr(each, "max_parallel") else {})
            )
            for each in draw.sample(list(group), count)
        ]

    volts = draw.choice([24, 48])
    return STARTER.model_copy(
        update={
            "modules": some([m for m in STARTER.modules if m.power_w >= 330], 2),
            "batteries": [
                *some([b for b in STARTER.batteries if b.max_series >= 4 and b.capacity_ah >= 200], 1),
                *some([b for b in STARTER.batteries if 1 < b.nominal_v / volts < 1.1], 2),
            ],
            "inverters": some(
                [i for i in STARTER.inverters if i.battery_v == volts and i.rating_va < 7000], 2
            ),
            "controllers": [
                *some(
                    [c for c in STARTER.controllers if volts in c.battery_voltages_v and c.kind == "pwm"], 1
                ),
                *some(
                    [c for c in STARTER.controllers if volts in c.battery_voltages_v and c.pv_max_v >= 150], 1
                ),
            ],
        }
    )
