"""Moist air, from PsychroLib, and a crop's balance with it. Quantities are per kg of dry air."""

import builtins
import importlib.util
import math
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from calculators.engine.drying.materials import Crop
from calculators.engine.year import Floats

# The modified Henderson isotherm's exponent and temperature offset for maize (ASAE D245, second-hand).
_HENDERSON_EXPONENT = 1.8634
_HENDERSON_OFFSET_C = 49.81


@cache
def _psychrolib() -> Any:
    """A private copy in SI units that cannot see numba.

    Where numba is installed PsychroLib compiles each function on first use, which takes seconds in every
    process, and its unit system is a global that any other importer could change.
    """

    def import_all_but_numba(name: str, *args: Any) -> Any:
        if name == "numba":
            raise ImportError(name)
        return builtins.__import__(name, *args)

    spec = importlib.util.find_spec("psychrolib")
    if spec is None or spec.loader is None:
        raise ModuleNotFoundError("psychrolib")
    module = importlib.util.module_from_spec(spec)
    vars(module)["__builtins__"] = {**vars(builtins), "__import__": import_all_but_numba}
    spec.loader.exec_module(module)
    module.SetUnitSystem(module.SI)
    return module


@cache
def _saturation_table() -> tuple[Floats, Floats]:
    temps_c = np.arange(-90.0, 90.5, 0.5)
    return temps_c, np.log([_psychrolib().GetSatVapPres(temp_c) for temp_c in temps_c.tolist()])


def vapour_pressure_pa(temp_c: Floats, relative_humidity: Floats) -> Floats:
    """For many hours at once, interpolated in PsychroLib's saturation pressures."""
    return np.asarray(relative_humidity * np.exp(np.interp(temp_c, *_saturation_table())))


def pressure_at(elevation_m: float) -> float:
    return float(_psychrolib().GetStandardAtmPressure(elevation_m))


@dataclass(frozen=True)
class Air:
    temp_c: float
    humidity_ratio: float
    pressure_pa: float

    @classmethod
    def from_vapour(cls, temp_c: float, vapour_pa: float, pressure_pa: float) -> "Air":
        vapour_pa = min(vapour_pa, _psychrolib().GetSatVapPres(temp_c))
        return cls(temp_c, _psychrolib().GetHumRatioFromVapPres(vapour_pa, pressure_pa), pressure_pa)

    @property
    def relative_humidity(self) -> float:
        return float(_psychrolib().GetRelHumFromHumRatio(self.temp_c, self.humidity_ratio, self.pressure_pa))

    @property
    def enthalpy_j_kg(self) -> float:
        return float(_psychrolib().GetMoistAirEnthalpy(self.temp_c, self.humidity_ratio))

    @property
    def volume_m3_kg(self) -> float:
        return float(_psychrolib().GetMoistAirVolume(self.temp_c, self.humidity_ratio, self.pressure_pa))

    def heated_to(self, temp_c: float) -> "Air":
        """Air that is already hotter stays as it is."""
        return Air(max(temp_c, self.temp_c), self.humidity_ratio, self.pressure_pa)

    def after_drying(self, coolest_c: float, most_humidity: float) -> "Air":
        """Take up water at constant enthalpy until the air is either that cool or that damp."""
        enthalpy = self.enthalpy_j_kg

        def cooled_to(temp_c: float) -> Air:
            ratio = _psychrolib().GetHumRatioFromEnthalpyAndTDryBulb(enthalpy, temp_c)
            return Air(temp_c, ratio, self.pressure_pa)

        if self.relative_humidity >= most_humidity or self.temp_c <= coolest_c:
            return self
        if cooled_to(coolest_c).relative_humidity <= most_humidity:
            return cooled_to(coolest_c)
        too_damp_c, dry_enough_c = coolest_c, self.temp_c
        for _ in range(26):
            middle_c = (too_damp_c + dry_enough_c) / 2
            if cooled_to(middle_c).relative_humidity > most_humidity:
                too_damp_c = middle_c
            else:
                dry_enough_c = middle_c
        return cooled_to(dry_enough_c)


def settled_moisture(crop: Crop, air: Air) -> float:
    """The wet-basis moisture that the crop tends to in this air.

    The isotherm has maize's shape and passes through the crop's own point at 25 °C and 65 % humidity.
    """
    anchor = crop.equilibrium_moisture / (1 - crop.equilibrium_moisture)
    dampness = math.log(1 - min(air.relative_humidity, 0.99)) / math.log(1 - 0.65)
    coolness = (25 + _HENDERSON_OFFSET_C) / (max(air.temp_c, 0.0) + _HENDERSON_OFFSET_C)
    dry_basis: float = anchor * (dampness * coolness) ** (1 / _HENDERSON_EXPONENT)
    return dry_basis / (1 + dry_basis)
