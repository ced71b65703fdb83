"""What must hold for any group: equilibrium, symmetry, agreement of the solvers, convergence."""

import copy
import math

import numpy as np
import pytest

import pilefem
from pilefem.case.loads import components
from pilefem.design.planning import plan
from pilefem.foundation.actions.loading import FOOTING_MOVEMENTS
from pilefem.foundation.model.symmetry import frame
from pilefem.foundation.solve.static import FiniteElements
from pilefem.results.summary import summarise
from tests.builders import SECTION, bilinear, data, reference, run, solve
from tests.random_groups import random_group

SEEDS = (1, 3, 5, 7)


def figures(result):
    footing = [1e4 * result["footing"][name] for name in FOOTING_MOVEMENTS]
    return np.array([*footing, *(value for pile in result["piles"] for value in pile["head"].values())])


@pytest.mark.parametrize("options", [{}, {"coupling": "independent"}, {"p_delta": True}], ids=str)
@pytest.mark.parametrize("seed", SEEDS)
def test_head_forces_balance_the_load(seed, options):
    plain = random_group(seed)
    plain["analyses"]["a"] |= options
    if "p_delta" in options:
        plain["loads"]["push"] |= {key: plain["loads"]["push"][key] / 2 for key in "HMT"}
    case, total = pilefem.Case.from_dict(plain), np.zeros(6)
    angle = math.radians(case.loads["push"].direction)
    for placed, pile in zip(case.placed, solve(plain)["piles"], strict=True):
        lean, toward = np.radians([placed.entry.batter, placed.entry.batter_direction])
        up = (-np.sin(lean) * np.cos(toward), -np.sin(lean) * np.sin(toward), np.cos(lean))
        along, across, axis = np.array(frame(up, (math.cos(angle), math.sin(angle))))
        head = pile["head"]
        force = head["shear"] * along + head["cross_shear"] * across - head["axial"] * axis
        moment = head["moment"] * across - head["cross_moment"] * along
        total += [*force, *(moment + np.cross((placed.x, placed.y, 0), force))]
    assert total == pytest.approx(np.add(components(case.loads["dead"]), components(case.loads["push"])), abs=0.01)


@pytest.mark.parametrize("seed", SEEDS)
def test_soil_reaction_adds_up_to_the_shear_and_keeps_its_limit(seed):
    plain = random_group(seed)
    plain["analyses"]["a"]["element_length"] = 0.08
    for pile in solve(plain)["piles"]:
        profile = {name: np.array(series) for name, series in pile["profile"].items()}
        taken = np.diff(profile["distance"]) @ (profile["reaction"][1:] + profile["reaction"][:-1]) / 2
        assert taken == pytest.approx(
            profile["shear"][0] - profile["shear"][-1], abs=0.01 * abs(profile["shear"]).max()
        )
        assert (
            np.hypot(profile["reaction"], profile["cross_reaction"]) <= profile["reaction_limit"] * (1 + 1e-9)
        ).all()


@pytest.mark.parametrize("planar", [True, False])
@pytest.mark.parametrize("seed", SEEDS[:2])
def test_turning_everything_changes_nothing(seed, planar):
    plain = random_group(seed, planar=planar)
    turned, (cos, sin) = copy.deepcopy(plain), (math.cos(math.radians(37)), math.sin(math.radians(37)))
    for pile in turned["piles"]:
        pile["x"], pile["y"] = pile["x"] * cos - pile["y"] * sin, pile["x"] * sin + pile["y"] * cos
        pile["batter_direction"] += 37
    turned["loads"]["push"]["direction"] = plain["loads"]["push"].get("direction", 0) + 37
    assert figures(solve(turned)) == pytest.approx(figures(solve(plain)), rel=1e-4, abs=0.02)


@pytest.mark.parametrize("name", ["group-12", "battered", "moving-ground", "p-delta-peak"])
def test_both_solvers_agree(name):
    compiled, scipy = (
        solve(reference(name, solver=solver, element_length=1.0, steps=50)) for solver in ("compiled", "scipy")
    )
    assert figures(scipy) == pytest.approx(figures(compiled), rel=1e-6, abs=1e-3)


@pytest.mark.parametrize("options", [{}, {"p_delta": True}], ids=str)
def test_rows_solved_once_give_what_every_pile_would(options):
    plain = reference("group-12", coupling=None, element_length=1.0, **options)
    plain["loads"]["quake"] = {"H": 15000, "M": 48000}
    merged = run(plain)
    plain["loads"]["quake"]["T"] = 1e-6
    whole = run(plain)
    assert (len(merged._solutions["push"].frame.placing.heads), len(whole._solutions["push"].frame.placing.heads)) == (
        3,
        12,
    )
    one, other = (results.summary()["analyses"]["push"] for results in (merged, whole))
    assert figures(one) == pytest.approx(figures(other), rel=1e-5, abs=1e-3)
    assert one["yield"]["factor"] == pytest.approx(other["yield"]["factor"], rel=1e-5)
    assert merged.footing_stiffness("push") == pytest.approx(whole.footing_stiffness("push"), rel=1e-4, abs=10)


