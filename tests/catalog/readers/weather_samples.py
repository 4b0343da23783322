"""Weather files in each format, written from one made-up climate whose right reading is known.

The place is 9° N, 15° E, where UTC+1 is mean solar time. The sun is a half sine from 06:00 to 18:00.
"""

import json
from datetime import datetime, timedelta

import numpy as np

MONTHS = ("JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC")
GHI_KWH_M2_DAY = [5.5, 5.8, 6.0, 5.9, 5.4, 4.9, 4.4, 4.1, 4.7, 5.3, 5.7, 5.6]
AIR_TEMP_C = [20.0 + month for month in range(12)]


def ghi_w_m2(month, local_h):
    return 1000 * GHI_KWH_M2_DAY[month - 1] * np.pi / 24 * max(0.0, np.sin(np.pi * (local_h % 24 - 6) / 12))


def air_temp_c(month, local_h):
    return AIR_TEMP_C[month - 1] + (4 if local_h % 24 >= 12 else -4)


def hours(year=2023, years=1):
    start = datetime(year, 1, 1)
    return [start + timedelta(hours=h) for h in range(24 * (datetime(year + years, 1, 1) - start).days)]


def epw(place="Test town,-,XXX,Made up,0,9.0,15.0,1.0,400", comment="", ahead_h=0.5, year=2023):
    """`ahead_h` is the local time of the reading in the day's first row."""
    lines = [f"LOCATION,{place}", "DESIGN CONDITIONS,0", "TYPICAL/EXTREME PERIODS,0", "GROUND TEMPERATURES,0"]
    lines += ["HOLIDAYS/DAYLIGHT SAVINGS,No,0,0,0", "COMMENTS 1,", f"COMMENTS 2,{comment}"]
    lines.append("DATA PERIODS,1,1,Data,Sunday,1/1,12/31")
    for t in hours(year):
        ghi, air = ghi_w_m2(t.month, t.hour + ahead_h), air_temp_c(t.month, t.hour + ahead_h)
        lines.append(
            f"{t.year},{t.month},{t.day},{t.hour + 1},60,?,{air},10,55,97000,9999,9999,9999,{ghi:.1f},9999,"
            f"{0.4 * ghi:.1f},999999,999999,999999,9999,90,2.5,"
            "99,99,9999,99999,9,999999999,999,.999,999,99,999,999,99"
        )
    return "\n".join(lines) + "\n"


def tmy3():
    lines = ['1,"TEST TOWN, AIRPORT",XX,1.0,9.0,15.0,400']
    lines.append("Date (MM/DD/YYYY),Time (HH:MM),GHI (W/m^2),Dry-bulb (C),RHum (%),Wspd (m/s)")
    for t in hours():
        year = 1988 if t.month == 2 else 1990 + t.month  # typical months, one from a leap year
        ghi, air = ghi_w_m2(t.month, t.hour + 0.5), air_temp_c(t.month, t.hour)
        lines.append(f"{t:%m/%d}/{year},{t.hour + 1:02}:00,{ghi:.1f},{air},55,-9900")
    return "\n".join(lines) + "\n"


def _pvgis_rows(sun, minute=0):
    """In UTC, with the sun read at ten past."""
    for t in hours():
        ghi, air = round(ghi_w_m2(t.month, t.hour + 1 + 1 / 6), 2), air_temp_c(t.month, t.hour + 1)
        yield f"{t:%Y%m%d:%H}{minute:02}", {sun: ghi, "T2m": air, "WS10m": 2.5}


def _pvgis_csv(middle, time, rows):
    lines = [
        "Latitude (decimal degrees):\t9.000",
        "Longitude (decimal degrees):\t15.000",
        "Elevation (m):\t400",
    ]
    lines += [*middle, ",".join([time, *rows[0][1]])]
    lines += [",".join([stamp, *map(str, cells.values())]) for stamp, cells in rows]
    return "\r\n".join([*lines, "", "T2m: 2-m air temperature (degree Celsius)"])


def pvgis_tmy():
    middle = ["Irradiance Time Offset (h): 0.1667", "month,year", *(f"{m},2023" for m in range(1, 13))]
    return _pvgis_csv(middle, "time(UTC)", list(_pvgis_rows("G(h)")))


def pvgis_tmy_json():
    place = {"latitude": 9.0, "longitude": 15.0, "elevation": 400.0, "irradiance_time_offset": 0.1667}
    rows = [{"time(UTC)": stamp, **cells} for stamp, cells in _pvgis_rows("G(h)")]
    outputs = {"months_selected": [], "tmy_hourly": rows}
    return json.dumps({"inputs": {"location": place}, "outputs": outputs, "meta": {"inputs": {}}})


