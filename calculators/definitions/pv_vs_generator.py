"""Solar against a generator."""

import numpy as np

from calculators.definitions import worksheet
from calculators.engine.worksheets.comparison import ComparisonInput, ComparisonResult, compare
from calculators.registry import Calculator, FormSection
from calculators.reports import blocks as b
from calculators.reports.formats import Formats, counted
from calculators.sources import worksheets as catalog


def _answer(inputs: ComparisonInput, result: ComparisonResult) -> str:
    formats, fuelled = Formats(inputs.currency), f"a {result.generator_chosen.model.fuel} generator"
    low, high = sorted(cost.life_cycle_cost for cost in (result.pv, result.generator))
    winner, loser = ("Solar", fuelled) if result.cheaper == "pv" else (fuelled.capitalize(), "solar")
    return (
        f"{winner} is cheaper by {formats.estimate(result.saving)}: over "
        f"{counted(inputs.horizon_years, 'year')} it costs {formats.estimate(low)} in today's money, "
        f"against {formats.estimate(high)} for {loser}."
    )


def _side_by_side(inputs: ComparisonInput, result: ComparisonResult) -> b.Table:
    costs = (result.pv, result.generator)
    return b.Table(
        "Side by side",
        [b.Column("Cost"), b.Column("Solar", "~money"), b.Column("Generator", "~money")],
        [
            ["To buy", *(cost.initial_cost for cost in costs)],
            ["Fuel, upkeep and service", *(sum(each.running for each in cost.components) for cost in costs)],
            [
                "Replacements and overhauls",
                *(sum(each.replacements for each in cost.components) for cost in costs),
            ],
            ["Salvage", *(sum(each.salvage for each in cost.components) for cost in costs)],
        ],
        totals=[
            ["Life-cycle cost", *(cost.life_cycle_cost for cost in costs)],
            [
                "Levelised, a kWh",
                *(worksheet.per_kwh(cost.levelised_cost_per_kwh, inputs.currency) for cost in costs),
            ],
        ],
        note=worksheet.basis(inputs),
    )


def _year_by_year(inputs: ComparisonInput, result: ComparisonResult) -> b.Chart:
    years = list(range(inputs.horizon_years + 1))
    solar, fuelled = (cost.ledger.by_year(discounted=True) for cost in (result.pv, result.generator))
    return b.Chart(
        "Cost so far, in today's money",
        years,
        [
            b.Series("Solar", np.cumsum(solar).tolist()),
            b.Series("Generator", np.cumsum(fuelled).tolist(), "dashed"),
        ],
        x_label="Year",
        y_unit="~money",
    )


def _generator(result: ComparisonResult) -> b.Facts:
    chosen, year = result.generator_chosen, result.generator_running
    return b.Facts(
        "The generator",
        [
            b.Figure("Rating needed", chosen.needed_va / 1000, "kVA"),
            b.Figure("Model", chosen.model.name),
            b.Figure("Runs", year.hours, "hours a year", 0),
            b.Figure("Burns", year.litres, "L a year", 0),
            b.Figure(f"Price of {chosen.model.fuel}", chosen.fuel_price_per_litre, "money/L"),
            b.Figure("Services", year.services, "a year", 0),
            b.Figure("Lasts", year.life_years, "years", 1),
        ],
    )


def present(inputs: ComparisonInput, result: ComparisonResult) -> b.Report:
    kit, (npv, irr, payback) = result.sizing.kit, worksheet.return_figures(result.appraisal)
    winner = "Solar" if result.cheaper == "pv" else "The generator"
    return b.Report(
        answer=_answer(inputs, result),
        brief=f"{winner} saves {Formats(inputs.currency).estimate(result.saving)}",
        currency=inputs.currency,
        blocks=[
            worksheet.check_notice(result.check, "the solar system"),
            *worksheet.unequal_service(result.check),
            *worksheet.typed_sun(result.sizing.sun, result.check),
            *worksheet.warnings(kit),
            _year_by_year(inputs, result),
            _side_by_side(inputs, result),
            b.Facts(
                "Solar as an investment, against the generator",
                [
                    b.Figure("Net present value", npv, "~money"),
                    b.Figure("Internal rate of return", irr, "%"),
                    b.Figure("Pays back in", payback, "years", 1),
                ],
            ),
            worksheet.parts_table(kit, title="The solar system"),
            worksheet.sizing_facts(result.sizing),
            _generator(result),
            worksheet.check_section(inputs, inputs.location, {"The solar system": result.check}),
            b.Section("The working: sizing the solar system", [b.Steps(result.sizing.steps)], folded=True),
            b.Section(
                "The working: what solar costs",
                [
                    worksheet.cost_table(inputs, result.pv, "Solar, by component"),
                    b.Steps(result.pv_steps),
                    b.CashFlow("Solar, year by year", result.pv.ledger, result.generator.ledger),
                ],
                folded=True,
            ),
            b.Section(
                "The working: what the generator costs",
                [
                    worksheet.cost_table(inputs, result.generator, "The generator, by component"),
                    b.Steps(result.generator_steps),
                    b.CashFlow("The generator, year by year", result.generator.ledger),
                ],
                folded=True,
            ),
            worksheet.decision_button("benefit-cost study"),
        ],
    )


CALCULATOR = Calculator(
    name="pv-vs-generator",
    title="Solar against a generator",
    question="Which costs less over the years: solar, or a generator?",
    input_model=ComparisonInput,
    result_model=ComparisonResult,
    run=lambda inputs: compare(inputs, catalog.shelf(inputs.currency)),
    present=present,
    defaults=catalog.amp_hour_defaults,
    form=(
        worksheet.TOWN_AND_LOAD,
        FormSection(
            "The generator",
            ("generator_hours_per_day", "fuel_price_per_litre", "fuel_escalation", "generators"),
            folded=True,
        ),
        worksheet.PARTS,
        worksheet.COUNTS,
        worksheet.MONEY,
        FormSection(
            "Sun and constants",
            ("critical", "sun_hours", "sun_plane", "power_factor", "constants"),
            folded=True,
        ),
        worksheet.ARRAY,
    ),
    initial=worksheet.INITIAL,
)
