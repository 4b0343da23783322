"""A year of load from monthly or daily energy, which says nothing of the hours."""

import numpy as np

from calculators.engine.year import DAYS_IN_MONTH, MONTH_NAMES, MONTH_OF_DAY, Floats
from catalog.readers.errors import Dialogue, Question, listed

# Assumed weights for each hour from midnight; they are not measurements.
_SHAPES = {
    "home": (3, 3, 3, 3, 3, 4, 5, 5, 3, 3, 3, 3, 3, 3, 3, 3, 3, 4, 7, 8, 8, 7, 5, 4),
    "business": (1, 1, 1, 1, 1, 1, 1, 3, 7, 8, 8, 8, 8, 8, 8, 8, 7, 5, 2, 1, 1, 1, 1, 1),
    "flat": (1,) * 24,
}
_SHAPE_WORDS = {
    "home": "Mostly in the evening, as in a home",
    "business": "Mostly by day, as in a shop or office",
    "flat": "The same day and night",
}


def spread_over_hours(daily_kwh: Floats, dialogue: Dialogue) -> Floats:
    """A row of 24 powers for each day."""
    name = dialogue.choose(Question("shape", "When is the power used?", _SHAPE_WORDS), "home")
    dialogue.note(
        f"The file gives no hours, so use was assumed to be {_SHAPE_WORDS[name].lower()}. The true peak is "
        "likely to be several times higher: type it in as the highest power, for it sizes the inverter."
    )
    weights = np.array(_SHAPES[name], dtype=float)
    return np.outer(daily_kwh, weights / weights.sum())


def year_from_bills(months: list[int], energy_kwh: Floats, dialogue: Dialogue) -> Floats:
    """8,760 hours. `months` run from 0 for January; a month that is billed twice takes the mean."""
    known = ~np.isnan(energy_kwh)
    billed = np.array(months)[known]
    bills = np.bincount(billed, minlength=12)
    lengths = np.array(DAYS_IN_MONTH)
    monthly_kwh = np.bincount(billed, energy_kwh[known], 12) / np.maximum(bills, 1)
    daily_kwh = np.where(bills, monthly_kwh / lengths, monthly_kwh.sum() / lengths[bills > 0].sum())
    if not bills.all():
        lacking = listed((MONTH_NAMES[month] for month in np.flatnonzero(bills == 0)), 12)
        dialogue.note(f"There is no bill for {lacking}. The average day of the other months was used.")
    if bills.max() > 1:
        dialogue.note("Where a month has more than one bill, their mean was used.")
    dialogue.note(
        "A bill counts only what the grid supplied. If you also run a generator, scale the load up."
    )
    return spread_over_hours(daily_kwh[MONTH_OF_DAY], dialogue).ravel()
