"""One pile against solutions that can be written down."""

import math

import numpy as np
import pytest

from analyses.classical import METHODS, Joint, Load, Pile, PileGroup, Stretch, displacement_method, transfer_matrix

EI, BETA, KV = 5e5, 0.3, 4e5
K = 4 * EI * BETA**4
every_method = pytest.mark.parametrize("solve", METHODS.values(), ids=METHODS)


def lone(*stretches, rotation="free", **pile):
    return PileGroup([Pile(stretches, KV, **pile)], rotation)


@every_method
@pytest.mark.parametrize("fixity", [0.0, 0.4, 0.85, 1.0])
def test_long_pile_of_any_fixity(solve, fixity):
    head = "fixed" if fixity == 1 else Joint.linear(EI * BETA * fixity / (1 - fixity))
    result = solve(lone(Stretch(80, EI, K), rotation="fixed", head=head), Load.along(H=100))
    pile, angle = result.piles[0], math.atan2(1, 1 - fixity)
    assert result.sway == pytest.approx(100 * (2 - fixity) / (4 * EI * BETA**3), rel=1e-10)
    assert pile.moment == pytest.approx(-100 * fixity / (2 * BETA), rel=1e-10)
    assert pile.fixity == pytest.approx(fixity)
    assert pile.joint_rotation == pytest.approx(100 * (1 - fixity) / (2 * EI * BETA**2), rel=1e-10)
    assert pile.peak_moment_at == pytest.approx(angle / BETA, rel=1e-10)
    assert pile.peak_moment == pytest.approx(100 / (2 * BETA) * math.exp(-angle) * math.hypot(1 - fixity, 1), rel=1e-10)
    assert pile.largest_moment == pytest.approx(max(-pile.moment, pile.peak_moment), rel=1e-10)


@every_method
def test_whole_profile_of_a_free_head(solve):
    at = np.linspace(0, 100, 83)
    profile = solve(lone(Stretch(100, EI, K)), Load.along(H=100)).piles[0].profile(at)
    cos, sin = np.exp(-BETA * at) * np.cos(BETA * at), np.exp(-BETA * at) * np.sin(BETA * at)
    assert profile.deflection == pytest.approx(100 / (2 * EI * BETA**3) * cos, abs=1e-13)
    assert profile.slope == pytest.approx(-100 / (2 * EI * BETA**2) * (cos + sin), abs=1e-13)
    assert profile.moment == pytest.approx(100 / BETA * sin, abs=1e-8)
    assert profile.shear == pytest.approx(100 * (cos - sin), abs=1e-8)
    assert profile.reaction == pytest.approx(200 * BETA * cos, abs=1e-8)


@every_method
def test_springs_of_a_pinned_head_above_the_ground(solve):
    result = solve(lone(Stretch(2, EI), Stretch(80, EI, K), head="pinned"), Load.along(H=100, V=800))
    pile = result.piles[0]
    assert pytest.approx((3 * EI * BETA**3 / ((1 + 2 * BETA) ** 3 + 0.5), 0, 0, 0)) == (
        pile.K1,
        pile.K2,
        pile.K3,
        pile.K4,
    )
    assert (result.sway, result.settlement, result.rotation) == pytest.approx((100 / pile.K1, 800 / KV, 0))
    assert pile.profile([1.0]).moment == pytest.approx(100)


@every_method
def test_a_head_moment_alone_has_its_extreme_half_a_wave_down(solve):
    result = solve(lone(Stretch(2, EI), Stretch(80, EI, K)), Load.along(M=50))
    assert result.rotation == pytest.approx(50 * (2 + 1 / BETA) / EI)
    peak = (-50 * math.exp(-math.pi), 2 + math.pi / BETA)
    assert (result.piles[0].peak_moment, result.piles[0].peak_moment_at) == pytest.approx(peak)
    assert result.piles[0].largest_moment == pytest.approx(50)


@pytest.mark.parametrize("solve", [transfer_matrix, displacement_method])
@pytest.mark.parametrize("beta_L", [0.1, 0.7, 3.0, 4.5, 9.9])
def test_finite_pile_is_not_taken_as_long(solve, beta_L):
    """Hetenyi's beam with two free ends, loaded at one."""
    result = solve(lone(Stretch(beta_L / BETA, EI, K)), Load.along(H=100))
    sh, ch, s, c = math.sinh(beta_L), math.cosh(beta_L), math.sin(beta_L), math.cos(beta_L)
    assert result.sway == pytest.approx(200 * BETA / K * (sh * ch - s * c) / (sh**2 - s**2), rel=1e-10)
    assert not result.piles[0].long_pile


