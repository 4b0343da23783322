import numpy as np
import pytest
from pvlib import iam

from calculators.engine.drying.materials import Cover
from calculators.engine.drying.optics import absorbed_share, cover_optics, diffuse_angles_deg


def glass(extinction_per_m=0, thickness_mm=3, refractive_index=1.526):
    return Cover(
        thickness_mm=thickness_mm, refractive_index=refractive_index, extinction_per_m=extinction_per_m
    )


@pytest.mark.parametrize("covers", [1, 2, 3])
def test_clear_covers_square_on_follow_stokes(covers):
    surface = (0.526 / 2.526) ** 2
    through, back = cover_optics(glass(), covers, 0)
    assert through == pytest.approx((1 - surface) / (1 + (2 * covers - 1) * surface))
    assert through + back == pytest.approx(1)


@pytest.mark.parametrize(
    ("cover", "covers", "angle_deg", "expected"),
    [(glass(), 2, 0, 0.85), (glass(), 2, 60, 0.76), (glass(32, 2.3), 1, 60, 0.77)],
)
def test_textbook_examples(cover, covers, angle_deg, expected):
    # Duffie and Beckman, chapter 5 (second-hand).
    assert cover_optics(cover, covers, angle_deg)[0] == pytest.approx(expected, abs=0.005)


def test_a_sheet_too_dark_for_echoes_is_two_of_pvlibs_surfaces():
    # pvlib follows the first surface and the absorption; the second surface repeats the first's loss.
    angles = np.array([0, 15, 30, 40])
    through, _ = cover_optics(glass(200, 10), 1, angles)
    expected = iam.physical(angles, 1.526, 200, 0.01) * iam.physical(angles, 1.526, 0, 0.01)
    assert through / through[0] == pytest.approx(expected, rel=0.003)


@pytest.mark.parametrize(("covers", "angle_deg"), [(1, 20), (2, 55), (3, 75)])
def test_against_traced_photons(covers, angle_deg):
    rng, count = np.random.default_rng(1), 200_000
    outside = np.radians(angle_deg)
    inside = np.arcsin(np.sin(outside) / 1.526)
    across = np.sin(inside - outside) ** 2 / np.sin(inside + outside) ** 2
    along = np.tan(inside - outside) ** 2 / np.tan(inside + outside) ** 2
    reflect = np.where(np.arange(count) % 2, across, along)
    # Odd layers are glass; layer 0 is the sky and the last is the plate's side.
    layer, heading, moving = np.zeros(count, int), np.ones(count, int), np.ones(count, bool)
    while moving.any():
        bounced = rng.random(count) < reflect
        layer += heading * (moving & ~bounced)
        heading = np.where(bounced, -heading, heading)
        absorbed = (layer % 2 == 1) & (rng.random(count) > np.exp(-16 * 0.004 / np.cos(inside)))
        moving &= ~absorbed & (layer > 0) & (layer < 2 * covers)
    traced = np.mean(layer == 2 * covers), np.mean(layer == 0)
    assert cover_optics(glass(16, 4), covers, angle_deg) == pytest.approx(traced, abs=0.004)


def test_the_plate_gets_about_one_per_cent_more_than_the_plain_product():
    through, _ = cover_optics(glass(16), 1, 0)
    assert absorbed_share(glass(16), 1, 0.93, 0) == pytest.approx(1.01 * through * 0.93, rel=0.002)


def test_no_light_enters_from_behind():
    assert absorbed_share(glass(16), 1, 0.95, [90, 120, 180]) == pytest.approx(0, abs=1e-4)


def test_a_wall_sees_sky_and_ground_alike():
    sky_deg, ground_deg = diffuse_angles_deg(90)
    assert sky_deg == pytest.approx(ground_deg, abs=0.5)
