"""The parts of a power system, with their ratings and prices."""

from datetime import date
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from calculators.engine.schema import MAX_MONEY, MAX_TEXT_LENGTH, Input, InputError, field

Phases = Literal[1, 3]
PHASE_WORDS = {1: "Single-phase", 3: "Three-phase"}
Fuel = Literal["petrol", "diesel"]

_POWER_TOLERANCE = 0.05  # data sheets round Vmp and Imp, and sort modules into power classes
_MAX_C_RATE = 10  # no storage battery is rated to empty in under six minutes
_MIN_L_PER_KWH = 0.15  # a litre holds about 10 kWh, and no engine turns two thirds of that into power


def _require(holds: bool, path: str, message: str) -> None:
    if not holds:
        raise InputError(path, message)


class Part(Input):
    name: str = field("Name", "Typed in", max_length=MAX_TEXT_LENGTH)
    price: float = field("Price before tax", unit="money", ge=0, le=MAX_MONEY)
    tax_rate: float = field("Tax", 0, unit="%", ge=0, le=1)
    warranty_years: float = field("Warranty", 0, unit="years", ge=0, le=50)
    price_date: date | None = field("Price date", None, widget="none")
    price_is_sample: bool = field("The price is a sample", False, widget="none")
    ratings_are_typical: bool = field("The ratings are typical, not a maker's", False, widget="none")


class Module(Part):
    """Ratings at standard test conditions."""

    catalog_kind = "module"

    power_w: float = field("Power", unit="W", ge=1, le=2000)
    voc_v: float = field("Open-circuit voltage", unit="V", ge=1, le=300)
    vmp_v: float = field("Voltage at maximum power", unit="V", ge=1, le=300)
    isc_a: float = field("Short-circuit current", unit="A", ge=0.05, le=40)
    imp_a: float = field("Current at maximum power", unit="A", ge=0.05, le=40)
    power_coefficient_per_k: float = field("Change in power per °C", -0.0037, unit="%", ge=-0.01, le=0)
    voc_coefficient_per_k: float = field("Change in voltage per °C", -0.003, unit="%", ge=-0.01, le=0)
    degradation_per_year: float = field("Power lost a year", 0.005, unit="%", ge=0, le=0.03)
    life_years: float = field("Life", 25, unit="years", ge=1, le=100)

    @model_validator(mode="after")
    def _is_possible(self) -> Self:
        _require(
            self.vmp_v < self.voc_v,
            "vmp_v",
            f"This must be below the open-circuit voltage, {self.voc_v:g} V.",
        )
        _require(
            self.imp_a < self.isc_a,
            "imp_a",
            f"This must be below the short-circuit current, {self.isc_a:g} A.",
        )
        product_w = self.vmp_v * self.imp_a
        _require(
            abs(product_w - self.power_w) <= _POWER_TOLERANCE * self.power_w,
            "power_w",
            f"{self.vmp_v:g} V × {self.imp_a:g} A at maximum power is {product_w:.0f} W, "
            f"not {self.power_w:g} W. Check the three figures.",
        )
        return self

    @property
    def nominal_v(self) -> float:
        """The battery voltage that it suits without tracking: 17 to 18 V charges a 12 V battery."""
        return 12.0 * max(1, int(self.vmp_v / 16.5))


class Battery(Part):
    catalog_kind = "battery"

    chemistry: Literal["tubular", "gel", "lifepo4"] = field(
        "Type", "lifepo4", choices={"tubular": "Tubular", "gel": "Gel", "lifepo4": "Lithium (LiFePO4)"}
    )
    nominal_v: float = field("Voltage", unit="V", ge=2, le=1000)
    capacity_ah: float = field("Capacity", unit="Ah", ge=1, le=10_000)
    depth_of_discharge: float = field("Usable share", 0.8, unit="%", ge=0.1, le=1)
    round_trip_efficiency: float = field("Round-trip efficiency", 0.92, unit="%", ge=0.5, le=1)
    max_charge_a: float = field("Most charging current", unit="A", ge=0.1, le=5000)
    max_discharge_a: float = field("Most discharging current", unit="A", ge=0.1, le=5000)
    cycle_life: float = field("Cycles at that usable share", 4000, ge=50, le=50_000)
    life_years: float = field("Calendar life", 10, unit="years", ge=1, le=100)
    max_series: int = field("Most in series", 1, ge=1, le=120)
    max_parallel: int = field("Most strings in parallel", 4, ge=1, le=64)

    @model_validator(mode="after")
    def _is_possible(self) -> Self:
        for name in ("max_charge_a", "max_discharge_a"):
            _require(
                getattr(self, name) <= _MAX_C_RATE * self.capacity_ah,
                name,
                f"A {self.capacity_ah:g} Ah battery cannot carry {getattr(self, name):g} A.",
            )
        return self

    @property
    def energy_kwh(self) -> float:
        return self.nominal_v * self.capacity_ah / 1000


_SOLAR_RATINGS = (
    "mppt_count", "pv_max_w", "pv_max_v", "mppt_min_v", "mppt_max_v",
    "mppt_max_a", "mppt_max_isc_a", "solar_charge_a",
)  # fmt: skip


