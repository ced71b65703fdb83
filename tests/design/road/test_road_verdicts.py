"""Ordinary road jobs that must not pass, or must say what they leave out."""

import math

import numpy as np
import pytest

import pilefem
from pilefem.case import doubts
from pilefem.errors import InputError
from pilefem.standards import road
from tests.builders import ROOT, solve
from tests.design.road.jobs import STEEL, job, omitted, planned, summary, warnings

PIER = {"structure": "pier"}


def push(H, **keys):
    """The level 2 check of four RC piles."""
    analysis = {"type": "pushover", "hold": "dead", "push": "quake", "condition": "level2", "check": PIER}
    analysis |= {"kh": 0.5, "top_height": 6} | keys
    return job("spreading-shear", loads={"dead": {"V": 6000}, "quake": {"H": H}}, analyses={"a": analysis})


def test_a_thick_layer_liquefies_below_its_firm_top():
    found = summary(job("one-thick-layer"))
    assert (found["verdict"]["ok"], found["verdict"]["analysis"]) == (False, "spreading_type1")
    strata = found["analyses"]["type1+x_liquefied"]["liquefaction"]["strata"]
    top = next(one["top"] for one in strata if one["liquefies"])
    effective = 18 + 9 * (top - 1)
    blows = 1.3 * 170 * 15 / (effective + 70) + 15 / 18
    strength = 0.0882 * math.sqrt(blows / 1.7) + 1.6e-6 * (blows - 14) ** 4.5
    assert strength == pytest.approx((1 - 0.015 * top) * 0.45 * (1 + 10 * (top - 1) / effective), rel=2e-3)
    assert "type2+x_liquefied" in pilefem.job.plans(pilefem.load(ROOT / "examples" / "abutment.toml"))


def test_the_mean_of_a_layer_can_be_asked_for_and_says_what_it_hides():
    data = job("one-thick-layer")
    data["seismic"]["liquefaction_by"] = "layer"
    found = summary(data)
    plain = found["analyses"]["type1+x"]
    assert found["verdict"]["ok"]
    assert (plain["liquefaction"]["strata"][1]["FL"], plain["liquefied"]) == (pytest.approx(1.28, abs=0.005), False)
    assert "ground.layers[0] hides FL = 0.57 and DE = 0.67 from 4.16 m to 10 m" in " ".join(plain["warnings"])
    assert "Liquefaction within a layer" in " ".join(found["verdict"]["not_checked"])


def test_a_layer_that_gives_its_de_still_shows_its_fl():
    data = job("one-thick-layer")
    data["ground"]["layers"][0]["DE"] = 1
    wet = planned(data)["type1+x"].group.liquefaction.strata[1]
    assert (wet.DE, wet.liquefies, round(wet.FL, 2)) == (1, False, 1.28)


def test_a_tip_in_soil_that_liquefies_bears_nothing():
    data = job("one-thick-layer")
    data["pile_types"]["P"] |= {"length": 7, "construction": "driven"}
    plan = planned(data)["type1+x_liquefied"]
    assert next(value.inputs["qd"] for _, value in plan.group.piles[0].working if value.name == "PNU") == 0


def test_shear_in_flowing_ground_is_checked_below_the_heads():
    result = solve(job("spreading-shear"))
    shear = result["checks"]["shear"]
    assert sum(pile["head"]["shear"] for pile in result["piles"]) == pytest.approx(2187, abs=1)
    assert (shear["demand"], shear["limit"]) == pytest.approx((3375, 3188), abs=1)


def test_a_lower_section_with_few_hoops_governs_shear():
    data = push(3000)
    pile = data["pile_types"]["P"]
    weak = pile.pop("section")
    pile["sections"] = [weak | {"length": 0.6, "hoops": {"size": "D22", "grade": "SD345", "spacing": 0.1}}, weak]
    result = solve(data)
    below = [np.interp(0.6, pile["profile"]["distance"], pile["profile"]["shear"]) for pile in result["piles"]]
    shear = result["checks"]["shear"]
    assert (shear["demand"], shear["limit"]) == pytest.approx((sum(below), 3188), abs=1)


