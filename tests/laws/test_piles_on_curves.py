"""Piles built straight from the kernel, on curves that are hard to solve."""

import math

import numpy as np
import pytest

import elements
import femcore
import materials
from analyses.statics import static

PIPE = 2e8 * math.pi / 64 * (0.324**4 - 0.2986**4)
X = np.eye(6)[0]


class Piles:
    """Piles under a rigid cap, node 0, which stands `free` above the ground. `bending` is EI, or a law and its row."""

    def __init__(self, curve, length, bending, count, free=0.0, fixed=False, places=((0, 0),)):
        self.model = model = femcore.Model()
        model.add_nodes((0, 0, free))
        law, params = bending if isinstance(bending, tuple) else (materials.linear, [bending])
        depth = np.r_[[-free] if free else [], np.linspace(0, length - free, count + 1)]
        springs = curve((depth[-count:, None] - (length - free) / count * elements.GAUSS.places).ravel())
        for x, y in places:
            nodes = model.add_nodes(np.c_[x + 0 * depth, y + 0 * depth, -depth])
            model.tie(0, nodes[0], (0, 1, 2, 3, 4))
            members = elements.Members.between(model, np.c_[nodes[1:], nodes[:-1]])
            self.beam = model.add(elements.bending(members, law, params))
            model.add(elements.lateral_soil(members[-count:], springs.law, springs.params))
            model.add(elements.spring(nodes[0], (2,), materials.linear, [2e5]))
        if fixed:
            model.fix(0, (3, 4, 5))

    def start(self, *forces):
        loads = [femcore.Load().push(0, force) for force in forces]
        self.system = femcore.System(self.model, loads)
        self.path = femcore.Path(self.system)
        return loads

    def push(self, force):
        (load,) = self.start(force)
        assert static(self.path, load)
        return self.system.displacement(0)

    @property
    def peak_moment(self):
        return abs(self.system.values(self.beam, "force")).max()

    @property
    def iterations_a_step(self):
        return self.system._core.status["iterations"][0] / (len(self.path) - 1)


def soft_clay(z, cyclic=False):
    return materials.matlock(z, 10 * z, 38.3, 0.324, eps50=0.012, J=0.5, cyclic=cyclic)


CURVES = {
    "matlock": soft_clay,
    "cyclic matlock": lambda z: soft_clay(z, True),
    "api clay": lambda z: materials.api_clay(z, 10 * z, 5 * z + 20, 0.324, eps50=0.01, cyclic=True),
    "api sand": lambda z: materials.api_sand(z, 10 * z, 35, 0.324, k=2e4, cyclic=False),
    "reese sand": lambda z: materials.reese_sand(z, 10 * z, 35, 0.324, k=2e4, cyclic=False),
    "stiff clay": lambda z: materials.stiff_clay(z, 19 * z, 30 * z, 0.324, mean_su=15 * z, eps50=0.005),
    "weak rock": lambda z: materials.weak_rock(z, 1000, 0.324, E=1e5, rqd=50, krm=0.0005),
    "phri": lambda z: materials.phri_s(z, 0.324, k=2000),
}


@pytest.mark.parametrize(("H", "sway", "moment"), [(22.2, 0.00239, 18.5), (44.5, 0.00874, 45.9), (89, 0.0315, 113.1)])
def test_soft_clay_against_geotech_staff_engineer(H, sway, moment):
    pile = Piles(soft_clay, 12.8, PIPE, 100)
    assert pile.push(H * X)[0] == pytest.approx(sway, rel=0.003)
    assert pile.peak_moment == pytest.approx(moment, rel=0.003)


def test_c_type_ground_against_pymethod():
    pile = Piles(lambda z: materials.phri_c(z, 0.5, k=2000), 20.0, 1e4, 190, free=1.0)
    assert pile.push(1000 * X)[[0, 4]] == pytest.approx([1.4243, 0.5554], rel=0.003)
    assert pile.peak_moment == pytest.approx(1605.1, rel=0.003)


