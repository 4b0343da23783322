"""One row of an appliance list as a load, or as what is wrong with it."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from pydantic import ValidationError

from calculators.engine.power.loads import Load
from calculators.engine.schema import MAX_TEXT_LENGTH, InputError
from calculators.messages import explain
from calculators.uploads.appliance_columns import cell_unit
from calculators.uploads.appliance_times import as_clock, clock_of, covering_window, spans_in
from catalog.readers.errors import Question, quoted
from catalog.readers.numbers import is_number, read_number
from catalog.readers.table import Table
from catalog.readers.table_columns import Column, is_blank
from catalog.readers.units import kind_of

_POWER_UNITS = {"W": "Watts (W)", "kW": "Kilowatts (kW)", "HP": "Horsepower (HP)"}
_HOURS_AND_MINUTES = re.compile(
    r"(\d\d?)(?::|\s*(?:h|hrs?|hours?)\s*)([0-5]?\d)(?::00|\s*m(?:in(?:ute)?s?)?)?", re.I
)
_COUNTED_NAMES = [
    re.compile(pattern, re.I)
    for pattern in (
        r"(?P<count>[0-9]{1,4}) ?(?:[x×]|nos?\.?|pcs) (?P<name>[^\W\d].*)",
        r"(?P<count>[0-9]{1,2}) (?!(?:inch|in|feet|ft|lit|watt|w|hp|door|ton|kg)(?:es|res|s)?\b)"
        r"(?P<name>[a-z ]+s)",
        r"(?P<name>.*[^\W\d]) \(?[x×] ?(?P<count>[0-9]{1,2})\)?",
    )
]
_ASIDES = re.compile(
    r"^(?:[~≈]|about |approx\.? )|(?<=\S) ?(?:each|daily|approx\.?|units?|sets?|points?)$", re.I
)
_DAY_PARTS = ("day_hours", "morning_hours", "afternoon_hours")
_NIGHT_PARTS = ("night_hours", "evening_hours")
_POWERS = ("watts", "dc_watts", "total_watts", "amps")
_ALL_DAY = frozenset(["24/7", "all day", "always", "always on", "continuous"])
_WEEKS_IN = {"weekly_hours": 1, "monthly_hours": 365 / 12 / 7, "yearly_hours": 365 / 7}
_FIELD_OF_COLUMN = {
    **dict.fromkeys((*_POWERS, "volts"), "watts"),
    **dict.fromkeys((*_DAY_PARTS, *_NIGHT_PARTS, *_WEEKS_IN, "uses_per_day", "energy"), "hours_per_day"),
    "days_per_month": "days_per_week",
    "window": "start",
    "surge": "surge_factor",
}
# How far a total may stray from power times quantity, for rounding.
_TOTAL_TOLERANCE = 0.05


@dataclass(frozen=True)
class Fault:
    """A row that needs correcting. `values` holds a load's fields; one that could not be read ends in "?"."""

    line: int
    values: Mapping[str, Any]
    message: str

    def __str__(self) -> str:
        return f"Line {self.line}, {quoted(self.values['name'])}: {self.message}"


