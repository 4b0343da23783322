"""How sure a saving is: what moves it most, where the verdict flips, and its likely range.

A calculator supplies its uncertain figures as `Factor`s and a `Model` that values many cases at once.
"""

import zlib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from calculators.engine.schema import Result, field
from calculators.engine.year import Floats

DRAWS = 1000
_BREAK_EVEN_POINTS = 33
_BREAK_EVEN_ROUNDS = 5


def fall(label: str, default: float, help: str = "") -> Any:
    """The input for how far below its expected value a figure may turn out."""
    return field(f"{label}: lower by up to", default, unit="%", ge=0, le=0.9, help=help)


def rise(label: str, default: float, help: str = "") -> Any:
    """The input for how far above its expected value a figure may turn out."""
    return field(f"{label}: higher by up to", default, unit="%", ge=0, le=3, help=help)


def asked_for() -> Any:
    """The input `risk`."""
    return field("Work out how sure this is", False, help=f"Tries {DRAWS:,} cases within the stated ranges.")


class Factor(Result):
    """An uncertain figure. With no unit it is a multiplier, and 1 is what is expected."""

    name: str
    label: str
    base: float = 1.0
    low: float
    high: float
    unit: str = ""
    # Where to look for the value that flips the verdict. None: do not look.
    break_even_within: tuple[float, float] | None = None


def scaled(
    name: str,
    label: str,
    down: float,
    up: float,
    base: float = 1.0,
    unit: str = "",
    break_even: bool = False,
) -> Factor:
    """A figure that may be a share lower or higher. Break-even is sought from nothing to 100 times it."""
    return Factor(
        name=name,
        label=label,
        base=base,
        low=base * (1 - down),
        high=base * (1 + up),
        unit=unit,
        break_even_within=(0.0, 100 * base) if break_even else None,
    )


# Each factor's value in each case, by name. The arrays are equally long.
Cases = Mapping[str, Floats]


@dataclass(frozen=True)
class Outcomes:
    """One value for each case. A case that never pays back takes infinitely long."""

    npv: Floats
    payback_years: Floats


Model = Callable[[Cases], Outcomes]


class Spread(Result):
    """A tenth of the cases lie below `p10` and a tenth above `p90`. For a payback, None is never."""

    p10: float | None
    p50: float | None
    p90: float | None


class Swing(Result):
    """The NPV with one factor at each end of its range and the others as expected."""

    factor: Factor
    npv_at_low: float
    npv_at_high: float


class BreakEven(Result):
    """`value` is the nearest to the expected one that gives an NPV of zero; None if there is none."""

    factor: Factor
    value: float | None


class Risk(Result):
    draws: int
    base_npv: float
    base_payback_years: float | None
    npv: Spread
    payback_years: Spread
    chance_of_gain: float
    chance_of_no_payback: float
    paid_back_by_year: tuple[float, ...]  # the share of cases, from year 0 until the last that pays back
    sensitivity: tuple[Swing, ...]  # the widest first
    break_even: tuple[BreakEven, ...]


def triangular(shares: Floats, low: float, base: float, high: float) -> Floats:
    """The values below which these shares of cases lie, if `base` is the likeliest."""
    below = low + np.sqrt(shares * (high - low) * (base - low))
    above = high - np.sqrt((1 - shares) * (high - low) * (high - base))
    return np.where(shares * (high - low) < base - low, below, above)


def shuffled_shares(name: str, count: int) -> Floats:
    """The middles of equal slices of 0 to 1, in an order that depends on the name alone."""
    # NumPy promises that RandomState's stream never changes.
    return (np.random.RandomState(zlib.crc32(name.encode())).permutation(count) + 0.5) / count


def draw(factors: Sequence[Factor], count: int = DRAWS) -> Cases:
    """A Latin hypercube. Changing one factor's range leaves the others' draws as they were."""
    return {f.name: triangular(shuffled_shares(f.name, count), f.low, f.base, f.high) for f in factors}


def spread(values: Floats) -> Spread:
    # Real cases, not interpolations: there is no halfway between eight years and never.
    p10, p50, p90 = map(_finite, np.quantile(values, (0.1, 0.5, 0.9), method="inverted_cdf"))
    return Spread(p10=p10, p50=p50, p90=p90)


def _finite(value: float) -> float | None:
    return float(value) if np.isfinite(value) else None


def _expected(factors: Sequence[Factor], count: int) -> dict[str, Floats]:
    return {factor.name: np.full(count, factor.base) for factor in factors}


def sensitivity(model: Model, factors: Sequence[Factor]) -> tuple[Swing, ...]:
    varied = [factor for factor in factors if factor.low < factor.high]
    if not varied:
        return ()
    cases = _expected(factors, 2 * len(varied))
    for index, factor in enumerate(varied):
        cases[factor.name][2 * index : 2 * index + 2] = factor.low, factor.high
    swings = (
        Swing(factor=factor, npv_at_low=low, npv_at_high=high)
        for factor, (low, high) in zip(varied, model(cases).npv.reshape(-1, 2), strict=True)
    )
    return tuple(sorted(swings, key=lambda swing: -abs(swing.npv_at_high - swing.npv_at_low)))


def break_even(model: Model, factors: Sequence[Factor], factor: Factor) -> float | None:
    """Narrows in on the change of sign that is nearest to the expected value."""
    assert factor.break_even_within is not None
    least, most = factor.break_even_within
    # Closest together near the expected value, where a flip matters most.
    steps = np.linspace(0, 1, _BREAK_EVEN_POINTS) ** 3
    values = np.unique(factor.base + np.outer((least - factor.base, most - factor.base), steps))
    root = None
    for _ in range(_BREAK_EVEN_ROUNDS):
        npv = model(_expected(factors, values.size) | {factor.name: values}).npv
        (flips,) = np.nonzero((npv[:-1] > 0) != (npv[1:] > 0))
        if flips.size == 0:
            break
        roots = values[flips] + np.diff(values)[flips] * npv[flips] / (npv[flips] - npv[flips + 1])
        nearest = np.argmin(np.abs(roots - factor.base))
        root = float(roots[nearest])
        values = np.linspace(values[flips[nearest]], values[flips[nearest] + 1], _BREAK_EVEN_POINTS)
    return root


def assess(model: Model, factors: Sequence[Factor], drawn: Outcomes | None = None) -> Risk:
    """`drawn` is for a calculator that values the random cases itself, to vary or keep more."""
    drawn = drawn or model(draw(factors))
    base = model(_expected(factors, 1))
    paybacks = drawn.payback_years
    last_year = int(np.ceil(paybacks[np.isfinite(paybacks)].max(initial=0)))
    return Risk(
        draws=drawn.npv.size,
        base_npv=base.npv[0],
        base_payback_years=_finite(base.payback_years[0]),
        npv=spread(drawn.npv),
        payback_years=spread(paybacks),
        chance_of_gain=np.mean(drawn.npv > 0),
        chance_of_no_payback=np.mean(np.isinf(paybacks)),
        paid_back_by_year=tuple(np.mean(paybacks <= np.arange(last_year + 1)[:, None], axis=1).tolist()),
        sensitivity=sensitivity(model, factors),
        break_even=tuple(
            BreakEven(factor=factor, value=break_even(model, factors, factor))
            for factor in factors
            if factor.break_even_within is not None
        ),
    )
