"""Yielding joints, nonlinear soil, and loads with no equilibrium."""

import math

import numpy as np
import pytest
from scipy.integrate import solve_bvp

from analyses.classical import METHODS, Joint, Load, NoEquilibrium, Pile, PileGroup, Stretch, chang, transfer_matrix

EI, BETA, KV = 5e5, 0.3, 4e5
K = 4 * EI * BETA**4
LONG = [Stretch(80, EI, K)]
every_method = pytest.mark.parametrize("solve", METHODS.values(), ids=METHODS)


@every_method
def test_yielded_joint_holds_its_capacity_on_the_resultant(solve):
    result = solve(PileGroup([Pile(LONG, KV, head=Joint.plastic(9e5, 50))], "fixed"), Load([60, 80, 0, 0, 0, 0]))
    fixity = 2 * BETA * 50 / 100
    assert (result.piles[0].moment, result.piles[0].cross_moment) == pytest.approx((-30, -40))
    assert result.piles[0].fixity == pytest.approx(fixity)
    assert math.hypot(result.sway, result.cross_sway) == pytest.approx(100 * (2 - fixity) / (4 * EI * BETA**3))


@pytest.mark.parametrize(("M", "rotation", "past"), [(50, 5e-4, False), (125, 2e-3, False), (200, 5e-3, True)])
def test_table_of_corners(M, rotation, past):
    joint = Joint.table([1e-3, 3e-3], [100, 150])
    pile = chang(PileGroup([Pile(LONG, KV, head=joint)]), Load.along(M=M)).piles[0]
    assert (pile.moment, pile.joint_rotation) == pytest.approx((M, rotation))
    assert pile.past_last_corner == past


def test_joint_unloads_by_masing():
    joint = Joint.table([1e-3, 3e-3], [100, 150])
    _, _, slip = joint.respond(np.array([3e-3, 0]), np.zeros((1, 2)))
    assert joint.respond(np.array([1e-3, 0]), slip)[0] == pytest.approx([-50, 0])
    assert joint.respond(np.array([-3e-3, 0]), slip)[0] == pytest.approx([-150, 0])


@every_method
def test_overloaded_joint_reports_the_factor_reached(solve):
    with pytest.raises(NoEquilibrium, match="can carry no more") as caught:
        solve(PileGroup([Pile(LONG, KV, head=Joint.plastic(9e5, 50))]), Load.along(H=10, M=135))
    assert caught.value.factor == pytest.approx(50 / 135, rel=2e-4)
    assert caught.value.result.piles[0].moment == pytest.approx(50, rel=2e-4)


@every_method
@pytest.mark.parametrize(("head", "load"), [("pinned", Load.along(M=1, V=1e4)), ("fixed", Load.along(T=1, H=100))])
def test_load_on_a_freedom_without_stiffness(solve, head, load):
    with pytest.raises(NoEquilibrium, match="no pile resists") as caught:
        solve(PileGroup([Pile(LONG, KV, head=head)]), load)
    assert caught.value.factor == caught.value.result.sway == 0


@pytest.mark.parametrize(("tip", "length"), [("free", 10), ("free", 0.7), ("pinned", 10)])
def test_pile_without_soil_carries_only_axial_load(tip, length):
    group = PileGroup([Pile([Stretch(length, EI)], KV, tip=tip)])
    assert transfer_matrix(group, Load.along(V=400)).settlement == pytest.approx(1e-3)
    with pytest.raises(NoEquilibrium):
        transfer_matrix(group, Load.along(H=1))


@every_method
@pytest.mark.parametrize("angle", [0, 30, 90])
def test_row_of_pins_may_be_loaded_across_its_line(solve, angle):
    c, s = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    group = PileGroup([Pile(LONG, KV, r * c, r * s, head="pinned") for r in (-2, 2)])
    result = solve(group, Load.along(angle + 90, H=200, V=800))
    assert (result.sway, result.settlement, result.rotation) == pytest.approx((100 / (2 * EI * BETA**3), 1e-3, 0))


