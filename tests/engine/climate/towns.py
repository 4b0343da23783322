"""The starter catalog's towns, without a database."""

from calculators.engine.climate.site import Site
from catalog.starter.files import read

_MONTHLY = ("ghi_kwh_m2_day", "air_temp_c", "daily_temp_range_c", "wind_m_s", "relative_humidity")


def site_of(row):
    values = {name: row[name] for name in ("name", "latitude", "longitude", "utc_offset")}
    return Site(**values, **{name: row[name].split() for name in _MONTHLY if row[name]})


def town(name):
    return site_of(next(row for row in read("locations") if row["name"] == name))
