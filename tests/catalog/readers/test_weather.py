import contextlib
import csv
import io
import re
from functools import cache, partial
from pathlib import Path

import numpy as np
import openpyxl
import pvlib
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from calculators.engine.climate.site import Site
from catalog.readers.errors import Dialogue, Question, ReadError
from catalog.readers.weather import read_weather
from tests.catalog.readers import weather_samples as samples
from tests.catalog.readers.weather_samples import AIR_TEMP_C, GHI_KWH_M2_DAY, ghi_w_m2, hours

HOURLY = {
    "EPW": samples.epw,
    "EPW, leap year": partial(samples.epw, year=2024),
    "TMY3": samples.tmy3,
    "PVGIS typical year": samples.pvgis_tmy,
    "PVGIS typical year, JSON": samples.pvgis_tmy_json,
    "PVGIS EPW": samples.pvgis_epw,
    "PVGIS EPW, in local time": partial(samples.pvgis_epw, 1 / 6),
    "PVGIS hourly": samples.pvgis_hourly,
    "NASA POWER hourly": samples.nasa_hourly,
    "NASA POWER hourly, UTC": partial(samples.nasa_hourly, clock="UTC"),
    "NASA POWER hourly, MJ": partial(samples.nasa_hourly, "MJ/hr", 0.0036),
    "NASA POWER hourly, July to June": lambda: samples.nasa_hourly(times=hours(2022, 2)[4344:13104]),
}
MONTHLY = {
    "NASA POWER daily": samples.nasa_daily,
    "NASA POWER daily, MJ": partial(samples.nasa_daily, "MJ/m^2/day", 3.6, by_number=True),
    "NASA POWER daily, W": partial(samples.nasa_daily, "W m-2", 1000 / 24),
    "NASA POWER monthly": samples.nasa_monthly,
    "NASA POWER monthly, JSON": partial(samples.nasa_json, [f"2023{month:02}" for month in range(1, 14)]),
    "NASA POWER climatology": samples.nasa_climatology,
    "NASA POWER climatology, JSON": samples.nasa_json,
}


@cache
def sample(kind):
    return (HOURLY | MONTHLY)[kind]()


def read(content, **answers):
    dialogue = Dialogue(answers)
    return read_weather(content.encode() if isinstance(content, str) else content, dialogue), dialogue


def mean_day(found):
    return np.reshape(found.hourly["ghi_w_m2"], (-1, 24)).mean(axis=0)


def noon_h(found):
    return np.average(np.arange(24) + 0.5, weights=mean_day(found))


@pytest.mark.parametrize("kind", HOURLY | MONTHLY)
def test_every_format_gives_the_same_climate(kind):
    found, dialogue = read(sample(kind))
    assert found.format == kind.partition(",")[0]
    assert (found.latitude, found.longitude, found.utc_offset, found.elevation_m) == (9, 15, 1, 400)
    assert found.ghi_kwh_m2_day == pytest.approx(GHI_KWH_M2_DAY, rel=0.004)
    assert found.air_temp_c == pytest.approx(AIR_TEMP_C, abs=0.03)
    assert (Site(**found.values()).hourly is not None) == (kind in HOURLY)
    if kind in HOURLY:
        assert found.hourly["ghi_w_m2"] == pytest.approx(
            [ghi_w_m2(t.month, t.hour + 0.5) for t in hours()], abs=35
        )
        assert noon_h(found) == pytest.approx(12, abs=0.02)
        assert found.hourly["air_temp_c"][11:13] == [16, 24]
        assert found.daily_temp_range_c == pytest.approx([8] * 12, abs=0.11)
        assert not any("missing" in note for note in dialogue.notes)


def _european(text):
    return re.sub(r"(?<=\d)\.(?=\d)", ",", text.replace(",", ";"))


def _padded(text, **dialect):
    rows, saved = list(csv.reader(text.splitlines())), io.StringIO()
    csv.writer(saved, **dialect).writerows(row + [""] * (max(map(len, rows[:30])) - len(row)) for row in rows)
    return saved.getvalue()


def _workbook(text):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for row in csv.reader(text.splitlines()):
        book.active.append([float(cell) if re.fullmatch(r"-?[\d.]+", cell) else cell for cell in row])
    book.save(saved)
    return saved.getvalue()


@pytest.mark.parametrize(
    ("kind", "save"),
    [
        *((kind, _european) for kind in ("EPW", "PVGIS typical year", "NASA POWER climatology")),
        *((kind, _padded) for kind in ("TMY3", "PVGIS typical year", "NASA POWER monthly")),
        ("NASA POWER daily", partial(_padded, quoting=csv.QUOTE_ALL)),
        ("NASA POWER daily", lambda text: _padded(text, delimiter="\t").encode("utf-16")),
        ("NASA POWER daily", _workbook),
        ("NASA POWER climatology", _workbook),
        ("EPW", lambda text: ("\n" + text).replace("\n", "\r").encode("utf-8-sig")),
    ],
)
def test_a_file_saved_again_reads_the_same(kind, save):
    assert read(save(sample(kind)))[0] == read(sample(kind))[0]


