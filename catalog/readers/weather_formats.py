"""EPW, TMY3 and PVGIS files, through pvlib's readers."""

import io
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from catalog.readers.errors import Dialogue, ReadError
from catalog.readers.weather_file import Record, on_calendar

# pvlib's names, ours, and the factor between their units.
_QUANTITIES = {
    "ghi": ("ghi_w_m2", 1),
    "dni": ("dni_w_m2", 1),
    "dhi": ("dhi_w_m2", 1),
    "temp_air": ("air_temp_c", 1),
    "wind_speed": ("wind_m_s", 1),
    "relative_humidity": ("relative_humidity", 0.01),
}
_EPW_TIME_OFFSET = re.compile(r"Irradiance Time Offset \(h\): *(-?[0-9.]+)")
_PVGIS_ADVICE = "From PVGIS, download the typical year (TMY), or hourly data for a fixed slope of 0."


@contextmanager
def _parsing(kind: str) -> Iterator[None]:
    """pvlib trusts its files, so a damaged one fails in any of these ways."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except ReadError:
        raise
    except (ValueError, LookupError, TypeError, AttributeError, ArithmeticError, RecursionError):
        raise ReadError(
            f"This looks like {kind} file, but it is damaged, edited or cut short. Download it again."
        ) from None


def _readings(table: Any) -> dict[str, Any]:
    from pandas import to_numeric

    return {
        ours: to_numeric(table[theirs], errors="coerce") * factor
        for theirs, (ours, factor) in _QUANTITIES.items()
        if theirs in table
    }


def epw(text: str, dialogue: Dialogue) -> Record:
    """Hour 1 is the mean from midnight to 01:00."""
    from pvlib.iotools import read_epw

    with _parsing("an EPW"):
        # Any leap year will do for pvlib's index; the rows keep their own months and days.
        table, about = read_epw(io.StringIO(text), coerce_year=2000)
        years = [line.partition(",")[0] for line in text.split("\n")[8:] if line]
        calendar = on_calendar(_readings(table), years, table["month"], table["day"], table["hour"] - 1)
        zone, name, sample_h = about["TZ"], about["city"], 0.5
        from_pvgis = (about["city"], about["data_type"]) == ("unknown", "ECMWF/ERA")
        if from_pvgis:
            offset = _EPW_TIME_OFFSET.search(text, 0, 5000)
            name, sample_h = "", _pvgis_sample_h(1 + float(offset[1]) if offset else None, dialogue)
    return Record(
        "PVGIS EPW" if from_pvgis else "EPW",
        about["latitude"],
        about["longitude"],
        *calendar,
        name=name,
        elevation_m=about["altitude"],
        # PVGIS heads its EPW files with a zone worked out from the longitude, yet may keep the hours in UTC.
        utc_offset=None if from_pvgis else zone,
        clocks=(0.0, zone) if from_pvgis else (zone,),
        sample_h=sample_h,
    )


def tmy3(text: str) -> Record:
    """01:00 is the mean from midnight."""
    from pvlib.iotools import read_tmy3

    with _parsing("a TMY3"):
        table, about = read_tmy3(io.StringIO(text))
        date = table["Date (MM/DD/YYYY)"].str.split("/", expand=True)
        # Not from pvlib's index, which moves the last hour of a leap year's 28 February.
        hour = (table["Time (HH:MM)"].str.partition(":")[0].astype(int) - 1) % 24
        calendar = on_calendar(_readings(table), date[2], date[0], date[1], hour)
    return Record(
        "TMY3",
        about["latitude"],
        about["longitude"],
        *calendar,
        name=about["Name"],
        elevation_m=about["altitude"],
        utc_offset=about["TZ"],
        clocks=(about["TZ"],),
    )


def pvgis(text: str, layout: str, dialogue: Dialogue) -> Record:
    """Times are UTC, and sunshine is that of one moment in each hour. `layout` is "csv" or "json"."""
    from pvlib.iotools import read_pvgis_hourly, read_pvgis_tmy

    typical = "time(UTC)" in text
    if not typical and "H_sun" not in text:
        raise ReadError(f"This PVGIS file does not hold hourly sunshine. {_PVGIS_ADVICE}")
    with _parsing("a PVGIS"):
        if typical:
            table, about = read_pvgis_tmy(io.BytesIO(text.encode()), layout)
        else:
            table, about = read_pvgis_hourly(io.StringIO(text), layout)
        place, times = about["inputs"].get("location", about["inputs"]), table.index
        if typical:
            offset_h = place.get("irradiance_time_offset", place.get("irradiance time offset"))
        else:
            table, offset_h = _on_level_ground(table, about["inputs"]), times[0].minute / 60
        return Record(
            "PVGIS typical year" if typical else "PVGIS hourly",
            float(place["latitude"]),
            float(place["longitude"]),
            *on_calendar(_readings(table), times.year, times.month, times.day, times.hour),
            elevation_m=float(place["elevation"]),
            sample_h=_pvgis_sample_h(offset_h, dialogue),
        )


def _pvgis_sample_h(offset_h: float | None, dialogue: Dialogue) -> float:
    if offset_h is None or not -1 <= offset_h <= 1:
        dialogue.remark(
            "The file does not say when in each hour the sun was read. A quarter past is assumed."
        )
        return 0.25
    return offset_h


def _on_level_ground(table: Any, inputs: dict[str, Any]) -> Any:
    """An hourly series is for a plane that the user chose."""
    fixed = inputs.get("mounting_system", {}).get("fixed")
    slope = str(fixed["slope"]["value"]) if fixed else inputs.get("Slope", "")
    if not re.match(r"0(\.0*)?( |$)", slope) or not (fixed or "Azimuth" in inputs):
        raise ReadError(
            f"This PVGIS file is for a tilted or tracking panel, not level ground. {_PVGIS_ADVICE}"
        )
    if "poa_global" in table:
        return table.assign(ghi=table["poa_global"])
    return table.assign(ghi=table["poa_direct"] + table["poa_sky_diffuse"], dhi=table["poa_sky_diffuse"])
