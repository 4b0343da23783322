import contextlib
from datetime import datetime, timedelta

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from calculators.engine.year import DAYS_IN_MONTH, MONTH_NAMES, monthly_sums
from calculators.uploads.profiles import read_profile
from catalog.readers.errors import Dialogue, Question, ReadError
from tests.files import WAYS, as_csv, as_xlsx

MONDAY = datetime(2024, 1, 1)
BILLS = [310, 280, 330, 400, 380, 300, 250, 240, 260, 300, 320, 350]


def read(source, **answers):
    return read_profile(source, Dialogue(answers))


def notes(source, **answers):
    dialogue = Dialogue(answers)
    read_profile(source, dialogue)
    return " ".join(dialogue.notes)


def log(values, minutes=60, start=MONDAY, heading="Load (kW)"):
    return [["Time", heading], *([start + timedelta(minutes=minutes * n), v] for n, v in enumerate(values))]


def days_of(found):
    return np.array(found.profile.hourly_kw).reshape(365, 24)


@pytest.mark.parametrize("way", WAYS)
def test_the_same_however_it_is_saved(way):
    watts = [400.5 + 100 * hour for hour in range(24)]
    found = read(WAYS[way](log(watts * 3, start=datetime(2024, 3, 1), heading="Power (W)")))
    assert (found.daily_kwh, found.peak_kw, found.days) == (pytest.approx(sum(watts) / 1000), 2.7005, 3)
    assert days_of(found)[100] == pytest.approx(np.array(watts) / 1000)


