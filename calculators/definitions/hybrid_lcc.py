"""The monthly hybrid study: how much array, and how much generator."""

from collections.abc import Iterator

import numpy as np

from calculators.definitions import worksheet
from calculators.engine.economics.measures import net_present_value
from calculators.engine.worksheets.hybrid import HybridResult, hybrid_study
from calculators.engine.worksheets.sweep import HybridInput, System
from calculators.engine.year import MONTH_ABBREVIATIONS
from calculators.registry import Calculator, FormSection
from calculators.reports import blocks as b
from calculators.reports.formats import Formats, counted, percent
from calculators.sources import worksheets as catalog

_CLOSE_ENOUGH = 1.05
_RATES_DRAWN = 21
_HIGHEST_RATE_DRAWN = 3.0


def _contenders(result: HybridResult) -> dict[str, System]:
    """The systems that are set against the generator alone."""
    if result.optimum.is_hybrid:
        return {"Best hybrid": result.optimum, "Solar alone": result.pv_alone}
    return {"Solar alone": result.pv_alone}


def _answer(inputs: HybridInput, result: HybridResult) -> str:
    formats, fuel = Formats(inputs.currency), result.generator_chosen.model.fuel
    size = result.optimum.size
    cost = f"{formats.estimate(size.life_cycle_cost)} over {counted(inputs.horizon_years, 'year')}"
    solar, fuelled = (
        f"{formats.estimate(other.size.life_cycle_cost - size.life_cycle_cost)} less than {name} alone"
        for name, other in (("solar", result.pv_alone), (fuel, result.generator_alone))
    )
    if result.optimum.is_hybrid:
        return (
            f"A hybrid is cheapest, with {counted(size.modules, 'module')} and the generator running "
            f"{counted(round(size.generator_hours), 'hour')} a year. It costs {cost}: {solar}, and {fuelled}."
        )
    if size.modules:
        return f"Solar alone is cheapest, with {counted(size.modules, 'module')}. It costs {cost}: {fuelled}."
    return f"The {fuel} generator alone is cheapest. It costs {cost}: {solar}."


def _against_size(result: HybridResult, title: str, name: str, unit: str) -> b.Chart:
    sizes = result.sizes
    return b.Chart(
        title,
        [size.modules for size in sizes],
        [b.Series(title, [getattr(size, name) for size in sizes])],
        x_label="Modules",
        y_unit=unit,
        marks=[b.Mark("Cheapest", result.optimum.size.modules)],
    )


def _sweep(inputs: HybridInput, result: HybridResult) -> b.Table:
    digits = worksheet.kwh_digits(result.optimum.size.cost_per_kwh)
    return b.Table(
        "Each array",
        [
            *(
                b.Column("Modules", digits=0),
                b.Column("Life-cycle cost", "money", 0),
                b.Column("Solar share", "%", 1),
            ),
            *(
                b.Column("A year", "money", 0),
                b.Column("A kWh", "money", digits),
                b.Column("To buy", "~money"),
            ),
            *(b.Column("Generator", "hours a year", 0), b.Column("Fuel", "L a year", 0)),
            *(b.Column("Generator life", "years", 1), b.Column("Battery life", "years", 1)),
        ],
        [
            [
                *(
                    s.modules,
                    s.life_cycle_cost,
                    s.solar_fraction,
                    s.annualised_cost,
                    s.cost_per_kwh,
                    s.initial_cost,
                ),
                *(s.generator_hours, s.fuel_litres, s.generator_life_years, s.battery_life_years),
            ]
            for s in result.sizes
        ],
        highlight_row=result.sizes.index(result.optimum.size),
        note=f"No modules is the generator alone, running all day. {worksheet.basis(inputs)}",
    )


