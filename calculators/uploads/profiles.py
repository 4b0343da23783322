"""A meter log, a typical day or a year's bills as the engine's load profile."""

import re
from dataclasses import dataclass, replace

import numpy as np

from calculators.engine.power.loads import LoadProfile
from calculators.engine.schema import MAX_MONEY
from calculators.engine.year import DAYS_IN_MONTH, DAYS_PER_YEAR, Floats
from calculators.uploads.appliance_columns import cell_unit
from calculators.uploads.bills import spread_over_hours, year_from_bills
from calculators.uploads.profile_columns import Layout, find_layout
from calculators.uploads.profile_readings import ELECTRIC
from calculators.uploads.profile_times import MONTH_S, timing
from calculators.uploads.record import DAY_S, HOUR_S, Days, hourly_days, reading_lengths_s, simulated_year
from catalog.readers.errors import Dialogue, Question, ReadError, quoted
from catalog.readers.numbers import split_number
from catalog.readers.table import Table, read_table
from catalog.readers.table_columns import Column
from catalog.readers.table_times import Times
from catalog.readers.units import factor_between, kind_of, unit_named

_MAX_KW = 1e6
_MONEY = "money"
_UNITS = {
    "W": "Watts (W)",
    "kW": "Kilowatts (kW)",
    "MW": "Megawatts (MW)",
    "Wh": "Watt-hours (Wh) used in each step",
    "kWh": "Kilowatt-hours (kWh, or “units”) used in each step",
    "MWh": "Megawatt-hours (MWh) used in each step",
}
_UNIT_HEADINGS = (("unit",), ("units",), ("uom",))
_BILL_UNITS = {"kWh": "Kilowatt-hours (kWh, or “units”) a month", _MONEY: "Money paid a month"}
_REGISTER = re.compile("reading|cumulative|register|meter")
_PER_HOUR = re.compile(r"wh ?(/|per) ?(h|hr|hour)\b", re.I)
_PER_DAY = re.compile(r"(/|\bper|\ba)[ _]?d(ay)?\b|_per_day|daily", re.I)
_SCALED = re.compile(r"[x×*] ?10|\b1,?000\b|['’]000|thousand", re.I)
_MISSING_CODES = (-99, -999, -9999, -99999, -999.9, -9999.9)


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
    times, step_s = timing(layout, dialogue)
    monthly = step_s >= 25 * DAY_S
    unit = _unit(layout, dialogue, monthly)
    values = sum(_values(layout.table, column, unit, len(layout.readings) > 1) for column in layout.readings)
    seconds, values = _in_order(layout.table, times, np.asarray(values), dialogue)
    is_energy = kind_of(unit) == "energy" or unit == _MONEY
    if not np.nansum(values):
        raise ReadError(f"{quoted(layout.readings[0].label)} holds no load: every reading is zero or blank.")
    peak_kw = None
    if monthly:
        year_kw, days = _from_bills(layout, seconds, values, step_s, is_energy), DAYS_PER_YEAR
        daily_kwh = year_kw.sum() / days
    else:
        lengths_s = _lengths_s(seconds, step_s, times, dialogue)
        if is_energy:
            values = _from_register(layout.readings[0], seconds, values, lengths_s, dialogue)
        power_kw = values * HOUR_S / lengths_s if is_energy else values
        record = _days(seconds, lengths_s, power_kw, times, step_s, dialogue)
        year_kw, days = simulated_year(record, dialogue), len(record.dates)
        daily_kwh = record.hourly_kw.sum() / days
        peak_kw = float(f"{np.nanmax(power_kw):.12g}") if step_s < DAY_S else None
        _mention_spike(power_kw, dialogue)
    if layout.peaks:
        peak_kw = _written_peak_kw(layout.table, layout.peaks, peak_kw or float(year_kw.max()))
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


def _lengths_s(seconds: Floats, step_s: float, times: Times, dialogue: Dialogue) -> Floats:
    """Uneven times are mostly gaps in a log, but not in a day written as blocks or in a list of top-ups."""
    gaps, span_s = np.diff(seconds), seconds[-1] - seconds[0]
    if len(set(gaps[:400].tolist())) > 1:
        if not times.has_dates and len(seconds) <= 20 and 16 * HOUR_S <= span_s < DAY_S:
            dialogue.note("The times are uneven, so each figure was taken to last until the next time.")
            return np.append(gaps, DAY_S - span_s)
        if step_s >= 2 * DAY_S:
            dialogue.note("The dates are uneven, so each figure was taken to last until the next date.")
            return np.append(gaps, step_s)
    return reading_lengths_s(seconds, step_s)


def _mention_spike(power_kw: Floats, dialogue: Dialogue) -> None:
    known = power_kw[~np.isnan(power_kw)]
    lower = known[known < known.max()]
    if len(lower) > 0.97 * len(known) and known.max() > 10 * lower.max() > 0:
        dialogue.note(
            f"The highest reading, {known.max():,.1f} kW, is over ten times any other. It sizes the "
            "inverter: if it is a fault of the meter, empty its cell."
        )


