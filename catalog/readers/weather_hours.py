"""Recorded hours become one whole year in local standard time."""

import numpy as np

from catalog.readers.errors import Dialogue, Question
from catalog.readers.weather_file import Floats, Record
from catalog.readers.weather_place import clock_lead_h

_SUNSHINE = ("ghi_w_m2", "dni_w_m2", "dhi_w_m2")
_LIT_DAY_WH_M2 = 500  # a polar night is never within a week of such days on both sides
_MOST_NOON_ERROR_H = 0.7  # cloudy afternoons move the middle of the sunshine by up to 20 minutes


def in_local_time(record: Record, utc_offset: float, dialogue: Dialogue) -> dict[str, Floats]:
    """Value h becomes the mean from h to h + 1. Hours pushed past the last year come round to the first."""
    later_h = (utc_offset - _clock(record, dialogue) + 12) % 24 - 12
    if later_h:
        dialogue.remark(f"The hours were moved to local time, UTC{utc_offset:+g}.")
    gaps = _dark_gaps(record.grids["ghi_w_m2"], dialogue)
    grids = record.grids | {name: record.grids[name] + gaps for name in _SUNSHINE if name in record.grids}
    return {
        name: _delayed(grid, later_h + (record.sample_h - 0.5) * (name in _SUNSHINE))
        for name, grid in grids.items()
    }


def _dark_gaps(ghi: Floats, dialogue: Dialogue) -> Floats:
    """NaN through each day that is to count as a gap, else 0. No cloud makes a day quite dark."""
    days_wh_m2 = ghi.reshape(-1, 24).sum(axis=1)
    around = np.lib.stride_tricks.sliding_window_view(np.pad(days_wh_m2, 7, "wrap"), 15)
    lit = around > _LIT_DAY_WH_M2
    dark = (days_wh_m2 == 0) & lit[:, :7].any(axis=1) & lit[:, 8:].any(axis=1)
    if dark.any():
        found = f"{dark.sum():,} day{'s have' if dark.sum() > 1 else ' has'} no light at all"
        choices = {"keep": "Keep them dark", "fill": "Treat them as gaps"}
        if dialogue.choose(Question("dark_days", f"{found}. What should we do?", choices), "keep") == "keep":
            dialogue.note(
                f"{found}, which is probably a gap written as 0. Unless it is treated as a gap, "
                "it makes the battery larger than it need be."
            )
            dark[:] = False
    return np.repeat(np.where(dark, np.nan, 0), 24).reshape(ghi.shape)


def _delayed(grid: Floats, hours: float) -> Floats:
    whole, part = divmod(round(hours, 4), 1)
    moved = np.roll(grid, int(whole))
    return (1 - part) * moved + part * np.roll(moved, 1) if part else moved


def _clock(record: Record, dialogue: Dialogue) -> float:
    """The clock that the hours keep, checked against the sun: over a year, sunshine centres on solar noon."""
    days = record.grids["ghi_w_m2"].reshape(-1, 24)
    mean_day = np.nansum(days, axis=0) / np.maximum(np.isfinite(days).sum(axis=0), 1)
    turns = np.exp(2j * np.pi * (np.arange(24) + record.sample_h - 12) / 24)
    lead_h = float(np.angle(mean_day @ turns)) * 12 / np.pi
    errors_h = {
        clock: (lead_h - clock_lead_h(record.longitude, clock) + 12) % 24 - 12 for clock in record.clocks
    }
    clock = min(errors_h, key=lambda clock: abs(errors_h[clock]))
    if abs(errors_h[clock]) <= _MOST_NOON_ERROR_H or not mean_day.any():
        return clock
    shift_h = round(errors_h[clock])
    amount, late = f"{abs(shift_h)} hour{'s' * (abs(shift_h) > 1)}", shift_h > 0
    question = Question(
        "clock",
        f"The file's sunshine comes about {amount} too {'late' if late else 'early'} for longitude "
        f"{record.longitude:g}°. Its time zone or its longitude is probably wrong. What should we do?",
        {"shift": f"Move it {amount} {'earlier' if late else 'later'}", "keep": "Keep the times as they are"},
    )
    if dialogue.choose(question) == "keep":
        return clock
    dialogue.note(f"The hours were moved by {amount} to match the sun.")
    return clock + shift_h


def typical_rows(ghi_months: list[Floats]) -> list[int]:
    """For each month, the year whose days, from dullest to brightest, are most like those of all years."""
    rows = []
    for month in ghi_months:
        days = np.sort(month.sum(axis=2), axis=1)
        usual = np.nanquantile(days, (np.arange(days.shape[1]) + 0.5) / days.shape[1])
        rows.append(int(np.nanargmin(((days - usual) ** 2).sum(axis=1))))
    return rows
