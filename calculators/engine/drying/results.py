"""The result of a dryer study. Energy is a year's unless it belongs to a month; money is nominal."""

from calculators.engine.drying.risk_models import DryerRisk
from calculators.engine.economics.ledger import Ledger
from calculators.engine.schema import Result


class DryingMonth(Result):
    """A month with crop to dry. The solar figures are None where the year's solar heat was typed in."""

    month: int  # 1 is January
    crop_kg: float
    water_kg: float
    air_temp_c: float
    relative_humidity: float
    exit_temp_c: float
    exit_humidity: float
    airflow_kg_s: float
    sunshine_hours: float
    load_mj: float
    radiation_kwh_m2_day: float | None
    solar_heat_mj: float | None
    solar_fraction: float | None


class LoadSummary(Result):
    crop_kg: float
    water_kg: float
    dried_kg: float
    heat_mj: float
    airflow_kg_s: float  # in the month that needs most
    airflow_m3_h: float
    drying_rate_kg_h: float | None  # fresh crop for each hour of bright sunshine


class CollectorDesign(Result):
    """Speeds, pressures and powers are the greatest of the season."""

    module_count: int
    rows: int
    modules_per_row: int
    tilt_deg: float
    azimuth_deg: float
    airflow_kg_s: float
    airflow_m3_h: float
    velocity_m_s: float
    pressure_drop_pa: float
    fan_w: float
    outlet_temp_c: float
    tempered_hours: float  # in which outside air is mixed in to protect the crop
    tempered_airflow_kg_s: float
    transmittance_absorptance: float  # with the sun square on
    loss_w_m2k: float | None
    efficiency: float | None  # heat offered to the dryer over sunshine on the collector in working hours
    unused_heat_mj: float


class SweepPoint(Result):
    module_count: int
    area_m2: float
    solar_fraction: float
    investment: float
    life_cycle_savings: float


class PriceLine(Result):
    name: str
    amount: float


class SavingsYear(Result):
    """Costs are positive; `saving` is what the owner is better off by. Year 0 holds the down payment."""

    year: int
    fuel_saving: float
    capital: float
    loan_payment: float
    upkeep: float
    fan: float
    property_tax: float
    income_tax_saving: float
    salvage: float
    saving: float
    present_worth: float


class Economics(Result):
    """Costs are of drying with collector and backup fuel. Unit costs are in today's money."""

    investment_lines: tuple[PriceLine, ...]
    down_payment: float
    loan_payment: float
    fuel_units_without_solar: float
    backup_fuel_units: float
    life_cycle_cost: float
    life_cycle_cost_without_solar: float
    annualised_cost: float
    solar_cost_per_gj: float | None  # the collector's own costs, before income tax
    fuel_cost_per_gj: float | None
    cost_per_kg: float | None  # of fresh crop
    cost_per_kg_without_solar: float | None
    irr: float | None
    irr_roots: tuple[float, ...]
    # Until the savings from year 1 on, after every cost and loan payment, reach the whole investment.
    payback_years: float | None
    paid_back_in_year: int | None
    # Until the fuel savings alone do.
    fuel_payback_years: float | None
    fuel_paid_back_in_year: int | None
    # What changing to the backup fuel would save with no collector at all.
    fuel_change_savings: float
    years: tuple[SavingsYear, ...]
    ledger: Ledger
    baseline: Ledger


class TownResult(Result):
    name: str
    module_count: int
    area_m2: float
    load_mj: float
    solar_heat_mj: float
    solar_fraction: float
    investment: float
    life_cycle_savings: float
    payback_years: float | None
    pays: bool


class DryerResult(Result):
    """For the size typed in, or else that which saves the most (or, if none pays, loses the least)."""

    pays: bool
    area_m2: float
    solar_heat_mj: float
    solar_fraction: float
    fan_kwh: float
    investment: float
    life_cycle_savings: float
    load: LoadSummary
    months: tuple[DryingMonth, ...]
    collector: CollectorDesign | None
    economics: Economics
    optimum: SweepPoint | None
    sweep: tuple[SweepPoint, ...]
    towns: tuple[TownResult, ...] = ()
    risk: DryerRisk | None = None
    warnings: tuple[str, ...]
