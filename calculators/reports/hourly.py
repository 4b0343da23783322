"""The recommended system's simulated year, a row for each hour."""

import io

import numpy as np

from calculators.engine.power.system import record_hours
from calculators.engine.year import DAYS_IN_MONTH, DAYS_PER_YEAR, MONTH_OF_HOUR
from calculators.service import Outcome

# Each heading is a field of the kernel's Operation.
_COLUMNS = (
    "load_kwh", "served_kwh", "unserved_kwh", "pv_kwh", "spilled_kwh", "grid_kwh", "generator_kwh",
    "dumped_kwh", "charge_kwh", "discharge_kwh", "converter_loss_kwh", "stored_kwh", "generator_hours",
    "fuel_litres",
)  # fmt: skip


def hourly_csv(outcome: Outcome) -> bytes:
    """`hour` is the start of the hour, in local standard time. No user's text is in the file."""
    hours = record_hours(outcome.inputs, outcome.result)
    days = np.concatenate([np.arange(1, count + 1) for count in DAYS_IN_MONTH])
    clock = MONTH_OF_HOUR + 1, np.repeat(days, 24), np.tile(np.arange(24), DAYS_PER_YEAR)
    table = np.column_stack([*clock, *(getattr(hours, name) for name in _COLUMNS)]).round(6) + 0.0
    file = io.BytesIO()
    heading = ",".join(("month", "day", "hour", *_COLUMNS))
    np.savetxt(file, table, fmt="%.12g", delimiter=",", newline="\r\n", header=heading, comments="")
    return file.getvalue()
