"""Modes and time histories, against closed forms."""

import math

import numpy as np
import pytest

import analyses
import elements
import femcore
import materials

X = (1.0, 0, 0, 0, 0, 0)
MASS, OMEGA = 3.0, 2 * math.pi


def oscillator(limit=math.inf, **options):
    model = femcore.Model()
    model.add_nodes((0, 0, 0))
    spring = model.add(elements.spring(0, (0,), materials.elastic_plastic, [MASS * OMEGA**2, limit, limit]))
    model.add(elements.point_mass(0, MASS, (0,)))
    loads = [femcore.Load().accelerate((1, 0, 0)), femcore.Load().impose(spring, 1.0), femcore.Load().push(0, X)]
    return femcore.Path(femcore.System(model, loads, **options)), *loads


def sway(path, histories, interval, substeps=1, **options):
    shaking = femcore.Shaking(path, interval / substeps, **options)
    read = path.system.reader(0, X)
    moved = [read(chunk.x)[:, 0] for chunk in analyses.time_history(shaking, histories, substeps)]
    return np.concatenate(moved)[substeps - 1 :: substeps], shaking


def tower(count, line=0.0, soil=0.0):
    model = femcore.Model()
    nodes = model.add_nodes(np.linspace((0, 0, 10.0), (0, 0, 0), count + 1))
    members = elements.Members.between(model, np.c_[nodes[1:], nodes[:-1]])
    model.fix(nodes[-1])
    model.add(elements.bending(members, materials.linear, [2e5]))
    model.add(elements.line_mass(members, line) if line else elements.point_mass(0, 50.0, (0, 1)))
    if soil:
        model.add(elements.lateral_soil(members, materials.elastic_plastic, [soil, 8.0, 8.0]))
    return model, femcore.Load().accelerate((1, 0, 0))


@pytest.mark.parametrize("count", [40, 200])
def test_cantilever_has_its_periods_and_effective_masses(count):
    model, base = tower(count, line=2.0)
    modes = analyses.modal(femcore.System(model, [base]), 3)
    roots = np.array([1.8751041, 4.6940911, 7.8547574])
    assert modes.periods == pytest.approx(2 * math.pi * 100 / roots**2 * math.sqrt(2.0 / 2e5), rel=1e-5)
    assert modes.participation[:, 0] ** 2 / 20.0 == pytest.approx([0.6131, 0.1883, 0.0647], abs=1e-4)


@pytest.mark.parametrize("solver", ["compiled", "scipy"])
@pytest.mark.parametrize("damping", [{"mass_factor": 0.1 * OMEGA}, {"stiffness_factor": 0.1 / OMEGA}], ids=str)
def test_resonance_builds_up_as_the_closed_form_does(damping, solver):
    path, base, *_ = oscillator(solver=solver)
    time = np.arange(801) * 0.004
    found, _ = sway(path, {base: np.sin(OMEGA * time)}, 0.004, **damping)
    damped = OMEGA * math.sqrt(1 - 0.05**2)
    free = np.exp(-0.05 * OMEGA * time) * (np.cos(damped * time) + 0.05 * OMEGA / damped * np.sin(damped * time))
    exact = (np.cos(OMEGA * time) - free) / (0.1 * OMEGA**2)
    assert found == pytest.approx(exact[1:], abs=1e-3 * abs(exact).max())


def test_error_falls_with_the_square_of_the_step():
    time = np.arange(41) * 0.05
    exact = -(time - np.sin(OMEGA * time) / OMEGA) / OMEGA**2
    errors = []
    for substeps in (2, 4):
        path, base, *_ = oscillator()
        errors.append(abs(sway(path, {base: time}, 0.05, substeps)[0] - exact[1:]).max())
    assert math.log2(errors[0] / errors[1]) == pytest.approx(2, abs=0.05)


def test_sudden_load_on_a_plastic_spring_gives_the_energy_balance_s_ductility():
    path, _, _, push = oscillator(limit=10.0)
    found, _ = sway(path, {push: np.full(2001, 8.0)}, 0.001)
    assert found.max() * MASS * OMEGA**2 / 10.0 == pytest.approx(1 / (2 * (1 - 0.8)), rel=1e-3)


def test_moving_the_spring_s_far_end_is_the_same_as_accelerating_the_base():
    time = np.arange(1501) * 0.002
    ground, acceleration = 0.02 * (5 * time - np.sin(5 * time)), 0.5 * np.sin(5 * time)
    path, base, _, _ = oscillator(limit=2.0)
    relative, _ = sway(path, {base: acceleration}, 0.002, stiffness_factor=0.01)
    path, _, far_end, _ = oscillator(limit=2.0)
    total, _ = sway(path, {far_end: ground}, 0.002, stiffness_factor=0.01)
    assert abs(relative).max() > 1.5 * 2.0 / (MASS * OMEGA**2)
    assert total - ground[1:] == pytest.approx(relative, abs=1e-3 * abs(relative).max())


def test_condensed_part_changes_nothing_in_motion():
    record = np.random.default_rng(0).normal(0, 6, 150)
    found = []
    for solver in ("compiled", "scipy"):
        model, base = tower(20, soil=2e3)
        path = femcore.Path(femcore.System(model, [base], solver=solver))
        found.append(sway(path, {base: record}, 0.02, mass_factor=0.3, stiffness_factor=0.004)[0])
    assert abs(found[0]).max() > 3 * 8.0 / 2e3
    assert found[0] == pytest.approx(found[1], abs=1e-8)


def test_collapse_ends_the_motion():
    path, _, _, push = oscillator(limit=10.0)
    found, shaking = sway(path, {push: np.full(1001, 30.0)}, 0.01)
    assert shaking.failure == "collapsed"
    assert 0.9 < found[-1] <= 1.0
