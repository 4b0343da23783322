"""Sizing by the energy method."""

from collections.abc import Iterator

from calculators.definitions import worksheet
from calculators.engine.worksheets.energy import EnergyInput, EnergyResult, size_by_energy
from calculators.engine.year import MONTH_NAMES
from calculators.registry import Calculator, FormSection
from calculators.reports import blocks as b
from calculators.reports.formats import Formats, counted, number, percent
from calculators.sources import worksheets as catalog


def _sizes(result: EnergyResult) -> b.Facts:
    sun = result.sun
    items = [
        b.Figure("Total energy", result.total_wh, "Wh a day"),
        b.Figure("Design energy", result.design_wh, "Wh a day"),
        b.Figure(
            f"Peak sun hours in {MONTH_NAMES[sun.month - 1]}" if sun.month else "Peak sun hours", sun.hours
        ),
        b.Figure("Array needed", result.array_w, "W"),
        b.Figure("Battery bank needed", result.bank_ah, "Ah"),
        b.Figure("Controller needed", result.controller_a, "A"),
    ]
    if result.inverter_va:
        items.append(b.Figure("Inverter needed", result.inverter_va / 1000, "kVA"))
    return b.Facts("The sizing", [*items, b.Figure("Tilt", result.tilt.tilt_deg, "°")])


def _tilt(inputs: EnergyInput, result: EnergyResult) -> b.Text:
    tilt = result.tilt

    def change(loss: float) -> str:
        return f"{percent(abs(loss), 0)} {'less' if loss >= 0 else 'more'}"

    chosen = "The best tilt here is" if inputs.array.tilt_deg is None else "Your tilt is"
    return b.Text(
        f"{chosen} {number(tilt.tilt_deg)}°. The rule 0.9 × latitude + 29 gives {number(tilt.rule_deg, 1)}°, "
        f"which would catch {change(tilt.rule_loss_in_year)} sun over the year and "
        f"{change(tilt.rule_loss_in_worst_month)} in its worst month."
    )


def _cables(result: EnergyResult) -> b.Table:
    return b.Table(
        "Cables",
        [b.Column("Run"), b.Column("Size"), b.Column("Current", "A"), b.Column("Voltage drop", "%", 1)],
        [
            [
                run.name,
                f"{f'{run.in_parallel:,} × ' if run.in_parallel > 1 else ''}{run.area_mm2:g}\u00a0mm²",
                run.current_a,
                run.voltage_drop,
            ]
            for run in result.cables
        ],
        note="Copper in conduit, derated for the hottest day. A qualified installer must confirm them.",
    )


def _by_load(result: EnergyResult) -> b.Section:
    rows = result.by_load
    loads = [row.load_w for row in rows]
    marks = [b.Mark("Your load", result.load_w)]
    counts = [
        b.Series("Modules", [row.modules for row in rows]),
        b.Series("Batteries", [row.batteries for row in rows], "dashed"),
    ]
    return b.Section(
        "How the design changes with the load",
        [
            b.Chart("Parts against load", loads, counts, "Load", "W", "Number", marks=marks),
            b.Chart(
                "Price against load",
                loads,
                [b.Series("Price", [row.total_price for row in rows])],
                "Load",
                "W",
                y_unit="~money",
                marks=marks,
            ),
            b.Table(
                "The same parts and hours, for other loads",
                [
                    *(b.Column("Load", "W"), b.Column("Array", "kW"), b.Column("Bank", "kWh")),
                    *(b.Column("Controller", "A"), b.Column("Inverter", "kVA"), b.Column("Price", "~money")),
                ],
                [
                    [r.load_w, r.array_kwp, r.bank_kwh, r.controller_a, r.inverter_kva, r.total_price]
                    for r in rows
                ],
                note="These are the method's numbers of parts, whatever numbers were typed.",
            ),
        ],
        folded=True,
    )


def _by_zone(result: EnergyResult) -> Iterator[b.Block]:
    zones = result.by_zone
    if not zones:
        return
    names = [f"{zone} ({worksheet.short_name(row.town)})" for zone, row in zones.items()]
    rows = zones.values()
    modules = b.Series("Modules", [row.modules for row in rows], "bar")
    yield b.Section(
        "How it changes across the country",
        [
            b.Chart("Modules needed in each zone", names, [modules], y_label="Modules", horizontal=True),
            b.Table(
                "The same load in each zone's largest town",
                [
                    b.Column("Zone"),
                    b.Column("Peak sun hours", digits=2),
                    b.Column("Best tilt", "°"),
                    b.Column("Modules"),
                    b.Column("Price", "~money"),
                ],
                [
                    [name, r.sun_hours, r.tilt_deg, r.modules, r.total_price]
                    for name, r in zip(names, rows, strict=True)
                ],
                note="Each is sized for its own worst month. The bank and inverter are the same in all.",
            ),
        ],
        folded=True,
    )


def present(inputs: EnergyInput, result: EnergyResult) -> b.Report:
    formats, kit, price = Formats(inputs.currency), result.kit, result.price
    fixed = [b.Text("The check holds the array still, so it gains nothing from tracking.")]
    return b.Report(
        answer=f"By the energy method, {number(result.total_wh / 1000)}\u00a0kWh a day in "
        f"{worksheet.short_name(inputs.location.name)} takes {worksheet.kit_words(kit)}, "
        f"at about {formats.estimate(price.total)} installed.",
        brief=f"{counted(kit.modules.count, 'module')}, {formats.estimate(price.total)}",
        currency=inputs.currency,
        blocks=[
            worksheet.check_notice(result.check),
            *worksheet.typed_sun(result.sun, result.check),
            *worksheet.warnings(kit),
            b.Figures(
                [
                    b.Figure("Array", kit.array_kwp, "kW"),
                    b.Figure("Batteries", kit.bank_kwh, "kWh"),
                    b.Figure("Price", price.total, "~money"),
                ]
            ),
            worksheet.parts_table(
                kit,
                *(("All parts", price.parts), ("Balance of system", price.balance_of_system)),
                *(("Labour", price.labour), ("Total", price.total)),
            ),
            _sizes(result),
            _tilt(inputs, result),
            _cables(result),
            worksheet.check_section(
                inputs,
                inputs.location,
                {"This system": result.check},
                *(fixed if inputs.tracking_factor > 1 else []),
            ),
            _by_load(result),
            *_by_zone(result),
            b.Section("The working", [b.Steps(result.steps)], folded=True),
        ],
    )


CALCULATOR = Calculator(
    name="energy-sizing",
    title="Sizing by the energy method",
    question="How many modules and batteries does my load need, worked out by hand?",
    input_model=EnergyInput,
    result_model=EnergyResult,
    run=lambda inputs: size_by_energy(inputs, catalog.shelf(inputs.currency), catalog.zones()),
    present=present,
    defaults=catalog.energy_defaults,
    form=(
        worksheet.TOWN_AND_LOAD,
        FormSection(
            "Sun, storage and losses",
            ("autonomy_days", "sun_hours", "tracking_factor", "load_margin", "power_factor", "losses"),
            folded=True,
        ),
        worksheet.PARTS,
        worksheet.COUNTS,
        FormSection("Cables", ("cables",), folded=True),
        worksheet.ARRAY,
        FormSection("Money", ("balance_of_system_share", "labour", "labour_share", "currency"), folded=True),
    ),
    initial=worksheet.INITIAL,
)
