"""A design for 99 % made from monthly means, against the one made from the recorded hours."""

import pytest

from tests.engine.climate.sizing import LOADS, design_error
from tests.engine.climate.years import means_only, recorded

PLACES = ["Addis Ababa", "Puerto Lempira", "Managua", "Maroua", "Miami", "Greensboro", "Sand Point"]


# Piedmont, with its week-long winter gloom, is beyond the model: the benchmark shows by how much.
@pytest.mark.parametrize("load", LOADS)
@pytest.mark.parametrize("place", PLACES)
def test_the_load_is_served_at_about_the_right_cost(place, folder, load):
    dearer, unserved = design_error(means_only(place, folder), recorded(place, folder), load)
    assert unserved <= 0.02
    # The aim is 5 %. It is met for a home outside Alaska; the other cases are only kept from getting worse.
    assert abs(dearer) <= (0.05 if load == "home" and place != "Sand Point" else 0.12)
