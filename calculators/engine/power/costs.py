"""What a power supply costs over its life: as a ledger for one design, and as arrays for a batch."""

from collections.abc import Iterator
from dataclasses import dataclass, fields, replace
from typing import Literal, Self

import numpy as np

from calculators.engine.economics import discounting
from calculators.engine.economics.discounting import Timing
from calculators.engine.economics.ledger import Kind, Ledger
from calculators.engine.power.dispatch import Operation, Values
from calculators.engine.power.parts import Generator
from calculators.engine.schema import Input, field
from calculators.engine.year import Floats

# The life of what is never replaced and has no resale value, such as labour and cable.
LASTS = 0.0
_REAL_DISCOUNT_RATE = 0.10
_TIMING = Timing.ESCALATED_FROM_YEAR_1
_FOLLOWS_INFLATION = "A year. Left blank, it keeps pace with inflation."


@dataclass(frozen=True)
class Rates:
    """The rates in force. With real rates, inflation is zero and every amount is in today's money."""

    horizon_years: int
    discount: Values
    inflation: float
    fuel: float
    tariff: float
    parts: float
    upkeep_fraction: float


class Economics(Input):
    horizon_years: int = field("Years to compare over", 20, unit="years", ge=1, le=50)
    rates: Literal["real", "nominal"] = field(
        "The rates below are",
        "real",
        choices={"real": "On top of inflation (real)", "nominal": "With inflation included (nominal)"},
        help="Real rates give every amount in today's money.",
    )
    discount_rate: float | None = field(
        "Discount rate",
        None,
        unit="%",
        ge=-0.2,
        le=2,
        help="What your money could earn a year elsewhere. Left blank, it is 10 % on top of inflation.",
    )
    inflation: float = field(
        "Inflation",
        0.146,
        unit="%",
        ge=-0.1,
        le=1,
        help="Used with nominal rates, and to weigh loan payments.",
    )
    fuel_escalation: float | None = field(
        "Rise in fuel price", None, unit="%", ge=-0.2, le=1, help=_FOLLOWS_INFLATION
    )
    tariff_escalation: float | None = field(
        "Rise in grid price", None, unit="%", ge=-0.2, le=1, help=_FOLLOWS_INFLATION
    )
    parts_escalation: float | None = field(
        "Rise in the price of parts", None, unit="%", ge=-0.2, le=1, help=_FOLLOWS_INFLATION
    )
    upkeep_fraction: float = field(
        "Upkeep a year", 0.01, unit="%", ge=0, le=0.5, help="Of the price, leaving out any generator."
    )

    @property
    def in_force(self) -> Rates:
        inflation = self.inflation if self.rates == "nominal" else 0.0
        usual_discount = _REAL_DISCOUNT_RATE + inflation * (1 + _REAL_DISCOUNT_RATE)
        return Rates(
            horizon_years=self.horizon_years,
            discount=usual_discount if self.discount_rate is None else self.discount_rate,
            inflation=inflation,
            fuel=inflation if self.fuel_escalation is None else self.fuel_escalation,
            tariff=inflation if self.tariff_escalation is None else self.tariff_escalation,
            parts=inflation if self.parts_escalation is None else self.parts_escalation,
            upkeep_fraction=self.upkeep_fraction,
        )


@dataclass(frozen=True)
class Asset:
    """Something that ages by the calendar alone."""

    name: str
    price: Values
    life_years: Values = LASTS


@dataclass(frozen=True, kw_only=True)
class Plant:
    """The prices and lives of a system, or of a batch of systems. Prices include tax."""

    assets: tuple[Asset, ...] = ()
    battery_price: Values = 0.0
    battery_life_years: Values = 10.0
    battery_lifetime_kwh: Values = 0.0  # cycle life × usable energy when new; zero sets no limit
    generator_price: Values = 0.0
    generator_life_h: Values = 15_000.0
    generator_upkeep_per_h: Values = 0.0
    # Zero: it is bought now. Otherwise it is already owned, with this share of its running hours left.
    generator_life_left: Values = 0.0
    fuel_price_per_litre: Values = 0.0
    grid_price_per_kwh: Values = 0.0

    def with_generator(
        self, generator: Generator, fuel_price_per_litre: float, life_left: float = 0.0
    ) -> Self:
        """Services and overhauls are set aside by the running hour. None is due as the set is scrapped."""
        overhauls = float(discounting.replacement_count(generator.overhaul_interval_h, generator.life_h))
        return replace(
            self,
            generator_price=generator.price * (1 + generator.tax_rate),
            generator_life_h=generator.life_h,
            generator_upkeep_per_h=generator.service_cost / generator.service_interval_h
            + overhauls * generator.overhaul_cost / generator.life_h,
            generator_life_left=life_left,
            fuel_price_per_litre=fuel_price_per_litre,
        )


