"""What uses the power: appliances, or a metered year."""

from typing import Annotated, Literal, Self

from pydantic import Field, field_validator, model_validator

from calculators.engine.schema import MAX_TEXT_LENGTH, Input, InputError, field
from calculators.engine.year import HOURS_PER_YEAR

MAX_LOADS = 500
MINUTES_PER_DAY = 1440


def minute_of_day(clock: str) -> int:
    """Minutes after midnight for "18:30". "24:00" is the end of the day."""
    hours, _, minutes = clock.partition(":")
    if hours.isdecimal() and len(minutes) == 2 and minutes.isdecimal() and int(minutes) < 60:
        minute = int(hours) * 60 + int(minutes)
        if minute <= MINUTES_PER_DAY:
            return minute
    raise ValueError("Give a time on the 24-hour clock, such as 18:00.")


class Load(Input):
    """One kind of appliance. Give the hours, a window, or the hours used within a window."""

    name: str = field("Appliance", "Appliance", max_length=MAX_TEXT_LENGTH)
    quantity: int = field("How many", 1, ge=0, le=100_000)
    watts: float = field("Power each", unit="W", ge=0, le=10_000_000)
    hours_per_day: float | None = field("Hours a day", None, ge=0, le=24)
    start: str | None = field("From", None, folded=True, help="24-hour clock, as 18:00.", max_length=5)
    end: str | None = field("Until", None, folded=True, help="May be past midnight.", max_length=5)
    days_per_week: float = field("Days a week", 7, ge=0, le=7, folded=True)
    duty_cycle: float = field(
        "Share of that time running", 1, unit="%", ge=0, le=1, folded=True, help="A fridge runs about 35 %."
    )
    surge_factor: float = field(
        "Power at start", 1, unit="×", ge=1, le=10, folded=True, help="Motors draw about 3 times more."
    )
    current: Literal["ac", "dc"] = field(
        "Runs on", "ac", choices={"ac": "Mains (AC)", "dc": "Battery (DC)"}, folded=True
    )

    @field_validator("start", "end")
    @classmethod
    def _is_clock_time(cls, clock: str | None) -> str | None:
        if clock is not None:
            minute_of_day(clock)
        return clock

    @model_validator(mode="after")
    def _hours_fit_window(self) -> Self:
        if (self.start is None) != (self.end is None):
            raise InputError("end" if self.end is None else "start", "Give both times, or neither.")
        if self.start is None and self.hours_per_day is None:
            raise InputError("hours_per_day", "Give the hours a day, or the times it runs from and until.")
        if self.hours_per_day is not None and self.hours_per_day > self.window_hours + 1e-9:
            raise InputError(
                "hours_per_day",
                f"{self.hours_per_day:g} hours do not fit between {self.start} and {self.end}, "
                f"which is {self.window_hours:g} hours.",
            )
        return self

    @property
    def window_hours(self) -> float:
        """Length of the window; the whole day where there is none or it ends as it starts."""
        if self.start is None or self.end is None:
            return 24.0
        minutes = (minute_of_day(self.end) - minute_of_day(self.start)) % MINUTES_PER_DAY
        return (minutes or MINUTES_PER_DAY) / 60

    @property
    def hours_on(self) -> float:
        """Hours switched on, on a day of use."""
        return self.window_hours if self.hours_per_day is None else self.hours_per_day

    @property
    def connected_w(self) -> float:
        return self.watts * self.quantity

    @property
    def daily_wh(self) -> float:
        """Energy a day, averaged over the week."""
        return self.connected_w * self.hours_on * self.duty_cycle * self.days_per_week / 7


class LoadProfile(Input):
    """A metered year of AC load."""

    catalog_kind = "profile"

    name: str = field("Name", "Metered load", max_length=MAX_TEXT_LENGTH)
    hourly_kw: tuple[Annotated[float, Field(ge=0, le=1e6)], ...] = field(
        "Mean power in each hour",
        unit="kW",
        widget="none",
        min_length=HOURS_PER_YEAR,
        max_length=HOURS_PER_YEAR,
    )
    peak_kw: float | None = field(
        "Highest power", None, unit="kW", ge=0, le=1e6, help="Within an hour. It sizes the inverter."
    )
    scale: float = field("Scale the load to", 1, unit="%", gt=0, le=100, help="150 adds half as much again.")
