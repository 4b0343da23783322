"""The most cost-effective option and the most beneficial, and by how much. It reads stored results only."""

from dataclasses import dataclass

from calculators.definitions import hybrid_lcc, worksheet
from calculators.definitions.bcr import verdict_words
from calculators.engine.economics.benefit_cost import BenefitCostResult
from calculators.engine.worksheets.comparison import ComparisonResult
from calculators.engine.worksheets.hybrid import HybridResult
from calculators.reports import blocks as b
from calculators.reports.formats import Formats, counted, number, percent
from calculators.service import Outcome


@dataclass(frozen=True)
class Finding:
    """Each has its own currency, since the two studies need not share one."""

    title: str
    report: b.Report


def _costs(result: ComparisonResult | HybridResult) -> dict[str, float]:
    """Life-cycle costs by option, the cheapest first."""
    fuelled = f"a {result.generator_chosen.model.fuel} generator"
    if isinstance(result, ComparisonResult):
        costs = {fuelled: result.generator.life_cycle_cost, "solar": result.pv.life_cycle_cost}
    else:
        costs = {
            "solar alone": result.pv_alone.cost.life_cycle_cost,
            f"{fuelled} alone": result.generator_alone.cost.life_cycle_cost,
        }
        if (best := result.optimum).is_hybrid:
            costs[f"a hybrid with {counted(best.size.modules, 'module')}"] = best.cost.life_cycle_cost
    return dict(sorted(costs.items(), key=lambda item: item[1]))


def most_cost_effective(outcome: Outcome) -> Finding:
    inputs, result, costs = outcome.inputs, outcome.result, _costs(outcome.result)
    (best, least), (second, next_least), *_ = costs.items()
    margin = next_least - least
    share = f" ({percent(margin / next_least, 0)})" if least >= 0 and margin >= 0.01 * next_least > 0 else ""
    answer = (
        f"The most cost-effective option is {best}. Over {counted(inputs.horizon_years, 'year')} it costs "
        f"{Formats(inputs.currency).estimate(margin)}{share} less than {second}."
    )
    blocks: list[b.Block] = [
        b.Table(
            "Life-cycle costs",
            [b.Column("Option"), b.Column("Cost", "~money"), b.Column("Above the least", "~money")],
            [[name.capitalize(), cost, (cost - least) or None] for name, cost in costs.items()],
            highlight_row=0,
            note=worksheet.basis(inputs),
        ),
        b.Chart(
            "Life-cycle cost",
            [name.capitalize() for name in costs],
            [b.Series("Life-cycle cost", list(costs.values()), "bar")],
            y_unit="~money",
            horizontal=True,
        ),
    ]
    if isinstance(result, HybridResult):
        blocks[:0] = hybrid_lcc.notices(inputs, result)
    else:
        blocks.insert(0, worksheet.check_notice(result.check, "the solar system"))
    return Finding("What to use", b.Report(answer, blocks, inputs.currency))


def most_beneficial(outcome: Outcome) -> Finding:
    inputs, formats = outcome.inputs, Formats(outcome.inputs.currency)
    result: BenefitCostResult = outcome.result
    leader = result.leader
    others = [option for option in result.options if option.name != leader.name]
    others.sort(key=lambda option: -(option.npv if inputs.exclusive else option.bcr))
    ratio = f"a benefit-cost ratio of {number(leader.bcr, 2)}"
    if result.best is None:
        answer = (
            f"No option gains more than it costs. The nearest is {leader.name}, with {ratio} and a loss of "
            f"{formats.estimate(-leader.npv)}."
        )
    elif not others:
        gain = formats.estimate(leader.npv)
        answer = f"{leader.name}, the only option, is beneficial: it has {ratio} and gains {gain}."
    else:
        second, lead = others[0], leader.npv - others[0].npv
        answer = (
            f"The most beneficial option is {leader.name}, with {ratio} against {number(second.bcr, 2)} for "
            f"{second.name}. It gains {formats.estimate(abs(lead))} {'more' if lead >= 0 else 'less in all'}."
        )
    ranked = [leader, *others]
    blocks: list[b.Block] = [
        b.Table(
            "Benefits against costs",
            [
                b.Column("Option"),
                b.Column("Ratio", digits=2),
                b.Column("Gain", "~money"),
                b.Column("Verdict"),
            ],
            [[option.name, option.bcr, option.npv, verdict_words(result, option)] for option in ranked],
            highlight_row=0 if result.best else None,
            note=f"The gain is the net present value, at {percent(inputs.discount_rate)} a year.",
        ),
        b.Chart(
            "Benefit-cost ratio",
            [option.name for option in ranked],
            [b.Series("Benefit-cost ratio", [option.bcr for option in ranked], "bar")],
            horizontal=True,
        ),
    ]
    return Finding("What to invest in", b.Report(answer, blocks, inputs.currency))
