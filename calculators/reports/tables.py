"""Charts and ledgers as tables, and tables as text."""

import numpy as np

from calculators.engine.economics.discounting import Timing
from calculators.engine.economics.ledger import Kind
from calculators.reports import blocks as b
from calculators.reports.formats import Formats, number, percent

KIND_WORDS = {
    Kind.CAPITAL: "Purchase",
    Kind.REPLACEMENT: "Replacements",
    Kind.UPKEEP: "Upkeep",
    Kind.FUEL: "Fuel",
    Kind.GRID: "Grid",
    Kind.SALVAGE: "Value left",
    Kind.LOAN: "Loan",
    Kind.TAX: "Tax",
    Kind.OTHER: "Other",
    Kind.BENEFIT: "Benefits",
}
TIMING_WORDS = {
    Timing.ESCALATED_FROM_YEAR_1: "Yearly amounts fall at the end of each year and rise from year 1.",
    Timing.ESCALATED_FROM_YEAR_2: "Yearly amounts fall at the end of each year and rise from year 2.",
    Timing.START_OF_YEAR: "Yearly amounts fall at the start of each year and rise from year 2.",
}


def chart_table(chart: b.Chart) -> b.Table:
    return b.Table(
        chart.title,
        [b.Column(chart.x_label, chart.x_unit), *(b.Column(s.label, chart.y_unit) for s in chart.series)],
        list(zip(chart.x, *(series.values for series in chart.series), strict=True)),
    )


def cash_flow_table(flow: b.CashFlow) -> b.Table:
    ledger = flow.ledger
    worth_by_kind = ledger.by_kind()
    columns = [ledger.by_year(kind=kind) for kind in worth_by_kind]
    amounts = np.column_stack([*columns, ledger.by_year(), ledger.by_year(discounted=True)])
    digits = 0 if np.abs(amounts).max() >= 10_000 else 2
    labels = [*(KIND_WORDS[kind] for kind in worth_by_kind), "All", "Worth today"]
    return b.Table(
        flow.title,
        [b.Column("Year"), *(b.Column(label, "money", digits) for label in labels)],
        [
            [year, *(amount or None for amount in row)]
            for year, row in enumerate(amounts.tolist())
            if any(row)
        ],
        totals=[["Worth today", *worth_by_kind.values(), ledger.present_worth(), ledger.present_worth()]],
        note=f"Discounted at {percent(ledger.discount_rate)} a year over {ledger.horizon_years} years. "
        f"{TIMING_WORDS[ledger.timing]} A minus is money coming in.",
    )


def heading(column: b.Column, formats: Formats) -> str:
    """Cells carry their own currency or percent sign, so the heading gives only the rest of the unit."""
    unit = column.unit.removeprefix("~").removeprefix("money").removeprefix("%").replace("/", "per ", 1)
    unit = unit.strip() if column.unit.startswith(("money", "~money", "%")) else formats.unit(column.unit)
    return f"{column.label} ({unit})" if column.label and unit else column.label or unit


def step_result(value: float, unit: str, formats: Formats) -> str:
    """With enough figures to check the next step by."""
    shown = abs(value) * (100 if unit.startswith("%") else 1)
    digits = len(number(shown, 2 if shown >= 10 else 4).rstrip("0").partition(".")[2])
    if unit.startswith("money") and digits == 1:
        digits = 2
    return formats.value(value, unit, digits)
