"""Branch and bound over a `Space`, for several goals at once.

With inverter, bank and mode fixed, a smaller array never leaves less unserved nor buys less from the grid.
So one simulation bounds every smaller array: its running cost is the least that they can have. A node is such
a run of arrays, with the bounds from the nearest larger one simulated. It is dropped as soon as no goal's
best so far could be beaten within it. Before any simulation, the bounds come from an `Ideal` system.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from typing import Literal, Self

import numpy as np
from numpy.typing import NDArray

from calculators.engine.power.design.ideal import Ideal
from calculators.engine.power.design.layouts import Ints, Mask
from calculators.engine.power.design.space import Measures, Pick, Space
from calculators.engine.year import Floats

Measure = Literal["price", "cost", "unserved_kwh", "bought_kwh", "generator_hours"]

MOST_SIMULATIONS = 50_000
MOST_TO_COMPARE = 9_000
# A generator starts by the hour and holds a least load, so fewer panels can by chance run it a little less.
_GENERATOR_SLACK = 0.9
_FIRST_PAIRS, _GROWTH, _MOST_PAIRS = 4, 5, 256
# A batch has a fixed cost of about this many designs, so a smaller one is filled up.
_FULL_BATCH = 64
_RUNNING: tuple[Measure, ...] = ("unserved_kwh", "bought_kwh", "generator_hours")
_LITTLE_CHANGE = 0.8
_ROUNDING = 1e-6


@dataclass(frozen=True)
class Goal:
    """The least of one measure, within limits on any. Ties go to the lower life-cycle cost."""

    modes: Mask
    least: Measure = "cost"
    limits: Mapping[Measure, float] = field(default_factory=dict)
    only_compared: bool = False  # it is shown beside what is offered, and is given up sooner


@dataclass(frozen=True)
class Found:
    pick: Pick
    figures: Mapping[Measure, float]


_Pursued = Sequence[tuple[Goal, Found | None]]  # each goal with its best so far


@dataclass(frozen=True)
class _Nodes:
    pair: Ints
    mode: Ints
    low: Ints
    high: Ints
    running_cost: Floats
    unserved_kwh: Floats
    bought_kwh: Floats
    generator_hours: Floats

    def where(self, keep: Mask) -> Self:
        return type(self)(*(getattr(self, item.name)[keep] for item in fields(self)))

    def __add__(self, other: Self) -> Self:
        return type(self)(*(np.append(getattr(self, name), getattr(other, name)) for name in vars(self)))


class Search:
    """Its count of simulations, and its limit on them, run across every call of `best`."""

    def __init__(self, space: Space) -> None:
        self.space = space
        self.simulated = 0
        self.proved = self.compared_in_full = True
        # For each stack in turn, the least that an array or any larger one costs. That is in order.
        self._stairs = {
            "price": self._staircase(space.array_price),
            "cost": self._staircase(space.array_cost),
        }
        self._ideal = Ideal(space)
        self._order = self._likeliest_first()

    def best(
        self, goals: Sequence[Goal], pairs: Mask | None = None, known: Sequence[Found] = ()
    ) -> list[Found | None]:
        """The best design for each goal, or None. `known` designs give it a start."""
        best: list[Found | None] = [None] * len(goals)
        if known:
            pair, mode, array = np.array([found.pick for found in known]).T
            self._improve(best, goals, pair, mode, array, self.space.measure(pair, mode, array))
        order = self._order if pairs is None else self._order[pairs[self._order]]
        chunks, before = _chunks(order), self.simulated
        nodes, is_first = self._roots(next(chunks, order)), True
        while True:
            pursued = [
                (goal, found)
                for goal, found in zip(goals, best, strict=True)
                if not (goal.only_compared and found and self.simulated - before >= MOST_TO_COMPARE)
            ]
            self.compared_in_full &= len(pursued) == len(goals)
            nodes = self._tightened(nodes, pursued)
            if (
                nodes.pair.size < (1 if is_first else _FULL_BATCH)
                and (more := next(chunks, None)) is not None
            ):
                nodes, is_first = nodes + self._roots(more), False
                continue
            if not nodes.pair.size:
                return best
            if not is_first and self.simulated >= MOST_SIMULATIONS:
                self.proved = False
                return best
            nodes = _divided(nodes)
            # Halving finds good designs soonest; with those in hand, the largest array rules out most.
            array = (nodes.low + nodes.high + 1) // 2 if is_first else nodes.high
            measures = self.space.measure(nodes.pair, nodes.mode, array)
            self.simulated += array.size
            self._improve(best, goals, nodes.pair, nodes.mode, array, measures)
            nodes = self._split(nodes, array, measures)

    def _staircase(self, values: Floats) -> NDArray[np.complex128]:
        """Complex numbers sort by their real part, here the stack, and then by the other."""
        spans = zip(self.space.no_array, self.space.last_array + 1, strict=True)
        return np.concatenate(
            [
                n + 1j * np.minimum.accumulate(values[start:end][::-1])[::-1]
                for n, (start, end) in enumerate(spans)
            ]
        )

    def _likeliest_first(self) -> Ints:
        """Pairs by how much dearer they are than the cheapest like them. It affects only the speed."""
        space, brief = self.space, self.space.brief
        kwp = 1.5 * brief.daily_kwh / brief.mean_kwh_per_kwp
        with_array = np.array([stack.cost for stack in space.stacks])
        for n, stack in enumerate(space.stacks):
            if stack.layouts.size:
                place = int(np.searchsorted(stack.layouts["kwp"], kwp))
                near = stack.layouts[min(place, stack.layouts.size - 1)]
                with_array[n] += near["cost"] * max(kwp / near["kwp"], 1.0) ** 2
            else:
                with_array[n] *= 3
        total = with_array[space.stack_of] + space.bank_cost
        by_size = np.lexsort((total, -space.usable_kwh))
        regret = np.empty_like(total)
        regret[by_size] = total[by_size] - np.minimum.accumulate(total[by_size])
        return np.lexsort((np.abs(np.log(space.usable_kwh / brief.daily_kwh)), regret))

    def _roots(self, pairs: Ints) -> _Nodes:
        space = self.space
        pair, mode = (grid.ravel() for grid in np.meshgrid(pairs, np.arange(len(space.modes)), indexing="ij"))
        stack, panels = space.stack_of[pair], space.has_panels[mode]
        none, zero = space.no_array[stack], np.zeros(pair.size)
        nodes = _Nodes(
            pair, mode, none + panels, np.where(panels, space.last_array[stack], none), *[zero] * 4
        )
        return nodes.where(np.isfinite(space.link_price[stack, mode]))

    def _tightened(self, nodes: _Nodes, pursued: _Pursued) -> _Nodes:
        """Dropping a node's larger arrays raises its bounds, which may drop more."""
        nodes = self._narrowed(nodes, pursued)
        while nodes.pair.size:
            before = np.sum(nodes.high - nodes.low + 1)
            nodes = self._narrowed(self._bounded(nodes, pursued), pursued)
            if np.sum(nodes.high - nodes.low + 1) > _LITTLE_CHANGE * before:
                break
        return nodes

    def _bounded(self, nodes: _Nodes, pursued: _Pursued) -> _Nodes:
        """What even an ideal system of its size lacks must be bought, or go unserved."""
        space, mode = self.space, nodes.mode
        by_sun, by_grid = self._ideal.unserved_kwh(space.battery_kwh(nodes.pair), space.array_kwp[nodes.high])
        has_grid, has_generator = space.has_grid[mode], space.has_generator[mode]
        lacking = np.where(has_grid, by_grid, by_sun)
        allowed = max(goal.limits.get("unserved_kwh", np.inf) for goal, _ in pursued)
        bought = np.maximum(_GENERATOR_SLACK * by_sun - allowed, 0.0)
        generated = np.maximum(_GENERATOR_SLACK * lacking - allowed, 0.0) * has_generator
        generator_price = space.least_cost_per_generator_kwh[mode]
        cheapest = np.minimum(space.cost_per_grid_kwh, np.where(has_generator, generator_price, np.inf))
        bounds = {
            "running_cost": generated * generator_price + (bought - generated) * cheapest * has_grid,
            "unserved_kwh": lacking * ~has_generator,
            "bought_kwh": _GENERATOR_SLACK * by_sun,
            "generator_hours": generated / space.generator_kw[mode],
        }
        return replace(nodes, **{name: np.maximum(getattr(nodes, name), bounds[name]) for name in bounds})

    def _narrowed(self, nodes: _Nodes, pursued: _Pursued) -> _Nodes:
        """Each node cut down to the arrays that could still win some goal."""
        space = self.space
        stack = space.stack_of[nodes.pair]
        spent = {
            "price": space.pair_price[nodes.pair] + space.link_price[stack, nodes.mode],
            "cost": space.pair_cost[nodes.pair] + space.link_cost[stack, nodes.mode] + nodes.running_cost,
        }
        high = np.full(nodes.pair.size, -1)
        for goal, found in pursued:
            limits = {name: limit + _ROUNDING for name, limit in goal.limits.items()}
            if found:  # only a tie on price is worth settling
                limits[goal.least] = found.figures[goal.least] + _ROUNDING * (
                    1 if goal.least == "price" else -1
                )
            open_ = goal.modes[nodes.mode]
            for name in _RUNNING:
                if name in limits:
                    open_ &= getattr(nodes, name) <= limits[name]
            (which,) = np.nonzero(open_)
            top = nodes.high[which]
            for money in ("price", "cost"):
                if money in limits:
                    room = stack[which] + 1j * (limits[money] - spent[money][which])
                    top = np.minimum(top, np.searchsorted(self._stairs[money], room, side="right") - 1)
            high[which] = np.maximum(high[which], top)
        return _Nodes(**vars(nodes) | {"high": high}).where(high >= nodes.low)

    def _split(self, nodes: _Nodes, array: Ints, measures: Measures) -> _Nodes:
        slack = np.where(self.space.has_generator[nodes.mode], _GENERATOR_SLACK, 1.0)
        bounds = {name: slack * getattr(measures, name) for name in _RUNNING}
        # With fewer panels a cycle may start sooner, and so fill the battery before the quiet hours.
        bounds["unserved_kwh"] *= ~self.space.cycle_charges[nodes.mode]
        running_cost = measures.grid_cost + slack * measures.generator_cost
        smaller = _Nodes(nodes.pair, nodes.mode, nodes.low, array - 1, running_cost, **bounds)  # type: ignore[misc]
        larger = _Nodes(**vars(nodes) | {"low": array + 1})
        both = smaller + larger
        return both.where(both.high >= both.low)

    def _improve(
        self,
        best: list[Found | None],
        goals: Sequence[Goal],
        pair: Ints,
        mode: Ints,
        array: Ints,
        measures: Measures,
    ) -> None:
        for n, goal in enumerate(goals):
            meets = goal.modes[mode]
            for name, limit in goal.limits.items():
                meets &= getattr(measures, name) <= limit + _ROUNDING
            (which,) = np.nonzero(meets)
            if which.size:
                values = getattr(measures, goal.least)[which]
                tied = which[values <= values.min() + _ROUNDING]
                i = tied[np.argmin(measures.cost[tied])]
                figures = {name: float(getattr(measures, name)[i]) for name in ("price", "cost", *_RUNNING)}
                found = Found(Pick(int(pair[i]), int(mode[i]), int(array[i])), figures)
                if _beats(found, best[n], goal.least):
                    best[n] = found


def _beats(new: Found, old: Found | None, least: Measure) -> bool:
    if old is None:
        return True
    gain = old.figures[least] - new.figures[least]
    return gain > _ROUNDING or (gain >= -_ROUNDING and new.figures["cost"] < old.figures["cost"] - _ROUNDING)


def _divided(nodes: _Nodes) -> _Nodes:
    """Too few nodes to fill a batch are cut into shorter runs."""
    pieces = _FULL_BATCH // nodes.pair.size
    if pieces < 2:
        return nodes
    cuts = nodes.low[:, None] + (nodes.high - nodes.low + 1)[:, None] * np.arange(pieces + 1) // pieces
    repeated = {name: np.repeat(values, pieces) for name, values in vars(nodes).items()}
    nodes = _Nodes(**repeated | {"low": cuts[:, :-1].ravel(), "high": cuts[:, 1:].ravel() - 1})
    return nodes.where(nodes.high >= nodes.low)


def _chunks(order: Ints) -> Iterator[Ints]:
    start, size = 0, _FIRST_PAIRS
    while start < order.size:
        yield order[start : start + size]
        start, size = start + size, min(size * _GROWTH, _MOST_PAIRS)
