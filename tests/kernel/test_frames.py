"""Frames built straight from the kernel, against closed forms."""

import numpy as np
import pytest

import analyses
import elements
import femcore
import materials

EA, EI, GJ = 5e6, 2e4, 1.5e4
X = (1.0, 0, 0, 0, 0, 0)


def add_beams(model, pairs, rigidity=(EI, EI)):
    members = elements.Members.between(model, pairs)
    for plane in range(2):
        model.add(elements.bending(members, materials.linear, [rigidity[plane]], plane=plane))
    model.add(elements.torsion(members, materials.linear, [GJ]))
    return members, model.add(elements.bar(members, materials.linear, [EA]))


def cantilever(end, count=1):
    model = femcore.Model()
    nodes = model.add_nodes(np.linspace(end, (0, 0, 0), count + 1))
    model.fix(nodes[-1])
    return model, *add_beams(model, np.c_[nodes[1:], nodes[:-1]])


def solved(model, load, **options):
    path = femcore.Path(femcore.System(model, [load], **options))
    assert analyses.static(path, load)
    return path.system


def one_spring(table, solver=None):
    model = femcore.Model()
    model.add_nodes((0, 0, 0))
    block = model.add(elements.spring(0, (0,), materials.multilinear, materials.multilinear_params(table)))
    load = femcore.Load().push(0, (100.0, 0, 0, 0, 0, 0))
    return femcore.System(model, [load], solver=solver, collapse=5.0), load, block


@pytest.mark.parametrize("solver", ["compiled", "scipy"])
def test_skew_cantilever(solver):
    end, force, torque = np.array([1.0, 2.0, 2.0]), np.array([30.0, -10.0, 5.0]), 7.0
    axis = end / 3
    model, *_ = cantilever(end, 3)
    found = solved(model, femcore.Load().push(0, [*force, *torque * axis]), solver=solver).displacement(0)
    along = force @ axis * axis
    assert found[:3] == pytest.approx(along * 3 / EA + (force - along) * 27 / (3 * EI))
    assert found[3:] == pytest.approx(torque * axis * 3 / GJ + np.cross(axis, force) * 9 / (2 * EI))


def test_bent_frame_adds_bending_and_twist():
    model = femcore.Model()
    model.add_nodes([(3, 2, 0), (3, 0, 0), (0, 0, 0)])
    model.fix(2)
    add_beams(model, [(2, 1), (1, 0)])
    found = solved(model, femcore.Load().push(0, (0, 0, 10, 0, 0, 0))).displacement(0)
    assert found[2] == pytest.approx(10 * (8 / (3 * EI) + 27 / (3 * EI) + 4 * 3 / GJ))


def test_chain_of_ties_is_a_rigid_arm():
    model, *_ = cantilever((0, 0, 2.0))
    first, second = model.add_nodes([(0, 1, 3.0), (0, 0, 5.0)], axes=[(0, 1, 0), (0, 0, 1), (1, 0, 0)])
    model.tie(0, first)
    model.tie(first, second)
    found = solved(model, femcore.Load().push(second, X)).displacement(second)
    assert found[0] == pytest.approx((8 / 3 + 3 * 4 + 9 * 2) / EI)


def test_moving_a_support_gives_the_fixed_end_forces():
    model, *_ = cantilever((0, 0, 4.0), 2)
    model.fix(0)
    system = solved(model, femcore.Load().move(0, (0.01, 0, 0, 0, 0, 0)))
    block = model.blocks[0]
    shear = elements.end_force(block, "shear", 1) * system.values(block, "force")
    assert shear[:2].sum() == pytest.approx(12 * EI * 0.01 / 64)


def test_freedoms_that_cannot_move_are_left_out():
    model, *_ = cantilever((0, 0, 4.0), 10)
    assert femcore.System(model, [femcore.Load().push(0, X)]).equations == 20
    assert femcore.System(model, [femcore.Load().push(0, np.ones(6))]).equations == 60


def test_condensed_stiffness_inverts_the_flexibility():
    model, *_ = cantilever((1.0, 2.0, 2.0), 4)
    flexibility = np.array([solved(model, femcore.Load().push(0, unit)).displacement(0) for unit in np.eye(6)])
    stiffness = femcore.System(model, [], movable=([0] * 6, np.eye(6))).stiffness(0)
    assert stiffness @ flexibility == pytest.approx(np.eye(6), abs=1e-9)


def test_wide_model_goes_to_scipy_and_both_solvers_agree():
    rng, model = np.random.default_rng(5), femcore.Model()
    nodes = model.add_nodes(rng.uniform(0, 20, (400, 3)))
    model.fix(nodes[-4:])
    add_beams(model, np.c_[np.tile(nodes, 3), (np.tile(nodes, 3) + rng.integers(1, 400, 1200)) % 400], (EI, 3 * EI))
    load = femcore.Load().push(0, rng.normal(size=6))
    chosen, compiled = solved(model, load), solved(model, load, solver="compiled")
    assert chosen.solver == "scipy"
    assert chosen.displacement(0) == pytest.approx(compiled.displacement(0), rel=1e-8)


@pytest.mark.parametrize("share", [0.5, -2.0])
def test_p_delta_gives_the_beam_column_s_sway(share):
    model, members, bar = cantilever((0, 0, 5.0), 20)
    model.add(elements.p_delta(members, (bar, np.arange(20))))
    axial = share * np.pi**2 * EI / 100
    u = 5 * np.sqrt(complex(axial / EI))
    found = solved(model, femcore.Load().push(0, (1, 0, -axial, 0, 0, 0))).displacement(0)[0]
    assert found == pytest.approx((125 / EI * (np.tan(u) - u) / u**3).real, rel=1e-5)


