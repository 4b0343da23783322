"""A ledger as a sheet of live formulas: dates down the side, one column for each of its entries."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from openpyxl.utils import get_column_letter

from calculators.engine.economics import discounting, ledger, measures
from calculators.engine.economics.ledger import Kind
from calculators.engine.year import Floats
from calculators.reports.blocks import CashFlow
from calculators.reports.workbook_cells import Book, Entry, Formula

_RATE, _HORIZON = "$B$4", "$B$5"
_HEADING_ROW = 14
_FIRST_PAYMENT_ROW, _RISE_ROW, _TOP = _HEADING_ROW + 1, _HEADING_ROW + 2, _HEADING_ROW + 3
_DATE_DIGITS = 10  # so that 3 × (10 / 3) years is the row of year 10
_FIRST_DAY = 100  # any will do, past the 29 February 1900 on which spreadsheets disagree
_BLANK = Entry(None)


@dataclass(frozen=True)
class _Column:
    letter: str
    heading: str
    values: Floats
    cells: list[Entry]  # from the first payment's row down

    @property
    def span(self) -> str:
        return f"{self.letter}{_TOP}:{self.letter}{_TOP + self.values.size - 1}"


def _steady_rise(years: Floats, amounts: Floats) -> float | None:
    """The yearly rate at which payments grow, if one rate gives them all."""
    if years.size < 2 or not (amounts * np.sign(amounts[0]) > 0).all():
        return None
    rise = round(float((amounts[-1] / amounts[0]) ** (1 / (years[-1] - years[0]))) - 1, 12) + 0.0
    grown = amounts[0] * discounting.escalation_factor(rise, years - years[0])
    return rise if np.allclose(grown, amounts, rtol=1e-9, atol=0) else None


class _Grid:
    """The columns, built from left to right."""

    def __init__(self, block: CashFlow) -> None:
        ledgers = [block.ledger, *filter(None, [block.baseline])]
        paid = [np.round(each.flows()[0], _DATE_DIGITS) for each in ledgers]
        self.years = np.unique(np.concatenate([np.arange(block.ledger.horizon_years + 1), *paid]))
        self.is_yearly = bool((self.years % 1 == 0).all())
        self.columns: list[_Column] = []
        dates = [Entry(year, digits=2 if year % 1 else 0) for year in self.years.tolist()]
        self._add("Year", self.years, [Entry("First payment"), Entry("Rise a year"), *dates])

    def _add(self, heading: str, values: Floats, cells: list[Entry]) -> _Column:
        self.columns.append(_Column(get_column_letter(len(self.columns) + 1), heading, values, cells))
        return self.columns[-1]

    def derived(self, heading: str, formula: str, values: Floats, digits: int = 0) -> _Column:
        """In `formula`, # stands for the row's number."""
        cells = [
            Entry(Formula(formula.replace("#", str(row)), value), digits=digits)
            for row, value in enumerate(values.tolist(), start=_TOP)
        ]
        return self._add(heading, values, [_BLANK, _BLANK, *cells])

    def payments(self, entry: ledger.Entry, prefix: str) -> _Column:
        at = np.searchsorted(self.years, np.round(entry.years, _DATE_DIGITS))
        values = np.asarray(np.bincount(at, entry.amounts, self.years.size), dtype=float)
        at = np.unique(at)
        letter, rise = get_column_letter(len(self.columns) + 1), _steady_rise(self.years[at], values[at])
        terms, cells = [_BLANK, _BLANK], [_BLANK] * self.years.size
        if rise is not None:
            terms = [Entry(float(values[at[0]]), "", 0, "editable"), Entry(rise, "%", 1, "editable")]
        for index, amount in zip(at.tolist(), values[at].tolist(), strict=True):
            growth = f"(1+{letter}${_RISE_ROW})^($A{_TOP + index}-$A${_TOP + at[0]})"
            grown = Formula(f"{letter}${_FIRST_PAYMENT_ROW}*{growth}", amount)
            cells[index] = Entry(amount, "", 0, "editable") if rise is None else Entry(grown, "", 0)
        kind = "" if entry.kind in entry.component.lower() else f" ({entry.kind})"
        return self._add(f"{prefix}{entry.component}{kind}", values, [*terms, *cells])

    def total(self, heading: str, costs: ledger.Ledger, prefix: str = "") -> tuple[_Column, list[_Column]]:
        """A column for each entry, then their sum. Returns the sum and the columns of salvage."""
        parts = [self.payments(entry, prefix) for entry in costs.entries]
        formula = f"SUM({parts[0].letter}#:{parts[-1].letter}#)" if parts else "0"
        total = self.derived(heading, formula, sum((part.values for part in parts), 0 * self.years))
        salvage = [part for part, e in zip(parts, costs.entries, strict=True) if e.kind == Kind.SALVAGE]
        return total, salvage

    def rate_of_return(self, saving: _Column, guess: float) -> str:
        """IRR knows only equal periods. XIRR takes whole days, which moves the rate by under 0.05 points."""
        if self.is_yearly:
            return f"IRR({saving.span},{guess:.4f})"
        days = np.floor(self.years * 365 + 0.5) + _FIRST_DAY
        dates = self.derived("Day number, for the rate of return", f"ROUND(A#*365,0)+{_FIRST_DAY}", days)
        return f"XIRR({saving.span},{dates.span},{guess:.4f})"

    def payback(self, saving: _Column, salvage: list[tuple[int, _Column]]) -> Formula:
        """As `measures.appraise`: by whole years, for good, and with no help from salvage."""
        net = saving.values + sum(sign * column.values for sign, column in salvage)
        terms = "".join(f"{'+' if sign > 0 else '-'}{column.letter}#" for sign, column in salvage)
        cash = self.derived("Saving, without salvage", f"{saving.letter}#{terms}", net)
        letter = cash.letter
        ahead = self.derived("Ahead by", f"SUM({letter}${_TOP}:{letter}#)", np.cumsum(net))
        whole = np.nonzero(self.years % 1 == 0)[0].tolist()
        cells, values = [_BLANK] * self.years.size, np.zeros(self.years.size)
        for this, following in pairwise(whole):
            now, then = f"{ahead.letter}{_TOP + this}", f"{ahead.letter}{_TOP + following}"
            behind, later = ahead.values[this], ahead.values[following]
            if behind < 0:
                values[this] = self.years[this] + (behind / (behind - later) if later > 0 else 1)
            formula = f"IF({now}<0,A{_TOP + this}+IF({then}>0,{now}/({now}-{then}),1),0)"
            cells[this] = Entry(Formula(formula, float(values[this])), digits=1)
        until = self._add("Behind until year", values, [_BLANK, _BLANK, *cells])
        return Formula(
            f'IF({ahead.letter}{_TOP + self.years.size - 1}<0,"Never",MAX({until.span}))',
            "Never" if ahead.values[-1] < 0 else float(values.max()),
        )


