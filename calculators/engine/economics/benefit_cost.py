"""Benefit-cost analysis: ratio, NPV, and the choice among options that exclude one another."""

import math
from collections.abc import Sequence
from typing import Literal, Self

import numpy as np
from pydantic import model_validator

from calculators.engine.economics import measures
from calculators.engine.economics.discounting import escalation_factor, present_factor
from calculators.engine.economics.ledger import Kind, Ledger
from calculators.engine.economics.risk import (
    Cases,
    Factor,
    Outcomes,
    Risk,
    asked_for,
    assess,
    fall,
    rise,
    scaled,
)
from calculators.engine.schema import (
    MAX_MONEY,
    MAX_TEXT_LENGTH,
    Input,
    InputError,
    PricedInput,
    Result,
    Step,
    field,
)
from calculators.engine.working import Working, terms

MAX_YEAR = 100
MAX_OPTIONS = 50
MAX_FLOWS = 100
MAX_PAYMENTS = 50_000
DO_NOTHING = "Do nothing"
# A ratio that prints as 1.00 is marginal.
_MARGINAL = 0.005
_LOWEST_RATE, _HIGHEST_RATE = -0.2, 1.0

Verdict = Literal["invest", "marginal", "reject"]


class Flow(Input):
    """One cost or benefit: paid once in `year`, or from then until `until_year`."""

    name: str = field("What", "Item", max_length=MAX_TEXT_LENGTH)
    amount: float = field("Amount", unit="money", ge=0, le=MAX_MONEY)
    year: int = field("In year", 0, ge=0, le=MAX_YEAR)
    until_year: int | None = field("Until year", None, ge=0, le=MAX_YEAR)
    every_years: int = field("Repeats every", 1, unit="years", ge=1, le=MAX_YEAR, folded=True)
    escalation: float = field(
        "Yearly rise", 0, unit="%", ge=-0.5, le=1, folded=True, help="Counted from today."
    )

    @model_validator(mode="after")
    def _repeats_forwards(self) -> Self:
        if self.until_year is None and self.every_years != 1:
            raise InputError("until_year", "Give the last year of an amount that repeats.")
        if self.until_year is not None and self.until_year < self.year:
            raise InputError("until_year", f"It starts in year {self.year}, so it cannot end before that.")
        return self

    @property
    def years(self) -> range:
        return range(self.year, (self.until_year or self.year) + 1, self.every_years)


class Option(Input):
    name: str = field("Option", min_length=1, max_length=MAX_TEXT_LENGTH)
    costs: tuple[Flow, ...] = field("Costs", (), max_length=MAX_FLOWS)
    benefits: tuple[Flow, ...] = field("Benefits", (), max_length=MAX_FLOWS)

    @model_validator(mode="after")
    def _costs_something(self) -> Self:
        if sum(flow.amount for flow in self.costs) < 1e-6:
            raise InputError("costs", "Add a cost: the ratio divides the benefits by the costs.")
        return self


class Ranges(Input):
    """Plans more often overrun their costs and overstate their benefits than the reverse."""

    costs_down: float = fall("Costs", 0.1)
    costs_up: float = rise("Costs", 0.3)
    benefits_down: float = fall("Benefits", 0.3)
    benefits_up: float = rise("Benefits", 0.15)
    discount_rate_either_way: float = field(
        "Discount rate: higher or lower by up to", 0.05, unit="%", ge=0, le=0.5, help="Added, or taken away."
    )


