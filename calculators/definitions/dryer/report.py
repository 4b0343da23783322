"""A dryer study as its owner reads it: the answer, what to build, then the working."""

from itertools import accumulate

from calculators.definitions import risk
from calculators.definitions.dryer import working
from calculators.engine.drying.inputs import DryerInput
from calculators.engine.drying.results import DryerResult
from calculators.engine.year import DAYS_IN_MONTH, MONTH_ABBREVIATIONS
from calculators.reports.blocks import (
    Block,
    Bullets,
    Chart,
    Column,
    Figure,
    Figures,
    Mark,
    Notice,
    Report,
    Section,
    Series,
    Table,
    Text,
)
from calculators.reports.formats import Formats, compass, counted, number, percent

_WHAT_IT_IS = (
    "The collector is a set of modules: shallow boxes with a clear cover over a black plate. The sun heats "
    "the plate, and a fan draws air behind it and into your dryer."
)


def present(inputs: DryerInput, result: DryerResult) -> Report:
    money = Formats(inputs.currency)
    blocks: list[Block] = [_headlines(inputs, result), *_notices(inputs, result, money)]
    if result.collector:
        title = "What to build" if result.pays else "The collector that was costed"
        blocks += [Text(_WHAT_IT_IS), Bullets(_build_list(inputs, result), title)]
        blocks.append(Bullets(_also_needed(inputs, result), "Also needed, and not in this price"))
    blocks += [_cash_chart(inputs, result), *_month_charts(result), *_size_charts(result)]
    if result.towns:
        blocks.append(_towns(result))
    blocks.append(Section(risk.TITLE, _how_sure(result, money), folded=True, asks="risk"))
    blocks += working.sections(inputs, result)
    saved = money.estimate(result.life_cycle_savings)
    brief = f"{number(result.area_m2)} m², saves {saved}" if result.pays else "Does not pay"
    return Report(_answer(inputs, result, money), blocks, inputs.currency, brief)


def _payback_words(years: float | None) -> str:
    if years is None:
        return "Never"
    return "Within a year" if years < 1 else counted(round(years, 1), "year")


def _answer(inputs: DryerInput, result: DryerResult, money: Formats) -> str:
    area, horizon = f"{number(result.area_m2)} m² of collector", counted(inputs.finance.horizon_years, "year")
    cost = money.estimate(result.investment)
    chosen_for_them = result.optimum is not None and inputs.collector.module_count is None
    if not result.pays:
        loss = money.estimate(max(result.economics.fuel_change_savings, 0) - result.life_cycle_savings)
        if chosen_for_them:
            return (
                f"No size of collector pays at these prices: keep drying with fuel. Even the best, "
                f"{number(result.area_m2)} m² for {cost}, leaves you {loss} worse off over {horizon}."
            )
        return f"{area} for {cost} does not pay: it leaves you {loss} worse off over {horizon}."
    years = result.economics.payback_years
    payback = "" if years is None else f" and pays back {'in ' * (years >= 1)}{_payback_words(years).lower()}"
    opening = f"Build {area} for about {cost}. It" if chosen_for_them else f"{area} costs about {cost}. It"
    return (
        f"{opening} gives {percent(result.solar_fraction, 0)} of your drying heat{payback}, "
        f"saving {money.estimate(result.life_cycle_savings)} over {horizon} in today's money."
    )


def _headlines(inputs: DryerInput, result: DryerResult) -> Figures:
    economics = result.economics
    modules = counted(result.collector.module_count, "module") if result.collector else ""
    borrowed = inputs.finance.down_payment < 1
    return Figures(
        [
            Figure("Collector", result.area_m2, "m²", note=modules),
            Figure("Cost to build", result.investment, "~money"),
            Figure("Heat from the sun", result.solar_fraction, "%", 0),
            Figure("Fuel saved", economics.years[1].fuel_saving, "~money", note="in the first year"),
            Figure(
                "Pays back",
                _payback_words(economics.payback_years),
                note="after loan payments and running costs" if borrowed else "after running costs",
            ),
            Figure(
                "Life-cycle savings",
                result.life_cycle_savings,
                "~money",
                note=f"over {counted(inputs.finance.horizon_years, 'year')}, after every cost",
            ),
        ]
    )


