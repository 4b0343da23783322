"""What the system calculator answers. Energy and running costs are a year's, with panels and battery aged."""

from datetime import date
from decimal import Decimal
from typing import Annotated, Literal

from pydantic import PlainSerializer

from calculators.engine.climate.extremes import DesignTemperatures
from calculators.engine.economics.ledger import Ledger
from calculators.engine.economics.measures import Appraisal
from calculators.engine.power.costs import Plant
from calculators.engine.power.dispatch import Designs
from calculators.engine.power.financing import Financing
from calculators.engine.power.parts import Battery, Controller, Fuel, Generator, Inverter, Module, Phases
from calculators.engine.power.risk_models import SystemRisk
from calculators.engine.power.system_inputs import Choice, Strategy, SystemKind
from calculators.engine.schema import Result, Step

# Exact in Python; a plain number in JSON, so that a script can add it up.
Exact = Annotated[Decimal, PlainSerializer(float, return_type=float, when_used="json")]
Months = tuple[float, ...]

Group = Literal["equipment", "materials", "labour"]
OptionKind = Literal["today", "generator", SystemKind]
# first_power: there is no supply today. saves: it costs less over its life than today's supply.
# keep: today's supply is cheaper and serves as much. more_power: today's is cheaper, but serves less.
Verdict = Literal["first_power", "saves", "keep", "more_power"]


class LoadSummary(Result):
    daily_kwh: float
    peak_w: float
    surge_w: float
    ac_daily_kwh: float
    dc_daily_kwh: float
    phases: Phases
    typical_day_kw: tuple[float, ...]  # the mean of each of the 24 hours


class Sun(Result):
    tilt_deg: float
    azimuth_deg: float
    monthly_poa_kwh_m2: Months
    temperatures: DesignTemperatures


class Line(Result):
    """net = quantity × unit price, and amount = net + tax, each to two decimal places."""

    group: Group
    role: str  # "module", "battery", "inverter", "controller", "generator", "cable", or an accessory's role
    name: str
    quantity: Exact
    unit: str  # "", "m" or "kVA"
    unit_price: Exact
    net: Exact
    tax_rate: float
    tax: Exact
    amount: Exact
    warranty_years: float
    price_date: date | None
    price_is_sample: bool
    ratings_are_typical: bool
    typed: bool  # not a catalog part at the catalog's price


class StringGroup(Result):
    """Solar inputs that are wired alike: each takes `parallel` strings of `series` modules."""

    inputs: int
    series: int
    parallel: int
    cold_voc_v: float
    hot_vmp_v: float
    isc_a: float  # of one input


class Array(Result):
    module: Module
    count: int
    strings: tuple[StringGroup, ...]
    controller: Controller | None  # None: the inverter's own solar inputs
    controller_count: int


class Bank(Result):
    battery: Battery
    count: int
    series: int
    parallel: int
    voltage_v: float
    usable_kwh: float  # when new
    life_years: float  # the shorter of its calendar life and its cycles


class Circuit(Result):
    """`count` like circuits. In each, design current ≤ device rating ≤ the cable's derated rating."""

    kind: Literal["pv", "battery", "controller", "dc_load", "ac_output", "ac_input"]
    name: str
    count: int
    voltage_v: float
    design_a: float
    device: str
    device_a: float
    cable_mm2: float
    cable_runs: int  # cables in parallel
    cable_a: float
    length_m: float
    drop_fraction: float


class GeneratorUse(Result):
    generator: Generator
    owned: bool
    strategy: Strategy


class Option(Result):
    """One way to get power, in the figures by which it is compared."""

    kind: OptionKind
    title: str  # "Solar with grid"
    summary: str  # "3.6 kW of panels, 10.2 kWh of battery and a 5 kVA inverter"
    pv_kwp: float
    battery_kwh: float  # on the label
    total_price: Exact  # with tax
    served_fraction: float
    meets_target: bool
    within_budget: bool
    unserved_kwh: float
    unserved_hours: float
    monthly_running_cost: float
    life_cycle_cost: float
    cost_per_kwh: float | None
    grid_kwh: float
    fuel_litres: float
    generator_hours: float
    co2_kg: float  # from the generator's fuel
    solar_share: float
    ledger: Ledger  # by_kind(), by_component() and by_year() give the breakdowns
    against_today: Appraisal | None  # None for today's supply, and where there is none


class Monthly(Result):
    """kWh in each month. solar + grid + generator + unserved = load: each source's share of the use."""

    output_kwh: Months  # all that the panels could give
    load_kwh: Months
    solar_kwh: Months
    grid_kwh: Months
    generator_kwh: Months
    unserved_kwh: Months


class Week(Result):
    """The 168 hours in which the battery does worst."""

    first_day: int  # of the year, from 0
    charge_fraction: tuple[float, ...]  # of the usable charge, at the end of each hour
    load_kw: tuple[float, ...]
    pv_kw: tuple[float, ...]
    unserved_kw: tuple[float, ...]


class System(Option):
    """An option in full: what is bought, how it is wired, and how it runs."""

    array: Array | None
    bank: Bank
    inverter: Inverter
    inverter_count: int
    inverter_va: float  # this and the next two are for all the inverters together, as on their labels
    inverter_w: float
    inverter_surge_w: float
    generator: GeneratorUse | None
    grid_reserve: float | None  # the grid keeps the battery at this share; None: the grid is not used
    circuits: tuple[Circuit, ...]
    lines: tuple[Line, ...]
    net_price: Exact
    tax: Exact
    has_sample_prices: bool
    has_typed_parts: bool
    oldest_price_date: date | None
    served_fraction_new: float
    backup_hours: float  # from a full, new battery with no sun, at the mean load
    backup_hours_at_peak: float
    monthly: Monthly
    worst_week: Week
    design: Designs  # as the kernel ran it
    plant: Plant


class Offer(Option):
    choice: Choice


class ReliabilityPoint(Result):
    """The best value for one target."""

    target: float
    served_fraction: float
    total_price: float
    life_cycle_cost: float


class PriceInForce(Result):
    kind: Fuel | Literal["grid"]
    price: float  # of a litre or a kWh
    price_date: date | None  # None where it was typed
    price_is_sample: bool = False  # the installer has not confirmed it


class Shortfall(Result):
    """What a system that misses its target will not carry."""

    cause: Literal["budget", "chosen_parts", "catalog"]
    unserved_kwh_per_day: float
    worst_month: int  # from 0
    leave_off: tuple[str, ...]  # appliances without which it meets the target
    price_to_meet_target: float | None
    # Rows of `loads` that the system cannot run at all. The rest of the result is for the other rows, but
    # a system's served fraction is still of the whole use.
    left_out: tuple[int, ...] = ()


class SearchEffort(Result):
    designs: int  # the combinations that could be built
    simulated: int
    proved: bool  # false where the search reached its limit before ruling out every other design
    options_proved: bool = True  # the same for `options`, which have a lower limit


class SystemResult(Result):
    load: LoadSummary
    sun: Sun
    verdict: Verdict
    recommended: System  # the input's `choice`; the best value unless another is asked for
    choices: tuple[Offer, ...]  # lowest price, best value, most independent; they may be the same system
    options: tuple[Option, ...]  # the best of each kind, today's supply first
    baseline: Option | None  # today's supply
    energy_prices: tuple[PriceInForce, ...]
    reliability: tuple[ReliabilityPoint, ...]
    shortfall: Shortfall | None
    warnings: tuple[str, ...]
    assumptions: tuple[str, ...]
    working: tuple[Step, ...]
    search: SearchEffort
    financing: Financing | None = None
    risk: SystemRisk | None = None
