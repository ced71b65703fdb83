"""Footings that bend or bear, piers, and cycles of load, against closed forms."""

import math

import numpy as np
import pytest

import pilefem
from tests.builders import SPRING, YIELDING, bilinear, data, linear, run, solve

PIER = {"height": 8.0, "section": {"shape": "elastic", "diameter": 1.5, "E": 2.5e7, "A": 2.0, "I": 0.2}}
PIER_EI = 5e6
GROUP = [{"x": [-2.5, 0.0, 2.5], "y": [-1.5, 1.5]}]


def spread(load, bearing=None, **footing):
    plain = data(footing={"size": [4.0, 3.0], "bearing": {"kv": 5e4, "ks": 2e4} | (bearing or {})} | footing, load=load)
    return plain | {"piles": [], "pile_types": {}}


def failure_of(plain):
    with pytest.raises(pilefem.NoEquilibrium) as caught:
        run(plain)
    return caught.value.results.summary()["analyses"]["a"]["failure"]


@pytest.mark.parametrize("direction", [0, 30])
def test_spread_footing_in_full_contact(direction):
    result = solve(spread({"V": 1200, "H": 100, "M": 300, "direction": direction}))
    cos, sin = math.cos(math.radians(direction)), math.sin(math.radians(direction))
    assert result["footing"]["settlement"] == pytest.approx(1200 / (5e4 * 12))
    assert result["footing"]["sway"] == pytest.approx(100 / (2e4 * 12))
    assert result["footing"]["rotation"] == pytest.approx(300 / 5e4 * (cos**2 / 16 + sin**2 / 9))
    assert result["bearing"]["share"] == pytest.approx(1)


def test_spread_footing_lifts_off_outside_the_middle_third():
    plain = spread({"M": 1500}) | {"loads": {"dead": {"V": 1200}, "push": {"M": 1500}}}
    plain["analyses"]["a"] = {"type": "pushover", "hold": "dead", "push": "push"}
    result = solve(plain)
    contact = 3 * (2.0 - 1500 / 1200)
    (uplift,) = result["events"]
    assert (uplift["kind"], uplift["pile"]) == ("uplift", None)
    assert 1500 * uplift["factor"] == pytest.approx(1200 * 4 / 6, rel=3e-3)
    assert result["bearing"]["pressure"] == pytest.approx(2 * 1200 / (3 * contact), rel=3e-3)
    assert result["footing"]["rotation"] == pytest.approx(2 * 1200 / (3 * contact**2 * 5e4), rel=2e-3)


def test_spread_footing_overturns_on_a_block_of_yielded_ground():
    plain = spread({}, {"limit": 500}) | {"loads": {"dead": {"V": 1200}, "push": {"M": 3000}}}
    plain["analyses"]["a"] = {"type": "pushover", "hold": "dead", "push": "push"}
    failure = failure_of(plain)
    assert 3000 * failure["factor"] == pytest.approx(1200 * (2.0 - 1200 / (500 * 3) / 2), rel=2e-3)
    assert "ground gives way under the footing" in failure["cause"]


def test_piled_raft_shares_its_load_and_hangs_on_its_piles_in_uplift():
    footing = {"size": [7.0, 5.0], "bearing": {"kv": 2e4}}
    down, up = (solve(data(pile={"axial": SPRING}, piles=GROUP, footing=footing, load={"V": V})) for V in (6000, -3000))
    assert down["footing"]["settlement"] == pytest.approx(6000 / (6 * 220000 + 2e4 * 35))
    assert (up["bearing"]["force"], up["piles"][0]["head"]["axial"]) == (0, pytest.approx(-500))


def test_strip_on_the_ground_is_a_beam_on_an_elastic_foundation():
    plain = spread({"V": 500}, size=[12.0, 0.1], thickness=1.0, grillage={"E": 2.5e7})
    k = 5e4 * 0.1
    x = 12 * (k / (4 * 2.5e7 * 0.1 / 12)) ** 0.25
    result = solve(plain)
    settlement = 500 * x / 12 / (2 * k) * (math.cosh(x) + math.cos(x) + 2) / (math.sinh(x) + math.sin(x))
    assert result["footing"]["settlement"] == pytest.approx(settlement, rel=3e-3)
    assert result["bearing"]["force"] == pytest.approx(500)


def test_beam_between_two_pinned_piles_sags_by_its_closed_form():
    footing = {"grillage": {"EI": 1e6, "GJ": 1e6}}
    result = solve(
        data(pile={"axial": SPRING, "head": "pinned"}, piles=[{"x": [-3, 3]}], footing=footing, load={"V": 2000})
    )
    assert result["footing"]["settlement"] == pytest.approx(1000 / 220000 + 2000 * 6**3 / (48 * 1e6))
    assert result["grillage"]["sagging"] == pytest.approx(2000 * 6 / 4)
    assert result["grillage"]["beams"]["shear"] == pytest.approx([1000, -1000])


def test_grillage_tends_to_the_rigid_footing():
    def heads(**footing):
        load = {"V": 6000, "H": 2500, "M": 5000, "T": 500, "direction": 30}
        piles = [{"x": [-2.5, 0.5, 2.5], "y": [-1.5, 1.5], "batter": 5}]
        plain = data(layers=[bilinear(30, 1e4, 150)], pile={"axial": SPRING}, piles=piles, footing=footing, load=load)
        return np.array([list(pile["head"].values()) for pile in solve(plain)["piles"]])

    rigid = heads()
    slab = {"size": [7.0, 5.0], "thickness": 1.5}
    errors = [abs(heads(grillage={"E": E, "column": [1.0, 2.0]}, **slab) - rigid).max() for E in (2.5e7, 2.5e9, 2.5e11)]
    assert errors[0] > 10
    assert errors[1] / errors[2] == pytest.approx(100, rel=0.05)


