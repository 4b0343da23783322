"""Heat-transfer and friction correlations. Temperatures are in kelvin and coefficients in W/m²K."""

import math

import numpy as np
from numpy.typing import ArrayLike

from calculators.engine.year import Floats

STEFAN_BOLTZMANN = 5.670374e-8
AIR_GAS_CONSTANT = 287.04
PRANDTL = 0.71

# The spacing that Klein's correlation was fitted to.
_KLEIN_GAP_M = 0.025


def air_viscosity_pa_s(temp_k: Floats) -> Floats:
    """Sutherland's law."""
    return np.asarray(1.458e-6 * temp_k * np.sqrt(temp_k) / (temp_k + 110.4))


def air_conductivity_w_mk(temp_k: Floats) -> Floats:
    """A straight line through 0.0263 at 300 K and 0.0338 at 400 K."""
    return 0.0263 + 7.5e-5 * (temp_k - 300)


def wind_coefficient(wind_m_s: Floats) -> Floats:
    """Watmuff's line, held above still-air convection and inside the range of Klein's fit."""
    return np.clip(2.8 + 3 * wind_m_s, 5.0, 30.0)


def gap_nusselt(rayleigh: Floats, tilt_deg: float) -> Floats:
    """Free convection across a sloping layer heated from below (Hollands), which holds up to 75°."""
    tilt = math.radians(min(tilt_deg, 75.0))
    upright = np.maximum(rayleigh * math.cos(tilt), 1708.0)
    cells = 1.44 * (1 - 1708 * math.sin(1.8 * tilt) ** 1.6 / upright) * (1 - 1708 / upright)
    return np.asarray(1 + cells + np.maximum(np.cbrt(upright / 5830) - 1, 0.0))


def _gap_factor(gap_m: float, across_k: Floats, mean_k: Floats, tilt_deg: float) -> Floats:
    """Convection across this gap over that across Klein's."""
    kinematic = air_viscosity_pa_s(mean_k) * AIR_GAS_CONSTANT * mean_k / 101_325
    rayleigh_per_m3 = 9.81 * across_k * PRANDTL / (mean_k * kinematic**2)
    own, fitted = (gap_nusselt(rayleigh_per_m3 * gap**3, tilt_deg) / gap for gap in (gap_m, _KLEIN_GAP_M))
    return own / fitted


def top_loss(
    plate_k: ArrayLike,
    air_k: ArrayLike,
    wind_w_m2k: ArrayLike,
    *,
    cover_count: int,
    plate_emittance: float,
    cover_emittance: float,
    tilt_deg: float,
    gap_m: float = _KLEIN_GAP_M,
    infrared_transmittance: float = 0.0,
) -> Floats:
    """Loss from the plate through the covers, by Klein's correlation.

    Klein knows neither the gap nor plastic film. So his convection is scaled by Hollands' for the real gap,
    and the share of the plate's radiation that the covers let through goes straight to the surroundings.
    """
    plate, air, wind = (np.asarray(value, dtype=float) for value in (plate_k, air_k, wind_w_m2k))
    n = cover_count
    f = (1 + (0.089 - 0.1166 * plate_emittance) * wind) * (1 + 0.07866 * n)
    c = 520 * (1 - 0.000051 * min(tilt_deg, 70.0) ** 2)
    rise_k = np.maximum(plate - air, 0.1)
    gap = c / plate * (rise_k / (n + f)) ** (0.43 * (1 - 100 / plate))
    # The air outside the top cover resists about half as much as one gap.
    gap = gap * _gap_factor(gap_m, rise_k / (n + 0.5), (plate + air) / 2, tilt_deg)
    black = STEFAN_BOLTZMANN * (plate + air) * (plate**2 + air**2)
    shielding = (
        1 / (plate_emittance + 0.00591 * n * wind)
        + (2 * n + f - 1 + 0.133 * plate_emittance) / cover_emittance
        - n
    )
    clear = infrared_transmittance**n
    return np.asarray(1 / (n / gap + 1 / wind) + black * ((1 - clear) / shielding + clear * plate_emittance))


def channel_nusselt(reynolds: Floats, diameters_long: float) -> Floats:
    """Flow between plates with one side heated: Mercer's when laminar, Kays' when turbulent.

    The larger is taken, which joins the two without a step.
    """
    graetz = np.minimum(reynolds, 2300.0) * PRANDTL / diameters_long
    laminar = 4.9 + 0.0606 * graetz**1.2 / (1 + 0.0909 * graetz**0.7 * PRANDTL**0.17)
    return np.asarray(np.maximum(laminar, 0.0158 * reynolds**0.8))


def friction_factor(reynolds: Floats) -> Floats:
    """Darcy's factor for a wide smooth channel: 96 / Re, or Blasius' where that is larger."""
    return np.asarray(np.maximum(96 / reynolds, 0.316 / reynolds**0.25))