def test_codes_for_missing_are_not_readings():
    found, dialogue = read(sample("EPW"))
    assert set(found.hourly) == {"ghi_w_m2", "dhi_w_m2", "air_temp_c", "wind_m_s", "relative_humidity"}
    assert (found.relative_humidity[0], found.wind_m_s[0], found.name) == (0.55, 2.5, "Test town")
    assert dialogue.notes == ["The file's direct sunshine has too many gaps, and was left out."]
    found, _ = read(sample("TMY3"))
    assert (found.wind_m_s, found.name) == (None, "Test Town Airport")


def test_a_short_gap_is_filled_and_told():
    found, dialogue = read(samples.nasa_hourly(scale=lambda t: None if (t.month, t.day) == (3, 9) else 1))
    assert found.hourly == read(sample("NASA POWER hourly"))[0].hourly
    assert any("sunshine of 24 hours was missing" in note for note in dialogue.notes)


def test_days_with_no_light_are_told_and_can_be_filled():
    text = samples.nasa_hourly(scale=lambda t: 0 if t.month == 6 and t.day in (3, 4, 5) else 1)
    kept, dialogue = read(text)
    assert kept.ghi_kwh_m2_day[5] == pytest.approx(0.9 * 4.9, rel=0.004)
    assert any("3 days have no light" in note for note in dialogue.notes)
    assert read(text, dark_days="fill")[0].ghi_kwh_m2_day[5] == pytest.approx(4.9, rel=0.004)


def test_several_years_give_a_typical_one_or_the_one_chosen():
    shares = {2021: 0.7, 2022: 1.0, 2023: 1.15, 2024: None}
    text = samples.nasa_hourly(times=hours(2021, 4), scale=lambda t: shares[t.year])
    typical, dialogue = read(text)
    assert typical.ghi_kwh_m2_day == pytest.approx(np.multiply(0.95, GHI_KWH_M2_DAY), rel=0.004)
    assert sum(typical.hourly["ghi_w_m2"][:744]) / 31_000 == pytest.approx(
        typical.ghi_kwh_m2_day[0], rel=1e-4
    )
    assert typical.source == "NASA POWER hourly data, 2021 to 2023."
    assert list(dialogue.settled["year"][0].choices) == ["typical", "2021", "2022", "2023"]
    assert read(text, year="2021")[0].ghi_kwh_m2_day[0] == pytest.approx(0.7 * 5.5, rel=0.004)


def test_daily_extremes_give_a_range_and_monthly_extremes_do_not():
    daily = read(sample("NASA POWER daily"))[0]
    assert (daily.daily_temp_range_c, daily.wind_m_s) == ([8] * 12, [2] * 12)
    assert read(sample("NASA POWER monthly"))[0].daily_temp_range_c is None


def test_western_nigeria_keeps_its_clock_though_nasa_uses_greenwichs():
    found, dialogue = read(samples.nasa_hourly(longitude=3.4))
    assert (found.utc_offset, noon_h(found)) == pytest.approx((1, 13))
    assert dialogue.settled["utc_offset"][1] == "1"
    assert "Nigeria" in dialogue.notes[0]


@pytest.mark.parametrize(
    ("longitude", "zone", "noon"), [(75, "5.5", 12.5), (-150, "-10", 12), (-165, "+13", 12)]
)
def test_utc_hours_move_to_the_zone_given(longitude, zone, noon):
    found, _ = read(samples.nasa_hourly(clock="UTC", longitude=longitude), utc_offset=zone)
    assert (found.utc_offset, noon_h(found)) == pytest.approx((float(zone), noon), abs=0.01)


def test_hours_that_do_not_match_the_sun_are_questioned():
    text = samples.epw(ahead_h=1.5)
    with pytest.raises(Question, match="1 hour too early") as asked:
        read(text)
    assert asked.value.key == "clock"
    assert noon_h(read(text, clock="shift")[0]) == pytest.approx(12)
    assert noon_h(read(text, clock="keep")[0]) == pytest.approx(11)


def test_a_file_without_its_heading_lines_asks_for_what_they_held():
    text, answers = sample("NASA POWER climatology").partition("-END HEADER-\n")[2], {}
    for key, answer in {"unit": "kW-hr/m^2/day", "latitude": "9", "longitude": "15"}.items():
        with pytest.raises(Question) as asked:
            read(text, **answers)
        assert asked.value.key == key
        answers[key] = answer
    assert read(text, **answers)[0].ghi_kwh_m2_day == GHI_KWH_M2_DAY


