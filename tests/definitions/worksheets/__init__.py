"""Helpers for running the hand methods through the real calculator."""

import pytest

from calculators import examples, registry, service
from calculators.reports.blocks import Section

EXAMPLES = {
    "energy-sizing": "ogun",
    "standalone-lcc": "ankara",
    "rank": "turkey",
    "pv-vs-generator": "nsukka",
    "hybrid-lcc": "enugu",
    "bcr": "manufacturers",
}
HOME = [
    {"name": "Fridge", "watts": 150, "hours_per_day": 24, "duty_cycle": 0.4, "surge_factor": 3},
    {"name": "Lights", "watts": 10, "quantity": 8, "start": "18:00", "end": "24:00"},
    {"name": "Television", "watts": 100, "hours_per_day": 5},
]


def calculate(name, request):
    return service.calculate(registry.get(name), request)


def example(name, **changes):
    """The calculator's example. A dict changes those figures of a group, and None removes an input."""
    request = examples.load(name, EXAMPLES[name])
    for key, value in changes.items():
        merge = isinstance(value, dict) and isinstance(request.get(key), dict)
        request[key] = request[key] | value if merge else value
    return calculate(name, {key: value for key, value in request.items() if value is not None})


def refusal(name, **changes):
    with pytest.raises(service.Invalid) as raised:
        example(name, **changes)
    (error,) = raised.value.errors
    return error.path, error.message


def blocks_of(kind, outcome):
    def within(blocks):
        for block in blocks:
            if isinstance(block, kind):
                yield block
            if isinstance(block, Section):
                yield from within(block.blocks)

    return list(within(service.report(outcome).blocks))


def by_component(cost):
    return {each.component: each for each in cost.components}
