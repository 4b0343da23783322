"""The input of a dryer study."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from calculators.engine.climate.site import Site
from calculators.engine.drying.materials import MAX_UNIT_PRICE, Absorber, Cover, Crop, HeatingFuel, Insulation
from calculators.engine.drying.risk_models import RiskRanges
from calculators.engine.economics.risk import asked_for
from calculators.engine.schema import MAX_MONEY, Input, InputError, PricedInput, field
from calculators.engine.year import MONTH_NAMES

MAX_MODULES = 20_000
MAX_MODULES_PER_ROW = 200
MIN_TONNES, MAX_TONNES = 0.001, 100_000

LOAD_BASIS_WORDS = {
    "air_heating": "Heating the drying air (what a furnace really supplies)",
    "evaporation": "Evaporating the water only (the least possible)",
}
_TWELVE: dict = {"min_length": 12, "max_length": 12}
_GLASS = Cover(name="Window glass, 4 mm", thickness_mm=4, refractive_index=1.526, extinction_per_m=16)
_PAINTED_STEEL = Absorber(name="Steel sheet, matt black paint", absorptance=0.95, emittance=0.9)
_MINERAL_WOOL = Insulation(name="Mineral wool", conductivity_w_mk=0.04)


class Drying(Input):
    """How the dryer is run."""

    load_basis: Literal["air_heating", "evaporation"] = field(
        "Heat counted", "air_heating", choices=LOAD_BASIS_WORDS
    )
    exit_temp_c: float = field(
        "Air leaving the crop is no cooler than",
        32,
        unit="°C",
        ge=5,
        le=90,
        help="The air cools as it takes up water. It leaves at this temperature or at the humidity below.",
    )
    exit_humidity: float = field(
        "Air leaving the crop is no damper than",
        0.8,
        unit="%",
        ge=0.1,
        le=1,
        help="The humidity at which the wet crop stops giving up water.",
    )
    hours_per_day: int = field(
        "Drying hours a day", 10, unit="hours", ge=2, le=24, help="Centred on midday. Other sun is not used."
    )
    batch_days: int = field(
        "Days a batch may take",
        3,
        unit="days",
        ge=1,
        le=31,
        help="A sunny day makes up for a dull one only within this time. 31 balances each whole month.",
    )
    sunshine_hours: tuple[Annotated[float, Field(ge=0, le=744)], ...] | None = field(
        "Hours of bright sunshine",
        None,
        unit="hours a month",
        help="For the drying rate only. Leave blank to count them from the town's climate.",
        **_TWELVE,
    )


class Collector(Input):
    """A field of flat-plate air heaters: rows side by side, each of modules end to end."""

    module_count: int | None = field(
        "Number of modules", None, ge=1, le=MAX_MODULES, help="Leave blank to find what saves the most."
    )
    layout: Literal["rows", "series", "parallel"] = field(
        "Layout",
        "rows",
        choices={"rows": "Rows side by side", "series": "All in series", "parallel": "All in parallel"},
    )
    modules_per_row: int | None = field(
        "Modules in each row",
        None,
        ge=1,
        le=MAX_MODULES_PER_ROW,
        help="Leave blank for rows that keep the air moving at about 4 m/s.",
    )
    airflow_kg_s: float | None = field(
        "Airflow through the whole collector",
        None,
        unit="kg/s",
        ge=0.001,
        le=2000,
        help="Leave blank for the flow that reaches the crop's safe temperature in full sun.",
    )
    tilt_deg: float | None = field(
        "Slope", None, unit="°", ge=0, le=90, help="Leave blank for the best slope in the drying months."
    )
    azimuth_deg: float | None = field(
        "Direction it faces",
        None,
        unit="°",
        ge=0,
        le=360,
        help="180 is south, 0 north. Blank finds the better.",
    )
    albedo: float = field("Ground reflectance", 0.2, unit="%", ge=0, le=1)
    module_length_m: float = field("Module length, along the airflow", 2.4, unit="m", ge=0.3, le=20)
    module_width_m: float = field("Module width", 1.2, unit="m", ge=0.3, le=10)
    cover: Cover = field("Cover", _GLASS)
    cover_count: int = field("Number of covers", 1, ge=1, le=3)
    gap_mm: float = field("Gap between plate and cover", 40, unit="mm", ge=5, le=200)
    absorber: Absorber = field("Absorber plate", _PAINTED_STEEL)
    channel_depth_mm: float = field("Depth of the air channel", 30, unit="mm", ge=5, le=300)
    insulation: Insulation = field("Insulation", _MINERAL_WOOL)
    back_insulation_mm: float = field("Insulation at the back", 50, unit="mm", ge=0, le=300)
    edge_insulation_mm: float = field("Insulation at the edges", 25, unit="mm", ge=0, le=300)
    dust_loss: float = field("Sunlight lost to dust and shade", 0.05, unit="%", ge=0, le=0.5)
    duct_loss: float = field("Heat lost from ducts and leaks", 0.05, unit="%", ge=0, le=0.5)
    duct_pressure_pa: float = field(
        "Pressure lost in the ducts",
        50,
        unit="Pa",
        ge=0,
        le=2000,
        help="Between collector and dryer. Pushing air through the crop is not counted: any dryer does that.",
    )
    fan_efficiency: float = field("Efficiency of fan and motor", 0.45, unit="%", ge=0.05, le=0.9)

    @model_validator(mode="after")
    def _one_layout(self) -> Self:
        if self.modules_per_row is not None and self.layout != "rows":
            raise InputError("modules_per_row", "Leave this blank, or set the layout to rows side by side.")
        if self.layout == "series" and (self.module_count or 0) > MAX_MODULES_PER_ROW:
            raise InputError("module_count", f"At most {MAX_MODULES_PER_ROW} modules can be in series.")
        if self.module_count and (self.modules_per_row or 0) > self.module_count:
            raise InputError("modules_per_row", f"There are only {self.module_count} modules in all.")
        return self

    @property
    def module_area_m2(self) -> float:
        return self.module_length_m * self.module_width_m

    @property
    def edge_share(self) -> float:
        """The area of a module's four sides for each square metre of its face."""
        height_m = (self.cover_count * self.gap_mm + self.channel_depth_mm) / 1000
        return 2 * (self.module_length_m + self.module_width_m) * height_m / self.module_area_m2


