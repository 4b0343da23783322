"""A collector against a season's load: how much of its heat is used, and what the fan takes."""

from copy import copy
from dataclasses import dataclass, replace

import numpy as np

from calculators.engine.climate.site import Site
from calculators.engine.climate.weather import WeatherYear
from calculators.engine.drying import exposure
from calculators.engine.drying.air_heater import RowHours, row_hours
from calculators.engine.drying.inputs import Collector, Drying
from calculators.engine.drying.layout import Layout
from calculators.engine.drying.load import MonthLoad
from calculators.engine.year import DAYS_IN_MONTH, MONTH_OF_HOUR, Floats

_MJ_PER_WH = 0.0036
# In dimmer light the fan costs more than the heat is worth.
_FAN_STARTS_W_M2 = 50.0


@dataclass(frozen=True)
class Supply:
    """What the collector could give to each batch if its fan ran in every sunny working hour."""

    heat_mj: Floats
    fan_kwh: Floats

    def used(self, load_mj: Floats) -> "Supply":
        """The fan stops once a batch is dry. Batches are the last axis."""
        heat_mj = np.minimum(self.heat_mj, load_mj)
        running = np.divide(heat_mj, self.heat_mj, out=np.zeros_like(heat_mj), where=self.heat_mj > 0)
        return Supply(heat_mj, self.fan_kwh * running)


def _batch_of_day(batch_days: int) -> np.ndarray:
    """Each month is cut into the fewest batches, as equal as can be, that are no longer than `batch_days`."""
    batches, first = [], 0
    for days in DAYS_IN_MONTH:
        count = -(-days // batch_days)
        batches.append(first + np.arange(days) * count // days)
        first += count
    return np.concatenate(batches)


class Operation:
    """One site, season and kind of module, ready to run any layout."""

    def __init__(
        self, collector: Collector, drying: Drying, site: Site, weather: WeatherYear, season: list[MonthLoad]
    ) -> None:
        self._collector, self._site, self._weather = collector, site, weather
        monthly_mj = np.zeros(12)
        monthly_mj[[month.month for month in season]] = [month.heat_mj for month in season]
        batch_of_day = _batch_of_day(drying.batch_days)
        daily_mj = np.repeat(monthly_mj / DAYS_IN_MONTH, DAYS_IN_MONTH)
        self.batch_load_mj = np.bincount(batch_of_day, daily_mj).astype(float)
        self._batch_of_hour = np.repeat(batch_of_day, 24)
        self.month_of_batch = MONTH_OF_HOUR[np.unique(self._batch_of_hour, return_index=True)[1]]
        self._working = (
            exposure.drying_share_of_hour(site, drying.hours_per_day) * (monthly_mj > 0)[MONTH_OF_HOUR]
        )
        self._expose(exposure.sunlight(collector, weather, monthly_mj))

    def _expose(self, light: exposure.Sunlight) -> None:
        self.light = light
        (self.hours,) = np.nonzero((self._working > 0) & (light.incident_w_m2 >= _FAN_STARTS_W_M2))
        self.hour_shares = self._working[self.hours]
        self.exposure = exposure.exposure_in(self.hours, light, self._weather, self._site)
        self._rows: dict[tuple[int, float], RowHours] = {}

    def with_sun(self, factor: float) -> "Operation":
        """The same collector under a sky that is brighter or duller in every hour."""
        other = copy(self)
        other._expose(
            replace(
                self.light,
                incident_w_m2=factor * self.light.incident_w_m2,
                absorbed_w_m2=factor * self.light.absorbed_w_m2,
            )
        )
        return other

    @property
    def sunshine_mj_m2(self) -> float:
        """On the collector, in the season's working hours."""
        return float(self.light.incident_w_m2 @ self._working) * _MJ_PER_WH

    def by_month(self, by_batch: Floats) -> Floats:
        return np.asarray(np.bincount(self.month_of_batch, by_batch, minlength=12), dtype=float)

    def row(self, layout: Layout, modules: int) -> RowHours:
        key = modules, layout.flow_per_module_kg_s
        if key not in self._rows:
            self._rows[key] = row_hours(self._collector, self.exposure, modules, modules * key[1])
        return self._rows[key]

    def heat_w(self, layout: Layout) -> Floats:
        """Heat that reaches the dryer. Air that is too hot is mixed with outside air, which loses none."""
        collected = sum(count * self.row(layout, modules).heat_w for count, modules in layout.rows)
        return np.asarray(collected * (1 - self._collector.duct_loss))

    def pressure_drop_pa(self, layout: Layout) -> Floats:
        return self.row(layout, layout.modules_per_row).pressure_drop_pa + self._collector.duct_pressure_pa

    def volume_m3_s(self, layout: Layout) -> Floats:
        """At the collector's mean air temperature."""
        channel_m2 = self._collector.module_width_m * self._collector.channel_depth_mm / 1000
        full_rows = layout.module_count / layout.modules_per_row
        return self.row(layout, layout.modules_per_row).velocity_m_s * channel_m2 * full_rows

    def fan_w(self, layout: Layout) -> Floats:
        return self.volume_m3_s(layout) * self.pressure_drop_pa(layout) / self._collector.fan_efficiency

    def supply(self, layout: Layout) -> Supply:
        def by_batch(power_w: Floats) -> Floats:
            batches = self._batch_of_hour[self.hours]
            return np.bincount(batches, power_w * self.hour_shares, self.batch_load_mj.size).astype(float)

        return Supply(by_batch(self.heat_w(layout)) * _MJ_PER_WH, by_batch(self.fan_w(layout)) / 1000)
