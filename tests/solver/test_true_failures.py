"""The solver gets round its own troubles, says so where it cannot, and can be stopped."""

import math
import signal

import numpy as np
import pytest

import elements
import femcore
import materials
import pilefem
from femcore.kernels import layout


@pytest.mark.parametrize("H", [2350, 2419, 2500])
def test_hinges_that_make_the_tangent_singular_are_no_collapse(stored_case, solved, H):
    table = stored_case("false-collapse-moving-ground")
    table["loads"]["quake"]["H"] = H
    assert solved(table)["a"]["footing"]["sway"] == pytest.approx(0.094, rel=0.02)


@pytest.mark.parametrize("how", [{}, {"steps": 170}, {"solver": "scipy", "steps": 50}])
def test_a_hinge_that_moves_under_p_delta_is_no_collapse(stored_case, solved, how):
    table = stored_case("false-collapse-p-delta")
    table["analyses"]["a"] |= how
    assert solved(table)["a"]["factor"] == pytest.approx(2.241, rel=1e-3)


@pytest.mark.parametrize("order", [1, -1])
def test_steps_are_cut_where_a_mechanism_runs_ahead_of_the_control(stored_case, solved, order):
    table = stored_case("rocking-under-sway-control")
    table["piles"] = table["piles"][::order]
    # That of 1,500 even steps. The load is all but level, so 100 even ones come out 5 to 8 % higher.
    assert solved(table)["a"]["footing"]["rotation"] == pytest.approx(0.0962, rel=0.02)


def test_a_push_by_displacement_does_not_crawl_far_past_its_peak(stored_case, solved):
    with pytest.raises(pilefem.NoEquilibrium) as error:
        solved(stored_case("crawl-past-a-peak"))
    assert error.value.results["a.peak_factor"] == pytest.approx(68.71, rel=1e-3)
    assert error.value.results._solutions["a"].path.system._core.status["iterations"][0] < 10_000


@pytest.mark.parametrize(("last", "warned"), [(8438.0, True), (8600.0, False)])
def test_a_sway_that_is_not_unique_is_warned_of(stored_case, solved, last, warned):
    table = stored_case("uniform-moment")
    table["pile_types"]["P"]["section"]["bending"]["moment"][-1] = last
    first = solved(table)["a"]
    assert any("uniform moment on a flat branch" in one for one in first["warnings"]) == warned
    if not warned:
        table["analyses"]["a"] |= {"steps": 300, "element_length": 0.05}
        assert solved(table)["a"]["footing"]["sway"] == pytest.approx(first["footing"]["sway"], rel=0.01)


@pytest.mark.parametrize("steps", [50, 70, 100, 130, 170])
@pytest.mark.parametrize("control", [{}, {"control": "top_sway", "target": 1.2}])
def test_a_hinge_that_turns_freely_carries_its_plastic_moment_and_no_more(stored_case, control, steps):
    """Its singular tangent gives huge corrections, whose round-off must not stay in the condensed part."""
    table = stored_case("pier-on-a-flat-hinge")
    table["analyses"]["a"] = {"type": "pushover", "push": "quake", "coupling": "independent", "steps": steps} | control
    try:
        results = pilefem.run(pilefem.Case.from_dict(table))
    except pilefem.NoEquilibrium as error:
        results = error.results
    assert results["a.peak_factor"] == pytest.approx(3694 / (1497 * 8.31), rel=1e-6)
    path = results._solutions["a"].path
    path.system.reset()
    for x in path.history:
        assert abs(path.system.trial(x)).max() < 1e-3
        path.system.commit()


def test_a_railway_pier_that_snaps_back_fails_its_check(stored_case, solved):
    result = solved(stored_case("false-collapse-railway"))["a"]
    assert {name: check["ok"] for name, check in result["checks"].items()} == {"collapse": False}


