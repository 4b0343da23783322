"""What the catalog supplies to a dryer study: crops, collector materials and heating fuels."""

from datetime import date
from typing import Self

from pydantic import model_validator

from calculators.engine.schema import MAX_TEXT_LENGTH, Input, InputError, field

MAX_UNIT_PRICE = 1e10


class Crop(Input):
    """Moisture is on the wet basis: water as a share of the crop's whole weight."""

    catalog_kind = "crop"

    name: str = field("Name", "Your crop", max_length=MAX_TEXT_LENGTH)
    initial_moisture: float = field(
        "Moisture at harvest", unit="%", ge=0.02, le=0.98, help="Water as a share of the fresh weight."
    )
    final_moisture: float = field(
        "Moisture for storage", unit="%", ge=0.01, le=0.9, help="Water as a share of the dried weight."
    )
    safe_temp_c: float = field(
        "Hottest air the crop can take", unit="°C", ge=25, le=95, help="The drying air is heated to this."
    )
    equilibrium_moisture: float = field(
        "Moisture it settles at in store",
        0.135,
        unit="%",
        ge=0.02,
        le=0.5,
        help="In air of 25 °C and 65 % humidity: about 13.5 % for grain and 7 % for oily seeds.",
        folded=True,
    )
    source: str = field("Source of these figures", "", widget="none")

    @model_validator(mode="after")
    def _dries(self) -> Self:
        if self.final_moisture >= self.initial_moisture:
            raise InputError(
                "final_moisture",
                f"Must be below the moisture at harvest, {100 * self.initial_moisture:g} %: "
                "drying takes water out.",
            )
        return self


class _Priced(Input):
    name: str = field("Name", "Typed in", max_length=MAX_TEXT_LENGTH)
    price_date: date | None = field("Price date", None, widget="none")
    price_is_sample: bool = field("The price is a sample", False, widget="none")


class Cover(_Priced):
    """One sheet of glazing."""

    catalog_kind = "cover"

    thickness_mm: float = field("Thickness", unit="mm", ge=0.02, le=30)
    refractive_index: float = field("Refractive index", ge=1.1, le=2.5)
    extinction_per_m: float = field(
        "Extinction coefficient",
        unit="per m",
        ge=0,
        le=2000,
        help="How strongly it absorbs sunlight: 4 for low-iron glass, 32 for glass with a green edge.",
    )
    emittance: float = field("Emittance", 0.88, unit="%", ge=0.1, le=1)
    infrared_transmittance: float = field(
        "Heat radiation let through", 0, unit="%", ge=0, le=0.95, help="None for glass; most for polythene."
    )
    life_years: float = field("Life", 25, unit="years", ge=1, le=100)
    price_per_m2: float | None = field("Price", None, unit="money/m²", ge=0, le=MAX_UNIT_PRICE)


class Absorber(_Priced):
    """The dark plate; the air flows behind it."""

    catalog_kind = "absorber"

    absorptance: float = field("Sunlight absorbed", unit="%", ge=0.1, le=1)
    emittance: float = field(
        "Emittance", unit="%", ge=0.02, le=1, help="About 90 % for paint, 15 % for a selective coating."
    )
    thickness_mm: float = field("Thickness", 0.5, unit="mm", ge=0.05, le=100)
    conductivity_w_mk: float = field("Conductivity", 50, unit="W/m·K", ge=0.1, le=500)
    price_per_m2: float | None = field("Price", None, unit="money/m²", ge=0, le=MAX_UNIT_PRICE)


class Insulation(_Priced):
    catalog_kind = "insulation"

    conductivity_w_mk: float = field("Conductivity", unit="W/m·K", ge=0.005, le=1)
    price_per_m3: float | None = field("Price", None, unit="money/m³", ge=0, le=MAX_UNIT_PRICE)


class HeatingFuel(_Priced):
    """A fuel, priced in the unit it is sold in, and the furnace that burns it."""

    catalog_kind = "heating_fuel"

    name: str = field("Name", "Fuel", max_length=MAX_TEXT_LENGTH)
    unit: str = field("Sold by the", "kg", min_length=1, max_length=30, help="Such as litre, kg or kWh.")
    price_per_unit: float = field("Price of one unit", unit="money", ge=0, le=MAX_UNIT_PRICE)
    mj_per_unit: float = field(
        "Heat in one unit", unit="MJ", ge=0.1, le=1e6, help="A litre of diesel holds 36 MJ; a kWh is 3.6 MJ."
    )
    efficiency: float = field(
        "Furnace efficiency",
        0.7,
        unit="%",
        ge=0.05,
        le=1,
        help="The share of the fuel's heat that reaches the drying air.",
    )
    escalation: float | None = field(
        "Yearly rise in its price", None, unit="%", ge=-0.5, le=1, help="Leave blank to follow inflation."
    )

    @property
    def delivered_mj_per_unit(self) -> float:
        return self.mj_per_unit * self.efficiency

    @property
    def price_per_delivered_mj(self) -> float:
        return self.price_per_unit / self.delivered_mj_per_unit