def _measures(block: CashFlow, grid: _Grid) -> list[tuple[str, Entry]]:
    own, baseline = block.ledger, block.baseline
    factors = discounting.present_factor(own.discount_rate, grid.years)
    total, own_salvage = grid.total("Total cost", own)
    factor = grid.derived("Discount factor", f"(1+{_RATE})^(-A#)", factors, 4)
    worth = grid.derived("Present worth", f"{total.letter}#*{factor.letter}#", total.values * factors)

    def money(formula: str, amount: float) -> Entry:
        return Entry(Formula(formula, amount), "", 0, "bold")

    found = [
        ("Life-cycle cost", money(f"SUM({worth.span})", own.present_worth())),
        ("Annualised cost", money(f"-PMT({_RATE},{_HORIZON},B6)", own.annualised_cost())),
    ]
    if baseline is None:
        return found
    avoided, other_salvage = grid.total("Total cost without it", baseline, "Without it: ")
    saving = grid.derived("Saving", f"{avoided.letter}#-{total.letter}#", avoided.values - total.values)
    appraisal = measures.appraise(own, baseline)
    without = money(f"SUMPRODUCT({avoided.span},{factor.span})", baseline.present_worth())
    found += [("Life-cycle cost without it", without), ("Net present value", money("B8-B6", appraisal.npv))]
    if appraisal.irr is not None and (grid.is_yearly or saving.values[0]):  # XIRR cannot start from nothing
        rate = Formula(grid.rate_of_return(saving, appraisal.irr), appraisal.irr)
        found.append(("Internal rate of return", Entry(rate, "%", 1, "bold")))
    # With a loan, payback has several meanings, and the report says which it takes.
    if all(entry.kind != Kind.LOAN for entry in own.entries):
        salvage = [*((1, column) for column in own_salvage), *((-1, column) for column in other_salvage)]
        found.append(("Payback (years)", Entry(grid.payback(saving, salvage), "", 1, "bold")))
    return found


def add_cash_flow(book: Book, block: CashFlow, currency: str) -> str:
    """Returns the new sheet's name."""
    grid = _Grid(block)
    found = _measures(block, grid)
    sheet = book.sheet("Cash flow", [27, *[17] * max(len(grid.columns) - 1, 5)])
    sheet.paragraph(block.title, "caption", 6)
    sheet.paragraph(
        f"Costs are positive and receipts negative, in {currency or 'money'} of the day they are paid. "
        "Change a shaded cell and this sheet follows; the other sheets do not.",
        "aside",
        6,
    )
    sheet.add()
    sheet.add(Entry("Discount rate"), Entry(block.ledger.discount_rate, "%", 2, "editable"))
    sheet.add(Entry("Years studied"), Entry(block.ledger.horizon_years))
    for label, entry in found:
        sheet.add(Entry(label, style="bold"), entry)
    sheet.row = _HEADING_ROW
    sheet.add(*(Entry(column.heading, style="number heading") for column in grid.columns))
    for cells in zip(*(column.cells for column in grid.columns), strict=True):
        sheet.add(*cells)
    sheet.worksheet.freeze_panes = "B1"
    return str(sheet.worksheet.title)
