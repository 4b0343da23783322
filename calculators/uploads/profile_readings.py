"""Which of a load profile's columns of figures is the load."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from catalog.readers.errors import Dialogue, Question, ReadError, listed, quoted
from catalog.readers.table import Table
from catalog.readers.table_columns import Column, words_of
from catalog.readers.units import factor_between, kind_of, unit_named

ELECTRIC = ("power", "energy", "apparent power")

_ALL_COLUMNS = "all"
_LOAD = re.compile(
    r"\b(load|demand|consumption|consumed|usage|used?|import|units|power|energy|verbrauch|tuketim)\b"
)
_NOT_LOAD = re.compile(
    r"\b(pv|ppv\w*|solar|gen|generation|production|yield|export|exported|returned|feed|wind|temp|temperature"
    r"|battery|soc|reactive|kvarh?|factor|pf|voltage|current|frequency|hz|tariff|rate|price|charge"
    r"|serial|id|mpan|mprn|account)\b"
)
_LOWEST = re.compile(r"(?<!\d )\bmin(imum)?\b")
_USED = {"load", "consumption", "demand", "usage"}
_HIGHEST = {"max", "maximum", "peak"}
# Columns named by these words and a unit alone all measure the same thing.
_GENERAL = _USED | {"power", "energy", "active", "real", "apparent", "avg", "average", "mean", "p", "s", "e"}


def find_readings(table: Table, figures: list[Column], *, within_days: bool) -> list[Column]:
    """One column, or several to add up. Asks unless the headings leave no doubt."""
    dialogue = table.dialogue
    if len(figures) == 1 and not dialogue.given("column"):
        return figures
    labels = [column.label for column in figures]
    choices = {c.label if labels.count(c.label) == 1 else f"column {c.index + 1}": c for c in figures[:60]}
    words = {label: f"{label} (starts {column.sample[0][:12]})" for label, column in choices.items()}
    possible = [column for column in choices.values() if _may_be_load(column)]
    named = [c for c in possible if c.unit(*ELECTRIC) or _LOAD.search(" ".join(c.words))]
    likely = _narrowed(table, named, within_days)
    parts = likely if len(likely) > 1 else possible
    if len(parts) > 1 and not any(_is_total(column) for column in parts):
        words.setdefault(_ALL_COLUMNS, f"{listed(column.label for column in parts)} added together")
    given = dialogue.given("column")
    for label, column in choices.items():
        by_name = words_of(given) == words_of(re.sub(r"[(\[].*", "", label))
        if given and given not in choices and (by_name or given == str(column.index + 1)):
            dialogue.answers = {**dialogue.answers, "column": label}
    question = Question("column", "The file has several columns of numbers. Which is the load?", words)
    assumed = next((label for label, column in choices.items() if likely == [column]), "")
    answer = dialogue.choose(question, assumed)
    if answer not in choices:
        return parts
    if not given:
        dialogue.remark(f"Of {listed(map(quoted, choices))}, {quoted(answer)} was taken as the load.")
    return [choices[answer]]


def find_peaks(figures: list[Column], readings: Sequence[Column]) -> Column | None:
    """The column of maximum demand that a meter or a bill gives beside the readings."""
    found = [column for column in figures if _is_highest(column) and _may_be_load(column)]
    return found[0] if len(found) == len(readings) == 1 and found[0] not in readings else None


def _may_be_load(column: Column) -> bool:
    measures_else = column.unit("voltage", "current", "share", "temperature") and not column.unit(*ELECTRIC)
    return not measures_else and not _NOT_LOAD.search(" ".join(column.words))


def _kind(column: Column) -> str:
    return kind_of(column.unit(*ELECTRIC))


def _is_highest(column: Column) -> bool:
    return bool(_HIGHEST & set(column.words)) and "off" not in column.words and "power" in _kind(column)


def _is_total(column: Column) -> bool:
    return bool({"total", "sum"} & set(column.words))


def _narrowed(table: Table, columns: list[Column], within_days: bool) -> list[Column]:
    def keep(test: Callable[[Column], object]) -> None:
        columns[:] = [column for column in columns if test(column)] or columns

    keep(lambda c: not _is_highest(c) and not _LOWEST.search(" ".join(c.words)))
    if any(_USED & set(column.words) for column in columns):
        keep(lambda column: "grid" not in column.words)  # only one of the load's sources
    keep(lambda column: _is_total(column) and _sums_the_others(table, column, columns))
    general = all(word in _GENERAL or kind_of(unit_named(word)) for c in columns for word in c.words)
    if general and all(map(_kind, columns)):
        keep(lambda column: _kind(column) != "apparent power")
        keep(lambda column: _kind(column) == ("power" if within_days else "energy"))
    return columns


def _sums_the_others(table: Table, total: Column, columns: list[Column]) -> bool:
    """A column headed "Total" may also be a meter's running total, or the total of something else."""
    unit = total.unit(*ELECTRIC)
    parts = [column for column in columns if column is not total and _kind(column) in (_kind(total), "")]
    quiet = Dialogue(table.dialogue.answers)
    first = replace(table, dialogue=quiet).where(np.arange(len(table)) < 1000)

    def summed(column: Column) -> float:
        own = column.unit(*ELECTRIC) or unit
        values = first.numbers(first.columns[table.columns.index(column)], own)
        return float(np.nansum(values)) * (factor_between(own, unit) or 1)

    try:
        return bool(parts) and bool(np.isclose(sum(map(summed, parts)), summed(total), rtol=0.05))
    except ReadError:
        return False
