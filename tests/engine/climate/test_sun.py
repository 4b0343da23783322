import numpy as np
import pandas as pd
import pytest
from pvlib import solarposition

from calculators.engine.climate.sun import solar_noon_h, sun_path, top_of_atmosphere_kwh_m2_day
from calculators.engine.climate.weather import monthly_means

PLACES = {
    "Lagos": (6.45, 3.39, 1),
    "Lusaka": (-15.41, 28.29, 2),
    "Delhi": (28.6, 77.2, 5.5),
    "Kashgar": (39.5, 76.0, 8),
    "Apia": (-13.8, -171.8, 13),
    "Longyearbyen": (78.2, 15.6, 1),
}


def direction(zenith_deg, azimuth_deg):
    zenith, azimuth = np.radians([zenith_deg, azimuth_deg])
    return np.array([np.sin(zenith) * np.sin(azimuth), np.sin(zenith) * np.cos(azimuth), np.cos(zenith)])


@pytest.mark.parametrize("place", PLACES)
def test_the_sun_is_where_nrels_algorithm_puts_it(place):
    latitude, longitude, utc_offset = PLACES[place]
    sun = sun_path(latitude, longitude, utc_offset)
    hours = np.flatnonzero(sun.zenith_deg < 80)[::7]
    times = pd.Timestamp("2018-01-01", tz="UTC") + pd.to_timedelta(hours + 0.5 - utc_offset, unit="h")
    theirs = solarposition.spa_python(times, latitude, longitude)
    ours = direction(sun.zenith_deg[hours], sun.azimuth_deg[hours])
    apart = np.linalg.norm(ours - direction(theirs["zenith"], theirs["azimuth"]), axis=0)
    assert np.degrees(apart.max()) < 0.03


@pytest.mark.parametrize(("longitude", "minutes"), [(3.3947, 53), (13.1571, 14)], ids=["Lagos", "Maiduguri"])
def test_solar_noon_on_21_march(longitude, minutes):
    assert 60 * (solar_noon_h(longitude, 1)[79] - 12) == pytest.approx(minutes, abs=1)


@pytest.mark.parametrize("place", PLACES)
def test_the_hours_add_up_to_the_days_closed_form(place):
    hourly = sun_path(*PLACES[place]).top_horizontal_w_m2
    assert monthly_means(hourly) * 0.024 == pytest.approx(
        top_of_atmosphere_kwh_m2_day(PLACES[place][0]), abs=0.08
    )


@pytest.mark.parametrize("latitude", [90, -90])
def test_a_pole_gets_its_share_of_the_solar_constant(latitude):
    yearly_mean_w_m2 = 1361 * np.sin(np.radians(23.44)) / np.pi
    assert sun_path(latitude, 0, 0).top_horizontal_w_m2.mean() == pytest.approx(yearly_mean_w_m2, rel=0.003)
