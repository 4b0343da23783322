"""NASA POWER's hourly, daily, monthly and climatology layouts, as CSV or JSON."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np

from catalog.readers.errors import Dialogue, Question, ReadError, listed, quoted
from catalog.readers.weather_file import Floats, Record, on_calendar

SUNSHINE = "ALLSKY_SFC_SW_DWN"

_MONTHS = ("JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC")
_TIME_COLUMNS = ("YEAR", "MO", "DY", "DOY", "HR")
_HEADINGS = re.compile(r"^(?:LAT,LON,)?YEAR,(?:MO,DY|DOY),.*|^PARAMETER,.*JAN,FEB.*", re.M | re.I)
_PARAMETER = re.compile(r"^([A-Z][A-Z0-9_]+) +.*\(([^()\n]*)\)$", re.M)
_NUMBER = r"(-?[0-9]{1,4}(?:\.[0-9]+)?)"
_HEADER_CHARACTERS = 20_000
# POWER's three "communities" give sunshine in different units. Each is here as a mean in W/m².
_HOURLY_UNITS = {"Wh/m^2": 1.0, "W/m^2": 1.0, "MJ/hr": 1e6 / 3600}
_DAILY_UNITS = {"kW-hr/m^2/day": 1000 / 24, "MJ/m^2/day": 1e6 / 86400, "W/m^2": 1.0}
_SPELLINGS = {"wm2": "W/m^2", "kwhm2day": "kW-hr/m^2/day", "mjm2hr": "MJ/hr", "mjm2hour": "MJ/hr"}
_WIND_2_M_IN_10_M = 0.748  # FAO-56's profile over short grass
_DAMAGED = "This looks like a NASA POWER file, but it is damaged, edited or cut short. Download it again."


@dataclass(frozen=True)
class _Download:
    times: dict[str, Floats]  # by POWER's column names; a climatology has no year
    parameters: dict[str, Floats]
    units: dict[str, str]
    latitude: float | None
    longitude: float | None
    elevation_m: float | None
    in_utc: bool


def is_csv(text: str) -> bool:
    return text.startswith("-BEGIN HEADER-") or bool(_HEADINGS.search(text, 0, _HEADER_CHARACTERS))


def from_csv(text: str, dialogue: Dialogue) -> Record:
    headings = _HEADINGS.search(text, 0, _HEADER_CHARACTERS)
    if not headings:
        raise ReadError(_DAMAGED)
    header, names = text[: headings.start()], [name.strip() for name in headings[0].upper().split(",")]
    columns = _columns(text[headings.end() :], names)
    latitude, longitude = (_stated(rf"{word} +{_NUMBER}", header) for word in ("latitude", "longitude"))
    if "LAT" in columns and "LON" in columns:
        places = np.unique(np.c_[columns.pop("LAT"), columns.pop("LON")], axis=0)
        if len(places) > 1:
            raise ReadError("This file covers a region. From NASA POWER, download a single point.")
        latitude, longitude = places[0].tolist()
    if "PARAMETER" in columns:
        times, parameters = _by_month(columns)
    else:
        times, parameters = {name: columns.pop(name) for name in _TIME_COLUMNS if name in columns}, columns
    elevation_m = _stated(rf"= *{_NUMBER} meters", header)
    units = dict(_PARAMETER.findall(header))
    return _record(
        _Download(times, parameters, units, latitude, longitude, elevation_m, " in UTC" in header), dialogue
    )


def _stated(pattern: str, header: str) -> float | None:
    found = re.search(pattern, header, re.I)
    return float(found[1]) if found else None


def _columns(body: str, names: list[str]) -> dict[str, Any]:
    """Cells that are not numbers are gaps."""
    from io import StringIO

    from pandas import read_csv, to_numeric

    try:
        table = read_csv(StringIO(body), names=names, low_memory=False)
    except ValueError:
        raise ReadError(_DAMAGED) from None
    if table.empty:
        raise ReadError("The file has headings but no readings.")
    if table.index.tolist() != list(range(len(table))):  # pandas takes surplus cells for an index
        raise ReadError(_DAMAGED)
    return {
        name: table[name].to_numpy(str)
        if name == "PARAMETER"
        else to_numeric(table[name], errors="coerce").to_numpy(float)
        for name in names
    }


def _by_month(columns: dict[str, Any]) -> tuple[dict[str, Floats], dict[str, Floats]]:
    """From a row for each parameter and year to a column for each parameter."""
    if not set(_MONTHS) <= set(columns):
        raise ReadError(_DAMAGED)
    names, cells = columns["PARAMETER"], np.column_stack([columns[month] for month in _MONTHS])
    years, row = np.unique(columns.get("YEAR", np.zeros(names.size)), return_inverse=True)
    if years.size * np.unique(names).size > 10_000:
        raise ReadError(_DAMAGED)
    parameters = {}
    for name in dict.fromkeys(names.tolist()):
        grid = np.full((years.size, 12), np.nan)
        grid[row[names == name]] = cells[names == name]
        parameters[name] = grid.ravel()
    times = {"MO": np.tile(np.arange(1.0, 13), years.size)}
    return times | ({"YEAR": np.repeat(years, 12)} if "YEAR" in columns else {}), parameters


def from_json(document: Any, dialogue: Dialogue) -> Record:
    if isinstance(document, dict) and "features" in document:
        raise ReadError("This file covers a region. From NASA POWER, download a single point.")
    try:
        series = document["properties"]["parameter"]
        longitude, latitude, *height = map(float, document["geometry"]["coordinates"])
        keys, times = _json_times(list(series.get(SUNSHINE) or next(iter(series.values()))))
        download = _Download(
            times,
            {name: np.fromiter(map(values.get, keys), float) for name, values in series.items()},
            {name: str(about["units"]) for name, about in document.get("parameters", {}).items()},
            latitude,
            longitude,
            height[0] if height else None,
            document.get("header", {}).get("time_standard") == "UTC",
        )
    except (ValueError, LookupError, TypeError, AttributeError, OverflowError, StopIteration):
        raise ReadError(_DAMAGED) from None
    return _record(download, dialogue)


def _json_times(keys: list[str]) -> tuple[list[str], dict[str, Floats]]:
    """Keys run JAN to DEC, or are YYYYMM, YYYYMMDD or YYYYMMDDHH. ANN and month 13 are the whole year."""
    if keys[0] in (*_MONTHS, "ANN"):
        return list(_MONTHS), {"MO": np.arange(1.0, 13)}
    keys = [key for key in keys if key[4:] != "13"]
    parts = {"YEAR": slice(0, 4), "MO": slice(4, 6), "DY": slice(6, 8), "HR": slice(8, 10)}
    return keys, {
        name: np.array([float(key[part]) for key in keys])
        for name, part in parts.items()
        if name in ("YEAR", "MO") or keys[0][part]
    }


def _record(download: _Download, dialogue: Dialogue) -> Record:
    times = download.times
    readings = _readings(download, dialogue)
    month, day = (
        _month_and_day(times["YEAR"], times["DOY"]) if "DOY" in times else (times["MO"], times.get("DY"))
    )
    step, years, grids = on_calendar(
        readings, times.get("YEAR", np.zeros(month.size)), month, day, times.get("HR")
    )
    latitude, longitude = download.latitude, download.longitude
    if latitude is None or longitude is None:
        lost = "The file's heading lines are missing."
        latitude = dialogue.number(
            Question("latitude", f"{lost} What is the latitude? South is negative.", unit="°"), -90, 90
        )
        longitude = dialogue.number(
            Question("longitude", f"{lost} What is the longitude? West is negative.", unit="°"), -180, 180
        )
    # POWER's "local solar time" is that of the 15° band around the place, whatever its clocks say.
    band = float(np.floor(longitude / 15 + 0.5))
    layout = (
        {"hour": "hourly", "day": "daily", "month": "monthly"}[step] if "YEAR" in times else "climatology"
    )
    return Record(
        f"NASA POWER {layout}",
        latitude,
        longitude,
        step,
        years,
        grids,
        elevation_m=download.elevation_m,
        clocks=(0.0,) if download.in_utc else (band,) if download.units else (band, 0.0),
    )


def _month_and_day(year: Floats, day_of_year: Floats) -> tuple[Floats, Floats]:
    if not ((year >= 1) & (year <= 9999) & (day_of_year >= 1) & (day_of_year <= 366)).all():
        raise ReadError(_DAMAGED)
    date = (year.astype(int) - 1970).astype("datetime64[Y]").astype("datetime64[D]") + (
        day_of_year.astype(int) - 1
    )
    month = date.astype("datetime64[M]")
    return month.astype(int) % 12 + 1.0, (date - month).astype(int) + 1.0


def _readings(download: _Download, dialogue: Dialogue) -> dict[str, Floats]:
    # -999 is POWER's fill value. It must go before any arithmetic could make it look like a reading.
    given = {name: np.where(values <= -99, np.nan, values) for name, values in download.parameters.items()}
    if SUNSHINE not in given:
        raise ReadError(
            f"This NASA POWER file has no sunshine: it holds only {listed(name[:20] for name in given)}. "
            f"Download it again with “All Sky Surface Shortwave Downward Irradiance” ({SUNSHINE}) ticked."
        )
    hourly, daily = "HR" in download.times, bool({"DY", "DOY"} & set(download.times))
    to_w_m2 = _sunshine_factor(download.units.get(SUNSHINE, ""), hourly, dialogue)
    readings = {"ghi_w_m2": given[SUNSHINE] * to_w_m2}
    if hourly and "ALLSKY_SFC_SW_DIFF" in given:
        readings["dhi_w_m2"] = given["ALLSKY_SFC_SW_DIFF"] * to_w_m2
    if "ALLSKY_SFC_SW_DNI" in given:
        dialogue.remark(
            "The file's direct sunshine is not used: it is worked out from the total, hour by hour."
        )
    # In monthly figures, T2M_MAX and T2M_MIN are the month's extremes and not those of a usual day.
    if daily and not hourly and {"T2M_MAX", "T2M_MIN"} <= set(given):
        given.setdefault("T2M_RANGE", given["T2M_MAX"] - given["T2M_MIN"])
        given.setdefault("T2M", (given["T2M_MAX"] + given["T2M_MIN"]) / 2)
    if "WS2M" in given and "WS10M" not in given:
        given["WS10M"] = given["WS2M"] / _WIND_2_M_IN_10_M
        dialogue.remark("Wind at 10 m was estimated from the file's wind at 2 m.")
    for theirs, ours, factor in (
        ("T2M", "air_temp_c", 1),
        ("T2M_RANGE", "daily_temp_range_c", 1),
        ("WS10M", "wind_m_s", 1),
        ("RH2M", "relative_humidity", 0.01),
    ):
        if theirs in given and not (hourly and theirs == "T2M_RANGE"):
            readings[ours] = given[theirs] * factor
    return readings


def _sunshine_factor(unit: str, hourly: bool, dialogue: Dialogue) -> float:
    def plain(text: str) -> str:
        return re.sub("[^a-z0-9]", "", text.lower().replace("²", "2"))

    factors = _HOURLY_UNITS if hourly else _DAILY_UNITS
    known = (_SPELLINGS | {plain(name): name for name in factors}).get(plain(unit))
    if known in factors:
        return factors[known]
    cause = f"We do not know the unit {quoted(unit)}." if unit else "The file does not give its units."
    question = Question("unit", f"{cause} Which unit is the sunshine in?", {name: name for name in factors})
    return factors[dialogue.choose(question)]
