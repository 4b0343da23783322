"""Benefit-cost analysis."""

from collections.abc import Iterator

from calculators.definitions import risk
from calculators.engine.economics.benefit_cost import (
    BenefitCostInput,
    BenefitCostResult,
    OptionResult,
    analyse,
)
from calculators.registry import Calculator, FormSection
from calculators.reports import blocks as b
from calculators.reports.formats import Formats, number, percent

_VERDICT_WORDS = {"invest": "Invest", "marginal": "Marginal", "reject": "Do not invest"}


def verdict_words(result: BenefitCostResult, option: OptionResult) -> str:
    displaced = result.increments and option.verdict == "invest" and option.name != result.best
    return "Pays, but not best" if displaced else _VERDICT_WORDS[option.verdict]


def _answer(inputs: BenefitCostInput, result: BenefitCostResult) -> str:
    formats = Formats(inputs.currency)
    option = result.leader
    returns = f"returns {formats.money(option.bcr, 2)} for every {formats.money(1)} spent"
    if option.verdict == "marginal":
        return f"{option.name} is marginal: it {returns}, so it neither gains nor loses much."
    if result.best is None:
        opening = (
            "Do not invest:" if len(result.options) == 1 else "No option is worth its cost. The nearest,"
        )
        name = option.name if len(result.options) == 1 else f"{option.name},"
        return f"{opening} {name} {returns} and loses {formats.estimate(-option.npv)} in today's money."
    lead = "is worth the investment" if len(result.options) == 1 else "is the best option"
    return f"{option.name} {lead}: it {returns} and gains {formats.estimate(option.npv)} in today's money."


def _choice(result: BenefitCostResult) -> Iterator[b.Block]:
    if len(result.options) < 2 or not result.increments:
        return
    leader = max(result.options, key=lambda option: option.bcr)
    if result.best not in (None, leader.name):
        yield b.Notice(
            f"{leader.name} has the highest ratio, but {result.best} gains more in all: "
            "what it costs extra, it more than pays back.",
            "info",
        )
    yield b.Table(
        "Is each step up in cost worth it?",
        [
            b.Column("Step"),
            b.Column("Ratio", digits=2),
            b.Column("Worth it?"),
            b.Column("Extra cost", "~money"),
            b.Column("Extra benefit", "~money"),
        ],
        [
            [
                f"{step.defender} → {step.challenger}",
                *(step.bcr, "Yes" if step.accepted else "No", step.extra_cost, step.extra_benefit),
            ]
            for step in result.increments
        ],
        note="This is the incremental ratio: extra benefit ÷ extra cost. Above 1, the dearer option is kept.",
    )


def _working(option: OptionResult) -> b.Section:
    blocks: list[b.Block] = [b.Steps(option.steps)]
    if any(year for entry in option.ledger.entries for year in entry.years):
        several = ", ".join(percent(rate) for rate in option.irr_roots) if len(option.irr_roots) > 1 else None
        rate = b.Figure("Internal rate of return", option.irr, "%")
        if option.irr is None:
            rate = b.Figure(rate.label, f"More than one: {several}" if several else "None")
        payback = "Never" if option.payback_years is None else option.payback_years
        blocks.append(b.Facts("Other measures", [rate, b.Figure("Pays back in", payback, "years", 1)]))
    blocks.append(b.CashFlow(f"{option.name}: costs less benefits", option.ledger))
    return b.Section(f"The working: {option.name}", blocks, folded=True)


def _risk(inputs: BenefitCostInput, result: BenefitCostResult) -> b.Section:
    blocks = risk.risk_blocks(result.risk, inputs.currency, result.leader.name) if result.risk else []
    return b.Section(risk.TITLE, blocks, folded=True, asks="risk")


def present(inputs: BenefitCostInput, result: BenefitCostResult) -> b.Report:
    names = [option.name for option in result.options]
    shown = result.leader
    return b.Report(
        answer=_answer(inputs, result),
        brief=f"{shown.name}: ratio {number(shown.bcr, 2)}",
        currency=inputs.currency,
        blocks=[
            b.Table(
                "The options",
                [
                    b.Column("Option"),
                    b.Column("Ratio", digits=2),
                    b.Column("Verdict"),
                    b.Column("NPV", "~money"),
                    b.Column("Costs", "~money"),
                    b.Column("Benefits", "~money"),
                ],
                [
                    [o.name, o.bcr, verdict_words(result, o), o.npv, o.costs_worth, o.benefits_worth]
                    for o in result.options
                ],
                highlight_row=names.index(result.best) if result.best else None,
                sortable=len(names) > 2,
                note=f"Present worths at {percent(inputs.discount_rate)} a year. Amounts fall at the end of "
                "their year, with prices rising from year 1. A ratio above 1 says invest. "
                "NPV is the net present value: the benefits less the costs.",
            ),
            b.Chart(
                "Costs and benefits in today's money",
                names,
                [
                    b.Series("Costs", [option.costs_worth for option in result.options], "bar"),
                    b.Series("Benefits", [option.benefits_worth for option in result.options], "bar"),
                ],
                y_unit="~money",
                horizontal=True,
            ),
            *_choice(result),
            _risk(inputs, result),
            *map(_working, result.options),
            b.Custom("decision/button.html", {"other": "cost comparison"}),
        ],
    )


CALCULATOR = Calculator(
    name="bcr",
    title="Benefit-cost ratio",
    question="Is an investment worth its cost, and which of several is best?",
    input_model=BenefitCostInput,
    result_model=BenefitCostResult,
    run=analyse,
    present=present,
    form=(
        FormSection(
            "What are the options?",
            ("options",),
            intro="List what each costs and what it brings in, at today's prices. Year 0 is today. "
            "Give “Until year” only for an amount that repeats.",
        ),
        FormSection("How are they judged?", ("discount_rate", "exclusive", "currency")),
        FormSection(risk.TITLE, ("risk", "risk_ranges"), folded=True),
    ),
    initial={"options": [{"name": "Option A", "costs": [{}], "benefits": [{}]}]},
)
