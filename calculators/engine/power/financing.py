"""Paying by instalments: the monthly payment beside today's spending, and when the client is ahead."""

import math

import numpy as np

from calculators.engine.economics import measures
from calculators.engine.economics.discounting import escalation_factor
from calculators.engine.economics.ledger import Kind, Ledger
from calculators.engine.economics.loans import FinancePlan, Loan, loan_for
from calculators.engine.power import costs
from calculators.engine.power.costs import Economics, Plant
from calculators.engine.power.dispatch import Operation
from calculators.engine.schema import Result
from calculators.engine.year import Floats


class Financing(Result):
    """The monthly figures are at today's prices."""

    loan: Loan
    monthly_fuel_and_grid_today: float
    monthly_cost_today: float  # with servicing
    monthly_running_cost: float  # of the new system, without the payment
    inflation: float
    # From this month on, all that was paid is less than today's supply would have cost. None: never.
    ahead_from_month: int | None
    # Saved so far, less all that was paid, in the money of each day: from month 0 to the loan's last.
    ahead_by_month: tuple[float, ...]


def finance(
    plan: FinancePlan,
    system: tuple[Plant, Operation],
    today: tuple[Plant, Operation],
    economics: Economics,
) -> Financing:
    """A loan's payments are fixed while prices rise, so the two are compared in the money of each day."""
    own, rival = costs.ledger(*system, economics), costs.ledger(*today, economics)
    price = own.present_worth(kind=Kind.CAPITAL)
    loan = loan_for(price, plan)
    net = _by_month(rival, *today, economics) - _by_month(own, *system, economics)
    net[0] += loan.borrowed - loan.fees
    net[1 : plan.term_months + 1] -= loan.monthly_payment
    if plan.term_months >= net.size:
        net[-1] -= loan.balance_by_month[net.size - 2]  # what is still owed at the horizon
    ahead = measures.payback_years(net)
    fuel_and_grid = (c for c in costs.yearly_costs(*today, economics.in_force) if c.kind != Kind.UPKEEP)
    return Financing(
        loan=loan,
        monthly_fuel_and_grid_today=sum(np.asarray(cost.amount).item() for cost in fuel_and_grid) / 12,
        monthly_cost_today=costs.monthly_running_costs(*today, economics).item(),
        monthly_running_cost=costs.monthly_running_costs(*system, economics).item(),
        inflation=economics.inflation,
        ahead_from_month=None if ahead is None else max(math.ceil(ahead), 1),
        ahead_by_month=tuple(np.cumsum(net)[: plan.term_months + 1].tolist()),
    )


def _by_month(book: Ledger, plant: Plant, operation: Operation, economics: Economics) -> Floats:
    """Spending from month 0 to the horizon, without salvage."""
    rates = economics.in_force
    years = np.arange(12 * rates.horizon_years + 1) / 12
    spent = np.zeros(years.size)
    for cost in costs.yearly_costs(plant, operation, rates):
        spent[1:] += cost.amount / 12 * escalation_factor(cost.escalation, years[1:])
    for kind in (Kind.CAPITAL, Kind.REPLACEMENT):
        dates, amounts = book.flows(kind=kind)
        spent += np.bincount(np.ceil(12 * dates - 1e-9).astype(int), amounts, years.size)
    return spent * escalation_factor(economics.inflation if economics.rates == "real" else 0.0, years)
