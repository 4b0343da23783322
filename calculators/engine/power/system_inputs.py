"""What the system calculator is asked."""

from typing import Literal, Self

from pydantic import model_validator

from calculators.engine.climate.pv import ArraySetup
from calculators.engine.climate.site import Site
from calculators.engine.economics.loans import FinancePlan
from calculators.engine.economics.risk import asked_for
from calculators.engine.power.costs import Economics
from calculators.engine.power.loads import MAX_LOADS, Load, LoadProfile
from calculators.engine.power.parts import (
    PHASE_WORDS,
    Battery,
    Controller,
    Generator,
    Inverter,
    Module,
    Phases,
)
from calculators.engine.power.risk_models import RiskRanges
from calculators.engine.power.supply import Supply
from calculators.engine.schema import MAX_MONEY, Input, InputError, PricedInput, field

Choice = Literal["lowest_price", "best_value", "most_independent"]
CHOICE_WORDS: dict[Choice, str] = {
    "lowest_price": "Lowest price",
    "best_value": "Best value",
    "most_independent": "Most independent",
}
SystemKind = Literal["backup", "solar", "solar_grid", "solar_generator"]
KIND_WORDS: dict[SystemKind, str] = {
    "backup": "Battery backup, no panels",
    "solar": "Solar alone",
    "solar_grid": "Solar with grid",
    "solar_generator": "Solar with generator",
}
Strategy = Literal["load_following", "cycle_charging"]
_OURS = "Leave it blank and we choose."


class PinnedParts(Input):
    """Parts and counts chosen by hand. The search fills in the rest."""

    module: Module | None = field("Solar panel", None, help=_OURS)
    module_count: int | None = field("Number of panels", None, ge=0, le=5000, help="0 is battery backup.")
    battery: Battery | None = field("Battery", None, help=_OURS)
    battery_count: int | None = field("Number of batteries", None, ge=1, le=2000)
    inverter: Inverter | None = field("Inverter", None, help=_OURS)
    inverter_count: int | None = field("Number of inverters", None, ge=1, le=32)
    controller: Controller | None = field("Charge controller", None, help="A hybrid inverter needs none.")
    controller_count: int | None = field("Number of controllers", None, ge=1, le=64)
    generator: Generator | None = field("Generator to buy", None, help="It becomes part of the system.")

    @model_validator(mode="after")
    def _agrees_with_itself(self) -> Self:
        if self.module_count == 0 and (self.module or self.controller or self.controller_count):
            raise InputError("module_count", "With no panels, clear the panel and the charge controller.")
        return self

    @property
    def wants_panels(self) -> bool:
        return bool(self.module or self.module_count or self.controller or self.controller_count)


class Electrical(Input):
    """The site's wiring, and the margins that parts are chosen with."""

    phases: Phases | None = field(
        "Your wiring",
        None,
        choices=PHASE_WORDS,
        help="Left blank, it is single-phase up to a peak of 15 kW or 150 kWh a day.",
    )
    mains_v: float = field(
        "Mains voltage", 230, unit="V", ge=100, le=280, help="Between live and neutral; 400 V across phases."
    )
    pv_cable_m: float = field("From panels to inverter", 15, unit="m", ge=1, le=300, help="One way.")
    battery_cable_m: float = field("From battery to inverter", 1.5, unit="m", ge=0.5, le=30, help="One way.")
    ac_cable_m: float = field("From inverter to fuse board", 10, unit="m", ge=1, le=300, help="One way.")
    power_factor: float = field(
        "Power factor of the load", 0.8, ge=0.5, le=1, help="Motors and cheap chargers draw extra current."
    )
    power_margin: float = field(
        "Spare power", 0.1, unit="%", ge=0, le=2, help="Above the peak, for inverter and generator."
    )
    current_margin: float = field(
        "Spare current in the panels' wiring",
        0.25,
        unit="%",
        ge=0,
        le=1,
        help="Above the short-circuit current, for sun brighter than the panels' rating.",
    )
    pv_drop: float = field("Most voltage lost from the panels", 0.03, unit="%", ge=0.005, le=0.1)
    battery_drop: float = field("Most voltage lost from the battery", 0.01, unit="%", ge=0.002, le=0.05)
    ac_drop: float = field("Most voltage lost to the fuse board", 0.03, unit="%", ge=0.005, le=0.1)
    coldest_c: float | None = field(
        "Coldest morning on record",
        None,
        unit="°C",
        ge=-70,
        le=35,
        help="Cold raises the panels' voltage. Left blank, it is estimated from the town's climate.",
    )
    hottest_c: float | None = field(
        "Hottest afternoon on record",
        None,
        unit="°C",
        ge=0,
        le=55,
        help="Heat weakens cables, inverters and generators. Left blank, it is estimated.",
    )

    @model_validator(mode="after")
    def _cold_is_below_hot(self) -> Self:
        if self.coldest_c is not None and self.hottest_c is not None and self.coldest_c >= self.hottest_c:
            raise InputError("coldest_c", "This must be below the hottest afternoon.")
        return self


