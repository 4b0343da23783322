"""What the search is asked: the best of each kind, the three choices, and price against reliability."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from calculators.engine.power.design.brief import Brief
from calculators.engine.power.design.layouts import Mask
from calculators.engine.power.design.modes import modes_for
from calculators.engine.power.design.rivals import Rivals, rivals_for
from calculators.engine.power.design.search import Found, Goal, Measure, Search
from calculators.engine.power.design.stock import Stock
from calculators.engine.power.parts import PartsCatalog
from calculators.engine.power.system_inputs import CHOICE_WORDS, KIND_WORDS, Choice, PinnedParts, SystemKind
from calculators.engine.schema import InputError

RELIABILITY_TARGETS = (0.8, 0.9, 0.95, 0.98, 0.99, 0.999)
# The lowest price must still be a system worth having, not a token beside the generator.
_MOST_GENERATOR_SHARE = 0.5
_INDEPENDENT_SHORTFALL = 0.1  # of what the target allows
_INDEPENDENT_SOLAR_SHARE = 0.95  # where it has to be connected
# Where a goal cannot be met, the last half per cent of the load is not chased at any price.
_NEAR_ENOUGH = 0.995
_MOST_INDEPENDENT_FIRST: tuple[SystemKind, ...] = ("solar", "solar_grid", "solar_generator", "backup")


class OverBudget(Exception):
    """The budget buys nothing that can start and carry the load."""

    def __init__(self, least_price: float) -> None:
        super().__init__(least_price)
        self.least_price = least_price


@dataclass(frozen=True)
class Comparison:
    kinds: dict[SystemKind, Found]  # the best value of each kind that can meet the target, at any price
    choices: dict[Choice, Found]
    missed_because: Literal["budget", "chosen_parts", "catalog"] | None = None
    price_to_meet_target: float | None = None


class Study:
    def __init__(self, brief: Brief, catalog: PartsCatalog, least_modules: int = 0) -> None:
        inputs = brief.inputs
        self.brief = brief
        self.rivals: Rivals = rivals_for(brief, catalog)
        modes = modes_for(brief, self.rivals.gensets)
        self._eligible = np.array(
            [
                inputs.kind in (None, m.kind) and (m.genset is not None or not inputs.parts.generator)
                for m in modes
            ],
            dtype=bool,
        )
        if not self._eligible.any():
            raise InputError(
                "kind" if inputs.kind else "parts.module_count",
                "With no panels, the battery needs the grid or a generator. Say what power you have.",
            )
        # A generator that nobody asked for is compared, but offered only where it is the best value.
        self._unasked = np.array([m.genset is not None and not m.genset.owned for m in modes])
        self._unasked &= not (
            inputs.use_generator or inputs.parts.generator or inputs.kind == "solar_generator"
        )
        self._unasked &= self._eligible & (self._eligible & ~self._unasked).any()
        self._eligible &= ~self._unasked
        self.stock = Stock(brief, catalog, modes, least_modules)
        self.space = self.stock.space
        self.search = Search(self.space)
        self._budget: dict[Measure, float] = {"price": inputs.budget} if inputs.budget else {}

    def _of_kind(self, kind: SystemKind) -> Mask:
        return np.array([mode.kind == kind for mode in self.space.modes])

    def goals(self) -> dict[str, Goal]:
        """By kind of system and by choice."""
        allowed = self.brief.allowed_kwh
        meets: dict[Measure, float] = {"unserved_kwh": allowed}
        within = meets | self._budget
        kind = next(kind for kind in _MOST_INDEPENDENT_FIRST if (self._of_kind(kind) & self._eligible).any())
        independent = within | {"unserved_kwh": _INDEPENDENT_SHORTFALL * allowed}
        if kind in ("solar_grid", "solar_generator"):
            independent["bought_kwh"] = self.brief.unserved_kwh_at(_INDEPENDENT_SOLAR_SHARE)
        goals: dict[str, Goal] = {
            kind: Goal(self._of_kind(kind), "cost", meets, only_compared=True) for kind in KIND_WORDS
        }
        return goals | {
            "best_value": Goal(self._eligible, "cost", within),
            "with_new_generator": Goal(self._eligible | self._unasked, "cost", within),
            "lowest_price": Goal(self._eligible, "price", within | {"generator_hours": self._most_hours()}),
            "most_independent": Goal(self._of_kind(kind) & self._eligible, "cost", independent),
        }

    def _most_hours(self) -> float:
        today, alone = self.rivals.today, self.rivals.generator
        running = today.operation if today.generator or alone is None else alone.operation
        return _MOST_GENERATOR_SHARE * float(running.generator_hours[0])

    def compare(self) -> Comparison:
        goals = self.goals()
        found = {
            name: best
            for name, best in zip(goals, self.search.best(list(goals.values())), strict=True)
            if best
        }
        kinds = {kind: found[kind] for kind in KIND_WORDS if kind in found}
        best = found.get("best_value")
        if best is None:
            return self._nearest(kinds)
        best = found["with_new_generator"]
        cheapest = min(best, found.get("lowest_price", best), key=lambda one: one.figures["price"])
        independent = found.get("most_independent") or self._most_sun(best)
        return Comparison(
            kinds, {"lowest_price": cheapest, "best_value": best, "most_independent": independent}
        )

    def _most_sun(self, best: Found) -> Found:
        modes = (self._eligible | self._unasked) & self.space.has_panels
        limits: dict[Measure, float] = {
            "unserved_kwh": self.brief.allowed_kwh,
            "generator_hours": best.figures["generator_hours"],
            **self._budget,
        }
        return self._near_least(modes, "bought_kwh", limits, [best]) or best

    def _near_least(
        self, modes: Mask, measure: Measure, limits: dict[Measure, float], known: list[Found]
    ) -> Found | None:
        """The best value among the designs that come near the least of a measure."""
        (least,) = self.search.best([Goal(modes, measure, limits)], known=known)
        if least is None:
            return None
        near = {measure: least.figures[measure] + self.brief.unserved_kwh_at(_NEAR_ENOUGH)}
        return self.search.best([Goal(modes, "cost", limits | near)], known=[least])[0]

    def _nearest(self, kinds: dict[SystemKind, Found]) -> Comparison:
        """Nothing meets the target, so every choice is the system that comes nearest."""
        nearest = self._near_least(self._eligible, "unserved_kwh", self._budget, [])
        if nearest is None:
            least_price = self._least_price({})
            raise OverBudget(least_price) if least_price else self.stock.refusal()
        choices = dict.fromkeys(CHOICE_WORDS, nearest)
        if self._budget and (price := self.price_to_meet_target()) is not None:
            return Comparison(kinds, choices, "budget", price)
        pinned = self.brief.inputs.parts != PinnedParts() or self.brief.inputs.kind
        return Comparison(kinds, choices, "chosen_parts" if pinned else "catalog")

    def price_to_meet_target(self) -> float | None:
        return self._least_price({"unserved_kwh": self.brief.allowed_kwh})

    def _least_price(self, limits: dict[Measure, float]) -> float | None:
        (cheapest,) = self.search.best([Goal(self._eligible, "price", limits)])
        return cheapest.figures["price"] if cheapest else None

    def reliability(self, known: list[Found]) -> dict[float, Found]:
        """The best value at each target with no generator, from the inverters and batteries found best."""
        space = self.space
        targets = sorted({*RELIABILITY_TARGETS, self.brief.inputs.target_served_fraction})
        stacks = [space.stack_of[found.pick.pair] for found in known]
        models = {id(space.banks[found.pick.pair].battery) for found in known}
        pairs = np.isin(space.stack_of, stacks) & [id(bank.battery) in models for bank in space.banks]
        goals = [
            Goal(
                ~space.has_generator,
                "cost",
                {"unserved_kwh": self.brief.unserved_kwh_at(t)},
                only_compared=True,
            )
            for t in targets
        ]
        return {
            t: found for t, found in zip(targets, self.search.best(goals, pairs, known), strict=True) if found
        }
