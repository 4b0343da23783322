import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from calculators.engine.climate.pv import ArraySetup, array_year
from calculators.engine.climate.site import HourlyWeather, Site
from calculators.engine.climate.sun import top_of_atmosphere_kwh_m2_day
from calculators.engine.climate.weather import assumptions, monthly_means, weather_year
from calculators.engine.year import MONTH_OF_DAY
from catalog.starter.files import read
from tests.engine.climate.towns import site_of, town
from tests.engine.climate.years import IN_PVLIB, OUTSIDE, means_only, recorded

_BY_LATITUDE = sorted(read("locations"), key=lambda row: float(row["latitude"]))


def check_sane(site):
    weather = weather_year(site)
    height = np.maximum(np.cos(np.radians(weather.sun.zenith_deg)), 0)
    assert monthly_means(weather.ghi_w_m2) * 0.024 == pytest.approx(site.ghi_kwh_m2_day, abs=1e-9)
    assert monthly_means(weather.air_temp_c) == pytest.approx(site.air_temp_c, abs=1e-9)
    assert weather.dni_w_m2 * height + weather.dhi_w_m2 == pytest.approx(weather.ghi_w_m2, abs=1e-6)
    assert min(weather.ghi_w_m2.min(), weather.dni_w_m2.min(), weather.dhi_w_m2.min()) >= 0
    assert 0 <= weather.relative_humidity.min() <= weather.relative_humidity.max() <= 1
    dc_kw = array_year(site, ArraySetup(), off_grid=True).dc_kw_per_kwp()
    assert 0 <= dc_kw.min() < dc_kw.max() < 1.5
    return weather, dc_kw


@pytest.mark.parametrize("row", _BY_LATITUDE[::40] + _BY_LATITUDE[-3:], ids=lambda row: row["name"])
def test_a_catalog_town_has_a_sane_year(row):
    site = site_of(row)
    weather, dc_kw = check_sane(site)
    assert (weather.ghi_w_m2 <= weather.sun.top_horizontal_w_m2 + 15).all()
    assert 0.7 < dc_kw.sum() / (weather.ghi_w_m2.sum() / 1000) < 1.3
    if site.relative_humidity:
        assert monthly_means(weather.relative_humidity) == pytest.approx(site.relative_humidity, abs=0.02)


def test_every_catalog_town_is_a_possible_site():
    assert len({site_of(row) for row in _BY_LATITUDE}) == len(_BY_LATITUDE)


@settings(max_examples=30)
@given(
    latitude=st.floats(-90, 90),
    longitude=st.floats(-180, 180),
    clearness=st.lists(st.floats(0.2, 0.85), min_size=12, max_size=12),
)
def test_any_possible_climate_keeps_its_means(latitude, longitude, clearness):
    check_sane(
        Site(
            latitude=latitude,
            longitude=longitude,
            utc_offset=round(longitude / 15),
            ghi_kwh_m2_day=(top_of_atmosphere_kwh_m2_day(latitude) * clearness).tolist(),
            air_temp_c=[10] * 12,
        )
    )


def test_twilight_in_the_polar_night_is_kept():
    ghi = [0.01, 0.3, 1.4, 3.2, 4.5, 5.2, 4.6, 3.0, 1.7, 0.6, 0.06, 0.005]
    check_sane(Site(latitude=69.7, longitude=19, utc_offset=1, ghi_kwh_m2_day=ghi, air_temp_c=[0] * 12))


def test_another_process_makes_the_same_year():
    program = (
        "import sys; from calculators.engine.climate import clouds, site, sun;"
        "s = site.Site.model_validate_json(sys.argv[1]); path = sun.sun_path(s.latitude, s.longitude, 1);"
        "sys.stdout.buffer.write(clouds.synthetic_ghi_w_m2(s.ghi_kwh_m2_day, path, s.latitude).tobytes())"
    )
    other = subprocess.check_output([sys.executable, "-c", program, town("Kano").model_dump_json()])
    assert other == weather_year(town("Kano")).ghi_w_m2.tobytes()


def relative_days(site):
    """Each day's clearness against its month's."""
    weather = weather_year(site)
    ground, top = (w.reshape(-1, 24).sum(axis=1) for w in (weather.ghi_w_m2, weather.sun.top_horizontal_w_m2))
    return (
        ground / top / (np.bincount(MONTH_OF_DAY, ground / top) / np.bincount(MONTH_OF_DAY))[MONTH_OF_DAY] - 1
    )


@pytest.mark.parametrize("place", [*IN_PVLIB, *OUTSIDE])
def test_days_vary_about_as_much_as_recorded_ones(place, folder):
    real = np.concatenate([relative_days(site) for site in recorded(place, folder)])
    assert relative_days(means_only(place, folder)).std() == pytest.approx(real.std(), rel=0.2)


def test_dull_days_come_in_spells():
    days = relative_days(town("Lagos"))
    assert np.corrcoef(days[1:], days[:-1])[0, 1] == pytest.approx(0.29, abs=0.05)


def test_afternoons_are_warm_and_dry():
    weather = weather_year(town("Kano"))
    air, humidity = (
        values.reshape(-1, 24).mean(axis=0) for values in (weather.air_temp_c, weather.relative_humidity)
    )
    assert (air.argmin(), air.argmax(), humidity.argmin()) == pytest.approx((5.5, 14.5, 14.5), abs=0.5)
    assert np.ptp(air) == pytest.approx(np.mean(town("Kano").daily_temp_range_c), rel=0.03)


def test_recorded_hours_are_used_as_they_are():
    (site,) = recorded("Greensboro")
    weather = weather_year(site)
    for name, values in site.hourly:
        assert tuple(getattr(weather, name)) == values
    assert assumptions(site) == []
    assert any("fog" in sentence for sentence in assumptions(means_only("Greensboro")))


@pytest.mark.parametrize(("known", "derived"), [("dni_w_m2", "dhi_w_m2"), ("dhi_w_m2", "dni_w_m2")])
def test_one_part_of_the_sunshine_gives_the_other(known, derived):
    (site,) = recorded("Greensboro")
    hours = HourlyWeather(**site.hourly.model_dump(include={"ghi_w_m2", known}))
    weather = weather_year(site.model_copy(update={"hourly": hours}))
    assert getattr(weather, derived).sum() == pytest.approx(sum(getattr(site.hourly, derived)), rel=0.02)


def test_hours_in_the_wrong_zone_are_refused():
    (site,) = recorded("Greensboro")
    in_utc = np.roll(site.hourly.ghi_w_m2, 5).tolist()
    with pytest.raises(ValueError, match="sunshine at night"):
        Site(**site.model_dump(exclude={"hourly"}), hourly={"ghi_w_m2": in_utc})
