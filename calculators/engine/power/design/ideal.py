"""What no real design can beat: the shortfall of a system with the best of every part's ratings."""

from dataclasses import replace

import numpy as np

from calculators.engine.power import dispatch
from calculators.engine.power.design.space import Space
from calculators.engine.year import Floats

# The tables are finest over the sizes that are ever close to the best, as multiples of a day's use.
_BATTERY_DAYS, _ARRAY_DAYS = (0.1, 1.8), (0.4, 3.2)
_LEAST_STEPS, _MOST_STEPS = 4, 36


class Ideal:
    """Tables by battery and array. They are worth more steps the more designs they can rule out."""

    def __init__(self, space: Space) -> None:
        brief, grid_hours = space.brief, space.brief.inputs.supply.grid_hours
        steps = int(np.clip(np.sqrt(len(space.banks)) / 2, _LEAST_STEPS, _MOST_STEPS))
        best, day_kwp = space.best_ratings(), brief.daily_kwh / max(brief.mean_kwh_per_kwp, 1e-9)
        self._kwh = _steps(brief.daily_kwh * np.geomspace(*_BATTERY_DAYS, steps), float(best.battery_kwh))
        self._kwp = _steps(np.append(0, day_kwp * np.geomspace(*_ARRAY_DAYS, steps)), float(best.pv_kwp))
        hours, kwh, kwp = np.meshgrid(np.unique([0.0, grid_hours]), self._kwh, self._kwp, indexing="ij")
        designs = replace(best, grid_hours_per_day=hours.ravel(), battery_kwh=kwh.ravel(), pv_kwp=kwp.ravel())
        self._unserved_kwh = dispatch.simulate(brief.year, designs).unserved_kwh.reshape(hours.shape)

    def unserved_kwh(self, battery_kwh: Floats, pv_kwp: Floats) -> tuple[Floats, Floats]:
        """With the sun alone, and with the grid keeping the battery full. Sizes are rounded up."""
        cell = np.searchsorted(self._kwh, battery_kwh), np.searchsorted(self._kwp, pv_kwp)
        return self._unserved_kwh[0][cell], self._unserved_kwh[-1][cell]


def _steps(sizes: Floats, largest: float) -> Floats:
    return np.append(sizes[sizes < largest], largest)
