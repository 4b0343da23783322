"""What "How sure is this?" takes and gives for a power system."""

from typing import Literal

from calculators.engine.economics.risk import Risk, Spread, fall, rise
from calculators.engine.schema import Input, Result, field

# With no power today, a system is weighed against buying a generator, if one would do.
Rival = Literal["today", "generator", "nothing"]


class RiskRanges(Input):
    """How far each figure may turn out from what is expected, over the system's life. All are assumed."""

    fuel_price_down: float = fall("Fuel price", 0.35)
    fuel_price_up: float = rise("Fuel price", 0.5)
    tariff_down: float = fall("Grid price", 0.1)
    tariff_up: float = rise("Grid price", 0.6)
    grid_hours_down: float = field("Grid hours a day: fewer by up to", 4, unit="hours", ge=0, le=24)
    grid_hours_up: float = field("Grid hours a day: more by up to", 4, unit="hours", ge=0, le=24)
    discount_rate_down: float = field(
        "Discount rate: lower by up to", 0.04, unit="%", ge=0, le=0.2, help="In percentage points."
    )
    discount_rate_up: float = field(
        "Discount rate: higher by up to", 0.06, unit="%", ge=0, le=1, help="In percentage points."
    )
    parts_price_down: float = fall("Price of parts", 0.1, "Of the new system, and of its replacements.")
    parts_price_up: float = rise("Price of parts", 0.2)
    battery_life_down: float = fall("Battery life", 0.35)
    battery_life_up: float = rise("Battery life", 0.2)
    load_down: float = fall("Power you use", 0.2)
    load_up: float = rise("Power you use", 0.2)
    sun_down: float = fall("Sunshine", 0.08, "Over many years.")
    sun_up: float = rise("Sunshine", 0.08)
    weather: float = field(
        "A month may be cloudier or sunnier than usual by up to", 0.15, unit="%", ge=0, le=0.9
    )
    growth: float = field("Also try the load grown by", 0.25, unit="%", ge=0, le=3)


class Upgrade(Result):
    """The cheapest additions with which the system copes again."""

    changes: tuple[str, ...]
    extra_price: float
    served_fraction: float


class Growth(Result):
    """The same system with more load. `upgrade` is None if it copes, or if nothing in stock would."""

    load_increase: float
    served_fraction: float
    unserved_hours: float
    extra_monthly_cost: float
    problems: tuple[str, ...]  # why it does not cope; empty if it does
    upgrade: Upgrade | None


class SystemRisk(Risk):
    against: Rival
    monthly_saving: Spread  # in running costs, at today's prices
    unserved_kwh: Spread  # in a year
    growth: Growth | None
