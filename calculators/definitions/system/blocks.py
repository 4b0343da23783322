"""The system itself: what is bought and how it runs. The page and the quotation share these."""

from datetime import date, timedelta

from calculators.definitions.system import words
from calculators.engine.power.system_inputs import SystemInput
from calculators.engine.power.system_results import System, SystemResult
from calculators.engine.year import MONTH_ABBREVIATIONS
from calculators.reports import blocks as b
from calculators.reports.formats import compass, counted, number, percent

_A_COMMON_YEAR = date(2001, 1, 1)


def headline(inputs: SystemInput, result: SystemResult) -> b.Figures:
    system, today = result.recommended, result.baseline
    figures = [
        b.Figure("Price", float(system.total_price), "money", note=words.price_note(system)),
        b.Figure(
            "Battery alone lasts",
            words.duration(system.backup_hours),
            note=f"at your average use; {words.duration(system.backup_hours_at_peak)} at your busiest",
        ),
        b.Figure(
            "Your use met",
            words.share_met(system.served_fraction),
            "%",
            note=words.helped_by(system) or "by sun and battery alone, even once they have aged",
        ),
    ]
    if today is None:
        cost = b.Figure(
            "To run, a month", system.monthly_running_cost, "~money", note="besides new batteries"
        )
        return b.Figures([*figures, cost])
    saving = today.monthly_running_cost - system.monthly_running_cost
    label = "Saved each month" if saving >= 0 else "Extra each month"
    return b.Figures([*figures, b.Figure(label, abs(saving), "~money", note="on fuel, grid and upkeep")])


def equipment(result: SystemResult) -> b.Table:
    system = result.recommended
    rows: list[list[b.Cell]] = [
        [system.bank.count, f"{system.bank.battery.name}. Keeps power for the night and for outages."],
        [system.inverter_count, f"{system.inverter.name}. Turns it into mains power."],
    ]
    if array := system.array:
        facing = f"tilted {number(result.sun.tilt_deg, 0)}° to the {compass(result.sun.azimuth_deg)}"
        rows.insert(0, [array.count, f"{array.module.name}, {facing}."])
        if array.controller:
            rows.append([array.controller_count, f"{array.controller.name}. Charges the battery safely."])
    if system.generator and not system.generator.owned:
        rows.append([1, f"{system.generator.generator.name}. Runs when the battery is low."])
    return b.Table("What you get", [b.Column("No."), b.Column("Part")], rows)


def monthly_output_chart(system: System) -> b.Chart:
    return b.Chart(
        "What the panels give, and what you use",
        MONTH_ABBREVIATIONS,
        [
            b.Series("Panels can give", system.monthly.output_kwh, "bar"),
            b.Series("You use", system.monthly.load_kwh),
        ],
        x_label="Month",
        y_unit="kWh a month",
    )


def supply_mix_chart(system: System) -> b.Chart:
    months = system.monthly
    sources = {
        "Sun": months.solar_kwh,
        "Grid": months.grid_kwh,
        "Generator": months.generator_kwh,
        "Not met": months.unserved_kwh,
    }
    return b.Chart(
        "Where your power comes from",
        MONTH_ABBREVIATIONS,
        [b.Series(label, kwh, "stack") for label, kwh in sources.items()],
        x_label="Month",
        y_unit="kWh a month",
    )


def worst_week_chart(system: System) -> b.Chart:
    week = system.worst_week
    month = f"{_A_COMMON_YEAR + timedelta(week.first_day + 3):%B}"
    dark_hours = sum(kw > 1e-6 for kw in week.unserved_kw)
    outcome = (
        f"Power runs short for {counted(dark_hours, 'hour')}." if dark_hours else "Power never runs short."
    )
    return b.Chart(
        "The battery through the worst week",
        [(hour + 1) / 24 for hour in range(len(week.charge_fraction))],
        [b.Series("Charge left", week.charge_fraction, "area")],
        x_label="Day",
        y_label="Charge left",
        y_unit="%",
        note=f"A simulated week in {month}, with the system aged. {outcome}",
    )