class KnownHeat(Input):
    """A collector whose output was measured or worked out elsewhere."""

    area_m2: float = field("Collector area", unit="m²", ge=0.1, le=1e6)
    solar_heat_mj: float = field("Solar heat used", unit="MJ a year", ge=0.001, le=1e12)
    fan_kwh: float = field("Fan electricity", 0, unit="kWh a year", ge=0, le=1e9)


class Costs(Input):
    """What the solar part adds. The drying chamber and the furnace are needed with or without it."""

    collector_per_m2: float | None = field(
        "Whole collector, installed",
        None,
        unit="money/m²",
        ge=0,
        le=MAX_UNIT_PRICE,
        help="If you have a quotation. It replaces the prices of the materials and the next figure.",
    )
    assembly_per_m2: float | None = field(
        "Frame, stands, ducts, fan and labour",
        None,
        unit="money/m²",
        ge=0,
        le=MAX_UNIT_PRICE,
        help="Added to the prices of the cover, plate and insulation.",
    )
    fixed: float = field(
        "Costs that do not depend on size", unit="money", ge=0, le=MAX_MONEY, help="Controls and transport."
    )
    electricity_per_kwh: float = field(
        "Electricity for the fan", unit="money/kWh", ge=0, le=MAX_UNIT_PRICE, help="It rises with inflation."
    )
    upkeep_share: float = field(
        "Upkeep and insurance", 0.03, unit="%", ge=0, le=1, help="Each year, as a share of the investment."
    )
    salvage_share: float = field(
        "Value at the end", 0, unit="%", ge=0, le=1, help="As a share of the investment."
    )

    @model_validator(mode="after")
    def _one_price(self) -> Self:
        if self.collector_per_m2 is not None and self.assembly_per_m2 is not None:
            raise InputError(
                "assembly_per_m2", "Leave this blank: the price of the whole collector includes it."
            )
        return self


