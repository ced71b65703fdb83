"""Printed results: a road bridge pier, and the three examples of the capping-ring rule."""

import numpy as np
import pytest

from analyses.classical import METHODS, Joint, Load, Pile, PileGroup, Stretch, transfer_matrix

every_method = pytest.mark.parametrize("solve", METHODS.values(), ids=METHODS)


def pier(kh):
    stretches = [Stretch(length, 2.5e7 * 0.1018, kh * 1.2) for length in (10, 14, 4, 2)]
    return PileGroup([Pile(stretches, 589000, x, y, tip="pinned") for x in (3, 0, -3) for y in (6, 2, -2, -6)])


@every_method
def test_pier_under_normal_load(solve):
    result = solve(pier(4480), Load.along(V=29805))
    pile = result.piles[0]
    assert (result.settlement, pile.axial) == pytest.approx((0.00421689, 2483.8), rel=1e-3)
    assert pytest.approx((35400, 117000, 117000, 772000), rel=5e-3) == (pile.K1, pile.K2, pile.K3, pile.K4)
    printed = [[424800, 0, -1404000], [0, 7068000, 0], [-1404000, 0, 51672000]]
    assert result.plane_stiffness == pytest.approx(np.array(printed), rel=5e-3, abs=1e-6)


@every_method
@pytest.mark.parametrize(
    ("direction", "M", "sway", "rotation", "axial", "moment", "rocking"),
    [
        (0, 45886, 0.01030228, 0.001241, {0: 4195.9, 8: -189.8}, -561.9, 53412000),
        (90, 57270, 0.0082023, 0.00048247, {0: 3708.1, 1: 2571.4, 3: 298.0}, -911.0, 152364000),
    ],
)
def test_pier_in_an_earthquake(solve, direction, M, sway, rotation, axial, moment, rocking):
    result = solve(pier(8960), Load.along(direction, V=24037, H=4911, M=M))
    assert (result.sway, result.rotation) == pytest.approx((sway, rotation), rel=5e-3)
    assert {i: result.piles[i].axial for i in axial} == pytest.approx(axial, abs=8)
    assert result.piles[0].shear == pytest.approx(409.3, rel=1e-3)
    assert result.piles[0].moment == pytest.approx(moment, rel=1e-2)
    printed = [[715200, 0, -1980000], [0, 7068000, 0], [-1980000, 0, rocking]]
    assert result.plane_stiffness == pytest.approx(np.array(printed), rel=5e-3, abs=1e-6)


@every_method
def test_pile_standing_above_the_ground(solve):
    EI = 2e8 * 2.507e-4
    result = solve(PileGroup([Pile([Stretch(1, EI), Stretch(40, EI, 3750 * 0.6)], 5e4)]), Load.along(H=10))
    assert (result.sway, result.piles[0].peak_moment) == pytest.approx((0.005455172, 17.2008), rel=1e-5)
    assert result.piles[0].peak_moment_at == pytest.approx(2.673, abs=1e-3)


def building(capacities, layers=((20, 20000),), uplifted=9.51e5):
    stretches = [Stretch(length, 3.92e7 * 0.0146, kh * 0.8) for length, kh in layers]
    heads = [Joint.plastic(uplifted if i in (1, 2) else 9.51e5, Mu) for i, Mu in enumerate(capacities)]
    return PileGroup([Pile(stretches, 4e5, 6 * (i % 4), 8 * (i // 4), head=h) for i, h in enumerate(heads)], "fixed")


@every_method
def test_building_in_compression(solve):
    axial = [500, 1180, 1320, 1500, 800, 1430, 1570, 1700, 500, 1180, 1320, 1500]
    result = solve(building([0.4 * N for N in axial]), Load.along(H=2520, axial=axial))
    yielded, elastic = result.piles[:2]
    assert result.sway == pytest.approx(0.00448, rel=7e-3)
    assert (yielded.shear, elastic.shear) == pytest.approx((181, 216), rel=6e-3)
    assert (yielded.moment, elastic.moment) == pytest.approx((-199, -318), rel=8e-3)
    assert (yielded.fixity, elastic.fixity) == pytest.approx((0.63, 0.85), abs=0.01)
    assert yielded.joint_rotation == pytest.approx(0.000694, rel=1e-2)
    assert [pile.axial for pile in result.piles] == axial


@every_method
def test_building_with_anchors(solve):
    x = solve(building([213, 625, 865, 933, 124, 440, 760, 1084, 213, 625, 865, 933]), Load.along(H=2520))
    y = solve(
        building([173, 192, 192, 173, 604, 600, 600, 604, 973, 1305, 1305, 973], uplifted=2.97e5),
        Load.along(90, H=2520),
    )
    assert (x.sway, y.sway) == pytest.approx((0.00458, 0.00466), rel=7e-3)
    piles = [result.piles[i] for result in (x, y) for i in (0, 1, 4)]
    assert [pile.shear for pile in piles] == pytest.approx([188, 220, 162, 179, 184, 224], rel=6e-3)
    assert [-pile.moment for pile in piles] == pytest.approx([213, 324, 124, 173, 192, 330], rel=8e-3)
    assert [pile.fixity for pile in piles] == pytest.approx([0.66, 0.85, 0.44, 0.56, 0.60, 0.85], abs=0.01)


def test_building_in_layered_ground():
    layers = ((5, 14999), (5, 7851), (7, 20935), (3, 125609))
    capacities = [40, 484, 724, 760, 20, 440, 760, 980, 40, 380, 620, 760]
    x = transfer_matrix(building(capacities, layers), Load.along(H=2520))
    capacities = [0, 51.3, 51.3, 0, 500, 600, 600, 500, 800, 1060, 1060, 800]
    y = transfer_matrix(building(capacities, layers, uplifted=4.2e4), Load.along(90, H=2520))
    assert (x.sway, y.sway) == pytest.approx((0.00589, 0.00614), rel=3e-2)
    piles = [result.piles[i] for result in (x, y) for i in (0, 1, 4)]
    assert [pile.shear for pile in piles] == pytest.approx([143.7, 232.7, 138.4, 138.6, 152.2, 242.3], rel=1e-2)
    assert [-pile.moment for pile in piles] == pytest.approx([40, 375.1, 20, 0, 51.5, 390.5], rel=3e-2)
    assert [pile.peak_moment for pile in piles] == pytest.approx([148.7, 94.9, 154.8, 168.1, 152.1, 98.8], rel=3e-2)
    assert [pile.peak_moment_at for pile in piles] == pytest.approx([3.3, 5.1, 3.1, 3.0, 3.4, 5.1], abs=0.2)
