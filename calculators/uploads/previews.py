"""What was understood of a file, shown before it is used."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from calculators.engine.power.demand import demand_year
from calculators.engine.power.loads import Load
from calculators.engine.schema import Input, InputError
from calculators.engine.year import DAYS_IN_MONTH, MONTH_ABBREVIATIONS, Floats, monthly_sums
from calculators.reports import blocks as b
from calculators.reports.formats import counted, number
from calculators.uploads.appliances import read_appliances
from calculators.uploads.profiles import read_profile
from calculators.uploads.weather import read_site
from catalog.readers.errors import Dialogue, listed, quoted

_MOST_FAULTS_SHOWN = 20
_MOST_MOTOR_HP = 10
_MOTOR = re.compile(r"fridge|refrigerator|freezer|air ?con|\ba/?c\b|pump|compressor|motor|washing", re.I)
_COLUMN_WORDS = {
    "total_watts": "Power of the row",
    "volts": "Voltage",
    "amps": "Current",
    "day_hours": "Hours by day",
    "night_hours": "Hours by night",
    "morning_hours": "Hours in the morning",
    "afternoon_hours": "Hours in the afternoon",
    "evening_hours": "Hours in the evening",
    "dc_watts": "Power, if DC",
    "weekly_hours": "Hours a week",
    "monthly_hours": "Hours a month",
    "yearly_hours": "Hours a year",
    "days_per_month": "Days a month",
    "uses_per_day": "Uses a day",
    "window": "Times of use",
    "energy": "Energy a day",
    "surge": "Power at start",
}


@dataclass(frozen=True)
class Preview:
    answer: str
    blocks: Sequence[b.Block]
    # What using it gives the form: rows to edit there, or one input that is stored whole.
    content: Sequence[Mapping[str, Any]] | Input


def appliances(data: bytes, name: str, dialogue: Dialogue) -> Preview:
    found = read_appliances(data, dialogue)
    count = counted(sum(load.quantity for load in found.loads), "appliance")
    blocks: list[b.Block] = []
    if found.faults:
        blocks += [
            b.Notice(
                f"Not counted yet: {counted(len(found.faults), 'row')}. Correct the file, or use the list "
                "and correct what is marked on the form."
            ),
            b.Bullets([str(fault) for fault in found.faults[:_MOST_FAULTS_SHOWN]]),
        ]
    blocks += [*_notes(dialogue), *_motor_warning(found.loads), *_appliance_day(found.loads)]
    columns = [b.Column("Appliance"), b.Column("Each", "W"), b.Column("Hours"), b.Column("A day", "kWh", 2)]
    rows: list[list[b.Cell]] = [
        [f"{load.quantity:,} × {load.name}", load.watts, load.hours_on, load.daily_wh / 1000]
        for load in found.loads
    ]
    blocks.append(b.Table("The list", columns, rows, [["Total", "", "", found.daily_kwh]]))
    meanings = {name: info.title or name for name, info in Load.model_fields.items()} | _COLUMN_WORDS
    read_from = [b.Figure(meanings[meaning], quoted(label)) for meaning, label in found.columns.items()]
    blocks += [b.Facts("Columns read", read_from), b.Bullets(dialogue.remarks)]
    return Preview(
        f"The list has {count} of {number(found.connected_w)} W in all, which use "
        f"{number(found.daily_kwh)} kWh a day.",
        blocks,
        [load.model_dump(exclude_defaults=True) | {"name": load.name, "quantity": load.quantity}
         for load in found.loads] + [fault.values for fault in found.faults],
    )  # fmt: skip


def _motor_warning(loads: Sequence[Load]) -> Iterator[b.Block]:
    driven = [load for load in loads if _MOTOR.search(load.name)]
    if tiny := [quoted(load.name) for load in driven if 0 < load.watts <= _MOST_MOTOR_HP]:
        yield b.Notice(f"The power of {listed(tiny)} is only a few watts. If it is in HP or kW, write so.")
    if motors := [quoted(load.name) for load in driven if load.surge_factor == 1]:
        yield b.Notice(
            f"No power at start is given for {listed(motors)}. A motor draws about three times its power "
            "as it starts, which can trip an inverter. Set it on the form, under each appliance."
        )


def _appliance_day(loads: Sequence[Load]) -> Iterator[b.Block]:
    try:
        demand = demand_year(loads)
    except InputError:
        return  # nothing is switched on
    yield _figures(demand.daily_kwh, "Highest power", demand.peak_w / 1000)
    untimed = any(load.start is None and load.hours_on < 24 for load in loads)
    yield _day_chart(demand.ac_kw + demand.dc_kw, "Use with no times is put in the evening." * untimed)


def profile(data: bytes, name: str, dialogue: Dialogue) -> Preview:
    found = read_profile(data, dialogue, name)
    year_kw = np.array(found.profile.hourly_kw)
    measured = found.profile.peak_kw is not None
    step = found.step_minutes
    facts = [
        b.Figure("Readings", quoted(found.column)),
        b.Figure("Unit", found.unit),
        b.Figure("Times", listed(map(quoted, found.time_columns)) or "Not in the file"),
        b.Figure("Step", "A month" if step is None else "A day" if step == 1440 else counted(step, "minute")),
        *([] if step is None else [b.Figure("Length", counted(found.days, "day"))]),
    ]
    blocks: list[b.Block] = [
        _figures(found.daily_kwh, "Highest power" if measured else "Highest power, assumed", found.peak_kw),
        *_notes(dialogue),
        _day_chart(year_kw, "" if measured else "This shape is assumed."),
    ]
    if found.days > max(DAYS_IN_MONTH):
        daily_kwh = monthly_sums(year_kw) / DAYS_IN_MONTH
        blocks.append(_month_chart("Use in each month", daily_kwh.tolist(), "Energy", "kWh a day"))
    peak = f", and its highest power is {number(found.peak_kw)} kW" if measured else ""
    return Preview(
        f"The load uses {number(found.daily_kwh)} kWh a day{peak}.",
        [*blocks, b.Facts("What was read", facts), b.Bullets(dialogue.remarks)],
        found.profile,
    )


def weather(data: bytes, name: str, dialogue: Dialogue) -> Preview:
    site, kind = read_site(data, dialogue)
    sunshine = np.average(site.ghi_kwh_m2_day, weights=DAYS_IN_MONTH)
    facts = [
        b.Figure("Format", kind),
        b.Figure("Latitude", site.latitude, "°", 2),
        b.Figure("Longitude", site.longitude, "°", 2),
        b.Figure("Time zone", f"UTC{site.utc_offset:+g}"),
        b.Figure("Height above sea level", site.elevation_m, "m"),
        b.Figure("Mean air temperature", np.average(site.air_temp_c, weights=DAYS_IN_MONTH), "°C"),
        b.Figure("Hours", "As recorded" if site.hourly else "Made from the monthly means"),
    ]
    chart = _month_chart("Sunshine on level ground", site.ghi_kwh_m2_day, "Sunshine", "kWh/m² a day")
    return Preview(
        f"{site.name}: {number(sunshine)} kWh of sunshine a day on each square metre.",
        [*_notes(dialogue), chart, b.Facts("What was read", facts), b.Bullets(dialogue.remarks)],
        site,
    )


def _notes(dialogue: Dialogue) -> list[b.Block]:
    return [b.Bullets(dialogue.notes, "Check these")]


def _figures(daily_kwh: float, peak_label: str, peak_kw: float) -> b.Figures:
    return b.Figures([b.Figure("Energy a day", daily_kwh, "kWh"), b.Figure(peak_label, peak_kw, "kW")])


def _day_chart(year_kw: Floats, note: str) -> b.Chart:
    series = b.Series("Power", year_kw.reshape(-1, 24).mean(axis=0).tolist(), "bar")
    hours = [f"{hour:02}:00" for hour in range(24)]
    return b.Chart("The average day", hours, [series], "Hour from", y_label="Power", y_unit="kW", note=note)


def _month_chart(title: str, values: Sequence[float], label: str, unit: str) -> b.Chart:
    series = b.Series(label, values, "bar")
    return b.Chart(title, MONTH_ABBREVIATIONS, [series], "Month", y_label=label, y_unit=unit)
