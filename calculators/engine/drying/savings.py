"""Life-cycle savings (Duffie and Beckman's method): drying with a collector against fuel alone."""

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from calculators.engine.drying import pricing
from calculators.engine.drying.inputs import DryerInput
from calculators.engine.drying.materials import HeatingFuel
from calculators.engine.drying.results import Economics, PriceLine, SavingsYear
from calculators.engine.economics import discounting, loans, measures
from calculators.engine.economics.discounting import Timing
from calculators.engine.economics.ledger import Kind, Ledger
from calculators.engine.year import Floats

TIMING = Timing.ESCALATED_FROM_YEAR_2


@dataclass(frozen=True)
class Case:
    """A collector and a year's work. Each figure is one value, or an array with one for each case."""

    area_m2: ArrayLike
    load_mj: ArrayLike
    solar_mj: ArrayLike
    fan_kwh: ArrayLike
    price_factor: ArrayLike = 1.0
    fuel_price_factor: ArrayLike = 1.0
    backup_price_factor: ArrayLike = 1.0
    electricity_price_factor: ArrayLike = 1.0

    def without_collector(self) -> "Case":
        """The backup fuel alone."""
        return replace(self, solar_mj=0.0, fan_kwh=0.0, price_factor=0.0)


@dataclass(frozen=True)
class Flows:
    """Money by year, on the last axis from year 0 to the horizon. All are positive in the usual case."""

    investment: Floats
    fuel_without_solar: Floats
    backup_fuel: Floats
    down_payment: Floats
    loan_payment: Floats
    new_covers: Floats
    upkeep: Floats
    fan: Floats
    property_tax: Floats
    income_tax_saving: Floats
    salvage: Floats

    @property
    def fuel_saving(self) -> Floats:
        return self.fuel_without_solar - self.backup_fuel

    @property
    def running_saving(self) -> Floats:
        """Without the down payment and the salvage."""
        costs = self.loan_payment + self.new_covers + self.upkeep + self.fan + self.property_tax
        return self.fuel_saving - costs + self.income_tax_saving

    @property
    def saving(self) -> Floats:
        return self.running_saving - self.down_payment + self.salvage

    def against_investment(self, savings: Floats) -> Floats:
        """`savings`, with the whole investment paid in year 0."""
        return savings - self.investment * (np.arange(savings.shape[-1]) == 0)


