"""Single piles and simple groups against closed forms."""

import math

import numpy as np
import pytest

import pilefem
from tests.builders import DIAMETER, EI, SECTION, SPRING, bilinear, data, linear, run, solve

KH = 10000
BETA = (KH * DIAMETER / (4 * EI)) ** 0.25
LONG = {"length": 55.0}
HELD = {"rotation": "fixed"}
PLASTIC = SECTION | {"bending": {"curvature": [1500 / EI, 0.1], "moment": [1500, 1500]}}


def collapse(case):
    with pytest.raises(pilefem.NoEquilibrium) as caught:
        run(case)
    return caught.value.results.summary()["analyses"]["a"]


def test_free_head_gives_chang_s_whole_profile():
    pile = solve(data(pile=LONG))["piles"][0]
    x = BETA * np.array(pile["profile"]["distance"])
    deflection = 100 / (2 * EI * BETA**3) * np.exp(-x) * np.cos(x)
    exact = {
        "deflection": deflection,
        "rotation": 100 / (2 * EI * BETA**2) * np.exp(-x) * (np.cos(x) + np.sin(x)),
        "moment": 100 / BETA * np.exp(-x) * np.sin(x),
        "shear": 100 * np.exp(-x) * (np.cos(x) - np.sin(x)),
        "reaction": KH * DIAMETER * deflection,
    }
    for name, values in exact.items():
        assert pile["profile"][name] == pytest.approx(values, abs=1e-5 * abs(values).max()), name
    assert pile["peak_moment_at"] == pytest.approx(math.pi / 4 / BETA, rel=1e-4)
    assert pile["peak_moment"] == pytest.approx(100 / BETA * math.exp(-math.pi / 4) / math.sqrt(2), rel=1e-5)


@pytest.mark.parametrize("stiffness", [2e4, 1e6])
def test_head_spring_gives_its_share_of_fixity(stiffness):
    result = solve(data(pile=LONG | {"head": {"model": "linear", "stiffness": stiffness}}, footing=HELD))
    fixity, pile = stiffness / (EI * BETA + stiffness), result["piles"][0]
    assert result["footing"]["sway"] == pytest.approx(100 * (2 - fixity) / (4 * EI * BETA**3), rel=1e-5)
    assert pile["head"]["moment"] == pytest.approx(-100 * fixity / (2 * BETA), rel=1e-5)
    assert pile["joint"]["rotation"] == pytest.approx(100 * fixity / (2 * BETA) / stiffness, rel=1e-5)


def test_footing_over_one_pinned_pile_is_no_error_until_it_is_turned():
    result = solve(data(pile=LONG | {"head": "pinned"}, load={"H": 100, "V": 600}))
    assert result["footing"]["sway"] == pytest.approx(100 / (2 * EI * BETA**3), rel=1e-5)
    assert result["footing"]["settlement"] == pytest.approx(600 * 55 / (2e8 * 0.03))
    failure = collapse(data(pile={"head": "pinned"}, load={"H": 100, "M": 10}))["failure"]
    assert failure["factor"] == pytest.approx(0, abs=1e-6)
    assert "nothing resists" in failure["cause"]


def test_two_pinned_piles_off_the_axes_are_a_mechanism_that_need_not_be_loaded():
    piles = [{"x": -1.0, "y": -2.0}, {"x": 1.0, "y": 2.0}]
    result = solve(data(pile=LONG | {"head": "pinned"}, piles=piles, load={"H": 200, "V": 1200}))
    assert result["footing"]["sway"] == pytest.approx(100 / (2 * EI * BETA**3), rel=1e-5)
    assert abs(result["footing"]["rotation"]) < 1e-9


@pytest.mark.parametrize(("tip", "stiffness"), [("fixed", 12), ("pinned", 3)])
def test_column_with_no_soil(tip, stiffness):
    result = solve(data(layers=[linear(9, 0)], pile={"length": 8.0, "tip": tip}, footing=HELD))
    assert result["footing"]["sway"] == pytest.approx(100 * 8**3 / (stiffness * EI))


