"""The ways to fill one kind of solar input with strings, less those that a larger, cheaper array beats."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from calculators.engine.year import Floats

Ints = NDArray[np.intp]
Mask = NDArray[np.bool_]

_EQUAL_STRINGS_FROM_W = 50_000  # beyond this, equal strings give sizes enough to choose from
_LEADERS = 32  # the kinds of string against which the rest are first measured; it affects only the speed
_ROUNDING = 1 + 1e-9

# An array is a row of these. `longer` of its inputs have one more module in each string.
LAYOUT = np.dtype(
    [(name, np.intp) for name in ("source", "row", "inputs", "longer", "modules")]
    + [(name, float) for name in ("kwp", "price", "cost")]
)
Layouts = NDArray[np.void]


@dataclass(frozen=True)
class Rows:
    """One for each module, series count and parallel count. The next row has one more in series."""

    series: Ints
    parallel: Ints
    modules: Ints
    power_w: Floats
    module_price: Floats
    module_cost: Floats
    wiring_price: Floats  # NaN until a row is needed


@dataclass(frozen=True)
class Filling:
    """A family is one array of equal strings, and those made by lengthening some of its strings."""

    rows: Rows
    takes: Mask  # this and the next three are by row
    may_grow: Mask
    most_w: Floats
    module_kwp: Floats
    source: int
    counts: Ints  # the numbers of inputs that may be used
    input_price: float
    input_cost: float
    inverters: int  # hybrid ones, each taking `inverter_most_w`; 0 for controllers
    inverter_most_w: float
    mounting: Floats  # by the number of modules
    lasting_cost: float  # of a price of one, for what is never replaced
    least_modules: int
    exact_modules: int | None

    def layouts(self) -> Layouts:
        taken = np.flatnonzero(self.takes)
        leaders = self._leaders(taken)
        row, inputs = self._families(taken, leaders)
        grows = self.may_grow[row]
        if not self.exact_modules:
            grows &= inputs * self.rows.power_w[row] < _EQUAL_STRINGS_FROM_W
        members, least = np.where(grows, inputs, 1), self.rows.modules[row] * inputs
        most_kwp = (least + self.rows.parallel[row] * (members - 1)) * self.module_kwp[row]
        cheapest = self._priced(row, inputs, least, inputs * self._least_wiring(row))
        members *= ~_beaten(most_kwp, *cheapest, leaders)
        found = self._built(np.repeat(row, members), np.repeat(inputs, members), _counting(members))
        return found[~_beaten(found["kwp"], found["price"], found["cost"], leaders)]

    def _leaders(self, row: Ints) -> Layouts:
        """The best arrays of equal strings. They rule out most of the others unseen."""
        modules = self.rows.modules[row]
        cost = self._priced(row, np.ones_like(row), modules, self.rows.wiring_price[row])[1]
        leading = row[np.argsort(cost / (modules * self.module_kwp[row]))[:_LEADERS]]
        row, inputs = np.repeat(leading, self.counts.size), np.tile(self.counts, leading.size)
        return worth_trying(self._built(row, inputs, np.zeros_like(row)))

    def _families(self, row: Ints, leaders: Layouts) -> tuple[Ints, Ints]:
        """The row and the number of inputs of each that is within the limits and not plainly beaten."""
        power_w = self.rows.power_w[row]
        most = self.most_w[row] / power_w
        if self.inverters:
            most = np.minimum(most, self.inverters * np.floor(self.inverter_most_w / power_w * _ROUNDING))
        end = np.searchsorted(self.counts, most * _ROUNDING, side="right")
        gap_from, gap_to = np.searchsorted(self.counts, self._beaten_inputs(row, leaders), side="right")
        gap_from = np.minimum(gap_from, end)
        skipped = np.clip(gap_to, gap_from, end) - gap_from
        tried = end - skipped
        place = _counting(tried)
        place += np.repeat(skipped, tried) * (place >= np.repeat(gap_from, tried))
        return np.repeat(row, tried), self.counts[place]

    def _beaten_inputs(self, row: Ints, leaders: Layouts) -> tuple[Floats, Floats]:
        """Most rows are so dear for their output that the leaders beat them between these many inputs."""
        modules, mounting = self.rows.modules[row], self.mounting
        kwp = modules * self.module_kwp[row]
        top_kwp = kwp * (1 + self.may_grow[row] / self.rows.series[row])
        least_mounting = np.min(mounting[1:] / np.arange(1, mounting.size)) * modules - mounting[modules]
        price, cost = self._priced(row, np.ones_like(row), modules, self._least_wiring(row) + least_mounting)
        low_kwp, high_kwp = _beaten_between(price / top_kwp, cost / top_kwp, leaders)
        return low_kwp / kwp, high_kwp / top_kwp

    def _least_wiring(self, row: Ints) -> Floats:
        return np.minimum(self.rows.wiring_price[row], self.rows.wiring_price[row + self.may_grow[row]])

    def _priced(self, row: Ints, inputs: Ints, modules: Ints, wiring: Floats) -> tuple[Floats, Floats]:
        rest = wiring + self.mounting[modules]
        return (
            modules * self.rows.module_price[row] + rest + inputs * self.input_price,
            modules * self.rows.module_cost[row] + rest * self.lasting_cost + inputs * self.input_cost,
        )

    def _within_limits(self, row: Ints, inputs: Ints, longer: Ints) -> Mask:
        series = self.rows.series[row]
        step_w = self.rows.power_w[row] / series
        fits = (series * inputs + longer) * step_w <= self.most_w[row] * _ROUNDING
        if self.inverters:  # inputs are dealt out in turn, so the first inverter has the most
            busiest = series * -(-inputs // self.inverters) - (-longer // self.inverters)
            fits &= busiest * step_w <= self.inverter_most_w * _ROUNDING
        return fits

    def _built(self, row: Ints, inputs: Ints, longer: Ints) -> Layouts:
        modules = self.rows.modules[row] * inputs + self.rows.parallel[row] * longer
        wanted = self._within_limits(row, inputs, longer) & (modules >= self.least_modules)
        if self.exact_modules:
            wanted &= modules == self.exact_modules
        row, inputs, longer, modules = row[wanted], inputs[wanted], longer[wanted], modules[wanted]
        found, each = np.empty(row.size, LAYOUT), self.rows.wiring_price
        found["source"], found["row"], found["inputs"] = self.source, row, inputs
        found["longer"], found["modules"], found["kwp"] = longer, modules, modules * self.module_kwp[row]
        wiring = each[row] * (inputs - longer) + each[row + (longer > 0)] * longer
        found["price"], found["cost"] = self._priced(row, inputs, modules, wiring)
        return found


def _counting(lengths: Ints) -> Ints:
    """0, 1, 2 and so on, starting again for each length."""
    return np.arange(lengths.sum()) - np.repeat(np.cumsum(lengths) - lengths, lengths)


def _beaten_between(price_per_kwp: Floats, cost_per_kwp: Floats, by: Layouts) -> tuple[Floats, float]:
    """The sizes between which `_beaten` holds for any array that is so dear."""
    if by.size < 2:
        return np.full(price_per_kwp.size, np.inf), 0.0
    first = np.zeros(price_per_kwp.size, dtype=np.intp)
    for name, per_kwp in (("price", price_per_kwp), ("cost", cost_per_kwp)):
        dearest_beyond = np.maximum.accumulate((by[name][1:] / by["kwp"][:-1])[::-1])[::-1]
        first = np.maximum(first, np.searchsorted(-dearest_beyond, -per_kwp, side="right"))
    return by["kwp"][first], float(by["kwp"][-1])


def _beaten(kwp: Floats, price: Floats, cost: Floats, by: Layouts) -> NDArray[np.bool_]:
    """Whether the next larger of `by`, which is in order of size, is cheaper both to buy and to own."""
    larger = np.searchsorted(by["kwp"], kwp)
    return (np.append(by["price"], np.inf)[larger] < price) & (np.append(by["cost"], np.inf)[larger] < cost)


def worth_trying(layouts: Layouts) -> Layouts:
    """Smallest first, without those that a larger one beats on both price and life-cycle cost."""
    order = np.lexsort((layouts["price"], layouts["cost"], -layouts["kwp"]))
    for measure in ("cost", "price"):
        price, cost = layouts["price"][order], layouts["cost"][order]
        values = cost if measure == "cost" else price
        is_record = values < np.minimum.accumulate(np.append(np.inf, values))[:-1]
        holder = np.maximum.accumulate(np.where(is_record, np.arange(order.size), 0))
        order = order[is_record | (price < price[holder]) | (cost < cost[holder])]
    return layouts[order[::-1]]
