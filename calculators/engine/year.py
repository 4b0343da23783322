"""The simulated year: 365 days of local standard time, starting on a Monday. Hour h covers h to h + 1."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

DAYS_PER_YEAR = 365
HOURS_PER_YEAR = 8760
DAYS_IN_MONTH = (31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)
MONTH_NAMES = (
    "January", "February", "March", "April", "May", "June",
    "July", "August", "September", "October", "November", "December",
)  # fmt: skip
MONTH_ABBREVIATIONS = tuple(name[:3] for name in MONTH_NAMES)

MONTH_OF_DAY = np.repeat(np.arange(12), DAYS_IN_MONTH)
MONTH_OF_HOUR = np.repeat(MONTH_OF_DAY, 24)


def monthly_sums(hourly: Floats) -> Floats:
    """Twelve totals, January first, of 8,760 hourly values."""
    return np.asarray(np.bincount(MONTH_OF_HOUR, weights=hourly, minlength=12), dtype=np.float64)