def _require_watts_within_label(part: "Inverter | Generator") -> None:
    _require(
        part.continuous_w <= part.rating_va,
        "continuous_w",
        f"This cannot be above the rating on the label, {part.rating_va:g} VA.",
    )


class Inverter(Part):
    """A battery inverter. A hybrid has its own solar inputs; a plain one needs a controller."""

    catalog_kind = "inverter"

    kind: Literal["plain", "hybrid"] = field("Type", "plain", choices={"plain": "Plain", "hybrid": "Hybrid"})
    rating_va: float = field("Rating on the label", unit="VA", ge=50, le=1e6)
    continuous_w: float = field("Continuous power", unit="W", ge=40, le=1e6)
    surge_w: float = field("Surge power", unit="W", ge=40, le=3e6)
    efficiency: float = field("Efficiency", 0.93, unit="%", ge=0.5, le=1)
    idle_w: float = field("Idle draw", unit="W", ge=0, le=20_000)
    phases: Phases = field("Phases", 1, choices=PHASE_WORDS)
    battery_v: float = field("Battery voltage", unit="V", ge=12, le=1000)
    battery_min_v: float | None = field(
        "Lowest bank voltage", None, unit="V", ge=10, le=1000, help="Only for high-voltage inverters."
    )
    battery_max_v: float | None = field("Highest bank voltage", None, unit="V", ge=10, le=1000)
    charger_a: float = field("Charging current from grid or generator", 0, unit="A", ge=0, le=2000)
    solar_charge_a: float = field("Charging current from the sun", 0, unit="A", ge=0, le=2000)
    mppt_count: int = field("Solar inputs", 0, ge=0, le=24)
    pv_max_w: float = field("Largest array", 0, unit="W", ge=0, le=2e6)
    pv_max_v: float = field("Highest array voltage", 0, unit="V", ge=0, le=1500)
    mppt_min_v: float = field("Lowest tracking voltage", 0, unit="V", ge=0, le=1500)
    mppt_max_v: float = field("Highest tracking voltage", 0, unit="V", ge=0, le=1500)
    mppt_max_a: float = field("Working current per input", 0, unit="A", ge=0, le=500)
    mppt_max_isc_a: float = field("Short-circuit current per input", 0, unit="A", ge=0, le=600)
    max_parallel: int = field("Most in parallel", 1, ge=1, le=32)
    life_years: float = field("Life", 10, unit="years", ge=1, le=100)

    @model_validator(mode="after")
    def _is_possible(self) -> Self:
        _require_watts_within_label(self)
        _require(
            self.surge_w >= self.continuous_w,
            "surge_w",
            f"This cannot be below the continuous power, {self.continuous_w:g} W.",
        )
        _require(self.idle_w < self.continuous_w, "idle_w", "This must be below the continuous power.")
        self._check_bank_range()
        self._check_solar_inputs()
        return self

    def _check_bank_range(self) -> None:
        low_v, high_v = self.battery_min_v, self.battery_max_v
        if low_v is None and high_v is None:
            return
        if low_v is None or high_v is None:
            missing = "battery_min_v" if low_v is None else "battery_max_v"
            raise InputError(missing, "Give the lowest and the highest bank voltage, or neither.")
        _require(low_v < high_v, "battery_max_v", f"This must be above the lowest bank voltage, {low_v:g} V.")
        _require(
            low_v <= self.battery_v <= high_v,
            "battery_v",
            f"This must lie in the bank's range, {low_v:g} to {high_v:g} V.",
        )

    def _check_solar_inputs(self) -> None:
        if self.kind == "plain":
            _require(
                not any(getattr(self, name) for name in _SOLAR_RATINGS),
                "kind",
                "A plain inverter has no solar inputs. Choose hybrid, or set the solar ratings to 0.",
            )
            return
        for name in _SOLAR_RATINGS:
            _require(
                getattr(self, name) > 0, name, "A hybrid inverter needs this figure for its solar inputs."
            )
        _require(
            self.mppt_min_v < self.mppt_max_v,
            "mppt_min_v",
            f"This must be below the highest tracking voltage, {self.mppt_max_v:g} V.",
        )
        _require(
            self.mppt_max_v <= self.pv_max_v,
            "mppt_max_v",
            f"This cannot be above the highest array voltage, {self.pv_max_v:g} V.",
        )
        _require(
            self.mppt_max_isc_a >= self.mppt_max_a,
            "mppt_max_isc_a",
            f"This cannot be below the working current, {self.mppt_max_a:g} A.",
        )


