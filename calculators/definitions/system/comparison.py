"""The system beside today's supply and the other ways to get power."""

import numpy as np

from calculators.definitions.system import words
from calculators.engine.economics.ledger import Kind
from calculators.engine.power.system_inputs import SystemInput
from calculators.engine.power.system_results import Option, SystemResult
from calculators.reports import blocks as b
from calculators.reports.formats import Formats, counted, percent
from calculators.reports.tables import KIND_WORDS


def _spent_by_year(option: Option) -> list[float]:
    """Salvage is left out: it is not money that the client can spend."""
    spent: list[float] = np.cumsum(
        option.ledger.by_year() - option.ledger.by_year(kind=Kind.SALVAGE)
    ).tolist()
    return spent


def _money_basis(inputs: SystemInput) -> str:
    return "in today's money" if inputs.economics.rates == "real" else "in the money of each year"


def cumulative_cost_chart(inputs: SystemInput, result: SystemResult) -> b.Chart:
    system = result.recommended
    series = [b.Series("With this system", _spent_by_year(system))]
    if result.baseline:
        series.append(b.Series("As you are today", _spent_by_year(result.baseline), "dashed"))
    years = system.against_today.payback_years if system.against_today else None
    return b.Chart(
        "What you will have spent in all",
        list(range(system.ledger.horizon_years + 1)),
        series,
        x_label="Years from now",
        y_unit="~money",
        marks=[] if years is None else [b.Mark(f"Paid back: {words.payback(system)}", years)],
        note=f"Purchase, fuel, grid, upkeep and replacements, {_money_basis(inputs)}. "
        + words.energy_prices(inputs, result, system, result.baseline),
    )


def _irr(option: Option) -> b.Cell:
    if option.against_today is None or len(option.against_today.irr_roots) < 2:
        return option.against_today.irr if option.against_today else None
    return " or ".join(map(percent, option.against_today.irr_roots))


def against_today(inputs: SystemInput, result: SystemResult) -> list[b.Block]:
    system, today = result.recommended, result.baseline
    if today is None:
        return []
    formats, span = Formats(inputs.currency), counted(inputs.economics.horizon_years, "year")
    measures = [
        ("Fuel, grid and upkeep a month", "monthly_running_cost", "~money"),
        (f"Everything over {span}, as worth today", "life_cycle_cost", "~money"),
        ("Cost of a kWh", "cost_per_kwh", "~money"),
        ("Generator hours a year", "generator_hours", ""),
        ("Litres of fuel a year", "fuel_litres", ""),
        ("Hours a year short of power", "unserved_hours", ""),
    ]
    rows = [
        [label, *(formats.value(getattr(o, name), unit, None if unit else 0) for o in (today, system))]
        for label, name, unit in measures
        if getattr(today, name) or getattr(system, name)
    ]
    columns = [b.Column(""), b.Column("Today"), b.Column("With it")]
    return [cumulative_cost_chart(inputs, result), b.Table("Before and after", columns, rows)]


def _title(option: Option) -> str:
    return option.title if option.within_budget else f"{option.title} (over budget)"


def option_tables(inputs: SystemInput, result: SystemResult) -> list[b.Block]:
    options, way = result.options, b.Column("Supply")
    tables: list[b.Block] = [
        b.Text(
            f"Each is the cheapest of its kind over {counted(inputs.economics.horizon_years, 'year')} that "
            f"meets {percent(inputs.target_served_fraction)} of your use, where any can."
        ),
        b.Table(
            "What each costs",
            [
                *(way, b.Column("Price", "~money"), b.Column("Over its life", "~money")),
                *(
                    b.Column("A month to run", "~money"),
                    b.Column("A kWh", "~money"),
                    b.Column("Use met", "%"),
                ),
            ],
            [
                [
                    *(_title(o), float(o.total_price), o.life_cycle_cost, o.monthly_running_cost),
                    *(o.cost_per_kwh, words.share_met(o.served_fraction)),
                ]
                for o in options
            ],
            note=words.energy_prices(inputs, result, *options),
        ),
        b.Bullets([f"{o.title}: {o.summary}" for o in options if o.summary]),
        cost_breakdown_chart(result),
        b.Table(
            "How each runs, in a year",
            [
                *(way, b.Column("From the sun", "%", 0), b.Column("Generator", "hours", 0)),
                *(b.Column("Fuel", "litres", 0), b.Column("CO₂", "kg", 0), b.Column("Short", "hours", 0)),
            ],
            [
                [o.title, o.solar_share, o.generator_hours, o.fuel_litres, o.co2_kg, o.unserved_hours]
                for o in options
            ],
            note="CO₂ is from the generator's fuel only.",
        ),
    ]
    if appraised := [(o, o.against_today) for o in options if o.against_today]:
        tables.append(
            b.Table(
                "Against today's supply",
                [
                    *(way, b.Column("Pays back in"), b.Column("Gain (NPV)", "~money")),
                    *(b.Column("Return (IRR)", "%"), b.Column("Benefit ÷ cost", digits=2)),
                ],
                [[o.title, words.payback(o), gain.npv, _irr(o), gain.bcr] for o, gain in appraised],
                note="Only what you spend today counts as a saving. Extra hours of power are not priced.",
            )
        )
    return [*tables, _component_table(options)]


def cost_breakdown_chart(result: SystemResult) -> b.Chart:
    worths = [option.ledger.by_kind() for option in result.options]
    return b.Chart(
        "Where the money goes",
        [option.title for option in result.options],
        [
            b.Series(KIND_WORDS[kind], [worth.get(kind, 0.0) for worth in worths], "stack")
            for kind in Kind
            if any(kind in worth for worth in worths)
        ],
        x_label="Supply",
        y_label="Life-cycle cost, as worth today",
        y_unit="~money",
        horizontal=True,
    )


def _component_table(options: tuple[Option, ...]) -> b.Table:
    worths = [option.ledger.by_component() for option in options]
    names = dict.fromkeys(name for worth in reversed(worths) for name in worth)
    return b.Table(
        "Life-cycle cost by component",
        [b.Column("Component"), *(b.Column(option.title, "~money") for option in options)],
        [[name, *(worth.get(name) for worth in worths)] for name in names],
        totals=[["All", *(option.life_cycle_cost for option in options)]],
    )


def reliability_chart(result: SystemResult) -> b.Chart:
    points = result.reliability
    return b.Chart(
        "The price of being surer",
        [percent(point.target) for point in points],
        [
            b.Series("Price", [point.total_price for point in points], "bar"),
            b.Series("Over its life", [point.life_cycle_cost for point in points], "bar"),
        ],
        x_label="Share of your use to be met",
        y_unit="~money",
    )
