"""The search against simulating every design, with none of its pruning."""

import numpy as np
import pytest

from calculators.engine.power.design import arrays, layouts
from calculators.engine.power.design.brief import brief_for
from calculators.engine.power.design.study import Study
from tests.engine.power.design.support import STARTER, random_inputs, small_catalog


def every_design(space):
    picks = [
        (pair, mode, array)
        for pair, stack in enumerate(space.stack_of)
        for mode in np.flatnonzero(np.isfinite(space.link_price[stack]))
        for array in range(space.no_array[stack], space.last_array[stack] + 1)
        if (array != space.no_array[stack]) == space.has_panels[mode]
    ]
    pair, mode, array = np.array(picks).T
    return mode, space.measure(pair, mode, array)


def least(goal, mode, measures):
    meets = goal.modes[mode]
    for name, limit in goal.limits.items():
        meets &= getattr(measures, name) <= limit + 1e-6
    return getattr(measures, goal.least)[meets].min(initial=np.inf)


def keep_every_array(monkeypatch):
    for module in (arrays, layouts):
        monkeypatch.setattr(module, "worth_trying", lambda found: np.sort(found, order="kwp"))
    monkeypatch.setattr(layouts, "_beaten", lambda kwp, *_: np.zeros(kwp.size, dtype=bool))
    monkeypatch.setattr(layouts, "_beaten_between", lambda *_: (np.inf, 0.0))


@pytest.mark.parametrize("most_w", [3000, 30_000, 100_000])
def test_every_array_left_out_has_a_larger_one_that_is_no_dearer(most_w, monkeypatch):
    brief = brief_for(random_inputs(1, most_w))
    pruned = Study(brief, STARTER).space.stacks
    keep_every_array(monkeypatch)
    for stack, whole in zip(pruned, Study(brief, STARTER).space.stacks, strict=True):
        kept, every = stack.layouts, whole.layouts[:: 1 + whole.layouts.size // 2000, None]
        no_dearer = (kept["price"] <= every["price"] + 1e-6) & (kept["cost"] <= every["cost"] + 1e-6)
        assert (no_dearer & (kept["kwp"] >= every["kwp"] - 1e-9)).any(axis=1).all()


@pytest.mark.parametrize("seed", range(200))
def test_every_goal_gets_the_optimum_of_exhaustive_enumeration(seed, monkeypatch):
    inputs, catalog = random_inputs(seed, most_w=900), small_catalog(seed)
    if seed % 4 == 0:
        inputs = inputs.model_copy(update={"budget": 2e6 + 1e4 * seed})
    brief = brief_for(inputs)
    study = Study(brief, catalog)
    goals = study.goals()
    found = dict(zip(goals, study.search.best(list(goals.values())), strict=True))

    keep_every_array(monkeypatch)
    everything = every_design(Study(brief, catalog).space)

    assert study.search.proved
    assert any(found.values())
    for name, goal in goals.items():
        figure = found[name].figures[goal.least] if found[name] else np.inf
        assert figure == pytest.approx(least(goal, *everything), rel=1e-9), name
