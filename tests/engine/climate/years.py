"""Recorded years: three that ship with pvlib, and those among the outside sample files."""

from functools import cache
from pathlib import Path

import pvlib

from calculators.engine.climate.site import Site
from calculators.engine.climate.weather import monthly_means
from catalog.readers.errors import Dialogue
from catalog.readers.weather import read_weather

IN_PVLIB = {"Greensboro": "723170TYA.CSV", "Sand Point": "703165TY.csv", "Miami": "12839.tm2"}
OUTSIDE = {
    "Addis Ababa": "ETH_Addis.Ababa-Bole.634500_SWERA.epw",
    "Puerto Lempira": "HND_Puerto.Lempira.787110_SWERA.epw",
    "Managua": "NIC_Managua-Augusto.CES.787410_SWERA.epw",
    "Maroua": "CMR_Maroua_NASA_POWER_hourly_2021-2025.csv",
    "Piedmont": "pvgis_tmy.csv",
}
_MAROUA_YEARS = ("2021", "2022", "2023", "2024")


@cache
def _read(path, year=""):
    if path.suffix == ".tm2":
        return _read_tmy2(path)
    return Site(**read_weather(path.read_bytes(), Dialogue({"year": year, "dark_days": "fill"})).values())


def _read_tmy2(path):
    table, about = pvlib.iotools.read_tmy2(path)
    hourly = {
        "ghi_w_m2": table["GHI"],
        "dni_w_m2": table["DNI"],
        "dhi_w_m2": table["DHI"],
        "air_temp_c": table["DryBulb"] / 10,
        "wind_m_s": table["Wspd"] / 10,
        "relative_humidity": table["RHum"] / 100,
    }
    return Site(
        latitude=about["latitude"],
        longitude=about["longitude"],
        utc_offset=about["TZ"],
        ghi_kwh_m2_day=(monthly_means(hourly["ghi_w_m2"]) * 0.024).tolist(),
        air_temp_c=monthly_means(hourly["air_temp_c"]).tolist(),
        hourly={name: values.tolist() for name, values in hourly.items()},
    )


def _path(place, shared):
    if place in IN_PVLIB:
        return Path(pvlib.__file__).parent / "data" / IN_PVLIB[place]
    return shared / "reference" / "weather" / OUTSIDE[place]


def recorded(place, shared=None):
    """A site for each year on record."""
    return [_read(_path(place, shared), year) for year in (_MAROUA_YEARS if place == "Maroua" else [""])]


def means_only(place, shared=None):
    """No more than a user would type: twelve means each of sunshine and temperature."""
    kept = {"latitude", "longitude", "utc_offset", "ghi_kwh_m2_day", "air_temp_c"}
    return Site(**_read(_path(place, shared)).model_dump(include=kept))