def _months(result: HybridResult) -> b.Section:
    sizes = [size for size in result.sizes if size.modules]
    series = [
        b.Series(name, system.size.monthly_balance_kwh, "bar") for name, system in _contenders(result).items()
    ]
    return b.Section(
        "Surplus and shortfall, month by month",
        [
            b.Chart("Solar energy less the load", MONTH_ABBREVIATIONS, series, y_unit="kWh"),
            b.Table(
                "Surplus for each array",
                [
                    *(b.Column("Month"), b.Column("Load", "kWh a day"), b.Column("Peak sun hours", digits=2)),
                    *(b.Column(counted(size.modules, "module"), "kWh", 0) for size in sizes),
                ],
                [
                    [
                        name,
                        result.monthly_load_kwh_day[month],
                        result.monthly_sun_hours[month],
                        *(size.monthly_balance_kwh[month] for size in sizes),
                    ]
                    for month, name in enumerate(MONTH_ABBREVIATIONS)
                ],
                note="A negative figure is a shortfall, which the generator makes up.",
            ),
        ],
        folded=True,
    )


def _npv_chart(inputs: HybridInput, result: HybridResult) -> b.Chart:
    roots = [*result.optimum_appraisal.irr_roots, *result.pv_alone_appraisal.irr_roots]
    top = min(1.25 * max(0.2, inputs.discount_rate, *roots), _HIGHEST_RATE_DRAWN)
    rates = np.linspace(min(0.0, inputs.discount_rate), top, _RATES_DRAWN)

    def worth(system: System) -> np.ndarray:
        years, amounts = system.cost.ledger.flows()
        return net_present_value(rates, amounts, years)

    return b.Chart(
        "Net present value against the discount rate",
        rates.tolist(),
        [
            b.Series(
                name,
                (worth(result.generator_alone) - worth(system)).tolist(),
                "line" if system.is_hybrid else "dashed",
            )
            for name, system in _contenders(result).items()
        ],
        x_label="Discount rate",
        x_unit="%",
        y_unit="~money",
        marks=[b.Mark("Your rate", inputs.discount_rate)],
        note="Where a line crosses zero is its internal rate of return.",
    )


def _investment(inputs: HybridInput, result: HybridResult) -> Iterator[b.Block]:
    contenders, baseline = _contenders(result), result.generator_alone.cost.ledger.by_year()
    appraisals = {"Best hybrid": result.optimum_appraisal, "Solar alone": result.pv_alone_appraisal}
    yield b.Table(
        "Against the generator alone",
        [
            b.Column("System"),
            b.Column("NPV", "~money"),
            b.Column("IRR", "%"),
            b.Column("Pays back", "years", 1),
        ],
        [[name, *worksheet.return_figures(appraisals[name])] for name in contenders],
        note="NPV is the net present value, and IRR the internal rate of return.",
    )
    saved = [
        b.Series(name, (baseline - system.cost.ledger.by_year()).tolist(), "bar")
        for name, system in contenders.items()
    ]
    cash_flow = b.Chart(
        "Saved each year against the generator alone",
        list(range(len(baseline))),
        saved,
        x_label="Year",
        y_unit="~money",
    )
    yield b.Section("Cash flow and rate of return", [cash_flow, _npv_chart(inputs, result)], folded=True)


def _check(inputs: HybridInput, result: HybridResult) -> b.Section:
    checks, more = {"Solar alone": result.pv_alone_check}, []
    if result.optimum.is_hybrid:
        size, check = result.optimum.size, result.check
        checks = {"Best hybrid": check, **checks}
        more.append(
            b.Table(
                "The best hybrid's year",
                [b.Column("Figure"), b.Column("By months", digits=0), b.Column("By hours", digits=0)],
                [
                    ["Generator hours", size.generator_hours, check.generator_hours],
                    ["Litres of fuel", size.fuel_litres, check.fuel_litres],
                    ["Solar share", percent(size.solar_fraction, 0), percent(check.solar_share, 0)],
                ],
                note="A monthly sum lets sunny days cover dull ones, which a small bank cannot.",
            )
        )
    return worksheet.check_section(inputs, inputs.location, checks, *more)