@pytest.mark.parametrize("method", ["fe", "displacement"])
def test_sections_are_checked_with_hinged_heads_too(method):
    data = job("hinged-head-governs")
    data["analyses"]["x"]["method"] = method
    result = solve(data)
    assert result["checks"]["bar_tension"]["demand"] == pytest.approx(353e3, rel=3e-3)
    assert not result["checks"]["bar_tension"]["ok"]
    assert result["checks"]["uplift"]["demand"] == pytest.approx(189.8, abs=8)  # published, with fixed heads


@pytest.mark.parametrize("y", [0, [-2, 2]])
def test_one_line_of_hinged_piles_is_held_level(y):
    data = job("hinged-head-governs", piles=[{"type": "P", "x": 0, "y": y}], loads={"quake": {"V": 900, "H": 300}})
    data["footing"]["rotation"] = "fixed" if y == 0 else "free"
    result = solve(data)
    assert "hinged" not in " ".join([*result["checks"], *result["not_checked"]])
    data["footing"]["rotation"] = "fixed"
    data["pile_types"]["P"]["head"] = "pinned"
    assert result["checks"]["bar_tension"]["demand"] >= solve(data)["checks"]["bar_tension"]["demand"] * (1 - 1e-9)


@pytest.mark.parametrize(("direction", "method"), [("+x", "fe"), ("-y", "displacement")])
def test_the_footings_front_cannot_take_more_than_its_passive_pressure(direction, method):
    design = {"situations": "level1", "directions": direction, "method": method}
    result = solve(job("front-resistance-unlimited", design=design))
    check = result["checks"]["front_resistance"]
    on_piles = sum(pile["head"]["shear"] for pile in result["piles"])
    assert check["demand"] == pytest.approx(result["loads"]["level1"]["H"] - on_piles)
    assert check["limit"] == pytest.approx(8.5 * road.passive_coefficient(33, -5.5) * 18 * (1 / 2 + 0.5 / 8.5 / 3))
    assert not check["ok"]


def test_a_front_of_unknown_strength_is_named():
    data = job("front-resistance-unlimited")
    del data["ground"]["layers"][0]["phi"]
    assert "The pressure on the footing's front" in omitted(data)


def test_a_given_row_leads_in_its_own_direction_only():
    plans = planned(job("given-row-reversed"))
    limits = [plans[name].group.piles[0].layers[0].pu[0] for name in ("type2+x", "type2-x")]
    assert limits == pytest.approx([481, 241], abs=0.6)
    assert "piles[0].row: is for a push in another direction" in " ".join(plans["type2-x"].group.warnings)
    assert not plans["type2+x"].group.warnings


@pytest.mark.parametrize("standard", ["jra-2012", "railway-1999", "aij-2019"])
def test_every_standard_drops_a_given_row_where_the_load_turns(standard):
    def pushes(*directions):
        data = {key: value for key, value in job("given-row-reversed").items() if key in ("ground", "pile_types")}
        data["pile_types"]["P"]["axial"] = {"model": "head-spring", "Kv": 5e5}
        data["piles"] = [{"type": "P", "x": 1.5, "y": 0, "row": "leading"}, {"type": "P", "x": -1.5, "y": 0}]
        data["loads"] = {f"to{angle}": {"H": 100, "direction": angle} for angle in directions}
        data["analyses"] = {name: {"type": "static", "load": name, "condition": "level2"} for name in data["loads"]}
        return data | {"standard": standard}

    def limits(data):
        piles = summary(data)["analyses"]["to180"]["piles"]
        return [pile["profile"]["reaction_limit"][1] for pile in piles]

    rear, front = limits(pushes(0, 180))
    assert rear < 0.9 * front
    assert limits(pushes(180)) == pytest.approx([front, front], rel=0.05)
    assert "puts the leading piles at the rear" in warnings(pushes(180))


@pytest.mark.parametrize("direction", ["+x", "-x"])
def test_weak_backfill_never_presses_less_in_an_earthquake(direction):
    data = job("weak-backfill", design={"situations": "level1", "buoyancy": False, "directions": direction})
    (plan,) = planned(data).values()
    thrust = sum(one.inputs["Hx"] for one in plan.loading.working if "earth pressure" in one.formula)
    assert thrust / (19 * 8**2 / 2 * 12 * math.cos(math.radians(10))) == pytest.approx(0.427, abs=5e-4)
    assert "structure.earth_pressure.phi: the line of the seismic K is for other soil" in warnings(data)
    assert not warnings(data | {"coefficients": {"earth_seismic_phi": 20, "earth_seismic_intercept": 0.45}})


