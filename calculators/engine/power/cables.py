"""What a copper cable can carry, and the voltage that it loses."""

import math

# IEC 60364-5-52, table B.52.2: PVC, two loaded conductors in conduit on a wall (method B1), air at 30 °C.
AMPACITY_A = {
    1.5: 17.5, 2.5: 24, 4: 32, 6: 41, 10: 57, 16: 76, 25: 101, 35: 125,
    50: 151, 70: 192, 95: 232, 120: 269, 150: 300, 185: 341, 240: 400,
}  # fmt: skip
THREE_LOADED_CONDUCTORS = 0.88

_TABLE_AIR_C = 30.0
_PVC_LIMIT_C = 70.0
_HOTTEST_AIR_C = 65.0  # the standard's table of factors ends at 60 °C
_OHM_MM2_PER_M = 0.0225  # copper when warm: 1.25 times its value at 20 °C (annex G)


def ampacity_a(area_mm2: float) -> float:
    """At 30 °C. A size between two in the table counts as the smaller; one below the table, pro rata."""
    smallest = min(AMPACITY_A)
    fitting = [amps for area, amps in AMPACITY_A.items() if area <= area_mm2]
    return max(fitting, default=AMPACITY_A[smallest] * area_mm2 / smallest)


def heat_derating(air_c: float) -> float:
    """The rule behind the standard's table B.52.14. No credit is taken for air below 30 °C."""
    air_c = min(max(air_c, _TABLE_AIR_C), _HOTTEST_AIR_C)
    return math.sqrt((_PVC_LIMIT_C - air_c) / (_PVC_LIMIT_C - _TABLE_AIR_C))


def voltage_drop_v(current_a: float, length_m: float, area_mm2: float, phases: int = 1) -> float:
    """Over a run of `length_m` one way. For three phases, the drop between two of them."""
    return (math.sqrt(3) if phases == 3 else 2) * _OHM_MM2_PER_M * length_m * current_a / area_mm2