def load_table(inputs: SystemInput, result: SystemResult) -> b.Table:
    rows: list[list[b.Cell]] = [
        [
            load.name,
            load.quantity,
            load.watts,
            load.hours_on,
            f"{load.start}–{load.end}" if load.start else "Any time",
            load.daily_wh / 1000,
        ]
        for load in inputs.loads
    ]
    if inputs.profile:
        metered_kwh = result.load.daily_kwh - sum(load.daily_wh for load in inputs.loads) / 1000
        rows.append([inputs.profile.name, None, None, None, "As metered", metered_kwh])
    return b.Table(
        "Your appliances",
        [
            *(b.Column("Appliance"), b.Column("No."), b.Column("Each", "W"), b.Column("Hours a day")),
            *(b.Column("When"), b.Column("A day", "kWh", 2)),
        ],
        rows,
        totals=[["All", "", "", "", "", result.load.daily_kwh]],
        note=f"At the busiest moment they draw {number(result.load.peak_w, 0)} W, and "
        f"{number(result.load.surge_w, 0)} W as the largest motor starts. A day's use allows for "
        "days off and for appliances that cycle, like a fridge.",
    )


def price_table(system: System) -> b.Table:
    digits = 2 if any(line.amount % 1 or line.unit_price % 1 for line in system.lines) else 0
    return b.Table(
        "Parts, materials and labour",
        [
            b.Column("Item"),
            b.Column("With tax", "money", digits),
            b.Column("Quantity"),
            b.Column("Each", "money", digits),
            b.Column("Tax", "money", digits),
        ],
        [
            [
                line.name + (f" (per {line.unit})" if line.unit else ""),
                *map(float, (line.amount, line.quantity, line.unit_price, line.tax)),
            ]
            for line in system.lines
        ],
        totals=[["Total", float(system.total_price), "", "", float(system.tax)]],
        note="Some parts are generic: their ratings are typical, not a maker's."
        if any(line.ratings_are_typical for line in system.lines)
        else "",
    )


def wiring(system: System) -> list[b.Block]:
    bank = system.bank
    layout = [
        f"Batteries: {bank.series} in series × {bank.parallel} in parallel, at {number(bank.voltage_v)} V."
    ]
    layout += [
        f"Panels, on {counted(group.inputs, 'input')}: {group.series} in series × {group.parallel} in "
        f"parallel. At most {number(group.cold_voc_v)} V on a cold morning, {number(group.hot_vmp_v)} V at "
        f"work when hot, {number(group.isc_a)} A shorted."
        for group in (system.array.strings if system.array else ())
    ]
    layout.append(
        f"Inverter: {number(system.inverter_w, 0)} W steady and {number(system.inverter_surge_w, 0)} W "
        "for a motor's start."
    )
    if system.grid_reserve is not None:
        layout.append(f"The grid charges the battery up to {percent(system.grid_reserve)}.")
    if system.generator:
        cycles = system.generator.strategy == "cycle_charging"
        duty = "starts on a low battery and charges it" if cycles else "only makes up what is lacking"
        layout.append(f"The generator {duty}.")
    circuits = b.Table(
        "Circuits",
        [
            *(b.Column("Circuit"), b.Column("Current", "A"), b.Column("Protection", "A")),
            *(b.Column("Cable", "mm²"), b.Column("It carries", "A"), b.Column("Length", "m")),
            b.Column("Voltage lost", "%", 1),
        ],
        [
            [
                circuit.name + (f" (× {circuit.count})" if circuit.count > 1 else ""),
                *(circuit.design_a, circuit.device_a),
                f"{circuit.cable_runs} × {circuit.cable_mm2:g}"
                if circuit.cable_runs > 1
                else circuit.cable_mm2,
                *(circuit.cable_a, circuit.length_m, circuit.drop_fraction),
            ]
            for circuit in system.circuits
        ],
        note="A qualified installer confirms the design on site.",
    )
    return [b.Bullets(layout), circuits]
