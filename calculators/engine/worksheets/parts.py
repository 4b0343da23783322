"""Parts as the hand methods see them: a few ratings, so that one from a paper or a shop is soon typed in."""

from collections.abc import Mapping
from dataclasses import dataclass
from dataclasses import field as dataclass_field
from datetime import date
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from calculators.engine.power import parts as full
from calculators.engine.power.supply import FuelPrice
from calculators.engine.schema import MAX_MONEY, MAX_TEXT_LENGTH, Input, InputError, field

_WATTS_PER_VA = 0.8
_IDLE_SHARE = 0.01
# Working over nominal voltage is usually about 1.5. Far from that, a figure has been mistyped.
_LEAST_VOLTAGE_RATIO, _MOST_VOLTAGE_RATIO = 0.4, 4.0
_WORKING_SHARE_OF_ISC = 0.93
# A "12 V" bank stands near 13.2 V while it charges.
CHARGING_VOLTAGE_RATIO = 1.1


class SimplePart(Input):
    name: str = field("Name", "Typed in", max_length=MAX_TEXT_LENGTH)
    price: float = field("Price before tax", unit="money", ge=0, le=MAX_MONEY)
    tax_rate: float = field("Tax", 0, unit="%", ge=0, le=1, folded=True)
    price_date: date | None = field("Price date", None, widget="none")
    price_is_sample: bool = field("The price is a sample", False, widget="none")

    @property
    def price_with_tax(self) -> float:
        return self.price * (1 + self.tax_rate)

    @classmethod
    def of(cls, part: full.Part) -> Self:
        """The same part, with only the ratings used here."""
        return cls(**{name: getattr(part, name) for name in cls.model_fields if hasattr(part, name)})


class SimpleModule(SimplePart):
    catalog_kind = "module"

    power_w: float = field("Power", unit="W", ge=1, le=2000)
    nominal_v: float = field(
        "Nominal voltage", unit="V", ge=6, le=300, help="The battery it suits: 12 or 24."
    )
    isc_a: float = field("Short-circuit current", unit="A", ge=0.05, le=40)
    imp_a: float | None = field(
        "Current at maximum power", None, unit="A", ge=0.04, le=40, help="Left blank, 93 % of the above."
    )
    life_years: float = field("Life", 25, unit="years", ge=1, le=100)
    voc_v: float | None = field("Open-circuit voltage", None, unit="V", ge=1, le=300, folded=True)
    power_coefficient_per_k: float = field(
        "Change in power per °C", -0.0037, unit="%", ge=-0.01, le=0, folded=True
    )

    @model_validator(mode="after")
    def _currents_agree(self) -> Self:
        if self.working_a > self.isc_a:
            raise InputError("imp_a", f"This cannot be above the short-circuit current, {self.isc_a:g} A.")
        working_v = self.power_w / self.working_a
        if not _LEAST_VOLTAGE_RATIO * self.nominal_v <= working_v <= _MOST_VOLTAGE_RATIO * self.nominal_v:
            raise InputError(
                "power_w",
                f"{self.power_w:g} W at {self.working_a:.3g} A takes {working_v:.3g} V, which is not a "
                f"{self.nominal_v:g} V module. Check the power, the current and the voltage.",
            )
        return self

    @property
    def working_a(self) -> float:
        return self.imp_a or _WORKING_SHARE_OF_ISC * self.isc_a

    @property
    def pwm_w(self) -> float:
        """Its power on a PWM controller, which holds it at the bank's voltage."""
        return min(self.power_w, self.working_a * self.nominal_v * CHARGING_VOLTAGE_RATIO)


class SimpleBattery(SimplePart):
    catalog_kind = "battery"

    nominal_v: float = field("Voltage", unit="V", ge=2, le=1000)
    capacity_ah: float = field("Capacity", unit="Ah", ge=1, le=10_000)
    depth_of_discharge: float = field("Depth of discharge", 0.8, unit="%", ge=0.1, le=1)
    life_years: float = field("Calendar life", 10, unit="years", ge=1, le=100)
    cycle_life: float | None = field(
        "Cycles at that depth", None, ge=50, le=50_000, folded=True, help="Left blank, only age wears it."
    )
    round_trip_efficiency: float = field("Round-trip efficiency", 0.9, unit="%", ge=0.5, le=1, folded=True)
    max_charge_a: float | None = field("Most charging current", None, unit="A", ge=0.1, le=5000, folded=True)
    max_discharge_a: float | None = field(
        "Most discharging current", None, unit="A", ge=0.1, le=5000, folded=True
    )
    max_series: int | None = field("Most in series", None, ge=1, le=120, folded=True)
    max_parallel: int | None = field("Most strings in parallel", None, ge=1, le=64, folded=True)

    @property
    def energy_kwh(self) -> float:
        return self.nominal_v * self.capacity_ah / 1000

    @property
    def lifetime_throughput_kwh(self) -> float | None:
        return self.cycle_life and self.cycle_life * self.energy_kwh * self.depth_of_discharge

    def bank_life_years(self, count: int, yearly_throughput_kwh: float) -> float:
        if self.lifetime_throughput_kwh is None or yearly_throughput_kwh <= 0:
            return self.life_years
        # A bank turns over at most twice a day, however much is asked of it.
        cycles = self.lifetime_throughput_kwh * count / yearly_throughput_kwh
        return min(self.life_years, max(cycles, (self.cycle_life or 0) / 730))


