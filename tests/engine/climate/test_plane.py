import numpy as np
import pytest
from pvlib import irradiance

from calculators.engine.climate.plane import best_orientation, plane_irradiance, sun_hours_by_tilt
from calculators.engine.climate.site import Site
from calculators.engine.climate.weather import monthly_means, weather_year
from calculators.engine.year import DAYS_IN_MONTH, MONTH_OF_HOUR
from tests.engine.climate.towns import town
from tests.engine.climate.years import IN_PVLIB, OUTSIDE, means_only, recorded

# Duffie and Beckman's example 2.19.1, in MJ/m² a day: 43° N, a 60° slope to the south, an isotropic sky.
LEVEL = (6.44, 9.89, 12.86, 16.05, 21.36, 23.04, 22.58, 20.33, 14.59, 10.48, 6.37, 5.74)
ALBEDO = (0.7, 0.7, 0.4, *[0.2] * 8, 0.4)
TILTED = (13.7, 17.2, 15.8, 14.7, 16.6, 16.5, 16.8, 17.5, 15.6, 15.2, 11.4, 12.7)


def test_duffie_and_beckmans_tilted_surface():
    ghi = [value / 3.6 for value in LEVEL]
    weather = weather_year(
        Site(latitude=43, longitude=-90, utc_offset=-6, ghi_kwh_m2_day=ghi, air_temp_c=[8] * 12)
    )
    plane = plane_irradiance(weather, 60, 180, ALBEDO)
    isotropic, perez = (
        monthly_means(plane.beam_w_m2 + sky + plane.ground_w_m2) * 0.0864
        for sky in (0.75 * weather.dhi_w_m2, plane.sky_w_m2)
    )
    assert isotropic.mean() == pytest.approx(np.mean(TILTED), rel=0.04)
    assert perez == pytest.approx(TILTED, rel=0.08)
    assert 1 < perez.mean() / np.mean(TILTED) < 1.06  # a real sky is brighter near the sun


@pytest.mark.parametrize(("tilt_deg", "azimuth_deg"), [(10, 180), (35, 95), (90, 0)])
def test_one_split_of_the_sky_matches_pvlib_on_any_plane(tilt_deg, azimuth_deg):
    weather = weather_year(recorded("Greensboro")[0])
    sun, albedo = weather.sun, np.array(ALBEDO)[MONTH_OF_HOUR]
    theirs = irradiance.get_total_irradiance(
        tilt_deg, azimuth_deg, sun.zenith_deg, sun.azimuth_deg, weather.dni_w_m2, weather.ghi_w_m2,
        weather.dhi_w_m2, sun.top_normal_w_m2, albedo=albedo, model="perez",
    )["poa_global"]  # fmt: skip
    ours = plane_irradiance(weather, tilt_deg, azimuth_deg, ALBEDO).total_w_m2
    lit = (sun.zenith_deg < 90) & (weather.dhi_w_m2 > 0)
    assert ours[lit] == pytest.approx(theirs[lit], abs=0.01)
    quick = sun_hours_by_tilt(weather, [tilt_deg], azimuth_deg, ALBEDO)[0]
    assert quick == pytest.approx(monthly_means(ours) * 0.024, rel=0.001)


@pytest.mark.parametrize("place", [*IN_PVLIB, *OUTSIDE])
def test_monthly_means_give_the_tilted_sun_of_the_recorded_year(place, folder):
    years = [weather_year(site) for site in recorded(place, folder)]
    modelled = weather_year(means_only(place, folder))
    tilt_deg, azimuth_deg = best_orientation(modelled)
    real = np.mean(
        [sun_hours_by_tilt(year, range(91), azimuth_deg) @ DAYS_IN_MONTH for year in years], axis=0
    )
    ours = plane_irradiance(modelled, tilt_deg, azimuth_deg).total_w_m2.sum() / 1000
    assert ours == pytest.approx(real[int(tilt_deg)], rel=0.025)
    assert real[int(tilt_deg)] > 0.997 * real.max()


def test_panels_face_the_equator_and_what_is_typed_is_kept():
    lusaka = weather_year(town("Lusaka"))
    assert best_orientation(lusaka)[1] == 0
    assert best_orientation(weather_year(town("Kano")))[1] == 180
    assert best_orientation(lusaka, azimuth_deg=180) == (10, 180)
    assert best_orientation(lusaka, tilt_deg=0) == (0, 0)


def test_the_dullest_month_wants_a_steep_panel_in_turkey_and_a_low_one_in_lagos():
    ankara, lagos = weather_year(town("Ankara")), weather_year(town("Lagos"))
    assert 28 <= best_orientation(ankara)[0] <= 38
    assert 55 <= best_orientation(ankara, goal="worst_month")[0] <= 70
    assert best_orientation(lagos, goal="worst_month")[0] == 10


def test_a_winter_rule_of_thumb_loses_sun_at_abeokuta():
    low, steep = sun_hours_by_tilt(weather_year(town("Abeokuta")), [10, 35.43], 180)
    assert 1 - steep.mean() / low.mean() == pytest.approx(0.07, abs=0.02)
    assert steep.min() < 0.89 * low.min()
