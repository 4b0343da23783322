"""A meter log, a typical day or a year's bills as the engine's load profile."""

import re
from dataclasses import dataclass, replace

import numpy as np

from calculators.engine.power.loads import LoadProfile
from calculators.engine.schema import MAX_MONEY
from calculators.engine.year import DAYS_PER_YEAR, Floats
from calculators.uploads.appliance_columns import cell_unit
from calculators.uploads.bills import spread_over_hours, year_from_bills
from calculators.uploads.profile_columns import Layout, find_layout
from calculators.uploads.record import DAY_S, HOUR_S, Days, hourly_days, reading_lengths_s, simulated_year
from catalog.readers.errors import Dialogue, Question, ReadError, quoted
from catalog.readers.numbers import split_number
from catalog.readers.table import Table, read_table
from catalog.readers.table_columns import Column
from catalog.readers.table_times import Times
from catalog.readers.units import factor_between, kind_of

_MAX_KW = 1e6
_MONEY = "money"
_ELECTRIC = ("power", "energy", "apparent power")
_UNITS = {
    "W": "Watts (W)",
    "kW": "Kilowatts (kW)",
    "MW": "Megawatts (MW)",
    "Wh": "Watt-hours (Wh) used in each step",
    "kWh": "Kilowatt-hours (kWh, or “units”) used in each step",
    "MWh": "Megawatt-hours (MWh) used in each step",
}
_BILL_UNITS = {"kWh": "Kilowatt-hours (kWh, or “units”) a month", _MONEY: "Money paid a month"}
_STEPS_MINUTES = (60, 30, 20, 15, 10, 5, 2, 1)
_MONTH_S = 30 * DAY_S
_REGISTER = re.compile("reading|cumulative|register|meter")
_MISSING_CODES = (-99, -999, -9999, -99999, -999.9, -9999.9)
_LEAP_YEAR_START_S = 19_723 * DAY_S  # 1 January 2024, a Monday


@dataclass(frozen=True)
class ProfileReading:
    profile: LoadProfile
    daily_kwh: float  # of the record; the simulated year's can differ a little
    peak_kw: float  # for bills, the assumed shape's
    days: int
    step_minutes: float | None  # None for bills
    unit: str
    column: str
    time_columns: tuple[str, ...]


def read_profile(source: bytes | str, dialogue: Dialogue, name: str = "Metered load") -> ProfileReading:
    layout = find_layout(read_table(source, dialogue))
    times, step_s = _timing(layout, dialogue)
    monthly = step_s >= 25 * DAY_S
    unit = _unit(layout, dialogue, monthly)
    values = sum(_values(layout.table, column, unit, len(layout.readings) > 1) for column in layout.readings)
    seconds, values = _in_order(layout.table, times, np.asarray(values), dialogue)
    is_energy = kind_of(unit) == "energy" or unit == _MONEY
    if is_energy and not monthly:
        values = _from_register(layout.readings[0], seconds, values, step_s, dialogue)
    if not np.nansum(values):
        raise ReadError(f"{quoted(layout.readings[0].label)} holds no load: every reading is zero or blank.")
    peak_kw = None
    if monthly:
        year_kw, days = _from_bills(layout, seconds, values, is_energy, dialogue), DAYS_PER_YEAR
        daily_kwh = year_kw.sum() / days
    else:
        lengths_s = reading_lengths_s(seconds, step_s)
        power_kw = values * HOUR_S / lengths_s if is_energy else values
        record = _days(seconds, lengths_s, power_kw, times, step_s, dialogue)
        year_kw, days = simulated_year(record, dialogue), len(record.dates)
        daily_kwh = record.hourly_kw.sum() / days
        peak_kw = float(f"{np.nanmax(power_kw):.12g}") if step_s < DAY_S else None
    if max(peak_kw or 0, year_kw.max()) > _MAX_KW:
        raise ReadError(f"Read as {unit}, the load goes above {_MAX_KW:,.0f} kW. Check the unit.")
    if abs(year_kw.sum() / DAYS_PER_YEAR - daily_kwh) > 0.005 * daily_kwh:
        dialogue.note(
            f"Over the simulated year, the load averages {year_kw.sum() / DAYS_PER_YEAR:,.1f} kWh a day."
        )
    hourly_kw = np.round(year_kw, 9)
    return ProfileReading(
        profile=LoadProfile(name=name, hourly_kw=tuple(hourly_kw.tolist()), peak_kw=peak_kw),
        daily_kwh=float(f"{daily_kwh:.10g}"),
        peak_kw=peak_kw or float(hourly_kw.max()),
        days=days,
        step_minutes=None if monthly else step_s / 60,
        unit=unit,
        column=" + ".join(column.label for column in layout.readings),
        time_columns=layout.time_labels,
    )


