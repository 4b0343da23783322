"""A dryer in one town: its load, and any size of collector set against it."""

from functools import cached_property

import numpy as np

from calculators.engine.climate.site import Site
from calculators.engine.climate.weather import monthly_means, weather_year
from calculators.engine.drying import load, optics
from calculators.engine.drying.air_heater import AIR_HEAT_CAPACITY_J_KGK
from calculators.engine.drying.inputs import DryerInput
from calculators.engine.drying.layout import Layout, Planner
from calculators.engine.drying.operation import Operation, Supply
from calculators.engine.drying.results import CollectorDesign, SweepPoint
from calculators.engine.drying.savings import Case, Money
from calculators.engine.year import MONTH_OF_HOUR, Floats


def _greatest(values: Floats) -> float:
    return float(values.max(initial=0.0))


class Plant:
    def __init__(self, inputs: DryerInput, site: Site, crop_scale: float = 1.0) -> None:
        self.inputs, self.site = inputs, site
        self.weather = weather_year(site)
        outside = load.monthly_air(self.weather, site.elevation_m)
        monthly_kg = tuple(crop_scale * kg for kg in inputs.monthly_kg)
        self.season = load.season_load(inputs.crop, monthly_kg, inputs.drying, outside)
        self.load_mj = sum(month.heat_mj for month in self.season)
        self.crop_kg = sum(month.crop_kg for month in self.season)
        self.money = Money(inputs)

    @cached_property
    def operation(self) -> Operation:
        return Operation(self.inputs.collector, self.inputs.drying, self.site, self.weather, self.season)

    @cached_property
    def planner(self) -> Planner:
        air_c = self.operation.exposure.air_temp_c
        daytime_c = float(air_c.mean()) if air_c.size else 0.0
        return Planner(self.inputs.collector, self.inputs.crop.safe_temp_c - daytime_c)

    def used(self, layout: Layout) -> Supply:
        return self.operation.supply(layout).used(self.operation.batch_load_mj)

    def case(self, module_count: int) -> tuple[float, float, float]:
        """Area, and the year's solar heat and fan electricity."""
        used = self.used(self.planner.layout(module_count))
        solar_mj = min(float(used.heat_mj.sum()), self.load_mj)
        return module_count * self.inputs.collector.module_area_m2, solar_mj, float(used.fan_kwh.sum())

    def point(self, module_count: int) -> SweepPoint:
        area_m2, solar_mj, fan_kwh = self.case(module_count)
        return SweepPoint(
            module_count=module_count,
            area_m2=area_m2,
            solar_fraction=solar_mj / self.load_mj,
            investment=float(self.money.investment(area_m2)),
            life_cycle_savings=self.money.life_cycle_savings(Case(area_m2, self.load_mj, solar_mj, fan_kwh)),
        )

    def radiation_kwh_m2_day(self) -> Floats:
        return monthly_means(self.operation.light.incident_w_m2) * 24 / 1000

    def _delivered_rise_k(self, layout: Layout) -> Floats:
        return self.operation.heat_w(layout) / (layout.airflow_kg_s * AIR_HEAT_CAPACITY_J_KGK)

    def solar_air_c(self, layout: Layout) -> dict[int, float]:
        """Each month's mean temperature of the air that the collector delivers, once tempered."""
        operation = self.operation
        air_c = np.minimum(
            operation.exposure.air_temp_c + self._delivered_rise_k(layout), self.inputs.crop.safe_temp_c
        )
        months = MONTH_OF_HOUR[operation.hours]
        return {month: float(air_c[months == month].mean()) for month in np.unique(months).tolist()}

    def design(self, layout: Layout) -> CollectorDesign:
        collector, operation = self.inputs.collector, self.operation
        row, shares = operation.row(layout, layout.modules_per_row), operation.hour_shares
        # Where the day is nearly as hot as the crop allows, no amount of outside air would do; count 1 °C.
        allowed_rise_k = np.maximum(self.inputs.crop.safe_temp_c - operation.exposure.air_temp_c, 1.0)
        dilution = self._delivered_rise_k(layout) / allowed_rise_k
        offered_mj = float(operation.supply(layout).heat_mj.sum())
        sunshine_mj = operation.sunshine_mj_m2 * layout.module_count * collector.module_area_m2
        return CollectorDesign(
            module_count=layout.module_count,
            rows=sum(count for count, _ in layout.rows),
            modules_per_row=layout.modules_per_row,
            tilt_deg=operation.light.tilt_deg,
            azimuth_deg=operation.light.azimuth_deg,
            airflow_kg_s=layout.airflow_kg_s,
            airflow_m3_h=3600 * _greatest(operation.volume_m3_s(layout)),
            velocity_m_s=_greatest(row.velocity_m_s),
            pressure_drop_pa=_greatest(operation.pressure_drop_pa(layout)),
            fan_w=_greatest(operation.fan_w(layout)),
            outlet_temp_c=_greatest(row.outlet_temp_c),
            tempered_hours=float(shares[dilution > 1].sum()),
            tempered_airflow_kg_s=layout.airflow_kg_s * max(_greatest(dilution), 1.0),
            transmittance_absorptance=float(
                optics.absorbed_share(
                    collector.cover, collector.cover_count, collector.absorber.absorptance, 0.0
                )
            ),
            loss_w_m2k=float(np.average(row.loss_w_m2k, weights=shares)) if shares.size else None,
            efficiency=offered_mj / sunshine_mj if sunshine_mj else None,
            unused_heat_mj=max(offered_mj - float(self.used(layout).heat_mj.sum()), 0.0),
        )