def test_a_missing_temperature_comes_from_a_town_nearby_or_is_asked_for():
    text = samples.nasa_climatology(with_air=False)
    found, dialogue = read(
        text.replace("9.0   longitude 15.0", "12.0   longitude 8.52").replace("400.0", "1484")
    )
    assert (found.name, found.air_temp_c[0]) == ("Near Kano", pytest.approx(21.1 - 6.5))
    assert any("That of Kano" in note for note in dialogue.notes)
    at_sea = text.replace("longitude 15.0", "longitude -35.0")
    with pytest.raises(Question, match="no air temperature"):
        read(at_sea)
    found, _ = read(at_sea, air_temp="26,5")
    assert (found.air_temp_c, found.utc_offset, found.name) == ([26.5] * 12, -2, "9.00° N 35.00° W")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (lambda: "", "not a weather file"),
        (lambda: "name,watts\nFan,60", "not a weather file"),
        (lambda: '{"name": "Fan"}', "not a weather file"),
        (lambda: b"%PDF-1.7", "is a PDF"),
        (lambda: "LOCATION,somewhere", "damaged"),
        (lambda: sample("PVGIS typical year")[:50_000], "damaged"),
        (lambda: sample("NASA POWER climatology, JSON")[:-30], "cut short"),
        (lambda: "\n".join(sample("EPW").split("\n")[: 8 + 8016]), "readings for December"),
        (lambda: sample("NASA POWER climatology").replace("4.4,4.1", "-999,-999"), "July and August"),
        (lambda: sample("NASA POWER daily").replace("ALLSKY", "CLRSKY"), "has no sunshine"),
        (lambda: sample("NASA POWER daily").replace("2023,02,28", "2023,02,30"), "impossible day"),
        (lambda: sample("NASA POWER daily").replace("latitude  9.0", "latitude 99"), "No place"),
        (lambda: sample("NASA POWER daily").replace("kW-hr/m^2/day", "langleys"), "Which unit"),
        (lambda: sample("NASA POWER daily").partition("2023,01,01")[0], "no readings"),
        (lambda: "LAT,LON,YEAR,DOY,T2M\n1,2,2020,1,20\n1,3,2020,1,21", "covers a region"),
        (lambda: samples.pvgis_hourly(slope=30), "tilted or tracking"),
        (lambda: "Latitude (decimal degrees): 9\nyear,month,H(h)_m\n2020,Jan,170", "does not hold hourly"),
    ],
)
def test_a_file_that_cannot_be_used_says_why(content, cause):
    with pytest.raises(ReadError, match=cause):
        read(content())


@settings(max_examples=80)
@given(
    kind=st.sampled_from([*MONTHLY, "TMY3", "PVGIS typical year"]),
    start=st.integers(0, 900),
    length=st.sampled_from([0, 1, 2, 5, 40, 10**7]),
    junk=st.sampled_from(["", ",", "\n", '"', "nan", "1e999", "-", "null", "[]", "99", "é"]),
)
@pytest.mark.filterwarnings("error")
def test_a_damaged_file_is_read_or_refused_but_never_crashes(kind, start, length, junk):
    with contextlib.suppress(ReadError):
        found, _ = read(sample(kind)[:start] + junk + sample(kind)[start + length :])
        assert np.isfinite([*found.ghi_kwh_m2_day, *found.air_temp_c, found.utc_offset]).all()


def test_a_real_tmy3_file_keeps_every_hour():
    path = Path(pvlib.__file__).parent / "data" / "703165TY.csv"
    found, dialogue = read(path.read_bytes())
    rows = list(csv.DictReader(path.read_text().splitlines()[1:]))
    assert found.hourly["dni_w_m2"] == [float(row["DNI (W/m^2)"]) for row in rows]
    assert (found.name, found.utc_offset, dialogue.notes) == ("Sand Point", -9, [])


@pytest.mark.parametrize(
    ("name", "utc_offset", "rows", "column", "kwh_m2_day"),
    [
        ("CMR_Maroua_NASA_POWER_hourly_2021-2025.csv", 1, r"202[1-4],1,", 4, 0.024),
        ("ETH_Addis.Ababa-Bole.634500_SWERA.epw", 3, r"\d{4},1,", 13, 0.024),
        ("HND_Puerto.Lempira.787110_SWERA.epw", -6, r"\d{4},1,", 13, 0.024),
        ("NIC_Managua-Augusto.CES.787410_SWERA.epw", -6, r"\d{4},1,", 13, 0.024),
        ("pvgis_tmy.csv", 1, r"201801", 3, 0.024),
        ("nasa_power_monthly.csv", 8, r"ALLSKY_SFC_SW_DWN,", 2, 1),
        ("nasa_power_climatology.csv", 3, r"ALLSKY_SFC_SW_DWN,", 1, 1),
    ],
)
def test_real_downloads(shared, name, utc_offset, rows, column, kwh_m2_day):
    path = shared / "reference" / "weather" / name
    site = Site(**read(path.read_bytes())[0].values())
    january = [
        float(line.split(",")[column]) for line in path.read_text().splitlines() if re.match(rows, line)
    ]
    assert site.utc_offset == utc_offset
    assert site.ghi_kwh_m2_day[0] == pytest.approx(kwh_m2_day * np.mean(january), abs=1e-4)


def test_the_real_daily_download_lacks_sunshine(shared):
    with pytest.raises(ReadError, match=r"no sunshine.*ALLSKY_SFC_SW_DWN"):
        read((shared / "reference" / "weather" / "nasa_power_daily.csv").read_bytes())
