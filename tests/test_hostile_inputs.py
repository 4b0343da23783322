"""Wrong and extreme values in every field of every calculator: a sound report or a named error, always."""

import json
import random
import re
import signal
from copy import deepcopy

import pytest

from calculators import examples, registry, service
from calculators.fields import specs, trail
from calculators.reports.html import render_blocks
from calculators.reports.text import report_text
from calculators.sources import source

pytestmark = pytest.mark.usefixtures("starter")

ROUNDS = 10  # the extremes of one calculator are shared among this many calculations
MARKUP = '=1+1<script>"{{7*7}}$\\frac$%s'
WRONG = (
    None,
    True,
    "",
    MARKUP,
    "\x00",
    "\ud800",
    "x" * 600,
    -1,
    1e308,
    10**400,
    float("nan"),
    [],
    [[]],
    {"": {}},
)
HANG_CPU_SECONDS = 60


@pytest.fixture(autouse=True)
def no_hang():
    def give_up(*_):
        pytest.fail("The calculation does not end.")

    before = signal.signal(signal.SIGPROF, give_up)
    yield
    signal.setitimer(signal.ITIMER_PROF, 0)
    signal.signal(signal.SIGPROF, before)


def fields_of(model, path=()):
    """Each field's path, Spec and JSON schema. A list of rows is entered at its first."""
    declared = model.model_json_schema()["properties"]
    for name, spec in specs(model).items():
        yield (*path, name), spec, declared[name]
        if spec.nested:
            yield from fields_of(spec.model, (*path, name, 0) if spec.shape == "rows" else (*path, name))


def extremes(spec, schema):
    """What the field's own bounds only just allow."""
    schema = schema.get("anyOf", [schema])[0] | schema
    if spec.shape == "list":
        return [[value] * max(spec.min_length, 1) for value in edges(schema.get("items", {}))]
    if spec.choices:
        return [value for value, _ in spec.choices.values()]
    return ["0001-01-01", "9999-12-31"] if spec.shape == "date" else edges(schema)


def edges(schema):
    if schema.get("type") == "string":
        return [MARKUP, ""]
    if schema.get("type") not in ("number", "integer"):
        return []
    tiny = 1 if schema["type"] == "integer" else 1e-300
    low = schema.get("minimum", schema.get("exclusiveMinimum", -1e300) + max(tiny, 1e-12))
    high = schema.get("maximum", schema.get("exclusiveMaximum", 1e300) - max(tiny, 1e-12))
    return list({low, high, *(value for value in (0, tiny) if low < value < high)})


def started(spec):
    kind = spec.model.catalog_kind
    return next(iter(source(kind).search("", 1)), {}) if kind else {}


def changed(model, request, edits):
    request = deepcopy(request)
    for path, value in edits:
        node, steps = request, trail(model, ".".join(map(str, path)))
        for index, key in enumerate(path[:-1]):
            if isinstance(key, str) and not node.get(key):
                node[key] = [started(steps[index])] if steps[index].shape == "rows" else started(steps[index])
            if isinstance(node[key], str):
                node[key] = {"catalog": node[key]}
            node = node[key]
        node[path[-1]] = value
    return request


def blamed(calculator, request):
    """The fields that the request is refused for; none once its report has been found sound."""
    signal.setitimer(signal.ITIMER_PROF, HANG_CPU_SECONDS)
    try:
        outcome = service.calculate(calculator, request)
    except service.Invalid as invalid:
        assert invalid.errors
        assert all(error.message for error in invalid.errors)
        return [error.path for error in invalid.errors]
    check(outcome)
    return []


def check(outcome):
    json.dumps(outcome.result.model_dump(mode="json"), allow_nan=False)
    report = service.report(outcome)
    assert not re.search(r"(?<![A-Za-z])(nan|inf)\b", report_text(outcome).decode())
    assert "<script>" not in render_blocks(report.blocks, report.currency)


@pytest.mark.parametrize("name", registry.NAMES)
def test_wrong_values(name):
    """Each in all plain fields at once, then in each field that holds others."""
    calculator, base = registry.get(name), examples.load(name, examples.ids(name)[0])
    model, chance = calculator.input_model, random.Random(name)
    fields = list(fields_of(model))
    for value in WRONG:
        assert blamed(
            calculator, changed(model, base, [(path, value) for path, s, _ in fields if not s.nested])
        )
    for path in (path for path, spec, _ in fields if spec.nested):
        for value in chance.sample([value for value in WRONG if value not in (None, [])], 3):
            faults = blamed(calculator, changed(model, base, [(path, value)]))
            assert any(fault.startswith(path[0]) for fault in faults), (path, value)


@pytest.mark.parametrize("name", registry.NAMES)
def test_extreme_values(name):
    """Several at a time. Those that are refused are taken out until the rest are calculated."""
    calculator, chance = registry.get(name), random.Random(name)
    model = calculator.input_model
    edits = [(path, value) for path, spec, schema in fields_of(model) for value in extremes(spec, schema)]
    chance.shuffle(edits)
    calculated = 0
    for number in range(ROUNDS):
        base, left = examples.load(name, chance.choice(examples.ids(name))), edits[number::ROUNDS]
        while left:
            print(name, str(left)[:3000])
            faults = blamed(calculator, changed(model, base, left))
            if not faults:
                calculated += len(left)
                break
            nearness = [max(shared_steps(path, fault) for fault in faults) for path, _ in left]
            del left[nearness.index(max(nearness))]
    assert calculated > len(edits) / 5


def shared_steps(path, fault):
    steps = zip(map(str, path), fault.split("."), strict=False)
    return next((count for count, (one, other) in enumerate(steps) if one != other), len(path))