def test_the_normal_condition_runs_with_and_without_the_live_load():
    data = job("weak-backfill", design={"situations": "normal"})
    loads = {name: plan.loading.loads[0].V for name, plan in planned(data).items()}
    assert list(loads) == ["normal", "normal_buoyant", "normal_no_live", "normal_no_live_buoyant"]
    assert loads["normal"] - loads["normal_no_live"] == pytest.approx(1200)
    data["structure"]["superstructure"]["live"] = 0
    assert list(planned(data)) == ["normal", "normal_buoyant"]


def test_a_pier_takes_the_overridden_yield_stress():
    result = solve(job("pier-ignores-override"))
    assert 100 * result["factor"] == pytest.approx(150e3 * (1.2**3 - 1.16**3) / 6 / 8, rel=0.05)


def test_piles_outside_the_footing_are_refused_where_its_size_is_used():
    data = job("piles-outside-footing")
    with pytest.raises(InputError, match=r"piles\[0\]: stands outside the footing"):
        planned(data)
    data["structure"]["parts"].append({"kind": "footing", "size": [18, 18, 2], "base": 0})
    assert "piles[0]: reaches beyond the footing" in doubts(pilefem.Case.from_dict(data))[0]
    for used in (
        {"footing": data["footing"] | {"front_resistance": True}},
        {"design": job("one-thick-layer")["design"]},
    ):
        with pytest.raises(InputError, match="stands outside the footing"):
            planned(data | used)


def test_tendons_count_in_both_axial_limits():
    data = job("phc-tendons")
    assert solve(data)["piles"][0]["springs"]["pull_limit"] == pytest.approx(2068, abs=1)
    pile = data["pile_types"]["P"]
    pile["qd"] = 1e5
    pile["section"] |= {"diameter": 0.8, "tendons": {"area": "25.12 cm2", "yield_stress": "1275 MPa"}}
    assert planned(data)["a"].group.piles[0].axial.limits == pytest.approx((19417, 3203), abs=1)
    data["analyses"]["a"]["condition"] = "level1"
    assert "its tendons have no effect" in " ".join(doubts(pilefem.Case.from_dict(data)))
    pile["section"]["tendons"]["area"] = 25.12
    with pytest.raises(InputError, match=r'tendons\.area: .*"25\.12 cm2"'):
        planned(data)


def test_a_layers_own_friction_acts_in_every_limit():
    def limits(f):
        data = job("given-friction")
        data["ground"]["layers"][1]["f"] = f
        data["analyses"]["b"] = {"type": "static", "load": "v", "condition": "normal", "check": PIER}
        found = summary(data)["analyses"]
        springs, checks = found["a"]["piles"][0]["springs"], found["b"]["checks"]
        return np.array(
            [springs["push_limit"], springs["pull_limit"], checks["bearing"]["limit"], checks["uplift"]["limit"]]
        )

    assert limits(38)[0] == pytest.approx(8882, abs=0.5)
    assert limits(48) - limits(38) == pytest.approx(math.pi * 1.2 * 12 * 10 / np.array([1, 1, 3, 6]))


def test_the_passive_coefficient_on_a_slope_is_that_of_the_weakest_wedge():
    phi, delta, alpha = np.radians([30, 5, -15])
    plane = np.linspace(alpha + 1e-3, np.pi / 2 - phi - delta - 1e-3, 20000)
    weight = 1 / (np.tan(plane) - np.tan(alpha))
    least = (weight * np.sin(plane + phi) / np.cos(plane + phi + delta)).min()
    assert road.passive_coefficient(30, -5, -15) == pytest.approx(least, rel=1e-6)