def test_a_layer_thinner_than_an_element_counts_in_full():
    whole = solve(data(layers=[linear(1.0, KH), linear(0.002, 1e7), linear(59, KH)], element_length=0.25))
    resolved = solve(data(layers=[linear(1.0, KH), linear(0.002, 1e7), linear(59, KH)], element_length=0.02))
    assert whole["footing"]["sway"] == pytest.approx(resolved["footing"]["sway"], rel=1e-5)
    assert whole["footing"]["sway"] < 0.7 * 100 / (2 * EI * BETA**3)


@pytest.mark.parametrize("modulus", [2e8, 2e12])
def test_short_pile_collapses_at_broms_s_load(modulus):
    pile = {"length": 4.0, "section": SECTION | {"E": modulus}}
    result = collapse(data(layers=[bilinear(9, 2e4, 200)], pile=pile, load={"H": 1000}))
    assert 1000 * result["failure"]["factor"] == pytest.approx((math.sqrt(2) - 1) * 200 * DIAMETER * 4, rel=2e-3)
    assert result["failure"]["cause"].startswith("the soil gives way beside the pile")


def test_long_fixed_head_pile_collapses_on_two_hinges():
    case = data(
        layers=[bilinear(30, 2e4, 200)], pile={"section": PLASTIC}, footing=HELD, load={"H": 2000}, type="pushover"
    )
    result = collapse(case)
    assert 2000 * result["failure"]["factor"] == pytest.approx(math.sqrt(4 * 1500 * 200 * DIAMETER), rel=2e-3)
    assert "bending gives way" in result["failure"]["cause"]
    assert result["curve"]["factor"][-1] == pytest.approx(result["failure"]["factor"], rel=2e-3)


def test_displacement_control_runs_along_the_plateau():
    case = data(
        layers=[bilinear(30, 2e4, 200)], pile={"section": PLASTIC}, type="pushover", control="sway", target=-0.5
    )
    result = solve(case)
    assert result["footing"]["sway"] == pytest.approx(-0.5)
    assert 100 * result["factor"] == pytest.approx(-math.sqrt(2 * 1500 * 200 * DIAMETER), rel=2e-3)
    hinge = next(event for event in result["events"] if event["kind"] == "yield")
    assert hinge["distance"] == pytest.approx(math.sqrt(2 * 1500 / (200 * DIAMETER)), rel=0.06)


def test_axial_limits_are_events_and_then_a_collapse():
    piles = [{"x": [-2.0, 0.0, 2.0]}]
    case = data(pile={"axial": SPRING, "head": "pinned"}, piles=piles, load={"M": 20000}, loads={"dead": {"V": 6000}})
    case["analyses"]["a"] = {"type": "pushover", "hold": "dead", "push": "push", "steps": 3}
    result = collapse(case)
    first, second = result["events"]
    assert (first["kind"], first["pile"], second["kind"], second["pile"]) == ("push-limit", 2, "pull-limit", 0)
    assert 20000 * first["factor"] == pytest.approx(4 * 2500, rel=1e-5)
    assert 20000 * second["factor"] == pytest.approx(2 * (4500 + 1800), rel=1e-5)
    assert result["yield"]["factor"] == pytest.approx(first["factor"])
    assert "pull limit is reached by pile 0" in result["failure"]["cause"]


def test_a_held_load_beyond_capacity_is_named():
    case = data(pile={"axial": SPRING}, loads={"dead": {"V": 9000}}, type="pushover", hold="dead")
    failure = collapse(case)["failure"]
    assert (failure["load"], failure["factor"]) == ("dead", pytest.approx(0.5))
    assert "push limit" in failure["cause"]


def test_a_free_standing_pile_buckles_under_weight_alone():
    critical = math.pi**2 * EI / (4 * 20**2)
    case = data(layers=[linear(30, 0)], pile={"length": 20.0, "tip": "fixed"}, load={"V": 3 * critical}, p_delta=True)
    failure = collapse(case)["failure"]
    assert (failure["factor"], failure["cause"]) == (pytest.approx(1 / 3, rel=1e-3), "the foundation buckles")