class BenefitCostInput(PricedInput):
    discount_rate: float = field(
        "Discount rate",
        0.1,
        unit="%",
        ge=_LOWEST_RATE,
        le=_HIGHEST_RATE,
        help="What the money could earn elsewhere. Include inflation only if the amounts rise with it.",
    )
    options: tuple[Option, ...] = field("Options", min_length=1, max_length=MAX_OPTIONS)
    exclusive: bool = field(
        "Only one option can be chosen",
        False,
        help="Then each step up in cost must pay for itself, and the highest ratio may not win.",
    )
    risk: bool = asked_for()
    risk_ranges: Ranges = field("Ranges for how sure this is", Ranges())

    @model_validator(mode="after")
    def _fits_a_ledger(self) -> Self:
        count = sum(len(flow.years) for option in self.options for flow in (*option.costs, *option.benefits))
        if count > MAX_PAYMENTS:
            message = f"These make {count:,} payments, and the most is {MAX_PAYMENTS:,}. Merge some amounts."
            raise InputError("options", message)
        return self

    @model_validator(mode="after")
    def _names_differ(self) -> Self:
        names = [option.name.casefold() for option in self.options]
        for index, name in enumerate(names):
            if name in names[:index]:
                raise InputError(f"options.{index}.name", "Another option has this name.")
        return self


class OptionResult(Result):
    name: str
    costs_worth: float
    benefits_worth: float
    bcr: float
    npv: float
    verdict: Verdict
    irr: float | None
    irr_roots: tuple[float, ...]
    payback_years: float | None
    ledger: Ledger
    steps: tuple[Step, ...]


class Increment(Result):
    """A dearer option against the best so far. `bcr` is None where the two cost the same."""

    challenger: str
    defender: str
    extra_cost: float
    extra_benefit: float
    bcr: float | None
    accepted: bool


class BenefitCostResult(Result):
    options: tuple[OptionResult, ...]
    # The highest ratio or, where only one can be chosen, the last step accepted. None if none gains.
    best: str | None
    increments: tuple[Increment, ...]
    risk: Risk | None = None  # of the leading option

    @property
    def leader(self) -> OptionResult:
        """The best option or, if none gains, the one with the highest ratio."""
        return max(self.options, key=lambda option: (option.name == self.best, option.bcr))


def option_ledger(option: Option, discount_rate: float, horizon_years: int) -> Ledger:
    ledger = Ledger(discount_rate=discount_rate, horizon_years=horizon_years)
    for kind, sign, flows in ((Kind.OTHER, 1, option.costs), (Kind.BENEFIT, -1, option.benefits)):
        for flow in flows:
            amounts = sign * flow.amount * escalation_factor(flow.escalation, np.array(flow.years))
            ledger = ledger.dated(flow.name, kind, flow.years, amounts.tolist())
    return ledger


def _total_worth(work: Working, ledger: Ledger, kind: Kind, flows: Sequence[Flow], title: str) -> float:
    # The ledger leaves out amounts of zero.
    entries = [entry for entry in ledger.entries if entry.kind == kind]
    worths = []
    for flow, entry in zip((flow for flow in flows if flow.amount), entries, strict=False):
        worths.append(abs(ledger.worth_of(entry)))
        first, last = flow.years[0], flow.years[-1]
        if last == 0:
            continue
        spacing = f" in steps of {flow.every_years}" if flow.every_years > 1 else ""
        over = f", summed for n = {first} to {last}{spacing}" if last > first else f", n = {first}"
        work.step(
            f"Present worth of {flow.name}",
            "amount × ((1 + yearly rise) ÷ (1 + discount rate))^n",
            "{} × ({} ÷ {})^n" + over,
            *(flow.amount, 1 + flow.escalation, 1 + ledger.discount_rate),
            value=worths[-1],
            unit="money",
        )
    return work.step(title, "sum of the present worths", terms(worths), value=sum(worths), unit="money")


def _verdict(bcr: float) -> Verdict:
    return "marginal" if abs(bcr - 1) < _MARGINAL else "invest" if bcr > 1 else "reject"


