import csv
from pathlib import Path

import numpy as np
import pytest

from calculators.engine.climate.extremes import design_temperatures
from calculators.engine.climate.pv import ArraySetup, array_year, cell_temp_c
from calculators.engine.year import monthly_sums
from tests.engine.climate.towns import town
from tests.engine.climate.years import recorded

PVWATTS = list(csv.DictReader((Path(__file__).parent / "pvwatts.csv").read_text().splitlines()[1:]))
CLEAN = {"monthly_soiling": [0] * 12, "other_losses": 0}


@pytest.mark.parametrize("place", dict.fromkeys(case["place"] for case in PVWATTS))
def test_a_year_matches_pvwatts_on_the_same_weather(place, folder):
    (site,) = recorded(place, folder)
    for case in (case for case in PVWATTS if case["place"] == place):
        array = array_year(
            site, ArraySetup(**{key: case[key] for key in ("mount", "tilt_deg", "azimuth_deg")}, **CLEAN)
        )
        assert array.poa_w_m2.sum() / 1000 == pytest.approx(float(case["poa_kwh_m2"]), rel=0.005)
        assert array.dc_kw_per_kwp().sum() == pytest.approx(float(case["dc_kwh_per_kwp"]), rel=0.015)


def test_losses_multiply_and_dust_keeps_to_its_month():
    clean, dirty = (
        monthly_sums(array_year(town("Kano"), setup).dc_kw_per_kwp())
        for setup in (
            ArraySetup(**CLEAN),
            ArraySetup(monthly_soiling=[0.25] + [0] * 11, shading_loss=0.1, other_losses=0.05),
        )
    )
    assert dirty / clean == pytest.approx([0.75 * 0.9 * 0.95] + [0.9 * 0.95] * 11)


def test_assumed_dust_follows_the_dry_season():
    soiling = array_year(town("Kano"), ArraySetup()).monthly_soiling
    assert (soiling[0], soiling[7]) == (0.08, 0.02)


def test_cells_run_hotter_with_less_air_behind_them():
    # At the nominal conditions (800 W/m², 20 °C, 1 m/s at the module) an idle cell is at 45 °C.
    rack, roof, flush = (cell_temp_c(800, 20, 1 / 0.51, mount) for mount in ("open_rack", "roof", "flush"))
    assert rack == pytest.approx(20 + 25 * (1 - 0.19 / 0.9))
    assert rack < roof < flush


def test_off_the_grid_the_dullest_month_sets_the_tilt():
    site = town("Ankara")
    for_year = array_year(site, ArraySetup()).tilt_deg
    assert array_year(site, ArraySetup(), off_grid=True).tilt_deg > for_year + 20
    assert array_year(site, ArraySetup(tilt_goal="year"), off_grid=True).tilt_deg == for_year


def test_design_temperatures_lie_beyond_the_usual_night_and_afternoon():
    kano = design_temperatures(town("Kano"))
    assert kano.coldest_c == pytest.approx(21.1 - 16.6 / 2 - 8)
    assert kano.hottest_air_c == pytest.approx(30.8 + 14.2 / 2 + 5)
    assert 65 < kano.hottest_cell_c < 80


@pytest.mark.parametrize(
    "place", ["Greensboro", "Sand Point", "Addis Ababa", "Managua", "Maroua", "Piedmont"]
)
def test_the_cold_limit_from_monthly_means_covers_the_recorded_year(place, folder):
    for site in recorded(place, folder):
        coldest_c = design_temperatures(site.model_copy(update={"hourly": None})).coldest_c
        assert coldest_c <= np.min(site.hourly.air_temp_c)