def test_buckling_across_a_planar_load_draws_a_warning():
    load = {"V": 4 * math.pi**2 * EI / (4 * 20**2), "H": 1}
    case = data(
        layers=[linear(30, 0)], pile={"length": 20.0, "tip": "fixed"}, piles=[{"x": [-2, 2]}], load=load, p_delta=True
    )
    assert any("buckle across" in warning for warning in solve(case)["warnings"])
    section = case["pile_types"]["P"]["section"] | {"allowable": {"shear": 1e4}}
    case["pile_types"]["P"]["section"] = section
    assert any("buckle across" in line for line in solve(case)["not_checked"])


def test_ground_that_moves_as_one_body_strains_nothing():
    piles = [{"x": -2.0, "batter": -10, "batter_direction": 40}, {"x": 2.0, "batter": 15}, {"y": 3.0}]
    load = {"direction": 25, "ground_displacement": {"depth": [0, 30], "value": [0.2, 0.2]}}
    result = solve(data(layers=[bilinear(30, KH, 100)], pile={"tip": "fixed", "axial": SPRING}, piles=piles, load=load))
    assert result["footing"]["sway"] == pytest.approx(0.2)
    assert max(abs(value) for pile in result["piles"] for value in pile["head"].values()) < 1e-3


def test_footing_stiffness_is_chang_s_at_rest_and_softens():
    piles = [{"x": [-2.0, 2.0], "y": [-1.5, 1.5]}]
    case = data(
        layers=[bilinear(60, KH, 150)], pile=LONG | {"axial": SPRING}, piles=piles, load={"H": 2500}, type="pushover"
    )
    results = run(case)
    k1, k2, k4, kv = 4 * EI * BETA**3, 2 * EI * BETA**2, 2 * EI * BETA, SPRING["Kv"]
    exact = 4 * np.diag([k1, k1, kv, k4 + kv * 1.5**2, k4 + kv * 2**2, k1 * (1.5**2 + 2**2)])
    exact[0, 4] = exact[4, 0] = -4 * k2
    exact[1, 3] = exact[3, 1] = 4 * k2
    assert results.footing_stiffness("a", 0) == pytest.approx(exact, rel=1e-5, abs=1e-2)

    # At the end it is the slope of the last step of the curve.
    curve = results.summary()["analyses"]["a"]["curve"]
    slope = np.diff(curve["sway"])[-1] / np.diff(curve["factor"])[-1] / 2500
    assert np.linalg.inv(results.footing_stiffness("a"))[0, 0] == pytest.approx(slope, rel=0.03)
    assert slope > 1.5 / exact[0, 0]


@pytest.mark.parametrize(("modulus", "options"), [(1e10, {}), (1e15, {}), (1e10, {"element_length": 0.1})], ids=str)
def test_all_but_rigid_pile_loses_nothing_to_round_off(modulus, options):
    pile = {"length": 5.0, "section": SECTION | {"E": modulus, "I": 1.0}}
    result = solve(data(layers=[linear(9, 1000)], pile=pile, **options))
    assert result["footing"]["sway"] == pytest.approx(4 * 100 / (1000 * DIAMETER * 5), rel=2e-6)


def test_very_fine_mesh_loses_nothing_to_round_off():
    pile = {"length": 150.0, "section": SECTION | {"diameter": 3.0, "E": 2.5e7, "I": 4.0}}
    result = solve(data(layers=[linear(200, 5000)], pile=pile, element_length=0.01))
    assert result["footing"]["sway"] == pytest.approx(100 / (2e8 * (15000 / 4e8) ** 0.75), rel=1e-6)


def test_a_mesh_too_coarse_is_warned_of_and_one_too_fine_refused():
    assert "longer than 1/beta" in solve(data(element_length=6))["warnings"][0]
    with pytest.raises(pilefem.InputError, match="element_length: is so short"):
        run(data(pile={"section": SECTION | {"E": 1e15, "I": 1.0}}, element_length=0.05))