def notices(inputs: HybridInput, result: HybridResult) -> Iterator[b.Block]:
    check, size = result.check, result.optimum.size
    if not result.optimum.is_hybrid:
        yield worksheet.check_notice(result.pv_alone_check, "solar alone")
        if size.modules:
            yield from worksheet.unequal_service(check)
        return
    notice = worksheet.check_notice(check, "this hybrid")
    dearer = result.checked_life_cycle_cost > _CLOSE_ENOUGH * size.life_cycle_cost
    yield b.Notice(
        f"{notice.text} Its generator then runs {counted(round(check.generator_hours), 'hour')} a year, and "
        f"the life-cycle cost is {Formats(inputs.currency).estimate(result.checked_life_cycle_cost)}.",
        "warning" if dearer else notice.level,
    )


def _working(inputs: HybridInput, result: HybridResult) -> Iterator[b.Block]:
    baseline = result.generator_alone.cost
    yield b.Section("The working: sizing solar alone", [b.Steps(result.sizing_steps)], folded=True)
    if result.optimum.kit is not None:
        cost = result.optimum.cost
        blocks: list[b.Block] = [
            worksheet.cost_table(inputs, cost, "The cheapest system, by component"),
            b.Steps(result.optimum_steps),
            b.CashFlow("The cheapest system, year by year", cost.ledger, baseline.ledger),
        ]
        yield b.Section("The working: the cheapest system", blocks, folded=True)
    yield b.Section(
        "The working: the generator alone",
        [
            b.Steps(result.generator_alone_steps),
            b.CashFlow("The generator alone, year by year", baseline.ledger),
        ],
        folded=True,
    )


def present(inputs: HybridInput, result: HybridResult) -> b.Report:
    size, kit, model = result.optimum.size, result.optimum.kit, result.generator_chosen.model
    whole_life = Formats(inputs.currency).estimate(size.life_cycle_cost)
    parts: list[b.Block] = []
    if kit is not None:
        total, backup = (
            ("With fittings and labour", size.initial_cost),
            model if result.optimum.is_hybrid else None,
        )
        table = worksheet.parts_table(kit, total, title="The cheapest system", generator=backup)
        parts = [*worksheet.warnings(kit), table]
    return b.Report(
        answer=_answer(inputs, result),
        brief=f"{counted(size.modules, 'module')}, {whole_life} in all",
        currency=inputs.currency,
        blocks=[
            *notices(inputs, result),
            b.Figures(
                [
                    b.Figure("Life-cycle cost", size.life_cycle_cost, "~money"),
                    b.Figure("Cost a year", size.annualised_cost, "~money"),
                    b.Figure("Cost of a kWh", worksheet.per_kwh(size.cost_per_kwh, inputs.currency)),
                    b.Figure("Solar share", size.solar_fraction, "%", 0),
                ]
            ),
            _against_size(result, "Life-cycle cost", "life_cycle_cost", "~money"),
            _sweep(inputs, result),
            *parts,
            *_investment(inputs, result),
            b.Section(
                "Yearly cost and cost of energy",
                [
                    _against_size(result, "Annualised cost", "annualised_cost", "~money"),
                    _against_size(result, "Cost of energy", "cost_per_kwh", "money/kWh"),
                ],
                folded=True,
            ),
            _months(result),
            _check(inputs, result),
            *_working(inputs, result),
            worksheet.decision_button("benefit-cost study"),
        ],
    )


CALCULATOR = Calculator(
    name="hybrid-lcc",
    title="Solar and generator together",
    question="What mix of solar and generator costs least?",
    input_model=HybridInput,
    result_model=HybridResult,
    run=lambda inputs: hybrid_study(inputs, catalog.shelf(inputs.currency)),
    present=present,
    defaults=catalog.hybrid_defaults,
    form=(
        worksheet.TOWN_AND_LOAD,
        FormSection(
            "Load and sun, month by month", ("monthly_load_kwh_day", "monthly_sun_hours"), folded=True
        ),
        FormSection(
            "Arrays, storage and losses", ("arrays", "autonomy_days", "power_factor", "losses"), folded=True
        ),
        FormSection(
            "The generator",
            (
                "fuel_price_per_litre",
                "fuel_escalation",
                "generator_load",
                "generator_to_battery_kw",
                "generators",
            ),
            folded=True,
        ),
        worksheet.PARTS,
        worksheet.MONEY,
        worksheet.ARRAY,
    ),
    initial=worksheet.INITIAL,
)
