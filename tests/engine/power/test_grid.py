import numpy as np
import pytest

from calculators.engine.power.grid import grid_is_on, grid_thresholds
from calculators.engine.power.supply import Supply
from calculators.engine.year import DAYS_IN_MONTH, monthly_sums


def grid(**given):
    return Supply(grid_price_per_kwh=60, **given)


@pytest.mark.parametrize("hours", [0, 0.5, 4, 8, 13.3, 20, 24])
def test_the_grid_gives_its_hours_evenly_over_months_and_times_of_day(hours):
    on = grid_is_on(grid(grid_hours_per_day=hours))
    assert on.sum() == pytest.approx(365 * hours, abs=0.5)
    assert monthly_sums(on) / DAYS_IN_MONTH == pytest.approx([hours] * 12, abs=0.3)
    assert on.reshape(365, 24).mean(axis=0) == pytest.approx([hours / 24] * 24, abs=0.003)


def test_outages_come_in_irregular_blocks():
    on = grid_is_on(grid(grid_hours_per_day=12))
    changes = np.flatnonzero(np.diff(on))
    assert 1 < changes.size / 2 / 365 < 3
    assert np.diff(changes).max() > 24
    assert on.reshape(365, 24).sum(axis=1).std() > 3


def test_a_timetable_is_kept_every_day():
    on = grid_is_on(grid(grid_timetable=["06:00-10:00", "22:00-02:00"])).reshape(365, 24)
    assert (on == np.isin(range(24), [0, 1, 6, 7, 8, 9, 22, 23])).all()


def test_more_hours_stretch_a_timetable_at_its_edges():
    on = grid_thresholds(grid(grid_timetable=["06:00-10:00"])).reshape(365, 24) < 6
    assert (on == np.isin(range(24), range(5, 11))).all()
