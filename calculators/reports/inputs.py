"""Every input of a calculation, as blocks for its files."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any

from calculators.engine.schema import Input
from calculators.engine.year import MONTH_ABBREVIATIONS
from calculators.fields import Spec, choice_key, specs
from calculators.reports import blocks as b
from calculators.reports.formats import day

_EXACT_DIGITS = 6
_MOST_COLUMNS = 10  # more do not fit across a page


def input_blocks(inputs: Input, title: str = "General") -> Iterator[b.Facts | b.Table]:
    given = [
        (spec, value)
        for name, spec in specs(type(inputs)).items()
        if (value := getattr(inputs, name)) not in (None, (), "") and _is_listed(spec, value)
    ]
    prefix = "" if title == "General" else title + (" " if title.endswith("?") else ": ")
    if facts := [_fact(spec, value) for spec, value in given if not (spec.nested or spec.is_monthly)]:
        yield b.Facts(title, facts)
    if monthly := [(spec, value) for spec, value in given if spec.is_monthly]:
        yield b.Table(
            f"{title}, by month" if prefix else "By month",
            [b.Column("Month"), *(b.Column(spec.label, spec.unit) for spec, _ in monthly)],
            list(zip(MONTH_ABBREVIATIONS, *(value for _, value in monthly), strict=True)),
        )
    for spec, value in given:
        if spec.shape == "group":
            yield from input_blocks(value, prefix + spec.label)
        elif spec.shape == "rows":
            yield from _rows(spec, value, prefix + spec.label)


def _is_listed(spec: Spec, value: Any) -> bool:
    """Of what forms hide, a reader still needs the dates of prices and the flags that are set."""
    return spec.widget != "none" or isinstance(value, date) or value is True


def _digits(spec: Spec, values: Sequence[Any]) -> int:
    """As many decimal places as were given: an input is not rounded like a result."""
    scale = 100 if spec.is_percent else 1
    numbers = [value * scale for value in values if isinstance(value, int | float)]
    return max((len(f"{n:.{_EXACT_DIGITS}f}".rstrip("0").partition(".")[2]) for n in numbers), default=0)


def _cell(spec: Spec, value: Any) -> b.Cell:
    if isinstance(value, tuple):
        if spec.widget == "months":
            return ", ".join(MONTH_ABBREVIATIONS[month - 1] for month in value)
        scale, sign = (100, " %") if spec.is_percent else (1, "")
        return "; ".join(item if isinstance(item, str) else f"{item * scale:,.10g}{sign}" for item in value)
    if value is not None and spec.choices:
        return spec.choices[choice_key(value)][1]
    return day(value) if isinstance(value, date) else value


def _fact(spec: Spec, value: Any) -> b.Figure:
    return b.Figure(spec.label, _cell(spec, value), spec.unit, _digits(spec, [value]))


def _rows(spec: Spec, rows: Sequence[Input], title: str) -> Iterator[b.Facts | b.Table]:
    values = {name: [getattr(row, name) for row in rows] for name in specs(spec.model)}
    shown = [
        column
        for name, column in specs(spec.model).items()
        if not (column.nested or column.is_monthly or column.widget == "none")
        and any(value is not None for value in values[name])
    ]
    if len(shown) > _MOST_COLUMNS:
        for number, row in enumerate(rows, 1):
            yield from input_blocks(row, f"{title}, {number}")
        return
    yield b.Table(
        title,
        [b.Column(column.label, column.unit, _digits(column, values[column.name])) for column in shown],
        [[_cell(column, getattr(row, column.name)) for column in shown] for row in rows],
    )
    for number, row in enumerate(rows, 1):
        for name, inner in specs(spec.model).items():
            if inner.shape == "rows" and getattr(row, name):
                yield from _rows(inner, getattr(row, name), f"{getattr(row, 'name', number)}: {inner.label}")
