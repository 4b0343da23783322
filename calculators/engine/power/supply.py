"""The power that the client has today: grid, generator, and what each costs."""

import re
from datetime import date
from typing import Self

from pydantic import field_validator, model_validator

from calculators.engine.power.parts import Fuel, Generator
from calculators.engine.schema import MAX_TEXT_LENGTH, Input, InputError, field

# US Energy Information Administration.
_CO2_KG_PER_LITRE = {"petrol": 2.348, "diesel": 2.684}
_MAX_UNIT_PRICE = 1e7
_SPAN = re.compile(r"(\d{1,2})(?::00)?\s*(?:-|–|to)\s*(\d{1,2})(?::00)?")


def hours_of_day(spans: tuple[str, ...]) -> frozenset[int]:
    """The hours, 0 to 23, that spans such as "22:00-06:00" cover."""
    hours: set[int] = set()
    for span in spans:
        match = _SPAN.fullmatch(span)
        if match is None or max(int(match[1]), int(match[2])) > 24:
            raise ValueError("Give whole hours on the 24-hour clock, such as 06:00-10:00, 22:00-02:00.")
        start, end = int(match[1]), int(match[2])
        hours.update((start + step) % 24 for step in range((end - start) % 24 or 24))
    return frozenset(hours)


class GridBand(Input):
    catalog_kind = "grid_band"

    name: str = field("Name", "Typed in", max_length=MAX_TEXT_LENGTH)
    hours_per_day: float = field("Promised hours a day", ge=0, le=24)
    price_per_kwh: float = field("Price of a unit", unit="money/kWh", ge=0, le=_MAX_UNIT_PRICE)
    price_date: date | None = field("Price date", None, widget="none")
    price_is_sample: bool = field("The price is a sample", False, widget="none")


class FuelPrice(Input):
    catalog_kind = "fuel"

    name: str = field("Name", "Typed in", max_length=MAX_TEXT_LENGTH)
    price_per_litre: float = field("Price of a litre", unit="money/L", gt=0, le=_MAX_UNIT_PRICE)
    price_date: date | None = field("Price date", None, widget="none")
    price_is_sample: bool = field("The price is a sample", False, widget="none")
    co2_kg_per_litre: float | None = field("CO₂ from a litre", None, unit="kg", ge=0, le=10)