def test_pier_adds_its_bending_and_its_hinge_to_the_footing_s_movement():
    hinge = {"rotation": [0.002, 0.022], "moment": [2000, 4000]}
    plain = data(pile={"axial": SPRING}, piles=GROUP, load={"H": 400, "V": 3000, "at": "pier-top"}, type="pushover")
    result = solve(plain | {"pier": PIER | {"hinge": hinge}})
    below = solve(data(pile={"axial": SPRING}, piles=GROUP, load={"H": 400, "V": 3000, "M": 3200}))["footing"]
    assert result["footing"] == pytest.approx(below, abs=1e-10)
    top = below["sway"] + 8 * (below["rotation"] + 0.014) + 400 * 8**3 / (3 * PIER_EI)
    assert result["curve"]["top_sway"][-1] == result["pier"]["top_sway"] == pytest.approx(top)
    assert result["pier"]["hinge_rotation"] == pytest.approx(0.014)
    assert [result["pier"]["base"][name] for name in ("axial", "shear", "moment")] == pytest.approx([3000, 400, 3200])
    assert [(event["kind"], event["factor"]) for event in result["events"]] == [("hinge-yield", pytest.approx(0.625))]


def test_inertia_acts_on_every_mass_at_its_height():
    base = data(pile={"axial": SPRING}, piles=GROUP, footing={"weight": 900}, load={"inertia": 0.3, "direction": 90})
    shaken = solve(base | {"pier": PIER | {"top_weight": 2000}})
    pushed = solve(data(pile={"axial": SPRING}, piles=GROUP, load={"H": 870, "M": 600 * 8, "direction": 90}))
    assert shaken["footing"] == pytest.approx(pushed["footing"], abs=1e-10)


def test_pier_with_a_plastic_hinge_topples_under_p_delta():
    hinge = {"rotation": [0.001, 0.1], "moment": [3000, 3000]}
    loads = {"dead": {"V": 5000, "at": "pier-top"}}
    plain = data(pile={"axial": SPRING}, piles=GROUP, load={"H": 1, "at": "pier-top"}, loads=loads, type="pushover")
    plain["analyses"]["a"] |= {"hold": "dead", "p_delta": True, "control": "top_sway", "target": 0.3}
    result = solve(plain | {"pier": PIER | {"hinge": hinge}})
    assert result["factor"] == pytest.approx((3000 - 5000 * (0.3 - result["footing"]["sway"])) / 8, rel=1e-4)


def test_cycles_follow_masing_s_rule():
    def case(**analysis):
        plain = data(layers=[bilinear(30, 2e4, 200)], pile={"section": YIELDING}, footing={"rotation": "fixed"})
        return plain | {"analyses": {"a": {"push": "push", "control": "sway", "steps": 200, **analysis}}}

    skeleton = solve(case(type="pushover", target=0.1))["curve"]
    turns = solve(case(type="load-history", targets=[0.1, "-4 cm", 0.1]))["turns"]
    peak, back = skeleton["factor"][-1], np.interp(0.07, skeleton["sway"], skeleton["factor"])
    assert [turn["sway"] for turn in turns] == pytest.approx([0.1, -0.04, 0.1])
    assert [turn["factor"] for turn in turns] == pytest.approx([peak, peak - 2 * back, peak], rel=2e-3)


@pytest.mark.parametrize("sense", [1, -1])
def test_the_peak_of_even_cycles_has_the_sign_of_the_first(sense):
    plain = data(layers=[bilinear(30, 2e4, 200)], load={"H": 700})
    targets = [0.05 * sense, -0.05 * sense, 0.05 * sense, -0.05 * sense]
    plain["analyses"]["a"] = {"type": "load-history", "push": "push", "control": "sway", "targets": targets}
    result = solve(plain)
    assert result["peak_factor"] == pytest.approx(result["turns"][0]["factor"])
    assert result["turns"][0]["factor"] == pytest.approx(-result["turns"][3]["factor"], rel=1e-7)


def test_unloading_to_zero_leaves_a_set():
    plain = data(layers=[bilinear(30, 2e4, 200)], load={"H": 700})
    plain["analyses"]["a"] = {"type": "load-history", "push": "push", "targets": [1, 0]}
    result = solve(plain)
    assert result["piles"][0]["head"]["shear"] == pytest.approx(0, abs=1e-4)
    assert 0.05 < result["footing"]["sway"] / result["turns"][0]["sway"] < 1


@pytest.mark.parametrize(
    ("plain", "key"),
    [
        (data(load={"H": 1, "at": "pier-top"}), "loads.push.at"),
        (data(load={"inertia": 0.2}), "loads.push.inertia"),
        (data() | {"piles": []}, "piles"),
        (data(footing={"bearing": {"kv": 1e4}}), "footing.size"),
        (data(footing={"grillage": {"EI": 1e6, "GJ": 0}}, method="displacement"), "analyses.a.method"),
        (data(piles=[{"x": 9.0}], footing={"size": [4, 4], "bearing": {"kv": 1e4}}), "piles[0]"),
        (
            data(layers=[linear(30, 1e4)], load={"ground_settlement": {"depth": [0, 9], "value": [0.1, 0]}}),
            "loads.push.ground_settlement",
        ),
    ],
)
def test_what_would_be_ignored_is_refused(plain, key):
    with pytest.raises(pilefem.InputError) as caught:
        run(plain)
    assert [problem.key for problem in caught.value.problems] == [key]