class Row:
    def __init__(self, table: Table, columns: Mapping[str, Column], at: int) -> None:
        self.table, self.columns, self.dialogue = table, columns, table.dialogue
        self.at, self.line = at, int(table.lines[at])
        self.texts = [column.cells[at] for column in table.columns if re.match(r"\D\D", column.cells[at])]
        self.cells = {
            name: column.cells[at] for name, column in columns.items() if not is_blank(column.cells[at])
        }
        letters = (letter if letter.isprintable() else " " for letter in self.cells.get("name", "")[:500])
        self.name = " ".join("".join(letters).split())[:MAX_TEXT_LENGTH] or "Appliance"
        self.texts = self.texts or [self.name]
        self.cells = {
            name: cell if name == "name" else _ASIDES.sub("", cell[:200]).strip() or cell
            for name, cell in self.cells.items()
        }
        self.values: dict[str, Any] = {"name": self.name}
        self.faults: list[str] = []
        self.unread: dict[str, str] = {}

    @property
    def is_caption(self) -> bool:
        """A room's name, a footnote, or a line of a template that was not filled in."""
        figures = {name: cell for name, cell in self.cells.items() if name != "name"}
        if any(re.search(r"\d", cell) for name, cell in figures.items() if name != "quantity"):
            return len(self.cells) == 1 and not any(map(is_number, figures.values()))
        return not is_number(figures.get("quantity", ""))

    @property
    def is_whole(self) -> bool:
        """Whether it gives its own power and its own time of use."""
        own_power = "watts" not in self.columns or bool({"watts", "dc_watts"} & self.cells.keys())
        return own_power and "watts" in self.values and self._is_timed

    @property
    def is_unticked(self) -> bool:
        """A template lists many appliances with their power; the user gives quantity and hours for some."""
        asks_hours = any("hours" in name for name in self.columns)
        has_quantity = "quantity" not in self.columns or self.values.get("quantity")
        return asks_hours and not has_quantity and not self._is_timed and not self.faults

    @property
    def lacks_quantity(self) -> bool:
        return "quantity" not in self.values and "quantity" not in self.unread

    @property
    def _is_timed(self) -> bool:
        return bool({"hours_per_day", "start", "end"} & (self.values.keys() | self.unread.keys()))

    def read(self) -> None:
        steps = (self._quantity, self._watts, self._window, self._days, self._duty, self._hours, self._surge)
        for step in (*steps, self._current, self._check_energy):
            try:
                step()
            except InputError as error:
                self.faults.append(error.message)
                # Left blank, the field would take its default, and the form would not refuse it.
                cell = self.cells.get(error.path, "")
                self.unread[_FIELD_OF_COLUMN.get(error.path, error.path)] = f"{cell[:40]}?"

    def result(self) -> Load | Fault:
        if not self.faults:
            try:
                return Load(**self.values)
            except ValidationError as failure:
                for error in explain(Load, failure, percentages=True):
                    self.faults.append(f"{Load.model_fields[error.path].title}: {error.message}")
        return Fault(self.line, self.values | self.unread, " ".join(self.faults))

    def _fault(self, name: str, message: str) -> InputError:
        return InputError(name, f"{self.columns[name].label}: {message}")

    def _number(self, name: str, unit: str = "", written_in: str = "", whole: bool = False) -> float:
        """A cell in `unit`. Where it names no unit of its own, it is in `written_in`."""
        cell = self.cells[name]
        decimal = self.table.decimal(self.columns[name], whole=whole)
        if written_in and is_number(cell) and cell_unit(cell) in ("", "k"):
            cell = f"{cell}{'' if cell_unit(cell) else ' '}{written_in}"
        try:
            if kind_of(cell_unit(cell)) == "apparent power" and unit == "W":
                unit = "VA"
                self.dialogue.note("Ratings in VA were taken as watts, which errs on the safe side.")
            number = read_number(cell, unit, decimal=decimal)
        except ValueError as error:
            raise self._fault(name, str(error)) from None
        if number.assumption:
            self.dialogue.note(number.assumption)
        return number.value

    def _power_w(self, name: str) -> float:
        column = self.columns[name]
        unit = column.unit("power", "apparent power")
        if not unit and is_number(self.cells[name]) and not cell_unit(self.cells[name]):
            question = Question("unit", f"{quoted(column.label)} names no unit. What is it in?", _POWER_UNITS)
            bare = [re.sub("[, ]", "", c) for c in column.sample if is_number(c) and not cell_unit(c)]
            bare = [re.sub(r"(?<=\d)\.\d\d?$", "", cell) for cell in bare]
            # Appliances of 40 kW are rare, and are not listed without their unit.
            in_watts = all(map(str.isdecimal, bare)) and max(map(int, bare), default=0) >= 40
            unit = self.dialogue.choose(question, "W" if in_watts else "")
            self.dialogue.note(f"{quoted(column.label)} names no unit. It was read as {unit}.")
        small = {unit, *map(cell_unit, column.sample)} <= {"W", "VA", ""}
        return self._number(name, "W", unit, whole=small)

    def _quantity(self) -> None:
        if "quantity" in self.cells:
            count = self._number("quantity", whole=True)
            self.values["quantity"] = int(count) if count.is_integer() and count < 1e9 else count
        elif found := next(filter(None, (pattern.fullmatch(self.name) for pattern in _COUNTED_NAMES)), None):
            self.values |= {"quantity": int(found["count"]), "name": found["name"]}
        elif "quantity" in self.columns:
            written = self.columns["quantity"].cells[self.at].lower()
            if written in ("nil", "none") or re.fullmatch(r"0([.,]0+)?", self.cells.get("total_watts", "")):
                self.values["quantity"] = 0

    def _watts(self) -> None:
        quantity = self.values.get("quantity", 1)
        powers = {name: self._power_w(name) for name in ("watts", "dc_watts") if name in self.cells}
        if len(powers) > 1 and all(powers.values()):
            raise self._fault("watts", "Give its power as AC or as DC, not both.")
        if powers:
            name = max(powers, key=powers.__getitem__)
            self.values["watts"] = watts = powers[name]
            if {"ac", "dc"} & set(self.columns[name].words) == {"dc"}:
                self.values["current"] = "dc"
            if is_number(self.cells.get("total_watts", "")) and self.columns["total_watts"].unit("power"):
                total = self._power_w("total_watts")
                if abs(total - watts * quantity) > _TOTAL_TOLERANCE * max(total, 100):
                    self.dialogue.note(
                        f"Line {self.line}: {quantity:g} × {watts:,g} W was used, though its total says "
                        f"{total:,g} W."
                    )
        elif "total_watts" in self.cells:
            self.values["watts"] = self._power_w("total_watts") / (quantity or 1)
        elif {"volts", "amps"} <= set(self.cells):
            amps = self._number("amps", "A", self.columns["amps"].unit("current"))
            self.values["watts"] = round(self._number("volts", "V") * amps, 6)
            self.dialogue.note("Power was taken as volts times amps, which errs on the safe side.")
        else:
            raise InputError("watts", "Its power is missing.")

    def _window(self) -> None:
        for name in ("start", "end"):
            if name in self.cells:
                self.values[name] = self._clock(name, self.cells[name])
        for name in ("window", "hours_per_day"):
            try:
                spans = spans_in(self.cells.get(name, ""))
            except ValueError as error:
                raise self._fault(name, str(error)) from None
            if spans:
                self.values |= covering_window(
                    [(self._clock(name, a), self._clock(name, b)) for a, b in spans]
                )
                del self.cells[name]
        if "window" in self.cells:
            cell = self.cells["window"]
            if cell.lower() not in (*_ALL_DAY, "0"):
                raise self._fault("window", f"Write {quoted(cell)} as 18:00-22:00.")
            self.values["hours_per_day"] = 0 if cell == "0" else 24

    def _clock(self, name: str, cell: str) -> str:
        if (clock := clock_of(cell)) is None:
            raise self._fault(name, f"{quoted(cell)} is not a time such as 18:00.")
        return clock

    def _hours_in(self, name: str) -> float:
        cell = self.cells[name]
        if cell.lower() in _ALL_DAY:
            return 24
        if both := _HOURS_AND_MINUTES.fullmatch(cell):
            return int(both[1]) + int(both[2]) / 60
        return self._number(name, "h", self.columns[name].unit("time"))

    def _hours(self) -> None:
        days = self.values.get("days_per_week", 7) or 7
        parts = [name for name in (*_DAY_PARTS, *_NIGHT_PARTS) if name in self.cells]
        if "hours_per_day" in self.cells:
            self.values["hours_per_day"] = self._hours_in("hours_per_day") * self._uses_per_day()
        elif parts:
            self.values["hours_per_day"] = sum(map(self._hours_in, parts))
        elif period := next((name for name in _WEEKS_IN if name in self.cells), None):
            self.values["hours_per_day"] = self._hours_in(period) / _WEEKS_IN[period] / days
        elif "start" not in self.values and (hours := self._hours_from_energy()) is not None:
            self.values["hours_per_day"] = hours
            self.dialogue.note(f"Hours of use were worked out from {quoted(self.columns['energy'].label)}.")
        if parts and "start" not in self.values:
            self._day_or_night({name: self._hours_in(name) for name in parts})

    def _uses_per_day(self) -> float:
        """1 where the hours are already the whole day's."""
        if "uses_per_day" not in self.cells or {"day", "daily", "total"} & set(
            self.columns["hours_per_day"].words
        ):
            return 1
        self.dialogue.note("The time of each use was multiplied by the uses a day.")
        return self._number("uses_per_day", "×")

    def _day_or_night(self, hours: Mapping[str, float]) -> None:
        """A window that keeps the share of use after dark, which sizes the battery."""
        day, night = (sum(hours.get(name, 0) for name in names) for names in (_DAY_PARTS, _NIGHT_PARTS))
        if len(hours) == 1:  # the other is what is left of the day's hours
            rest = max(0, self.values["hours_per_day"] - day - night)
            day, night = (day, rest) if min(hours) in _DAY_PARTS else (rest, night)
        if min(hours.values()) < 0:
            raise self._fault(min(hours, key=hours.__getitem__), "Hours cannot be below zero.")
        if not 0 < day + night < 24 or abs(day + night - self.values["hours_per_day"]) > 1e-9:
            return
        if max(day, night) > 12:
            self.dialogue.note("Where day or night has over 12 hours, the two were added together.")
            return
        before, after = (day, night) if day and night else (12 * bool(day), 12 * bool(night))
        minutes = {"start": math.floor((18 - before) * 60), "end": math.ceil((18 + after) * 60) % 1440}
        self.values |= {field: as_clock(at) for field, at in minutes.items()}
        self.dialogue.note(
            "Night was taken to start at 18:00. Use by both day and night runs across that time."
        )

    def _hours_from_energy(self) -> float | None:
        """The hours that give the row's own energy a day."""
        running_w = (
            self.values.get("watts", 0) * self.values.get("quantity", 1) * self.values.get("duty_cycle", 1)
        )
        if "energy" not in self.cells or not running_w:
            return None
        column = self.columns["energy"]
        unit = cell_unit(self.cells["energy"]) or column.unit("energy")
        if not unit or re.search("month|week|year|annual", " ".join(column.words)):
            return None
        return round(self._number("energy", "Wh", unit, whole=unit == "Wh") / running_w, 9)

    def _check_energy(self) -> None:
        hours = self.values.get("hours_per_day")
        try:
            implied = self._hours_from_energy() if hours else None
        except (InputError, Question):
            return  # the figure is only a cross-check
        week = self.values.get("days_per_week", 7) / 7
        if hours and implied and all(abs(implied - h) > 0.1 * hours for h in (hours, hours * week)):
            self.dialogue.note(
                f"The energy written for {quoted(self.name)} is not its power times its hours. "
                "Power and hours were used."
            )

    def _days(self) -> None:
        if "days_per_week" in self.cells:
            self.values["days_per_week"] = self._number("days_per_week", "days/week")
        elif "days_per_month" in self.cells:
            days = self._number("days_per_month", "days/month")
            self.values["days_per_week"] = 7 if 30 <= days <= 31 else round(days * 7 / 30, 6)

    def _duty(self) -> None:
        if "duty_cycle" not in self.cells:
            return
        column = self.columns["duty_cycle"]
        share = self._number("duty_cycle", "%")
        decimal = self.table.decimal(column)
        bare = [
            read_number(c, decimal=decimal).value
            for c in column.sample
            if re.fullmatch(r"\d{1,3}([.,]\d+)?", c)
        ]
        # A spreadsheet shows 35 % but holds 0.35, so the figures decide, not the heading.
        in_percent = "%" in self.cells["duty_cycle"] or max(bare, default=share) > 1
        self.values["duty_cycle"] = round(share / 100, 12) if in_percent else share
        if in_percent and 0 < share <= 1 and "%" not in self.cells["duty_cycle"] and "%" not in column.words:
            del self.values["duty_cycle"]
            raise self._fault("duty_cycle", f"{share:g} stands among percentages. Write it with a % sign.")

    def _surge(self) -> None:
        if "surge" not in self.cells:
            return
        column = self.columns["surge"]
        if column.unit("power") or kind_of(cell_unit(self.cells["surge"])) == "power":
            surge_w = self._power_w("surge")
        elif (factor := self._number("surge", "×")) <= 10:
            self.values["surge_factor"] = factor or 1
            return
        else:
            surge_w = factor
        if self.values.get("watts"):
            self.values["surge_factor"] = max(1, round(surge_w / self.values["watts"], 9))

    def _current(self) -> None:
        if self.cells.get("current", "").lower() in ("dc", "d.c.", "battery"):
            self.values["current"] = "dc"