def test_lone_pile_off_the_origin_does_not_twist():
    result = chang(PileGroup([Pile(LONG, KV, x=3)]), Load([0, 100, 0, 0, 0, 300], direction=90))
    assert (result.sway, result.twist) == pytest.approx((100 / (2 * EI * BETA**3), 0))


def test_a_very_stiff_joint_is_a_fixed_head():
    result = chang(PileGroup([Pile(LONG, KV, head=Joint.plastic(1e18, 1e4))], "fixed"), Load.along(H=100))
    assert result.piles[0].moment == pytest.approx(-100 / (2 * BETA))


def square_root_law(distance, y):
    return 0.8 * np.minimum(2e4 * np.minimum(3.16, np.sqrt(0.01 / y)), 90 * distance / y)


@pytest.mark.parametrize("H", [20, 400])
def test_square_root_law_against_collocation(H):
    def slopes(s, z):
        return np.array([z[1], z[2] / EI, z[3], -square_root_law(s, np.maximum(abs(z[0]), 1e-12)) * z[0]])

    result = transfer_matrix(PileGroup([Pile([Stretch(15, EI, square_root_law)], KV)]), Load.along(25, H=H))
    at = np.linspace(0, 15, 3001)
    found = result.piles[0].profile(at)
    start = np.array([found.deflection, found.slope, found.moment, found.shear]) * 0.9
    exact = solve_bvp(slopes, lambda a, b: [a[2], a[3] - H, b[2], b[3]], at, start, tol=1e-2, max_nodes=30000)
    assert exact.success
    assert result.sway == pytest.approx(exact.y[0, 0], rel=2e-3)
    assert found.moment == pytest.approx(exact.sol(at)[2], abs=2e-3 * exact.y[2].max())
    assert (found.reaction <= 0.8 * 90 * at + 1e-9).all()


@pytest.mark.parametrize(
    ("power", "rotation", "sway", "moment"),
    [(0, "free", 1.2976, 0.5147), (0, "fixed", 0.4706, 0.6561), (1, "free", 2.4515, 0.8743)],
)
def test_power_law_with_no_first_slope(power, rotation, sway, moment):
    """The port method's long pile, p = k x^m y^0.5, whose solution scales with one length."""
    pile = Pile([Stretch(30, EI, lambda x, y: 2000 * x**power / np.sqrt(y))], KV)
    result = transfer_matrix(PileGroup([pile], rotation), Load.along(H=100))
    length = (100 * EI / 2000**2) ** (1 / (5 + 2 * power))
    assert result.sway == pytest.approx(sway * 100 * length**3 / EI, rel=2e-3)
    assert result.piles[0].largest_moment == pytest.approx(moment * 100 * length, rel=2e-3)


def test_a_constant_law_is_linear_soil():
    def solve(modulus):
        stretches = [Stretch(1, EI), Stretch(4, EI, modulus), Stretch(9, EI, 2 * K)]
        return transfer_matrix(PileGroup([Pile(stretches, KV, tip="pinned")]), Load.along(H=100))

    sliced, exact = solve(lambda _, y: np.full_like(y, K)), solve(K)
    assert (sliced.sway, sliced.piles[0].peak_moment) == pytest.approx(
        (exact.sway, exact.piles[0].peak_moment), rel=5e-4
    )


@pytest.mark.parametrize(("rotation", "share"), [("fixed", 1.0), ("free", math.sqrt(2) - 1)])
def test_limit_load_of_a_short_pile(rotation, share):
    pile = Pile([Stretch(3, EI, lambda _, y: np.minimum(K, 100 / y))], KV)
    with pytest.raises(NoEquilibrium) as caught:
        transfer_matrix(PileGroup([pile], rotation), Load.along(H=500))
    assert caught.value.factor * 500 == pytest.approx(share * 300, rel=2e-3)
    assert caught.value.result.piles[0].shear == pytest.approx(caught.value.factor * 500)


def test_no_load_no_movement():
    pile = Pile([Stretch(15, EI, square_root_law)], KV, head=Joint.plastic(9e5, 50))
    for load in (Load.along(), Load.along(V=400)):
        result = transfer_matrix(PileGroup([pile]), load)
        assert (result.sway, result.piles[0].peak_moment, result.piles[0].largest_moment) == pytest.approx((0, 0, 0))
