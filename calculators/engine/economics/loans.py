"""Loans: level payments, schedules, and the rate that a plan really charges."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from calculators.engine.economics.discounting import capital_recovery_factor, present_factor
from calculators.engine.economics.measures import internal_rates
from calculators.engine.schema import MAX_MONEY, MAX_TEXT_LENGTH, Input, Result, field
from calculators.engine.year import Floats


class FinancePlan(Input):
    catalog_kind = "finance_plan"

    name: str = field("Name", "Payment plan", max_length=MAX_TEXT_LENGTH)
    deposit_fraction: float = field("Deposit", 0, unit="%", ge=0, lt=1)
    term_months: int = field("Months to pay", ge=1, le=360)
    yearly_rate: float = field("Interest a year", unit="%", ge=0, le=3)
    method: Literal["reducing", "flat"] = field(
        "Interest is charged on",
        "reducing",
        choices={"reducing": "What is still owed (reducing balance)", "flat": "All that was borrowed (flat)"},
    )
    fee_fraction: float = field("Fee on the loan", 0, unit="%", ge=0, le=0.5, help="Paid with the deposit.")
    fee_amount: float = field("Fixed fee", 0, unit="money", ge=0, le=MAX_MONEY, help="Paid with the deposit.")


@dataclass(frozen=True)
class Schedule:
    """One value for each period, paid at its end."""

    payment: float
    interest: Floats
    principal: Floats
    balance: Floats  # after the payment


class Loan(Result):
    """A plan applied to a price."""

    plan: FinancePlan
    deposit: float
    fees: float
    borrowed: float
    monthly_payment: float
    total_paid: float
    # Compounded monthly, with the fees. None where the fees swallow the loan.
    true_yearly_rate: float | None
    interest_by_month: tuple[float, ...]
    balance_by_month: tuple[float, ...]


def level_payment(borrowed: float, rate: float, periods: int) -> float:
    """`rate` is for one period."""
    return borrowed * capital_recovery_factor(rate, periods)


def reducing_schedule(borrowed: float, rate: float, periods: int) -> Schedule:
    """Level payments, with interest on what is still owed. `rate` is for one period."""
    payment = level_payment(borrowed, rate, periods)
    # What is owed is the worth of the payments still to come, so it ends at exactly zero.
    owed = payment * np.append(np.cumsum(present_factor(rate, np.arange(1, periods + 1)))[::-1], 0.0)
    return Schedule(payment, rate * owed[:-1], -np.diff(owed), owed[1:])


def _flat_schedule(borrowed: float, rate: float, periods: int) -> Schedule:
    principal, interest = np.full(periods, borrowed / periods), np.full(periods, borrowed * rate)
    return Schedule(
        borrowed * (1 / periods + rate), interest, principal, principal * np.arange(periods)[::-1]
    )


def loan_for(price: float, plan: FinancePlan) -> Loan:
    """What is handed over is rounded to two decimal places, so the total is the sum of what is shown."""
    deposit = round(price * plan.deposit_fraction, 2)
    borrowed = round(price - deposit, 2)
    fees = round(borrowed * plan.fee_fraction + plan.fee_amount, 2)
    amortise = reducing_schedule if plan.method == "reducing" else _flat_schedule
    schedule = amortise(borrowed, plan.yearly_rate / 12, plan.term_months)
    payment = round(schedule.payment, 2)
    return Loan(
        plan=plan,
        deposit=deposit,
        fees=fees,
        borrowed=borrowed,
        monthly_payment=payment,
        total_paid=round(deposit + fees + payment * plan.term_months, 2),
        true_yearly_rate=_true_yearly_rate(borrowed - fees, schedule.payment, plan.term_months),
        interest_by_month=tuple(schedule.interest.tolist()),
        balance_by_month=tuple(schedule.balance.tolist()),
    )


def _true_yearly_rate(received: float, payment: float, months: int) -> float | None:
    rates = internal_rates([received, *[-payment] * months], np.arange(months + 1) / 12)
    # Adding zero turns the -0.0 of an interest-free plan into 0.0.
    return round(rates[0], 12) + 0.0 if rates else None