class SimpleController(SimplePart):
    catalog_kind = "controller"

    charge_a: float = field("Charging current", unit="A", ge=1, le=500)
    kind: Literal["mppt", "pwm"] = field("Type", "mppt", choices={"mppt": "MPPT", "pwm": "PWM"})
    battery_voltages_v: tuple[Annotated[float, Field(ge=12, le=1000)], ...] | None = field(
        "Battery voltages", None, unit="V", min_length=1, max_length=8, help="Left blank, it suits any."
    )
    life_years: float = field("Life", 10, unit="years", ge=1, le=100)
    efficiency: float = field("Efficiency", 0.97, unit="%", ge=0.5, le=1, folded=True)
    pv_max_v: float | None = field("Highest array voltage", None, unit="V", ge=12, le=1500, folded=True)
    max_parallel: int | None = field("Most on one bank", None, ge=1, le=64, folded=True)


class _Rated(SimplePart):
    rating_va: float = field("Rating on the label", unit="VA", ge=20, le=5e6)
    continuous_w: float | None = field(
        "Continuous power", None, unit="W", ge=15, le=5e6, help="Left blank, 80 % of the rating."
    )

    @model_validator(mode="after")
    def _watts_within_label(self) -> Self:
        if self.power_w > self.rating_va:
            raise InputError("continuous_w", f"This cannot be above the label's {self.rating_va:g} VA.")
        return self

    @property
    def power_w(self) -> float:
        return self.continuous_w or _WATTS_PER_VA * self.rating_va


class SimpleInverter(_Rated):
    catalog_kind = "inverter"

    battery_v: float = field("Battery voltage", unit="V", ge=12, le=1000)
    efficiency: float = field("Efficiency", 0.9, unit="%", ge=0.5, le=1)
    life_years: float = field("Life", 10, unit="years", ge=1, le=100)
    surge_w: float | None = field(
        "Surge power", None, unit="W", ge=15, le=1e7, folded=True, help="Left blank, twice the continuous."
    )
    idle_w: float | None = field(
        "Idle draw", None, unit="W", ge=0, le=20_000, folded=True, help="Left blank, 1 % of the continuous."
    )
    max_parallel: int | None = field("Most in parallel", None, ge=1, le=32, folded=True)

    @property
    def starting_w(self) -> float:
        return self.surge_w or 2 * self.power_w

    @property
    def standby_w(self) -> float:
        return _IDLE_SHARE * self.power_w if self.idle_w is None else self.idle_w


class SimpleGenerator(_Rated):
    catalog_kind = "generator"

    fuel: full.Fuel = field("Fuel", "diesel", choices={"petrol": "Petrol", "diesel": "Diesel"})
    litres_per_hour: float | None = field(
        "Fuel an hour",
        None,
        unit="L",
        gt=0,
        le=2000,
        help="Left blank, it follows the load by the fuel curve.",
    )
    life_h: float = field("Life", 15_000, unit="running hours", ge=200, le=200_000)
    idle_l_per_h_per_kw: float = field("Idle fuel", 0.084, unit="L/h per rated kW", ge=0, le=1, folded=True)
    slope_l_per_kwh: float = field("Fuel for output", 0.246, unit="L/kWh", ge=0.05, le=2, folded=True)
    min_load_fraction: float = field("Least load", 0.3, unit="%", ge=0, le=0.9, folded=True)
    service_interval_h: float = field(
        "Service every", 250, unit="running hours", ge=10, le=10_000, folded=True
    )
    service_cost: float = field("Cost of a service", 0, unit="money", ge=0, le=MAX_MONEY, folded=True)
    top_overhaul_interval_h: float = field(
        "Top-cylinder overhaul every", 3000, unit="running hours", ge=100, le=200_000, folded=True
    )
    top_overhaul_cost: float = field(
        "Cost of a top-cylinder overhaul", 0, unit="money", ge=0, le=MAX_MONEY, folded=True
    )
    overhaul_interval_h: float = field(
        "Engine overhaul every", 6000, unit="running hours", ge=100, le=200_000, folded=True
    )
    overhaul_cost: float = field(
        "Cost of an engine overhaul", 0, unit="money", ge=0, le=MAX_MONEY, folded=True
    )
    replacement_cost: float | None = field(
        "Cost of replacing it", None, unit="money", ge=0, le=MAX_MONEY, folded=True, help="If not its price."
    )

    @property
    def fuel_curve(self) -> tuple[float, float]:
        """Litres an hour at no load, and litres for each kWh made."""
        if self.litres_per_hour is not None:
            return self.litres_per_hour, 0.0
        return self.idle_l_per_h_per_kw * self.power_w / 1000, self.slope_l_per_kwh


@dataclass(frozen=True)
class Shelf:
    """What the catalog offers where a study names no part. Empty for a study in another currency."""

    modules: tuple[SimpleModule, ...] = ()
    batteries: tuple[SimpleBattery, ...] = ()
    controllers: tuple[SimpleController, ...] = ()
    inverters: tuple[SimpleInverter, ...] = ()
    generators: tuple[SimpleGenerator, ...] = ()
    fuel_prices: Mapping[str, FuelPrice] = dataclass_field(default_factory=dict)

    @classmethod
    def of(cls, catalog: full.PartsCatalog, fuel_prices: Mapping[str, FuelPrice]) -> Self:
        return cls(
            modules=tuple(map(SimpleModule.of, catalog.modules)),
            batteries=tuple(map(SimpleBattery.of, catalog.batteries)),
            controllers=tuple(map(SimpleController.of, catalog.controllers)),
            inverters=tuple(map(SimpleInverter.of, catalog.inverters)),
            generators=tuple(map(SimpleGenerator.of, catalog.generators)),
            fuel_prices=fuel_prices,
        )
