"""The inputs that the hand methods share."""

from typing import Any, Literal

from calculators.engine.climate.pv import ArraySetup
from calculators.engine.climate.site import Site
from calculators.engine.economics.discounting import TIMING_WORDS, Timing
from calculators.engine.power.loads import MAX_LOADS, Load
from calculators.engine.schema import MAX_MONEY, Input, PricedInput, field
from calculators.engine.worksheets.parts import SimpleBattery, SimpleController, SimpleInverter, SimpleModule

MAX_COUNT = 100_000
_FROM_CATALOG = "Left blank, the catalog's best value for the job is used."

Salvage = Literal["none", "life_left", "share_of_capital"]
SALVAGE_WORDS = {
    "none": "Nothing",
    "life_left": "The life left in each part",
    "share_of_capital": "A share of the purchase price",
}


def efficiency_field(label: str, default: float, help: str = "") -> Any:
    return field(label, default, unit="%", ge=0.3, le=1, help=help)


def labour_share_field(default: float) -> Any:
    return field("Labour, as a share of the parts", default, unit="%", ge=0, le=2, help="If no sum is typed.")


def timing_field(default: Timing) -> Any:
    return field("Yearly costs are", default, choices=TIMING_WORDS)


def salvage_field(default: Salvage) -> Any:
    return field("Worth at the end", default, choices=SALVAGE_WORDS)


def sun_hours_field() -> Any:
    return field(
        "Peak sun hours",
        None,
        unit="hours a day",
        ge=0.2,
        le=12,
        help="Left blank, it is the town's worst month. These are not hours of sunshine, which are more.",
    )


class Counts(Input):
    """Numbers of parts that overrule the method's."""

    modules: int | None = field("Number of modules", None, ge=1, le=MAX_COUNT)
    batteries: int | None = field("Number of batteries", None, ge=1, le=MAX_COUNT)
    controllers: int | None = field("Number of controllers", None, ge=1, le=MAX_COUNT)
    inverters: int | None = field("Number of inverters", None, ge=1, le=MAX_COUNT)


class Losses(Input):
    """The efficiencies of the methods that reckon in watt-hours."""

    array_efficiency: float = efficiency_field("Array efficiency", 0.9, "What heat and dust leave.")
    cable_efficiency: float = efficiency_field("Cable and controller efficiency", 0.95)
    battery_efficiency: float = efficiency_field("Battery efficiency", 0.9)


class AtSite(Input):
    location: Site = field("Town")


class KitInput(PricedInput):
    """A load and the parts to carry it."""

    loads: tuple[Load, ...] = field("Appliances", (), max_length=MAX_LOADS)
    power_factor: float = field("Power factor of the load", 0.8, ge=0.3, le=1)
    system_v: float | None = field(
        "System voltage",
        None,
        unit="V",
        ge=12,
        le=1000,
        help="Left blank, it follows the load and the parts.",
    )
    module: SimpleModule | None = field("Solar module", None, help=_FROM_CATALOG)
    battery: SimpleBattery | None = field("Battery", None, help=_FROM_CATALOG)
    controller: SimpleController | None = field("Charge controller", None, help=_FROM_CATALOG)
    inverter: SimpleInverter | None = field("Inverter", None, help=_FROM_CATALOG)
    array: ArraySetup = field("The array", ArraySetup())
    labour: float | None = field("Labour", None, unit="money", ge=0, le=MAX_MONEY)
    labour_share: float = labour_share_field(0)


class LifeCycleInput(KitInput):
    horizon_years: int = field("Years studied", 25, ge=1, le=60)
    discount_rate: float = field(
        "Discount rate", 0.1, unit="%", ge=-0.2, le=1, help="What money could earn elsewhere, with inflation."
    )
    inflation: float = field(
        "Inflation", 0.05, unit="%", ge=-0.2, le=1, help="The yearly rise in the price of parts and upkeep."
    )
    timing: Timing = timing_field(Timing.ESCALATED_FROM_YEAR_1)
    upkeep_per_year: float | None = field("Solar upkeep a year", None, unit="money", ge=0, le=MAX_MONEY)
    upkeep_share: float = field(
        "Solar upkeep a year, as a share of the parts", 0.01, unit="%", ge=0, le=1, help="If no sum is typed."
    )
    balance_of_system_share: float = field(
        "Balance of system",
        0.1,
        unit="%",
        ge=0,
        le=5,
        help="Mounting, cables and fuses, as a share of the array.",
    )
    salvage: Salvage = salvage_field("life_left")
    salvage_share: float = field(
        "That share of the purchase price", 0.2, unit="%", ge=0, le=1, help="Received once, at the end."
    )
