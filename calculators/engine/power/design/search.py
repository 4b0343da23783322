"""Branch and bound over a `Space`, for several goals at once.

With inverter, bank and mode fixed, a smaller array never leaves less unserved nor buys less from the grid.
So one simulation bounds every smaller array: its running cost is the least that they can have. A node is such
a run of arrays, with the bounds from the nearest larger one simulated. It is dropped as soon as no goal's
best so far could be beaten within it.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, fields
from typing import Literal, Self

import numpy as np
from numpy.typing import NDArray

from calculators.engine.power.design.arrays import Ints
from calculators.engine.power.design.space import Measures, Pick, Space
from calculators.engine.year import Floats

Measure = Literal["price", "cost", "unserved_kwh", "bought_kwh", "generator_hours"]
Mask = NDArray[np.bool_]

MOST_SIMULATIONS = 60_000
# A generator starts by the hour and holds a least load, so fewer panels can by chance run it a little less.
_GENERATOR_SLACK = 0.9
_FIRST_PAIRS, _GROWTH, _MOST_PAIRS = 4, 8, 1024
_RUNNING: tuple[Measure, ...] = ("unserved_kwh", "bought_kwh", "generator_hours")
_ROUNDING = 1e-6


@dataclass(frozen=True)
class Goal:
    """The least of one measure, within limits on any. Ties go to the lower life-cycle cost."""

    modes: Mask
    least: Measure = "cost"
    limits: Mapping[Measure, float] = field(default_factory=dict)


@dataclass(frozen=True)
class Found:
    pick: Pick
    figures: Mapping[Measure, float]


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


class Search:
    """Its count of simulations, and its limit on them, run across every call of `best`."""

    def __init__(self, space: Space) -> None:
        self.space = space
        self.simulated = 0
        self.proved = True
        # For each stack in turn, the least that an array or any larger one costs. That is in order.
        self._stairs = {
            "price": self._staircase(space.array_price),
            "cost": self._staircase(space.array_cost),
        }
        self._order = self._likeliest_first()

    def best(
        self, goals: Sequence[Goal], pairs: Mask | None = None, known: Sequence[Found] = ()
    ) -> list[Found | None]:
        """The best design for each goal, or None. `known` designs give it a start."""
        best: list[Found | None] = [None] * len(goals)
        if known:
            picks = np.array([found.pick for found in known]).T
            self._improve(best, goals, *picks, self.space.measure(*picks))
        order = self._order if pairs is None else self._order[pairs[self._order]]
        for turn, chunk in enumerate(_chunks(order)):
            nodes = self._roots(chunk)
            while (nodes := self._narrowed(nodes, goals, best)).pair.size:
                if turn and self.simulated >= MOST_SIMULATIONS:
                    self.proved = False
                    return best
                # Halving finds good designs soonest; with those in hand, the largest array rules out most.
                array = nodes.high if turn else (nodes.low + nodes.high + 1) // 2
                measures = self.space.measure(nodes.pair, nodes.mode, array)
                self.simulated += array.size
                self._improve(best, goals, nodes.pair, nodes.mode, array, measures)
                nodes = self._split(nodes, array, measures)
        return best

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
                near = stack.layouts[min(np.searchsorted(stack.layouts["kwp"], kwp), stack.layouts.size - 1)]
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

    def _narrowed(self, nodes: _Nodes, goals: Sequence[Goal], best: Sequence[Found | None]) -> _Nodes:
        """Each node cut down to the arrays that could still win some goal."""
        space = self.space
        stack = space.stack_of[nodes.pair]
        spent = {
            "price": space.pair_price[nodes.pair] + space.link_price[stack, nodes.mode],
            "cost": space.pair_cost[nodes.pair] + space.link_cost[stack, nodes.mode] + nodes.running_cost,
        }
        high = np.full(nodes.pair.size, -1)
        for goal, found in zip(goals, best, strict=True):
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
        running_cost = measures.grid_cost + slack * measures.generator_cost
        smaller = _Nodes(nodes.pair, nodes.mode, nodes.low, array - 1, running_cost, **bounds)  # type: ignore[misc]
        larger = _Nodes(**vars(nodes) | {"low": array + 1})
        both = _Nodes(*(np.append(getattr(smaller, name), getattr(larger, name)) for name in vars(nodes)))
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
                found = Found(Pick(int(pair[i]), int(mode[i]), int(array[i])), figures)  # type: ignore[arg-type]
                if _beats(found, best[n], goal.least):
                    best[n] = found


def _beats(new: Found, old: Found | None, least: Measure) -> bool:
    if old is None:
        return True
    gain = old.figures[least] - new.figures[least]
    return gain > _ROUNDING or (gain >= -_ROUNDING and new.figures["cost"] < old.figures["cost"] - _ROUNDING)


def _chunks(order: Ints) -> Iterator[Ints]:
    start, size = 0, _FIRST_PAIRS
    while start < order.size:
        yield order[start : start + size]
        start, size = start + size, min(size * _GROWTH, _MOST_PAIRS)