@pytest.mark.parametrize("solver", ["compiled", "scipy"])
def test_straight_column_stops_at_euler_s_load(solver):
    model, members, bar = cantilever((0, 0, 5.0), 20)
    model.add(elements.p_delta(members, (bar, np.arange(20))))
    load = femcore.Load().push(0, (0, 0, -2.7 * np.pi**2 * EI / 100, 0, 0, 0))
    path = femcore.Path(femcore.System(model, [load], movable=([0], [X]), solver=solver))
    assert not analyses.static(path, load)
    assert (path.failure.reason, path.failure.factor) == ("unstable", pytest.approx(1 / 2.7, rel=1e-3))


@pytest.mark.parametrize("solver", ["compiled", "scipy"])
def test_load_control_crosses_a_plateau_and_a_dip_by_the_true_path(solver):
    table = ((0.01, 0.3, 0.5, 1.0), (63.0, 63.0, 20.0, 120.0))
    system, load, _ = one_spring(table, solver)
    path = femcore.Path(system)
    assert analyses.static(path, load)
    movement = path.movement(0, X)[:, 0]
    assert movement[-1] == pytest.approx(0.9)
    assert 100 * path.factors(load) == pytest.approx(np.interp(movement, (0, *table[0]), (0, *table[1])), abs=1e-5)
    assert path.factors(load)[movement > 0.3].min() < 0.25


def test_softening_under_load_control_reports_its_peak():
    system, load, _ = one_spring(((0.01, 0.05), (77.7, 40.0)))
    path = femcore.Path(system)
    assert not analyses.static(path, load)
    assert (path.failure.reason, path.failure.factor) == ("collapsed", pytest.approx(0.777, rel=1e-3))


def test_displacement_control_follows_a_snap_back():
    model = femcore.Model()
    model.add_nodes([(0, 0, 0), (0, 0, 0)])
    model.add(elements.spring(0, (0,), materials.linear, [100.0], to=1))
    table = ((0.01, 0.02, 1.0), (10.0, 4.0, 4.0))
    model.add(elements.spring(1, (0,), materials.multilinear, materials.multilinear_params(table)))
    load = femcore.Load().push(0, X)
    path = femcore.Path(femcore.System(model, [load]))
    assert analyses.pushover(path, load, control=(0, X), to=0.2)
    outer, inner = path.movement([0, 1], X).T
    assert path.factors(load) == pytest.approx(np.interp(inner, (0, *table[0]), (0, *table[1])), abs=1e-6)
    assert outer[inner > 0.01].min() == pytest.approx(0.06, rel=0.03)


def test_event_is_landed_on_whatever_the_steps():
    system, load, block = one_spring(((0.01, 0.05), (33.3, 150.0)))
    gauges = femcore.Gauges(1)
    gauges.add(block, "deformation", [0])
    gauges.watch(0, 1, 0.01, "yield", "the spring")
    path = femcore.Path(system, [gauges])
    path.apply(load, steps=2)
    (event,) = path.events
    assert (event.label, event.share) == ("the spring", 1.0)
    assert path.factors(load)[event.step] == pytest.approx(0.333, rel=2e-6)


def test_stages_unload_and_any_step_can_be_revisited():
    system, load, block = one_spring(((0.01, 0.11), (50.0, 150.0)))
    path = femcore.Path(system)
    assert path.apply(load)
    assert path.apply(load, 0.0)
    assert system.displacement(0)[0] == pytest.approx(0.04)
    path.go_to(path.stage_ends[0])
    assert system.values(block, "force")[0, 0] == pytest.approx(100.0)


def test_newton_written_in_python_drives_trial_commit_and_revert():
    system, _, block = one_spring(((0.01, 0.11), (50.0, 150.0)))
    system.trial([3.0, 0.0])
    system.revert()
    x = np.array([0.0, 1.0])
    for _ in range(3):
        x[0] += system.trial(x)[0] / system.tangent().toarray()[0, 0]
    system.trial(x)
    system.commit()
    assert x[0] == pytest.approx(0.06)
    assert system.values(block, "state")[0, 0] == pytest.approx(0.05)


@femcore.law()
def cubic(deformation, params, state, trial):
    if deformation > params[1]:
        return np.nan, np.nan
    return params[0] * (deformation + deformation**3), params[0] * (1 + 3 * deformation**2)


def test_a_user_s_law_takes_the_same_route_and_is_named_when_it_fails():
    def solve(breaks_at):
        model = femcore.Model()
        model.add_nodes((0, 0, 0))
        model.add(elements.spring(0, (0,), cubic, [1.0, breaks_at]))
        return solved(model, femcore.Load().push(0, (10, 0, 0, 0, 0, 0)), collapse=10.0)

    assert solve(100.0).displacement(0)[0] == pytest.approx(2.0)
    with pytest.raises(femcore.LawError, match="cubic"):
        solve(1.0)


def test_bad_models_are_refused():
    model, *_ = cantilever((0, 0, 1.0))
    with pytest.raises(ValueError, match="node numbers"):
        model.add(elements.spring(7, (0,), materials.linear, [1.0]))
    model.tie(0, 1)
    with pytest.raises(ValueError, match="tied to itself"):
        model.tie(1, 0)
    with pytest.raises(ValueError, match="both fixed and tied"):
        femcore.System(model, [])
