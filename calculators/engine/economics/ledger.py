"""The one ledger: dated cash flows by component and kind. Costs are positive, receipts negative."""

from collections.abc import Iterable
from enum import StrEnum
from typing import Self

import numpy as np

from calculators.engine.economics import discounting
from calculators.engine.economics.discounting import Timing
from calculators.engine.schema import Result
from calculators.engine.year import Floats


class Kind(StrEnum):
    CAPITAL = "capital"
    REPLACEMENT = "replacement"
    UPKEEP = "upkeep"
    FUEL = "fuel"
    GRID = "grid"
    SALVAGE = "salvage"
    LOAN = "loan"
    TAX = "tax"
    OTHER = "other"
    BENEFIT = "benefit"


class Entry(Result):
    """The payments of one kind for one component, in the money of the day they are made."""

    component: str
    kind: Kind
    years: tuple[float, ...]
    amounts: tuple[float, ...]


class Ledger(Result):
    """Frozen: each method that records something returns a new ledger."""

    discount_rate: float
    horizon_years: int
    timing: Timing = Timing.ESCALATED_FROM_YEAR_1
    entries: tuple[Entry, ...] = ()

    def dated(self, component: str, kind: Kind, years: Iterable[float], amounts: Iterable[float]) -> Self:
        """Record any payments. Those that are all zero leave no entry."""
        entry = Entry(component=component, kind=kind, years=tuple(years), amounts=tuple(amounts))
        if len(entry.years) != len(entry.amounts):
            raise ValueError("Each amount needs one date.")
        return self.model_copy(update={"entries": (*self.entries, entry)}) if any(entry.amounts) else self

    def once(self, component: str, kind: Kind, amount: float, year: float = 0.0) -> Self:
        return self.dated(component, kind, [year], [amount])

    def yearly(self, component: str, kind: Kind, amount: float, escalation: float = 0.0) -> Self:
        """Record a yearly cost, given at today's price, under the ledger's timing."""
        years, sizes = discounting.yearly_payments(self.horizon_years, escalation, self.timing)
        return self.dated(component, kind, years.tolist(), (amount * sizes).tolist())

    def every(
        self, component: str, kind: Kind, amount: float, interval_years: float, escalation: float = 0.0
    ) -> Self:
        """Record a cost, given at today's price, at each interval before the horizon."""
        count = int(discounting.replacement_count(interval_years, self.horizon_years))
        years = interval_years * np.arange(1, count + 1)
        amounts = amount * discounting.escalation_factor(escalation, years)
        return self.dated(component, kind, years.tolist(), amounts.tolist())

    def part(
        self,
        component: str,
        capital: float,
        life_years: float,
        *,
        replacement_cost: float | None = None,
        escalation: float = 0.0,
        salvage_share: float | None = None,
    ) -> Self:
        """Record a purchase, its replacements and its salvage.

        Salvage is the life left times the replacement cost at the horizon, or `salvage_share` of capital.
        """
        price = capital if replacement_cost is None else replacement_cost
        if salvage_share is None:
            left = discounting.remaining_share(life_years, self.horizon_years)
            salvage = price * float(left * discounting.escalation_factor(escalation, self.horizon_years))
        else:
            salvage = capital * salvage_share
        return (
            self.once(component, Kind.CAPITAL, capital)
            .every(component, Kind.REPLACEMENT, price, life_years, escalation)
            .once(component, Kind.SALVAGE, -salvage, self.horizon_years)
        )

    def worth_of(self, entry: Entry) -> float:
        return float(np.dot(entry.amounts, discounting.present_factor(self.discount_rate, entry.years)))

    def present_worth(self, *, kind: Kind | None = None, component: str | None = None) -> float:
        """With no filter, the life-cycle cost."""
        return float(
            sum(
                self.worth_of(entry)
                for entry in self.entries
                if kind in (None, entry.kind) and component in (None, entry.component)
            )
        )

    def by_kind(self) -> dict[Kind, float]:
        used = {entry.kind for entry in self.entries}
        return {kind: self.present_worth(kind=kind) for kind in Kind if kind in used}

    def by_component(self) -> dict[str, float]:
        names = dict.fromkeys(entry.component for entry in self.entries)
        return {name: self.present_worth(component=name) for name in names}

    def annualised_cost(self) -> float:
        recovery = discounting.capital_recovery_factor(self.discount_rate, self.horizon_years)
        return self.present_worth() * recovery

    def levelised_cost(self, units_per_year: float, inflation: float = 0.0) -> float | None:
        """Cost per unit of a steady output. Give `inflation` with nominal rates for today's money."""
        if units_per_year <= 0:
            return None
        factor = float(discounting.yearly_factor(self.discount_rate, self.horizon_years, inflation))
        return self.present_worth() / (factor * units_per_year)

    def flows(self, *, kind: Kind | None = None) -> tuple[Floats, Floats]:
        """Every payment as (years, amounts), in no order."""
        entries = [entry for entry in self.entries if kind in (None, entry.kind)]
        years = np.array([year for entry in entries for year in entry.years], dtype=float)
        return years, np.array([amount for entry in entries for amount in entry.amounts], dtype=float)

    def by_year(self, *, kind: Kind | None = None, discounted: bool = False) -> Floats:
        """Totals for years 0 to the horizon. A payment at 2.4 years falls in year 3."""
        years, amounts = self.flows(kind=kind)
        if discounted:
            amounts = amounts * discounting.present_factor(self.discount_rate, years)
        index = np.ceil(years - 1e-9).astype(int)
        return np.asarray(np.bincount(index, weights=amounts, minlength=self.horizon_years + 1), dtype=float)