def test_a_slope_lowers_the_limits_of_piles_and_front_and_says_what_it_does_not():
    def on(slope):
        data = push(1000)
        data["ground"]["slope"] = slope
        data["footing"]["front_resistance"] = True
        return data

    level, sloping, rising = (planned(on(slope))["a"].group for slope in (0, 15, -15))
    ratios = [
        road.passive_coefficient(phi, -phi / 6, -15) / road.passive_coefficient(phi, -phi / 6) for phi in (28, 30)
    ]
    assert sloping.piles[0].layers[0].pu[0] == pytest.approx(ratios[0] * level.piles[0].layers[0].pu[0])
    assert sloping.front[0].limit == pytest.approx(ratios[1] * level.front[0].limit)
    assert (rising.front, list(rising.warnings)) == (level.front, ["ground.slope: rising ground is taken as level"])
    assert "is steeper than phi of ground.layers[1]" in warnings(on(29))
    assert {"The stability of the slope", "The slope's effect on kH"} <= omitted(on(15))


@pytest.mark.parametrize("may_yield", [True, False])
@pytest.mark.parametrize(("length", "H"), [(20, 1000), (20, 14000), (20, 90000), (6.5, 90000)])
def test_level_2_ends_with_a_failed_check_or_with_all_of_them(may_yield, length, H):
    data = push(H, check=PIER | {"may_yield": may_yield, "response_kh": 0.5})
    data["pile_types"]["P"] |= {"length": length, "axial": {"model": "head-spring", "Kv": 5e5}}
    checks = solve(data)["checks"]
    assert {"rotation", "shear"} < set(checks) or not all(check["ok"] for check in checks.values())
    assert all(check["ok"] for check in checks.values()) == (H == 1000)


def test_a_whole_design_leaves_only_what_no_case_can_check():
    data = job("one-thick-layer")
    data["design"] = {key: value for key, value in data["design"].items() if key.startswith("spreading")}
    parts = {"The pier itself", "The joint of the piles' heads", "The footing's strength", "Negative skin friction"}
    assert omitted(data) == parts | {"The storm condition"}


@pytest.mark.parametrize(
    ("design", "subject"),
    [
        ({"situations": "level1"}, "The normal condition"),
        ({"situations": "normal"}, "The level 1 earthquake"),
        ({"situations": "type2"}, "The type I earthquake of level 2"),
        ({"situations": "type1"}, "The type II earthquake of level 2"),
        ({"directions": ["+x", "-y"]}, "Shaking toward -x, +y"),
        ({"liquefied": False}, "Liquefaction"),
        ({"liquefied": True}, "The ground without liquefaction"),
        ({"buoyancy": False}, "The structure with buoyancy"),
        ({"buoyancy": True}, "The structure without buoyancy"),
        ({"high_water_depth": -2}, "Hydrodynamic pressure"),
        ({}, "Lateral spreading"),
    ],
)
def test_what_a_design_table_leaves_out_is_named(design, subject):
    assert subject in omitted(job("one-thick-layer", design={"situations": "type1", "directions": "+x"} | design))


def test_liquefaction_is_named_where_it_is_given_unknown_or_not_assessed():
    data = push(1000, earthquake="type2")
    assert "Liquefaction" in omitted(data)
    data["ground"]["layers"][1]["DE"] = 1
    assert not any(one.startswith("Liquefaction") for one in omitted(data))
    del data["ground"]["layers"][1]["DE"]
    assert "Lateral spreading" in omitted(data)
    assert any(one.startswith("Liquefaction from") for one in omitted(data))
    assert "Liquefaction" in omitted(data | {"seismic": {"zone": "C", "ground_class": "II"}})
    assert "The result of analyses.a" in omitted(push(1000, check=None))


def test_sections_that_have_no_check_are_named():
    data = push(1000)
    pile = data["pile_types"]["P"]
    elastic = {"shape": "elastic", "diameter": 0.8, "E": 2e8, "A": 0.03, "I": 0.002}
    del pile["section"]
    pile |= {"sections": [STEEL | {"length": 8}, elastic], "construction": "driven"}
    data["analyses"]["b"] = {"type": "static", "load": "dead", "condition": "normal", "check": PIER}
    lower = "pile_types.P.sections[1]"
    assert omitted(data) >= {
        "The level 2 shear of pile_types.P.sections[0]",
        *(f"The level 2 {force} of {lower}" for force in ("shear", "bending", "axial strength")),
        f"The strength of {lower}",
        "The splicing of the piles",
    }
