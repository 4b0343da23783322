"""Discounting. `present_factor` is the project's one routine; every other factor is built on it.

The factors take arrays, so that a search can cost a whole batch of designs as the ledger would.
"""

from enum import StrEnum

import numpy as np
from numpy.typing import ArrayLike

from calculators.engine.year import Floats

# A life that divides the horizon must not gain a replacement from rounding error.
_WHOLE_LIFE_TOLERANCE = 1e-9


class Timing(StrEnum):
    """When a yearly cost is paid, and when its price first rises."""

    ESCALATED_FROM_YEAR_1 = "escalated_from_year_1"
    ESCALATED_FROM_YEAR_2 = "escalated_from_year_2"
    START_OF_YEAR = "start_of_year"


TIMING_WORDS = {
    Timing.ESCALATED_FROM_YEAR_1: "Paid at the end of each year, with prices rising from year 1",
    Timing.ESCALATED_FROM_YEAR_2: "Paid at the end of each year, with prices rising from year 2",
    Timing.START_OF_YEAR: "Paid at the start of each year, with prices rising from year 2",
}


def present_factor(rate: ArrayLike, year: ArrayLike) -> Floats:
    """What one unit paid in `year` is worth now."""
    return np.power(1.0 + np.asarray(rate, dtype=float), -np.asarray(year, dtype=float))


def escalation_factor(escalation: ArrayLike, year: ArrayLike) -> Floats:
    """What one unit at today's price costs in `year`."""
    return 1.0 / present_factor(escalation, year)


def real_rate(nominal_rate: float, inflation: float) -> float:
    return (nominal_rate - inflation) / (1 + inflation)


def yearly_payments(horizon_years: int, escalation: ArrayLike, timing: Timing) -> tuple[Floats, Floats]:
    """The dates and sizes of a yearly cost of one unit at today's price. Years are the last axis."""
    k = np.arange(1.0, horizon_years + 1)
    dates = k - 1 if timing == Timing.START_OF_YEAR else k
    rises = k if timing == Timing.ESCALATED_FROM_YEAR_1 else k - 1
    return dates, escalation_factor(np.asarray(escalation)[..., None], rises)


def yearly_factor(
    rate: ArrayLike,
    horizon_years: int,
    escalation: ArrayLike = 0.0,
    timing: Timing = Timing.ESCALATED_FROM_YEAR_1,
) -> Floats:
    """Present worth of a yearly cost of one unit at today's price."""
    dates, sizes = yearly_payments(horizon_years, escalation, timing)
    return np.sum(sizes * present_factor(np.asarray(rate)[..., None], dates), axis=-1)


def capital_recovery_factor(rate: float, horizon_years: int) -> float:
    """The level end-of-year payment that is worth one unit now."""
    return 1.0 / float(yearly_factor(rate, horizon_years))


def sinking_fund_factor(rate: float, horizon_years: int) -> float:
    """The level end-of-year payment that grows to one unit at the horizon."""
    return capital_recovery_factor(rate, horizon_years) * float(present_factor(rate, horizon_years))


def replacement_count(life_years: ArrayLike, horizon_years: ArrayLike) -> Floats:
    """Replacements at L, 2L, ... before the horizon. An infinite life has none."""
    lives_used = np.divide(horizon_years, life_years, dtype=float)
    return np.maximum(np.ceil(lives_used - _WHOLE_LIFE_TOLERANCE) - 1, 0.0)


def remaining_share(life_years: ArrayLike, horizon_years: ArrayLike) -> Floats:
    """The share of its life that the last one bought has left at the horizon."""
    lives_used = np.divide(horizon_years, life_years, dtype=float)
    return np.maximum(replacement_count(life_years, horizon_years) + 1 - lives_used, 0.0)


def replacement_factor(
    rate: ArrayLike, horizon_years: ArrayLike, life_years: ArrayLike, escalation: ArrayLike = 0.0
) -> Floats:
    """Present worth of all replacements of a part that costs one unit today."""
    life = np.minimum(life_years, horizon_years)
    count = replacement_count(life, horizon_years)
    ratio = escalation_factor(escalation, life) * present_factor(rate, life)
    # A geometric series, written to stay exact as the escalation nears the rate.
    level = ratio == 1
    return np.where(level, count, ratio * np.expm1(count * np.log(ratio)) / np.where(level, 1.0, ratio - 1))


def salvage_factor(
    rate: ArrayLike, horizon_years: ArrayLike, life_years: ArrayLike, escalation: ArrayLike = 0.0
) -> Floats:
    """Present worth of the life left at the horizon in a part that costs one unit today."""
    worth = escalation_factor(escalation, horizon_years) * present_factor(rate, horizon_years)
    return remaining_share(life_years, horizon_years) * worth
