"""The correlations against the balances that they stand for, solved here without them."""

import numpy as np
import pytest
from scipy.optimize import brentq, fsolve

from calculators.engine.drying.air_heater import Exposure, row_hours
from calculators.engine.drying.heat_transfer import top_loss
from calculators.engine.drying.inputs import Collector

SIGMA = 5.67e-8


def klein(plate_c=100, air_c=10, wind=10, **changes):
    options = {"cover_count": 1, "plate_emittance": 0.95, "cover_emittance": 0.88, "tilt_deg": 45} | changes
    return float(top_loss(plate_c + 273.15, air_c + 273.15, wind, **options))


def gap_flux(hot, cold, hot_emittance, gap_m, tilt_deg):
    mean = (hot + cold) / 2
    viscosity, conductivity = (
        np.interp(mean, [250, 300, 350, 400], [11.44e-6, 15.89e-6, 20.92e-6, 26.41e-6]),
        (np.interp(mean, [250, 300, 350, 400], [0.0223, 0.0263, 0.03, 0.0338])),
    )
    tilt = np.radians(tilt_deg)
    ra = max(9.81 * abs(hot - cold) / mean * gap_m**3 * 0.705 / viscosity**2 * np.cos(tilt), 1)
    nusselt = 1 + 1.44 * (1 - 1708 * np.sin(1.8 * tilt) ** 1.6 / ra) * max(1 - 1708 / ra, 0)
    nusselt += max((ra / 5830) ** (1 / 3) - 1, 0)
    radiation = SIGMA * (hot**4 - cold**4) / (1 / hot_emittance + 1 / 0.88 - 1)
    return nusselt * conductivity / gap_m * (hot - cold) + radiation


def balanced_top_flux(plate, air, wind, emittance, gap_m, tilt_deg):
    """With the one cover at the temperature at which it loses what it receives."""

    def lost(cover):
        return wind * (cover - air) + 0.88 * SIGMA * (cover**4 - air**4)

    return lost(
        brentq(lambda cover: gap_flux(plate, cover, emittance, gap_m, tilt_deg) - lost(cover), 200, 600)
    )


def test_kleins_worked_example():
    assert klein() == pytest.approx(6.64, abs=0.01)


@pytest.mark.parametrize("plate_c", [50, 100])
@pytest.mark.parametrize("emittance", [0.17, 0.95])
@pytest.mark.parametrize("gap_m", [0.008, 0.025, 0.07])
@pytest.mark.parametrize("tilt_deg", [15, 45])
def test_top_loss_against_a_cover_heat_balance(plate_c, emittance, gap_m, tilt_deg):
    expected = balanced_top_flux(plate_c + 273.15, 298.15, 10, emittance, gap_m, tilt_deg) / (plate_c - 25)
    ours = klein(plate_c, 25, plate_emittance=emittance, gap_m=gap_m, tilt_deg=tilt_deg)
    assert ours == pytest.approx(expected, rel=0.1)


def test_what_lowers_and_raises_the_top_loss():
    assert klein(cover_count=3) < klein(cover_count=2) < klein() < klein(infrared_transmittance=0.7)
    assert klein(wind=5) < klein() < klein(wind=30)


def noon(absorbed_w_m2=700.0):
    return Exposure(np.array([absorbed_w_m2]), np.array([30.0]), np.array([10.0]), 101_325, 15)


def marched_outlet_c(collector, modules, flow_kg_s, steps=60):
    """Plate, cover, channel floor and air, each with its own balance, in short steps along the row."""
    width, depth, ambient = collector.module_width_m, collector.channel_depth_mm / 1000, 303.15
    diameter, air = 2 * width * depth / (width + depth), ambient
    step_m2 = modules * collector.module_area_m2 / steps
    back = 1 / (collector.back_insulation_mm / 40 + 0.15)
    edge = collector.edge_share / (collector.edge_insulation_mm / 40 + 0.15)
    temps = (340, 320)
    for _ in range(steps):
        viscosity, conductivity = (
            np.interp(air, [300, 400], [1.846e-5, 2.301e-5]),
            0.0263 * (air / 300) ** 0.87,
        )
        h = 0.0158 * (flow_kg_s / (width * depth) * diameter / viscosity) ** 0.8 * conductivity / diameter

        def imbalance(temps, air=air, h=h):
            plate, floor = temps
            radiated = SIGMA * (plate**4 - floor**4) / (2 / 0.9 - 1)
            top = balanced_top_flux(
                plate, ambient, 10, collector.absorber.emittance, collector.gap_mm / 1000, 15
            )
            return (
                700 - top - edge * (plate - ambient) - h * (plate - air) - radiated,
                radiated - h * (floor - air) - back * (floor - ambient),
            )

        temps = fsolve(imbalance, temps)
        air += h * (sum(temps) - 2 * air) * step_m2 / (flow_kg_s * 1020)
    return air - 273.15


PAPER = Collector(
    module_length_m=1.258,
    module_width_m=1.258,
    gap_mm=70,
    absorber={"absorptance": 0.89, "emittance": 0.17},
    back_insulation_mm=70,
    edge_insulation_mm=30,
)


@pytest.mark.parametrize(("collector", "modules", "flow_kg_s"), [(Collector(), 3, 0.15), (PAPER, 54, 0.3)])
def test_a_row_against_a_four_node_model(collector, modules, flow_kg_s):
    rise_k = row_hours(collector, noon(), modules, flow_kg_s).outlet_temp_c[0] - 30
    assert rise_k == pytest.approx(marched_outlet_c(collector, modules, flow_kg_s) - 30, rel=0.05)


@pytest.mark.parametrize(("modules", "flow_kg_s"), [(3, 0.15), (54, 0.3), (200, 0.05), (1, 0.002)])
def test_three_stretches_are_enough(modules, flow_kg_s):
    coarse, fine = (row_hours(PAPER, noon(), modules, flow_kg_s, stretches).heat_w for stretches in (3, 60))
    assert coarse == pytest.approx(fine, rel=0.01)


def test_heat_is_the_airs_gain_and_less_than_was_absorbed():
    row = row_hours(Collector(), noon(), 3, 0.15)
    assert row.heat_w == pytest.approx(0.15 * 1020 * (row.outlet_temp_c - 30))
    assert 0.5 < row.heat_w[0] / (700 * 3 * 2.88) < 1


def test_pressure_drop_by_hand():
    # Air at 30 °C: 1.164 kg/m³, so 3.58 m/s; Re 13,100; f 0.0295; 123 diameters; 1.9 heads more.
    row = row_hours(Collector(), noon(0.0), 3, 0.15)
    assert row.heat_w == 0
    assert row.velocity_m_s == pytest.approx(3.58, abs=0.01)
    assert row.pressure_drop_pa == pytest.approx((0.0295 * 123 + 1.9) * 1.164 * 3.58**2 / 2, rel=0.01)
