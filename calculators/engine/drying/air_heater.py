"""One row of air-heater modules through many steady hours (Hottel, Whillier and Bliss)."""

from dataclasses import dataclass

import numpy as np

from calculators.engine.drying import heat_transfer
from calculators.engine.drying.inputs import Collector
from calculators.engine.year import Floats

# Of air with 1 to 2 % of water vapour.
AIR_HEAT_CAPACITY_J_KGK = 1020.0

_ZERO_C = 273.15
# Both faces of the channel are taken as painted.
_CHANNEL_EMITTANCE = 0.9
# The casing and its air films, which are all that is left with no insulation.
_CASING_M2K_W = 0.15
# Velocity heads lost on entering and leaving a row, and at each joint between modules.
_ENDS_LOSS, _JOINT_LOSS = 1.5, 0.2


@dataclass(frozen=True)
class Exposure:
    """The hours in which the fan runs."""

    absorbed_w_m2: Floats
    air_temp_c: Floats
    wind_w_m2k: Floats
    pressure_pa: float
    tilt_deg: float


@dataclass(frozen=True)
class RowHours:
    heat_w: Floats
    outlet_temp_c: Floats
    pressure_drop_pa: Floats
    velocity_m_s: Floats
    loss_w_m2k: Floats


def casing_loss_w_m2k(collector: Collector) -> float:
    """Loss through the back and the edges, for each square metre of face."""
    back, edge = (
        1 / (thickness_mm / 1000 / collector.insulation.conductivity_w_mk + _CASING_M2K_W)
        for thickness_mm in (collector.back_insulation_mm, collector.edge_insulation_mm)
    )
    return back + edge * collector.edge_share


def row_hours(
    collector: Collector, exposure: Exposure, modules: int, flow_kg_s: float, stretches: int = 3
) -> RowHours:
    """Outside air passes through `modules` in series, behind the plate.

    Each stretch of the row has its own loss coefficient, and within it the air warms exponentially.
    """
    width_m, depth_m = collector.module_width_m, collector.channel_depth_mm / 1000
    length_m = modules * collector.module_length_m
    diameter_m = 2 * width_m * depth_m / (width_m + depth_m)
    flux_kg_m2s = flow_kg_s / (width_m * depth_m)
    capacity_w_m2k = flow_kg_s * AIR_HEAT_CAPACITY_J_KGK / (width_m * length_m / stretches)
    plate_m2k_w = collector.absorber.thickness_mm / 1000 / collector.absorber.conductivity_w_mk
    casing = casing_loss_w_m2k(collector)
    absorbed, ambient_k = exposure.absorbed_w_m2, exposure.air_temp_c + _ZERO_C

    # Temperatures are carried as rises above the outside air.
    inlet = outlet = air = loss = np.zeros_like(absorbed)
    plate = absorbed / 20
    mean_air, mean_loss = np.zeros_like(absorbed), np.zeros_like(absorbed)
    for _ in range(stretches):
        for _ in range(3):
            air_k, plate_k = ambient_k + air, ambient_k + plate
            loss = casing + heat_transfer.top_loss(
                plate_k,
                ambient_k,
                exposure.wind_w_m2k,
                cover_count=collector.cover_count,
                plate_emittance=collector.absorber.emittance,
                cover_emittance=collector.cover.emittance,
                tilt_deg=exposure.tilt_deg,
                gap_m=collector.gap_mm / 1000,
                infrared_transmittance=collector.cover.infrared_transmittance,
            )
            reynolds = flux_kg_m2s * diameter_m / heat_transfer.air_viscosity_pa_s(air_k)
            nusselt = heat_transfer.channel_nusselt(reynolds, length_m / diameter_m)
            convection = nusselt * heat_transfer.air_conductivity_w_mk(air_k) / diameter_m
            channel_k = (plate_k + air_k) / 2
            radiation = (
                4 * heat_transfer.STEFAN_BOLTZMANN * channel_k**2 * channel_k / (2 / _CHANNEL_EMITTANCE - 1)
            )
            # The plate heats the air directly, and by radiating to the floor of the channel.
            resistance = plate_m2k_w + 1 / (convection + 1 / (1 / convection + 1 / radiation))
            transfer_units = loss / (1 + loss * resistance) / capacity_w_m2k
            stagnation = absorbed / loss
            warming = (stagnation - inlet) * -np.expm1(-transfer_units)
            outlet = inlet + warming
            air = stagnation - warming / transfer_units
            plate = air + warming * capacity_w_m2k * resistance
        inlet = outlet
        mean_air += air / stretches
        mean_loss += loss / stretches

    mean_k = ambient_k + mean_air
    velocity = flux_kg_m2s * heat_transfer.AIR_GAS_CONSTANT * mean_k / exposure.pressure_pa
    friction = heat_transfer.friction_factor(
        flux_kg_m2s * diameter_m / heat_transfer.air_viscosity_pa_s(mean_k)
    )
    heads = friction * length_m / diameter_m + _ENDS_LOSS + _JOINT_LOSS * (modules - 1)
    return RowHours(
        heat_w=flow_kg_s * AIR_HEAT_CAPACITY_J_KGK * outlet,
        outlet_temp_c=exposure.air_temp_c + outlet,
        pressure_drop_pa=heads * flux_kg_m2s * velocity / 2,
        velocity_m_s=velocity,
        loss_w_m2k=mean_loss,
    )
