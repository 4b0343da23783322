"""NPV, IRR, payback and benefit-cost ratio, read from cash flows. Here money received is positive."""

import numpy as np
from numpy.typing import ArrayLike

from calculators.engine.economics.discounting import present_factor
from calculators.engine.economics.ledger import Kind, Ledger
from calculators.engine.schema import Result
from calculators.engine.year import Floats

# Rates from -95 % to 10,000 %, evenly spaced in log(1 + rate): roots 0.4 % apart are told apart.
_TRIAL_RATES = np.expm1(np.linspace(np.log(0.05), np.log(101.0), 2000))


class Appraisal(Result):
    """One option against another. `irr` is set only where exactly one rate gives an NPV of zero."""

    npv: float
    irr: float | None
    irr_roots: tuple[float, ...]
    bcr: float | None
    payback_years: float | None
    discounted_payback_years: float | None


def net_present_value(rate: ArrayLike, amounts: ArrayLike, years: ArrayLike | None = None) -> Floats:
    """NPV at one rate or at many. Without `years`, the amounts fall in years 0, 1, 2, ..."""
    flows = np.asarray(amounts, dtype=float)
    dates = np.arange(flows.size) if years is None else years
    return present_factor(np.asarray(rate)[..., None], dates) @ flows


def internal_rates(amounts: ArrayLike, years: ArrayLike | None = None) -> tuple[float, ...]:
    """Every rate from -95 % to 10,000 % at which the NPV changes sign, lowest first."""
    flows = np.asarray(amounts, dtype=float)
    dates, index = np.unique(np.arange(flows.size) if years is None else years, return_inverse=True)
    flows = np.bincount(index, weights=flows)
    if not (flows > 0).any() or not (flows < 0).any():
        return ()
    gains = net_present_value(_TRIAL_RATES, flows, dates) > 0
    (crossings,) = np.nonzero(gains[:-1] != gains[1:])
    low, high = _TRIAL_RATES[crossings], _TRIAL_RATES[crossings + 1]
    for _ in range(45):
        middle = (low + high) / 2
        below_root = (net_present_value(middle, flows, dates) > 0) == gains[crossings]
        low, high = np.where(below_root, middle, low), np.where(below_root, high, middle)
    return tuple(((low + high) / 2).tolist())


def paybacks(net_by_year: ArrayLike) -> Floats:
    """When each running total from year 0 (the last axis) turns positive for good; infinity if never."""
    net = np.asarray(net_by_year, dtype=float)
    total = np.cumsum(net, axis=-1)
    behind = total < -1e-12 * np.abs(net).sum(axis=-1, keepdims=True)
    gained_next = np.roll(net, -1, axis=-1)
    share = np.divide(-total, gained_next, out=np.ones_like(net), where=gained_next > -total * behind)
    # The last year that ends behind gives the latest date.
    dates = np.where(behind, np.arange(net.shape[-1]) + share, 0.0)
    return np.where(behind[..., -1], np.inf, dates.max(axis=-1))


def payback_years(net_by_year: ArrayLike) -> float | None:
    """The payback of one list of yearly amounts; None if it never comes."""
    years = float(paybacks(net_by_year))
    return years if np.isfinite(years) else None


def benefit_cost_ratio(benefits_worth: float, costs_worth: float) -> float | None:
    return benefits_worth / costs_worth if costs_worth > 0 else None


def appraise(option: Ledger, baseline: Ledger) -> Appraisal:
    """What `option` gains over `baseline`. Its benefit is the baseline's cost, which it avoids."""
    if (option.discount_rate, option.horizon_years) != (baseline.discount_rate, baseline.horizon_years):
        raise ValueError("Ledgers are compared at one discount rate and horizon.")
    option_years, option_costs = option.flows()
    baseline_years, baseline_costs = baseline.flows()
    roots = internal_rates(
        np.concatenate([baseline_costs, -option_costs]), np.concatenate([baseline_years, option_years])
    )

    def payback(discounted: bool) -> float | None:
        # Salvage is a book value that nobody pays the client, so it cannot repay the outlay.
        base, own = (
            ledger.by_year(discounted=discounted) - ledger.by_year(kind=Kind.SALVAGE, discounted=discounted)
            for ledger in (baseline, option)
        )
        return payback_years(base - own)

    return Appraisal(
        npv=baseline.present_worth() - option.present_worth(),
        irr=roots[0] if len(roots) == 1 else None,
        irr_roots=roots,
        bcr=benefit_cost_ratio(baseline.present_worth(), option.present_worth()),
        payback_years=payback(discounted=False),
        discounted_payback_years=payback(discounted=True),
    )
