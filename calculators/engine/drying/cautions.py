"""What the owner should know before building."""

from collections.abc import Sequence

from calculators.engine.drying.inputs import MAX_MODULES, DryerInput
from calculators.engine.drying.load import MonthLoad
from calculators.engine.drying.moist_air import settled_moisture
from calculators.engine.drying.results import CollectorDesign
from calculators.engine.year import MONTH_NAMES

# About the limit of a simple axial fan, and of a quiet, tight channel.
_HIGH_PRESSURE_PA, _HIGH_SPEED_M_S = 400.0, 10.0
# The isotherm is no better than this.
_MOISTURE_MARGIN = 0.01


def _when(months: Sequence[MonthLoad], season: Sequence[MonthLoad]) -> str:
    if len(months) == len(season) > 1:
        return "every drying month"
    *others, last = (MONTH_NAMES[month.month] for month in months)
    return f"{', '.join(others)} and {last}" if others else last


def humidity_cautions(
    inputs: DryerInput, season: Sequence[MonthLoad], solar_air_c: dict[int, float]
) -> list[str]:
    """`solar_air_c` is each month's mean temperature of air from the collector, where there is one."""
    crop, cautions = inputs.crop, []
    target = f"{100 * crop.final_moisture:g} %"
    stuck = [month for month in season if settled_moisture(crop, month.heated) > crop.final_moisture]
    if stuck:
        floor = max(settled_moisture(crop, month.heated) for month in stuck)
        cautions.append(
            f"In {_when(stuck, season)} the air is too humid to dry the crop to {target}: even at "
            f"{crop.safe_temp_c:g} °C, drying stops at up to {100 * floor:.1f} %."
        )
    needs_furnace = [
        month
        for month in season
        if month not in stuck
        and month.month in solar_air_c
        and settled_moisture(crop, month.outside.heated_to(solar_air_c[month.month])) > crop.final_moisture
    ]
    if needs_furnace:
        cautions.append(
            f"In {_when(needs_furnace, season)} air from the collector alone is too humid to reach {target}. "
            "Finish each batch with the furnace."
        )
    limit = crop.final_moisture + _MOISTURE_MARGIN
    if damp := [month for month in season if settled_moisture(crop, month.outside) > limit]:
        cautions.append(
            f"In {_when(damp, season)} the dried crop will take water back from the air. "
            "Seal it in airtight bags as soon as it has cooled."
        )
    return cautions


def design_cautions(inputs: DryerInput, season: Sequence[MonthLoad], design: CollectorDesign) -> list[str]:
    cautions = []
    if short := [month for month in season if month.airflow_kg_s > design.airflow_kg_s]:
        needed = max(month.airflow_kg_s for month in short)
        cautions.append(
            f"The collector's airflow, {design.airflow_kg_s:.3g} kg/s, cannot carry the water away in "
            f"{_when(short, season)}: that takes up to {needed:.3g} kg/s for "
            f"{inputs.drying.hours_per_day} hours a day. The dryer's own fan must draw the rest from outside."
        )
    if design.pressure_drop_pa > _HIGH_PRESSURE_PA or design.velocity_m_s > _HIGH_SPEED_M_S:
        cautions.append(
            f"The air is forced through at {design.velocity_m_s:.1f} m/s against "
            f"{design.pressure_drop_pa:,.0f} Pa, which needs a strong blower and tight joints. "
            "More and shorter rows, or a deeper channel, ease it."
        )
    if design.module_count > MAX_MODULES - design.modules_per_row:
        cautions.append(
            f"No more than {MAX_MODULES:,} modules are tried. A larger collector might save more."
        )
    return cautions