def _notices(inputs: DryerInput, result: DryerResult, money: Formats) -> list[Notice]:
    notices = [Notice(warning) for warning in result.warnings]
    best = result.optimum
    if best and result.collector and best.module_count != result.collector.module_count:
        if best.life_cycle_savings > max(result.economics.fuel_change_savings, 0):
            words = (
                f"The savings are greatest, {money.estimate(best.life_cycle_savings)}, with "
                f"{counted(best.module_count, 'module')} ({number(best.area_m2)} m²)."
            )
        else:
            words = "No other size pays either."
        notices.append(Notice(words, "info"))
    if (change := result.economics.fuel_change_savings) >= 1:
        words = f"Changing to the backup fuel would save {money.estimate(change)} with no collector at all."
        notices.append(Notice(f"{words} The savings shown include that.", "info"))
    if any(part.price_is_sample for _, part, _, _ in working.priced_parts(inputs)):
        words = "Some prices are samples. Before you spend, type in your fuel price and a builder's quote."
        notices.append(Notice(words, "info"))
    return notices


def _build_list(inputs: DryerInput, result: DryerResult) -> list[str]:
    design, module = result.collector, inputs.collector
    if design is None:
        return []
    full_rows, rest = divmod(design.module_count, design.modules_per_row)
    rows = f"{counted(full_rows, 'row')} of {design.modules_per_row}" + (
        f" and one of {rest}" if rest else ""
    )
    facing = compass(design.azimuth_deg)
    size = f"{module.module_length_m:g} × {module.module_width_m:g} m"
    slope = f"sloping {number(design.tilt_deg)}° and facing {facing}" if design.tilt_deg else "lying level"
    items = [
        f"{counted(design.module_count, 'module')} of {size}, in {rows}, {slope}.",
        f"Each module, from the top: {counted(module.cover_count, 'cover')} ({module.cover.name}); a "
        f"{module.gap_mm:g} mm gap; the plate ({module.absorber.name}); a {module.channel_depth_mm:g} mm air "
        f"channel; {module.back_insulation_mm:g} mm of insulation ({module.insulation.name}).",
        f"Electric fans that move {working.rough(design.airflow_m3_h)} m³ of air an hour against "
        f"a pressure of {number(design.pressure_drop_pa, 0)} Pa, using {working.rough(design.fan_w)} W.",
    ]
    if design.tempered_hours:
        items.append(
            f"A thermostat and a flap that lets in outside air. The collector's air can reach "
            f"{number(design.outlet_temp_c, 0)} °C; the crop's limit is {inputs.crop.safe_temp_c:g} °C."
        )
    return items


def _also_needed(inputs: DryerInput, result: DryerResult) -> list[str]:
    backup, economics, days = inputs.backup_fuel or inputs.fuel, result.economics, inputs.drying.batch_days
    batch_kg = max(month.crop_kg * min(days / DAYS_IN_MONTH[month.month - 1], 1) for month in result.months)
    items = [
        f"A drying chamber that holds about {working.rough(batch_kg)} kg of fresh crop, which is what "
        f"you dry in {counted(days, 'day')}."
    ]
    if economics.backup_fuel_units > 0.005:
        items.append(
            f"A furnace for dull days. {backup.name}: about "
            f"{working.quantity(economics.backup_fuel_units, backup)} a year, in place of "
            f"{working.quantity(economics.fuel_units_without_solar, inputs.fuel)}"
            + ("." if backup.name == inputs.fuel.name else f" ({inputs.fuel.name}).")
        )
    return items


