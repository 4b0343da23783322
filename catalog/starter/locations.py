from functools import cache
from typing import Any

from catalog.models import Location
from catalog.models.bulk import insert_values
from catalog.models.locations import geopolitical_zone
from catalog.starter.files import read

_NOTE = "Sunshine: NASA POWER. Climate: CRU CL 1.0. Place: GeoNames (CC BY 4.0)."
_NUMBERS = ("latitude", "longitude", "elevation_m", "utc_offset")
_MONTHLY = ("ghi_kwh_m2_day", "air_temp_c", "daily_temp_range_c", "wind_m_s", "relative_humidity")


@cache
def _towns() -> list[dict[str, Any]]:
    """As the database takes them; building 1,183 models would take ten times as long."""
    return [
        {
            **cells,
            **{name: float(cells[name]) if cells[name] else None for name in _NUMBERS},
            **{name: f"[{cells[name].replace(' ', ', ')}]" if cells[name] else None for name in _MONTHLY},
            "population": int(cells["population"]),
            "zone": geopolitical_zone(cells["country_code"], cells["region"]),
            "note": _NOTE,
        }
        for cells in read("locations")
    ]


def load() -> None:
    taken = set(Location.objects.values_list("name", "region", "country"))
    towns = [town for town in _towns() if (town["name"], town["region"], town["country"]) not in taken]
    insert_values(Location, list(_towns()[0]), [list(town.values()) for town in towns])
