"""The folded part of a dryer report: the load, the collector and the money in full."""

from calculators.engine.drying.inputs import DryerInput
from calculators.engine.drying.materials import Absorber, Cover, HeatingFuel, Insulation
from calculators.engine.drying.results import CollectorDesign, DryerResult
from calculators.engine.economics.discounting import TIMING_WORDS
from calculators.engine.schema import Step
from calculators.engine.year import MONTH_ABBREVIATIONS
from calculators.reports.blocks import Block, CashFlow, Column, Facts, Figure, Section, Steps, Table, Text
from calculators.reports.formats import number, percent

_PricedPart = tuple[str, Cover | Absorber | Insulation | HeatingFuel, float | None, str]


def rough(value: float) -> str:
    return number(float(f"{value:.2g}"))


def quantity(units: float, fuel: HeatingFuel) -> str:
    """An estimate of fuel in the unit it is sold in, which the installer may have named freely."""
    amount = rough(units)
    if fuel.unit == "litre":
        return f"{amount} litres"
    return f"{amount} {fuel.unit}" if fuel.unit.isalpha() else f"{amount} × {fuel.unit}"


def priced_parts(inputs: DryerInput) -> list[_PricedPart]:
    """The role, part, price and unit of each thing whose price was used."""
    fuels = (("Today's fuel", inputs.fuel), ("Backup fuel", inputs.backup_fuel))
    parts: list[_PricedPart] = [(role, fuel, fuel.price_per_unit, fuel.unit) for role, fuel in fuels if fuel]
    if inputs.costs.collector_per_m2 is None:
        module = inputs.collector
        parts += [
            ("Cover", module.cover, module.cover.price_per_m2, "m²"),
            ("Plate", module.absorber, module.absorber.price_per_m2, "m²"),
            ("Insulation", module.insulation, module.insulation.price_per_m3, "m³"),
        ]
    return parts


def sections(inputs: DryerInput, result: DryerResult) -> list[Section]:
    parts = [("The drying load", _load(inputs, result))]
    if result.collector:
        parts.append(("How the collector performs", _collector(result, result.collector)))
    parts += [("Costs and returns", _money(inputs, result)), ("Year by year", _years(inputs, result))]
    return [Section(title, blocks, folded=True) for title, blocks in parts]


def _load(inputs: DryerInput, result: DryerResult) -> list[Block]:
    crop, load = inputs.crop, result.load
    by_air = inputs.drying.load_basis == "air_heating"
    steps = [
        Step(
            name="Water to remove",
            formula="fresh crop × (moisture before − after) ÷ (1 − moisture after)",
            numbers=f"{number(load.crop_kg)} × ({crop.initial_moisture:g} − {crop.final_moisture:g}) "
            f"÷ (1 − {crop.final_moisture:g})",
            value=load.water_kg,
            unit="kg a year",
            note=crop.source,
        ),
        Step(
            name="Heat needed",
            formula="water × heat for each kg",
            numbers=f"{number(load.water_kg)} × {number(load.heat_mj / load.water_kg, 3)}",
            value=load.heat_mj,
            unit="MJ a year",
            note=f"To heat the air that carries the water to {crop.safe_temp_c:g} °C."
            if by_air
            else "Evaporation only. A real dryer needs more, because it must heat the air.",
        ),
    ]
    facts = [
        Figure("Dried crop", load.dried_kg, "kg a year"),
        Figure("Drying rate", load.drying_rate_kg_h, "kg an hour", note="of fresh crop, in bright sunshine"),
        Figure("Airflow needed", load.airflow_kg_s, "kg/s", note=f"{number(load.airflow_m3_h)} m³ an hour"),
    ]
    months = result.months
    heat = Table(
        "Heat by month",
        [
            Column("Month"),
            Column("Crop", "kg"),
            Column("Water", "kg"),
            Column("Heat needed", "MJ"),
            Column("From the sun", "MJ"),
            Column("Solar share", "%", 0),
        ],
        [
            [
                MONTH_ABBREVIATIONS[m.month - 1],
                m.crop_kg,
                m.water_kg,
                m.load_mj,
                m.solar_heat_mj,
                m.solar_fraction,
            ]
            for m in months
        ],
        [["Year", load.crop_kg, load.water_kg, load.heat_mj, result.solar_heat_mj, result.solar_fraction]],
    )
    air = Table(
        "Air by month",
        [
            Column("Month"),
            Column("Outside", "°C", 1),
            Column("Humidity", "%", 0),
            Column("Leaving", "°C", 1),
            Column("Leaving humidity", "%", 0),
            Column("Airflow needed", "kg/s"),
            Column("Bright sun", "hours", 0),
        ],
        [
            [
                MONTH_ABBREVIATIONS[m.month - 1],
                m.air_temp_c,
                m.relative_humidity,
                m.exit_temp_c,
                m.exit_humidity,
                m.airflow_kg_s,
                m.sunshine_hours,
            ]
            for m in months
        ],
    )
    return [Steps(steps), Facts("The dryer", facts), heat, air]


