"""The life-cycle cost of a stand-alone system, by the amp-hour method."""

from collections.abc import Iterator

from calculators.definitions import worksheet
from calculators.engine.worksheets.standalone import StandaloneInput, StandaloneResult, standalone_cost
from calculators.registry import Calculator, FormSection
from calculators.reports import blocks as b
from calculators.reports.formats import Formats, counted, number, percent
from calculators.sources import worksheets as catalog


def _overrides(inputs: StandaloneInput, result: StandaloneResult) -> Iterator[b.Block]:
    if own := result.without_overrides:
        yield b.Text(
            f"These are your own numbers of parts. The method asks for {counted(own.modules, 'module')} and "
            f"{counted(own.batteries, 'battery', 'batteries')}, with a life-cycle cost of "
            f"{Formats(inputs.currency).estimate(own.life_cycle_cost)}."
        )


def _displaced(inputs: StandaloneInput, result: StandaloneResult) -> Iterator[b.Block]:
    if result.displaced:
        yield b.Table(
            "Power-station fuel displaced",
            [b.Column("Fuel"), b.Column("Tonnes"), b.Column("Its cost", "~money")],
            [[each.fuel, each.tonnes, each.cost] for each in result.displaced],
            note=f"What each fuel alone would take to make the same {number(result.lifetime_kwh)} kWh in a "
            f"station {percent(inputs.plant_efficiency)} efficient, at today's prices.",
        )
    if result.social_cost_avoided is not None:
        yield b.Facts(
            "Health and climate", [b.Figure("Social cost avoided", result.social_cost_avoided, "~money")]
        )


def present(inputs: StandaloneInput, result: StandaloneResult) -> b.Report:
    formats, cost, kit = Formats(inputs.currency), result.cost, result.sizing.kit
    parts, town = cost.components, worksheet.short_name(inputs.location.name)
    unit_cost = worksheet.per_kwh(cost.unit_cost_per_kwh, inputs.currency)
    return b.Report(
        answer=f"In {town}, a system of {worksheet.kit_words(kit)} costs "
        f"{formats.estimate(cost.initial_cost)} to buy and {formats.estimate(cost.life_cycle_cost)} in all "
        f"over {counted(inputs.horizon_years, 'year')}, which is {unit_cost} a kWh.",
        brief=f"{formats.estimate(cost.life_cycle_cost)} in all, {unit_cost} a kWh",
        currency=inputs.currency,
        blocks=[
            worksheet.check_notice(result.check),
            *worksheet.typed_sun(result.sizing.sun, result.check),
            *worksheet.warnings(kit),
            b.Figures(
                [
                    b.Figure("Initial cost", cost.initial_cost, "~money"),
                    b.Figure("Life-cycle cost", cost.life_cycle_cost, "~money"),
                    b.Figure("Unit energy cost", unit_cost, note="for each kWh over the life"),
                    b.Figure(
                        "Levelised cost",
                        worksheet.per_kwh(cost.levelised_cost_per_kwh, inputs.currency),
                        note="a kWh; compare this with a tariff",
                    ),
                ]
            ),
            *_overrides(inputs, result),
            b.Chart(
                "Where the money goes",
                [each.component for each in parts],
                [
                    b.Series("Initial cost", [each.initial for each in parts], "bar"),
                    b.Series("Life-cycle cost", [each.life_cycle_cost for each in parts], "bar"),
                ],
                y_unit="~money",
                horizontal=True,
            ),
            worksheet.cost_table(inputs, cost),
            worksheet.parts_table(kit),
            worksheet.sizing_facts(result.sizing),
            *_displaced(inputs, result),
            worksheet.check_section(inputs, inputs.location, {"This system": result.check}),
            b.Section("The working: sizing", [b.Steps(result.sizing.steps)], folded=True),
            b.Section(
                "The working: costs",
                [b.Steps(result.steps), b.CashFlow("Year by year", cost.ledger)],
                folded=True,
            ),
        ],
    )


CALCULATOR = Calculator(
    name="standalone-lcc",
    title="Life-cycle cost of a stand-alone system",
    question="What will an off-grid system cost over its whole life, and for each unit?",
    input_model=StandaloneInput,
    result_model=StandaloneResult,
    run=lambda inputs: standalone_cost(inputs, catalog.shelf(inputs.currency)),
    present=present,
    defaults=catalog.standalone_defaults,
    form=(
        worksheet.TOWN_AND_LOAD,
        FormSection("When is it used?", ("months", "critical")),
        worksheet.PARTS,
        worksheet.COUNTS,
        worksheet.MONEY,
        FormSection(
            "Sun and constants", ("sun_hours", "sun_plane", "power_factor", "constants"), folded=True
        ),
        worksheet.ARRAY,
        FormSection(
            "Fuel displaced",
            ("fuels", "plant_efficiency", "social_cost_per_kwh"),
            folded=True,
            intro="With none listed, the catalog's fuels are used.",
        ),
    ),
    initial=worksheet.INITIAL,
)