def _cash_chart(inputs: DryerInput, result: DryerResult) -> Chart:
    years, payback = result.economics.years, result.economics.payback_years
    # With a loan, the line crosses zero long before the whole investment is earned back.
    marks = [Mark("Paid back", payback)] if payback and inputs.finance.down_payment == 1 else []
    return Chart(
        "How far ahead you are, year by year",
        [row.year for row in years],
        [
            Series("Cash saved, as prices rise", list(accumulate(row.saving for row in years))),
            Series(
                "What that is worth today", list(accumulate(row.present_worth for row in years)), "dashed"
            ),
        ],
        x_label="Year",
        y_label="Cumulative cash flow",
        y_unit="~money",
        marks=marks,
        note=f"Later money is worth less today, by {percent(inputs.finance.discount_rate)} a year.",
    )


def _month_charts(result: DryerResult) -> list[Block]:
    if result.collector is None:
        return []
    names = [MONTH_ABBREVIATIONS[month.month - 1] for month in result.months]
    share = Series("From the sun", [month.solar_fraction for month in result.months], "bar")
    sun = Series("On the collector", [month.radiation_kwh_m2_day for month in result.months], "bar")
    charts = [
        Chart("Share of the heat that the sun gives", names, [share], y_label="Solar share", y_unit="%"),
        Chart("Sunshine on the collector", names, [sun], y_label="Sunshine", y_unit="kWh/m² a day"),
    ]
    return [Section("Month by month", charts)]


def _size_charts(result: DryerResult) -> list[Block]:
    if result.optimum is None or len(result.sweep) < 2:
        return []
    areas = [point.area_m2 for point in result.sweep]
    marks = [Mark("Best", result.optimum.area_m2)]
    if result.area_m2 != result.optimum.area_m2:
        marks.append(Mark("Yours", result.area_m2))

    def against_area(title: str, label: str, unit: str, values: list[float]) -> Chart:
        return Chart(title, areas, [Series(label, values)], "Collector area", "m²", label, unit, marks=marks)

    savings = [point.life_cycle_savings for point in result.sweep]
    fractions = [point.solar_fraction for point in result.sweep]
    return [
        Section(
            "Would another size be better?",
            [
                Text(
                    "Each module costs the same but saves less than the last, as more days have sun to spare."
                ),
                against_area("Savings against size", "Life-cycle savings", "~money", savings),
                against_area("Solar share against size", "Solar share", "%", fractions),
            ],
        )
    ]


def _towns(result: DryerResult) -> Table:
    return Table(
        "The same crop in other towns",
        [
            Column("Town"),
            Column("Collector", "m²"),
            Column("Solar share", "%", 0),
            Column("Cost", "~money"),
            Column("Savings", "~money"),
            Column("Pays back"),
            Column("Heat needed", "MJ a year", 0),
        ],
        [
            [
                town.name,
                town.area_m2,
                town.solar_fraction,
                town.investment,
                town.life_cycle_savings,
                _payback_words(town.payback_years) if town.pays else "Does not pay",
                town.load_mj,
            ]
            for town in result.towns
        ],
        highlight_row=0,
        note="Prices are the same everywhere. Unless you fixed the size, each town has its own best.",
    )


def _how_sure(result: DryerResult, money: Formats) -> list[Block]:
    if result.risk is None:
        return []
    share = risk.spread_row("Heat from the sun", result.risk.solar_fraction, "%", money, 0)
    blocks = risk.risk_blocks(result.risk, money.currency, "The collector", "drying with fuel alone", [share])
    if growth := result.risk.growth:
        amount = money.estimate(abs(growth.life_cycle_savings))
        words = (
            f"With {percent(growth.load_increase)} more crop, the same collector gives "
            f"{percent(growth.solar_fraction, 0)} of the heat and "
            f"{'saves' if growth.life_cycle_savings > 0 else 'loses'} {amount}. The furnace does the rest. "
        )
        if growth.extra_modules:
            words += (
                f"Adding {counted(growth.extra_modules, 'module')} for {money.estimate(growth.extra_price)} "
                f"would leave you {money.estimate(growth.extra_savings)} better off."
            )
        else:
            words += "More modules would not pay."
        blocks.append(Section("If you dry more", [Text(words)], folded=True))
    return blocks
