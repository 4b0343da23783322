"""How a number of modules is arranged, and how much air passes through them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from calculators.engine.drying.air_heater import AIR_HEAT_CAPACITY_J_KGK
from calculators.engine.drying.inputs import MAX_MODULES, MAX_MODULES_PER_ROW, Collector

# Rules for what is left blank. Slower air takes heat from the plate badly; faster air needs a costly fan.
_AIM_M_S, _FASTEST_M_S = 4.0, 6.0
_WARM_AIR_KG_M3 = 1.1
# What a plain collector gives in full sun, and the flows that such collectors are built for.
_FULL_SUN_HEAT_W_M2 = 550.0
_LEAST_FLOW_KG_M2S, _MOST_FLOW_KG_M2S = 0.01, 0.05


@dataclass(frozen=True)
class Layout:
    """Dampers give every module the same share of the air, so a short last row gets less than a full one."""

    module_count: int
    modules_per_row: int
    flow_per_module_kg_s: float

    @property
    def rows(self) -> list[tuple[int, int]]:
        """Pairs of (how many rows, modules in each), the full rows first."""
        full, rest = divmod(self.module_count, self.modules_per_row)
        return [(full, self.modules_per_row), *([(1, rest)] if rest else [])]

    @property
    def airflow_kg_s(self) -> float:
        return self.module_count * self.flow_per_module_kg_s


class Planner:
    """Lays out any number of modules. `rise_k` is how far the crop lets the daytime air be warmed."""

    def __init__(self, collector: Collector, rise_k: float) -> None:
        self._collector = collector
        flow_kg_m2s = _FULL_SUN_HEAT_W_M2 / (AIR_HEAT_CAPACITY_J_KGK * max(rise_k, 1.0))
        flow_kg_m2s = min(max(flow_kg_m2s, _LEAST_FLOW_KG_M2S), _MOST_FLOW_KG_M2S)
        self._module_flow_kg_s = flow_kg_m2s * collector.module_area_m2
        self._row_flow_at_1_m_s = (
            _WARM_AIR_KG_M3 * collector.module_width_m * collector.channel_depth_mm / 1000
        )

        # One of the two is fixed, and the collector grows along the other.
        aim_kg_s = _AIM_M_S * self._row_flow_at_1_m_s
        self._row_count: int | None = None
        self._row_length = collector.modules_per_row or 1
        if collector.layout == "series":
            self._row_count = 1
        elif collector.layout == "rows" and collector.modules_per_row is None:
            if collector.airflow_kg_s is None:
                self._row_length = min(max(round(aim_kg_s / self._module_flow_kg_s), 1), MAX_MODULES_PER_ROW)
            else:
                self._row_count = min(max(round(collector.airflow_kg_s / aim_kg_s), 1), MAX_MODULES)

    def counts(self) -> Sequence[int]:
        """The sizes worth building, smallest first: those whose rows are all alike."""
        if self._row_count:
            most = min(self._row_count * MAX_MODULES_PER_ROW, MAX_MODULES)
            return range(self._row_count, most + 1, self._row_count)
        one_short_row = range(1, self._row_length) if self._collector.modules_per_row is None else ()
        return [*one_short_row, *range(self._row_length, MAX_MODULES + 1, self._row_length)]

    def layout(self, count: int) -> Layout:
        per_row = math.ceil(count / self._row_count) if self._row_count else min(self._row_length, count)
        if self._collector.airflow_kg_s is not None:
            return Layout(count, per_row, self._collector.airflow_kg_s / count)
        return Layout(
            count, per_row, min(self._module_flow_kg_s, _FASTEST_M_S * self._row_flow_at_1_m_s / per_row)
        )