@pytest.mark.parametrize("per_hour", [1, 4])
@pytest.mark.parametrize("stamped", [True, False])
def test_a_leap_year_keeps_its_dates(per_hour, stamped):
    def year(values):
        return read(as_csv(row if stamped else row[1:] for row in log(values, 60 // per_hour)))

    values = np.ones((366, 24 * per_hour))
    assert year(values.ravel()).daily_kwh == 24
    values[31 + 29] = 2
    assert np.flatnonzero(days_of(year(values.ravel()))[:, 0] == 2).tolist() == [31 + 28]


@pytest.mark.parametrize(("value", "unit"), [(0.5, "kW"), (500, "W"), (0.125, "kWh"), (125, "Wh")])
def test_96_quarter_hours(value, unit):
    bare = f"{value}\n" * 96
    with pytest.raises(Question, match="What unit"):
        read(bare)
    stamped = as_csv(log([value] * 96, 15, heading=unit))
    for found in (
        read(bare, unit=unit),
        read(f"{unit}\n{bare}"),
        read(f"{value} {unit}\n" * 96),
        read(stamped),
    ):
        assert (found.daily_kwh, found.peak_kw) == (12, 0.5)


@pytest.mark.parametrize("heading", ["", "kW\n", "Load, kW\n"])
def test_24_lines_with_a_decimal_comma(heading):
    assert read(heading + "1,5\n" * 24, unit="kW").daily_kwh == 36


def test_a_comma_before_three_digits_still_separates_time_and_reading():
    assert read(as_csv(log([500] * 24)[1:]), unit="W").daily_kwh == 12


def test_the_peak_within_an_hour_is_kept():
    found = read(as_csv(log([1] * 600 + [7] + [1] * 839, 1)))
    assert found.profile.peak_kw == 7
    assert days_of(found)[0, 10] == pytest.approx(1.1)


HOURS = range(24)


@pytest.mark.parametrize(
    "rows",
    [
        [["Hour", "kW"], *([h, h] for h in HOURS)],
        [["Hour", "kW"], *([h + 1, h] for h in HOURS)],
        [["Time", "kW"], *([f"{h:02}:00-{h + 1:02}:00", h] for h in HOURS)],
        [["Time", "kW"], *([f"{h % 12 or 12} {'AP'[h // 12]}M", h] for h in HOURS)],
        [["Time", "kW"], *([f"{h % 24}:00", h % 24] for h in range(6, 30))],
        [["Date", "Time", "kW"], *(["05/03/2024" * (not h), f"{h}:00", h] for h in HOURS)],
        [["Year", "Month", "Day", "Hour", "kW"], *([2024, 3, 5, h, h] for h in HOURS)],
        [["Time", "Voltage (V)", "PV (kW)", "Load (kW)"], *([f"{h}:00", 230, 3, h] for h in HOURS)],
        [
            ["Load in kW"],
            ["Date", *(f"{h}:00" for h in HOURS)],
            ["2024-03-05", *HOURS],
            ["2024-03-06", *HOURS],
        ],
        [["kW", *HOURS]],
        [["Time", "Value", "Unit"], *([f"{h}:00", 1000 * h, "W"] for h in HOURS)],
        [["Hour", "Lights (kW)", "Fans (kW)", "Total (kW)"], *([h, h / 2, h / 2, h] for h in HOURS)],
        [["Time", "kWh/h"], *([f"{h}:{minute}", h] for h in HOURS for minute in ("00", "30"))],
        [["Time", "Load"], ["", "kW"], *([f"{h}:00", h] for h in HOURS)],
        [["Time", "kW"], *log(HOURS)[:0:-1]],
        log([h % 24 for h in range(9, 33)], start=MONDAY + timedelta(hours=9)),
        log(HOURS, start=MONDAY + timedelta(hours=1)),
        [*log(HOURS), *log(HOURS)[5:9]],
        [*log(HOURS), ["End of report"]],
    ],
)
def test_layouts_of_a_day(rows):
    for data in (as_csv(rows), as_xlsx(rows)):
        assert days_of(read(data))[200].tolist() == list(HOURS)


def test_a_closing_reading_at_midnight_is_not_another_day():
    assert read(as_csv(log([*HOURS, 0]))).daily_kwh == sum(HOURS)


def test_a_week_repeats_with_its_weekend():
    data = as_csv(log([kw for kw in (5, 5, 1, 1, 5, 5, 5) for _ in HOURS], start=datetime(2024, 3, 7)))
    assert days_of(read(data))[:14, 0].tolist() == [5, 5, 5, 5, 5, 1, 1] * 2
    assert "7 days were recorded" in notes(data)


def test_some_months_keep_their_dates():
    data = as_csv(log([2] * 24 * 31 + [4] * 24 * 30, start=datetime(2023, 3, 1)))
    days = days_of(read(data))[:, 0]
    assert days[59:120].tolist() == [2] * 31 + [4] * 30
    assert days.mean() == pytest.approx(3, rel=0.05)
    assert "the rest of the year repeats them" in notes(data)


def test_a_year_from_july_is_put_in_calendar_order():
    data = as_csv(log([7] * 24 * 184 + [1] * 24 * 181, start=datetime(2022, 7, 1)))
    assert days_of(read(data))[:, 0].tolist() == [1] * 181 + [7] * 184


@pytest.mark.parametrize("gap", ["", "n/a", -999, "#DIV/0!", None])
def test_a_gap_is_filled_and_told_not_taken_as_zero(gap):
    rows = log(list(HOURS) * 3)
    rows[30:35] = [] if gap is None else [[moment, gap] for moment, _ in rows[30:35]]
    assert read(as_csv(rows)).daily_kwh == sum(HOURS)
    assert "filled" in notes(as_csv(rows))


def test_utc_is_moved_to_local_time_when_asked():
    data = as_csv([["Time", "kW"], *([f"{moment.isoformat()}Z", kw] for moment, kw in log(HOURS)[1:])])
    assert "marked as UTC" in notes(data)
    assert days_of(read(data, utc_offset="1"))[0, :3].tolist() == [23, 0, 1]


@pytest.mark.parametrize(
    ("rows", "key", "answer", "daily_kwh"),
    [
        ([["kW"], *[[2]] * 72], "step", "60", 48),
        ([["W"], *[["1.500"]] * 24], "decimal", "comma", 36),
        ([["Month", "kWh"], ["January", 310]], "step", "month", 10),
        ([["Date", "kWh"], ["2024-03-05", 10]], "step", "day", 10),
        ([["Month", "kWh"], ["January", 620], ["March", 620], ["May", 620]], "period", "between", 10),
        (log([2] * 23 + [-1]), "negative", "zero", 46),
        (log(range(5000, 5098, 2), heading="kWh"), "readings", "running", 48),
        ([*log([1] * 24), *log([2] * 24)[1:]], "repeats", "add", 72),
        ([["L1 (kW)", "L2 (kW)"], *[[1.5, 2]] * 24], "column", "all", 84),
        ([["L1 (kW)", "L2 (kW)"], *[[1.5, 2]] * 24], "column", "L2", 48),
    ],
)
def test_doubts_are_asked(rows, key, answer, daily_kwh):
    with pytest.raises(Question) as asked:
        read(as_csv(rows))
    assert asked.value.key == key
    assert read(as_csv(rows), **{key: answer}).daily_kwh == daily_kwh


@pytest.mark.parametrize(
    "rows",
    [
        [["Month", "kWh"], *zip(MONTH_NAMES, BILLS, strict=True)],
        [["Month", "Units"], *zip(range(1, 13), BILLS, strict=True)],
        [
            ["Month", "kWh"],
            *([f"{MONTH_NAMES[m % 12][:3]}-{23 + m // 12}", BILLS[m % 12]] for m in range(6, 18)),
        ],
        [["Date", "kWh", "Amount (₦)"], *([f"01/{m + 1:02}/2023", b, b * 209] for m, b in enumerate(BILLS))],
        [["Month", "kWh"], *([f"2023-{m + 1:02}", b] for m, b in enumerate(BILLS))],
        [["", *MONTH_NAMES], ["kWh", *BILLS]],
        [["kWh"], *([bill] for bill in BILLS)],
    ],
)
def test_twelve_bills(rows):
    found = read(as_csv(rows))
    assert monthly_sums(np.array(found.profile.hourly_kw)) == pytest.approx(BILLS)
    assert found.profile.peak_kw is None
    assert "assumed" in notes(as_csv(rows))


def test_bills_in_money_ask_the_tariff():
    data = as_csv(
        [["Month", "Paid"], *([name, f"₦{b * 200:,}"] for name, b in zip(MONTH_NAMES, BILLS, strict=True))]
    )
    with pytest.raises(Question, match="one kWh"):
        read(data)
    assert days_of(read(data, tariff="₦200", shape="flat"))[0] == pytest.approx(310 / DAYS_IN_MONTH[0] / 24)


@pytest.mark.parametrize(
    "data",
    [
        "Month,kWh\nJan,3100\nFeb,2800\nMar,3100\n",
        "Month, kWh\nJanuary, 3,100\nFebruary, 2,800\nMarch, 3,100.0",
        "Jan 3100kWh\nFeb 2800kWh\nMar 3100kWh",
        "January: 3100 kWh\nFebruary: 2800 kWh\nMarch: 3100 kWh",
        "Month,kWh/day\nJan,100\nFeb,100\nMar,100\n",
    ],
)
def test_three_bills_stand_for_the_year(data):
    assert read(data).daily_kwh == pytest.approx(100)
    assert "no bill for April" in notes(data)


def test_daily_energy():
    assert read(as_csv(log([10, 14] * 15, 1440, heading="Energy (kWh)"))).daily_kwh == 12


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        (log([0] * 24), "no load"),
        (log([1] * 8), "only 8 of the day's 24 hours"),
        (log([1]), "one moment"),
        (log([1] * 24, heading="Current (A)"), "in amps"),
        (log([2e6] * 24), "Check the unit"),
        ([*log([1] * 24), ["31/31/2024 10:00", 1]], "Line 26"),
        ([*log([1] * 24), [datetime(2099, 1, 1), 1]], "more than ten years"),
        ([["Month", "kW"], *zip(MONTH_NAMES, BILLS, strict=True)], "must be energy"),
    ],
)
def test_refusals_name_the_cause(rows, cause):
    with pytest.raises(ReadError, match=cause):
        read(as_csv(rows))


@pytest.mark.parametrize(
    ("name", "unit", "total_kwh", "peak_kw"),
    [
        ("St. Dominics Hospital.csv", "", 420.7, 35.56),
        ("Ouessant_data_2016.csv", "kW", 6_774_979, 1707),
        ("test_site.csv", "kW", 209_381, 100.2),
        ("HOSPITAL_Tier-2.xlsx", "W", 13_794, 11.2),
    ],
)
def test_real_files(shared, name, unit, total_kwh, peak_kw):
    data = (shared / "reference/uploads" / name).read_bytes()
    if unit:
        with pytest.raises(Question, match="What unit"):
            read(data)
    found = read(data, unit=unit)
    assert found.daily_kwh * found.days == pytest.approx(total_kwh, abs=0.5)
    assert found.peak_kw == pytest.approx(peak_kw, abs=0.05)


@given(st.sampled_from([1, 5, 10, 15, 30, 60]), st.integers(1, 3), st.integers(0, 2**32), st.booleans())
def test_energy_and_peak_are_kept_at_any_step(minutes, days, seed, as_energy):
    power_kw = np.random.default_rng(seed).integers(1, 900, days * 1440 // minutes) * 0.6
    values = power_kw * minutes / 60 if as_energy else power_kw
    found = read(as_csv(log(values.round(6), minutes, heading="kWh" if as_energy else "kW")))
    assert found.daily_kwh == pytest.approx(power_kw.mean() * 24)
    assert found.peak_kw == pytest.approx(power_kw.max())


HEADINGS = ["Time", "Hour", "Month", "Day", "Date", "kW", "kWh", "Jan", "00:00", ""]
CELLS = [
    "",
    "0",
    "2",
    "13",
    "1e300",
    "-1",
    "n/a",
    "18:00",
    "2024-03-01",
    "1/2/24 6:00",
    "Feb",
    "Mon",
    "45000",
    "x",
]


@given(
    st.lists(st.sampled_from(HEADINGS), min_size=3, max_size=3),
    st.lists(st.lists(st.sampled_from(CELLS), min_size=3, max_size=3), max_size=6),
    st.sampled_from([1, 4, 12]),
)
def test_any_table_is_read_or_refused(headings, rows, times):
    answers = {"unit": "kWh", "negative": "zero", "repeats": "add", "dates": "dmy"}
    with contextlib.suppress(ReadError):
        assert read(as_csv([headings, *rows * times]), **answers).daily_kwh >= 0