def pvgis_epw(ahead_h=1 + 1 / 6):
    place = "unknown,-,unknown,ECMWF/ERA,unknown,9.0,15.0,1,400"
    return epw(place, "Irradiance Time Offset (h):-0.8333", ahead_h)


def pvgis_hourly(slope=0):
    rows = [(stamp, cells | {"H_sun": 0, "Int": 0.0}) for stamp, cells in _pvgis_rows("G(i)", 10)]
    middle = ["Radiation database:\tPVGIS-SARAH3", "", "", f"Slope: {slope} deg. ", "Azimuth: 0 deg. "]
    return _pvgis_csv(middle, "time", rows)


def _nasa(unit, rows, clock="LST", longitude=15.0):
    header = [
        "-BEGIN HEADER-",
        f"Dates (month/day/year): 01/01/2023 through 12/31/2023 in {clock}",
        f"Location: latitude  9.0   longitude {longitude} ",
        "elevation from MERRA-2: Average for 0.5 x 0.625 degree lat/lon region = 400.0 meters",
        f"ALLSKY_SFC_SW_DWN     All Sky Surface Shortwave Downward Irradiance ({unit}) ",
        "T2M                   Temperature at 2 Meters (C) ",
        "-END HEADER-",
    ]
    return "\n".join([*header, *rows]) + "\n"


def nasa_hourly(unit="Wh/m^2", factor=1.0, clock="LST", longitude=15.0, times=None, scale=lambda t: 1):
    """`scale` gives each hour's share of the usual sun, or None for a gap."""
    rows = ["YEAR,MO,DY,HR,ALLSKY_SFC_SW_DWN,T2M"]
    for t in times or hours():
        local_h = t.hour + 0.5 + (longitude / 15 if clock == "UTC" else 0)
        ghi = -999 if scale(t) is None else factor * scale(t) * ghi_w_m2(t.month, local_h)
        rows.append(f"{t.year},{t.month},{t.day},{t.hour},{ghi:.5g},{air_temp_c(t.month, local_h)}")
    return _nasa(unit, rows, clock, longitude)


def nasa_daily(unit="kW-hr/m^2/day", factor=1.0, by_number=False):
    rows = [f"YEAR,{'DOY' if by_number else 'MO,DY'},ALLSKY_SFC_SW_DWN,T2M,T2M_MAX,T2M_MIN,WS2M"]
    for t in hours(2023, 2)[::24]:
        air, date = AIR_TEMP_C[t.month - 1], t.strftime("%Y,%j" if by_number else "%Y,%m,%d")
        rows.append(f"{date},{factor * GHI_KWH_M2_DAY[t.month - 1]:.4f},{air},{air + 5},{air - 3},1.496")
    return _nasa(unit, rows)


def _row(*first, values):
    return ",".join(map(str, [*first, *values, 5.0]))


def nasa_monthly():
    rows = [f"PARAMETER,YEAR,{','.join(MONTHS)},ANN"]
    for year, scale in ((2021, 0.9), (2022, 1.1), (2023, None)):
        ghi = [round(scale * value, 4) for value in GHI_KWH_M2_DAY] if scale else [7] * 3 + [-999] * 9
        rows += [_row("ALLSKY_SFC_SW_DWN", year, values=ghi), _row("T2M", year, values=AIR_TEMP_C)]
        rows += [_row("T2M_MAX", year, values=[44] * 12), _row("T2M_MIN", year, values=[12] * 12)]
    return _nasa("kW-hr/m^2/day", rows)


def nasa_climatology(with_air=True):
    rows = [f"PARAMETER,{','.join(MONTHS)},ANN", _row("ALLSKY_SFC_SW_DWN", values=GHI_KWH_M2_DAY)]
    return _nasa("kW-hr/m^2/day", rows + [_row("T2M", values=AIR_TEMP_C)] * with_air)


def nasa_json(keys=(*MONTHS, "ANN"), unit="kW-hr/m^2/day", **changes):
    series = {
        "ALLSKY_SFC_SW_DWN": [*GHI_KWH_M2_DAY, 5.3],
        "T2M": [*AIR_TEMP_C, 25.5],
        "T2M_RANGE": [11.0] * 13,
        "WS10M": [2.5] * 13,
        "RH2M": [55.0] * 13,
    } | changes
    return json.dumps(
        {
            "type": "Feature",
            "geometry": {"type": "Point", "coordinates": [15.0, 9.0, 400.0]},
            "properties": {
                "parameter": {name: dict(zip(keys, row, strict=True)) for name, row in series.items()}
            },
            "header": {"fill_value": -999.0, "time_standard": "LST"},
            "parameters": {"ALLSKY_SFC_SW_DWN": {"units": unit}, "T2M": {"units": "C"}},
        }
    )