@dataclass(frozen=True)
class _Wearing:
    """A part that is bought now, or owned already, and replaced as it wears out."""

    component: str
    price: Values
    life_years: Values
    life_left: Values = 0.0

    @property
    def capital(self) -> Values:
        return self.price * (self.life_left == 0)

    @property
    def head_start_years(self) -> Values:
        """How long an owned part runs before the first one is bought."""
        return self.life_left * self.life_years


@dataclass(frozen=True)
class YearlyCost:
    component: str
    kind: Kind
    amount: Values
    escalation: float


def battery_life_years(plant: Plant, operation: Operation) -> Floats:
    """The shorter of its calendar life and the years that its cycles last."""
    by_use = _years_to_use(plant.battery_lifetime_kwh, operation.throughput_kwh)
    return np.minimum(plant.battery_life_years, np.where(plant.battery_lifetime_kwh > 0, by_use, np.inf))


def generator_life_years(plant: Plant, operation: Operation) -> Floats:
    return _years_to_use(plant.generator_life_h, operation.generator_hours)


def _years_to_use(stock: Values, used_a_year: Floats) -> Floats:
    # What is never used gets a vast life, not an infinite one, so that the sums stay finite.
    return stock / np.maximum(used_a_year, 1e-12)


def _parts(plant: Plant, operation: Operation, rates: Rates) -> Iterator[_Wearing]:
    for asset in plant.assets:
        life = np.where(asset.life_years == LASTS, rates.horizon_years, asset.life_years)
        yield _Wearing(asset.name, asset.price, life)
    yield _Wearing("Battery", plant.battery_price, battery_life_years(plant, operation))
    life = generator_life_years(plant, operation)
    yield _Wearing("Generator", plant.generator_price, life, plant.generator_life_left)


def yearly_costs(plant: Plant, operation: Operation, rates: Rates) -> Iterator[YearlyCost]:
    price = sum(asset.price for asset in plant.assets) + plant.battery_price
    servicing = plant.generator_upkeep_per_h * operation.generator_hours
    yield YearlyCost("Upkeep", Kind.UPKEEP, rates.upkeep_fraction * price, rates.inflation)
    yield YearlyCost("Generator", Kind.UPKEEP, servicing, rates.parts)
    yield YearlyCost("Generator", Kind.FUEL, plant.fuel_price_per_litre * operation.fuel_litres, rates.fuel)
    yield YearlyCost("Grid", Kind.GRID, plant.grid_price_per_kwh * operation.grid_kwh, rates.tariff)


def _rates(economics: Economics | Rates) -> Rates:
    return economics.in_force if isinstance(economics, Economics) else economics


def _one(values: Values) -> float:
    return float(np.asarray(values).item())


def ledger(plant: Plant, operation: Operation, economics: Economics) -> Ledger:
    """Every payment of one design. An owned generator costs nothing now and is never sold."""
    rates = economics.in_force
    horizon = rates.horizon_years
    book = Ledger(discount_rate=_one(rates.discount), horizon_years=horizon, timing=_TIMING)
    for part in _parts(plant, operation, rates):
        name, price, life, wait = (
            part.component,
            _one(part.price),
            _one(part.life_years),
            _one(part.head_start_years),
        )
        if wait == 0:
            book = book.part(name, price, life, escalation=rates.parts)
        elif wait < horizon:
            years = wait + life * np.arange(int(discounting.replacement_count(life, horizon - wait)) + 1)
            amounts = price * discounting.escalation_factor(rates.parts, years)
            left = discounting.remaining_share(life, horizon - wait)
            salvage = price * float(left * discounting.escalation_factor(rates.parts, horizon))
            book = book.dated(name, Kind.REPLACEMENT, years.tolist(), amounts.tolist())
            book = book.once(name, Kind.SALVAGE, -salvage, horizon)
    for cost in yearly_costs(plant, operation, rates):
        book = book.yearly(cost.component, cost.kind, _one(cost.amount), cost.escalation)
    return book