class Money:
    """A study's prices and terms, ready to cost any case."""

    def __init__(self, inputs: DryerInput) -> None:
        self._inputs = inputs
        finance = inputs.finance
        self._backup = inputs.backup_fuel or inputs.fuel
        self._per_m2 = pricing.prices_per_m2(inputs)
        self._years = np.arange(finance.horizon_years + 1)
        self._empty = Ledger(
            discount_rate=finance.discount_rate, horizon_years=finance.horizon_years, timing=TIMING
        )
        self._inflating = self._rising(finance.inflation)
        self._fuel_per_mj, self._backup_per_mj = self._heat_price(inputs.fuel), self._heat_price(self._backup)
        life_years = inputs.collector.cover.life_years
        self._covers_per_m2 = self._empty.every(
            "", Kind.REPLACEMENT, pricing.new_covers_per_m2(inputs), life_years, finance.inflation
        ).by_year()
        self._instalments, self._interest = np.zeros((2, self._years.size))
        if finance.down_payment < 1:
            loan = loans.reducing_schedule(1.0, finance.loan_rate, finance.loan_years)
            self._instalments[1 : finance.loan_years + 1] = loan.payment
            self._interest[1 : finance.loan_years + 1] = loan.interest

    def _rising(self, escalation: float) -> Floats:
        return self._empty.yearly("", Kind.OTHER, 1.0, escalation).by_year()

    def _heat_price(self, fuel: HeatingFuel) -> Floats:
        escalation = self._inputs.finance.inflation if fuel.escalation is None else fuel.escalation
        return fuel.price_per_delivered_mj * self._rising(escalation)

    def investment(self, area_m2: ArrayLike) -> Floats:
        return np.asarray(area_m2, dtype=float) * sum(self._per_m2.values()) + self._inputs.costs.fixed

    def flows(self, case: Case) -> Flows:
        costs, finance, years = self._inputs.costs, self._inputs.finance, self._years

        def each(*factors: ArrayLike) -> Floats:
            return np.asarray(math.prod(np.asarray(factor, dtype=float) for factor in factors))[..., None]

        investment = each(self.investment(case.area_m2), case.price_factor)
        borrowed = investment * (1 - finance.down_payment)
        fuel = each(case.load_mj, case.fuel_price_factor) * self._fuel_per_mj
        backup = (
            each(np.subtract(case.load_mj, case.solar_mj), case.backup_price_factor) * self._backup_per_mj
        )
        covers = each(case.area_m2, case.price_factor) * self._covers_per_m2
        upkeep = investment * costs.upkeep_share * self._inflating
        fan = each(case.fan_kwh, case.electricity_price_factor) * costs.electricity_per_kwh * self._inflating
        property_tax = investment * finance.property_tax_rate * self._inflating
        deductions = borrowed * self._interest + property_tax
        if finance.is_business:
            # Straight line, down to the salvage value. The fuel that is saved is no longer deducted.
            writing_off = (years > 0) & (years <= finance.depreciation_years)
            depreciation = investment * (1 - costs.salvage_share) / finance.depreciation_years * writing_off
            deductions = deductions + covers + upkeep + fan + depreciation - (fuel - backup)
        return Flows(
            investment=investment,
            fuel_without_solar=fuel,
            backup_fuel=backup,
            down_payment=(investment - borrowed) * (years == 0),
            loan_payment=borrowed * self._instalments,
            new_covers=covers,
            upkeep=upkeep,
            fan=fan,
            property_tax=property_tax,
            income_tax_saving=finance.combined_tax_rate * deductions,
            salvage=investment * costs.salvage_share * (years == years[-1]),
        )

    def life_cycle_savings(self, case: Case) -> float:
        """For searches: what the ledgers of `appraise` give, without building them."""
        return float(measures.net_present_value(self._inputs.finance.discount_rate, self.flows(case).saving))

    def _ledger(self, *entries: tuple[str, Kind, Floats]) -> Ledger:
        ledger = self._empty
        for component, kind, amounts in entries:
            (years,) = np.nonzero(amounts)
            ledger = ledger.dated(component, kind, years.tolist(), amounts[years].tolist())
        return ledger

    def appraise(
        self, area_m2: float, load_mj: float, solar_mj: float, fan_kwh: float, crop_kg: float
    ) -> Economics:
        inputs = self._inputs
        flows = self.flows(Case(area_m2, load_mj, solar_mj, fan_kwh))
        own_costs = (
            ("Collector", Kind.CAPITAL, flows.down_payment),
            ("Loan", Kind.LOAN, flows.loan_payment),
            ("Covers", Kind.REPLACEMENT, flows.new_covers),
            ("Upkeep and insurance", Kind.UPKEEP, flows.upkeep),
            ("Fan", Kind.GRID, flows.fan),
            ("Property tax", Kind.TAX, flows.property_tax),
            ("Collector", Kind.SALVAGE, -flows.salvage),
        )
        ledger = self._ledger(
            *own_costs,
            (self._backup.name, Kind.FUEL, flows.backup_fuel),
            ("Income tax", Kind.TAX, -flows.income_tax_saving),
        )
        baseline = self._ledger((inputs.fuel.name, Kind.FUEL, flows.fuel_without_solar))
        roots = measures.internal_rates(flows.saving)
        payback = measures.payback_years(flows.against_investment(flows.running_saving))
        fuel_payback = measures.payback_years(flows.against_investment(flows.fuel_saving))
        lines = {name: area_m2 * price for name, price in self._per_m2.items()} | {
            "Fixed costs": inputs.costs.fixed
        }
        return Economics(
            investment_lines=tuple(PriceLine(name=name, amount=amount) for name, amount in lines.items()),
            down_payment=flows.down_payment[0],
            loan_payment=flows.loan_payment[1],
            fuel_units_without_solar=load_mj / inputs.fuel.delivered_mj_per_unit,
            backup_fuel_units=(load_mj - solar_mj) / self._backup.delivered_mj_per_unit,
            life_cycle_cost=ledger.present_worth(),
            life_cycle_cost_without_solar=baseline.present_worth(),
            annualised_cost=ledger.annualised_cost(),
            solar_cost_per_gj=self._unit_cost(self._ledger(*own_costs), solar_mj / 1000),
            fuel_cost_per_gj=self._unit_cost(baseline, load_mj / 1000),
            cost_per_kg=self._unit_cost(ledger, crop_kg),
            cost_per_kg_without_solar=self._unit_cost(baseline, crop_kg),
            irr=roots[0] if len(roots) == 1 else None,
            irr_roots=roots,
            payback_years=payback,
            paid_back_in_year=None if payback is None else math.ceil(payback),
            fuel_payback_years=fuel_payback,
            fuel_paid_back_in_year=None if fuel_payback is None else math.ceil(fuel_payback),
            fuel_change_savings=self.fuel_change_savings(load_mj),
            years=self._table(flows),
            ledger=ledger,
            baseline=baseline,
        )

    def _unit_cost(self, ledger: Ledger, units_per_year: float) -> float | None:
        """Today's prices are those of year 1, so fuel that follows inflation comes out at its own price."""
        inflation = self._inputs.finance.inflation
        in_year_0_money = ledger.levelised_cost(units_per_year, inflation)
        return None if in_year_0_money is None else in_year_0_money * (1 + inflation)

    def fuel_change_savings(self, load_mj: float) -> float:
        return self.life_cycle_savings(Case(0.0, load_mj, 0.0, 0.0).without_collector())

    def _table(self, flows: Flows) -> tuple[SavingsYear, ...]:
        columns = {
            "fuel_saving": flows.fuel_saving,
            "capital": flows.down_payment + flows.new_covers,
            "loan_payment": flows.loan_payment,
            "upkeep": flows.upkeep,
            "fan": flows.fan,
            "property_tax": flows.property_tax,
            "income_tax_saving": flows.income_tax_saving + 0.0,  # never a negative zero
            "salvage": flows.salvage,
            "saving": flows.saving,
            "present_worth": flows.saving
            * discounting.present_factor(self._empty.discount_rate, self._years),
        }
        return tuple(
            SavingsYear(year=year, **{name: values[year] for name, values in columns.items()})
            for year in self._years.tolist()
        )
