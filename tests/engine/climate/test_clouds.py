"""A design for 99 % made from monthly means, against the one made from the recorded hours."""

import pytest

from tests.engine.climate.sizing import LOADS, design_error
from tests.engine.climate.years import means_only, recorded

TROPICAL = ["Addis Ababa", "Puerto Lempira", "Managua", "Maroua"]


@pytest.mark.parametrize("place", [*TROPICAL, "Miami", "Greensboro"])
def test_a_home_costs_within_5_percent_and_is_served(place, folder):
    dearer, unserved = design_error(means_only(place, folder), recorded(place, folder), "home")
    assert abs(dearer) <= 0.05
    assert unserved <= 0.02


@pytest.mark.parametrize("load", LOADS)
@pytest.mark.parametrize("place", [*TROPICAL, "Miami", "Greensboro", "Sand Point"])
def test_any_load_is_served_at_a_cost_within_12_percent(place, folder, load):
    dearer, unserved = design_error(means_only(place, folder), recorded(place, folder), load)
    assert abs(dearer) <= 0.12
    assert unserved <= 0.02