class Finance(Input):
    """Rates include inflation."""

    horizon_years: int = field("Years studied", 15, unit="years", ge=1, le=50)
    discount_rate: float = field(
        "Discount rate",
        0.23,
        unit="%",
        ge=0,
        le=1,
        help="What your money could earn elsewhere, inflation included.",
    )
    inflation: float = field("Inflation", 0.146, unit="%", ge=-0.2, le=1)
    down_payment: float = field(
        "Paid at the start", 1, unit="%", ge=0, le=1, help="100 % is paying cash. The rest is borrowed."
    )
    loan_rate: float = field(
        "Interest on the loan", 0.3, unit="%", ge=0, le=2, help="A year, on the balance."
    )
    loan_years: int = field("Length of the loan", 3, unit="years", ge=1, le=50)
    property_tax_rate: float = field(
        "Property tax", 0, unit="%", ge=0, le=0.5, help="Each year, as a share of the investment."
    )
    income_tax_rate: float = field("Income tax", 0, unit="%", ge=0, le=0.9)
    state_tax_rate: float = field(
        "State income tax",
        0,
        unit="%",
        ge=0,
        le=0.9,
        help="If there is one; it is deducted before the other.",
    )
    is_business: bool = field(
        "Taxed as a business",
        True,
        help="A business also deducts upkeep and depreciation, and is taxed on the fuel it saves.",
    )
    depreciation_years: int = field("Written off over", 10, unit="years", ge=1, le=50)

    @model_validator(mode="after")
    def _loan_ends(self) -> Self:
        if self.down_payment < 1 and self.loan_years > self.horizon_years:
            raise InputError(
                "loan_years", f"The loan must end within the {self.horizon_years} years studied."
            )
        return self

    @property
    def combined_tax_rate(self) -> float:
        return self.income_tax_rate + self.state_tax_rate - self.income_tax_rate * self.state_tax_rate


class DryerInput(PricedInput):
    crop: Crop = field("Crop")
    tonnes_per_month: float | None = field(
        "Fresh crop to dry",
        None,
        unit="tonnes a month",
        ge=MIN_TONNES,
        le=MAX_TONNES,
        help="Its weight before drying. A tonne is ten bags of 100 kg.",
    )
    months: tuple[Annotated[int, Field(ge=1, le=12)], ...] = field(
        "Drying months", (), widget="months", max_length=12, help="Tick none to dry all year."
    )
    monthly_tonnes: tuple[Annotated[float, Field(ge=0, le=MAX_TONNES)], ...] | None = field(
        "Fresh crop month by month",
        None,
        unit="tonnes",
        help="For an uneven harvest, in place of one figure for every month.",
        **_TWELVE,
    )
    location: Site = field("Town")
    fuel: HeatingFuel = field("Today's fuel", help="What you dry with now, or would buy without a collector.")
    backup_fuel: HeatingFuel | None = field(
        "Fuel for dull days", None, help="Leave blank to keep today's fuel and furnace."
    )
    drying: Drying = field("Drying", Drying())
    collector: Collector = field("Collector", Collector())
    known_heat: KnownHeat | None = field(
        "Solar heat already known", None, help="Used in place of the collector model."
    )
    costs: Costs = field("Costs")
    finance: Finance = field("Finance", Finance())
    compare_with: tuple[Site, ...] = field("Other towns", (), max_length=5)
    risk: bool = asked_for()
    risk_ranges: RiskRanges = field("Ranges for how sure this is", RiskRanges())

    @model_validator(mode="after")
    def _one_throughput(self) -> Self:
        if self.monthly_tonnes is None:
            if self.tonnes_per_month is None:
                raise InputError("tonnes_per_month", "Say how much fresh crop you dry in a month.")
            return self
        if self.tonnes_per_month is not None:
            raise InputError("tonnes_per_month", "Leave this blank, or clear the month-by-month tonnages.")
        if max(self.monthly_tonnes) < MIN_TONNES:
            raise InputError("monthly_tonnes", "Give a tonnage for at least one month.")
        for month, tonnes in enumerate(self.monthly_tonnes, start=1):
            if tonnes and self.months and month not in self.months:
                raise InputError("months", f"{MONTH_NAMES[month - 1]} has a tonnage: tick it, or tick none.")
        return self

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.drying.exit_temp_c > self.crop.safe_temp_c - 1:
            raise InputError(
                "drying.exit_temp_c",
                f"The air enters the crop at {self.crop.safe_temp_c:g} °C and cools as it dries it, "
                "so it must leave at least 1 °C cooler.",
            )
        if self.known_heat and self.compare_with:
            raise InputError(
                "compare_with", "Known solar heat holds for one town. Clear it to compare towns."
            )
        return self

    @property
    def monthly_kg(self) -> tuple[float, ...]:
        if self.monthly_tonnes is not None:
            return tuple(1000 * tonnes for tonnes in self.monthly_tonnes)
        kg = 1000 * (self.tonnes_per_month or 0.0)
        return tuple(kg if not self.months or month in self.months else 0.0 for month in range(1, 13))