class Controller(Part):
    catalog_kind = "controller"

    kind: Literal["mppt", "pwm"] = field("Type", "mppt", choices={"mppt": "MPPT", "pwm": "PWM"})
    charge_a: float = field("Charging current", unit="A", ge=1, le=500)
    battery_voltages_v: tuple[Annotated[float, Field(ge=12, le=1000)], ...] = field(
        "Battery voltages", (12, 24, 48), unit="V", min_length=1, max_length=8
    )
    pv_max_v: float = field("Highest array voltage", unit="V", ge=12, le=1500)
    pv_max_isc_a: float = field("Highest array short-circuit current", unit="A", ge=1, le=600)
    efficiency: float = field("Efficiency", 0.97, unit="%", ge=0.5, le=1)
    max_parallel: int = field("Most on one bank", 4, ge=1, le=64)
    life_years: float = field("Life", 10, unit="years", ge=1, le=100)

    @model_validator(mode="after")
    def _is_possible(self) -> Self:
        bank_v = max(self.battery_voltages_v)
        _require(self.pv_max_v > bank_v, "pv_max_v", f"To charge a {bank_v:g} V bank, this must be above it.")
        return self


class Generator(Part):
    """Litres an hour = idle × rated kW + slope × output kW."""

    catalog_kind = "generator"

    fuel: Fuel = field("Fuel", "diesel", choices={"petrol": "Petrol", "diesel": "Diesel"})
    rating_va: float = field("Rating on the label", unit="VA", ge=300, le=5e6)
    continuous_w: float = field("Continuous power", unit="W", ge=240, le=5e6)
    phases: Phases = field("Phases", 1, choices=PHASE_WORDS)
    idle_l_per_h_per_kw: float = field("Idle fuel", 0.084, unit="L/h per rated kW", ge=0, le=1)
    slope_l_per_kwh: float = field("Fuel for output", 0.246, unit="L/kWh", ge=0.05, le=2)
    min_load_fraction: float = field("Least load", 0.3, unit="%", ge=0, le=0.9)
    service_interval_h: float = field("Service every", 250, unit="running hours", ge=10, le=10_000)
    service_cost: float = field("Cost of a service", 0, unit="money", ge=0, le=MAX_MONEY)
    overhaul_interval_h: float = field("Overhaul every", 6000, unit="running hours", ge=100, le=200_000)
    overhaul_cost: float = field("Cost of an overhaul", 0, unit="money", ge=0, le=MAX_MONEY)
    life_h: float = field("Life", 15_000, unit="running hours", ge=200, le=200_000)

    @model_validator(mode="after")
    def _is_possible(self) -> Self:
        _require_watts_within_label(self)
        _require(
            self.idle_l_per_h_per_kw + self.slope_l_per_kwh >= _MIN_L_PER_KWH,
            "slope_l_per_kwh",
            f"No generator burns under {_MIN_L_PER_KWH} litres for a kWh at full load; 0.3 to 0.7 is usual.",
        )
        return self


class Cable(Part):
    """Copper, priced per metre of run with all its conductors."""

    use: Literal["pv", "battery", "ac", "ac_three_phase"] = field("Use")
    area_mm2: float = field("Cross-section", unit="mm²", ge=1, le=400)


AccessoryRole = Literal[
    "pv_isolator", "string_fuse", "pv_connectors", "dc_surge",
    "battery_fuse", "battery_isolator", "battery_rack",
    "ac_breaker", "ac_surge", "rcd", "changeover", "earthing",
    "mounting", "sundries", "labour",
]  # fmt: skip

_CURRENT_RATED_ROLES = (
    "pv_isolator", "string_fuse", "battery_fuse", "battery_isolator", "ac_breaker", "rcd", "changeover",
)  # fmt: skip


class Accessory(Part):
    """Protection, mounting, sundries or labour. A design takes the cheapest of each role that fits."""

    role: AccessoryRole = field("Role")
    basis: Literal["each", "per_module", "per_kva"] = field("Priced", "each")
    minimum_price: float = field("Least charge for a job", 0, unit="money", ge=0, le=MAX_MONEY)
    rating_a: float | None = field("Rated current", None, unit="A", gt=0, le=5000)
    rating_v: float | None = field("Rated voltage", None, unit="V", gt=0, le=1500)
    phases: Phases | None = field("Phases", None, choices=PHASE_WORDS)
    max_system_va: float | None = field("Only for systems up to", None, unit="VA", gt=0, le=1e8)

    @model_validator(mode="after")
    def _is_possible(self) -> Self:
        _require(
            self.rating_a is not None or self.role not in _CURRENT_RATED_ROLES,
            "rating_a",
            "A switch, fuse or breaker is chosen by its rated current. Give it.",
        )
        if self.role in (*_CURRENT_RATED_ROLES, "pv_connectors", "dc_surge"):
            counted = "The design counts how many of these it needs and chooses them by their ratings."
            _require(self.basis == "each", "basis", f"{counted} Price it each.")
            _require(not self.minimum_price, "minimum_price", f"{counted} Set this to 0.")
            _require(self.max_system_va is None, "max_system_va", f"{counted} Leave this blank.")
        return self


class PartsCatalog(Input):
    """The parts in stock, from which a design is made."""

    modules: tuple[Module, ...] = ()
    batteries: tuple[Battery, ...] = ()
    inverters: tuple[Inverter, ...] = ()
    controllers: tuple[Controller, ...] = ()
    generators: tuple[Generator, ...] = ()
    cables: tuple[Cable, ...] = ()
    accessories: tuple[Accessory, ...] = ()