class Supply(Input):
    """With nothing filled in, there is no power today. A typed figure overrules the band's or the list's."""

    grid_hours_per_day: float | None = field(
        "Hours of grid power a day", None, ge=0, le=24, help="What you really get. Leave blank for none."
    )
    grid_band: GridBand | None = field("Your band", None, help="It is printed on your bill or token receipt.")
    grid_price_per_kwh: float | None = field(
        "Price of a unit from the grid",
        None,
        unit="money/kWh",
        ge=0,
        le=_MAX_UNIT_PRICE,
        folded=True,
        help="Leave blank to use the band's price.",
    )
    grid_timetable: tuple[str, ...] = field(
        "Times when the grid is on",
        (),
        max_length=24,
        folded=True,
        help="Only if they are the same every day, as 06:00-10:00, 18:00-22:00.",
    )
    has_generator: bool = field("I have a generator", False)
    generator_hours_per_day: float | None = field(
        "Hours it runs a day", None, ge=0, le=24, help="Leave blank if it runs whenever the grid is off."
    )
    monthly_fuel_spend: float | None = field(
        "Spent on fuel a month", None, unit="money", ge=0, le=1e11, help="If you know it, savings rest on it."
    )
    fuel: Fuel | None = field(
        "Its fuel",
        None,
        choices={"petrol": "Petrol", "diesel": "Diesel"},
        folded=True,
        help="Left blank, it is petrol up to 10 kVA and diesel above.",
    )
    fuel_price_per_litre: float | None = field(
        "Price of a litre",
        None,
        unit="money/L",
        gt=0,
        le=_MAX_UNIT_PRICE,
        folded=True,
        help="Leave blank to use the listed price.",
    )
    generator_kva: float | None = field(
        "Its size", None, unit="kVA", ge=0.3, le=5000, folded=True, help="Left blank, it suits your load."
    )
    generator: Generator | None = field("Its model", None, folded=True, help="In place of size and fuel.")
    generator_life_left: float = field("Share of its life left", 0.5, unit="%", ge=0.01, le=1, folded=True)
    quiet_hours: tuple[str, ...] = field(
        "Times when no generator may run", (), max_length=24, folded=True, help="As 22:00-06:00."
    )
    petrol: FuelPrice | None = field("Listed petrol price", None, folded=True)
    diesel: FuelPrice | None = field("Listed diesel price", None, folded=True)

    @field_validator("grid_timetable", "quiet_hours")
    @classmethod
    def _are_spans(cls, spans: tuple[str, ...]) -> tuple[str, ...]:
        hours_of_day(spans)
        return spans

    @model_validator(mode="after")
    def _agrees_with_itself(self) -> Self:
        if self.grid_timetable and self.grid_hours_per_day not in (None, self.grid_hours):
            raise InputError(
                "grid_hours_per_day",
                f"The timetable adds up to {self.grid_hours:g} hours a day. Give one or the other.",
            )
        if self.grid_hours > 0 and self.grid_price_per_kwh is None and self.grid_band is None:
            raise InputError("grid_price_per_kwh", "Choose your band, or give the price of a unit.")
        described = (
            self.generator_hours_per_day,
            self.monthly_fuel_spend,
            self.generator_kva,
            self.generator,
        )
        if not self.has_generator and any(described):
            raise InputError(
                "has_generator", "Tick this, or clear the generator's hours, fuel spend and size."
            )
        if self.generator is not None and self.generator_kva is not None:
            raise InputError("generator_kva", "Give the generator's model or its size, not both.")
        if self.generator is not None and self.fuel not in (None, self.generator.fuel):
            raise InputError("fuel", f"{self.generator.name} runs on {self.generator.fuel}.")
        if self.monthly_fuel_spend and self.generator_hours_per_day == 0:
            raise InputError("generator_hours_per_day", "A generator that burns fuel runs for some hours.")
        return self

    @property
    def grid_hours(self) -> float:
        """Mean hours of grid power a day."""
        if self.grid_timetable:
            return float(len(hours_of_day(self.grid_timetable)))
        if self.grid_hours_per_day is not None:
            return self.grid_hours_per_day
        return self.grid_band.hours_per_day if self.grid_band else 0.0

    @property
    def tariff_band(self) -> GridBand | None:
        """The band whose price is in force. A typed price overrules it."""
        return self.grid_band if self.grid_price_per_kwh is None else None

    @property
    def tariff_per_kwh(self) -> float:
        return self.tariff_band.price_per_kwh if self.tariff_band else self.grid_price_per_kwh or 0.0

    @property
    def tariff_date(self) -> date | None:
        """None where the client typed the price."""
        return self.tariff_band.price_date if self.tariff_band else None

    @property
    def tariff_is_sample(self) -> bool:
        return bool(self.tariff_band and self.tariff_band.price_is_sample)

    def fuel_price(self, fuel: Fuel) -> FuelPrice | None:
        """The price in force, if any. A typed price is for the client's own fuel, or any if none is named."""
        listed = self.petrol if fuel == "petrol" else self.diesel
        own_fuel = self.generator.fuel if self.generator else self.fuel
        if self.fuel_price_per_litre is not None and own_fuel in (None, fuel):
            return FuelPrice(name=fuel.capitalize(), price_per_litre=self.fuel_price_per_litre)
        return listed

    def co2_kg_per_litre(self, fuel: Fuel) -> float:
        listed = self.petrol if fuel == "petrol" else self.diesel
        if listed is None or listed.co2_kg_per_litre is None:
            return _CO2_KG_PER_LITRE[fuel]
        return listed.co2_kg_per_litre