def _collector(result: DryerResult, design: CollectorDesign) -> list[Block]:
    heat = [
        Figure("Sunlight absorbed, sun square on", design.transmittance_absorptance, "%", 0),
        Figure("Mean loss coefficient", design.loss_w_m2k, "W/m²K"),
        Figure("Sunshine delivered as heat", design.efficiency, "%", 0),
        Figure("Solar heat used", result.solar_heat_mj, "MJ a year"),
        Figure(
            "Heat to spare",
            design.unused_heat_mj,
            "MJ a year",
            0,
            note="on days when the batch is already dry",
        ),
        Figure("Hottest air", design.outlet_temp_c, "°C", 0),
        Figure("Outside air is mixed in for up to", design.tempered_hours, "hours a year", 0),
    ]
    air = [
        Figure("Airflow", design.airflow_kg_s, "kg/s"),
        Figure("Greatest airflow after mixing", design.tempered_airflow_kg_s, "kg/s"),
        Figure("Speed in the channel", design.velocity_m_s, "m/s", 1),
        Figure("Pressure drop, with ducts", design.pressure_drop_pa, "Pa", 0),
        Figure("Fan power", design.fan_w, "W"),
        Figure("Fan electricity", result.fan_kwh, "kWh a year"),
    ]
    return [Facts("Heat", heat), Facts("Air", air)]


def _rate_of_return(roots: tuple[float, ...]) -> Figure:
    label = "Rate of return on your own money (IRR)"
    if len(roots) == 1:
        return Figure(label, roots[0], "%", 1)
    if roots:
        return Figure(label, " and ".join(percent(root, 1) for root in roots), note="more than one rate fits")
    return Figure(label, "None", note="no rate balances these cash flows")


def _payback(label: str, years: float | None, in_year: int | None) -> Figure:
    if years is None:
        return Figure(label, "Never", note="within the years studied")
    return Figure(label, years, "years", 1, note=f"in year {in_year}" if in_year else "")


def _money(inputs: DryerInput, result: DryerResult) -> list[Block]:
    economics = result.economics
    investment = Table(
        "The investment",
        [Column("Item"), Column("Cost", "money", 0)],
        [[line.name, line.amount] for line in economics.investment_lines],
        [["Total", result.investment]],
    )
    returns = [
        Figure("Life-cycle savings", result.life_cycle_savings, "money", 0),
        _rate_of_return(economics.irr_roots),
        _payback("Payback from net savings", economics.payback_years, economics.paid_back_in_year),
        _payback(
            "Payback from fuel savings alone", economics.fuel_payback_years, economics.fuel_paid_back_in_year
        ),
    ]
    if economics.loan_payment:
        returns += [
            Figure("Down payment", economics.down_payment, "money", 0),
            Figure("Loan payment", economics.loan_payment, "money a year", 0),
        ]
    costs = [
        Figure("Life-cycle cost with the collector", economics.life_cycle_cost, "~money"),
        Figure("Life-cycle cost with fuel alone", economics.life_cycle_cost_without_solar, "~money"),
        Figure("Annualised cost with the collector", economics.annualised_cost, "~money a year"),
        Figure("Solar heat", economics.solar_cost_per_gj, "~money/GJ", note="before income tax"),
        Figure("Heat from today's fuel", economics.fuel_cost_per_gj, "~money/GJ"),
        Figure("Drying with the collector", economics.cost_per_kg, "~money/kg", note="of fresh crop"),
        Figure(
            "Drying with fuel alone", economics.cost_per_kg_without_solar, "~money/kg", note="of fresh crop"
        ),
    ]
    prices = Table(
        "Prices used",
        [Column("Item"), Column("Price", "money"), Column("For one"), Column("Dated")],
        [
            [
                f"{role}: {part.name}",
                price,
                unit,
                (f"{part.price_date:%b %Y}" if part.price_date else "Typed in")
                + ", sample" * part.price_is_sample,
            ]
            for role, part, price, unit in priced_parts(inputs)
        ],
    )
    return [investment, Facts("Returns", returns), Facts("What drying costs", costs), prices]


def _years(inputs: DryerInput, result: DryerResult) -> list[Block]:
    economics = result.economics
    labels = {
        "fuel_saving": "Fuel saved",
        "capital": "Purchases",
        "loan_payment": "Loan",
        "upkeep": "Upkeep",
        "fan": "Fan",
        "property_tax": "Property tax",
        "income_tax_saving": "Income tax saved",
        "salvage": "Salvage",
        "saving": "Saving",
        "present_worth": "Present worth",
    }
    used = [name for name in labels if any(getattr(row, name) for row in economics.years)]
    table = Table(
        "Savings",
        [Column("Year", digits=0), *(Column(labels[name], "money", 0) for name in used)],
        [[row.year, *(getattr(row, name) for name in used)] for row in economics.years],
        [["Total", *(sum(getattr(row, name) for row in economics.years) for name in used)]],
    )
    terms = (
        f"{TIMING_WORDS[economics.ledger.timing]}. Present worth is at a discount rate of "
        f"{percent(inputs.finance.discount_rate)}; inflation is {percent(inputs.finance.inflation)}."
    )
    return [
        Text(terms),
        table,
        CashFlow("Costs with the collector", economics.ledger, economics.baseline),
    ]