@pytest.mark.parametrize("tip", ["free", "pinned", "fixed"])
@pytest.mark.parametrize(("beta_L", "layers"), [(40, 1), (100, 1), (100, 7), (2000, 100), (1e8, 1)])
def test_very_long_pile(tip, beta_L, layers):
    length = beta_L / BETA
    result = transfer_matrix(lone(*[Stretch(length / layers, EI, K)] * layers, tip=tip), Load.along(H=100))
    assert result.sway == pytest.approx(100 / (2 * EI * BETA**3), rel=1e-12)
    assert result.piles[0].peak_moment_at == pytest.approx(math.pi / 4 / BETA, rel=1e-10)
    assert result.piles[0].profile([length]).deflection == pytest.approx(0, abs=1e-18)


@pytest.mark.parametrize("beta_L", [1e-3, 1e-5, 1e-8])
def test_a_stub_moves_as_a_rigid_body(beta_L):
    modulus = 4 * EI * (beta_L / 2) ** 4
    result = transfer_matrix(lone(Stretch(0.5, EI, modulus), Stretch(1.5, EI, modulus)), Load.along(H=1))
    assert (result.sway, result.rotation) == pytest.approx((4 / (modulus * 2), 6 / (modulus * 4)), rel=1e-11)
    assert (result.piles[0].peak_moment, result.piles[0].peak_moment_at) == pytest.approx((8 / 27, 2 / 3), rel=1e-9)


@pytest.mark.parametrize(
    ("rotation", "tip", "stiffness"), [("free", "fixed", 3), ("fixed", "fixed", 12), ("fixed", "pinned", 3)]
)
def test_column_without_soil(rotation, tip, stiffness):
    result = transfer_matrix(lone(Stretch(6, EI), rotation=rotation, tip=tip), Load.along(H=100))
    assert result.sway == pytest.approx(100 * 6**3 / (stiffness * EI), rel=1e-12)


def test_stepped_cantilever():
    result = transfer_matrix(lone(Stretch(2, EI), Stretch(4, 3 * EI), tip="fixed"), Load.along(H=100))
    assert result.sway == pytest.approx(100 / (3 * EI) * (2**3 + (6**3 - 2**3) / 3), rel=1e-12)
    assert (result.piles[0].largest_moment, result.piles[0].largest_moment_at) == pytest.approx((600, 6))


@pytest.mark.parametrize("tip", ["free", "pinned", "fixed"])
def test_a_sliver_of_a_layer_changes_nothing(tip):
    sliver = Stretch(1e-11, EI, 9 * K)
    plain = transfer_matrix(lone(Stretch(6, EI, K), tip=tip), Load.along(H=100))
    cut = transfer_matrix(
        lone(sliver, Stretch(2, EI, K), sliver, Stretch(4, EI, K), sliver, tip=tip), Load.along(H=100)
    )
    assert cut.sway == pytest.approx(plain.sway, rel=1e-9)


def test_reaction_on_either_side_of_a_boundary():
    pile = transfer_matrix(lone(Stretch(2, EI, K), Stretch(20, EI, 3 * K)), Load.along(H=100)).piles[0]
    assert pile.profile([2]).reaction == pytest.approx(3 * pile.profile([2], side="above").reaction)
    with pytest.raises(ValueError, match="on the pile"):
        pile.profile([23])


@every_method
def test_battered_pile_takes_its_components(solve):
    angle = math.radians(20)
    result = solve(lone(Stretch(80, EI, K), batter=20), Load.along(H=100, V=500))
    pile = result.piles[0]
    assert pile.axial == pytest.approx(500 * math.cos(angle) + 100 * math.sin(angle))
    assert pile.shear == pytest.approx(100 * math.cos(angle) - 500 * math.sin(angle))


@every_method
def test_cross_is_anticlockwise_from_the_direction(solve):
    result = solve(lone(Stretch(80, EI, K)), Load([-100, 0, 0, 0, -40, 0], direction=90))
    along = solve(lone(Stretch(80, EI, K)), Load.along(H=100, M=40))
    assert (result.cross_sway, result.cross_rotation) == pytest.approx((along.sway, along.rotation))
    assert (result.piles[0].cross_shear, result.piles[0].cross_moment, result.sway) == pytest.approx((100, 40, 0))
