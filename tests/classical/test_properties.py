"""What must hold for any group, on seeded random ones."""

import math
from dataclasses import replace

import numpy as np
import pytest

from analyses.classical import METHODS, Joint, Load, Pile, PileGroup, Stretch, displacement_method, transfer_matrix

SERIES = ("deflection", "slope", "moment", "shear", "reaction")


def random_job(seed, ground):
    rng = np.random.default_rng(seed)

    def soil():
        k = rng.uniform(1e4, 6e4)
        return (lambda _, y: k / np.sqrt(1 + y / 2e-3)) if ground == "nonlinear" else k

    def pile():
        EI = rng.uniform(1e5, 6e5)
        stretches = [Stretch(rng.uniform(0.2, 3), EI)] if rng.random() < 0.5 else []
        if ground == "uniform":
            stretches += [Stretch(100, EI, soil())]
        else:
            stretches += [Stretch(rng.uniform(1, 6), EI * rng.uniform(0.5, 2), k) for k in (soil(), 0.0, soil())]
        heads = ["fixed", "pinned", Joint.linear(2e5), Joint.plastic(9e5, 40), Joint.table([1e-4, 1e-3], [30, 80])]
        return Pile(
            stretches,
            rng.uniform(1e5, 6e5),
            *rng.uniform(-5, 5, 2),
            batter=rng.uniform(-20, 20),
            batter_direction=rng.uniform(0, 360),
            head=heads[rng.integers(5)],
            tip=("free", "pinned", "fixed")[rng.integers(3)],
        )

    group = PileGroup([pile() for _ in range(rng.integers(3, 6))])
    return group, Load(rng.normal(size=6) * [200, 200, 900, 500, 500, 300], rng.uniform(0, 360))


every_job = pytest.mark.parametrize(
    ("ground", "seed"), [*((ground, seed) for ground in ("uniform", "layered") for seed in range(4)), ("nonlinear", 4)]
)


def assert_same_piles(one, other, tolerance):
    for a, b in zip(one.piles, other.piles, strict=True):
        at = np.linspace(0, a.pile.length, 41)
        first, second = a.profile(at), b.profile(at)
        for name in (*SERIES, *(f"cross_{name}" for name in SERIES)):
            size = np.abs(getattr(first, name)).max()
            assert getattr(second, name) == pytest.approx(getattr(first, name), abs=tolerance * size), name
        for name in ("axial", "K1", "K2", "K4", "fixity", "joint_rotation", "peak_moment", "peak_moment_at"):
            assert getattr(b, name) == pytest.approx(getattr(a, name), rel=tolerance), name


@every_job
def test_head_forces_balance_the_load_and_the_soil(ground, seed):
    group, load = random_job(seed, ground)
    result, total = transfer_matrix(group, load), np.zeros(6)
    for pile, head in zip(group.piles, result.piles, strict=True):
        batter, toward, along = np.radians([pile.batter, pile.batter_direction, load.direction])
        up = np.array([-np.sin(batter) * np.cos(toward), -np.sin(batter) * np.sin(toward), np.cos(batter)])
        across = np.cross(up, [np.cos(along), np.sin(along), 0])
        across /= np.linalg.norm(across)
        forward = np.cross(across, up)
        force = head.shear * forward + head.cross_shear * across - head.axial * up
        moment = head.moment * across - head.cross_moment * forward
        total += np.concatenate([force, moment + np.cross([pile.x, pile.y, 0], force)])
        at = (np.arange(4000) + 0.5) / 4000 * np.diff(pile.boundaries)[:, None] + pile.boundaries[:-1, None]
        soil = head.profile(at).reaction.reshape(at.shape).mean(axis=1) @ np.diff(pile.boundaries)
        size = math.hypot(head.shear, head.cross_shear)
        assert soil + head.profile(pile.length).shear[0] == pytest.approx(head.shear, abs=2e-3 * size)
    assert total == pytest.approx(load.components, abs=1e-3)


@every_job
def test_turning_the_whole_problem_changes_nothing(ground, seed):
    group, load = random_job(seed, ground)
    angle = 37.0 * (seed + 1)
    c, s = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    turn = np.kron(np.eye(2), [[c, -s, 0], [s, c, 0], [0, 0, 1]])
    piles = [
        replace(p, x=c * p.x - s * p.y, y=s * p.x + c * p.y, batter_direction=p.batter_direction + angle)
        for p in group.piles
    ]
    result = transfer_matrix(group, load)
    turned = transfer_matrix(PileGroup(piles), Load(turn @ load.components, load.direction + angle))
    assert turned.displacement == pytest.approx(turn @ result.displacement, rel=1e-5)
    assert_same_piles(result, turned, 1e-5)


@pytest.mark.parametrize("seed", range(4))
def test_three_methods_agree_on_long_piles(seed):
    first, *others = (solve(*random_job(seed, "uniform")) for solve in METHODS.values())
    for other in others:
        assert other.displacement == pytest.approx(first.displacement, rel=1e-6)
        assert_same_piles(first, other, 1e-6)


@pytest.mark.parametrize("seed", range(4))
def test_two_methods_agree_in_layers(seed):
    job = random_job(seed, "layered")
    assert_same_piles(transfer_matrix(*job), displacement_method(*job), 1e-9)


@every_job
def test_reported_stiffness_gives_the_load_back(ground, seed):
    group, load = random_job(seed, ground)
    # A joint that has yielded and turned has no one secant.
    piles = [replace(p, head="fixed") if p.joint and p.joint.rotations else p for p in group.piles]
    result = transfer_matrix(PileGroup(piles), load)
    assert result.stiffness @ result.displacement == pytest.approx(load.components, abs=1e-3)
    assert result.stiffness == pytest.approx(result.stiffness.T)


def test_batter_terms_of_the_plane_stiffness():
    """The road code's sums, for piles that lean in the plane of the load."""
    piles = [Pile([Stretch(60, 5e5, 2e4)], 4e5, x, batter=b) for x, b in ((-3, -10), (0.5, 0), (2, 15))]
    result = displacement_method(PileGroup(piles), Load.along(H=1))
    K1, K2, K4, Kv = result.piles[0].K1, result.piles[0].K2, result.piles[0].K4, 4e5
    x, angle = np.array([p.x for p in piles]), np.radians([p.batter for p in piles])
    s, c = np.sin(angle), np.cos(angle)
    vertical, coupled = Kv * c**2 + K1 * s**2, (Kv - K1) * s * c
    sums = [K1 * c**2 + Kv * s**2, coupled, coupled * x - K2 * c, vertical, vertical * x + K2 * s]
    sums += [vertical * x**2 + 2 * K2 * x * s + K4]
    assert result.plane_stiffness[np.triu_indices(3)] == pytest.approx(np.sum(sums, axis=1))