def _purchases(part: _Wearing, rate: Values, escalation: float, until_years: Values) -> tuple[Floats, Floats]:
    """Present worth of all that is bought before a date, and of the life then left, for a price of one."""
    wait = np.minimum(part.head_start_years, until_years)
    bought = wait < until_years
    span = np.where(bought, until_years - wait, 1.0)
    first: Floats = (
        bought * discounting.escalation_factor(escalation, wait) * discounting.present_factor(rate, wait)
    )
    return (
        first * (1 + discounting.replacement_factor(rate, span, part.life_years, escalation)),
        first * discounting.salvage_factor(rate, span, part.life_years, escalation),
    )


def life_cycle_costs(plant: Plant, operation: Operation, economics: Economics | Rates) -> Floats:
    """The ledger's present worth, for each design of a batch."""
    rates = _rates(economics)
    total = np.zeros_like(operation.load_kwh)
    for part in _parts(plant, operation, rates):
        if np.any(part.price):
            spent, left = _purchases(part, rates.discount, rates.parts, rates.horizon_years)
            total = total + part.price * (spent - left)
    for cost in yearly_costs(plant, operation, rates):
        factor = discounting.yearly_factor(rates.discount, rates.horizon_years, cost.escalation, _TIMING)
        total = total + cost.amount * factor
    return total


def least_costs(plant: Plant, economics: Economics) -> Floats:
    """No way of running the plant costs less. As a rule, it is the life-cycle cost if nothing ever ran."""
    rates = economics.in_force
    idle = Operation(**{item.name: np.zeros(1) for item in fields(Operation)})
    # Where prices outrun the discount rate, buying sooner can pay: what is left is worth more at the end.
    resale = discounting.salvage_factor(rates.discount, rates.horizon_years, np.inf, rates.parts)
    if resale > np.e:  # up to here, a shorter life always costs more
        plant = replace(plant, battery_life_years=1e12)
    owned = plant.generator_price * (np.asarray(plant.generator_life_left) > 0)
    return life_cycle_costs(plant, idle, rates) + owned * np.minimum(1 - resale, 0.0)


def spending_by_year(plant: Plant, operation: Operation, economics: Economics | Rates) -> Floats:
    """The ledger's totals for years 0 to the horizon (the last axis), without salvage or discounting."""
    rates = _rates(economics)
    horizon = rates.horizon_years
    # A purchase on the last day of a year belongs to that year, but none is made on the last day of all.
    year_ends = np.minimum(np.arange(horizon + 1) + 1e-7, horizon)[:, None]
    total = np.zeros((horizon + 1, operation.load_kwh.size))
    for part in _parts(plant, operation, rates):
        if np.any(part.price):
            so_far, _ = _purchases(part, 0.0, rates.parts, year_ends)
            total = total + part.price * np.diff(so_far, axis=0, prepend=0.0)
    for cost in yearly_costs(plant, operation, rates):
        _, sizes = discounting.yearly_payments(horizon, cost.escalation, _TIMING)
        total = total + np.append(0.0, sizes)[:, None] * cost.amount
    return total.T


def monthly_running_costs(plant: Plant, operation: Operation, economics: Economics) -> Floats:
    """Fuel, grid, servicing and upkeep at today's prices."""
    return np.asarray(sum(cost.amount for cost in yearly_costs(plant, operation, economics.in_force))) / 12


def cost_per_kwh(book: Ledger, served_kwh: float, economics: Economics) -> float | None:
    """In today's money, whichever rates are in force."""
    return book.levelised_cost(served_kwh, economics.in_force.inflation)
