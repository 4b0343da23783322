"""From sunshine on the array to direct current, for each kilowatt of modules when new."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from calculators.engine.climate.plane import DEFAULT_ALBEDO, TiltGoal, best_orientation, plane_irradiance
from calculators.engine.climate.site import Site
from calculators.engine.climate.sun import read_only
from calculators.engine.climate.weather import WeatherYear, monthly_means, weather_year
from calculators.engine.schema import Input, field
from calculators.engine.year import MONTH_OF_HOUR, Floats

Mount = Literal["roof", "open_rack", "flush"]

TILT_GOALS = {"year": "The most sun over the year", "worst_month": "The most sun in the dullest month"}
TYPICAL_POWER_COEFFICIENT_PER_K = -0.0037
_NOCT_C = 45.0
_MODULE_EFFICIENCY = 0.19
_STANDOFF_INCHES = {"open_rack": 4.0, "roof": 3.0, "flush": 1.0}
# Assumed: rain keeps the loss at PVWatts's 2 % in humid months; in dry ones dust gathers between washes.
_SOILING_HUMIDITIES = (0.3, 0.7)
_SOILING_LOSSES = (0.08, 0.02)


class ArraySetup(Input):
    """How the modules are mounted, and what they lose."""

    tilt_deg: float | None = field(
        "Tilt", None, unit="°", ge=0, le=90, help="0 is flat. Leave it blank for the best tilt."
    )
    azimuth_deg: float | None = field(
        "Facing",
        None,
        unit="°",
        ge=0,
        le=360,
        help="0 is north, 90 east, 180 south and 270 west. Leave it blank to face the equator.",
    )
    tilt_goal: TiltGoal | None = field(
        "Choose the tilt for",
        None,
        choices=TILT_GOALS,
        help="For a blank tilt. Unless you choose: the dullest month off the grid, otherwise the year.",
        folded=True,
    )
    mount: Mount = field(
        "Mounting",
        "roof",
        choices={
            "roof": "On roof rails, with a hand's width of air beneath",
            "open_rack": "On an open frame",
            "flush": "Almost touching the roof",
        },
        help="Panels with less air behind them run hotter and give less.",
    )
    albedo: float = field(
        "Light reflected by the ground",
        DEFAULT_ALBEDO,
        unit="%",
        ge=0,
        le=1,
        help="About 20 % for grass or soil, 35 % for sand and 70 % for snow.",
        folded=True,
    )
    monthly_soiling: tuple[Annotated[float, Field(ge=0, le=0.9)], ...] | None = field(
        "Light lost to dust",
        None,
        unit="%",
        min_length=12,
        max_length=12,
        help="If blank, we assume 2 % in humid months, rising to 8 % in the driest, with a wash every month.",
        folded=True,
    )
    shading_loss: float = field(
        "Light lost to shade",
        0.0,
        unit="%",
        ge=0,
        le=0.9,
        help="From trees, tanks and buildings, over the whole year.",
        folded=True,
    )
    other_losses: float = field(
        "Other panel losses",
        0.07,
        unit="%",
        ge=0,
        le=0.5,
        help="Cables, connectors, unequal panels, and panels that give less than their label.",
        folded=True,
    )


@dataclass(frozen=True, eq=False)
class ArrayYear:
    """8,760 read-only hourly means for one array."""

    tilt_deg: float
    azimuth_deg: float
    poa_w_m2: Floats  # on the plane of the array
    effective_w_m2: Floats  # what reaches the cells, after shade, dust and reflection
    cell_temp_c: Floats
    monthly_soiling: tuple[float, ...]
    other_losses: float

    def dc_kw_per_kwp(self, power_coefficient_per_k: float = TYPICAL_POWER_COEFFICIENT_PER_K) -> Floats:
        """At the maximum power point, before any controller or inverter, and before ageing."""
        from pvlib.pvsystem import pvwatts_dc

        kw = pvwatts_dc(self.effective_w_m2, self.cell_temp_c, 1 - self.other_losses, power_coefficient_per_k)
        return np.asarray(np.maximum(kw, 0))


def cell_temp_c(poa_w_m2: Floats, air_temp_c: Floats, wind_m_s: Floats, mount: Mount) -> Floats:
    """The nominal-operating-cell-temperature model of NREL's SAM, with wind as measured at 10 m."""
    from pvlib.temperature import noct_sam

    standoff = _STANDOFF_INCHES[mount]
    return np.asarray(
        noct_sam(poa_w_m2, air_temp_c, wind_m_s, _NOCT_C, _MODULE_EFFICIENCY, mount_standoff=standoff)
    )


def _assumed_soiling(weather: WeatherYear) -> tuple[float, ...]:
    losses = np.interp(monthly_means(weather.relative_humidity), _SOILING_HUMIDITIES, _SOILING_LOSSES)
    return tuple(losses.round(3).tolist())


@lru_cache(maxsize=16)
def array_year(site: Site, setup: ArraySetup, off_grid: bool = False) -> ArrayYear:
    """Off the grid the dullest month sizes the system, so by default it also sets the tilt."""
    from pvlib.iam import martin_ruiz, martin_ruiz_diffuse

    weather = weather_year(site)
    goal = setup.tilt_goal or ("worst_month" if off_grid else "year")
    tilt_deg, azimuth_deg = best_orientation(weather, setup.tilt_deg, setup.azimuth_deg, setup.albedo, goal)
    plane = plane_irradiance(weather, tilt_deg, azimuth_deg, setup.albedo)
    passed = martin_ruiz_diffuse(tilt_deg)
    through_glass_w_m2 = (
        plane.beam_w_m2 * martin_ruiz(plane.incidence_deg)
        + plane.sky_w_m2 * passed["sky"]
        + plane.ground_w_m2 * passed["ground"]
    )
    soiling = setup.monthly_soiling or _assumed_soiling(weather)
    unblocked = (1 - setup.shading_loss) * (1 - np.array(soiling))[MONTH_OF_HOUR]
    return ArrayYear(
        tilt_deg=tilt_deg,
        azimuth_deg=azimuth_deg,
        poa_w_m2=plane.total_w_m2,
        effective_w_m2=read_only(through_glass_w_m2 * unblocked),
        cell_temp_c=read_only(
            cell_temp_c(plane.total_w_m2, weather.air_temp_c, weather.wind_m_s, setup.mount)
        ),
        monthly_soiling=soiling,
        other_losses=setup.other_losses,
    )