def test_a_collapse_lies_at_the_snap_though_the_path_goes_further_before_it_fails(stored_case, solved):
    # The load peaks at this sway, and the path may be followed on to 0.24 m or more.
    checks = solved(stored_case("snap-before-failure"))["a"]["checks"]
    assert checks["collapse"]["limit"] == pytest.approx(0.2257, rel=0.01)


def test_a_combination_that_is_not_carried_shows_no_curvature_of_its_mechanism(stored_case, solved):
    checks = solved(stored_case("uncarried-combination"))["a"]["checks"]
    moving = {name: check for name, check in checks.items() if name.startswith("moving_ground")}
    assert list(moving) == ["moving_ground_load_carried"]
    assert moving["moving_ground_load_carried"]["limit"] == pytest.approx(0.95, abs=0.005)


def test_a_solver_that_is_stuck_does_not_blame_the_foundation(stored_case, solved, monkeypatch):
    advance = femcore.path.advance

    def stuck(core, stage, watches, history):
        written, outcome = advance(core, stage, watches, history[:1])
        return written, layout.DIVERGED if core.x[-1] > 1.9 else outcome

    monkeypatch.setattr(femcore.path, "advance", stuck)
    with pytest.raises(pilefem.NoEquilibrium, match=r"the solver stalled.*the load is still rising") as error:
        solved(stored_case("false-collapse-p-delta"))
    assert "gives way" not in str(error.value)
    assert error.value.results["a.failure.stalled"]


@pytest.mark.parametrize("method", ["fe", "transfer-matrix"])
@pytest.mark.parametrize("offset", [False, True])
def test_torque_on_one_pile_is_named(stored_case, solved, method, offset):
    table = stored_case("torque-on-one-pile")
    table["analyses"]["a"]["method"] = method
    if offset:
        table["piles"][0]["y"], table["loads"]["a"]["T"] = 1.5, 0
    with pytest.raises(pilefem.NoEquilibrium, match="piles take no torque"):
        solved(table)


def test_a_wrong_tangent_is_named_before_solving_and_after(stored_case, solved):
    @femcore.law(params=("k", "pu"))
    def slipshod(y, params, state, trial):
        k, pu = params[0], params[1]
        return pu * math.tanh(k * y / pu), 1 / math.cosh(k * y / pu) ** 2

    pilefem.register_law("slipshod", slipshod)
    table = stored_case("wrong-tangent")
    table["ground"]["layers"][0]["lateral"]["model"] = "slipshod"
    (plan,) = pilefem.job.plans(pilefem.Case.from_dict(table)).values()
    assert any("the law slipshod gives a tangent" in warning for warning in plan.group.warnings)
    with pytest.raises(pilefem.NoEquilibrium, match="the law slipshod gives a tangent") as error:
        solved(table)
    assert "mechanism" not in str(error.value)


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs a timer's signal")
@pytest.mark.parametrize("solver", ["compiled", "scipy"])
def test_ctrl_c_stops_the_kernel_in_the_middle_of_a_call(solver, monkeypatch):
    model = femcore.Model()
    nodes = model.add_nodes(np.outer(np.linspace(0, 20, 41), (0, 0, -1)))
    members = elements.Members.between(model, np.c_[nodes[:-1], nodes[1:]])
    model.add(elements.bending(members, materials.linear, [1e6]))
    model.add(elements.lateral_soil(members, materials.elastic_plastic, [3e4, 80, 80]))
    load = femcore.Load().push(0, (300, 0, 0, 0, 0, 0))
    path = femcore.Path(femcore.System(model, [load], solver=solver))
    monkeypatch.setattr(femcore.path, "WORK_PER_CALL", 10**8)
    femcore.Path(path.system).apply(load)  # so that nothing is left to compile
    previous = signal.signal(signal.SIGVTALRM, signal.default_int_handler)
    try:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0.02)
        with pytest.raises(KeyboardInterrupt):
            path.apply(load, steps=300_000)
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, previous)
    assert 0 < path.system.x[-1] < 0.9
    assert femcore.Path(path.system).apply(load)
