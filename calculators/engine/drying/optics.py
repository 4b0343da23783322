"""Sunlight through the covers and into the plate: Fresnel's, Snell's and Bouguer's laws."""

import numpy as np
from numpy.typing import ArrayLike

from calculators.engine.drying.materials import Cover
from calculators.engine.year import Floats

# Diffuse light leaving the plate meets the covers as a beam at this angle would.
_DIFFUSE_ANGLE_DEG = 60.0


def cover_optics(cover: Cover, cover_count: int, incidence_deg: ArrayLike) -> tuple[Floats, Floats]:
    """Transmittance and reflectance of a stack of covers, each polarisation followed on its own."""
    incidence = np.radians(np.clip(incidence_deg, 0.0, 89.999))
    index = cover.refractive_index
    cos_in = np.cos(incidence)
    cos_out = np.sqrt(1 - (np.sin(incidence) / index) ** 2)
    surface = np.square(
        [
            (cos_in - index * cos_out) / (cos_in + index * cos_out),
            (cos_out - index * cos_in) / (cos_out + index * cos_in),
        ]
    )
    unabsorbed = np.exp(-cover.extinction_per_m * cover.thickness_mm / 1000 / cos_out)
    sheet_through = unabsorbed * (1 - surface) ** 2 / (1 - (surface * unabsorbed) ** 2)
    sheet_back = surface * (1 + unabsorbed * sheet_through)
    through, back = sheet_through, sheet_back
    for _ in range(cover_count - 1):
        bounces = 1 / (1 - back * sheet_back)
        through, back = through * sheet_through * bounces, back + through**2 * sheet_back * bounces
    return through.mean(axis=0), back.mean(axis=0)


def absorbed_share(cover: Cover, cover_count: int, absorptance: float, incidence_deg: ArrayLike) -> Floats:
    """The transmittance-absorptance product, with the light that the covers send back to the plate."""
    through, _ = cover_optics(cover, cover_count, incidence_deg)
    _, back = cover_optics(cover, cover_count, _DIFFUSE_ANGLE_DEG)
    return through * absorptance / (1 - (1 - absorptance) * back)


def diffuse_angles_deg(tilt_deg: float) -> tuple[float, float]:
    """The beam angles that stand for light from the sky and from the ground (Brandemuehl and Beckman)."""
    return 59.68 - 0.1388 * tilt_deg + 0.001497 * tilt_deg**2, 90 - 0.5788 * tilt_deg + 0.002693 * tilt_deg**2