class Ageing(Input):
    """The state in which a system must still meet its target. Running costs are found in it too."""

    module_years: float = field("Age of the panels", 10, unit="years", ge=0, le=30)
    battery_capacity: float = field(
        "Capacity left in the battery", 0.8, unit="%", ge=0.5, le=1, help="It is replaced at about 80 %."
    )


class Control(Input):
    """How the inverter is set."""

    grid_reserve: float | None = field(
        "The grid keeps the battery at",
        None,
        unit="%",
        ge=0,
        le=1,
        help=f"Higher is safer in a cut; lower leaves room for the sun. {_OURS}",
    )
    strategy: Strategy | None = field(
        "The generator runs",
        None,
        choices={
            "load_following": "Only while the battery cannot cope (load following)",
            "cycle_charging": "Until it has recharged the battery (cycle charging)",
        },
        help=_OURS,
    )
    cycle_start: float = field(
        "Cycle charging starts at", 0.05, unit="%", ge=0, le=0.95, help="Of the battery's usable charge."
    )
    cycle_stop: float = field("Cycle charging stops at", 0.6, unit="%", ge=0.05, le=1)

    @model_validator(mode="after")
    def _stops_above_start(self) -> Self:
        if self.cycle_stop <= self.cycle_start:
            raise InputError("cycle_stop", "This must be above the charge at which it starts.")
        return self


class SystemInput(PricedInput):
    location: Site = field("Town")
    loads: tuple[Load, ...] = field("Appliances", (), max_length=MAX_LOADS)
    profile: LoadProfile | None = field("Metered load", None, help="It is added to any appliances listed.")
    supply: Supply = field("What power do you have today?", Supply())
    choice: Choice = field("Show me", "best_value", choices=CHOICE_WORDS, widget="radio")
    budget: float | None = field(
        "Most you can spend", None, unit="money", gt=0, le=MAX_MONEY, help="Leave it blank for no limit."
    )
    target_served_fraction: float = field(
        "Share of your use to be met",
        0.99,
        unit="%",
        ge=0.5,
        le=1,
        help="The last per cent, in the dullest week of the year, is the dearest.",
    )
    kind: SystemKind | None = field("Kind of system", None, choices=KIND_WORDS, help=_OURS)
    use_generator: bool | None = field(
        "May the system use a generator?",
        None,
        choices={True: "Yes: mine, or a new one if I have none", False: "No"},
        help="Left blank, yours may be used, and a new one is offered only if it saves money.",
    )
    parts: PinnedParts = field("Choose parts yourself", PinnedParts())
    array: ArraySetup = field("Panels", ArraySetup())
    electrical: Electrical = field("Wiring and margins", Electrical())
    control: Control = field("Inverter settings", Control())
    ageing: Ageing = field("Ageing", Ageing())
    economics: Economics = field("Money", Economics())
    exchange_rate: float | None = field(
        "Exchange rate",
        None,
        ge=1e-9,
        le=1e9,
        help="Only if your currency is not ours: how many of ours make one of yours.",
    )
    finance_plan: FinancePlan | None = field("Pay by instalments", None)
    risk: bool = asked_for()
    risk_ranges: RiskRanges = field("Ranges for how sure this is", RiskRanges())

    @model_validator(mode="after")
    def _agrees_with_itself(self) -> Self:
        if self.parts.generator and self.use_generator is False:
            raise InputError("parts.generator", "Clear this, or allow the system to use a generator.")
        if self.kind == "solar_generator" and self.use_generator is False:
            raise InputError("kind", "Choose another kind, or allow the system to use a generator.")
        if self.kind in ("solar", "solar_grid") and self.parts.generator:
            raise InputError("parts.generator", f"Clear this: you chose “{KIND_WORDS[self.kind]}”.")
        if self.kind == "solar_grid" and not self.supply.grid_hours:
            raise InputError("kind", "You have given no hours of grid power. Choose another kind.")
        if self.kind == "backup" and self.parts.wants_panels:
            raise InputError("kind", "Battery backup has no panels. Clear the panels you chose, or this.")
        if self.kind not in (None, "backup") and self.parts.module_count == 0:
            raise InputError("parts.module_count", "A solar system needs at least one panel.")
        return self

    @property
    def has_power_today(self) -> bool:
        return self.supply.has_generator or self.supply.grid_hours > 0
