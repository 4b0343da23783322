"""Every system that can be built, laid out as tables so that a batch can be picked out and simulated.

A design is a pair (a stack with one of its banks), a mode, and one of the stack's arrays.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeVar

import numpy as np

from calculators.engine.economics import discounting
from calculators.engine.power import costs, dispatch
from calculators.engine.power.costs import Plant
from calculators.engine.power.design.brief import Brief
from calculators.engine.power.design.layouts import LAYOUT, Ints
from calculators.engine.power.design.modes import Mode
from calculators.engine.power.design.stacks import BankPlan, Stack
from calculators.engine.power.dispatch import NO_LIMIT_KW, Designs
from calculators.engine.year import Floats

_T = TypeVar("_T", Designs, Plant)

_GENERATOR_RATINGS = ("generator_kw", "generator_min_load", "fuel_idle_l_per_h", "fuel_l_per_kwh")
_MODE_RATINGS = ("grid_hours_per_day", "grid_reserve", "cycle_start", "cycle_stop", *_GENERATOR_RATINGS)
_MODE_PRICES = (
    "generator_price", "generator_life_h", "generator_upkeep_per_h", "generator_life_left",
    "fuel_price_per_litre",
)  # fmt: skip


class Pick(NamedTuple):
    """One design, by its places in the tables."""

    pair: int
    mode: int
    array: int


@dataclass(frozen=True)
class Measures:
    """What goals are set on, for each design of a batch."""

    price: Floats
    cost: Floats
    unserved_kwh: Floats
    bought_kwh: Floats  # from grid and generator, with the unserved: all that the sun did not give
    generator_hours: Floats
    grid_cost: Floats  # this and the next are the parts of `cost` that more panels bring down
    generator_cost: Floats


def _columns(rows: Sequence[_T], names: Sequence[str]) -> dict[str, Floats]:
    return {name: np.array([getattr(row, name) for row in rows], dtype=float) for name in names}


def _plant(columns: dict[str, Floats], rows: Ints | int) -> Plant:
    prices: dict[str, Any] = {name: column[rows] for name, column in columns.items()}
    return Plant(**prices)


class Space:
    def __init__(
        self,
        brief: Brief,
        stacks: Sequence[Stack],
        modes: Sequence[Mode],
        life_cost: Callable[[float], float],
    ) -> None:
        self.brief, self.stacks, self.modes = brief, stacks, modes
        self._rates = brief.inputs.economics.in_force
        self._lay_out_arrays()
        self._lay_out_pairs(life_cost(0))
        self._lay_out_modes(life_cost(0))

    def _lay_out_arrays(self) -> None:
        """Each stack's begin with no array at all."""
        each = [np.concatenate([np.zeros(1, LAYOUT), stack.layouts]) for stack in self.stacks]
        sizes = np.array([len(layouts) for layouts in each])
        self.layouts = np.concatenate(each)
        self.array_kwp, self.array_price, self.array_cost = (
            self.layouts[n].copy() for n in ("kwp", "price", "cost")
        )
        self.last_array = np.cumsum(sizes) - 1
        self.no_array = self.last_array + 1 - sizes

    def _lay_out_pairs(self, lasting_cost: float) -> None:
        self.banks: list[BankPlan] = [bank for stack in self.stacks for bank in stack.banks]
        self.stack_of = np.repeat(np.arange(len(self.stacks)), [len(stack.banks) for stack in self.stacks])
        inverter_kw, efficiency, idle_kw, charger_a, solar_a, price, cost = np.array(
            [self._stack_figures(stack) for stack in self.stacks]
        )[self.stack_of].T
        # Many stacks share each bank.
        ids = np.fromiter(map(id, self.banks), np.intp)
        _, firsts, bank_of = np.unique(ids, return_index=True, return_inverse=True)
        volts, self.usable_kwh, own, charge_a, discharge_a, round_trip, life, cycles = np.array(
            [
                (
                    bank.voltage_v, bank.usable_kwh, bank.price,
                    bank.parallel * bank.battery.max_charge_a, bank.parallel * bank.battery.max_discharge_a,
                    bank.battery.round_trip_efficiency, bank.battery.life_years, bank.battery.cycle_life,
                )
                for bank in (self.banks[first] for first in firsts.tolist())
            ]
        )[bank_of].T  # fmt: skip
        wiring = np.concatenate([stack.bank_wiring_prices for stack in self.stacks])
        self._pair_ratings = {
            "battery_kwh": self.usable_kwh * self.brief.inputs.ageing.battery_capacity,
            "charge_kw": np.minimum(charge_a, solar_a) * volts / 1000,
            # Separate controllers cannot tell load from battery, so they are held to the bank's limit.
            "controller_kw": np.where(np.isinf(solar_a), charge_a * volts / 1000, NO_LIMIT_KW),
            "discharge_kw": discharge_a * volts / 1000,
            "charge_efficiency": np.sqrt(round_trip),
            "discharge_efficiency": np.sqrt(round_trip),
            "inverter_kw": inverter_kw,
            "inverter_efficiency": efficiency,
            "idle_kw": idle_kw,
            "charger_kw": charger_a * volts / 1000,
            "charger_efficiency": efficiency,
        }
        self._pair_prices = {
            "battery_price": own,
            "battery_life_years": life,
            "battery_lifetime_kwh": cycles * self.usable_kwh,
        }
        self.pair_price = price + own + wiring
        batteries = self.battery_plant(np.arange(own.size))
        self._battery_floor = costs.least_costs(batteries, self.brief.inputs.economics) + np.zeros(own.size)
        self.bank_cost = self._battery_floor + wiring * lasting_cost
        self.pair_cost = cost + self.bank_cost  # if the battery lasts its calendar life

    def _stack_figures(self, stack: Stack) -> tuple[float, ...]:
        inverter, count, brief = stack.inverter, stack.count, self.brief
        solar_a = max(inverter.solar_charge_a, inverter.charger_a)
        return (
            count * inverter.continuous_w / 1000 * brief.inverter_derate,
            inverter.efficiency,
            count * inverter.idle_w / 1000,
            count * inverter.charger_a,
            np.inf if brief.needs_controller(inverter) else count * solar_a,
            stack.price,
            stack.cost,
        )

    def _lay_out_modes(self, lasting_cost: float) -> None:
        brief, modes = self.brief, self.modes
        self._mode_ratings = _columns([mode.design(brief) for mode in modes], _MODE_RATINGS)
        self._mode_prices = _columns([mode.plant(brief) for mode in modes], _MODE_PRICES)
        self.has_panels = np.array([mode.kind != "backup" for mode in modes])
        self.has_generator = np.array([mode.genset is not None for mode in modes])
        self.cycle_charges = np.array([mode.strategy == "cycle_charging" for mode in modes])
        self.has_grid = np.array([mode.grid_reserve is not None for mode in modes])
        bought = self._mode_prices["generator_price"] * (self._mode_prices["generator_life_left"] == 0)
        unused = costs.least_costs(_plant(self._mode_prices, np.arange(len(modes))), brief.inputs.economics)
        self._generator_floor = unused + np.zeros(len(modes))
        links = np.array([stack.link_prices for stack in self.stacks])
        # By stack and mode; infinite where they cannot work together.
        self.link_price = links + bought
        self.link_cost = np.where(np.isfinite(links), np.nan_to_num(links, posinf=0) * lasting_cost, np.inf)
        self.link_cost += self._generator_floor
        rates = self._rates
        factor = discounting.yearly_factor(rates.discount, rates.horizon_years, rates.tariff)
        self.cost_per_grid_kwh = brief.inputs.supply.tariff_per_kwh * float(factor)
        self.generator_kw = np.where(self.has_generator, self._mode_ratings["generator_kw"], np.inf)
        self.least_cost_per_generator_kwh = self._at_full_load()

    def _at_full_load(self) -> Floats:
        """In each mode, the fuel and servicing over the horizon for a kWh a year. A part load costs more."""
        rates, ratings, prices = self._rates, self._mode_ratings, self._mode_prices
        fuel, upkeep = discounting.yearly_factor(
            rates.discount, rates.horizon_years, [rates.fuel, rates.parts]
        )
        litres = ratings["fuel_l_per_kwh"] + ratings["fuel_idle_l_per_h"] / self.generator_kw
        return (
            fuel * litres * prices["fuel_price_per_litre"]
            + upkeep * prices["generator_upkeep_per_h"] / self.generator_kw
        )

    def best_ratings(self) -> Designs:
        """A design with the best that any has of each rating."""
        best = {name: column.max() for name, column in self._pair_ratings.items()}
        best["idle_kw"] = self._pair_ratings["idle_kw"].min()
        return Designs(pv_kwp=self.array_kwp.max(), **best)

    def battery_kwh(self, pair: Ints) -> Floats:
        return self._pair_ratings["battery_kwh"][pair]

    @property
    def size(self) -> int:
        arrays = (self.last_array - self.no_array)[self.stack_of]
        return int(arrays.sum() * self.has_panels.sum() + arrays.size * (~self.has_panels).sum())

    def designs(self, pair: Ints | int, mode: Ints | int, array: Ints | int) -> Designs:
        ratings = {name: column[pair] for name, column in self._pair_ratings.items()}
        ratings |= {name: column[mode] for name, column in self._mode_ratings.items()}
        return Designs(pv_kwp=self.array_kwp[array], **ratings)

    def battery_plant(self, pair: Ints | int) -> Plant:
        return _plant(self._pair_prices, pair)

    def measure(self, pair: Ints, mode: Ints, array: Ints) -> Measures:
        operation = dispatch.simulate(self.brief.year, self.designs(pair, mode, array))
        stack = self.stack_of[pair]
        wear = (
            costs.life_cycle_costs(self.battery_plant(pair), operation, self._rates)
            - self._battery_floor[pair]
        )
        grid_cost, generator_cost = self.cost_per_grid_kwh * operation.grid_kwh, np.zeros(pair.size)
        if self.has_generator[mode].any():
            plant = _plant(self._mode_prices, mode)
            generator_cost = (
                costs.life_cycle_costs(plant, operation, self._rates) - self._generator_floor[mode]
            )
        fixed = self.pair_cost[pair] + self.link_cost[stack, mode] + self.array_cost[array]
        return Measures(
            price=self.pair_price[pair] + self.link_price[stack, mode] + self.array_price[array],
            cost=fixed + wear + grid_cost + generator_cost,
            unserved_kwh=operation.unserved_kwh,
            bought_kwh=operation.grid_kwh + operation.generator_kwh + operation.unserved_kwh,
            generator_hours=operation.generator_hours,
            grid_cost=grid_cost,
            generator_cost=generator_cost,
        )