@pytest.mark.parametrize(
    ("build", "root", "fixed", "sway", "slope", "moment"),
    [
        (materials.phri_s, 7, False, 2.4515, 1.6806, 0.8743),
        (materials.phri_s, 7, True, 0.6911, 0.0, 0.8753),
        (materials.phri_c, 5, False, 1.2976, 0.9855, 0.5147),
        (materials.phri_c, 5, True, 0.4706, 0.0, 0.6561),
    ],
)
def test_unloading_leaves_the_nonlinear_elastic_long_pile_unchanged(build, root, fixed, sway, slope, moment):
    T, EI = 200.0, 5e4
    scale = (T * EI / (0.5 * 1500) ** 2) ** (1 / root)
    pile = Piles(lambda z: build(z, 0.5, k=1500), 8 * scale, EI, 200, fixed=fixed)
    moved = pile.push(T * X)
    assert (moved[0] / scale, moved[4]) == pytest.approx(np.array([sway, slope]) * T * scale**2 / EI, rel=1e-3)
    at_head = pile.system.values(pile.beam, "force")[:2, 0] @ (0.5 - 0.75**0.5, 0.5 + 0.75**0.5)
    assert max(pile.peak_moment, abs(at_head)) == pytest.approx(moment * T * scale, rel=1e-3)


@pytest.mark.parametrize("name", CURVES)
@pytest.mark.parametrize("fixed", [False, True])
def test_any_mesh_and_any_load_converge(name, fixed):
    for H in (1e-6, 0.5, 120.0):
        sways = []
        for count in (8, 100, 300):
            pile = Piles(CURVES[name], 12.8, PIPE, count, fixed=fixed)
            sways.append(pile.push(H * X)[0])
            assert pile.iterations_a_step < 13
        assert H < 1 or sways[1] == pytest.approx(sways[2], rel=3e-3)


def test_a_rigid_pile_reaches_its_limit_and_then_softens_to_its_residual():
    z = (np.arange(1000) + 0.5) / 500
    springs = soft_clay(z, True)
    residual = femcore.trace(springs.law, springs.params, np.ones((1, 1000, 1)))[0].mean() * 2
    pile = Piles(CURVES["cyclic matlock"], 2.0, 1e8, 20, fixed=True)
    (load,) = pile.start(X)
    assert pile.path.apply(load, 0.3, steps=100, control=(0, X))
    assert pile.path.factors(load).max() == pytest.approx(2 * springs.limit.mean(), rel=3e-3)
    assert pile.path.factors(load)[-1] == pytest.approx(residual, rel=1e-3)
    (load,) = pile.start(3 * springs.limit.mean() * X)
    assert not static(pile.path, load)
    assert pile.path.failure.factor == pytest.approx(2 / 3, rel=3e-3)


@pytest.mark.parametrize("name", ["matlock", "api sand", "phri"])
def test_turning_a_twisted_group_and_its_load_turns_the_answer(name):
    places, turn = np.array([(-1, -1), (1, -1), (0.5, 1.5)]), np.array([[0.6, 0.8], [-0.8, 0.6]])
    first = Piles(CURVES[name], 12.8, PIPE, 30, places=places).push([400, 0, -900, 0, 0, 250])
    group = Piles(CURVES[name], 12.8, PIPE, 30, places=places @ turn)
    second = group.push([240, 320, -900, 0, 0, 250])
    assert second[:2] == pytest.approx(first[:2] @ turn, rel=1e-3)
    assert group.iterations_a_step < 13


TAKEDA = (materials.peak_oriented, materials.takeda_params(([0.001, 0.012, 0.1], [30, 140, 200])))


@pytest.mark.parametrize("name", ["matlock", "cyclic matlock", "api sand"])
@pytest.mark.parametrize(("gap", "bending"), [(0.0, PIPE), (1.0, PIPE), (0.7, TAKEDA)], ids=["closed", "gap", "takeda"])
def test_cycles_in_two_directions_converge_and_absorb_energy(name, gap, bending):
    pile = Piles(lambda z: CURVES[name](z).with_gap(gap), 12.8, bending, 30, free=0.5)
    directions = np.eye(6)[:2]
    loads = pile.start(*directions)
    for axis, force in ((0, 60), (0, -60), (1, 40), (0, 50), (1, -50), (0, -40), (1, 0), (0, 0)):
        assert pile.path.apply(loads[axis], force)
    forces = np.column_stack([pile.path.factors(load) for load in loads])
    assert ((forces[1:] + forces[:-1]) * np.diff(pile.path.movement([0, 0], directions), axis=0)).sum() > 0.1