def _written_peak_kw(table: Table, column: Column, least_kw: float) -> float:
    peaks_kw = _values(table, column, column.unit(*ELECTRIC), False)
    peak_kw = float(f"{np.nanmax(peaks_kw, initial=0):.12g}")
    if peak_kw > least_kw:
        table.dialogue.note(f"The highest power, {peak_kw:,g} kW, was taken from {quoted(column.label)}.")
    return max(peak_kw, least_kw)


def _written_unit(column: Column) -> str:
    """From the heading, else from the cells."""
    in_cells = [unit for unit in map(cell_unit, column.sample) if kind_of(unit) in ELECTRIC]
    if _SCALED.search(column.heading):
        return ""  # "× 1000 W" is read both ways
    if unit := column.unit(*ELECTRIC):
        return unit.removesuffix("h") if _PER_HOUR.search(column.heading) else unit
    if in_cells and len(in_cells) == len(column.sample):
        return in_cells[0]
    if column.currency or any((written := split_number(cell)) and written.currency for cell in column.sample):
        return _MONEY
    return "kWh" if "units" in column.words else ""


def _unit(layout: Layout, dialogue: Dialogue, monthly: bool) -> str:
    column = layout.readings[0]
    written = _written_unit(column)
    titled = {
        replace(column, heading=title).unit(*ELECTRIC) for title in layout.table.titles if _names_unit(title)
    }
    if not written and len(titled - {""}) == 1:
        written = (titled - {""}).pop()
        dialogue.remark(f"The unit, {written}, was taken from the title.")
    given = dialogue.given("unit")
    beside = {
        unit_named(cell) for c in layout.table.columns if c.words in _UNIT_HEADINGS for cell in c.sample
    }
    if not written and len(beside) == 1 and kind_of(min(beside)) in ELECTRIC:
        written = min(beside)
    if not written and not given and column.unit("current"):
        raise ReadError(f"{quoted(column.label)} is in amps. Multiply it by the voltage, to give watts.")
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
    # 1.500 W is more likely 1,500 W than a watt and a half.
    grouped = unit == "W" and all(re.fullmatch(r"\d{1,3}|[1-9]\d?[.,]\d{3}", cell) for cell in column.sample)
    values = table.numbers(column, unit, whole=grouped or unit == _MONEY)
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
        values = np.where(values < 0, -values * {"zero": 0, "missing": np.nan, "load": 1}[answer], values)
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
    column: Column, seconds: Floats, values: Floats, lengths_s: Floats, dialogue: Dialogue, assumed: str = ""
) -> Floats:
    """A meter's running total becomes the energy between readings."""
    known = np.flatnonzero(~np.isnan(values))
    rises = np.diff(values[known])
    if not len(rises) or (rises < 0).mean() > 0.045 or (rises > 0).mean() < 0.3:
        return values
    named = bool(_REGISTER.search(" ".join(column.words)))
    dwarfs_its_rise = values[known[0]] > 10 * rises.sum()
    if len(rises) < 5 and not named and not (len(rises) > 1 and dwarfs_its_rise):
        return values
    if named and len(rises) >= 12:
        assumed = "running"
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
    used = np.full(len(values), np.nan)
    used[known[:-1]] = np.where(rises >= 0, rises * lengths_s[known[:-1]] / np.diff(seconds[known]), np.nan)
    return used


def _from_bills(layout: Layout, seconds: Floats, values: Floats, step_s: float, is_energy: bool) -> Floats:
    if not is_energy:
        raise ReadError(
            "Monthly figures must be energy (kWh) or money. A month's kW does not tell how much was used."
        )
    column, known, dialogue = layout.readings[0], values[~np.isnan(values)], layout.table.dialogue
    # Twelve bills may rise month after month, but a meter's total is large against its rise.
    are_bills = (
        len(known) == 12 and known[0] < 4 * np.ptp(known) and not _REGISTER.search(" ".join(column.words))
    )
    months = seconds.astype("M8[s]").astype("M8[M]").astype(int) % 12
    if _PER_DAY.search(column.heading):
        dialogue.note(f"{quoted(column.label)} was read as each month's average day.")
        return year_from_bills(months.tolist(), values * np.array(DAYS_IN_MONTH)[months], dialogue)
    values = _from_register(
        column, seconds, values, np.append(np.diff(seconds), 0), dialogue, "each" if are_bills else ""
    )
    if (apart := round(step_s / MONTH_S)) > 1:
        choices = {"month": "Its own month", "between": f"All {apart} months"}
        question = Question("period", f"The figures are {apart} months apart. What does each cover?", choices)
        values = values / (apart if dialogue.choose(question) == "between" else 1)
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