def _timing(layout: Layout, dialogue: Dialogue) -> tuple[Times, float]:
    """When each reading starts, and the usual time between readings."""
    times, table = layout.times, layout.table
    if times is None:
        return _counted_timing(table, dialogue)
    known = times.seconds[~np.isnan(times.seconds)]
    if not times.has_dates:
        times = replace(times, seconds=_over_midnights(times.seconds))
    elif not times.has_clock and len(np.unique(known)) <= len(known) / 12:
        times = _shared_within_days(times)
    moments = np.unique(times.seconds[~np.isnan(times.seconds)])
    if len(moments) < 2:
        raise ReadError("The file has readings for one moment only. At least a whole day is needed.")
    gaps = np.sort(np.diff(moments))
    step_s = float(gaps[(len(gaps) - 1) // 2])
    # Loggers drift by a second or so around the step they were set to.
    step_s = next((60.0 * m for m in _STEPS_MINUTES if abs(step_s / 60 - m) <= 0.04 * m), step_s)
    if step_s > 3 * _MONTH_S or (not times.has_dates and step_s > 12 * HOUR_S):
        raise ReadError("The readings are too far apart. Give them by the minute, hour, day or month.")
    if (given := dialogue.given("step")) and given != f"{step_s / 60:g}":
        dialogue.note(f"The file's own times were used, {step_s / 60:g} minutes apart, not the step given.")
    seconds = times.seconds
    if step_s < DAY_S and moments[0] % DAY_S == step_s and moments[-1] % DAY_S == 0:
        dialogue.note("The times run up to midnight, so each was taken as the end of its reading.")
        seconds = seconds - step_s
    if step_s < DAY_S and (times.is_utc or dialogue.given("utc_offset")):
        question = Question("utc_offset", "How many hours is local time ahead of the file's?", unit="hours")
        if not dialogue.given("utc_offset"):
            dialogue.answers = {**dialogue.answers, "utc_offset": "0"}
        hours = dialogue.number(question, -12, 14)
        seconds = seconds + hours * HOUR_S
        dialogue.note(
            f"The times were moved by {hours:g} h to local time."
            if hours
            else "The times are marked as UTC and were used as they stand. Nigeria is 1 hour ahead of UTC."
        )
    return replace(times, seconds=seconds), step_s


def _over_midnights(seconds: Floats) -> Floats:
    """Times of day with no dates: each return to the morning starts a new day."""
    known = ~np.isnan(seconds)
    clock = seconds[known]
    if len(np.unique(clock)) == len(clock) and not (
        len(clock) > 2 and clock[-1] == 0 and clock[1] > clock[0]
    ):
        return seconds
    steps = np.diff(clock, prepend=clock[0])
    newest_first = np.median(steps) < 0
    days = -np.cumsum(steps > DAY_S / 2) if newest_first else np.cumsum(steps <= -DAY_S / 2)
    result = seconds.copy()
    result[known] = clock + (days - days.min()) * DAY_S
    return result


def _shared_within_days(times: Times) -> Times:
    """Each date on many rows, with no time of day."""
    _, counts = np.unique(times.seconds, return_counts=True)
    rows = int(counts[0])
    if (
        1440 % rows
        or (counts != rows).any()
        or (times.seconds.reshape(-1, rows) != times.seconds[::rows, None]).any()
    ):
        raise ReadError("The dates repeat unevenly and have no time of day. Add the time to each row.")
    return Times(times.seconds + np.arange(len(times.seconds)) % rows * (DAY_S / rows), True, True)


def _counted_timing(table: Table, dialogue: Dialogue) -> tuple[Times, float]:
    """With no times in the file, the number of rows is the only clue."""
    position = np.arange(len(table))
    if not _usual_step(len(table)) and _usual_step(table.lines[-1] - table.lines[0] + 1):
        position = table.lines - table.lines[0]  # the empty lines are missing readings
    count = int(position[-1]) + 1
    choices = {
        str(
            minutes
        ): f"{minutes} minute{'s' * (minutes > 1)} ({round(count * minutes / 1440, 1):g} days in all)"
        for minutes in _STEPS_MINUTES
        if 1260 <= count * minutes <= 3 * 366 * 1440
    }
    choices |= {"day": "A day"} if count <= 3 * 366 else {}
    choices |= {"month": "A month, starting with January"} if count <= 36 else {}
    question = Question(
        "step", f"The file has {count:,} readings and no times. How far apart are they?", choices
    )
    answer = dialogue.choose(question, _usual_step(count))
    if answer == "month":
        dialogue.note("The figures were taken as monthly bills, starting with January.")
        return Times(position.astype("M8[M]").astype("M8[s]").astype(float), True, False), _MONTH_S
    step_s = DAY_S if answer == "day" else 60 * int(answer)
    apart = "a day" if answer == "day" else f"{answer} minute{'s' * (answer != '1')}"
    if count * step_s == 366 * DAY_S:
        dialogue.note(f"The file has no times. Readings were taken as {apart} apart, through a leap year.")
        return Times(position * float(step_s) + _LEAP_YEAR_START_S, True, True), step_s
    start = "on 1 January" if count * step_s >= 300 * DAY_S else "at midnight"
    dialogue.note(f"The file has no times. Readings were taken as {apart} apart, starting {start}.")
    return Times(position * float(step_s), False, True), step_s


def _usual_step(count: int) -> str:
    """The step at which so many readings make a year, a day or a week."""
    if count in (12, 365, 366):
        return "month" if count == 12 else "day"
    for days, steps in (
        (365, _STEPS_MINUTES),
        (366, _STEPS_MINUTES),
        (1, (60, 30, 15, 10, 5, 1)),
        (7, (60, 30, 15, 10, 5, 1)),
    ):
        for minutes in steps:
            if count * minutes == days * 1440:
                return str(minutes)
    return ""


def _written_unit(column: Column) -> str:
    """From the heading, else from the cells."""
    in_cells = [unit for unit in map(cell_unit, column.sample) if kind_of(unit) in _ELECTRIC]
    if unit := column.unit(*_ELECTRIC):
        return unit
    if in_cells and len(in_cells) == len(column.sample):
        return in_cells[0]
    if column.currency or any((written := split_number(cell)) and written.currency for cell in column.sample):
        return _MONEY
    return "kWh" if "units" in column.words else ""


def _unit(layout: Layout, dialogue: Dialogue, monthly: bool) -> str:
    column = layout.readings[0]
    written = _written_unit(column)
    titled = {
        replace(column, heading=title).unit(*_ELECTRIC) for title in layout.table.titles if _names_unit(title)
    }
    if not written and len(titled - {""}) == 1:
        written = (titled - {""}).pop()
        dialogue.remark(f"The unit, {written}, was taken from the title.")
    given = dialogue.given("unit")
    choices = _BILL_UNITS if monthly and given.lower() in ("", "kwh", _MONEY) else _UNITS
    if written and not given:
        unit = written
    else:
        question = Question("unit", f"What unit are the readings in? {_unit_clue(layout, written)}", choices)
        unit = dialogue.choose(question)
        if written and written != unit:
            dialogue.note(f"The file says {written}, but it was read as {unit}, as you asked.")
    if kind_of(unit) == "apparent power":
        dialogue.note("Readings in VA were taken as watts, which errs on the safe side.")
    return unit


def _names_unit(title: str) -> bool:
    """ "Load in kW" names the unit; "5 kW system" does not."""
    return not re.search(r"\d ?[km]?(w|va)", title, re.I)


def _unit_clue(layout: Layout, written: str) -> str:
    column = layout.readings[0]
    if written:
        return f"The file says {written}."
    where = quoted(column.label) if re.search(r"[^\W\d]", column.heading) else "The file"
    clue = f"{where} names none; its first reading is {column.sample[0][:12]}."
    if "column" in layout.table.dialogue.settled:
        clue += f" The columns are {', '.join(column.label for column in layout.table.columns[:8])}."
    return clue


def _values(table: Table, column: Column, unit: str, one_of_several: bool) -> Floats:
    """In kW or kWh."""
    dialogue = table.dialogue
    if one_of_several and (own := _written_unit(column)):
        if kind_of(own) != kind_of(unit):
            raise ReadError(f"{quoted(column.label)} is in {own}, so it cannot be added to {unit}.")
        unit = own
    values = table.numbers(column, unit, whole=unit == _MONEY)
    if np.isin(values, _MISSING_CODES).any():
        dialogue.note("Readings such as -999 were taken as missing.")
        values[np.isin(values, _MISSING_CODES)] = np.nan
    if (values < 0).any():
        row = int(np.argmax(values < 0))
        question = Question(
            "negative",
            f"Line {table.lines[row]}: {quoted(column.cells[row])} is below zero. What do such readings "
            "mean?",
            {
                "zero": "Power sent out: count them as no load",
                "missing": "Faults of the meter: treat them as missing",
                "load": "Power used: drop the minus sign",
            },
        )
        answer = dialogue.choose(question)
        dialogue.note(f"Readings below zero: {(values < 0).sum():,}. {question.choices[answer]}.")
        values = np.where(values < 0, {"zero": 0, "missing": np.nan, "load": -values}[answer], values)
    if (values > MAX_MONEY).any():
        raise ReadError(
            f"Line {table.lines[np.argmax(values > MAX_MONEY)]} holds a reading that is far too large."
        )
    if unit == _MONEY:
        question = Question("tariff", "The figures are money. What do you pay for one kWh?", unit="money/kWh")
        tariff = dialogue.number(question, 0.001, 100_000)
        dialogue.note(f"Money was turned into energy at {tariff:g} for each kWh.")
        return values / tariff
    return values * next(filter(None, (factor_between(unit, base) for base in ("kW", "kWh", "kVA"))))


def _in_order(table: Table, times: Times, values: Floats, dialogue: Dialogue) -> tuple[Floats, Floats]:
    """Sorted by time, with one reading for each moment."""
    untimed = np.isnan(times.seconds)
    lost = np.flatnonzero(untimed & ~np.isnan(values))
    if (
        len(lost) == 1
        and lost[0] == len(values) - 1
        and np.isclose(values[-1], np.nansum(values[:-1]), rtol=1e-3)
    ):
        dialogue.remark(f"Totals were left out (line {table.lines[-1]}).")
    elif len(lost):
        raise ReadError(f"Line {table.lines[lost[0]]} has a reading but no time.")
    seconds, moment = np.unique(times.seconds[~untimed], return_inverse=True)
    values = values[~untimed]
    known = ~np.isnan(values)
    counts = np.bincount(moment[known], minlength=len(seconds))
    sums = np.bincount(moment[known], values[known], len(seconds))
    means = np.divide(sums, counts, out=np.full(len(seconds), np.nan), where=counts > 0)
    differing = np.unique(moment[known & ~np.isclose(values, means[moment])])
    if len(differing) > len(seconds) / 4:
        question = Question(
            "repeats",
            "Many times appear more than once, with different readings. What are they?",
            {"add": "Separate meters or phases: add them", "mean": "The same load: take their mean"},
        )
        if dialogue.choose(question) == "add":
            dialogue.note("Readings at the same time were added together.")
            return seconds, np.where(counts > 0, sums, np.nan)
    if repeated := int((counts > 1).sum()):
        dialogue.note(f"Times that appear more than once count once, at their mean: {repeated:,}.")
    if blank := int((counts == 0).sum()):
        dialogue.note(f"Blank readings were taken as missing, not as zero: {blank:,}.")
    return seconds, means


def _from_register(
    column: Column, seconds: Floats, values: Floats, step_s: float, dialogue: Dialogue, assumed: str = ""
) -> Floats:
    """A meter's running total becomes the energy between readings."""
    known = np.flatnonzero(~np.isnan(values))
    rises = np.diff(values[known])
    if len(rises) < 5 or (rises < 0).mean() > 0.045 or (rises > 0).mean() < 0.3:
        return values
    question = Question(
        "readings",
        f"The figures in {quoted(column.label)} keep rising. What are they?",
        {"running": "The meter's running total", "each": "The energy used in each step"},
    )
    if dialogue.choose(question, assumed) == "each":
        dialogue.note(
            "The figures keep rising, but were taken as energy used, not as a meter's running total."
        )
        return values
    dialogue.note("The figures are a running total, so the rise from each to the next was used.")
    lengths_s = np.append(np.diff(seconds), 0) if step_s == _MONTH_S else reading_lengths_s(seconds, step_s)
    used = np.full(len(values), np.nan)
    used[known[:-1]] = np.where(rises >= 0, rises * lengths_s[known[:-1]] / np.diff(seconds[known]), np.nan)
    return used


def _from_bills(
    layout: Layout, seconds: Floats, values: Floats, is_energy: bool, dialogue: Dialogue
) -> Floats:
    if not is_energy:
        raise ReadError(
            "Monthly figures must be energy (kWh) or money. A month's kW does not tell how much was used."
        )
    column, known = layout.readings[0], values[~np.isnan(values)]
    # Twelve bills may rise month after month, but a meter's total is large against its rise.
    are_bills = (
        len(known) == 12 and known[0] < 4 * np.ptp(known) and not _REGISTER.search(" ".join(column.words))
    )
    values = _from_register(column, seconds, values, _MONTH_S, dialogue, "each" if are_bills else "")
    months = seconds.astype("M8[s]").astype("M8[M]").astype(int) % 12
    return year_from_bills(months.tolist(), values, dialogue)


def _days(
    seconds: Floats, lengths_s: Floats, power_kw: Floats, times: Times, step_s: float, dialogue: Dialogue
) -> Days:
    if HOUR_S < step_s < DAY_S:
        dialogue.note(f"Readings are {step_s / HOUR_S:g} hours apart, so shorter peaks are not seen.")
    record = hourly_days(seconds, lengths_s, power_kw, times.has_dates, dialogue)
    if step_s < DAY_S:
        return record
    return replace(record, hourly_kw=spread_over_hours(record.hourly_kw.sum(axis=1), dialogue))
