"""What "How sure is this?" takes and gives for a dryer."""

from calculators.engine.economics.risk import Risk, Spread, fall, rise
from calculators.engine.schema import Input, Result, field


class RiskRanges(Input):
    """How far each figure may turn out from what is expected, over the years studied. All are assumed."""

    fuel_price_down: float = fall("Fuel price", 0.35)
    fuel_price_up: float = rise("Fuel price", 0.5)
    tariff_down: float = fall("Electricity for the fan", 0.1)
    tariff_up: float = rise("Electricity for the fan", 0.6)
    discount_rate_down: float = field(
        "Discount rate: lower by up to", 0.04, unit="%", ge=0, le=0.2, help="In percentage points."
    )
    discount_rate_up: float = field(
        "Discount rate: higher by up to", 0.06, unit="%", ge=0, le=1, help="In percentage points."
    )
    parts_price_down: float = fall("Cost to build", 0.1, "Upkeep and new covers follow it.")
    parts_price_up: float = rise("Cost to build", 0.3)
    load_down: float = fall("Crop dried", 0.3)
    load_up: float = rise("Crop dried", 0.15)
    sun_down: float = fall("Sunshine", 0.08, "Over many years.")
    sun_up: float = rise("Sunshine", 0.08)
    weather: float = field(
        "A month may be cloudier or sunnier than usual by up to", 0.15, unit="%", ge=0, le=0.9
    )
    growth: float = field("Also try more crop, by", 0.25, unit="%", ge=0, le=3)


class Growth(Result):
    """The same collector with more crop, and the modules then worth adding, at today's prices."""

    load_increase: float
    solar_fraction: float
    life_cycle_savings: float
    extra_modules: int
    extra_price: float
    extra_savings: float


class DryerRisk(Risk):
    """The NPV is the life-cycle savings, less any that a change of fuel would give with no collector."""

    solar_fraction: Spread
    growth: Growth | None  # None where the solar heat was typed in