def test_events_do_not_depend_on_the_steps():
    few, many = (solve(reference("group-3", steps=steps)) for steps in (3, 977))
    assert {event["kind"] for event in few["events"]} == {"cracking", "soil-yield", "yield"}
    for one, other in zip(few["events"], many["events"], strict=True):
        assert (one["kind"], one["pile"]) == (other["kind"], other["pile"])
        assert (one["factor"], one["sway"]) == pytest.approx((other["factor"], other["sway"]), rel=2e-5)
    assert len(many["curve"]["factor"]) > 977


def test_at_each_yield_the_largest_moment_is_the_yield_moment():
    results = run(reference("group-12"))
    summary, arrays = results.summary()["analyses"]["push"], results.arrays("push")
    events = [event for event in summary["events"] if event["kind"] == "yield"]
    assert len(events) == 12
    for event in events:
        own, (cos, sin) = arrays["station_pile"] == event["pile"], (math.sqrt(0.75), 0.5)
        along, across = arrays["moment"][event["step"], own], arrays["cross_moment"][event["step"], own]
        largest = abs(np.array([along * cos - across * sin, along * sin + across * cos])).max()
        assert largest == pytest.approx(summary["piles"][event["pile"]]["bending"]["moment"][1], rel=1e-5)


def test_events_past_the_landings_are_interpolated_closely():
    case = pilefem.Case.from_dict(reference("group-100", element_length=1.5))
    coarse, fine = (
        {
            (event["kind"], event["pile"]): event
            for event in solve(reference("group-100", element_length=1.5, steps=steps))["events"]
        }
        for steps in (100, 1000)
    )
    assert len(coarse) > 2 * len(case.placed)
    assert any(event["interpolated"] for event in coarse.values())
    assert max(abs(event["factor"] - fine[key]["factor"]) for key, event in coarse.items()) < 1e-3


@pytest.mark.parametrize(
    ("options", "promise"),
    [({"soil_yields": False, "piles_yield": False}, 1e-4), ({"piles_yield": False}, 2e-3), ({}, 1e-2)],
    ids=["linear", "nonlinear soil", "yielding piles"],
)
@pytest.mark.parametrize("seed", SEEDS[:3])
def test_default_mesh_is_as_close_to_converged_as_promised(seed, options, promise):
    case = pilefem.Case.from_dict(random_group(seed, planar=True, **options))
    default, fine = (summarise(FiniteElements(plan(case, "a", refine))) for refine in (1, 4))
    assert default["footing"]["sway"] == pytest.approx(fine["footing"]["sway"], rel=promise)
    for key in (lambda pile: pile["head"]["moment"], lambda pile: pile["peak_moment"]):
        moments = np.array([[key(pile) for pile in result["piles"]] for result in (default, fine)])
        assert moments[0] == pytest.approx(moments[1], abs=promise * abs(moments).max() + 1e-3)


def test_mean_moment_elements_converge_to_the_same_answer():
    converged = solve(reference("group-3", element_length=None, steps=None))["footing"]["sway"]
    coarse, fine = (solve(reference("group-3", element="mean-moment", element_length=size)) for size in (1.0, 0.1))
    assert abs(fine["footing"]["sway"] / converged - 1) < 1e-3 < abs(coarse["footing"]["sway"] / converged - 1)


@pytest.mark.parametrize("element_length", [None, 0.5])
def test_softening_piles_are_followed_to_their_residual_strength(element_length):
    bending = {"curvature": [0.003, 0.02, 0.05, 0.1], "moment": [1380, 1600, 800, 800]}
    case = data(
        layers=[bilinear(30, 2e4, 200)], pile={"section": SECTION | {"bending": bending}}, footing={"rotation": "fixed"}
    )
    case["analyses"]["a"] = {"type": "pushover", "push": "push", "control": "sway", "target": 1.0}
    case["analyses"]["a"] |= {"element_length": element_length} if element_length else {}
    result = solve(case)
    # The head softens first. The lower hinge forms where the moment then peaks, and stays there as it softens too.
    depth, offset = math.sqrt(2 * (800 + 1600) / 160), 0.21 * (element_length or 0.0)
    residual = (2 * 800 + 160 * (depth**2 - offset**2) / 2) / (depth - offset)
    assert 100 * result["factor"] == pytest.approx(residual, rel=0.02)
    assert result["peak_factor"] > 1.15 * result["factor"]
    assert any("element_length" in warning for warning in result["warnings"])


def test_plastic_points_side_by_side_under_p_delta_are_followed_over_the_peak():
    peaks = []
    for solver in ("compiled", "scipy"):
        plain = random_group(5)
        plain["analyses"]["a"] |= {"p_delta": True, "element_length": 1.0, "solver": solver, "steps": 50}
        with pytest.raises(pilefem.NoEquilibrium) as caught:
            run(plain)
        result = caught.value.results.summary()["analyses"]["a"]
        assert result["factor"] < 0.9 * result["peak_factor"]
        peaks.append(result["peak_factor"])
    assert peaks[0] == pytest.approx(peaks[1], rel=1e-4)