def _appraise(option: Option, ledger: Ledger) -> OptionResult:
    work = Working()
    costs = _total_worth(work, ledger, Kind.OTHER, option.costs, "All costs")
    benefits = _total_worth(work, ledger, Kind.BENEFIT, option.benefits, "All benefits")
    bcr = measures.benefit_cost_ratio(benefits, costs)
    assert bcr is not None  # an option always costs something
    work.step("Benefit-cost ratio", "benefits ÷ costs", "{} ÷ {}", benefits, costs, value=bcr)
    npv = -ledger.present_worth()
    work.step("Net present value", "benefits − costs", "{} − {}", benefits, costs, value=npv, unit="money")
    net = -ledger.by_year()
    roots = measures.internal_rates(net)
    return OptionResult(
        name=option.name,
        costs_worth=costs,
        benefits_worth=benefits,
        bcr=bcr,
        npv=npv,
        verdict=_verdict(bcr),
        irr=roots[0] if len(roots) == 1 else None,
        irr_roots=roots,
        payback_years=measures.payback_years(net),
        ledger=ledger,
        steps=work.steps,
    )


def _increments(options: Sequence[OptionResult]) -> list[Increment]:
    """From the cheapest up, an option displaces the best so far if its extra benefit beats its extra cost."""
    increments = []
    defender, cost, benefit = DO_NOTHING, 0.0, 0.0
    for option in sorted(options, key=lambda option: (option.costs_worth, -option.benefits_worth)):
        extra_cost = 0.0 if math.isclose(option.costs_worth, cost) else option.costs_worth - cost
        extra_benefit = option.benefits_worth - benefit
        accepted = extra_benefit - extra_cost > 1e-12 * option.costs_worth
        increments.append(
            Increment(
                challenger=option.name,
                defender=defender,
                extra_cost=extra_cost,
                extra_benefit=extra_benefit,
                bcr=measures.benefit_cost_ratio(extra_benefit, extra_cost),
                accepted=accepted,
            )
        )
        if accepted:
            defender, cost, benefit = option.name, option.costs_worth, option.benefits_worth
    return increments


def _risk(inputs: BenefitCostInput, ledger: Ledger) -> Risk:
    costs, benefits = ledger.by_year(kind=Kind.OTHER), -ledger.by_year(kind=Kind.BENEFIT)
    ranges, rate, years = inputs.risk_ranges, inputs.discount_rate, np.arange(costs.size)
    factors = [
        scaled("costs", "Costs", ranges.costs_down, ranges.costs_up, break_even=True),
        scaled("benefits", "Benefits", ranges.benefits_down, ranges.benefits_up, break_even=True),
    ]
    if costs[1:].any() or benefits[1:].any():
        factors.append(
            Factor(
                name="rate",
                label="Discount rate",
                base=rate,
                low=max(_LOWEST_RATE, rate - ranges.discount_rate_either_way),
                high=min(_HIGHEST_RATE, rate + ranges.discount_rate_either_way),
                unit="%",
                break_even_within=(_LOWEST_RATE, _HIGHEST_RATE),
            )
        )

    def model(cases: Cases) -> Outcomes:
        net = np.outer(cases["benefits"], benefits) - np.outer(cases["costs"], costs)
        rates = np.reshape(cases.get("rate", rate), (-1, 1))
        return Outcomes(
            npv=(net * present_factor(rates, years)).sum(axis=1), payback_years=measures.paybacks(net)
        )

    return assess(model, factors)


def analyse(inputs: BenefitCostInput) -> BenefitCostResult:
    flows = [flow for option in inputs.options for flow in (*option.costs, *option.benefits)]
    horizon = max(1, *(flow.years[-1] for flow in flows))
    options = tuple(
        _appraise(option, option_ledger(option, inputs.discount_rate, horizon)) for option in inputs.options
    )
    if inputs.exclusive:
        increments = _increments(options)
        best = next((step.challenger for step in reversed(increments) if step.accepted), None)
    else:
        increments = []
        leader = max(options, key=lambda option: option.bcr)
        best = leader.name if leader.npv > 1e-12 * leader.costs_worth else None
    result = BenefitCostResult(options=options, best=best, increments=tuple(increments))
    return result.model_copy(update={"risk": _risk(inputs, result.leader.ledger)}) if inputs.risk else result
