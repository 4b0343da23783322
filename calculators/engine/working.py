"""Writes a calculation down as it is done, so that the working shown is the working used."""

from collections.abc import Iterable

from calculators.engine.schema import Step

_MOST_TERMS = 8


def figure(value: float) -> str:
    """Enough figures to repeat the sum on a calculator."""
    if abs(value) >= 1000:
        return f"{value:,.2f}".rstrip("0").rstrip(".")
    return f"{value:.6g}"


def terms(values: Iterable[float]) -> str:
    """A sum written out, as "1,200 + 300 − 45". A long one ends with the rest as one term."""
    parts = list(values)
    if len(parts) > _MOST_TERMS:
        shown, rest = parts[: _MOST_TERMS - 1], parts[_MOST_TERMS - 1 :]
        return f"{terms(shown)} + {figure(sum(rest))} (the other {len(rest)})"
    return " + ".join(map(figure, parts)).replace("+ -", "− ") or "0"


class Working:
    def __init__(self) -> None:
        self._steps: list[Step] = []

    def step(
        self,
        name: str,
        formula: str,
        numbers: str,
        *put_in: float,
        value: float,
        unit: str = "",
        note: str = "",
    ) -> float:
        """Record a step and hand back its value. Each {} in `numbers` takes the next number put in."""
        filled = numbers.format(*map(figure, put_in)) if put_in else numbers
        self._steps.append(
            Step(name=name, formula=formula, numbers=filled, value=value, unit=unit, note=note)
        )
        return value

    @property
    def steps(self) -> tuple[Step, ...]:
        return tuple(self._steps)
