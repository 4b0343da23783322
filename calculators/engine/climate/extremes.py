"""The temperatures that equipment must be chosen for, estimated from monthly means."""

import numpy as np

from calculators.engine.climate.pv import Mount, cell_temp_c
from calculators.engine.climate.site import Site
from calculators.engine.climate.weather import temp_range_c
from calculators.engine.schema import Result

_TROPIC_DEG = 23.44
# Assumed gaps between the usual night or afternoon and the extreme one, in the tropics and elsewhere.
_COLD_SNAP_K = (8.0, 20.0)
_HEAT_WAVE_K = (5.0, 8.0)
_FULL_SUN_W_M2 = 1000.0
_LIGHT_AIR_M_S = 1.0


class DesignTemperatures(Result):
    coldest_c: float  # a string's open-circuit voltage is highest at dawn on this day
    hottest_air_c: float  # derates cables, inverters and generators
    hottest_cell_c: float  # a string's working voltage is lowest


def design_temperatures(site: Site, mount: Mount = "roof") -> DesignTemperatures:
    """Recorded hours can only widen the range, since one typical year seldom holds the extremes."""
    zone = int(abs(site.latitude) > _TROPIC_DEG)
    half_range_c = temp_range_c(site) / 2
    coldest_c = float(np.min(site.air_temp_c - half_range_c)) - _COLD_SNAP_K[zone]
    hottest_c = float(np.max(site.air_temp_c + half_range_c)) + _HEAT_WAVE_K[zone]
    if site.hourly and site.hourly.air_temp_c:
        coldest_c = min(coldest_c, *site.hourly.air_temp_c)
        hottest_c = max(hottest_c, *site.hourly.air_temp_c)
    cell_c = cell_temp_c(np.array(_FULL_SUN_W_M2), np.array(hottest_c), np.array(_LIGHT_AIR_M_S), mount)
    return DesignTemperatures(
        coldest_c=round(coldest_c, 1),
        hottest_air_c=round(hottest_c, 1),
        hottest_cell_c=round(float(cell_c), 1),
    )
