"""Under every standard, a way of modelling that keeps something from the checks is named, and no line goes unearned."""

import copy

import pytest

import pilefem
from pilefem.job import plans
from tests.builders import ROOT, SPRING, run, solve
from tests.design.road.jobs import job, omitted
from tests.report.english import lacking
from tests.three_standards.jobs import railway, wharf

LINEAR = {"model": "linear", "kh": 3e4}
OPPOSITE = "The earthquake in the opposite sense"


def template(name):
    return pilefem.load(ROOT / "pilefem" / "templates" / f"{name}.toml").to_dict()


def static(load, **keys):
    """The abutment's piles under a static check."""
    analysis = {"type": "static", "load": "a", "condition": "normal", "check": {"structure": "pier"}} | keys
    return template("abutment") | {"loads": {"a": load}, "analyses": {"a": analysis}}


def liquefied_building():
    data = template("building")
    data["analyses"]["short_term"]["liquefied"] = "both"
    return data


def liquefied_wharf():
    data = wharf()
    data["analyses"]["a"]["liquefied"] = "both"
    return data


@pytest.mark.parametrize(
    "make", [lambda: template("abutment"), lambda: railway("both"), liquefied_wharf, liquefied_building]
)
def test_given_springs_that_liquefaction_does_not_reduce(make):
    data = make()
    layer = int(data["standard"].startswith(("jra", "railway")))
    data["ground"]["layers"][layer]["DE"] = 0.5
    assert not [one for one in omitted(data) if "liquefaction's effect" in one]
    data["ground"]["layers"][layer]["lateral"] = LINEAR
    data["pile_types"]["P"]["axial"] = SPRING
    data.get("wharf", {}).pop("axial_springs", None)
    keys = (f"ground.layers[{layer}].lateral", "pile_types.P.axial")
    assert {f"The liquefaction's effect on {key}" for key in keys} <= omitted(data)


def test_a_given_spring_in_soil_that_liquefies_by_its_boring_log():
    data = job("one-thick-layer", design={"situations": "type2", "directions": "+x"})
    data["ground"]["layers"][0]["lateral"] = LINEAR
    assert "The liquefaction's effect on ground.layers[0].lateral" in omitted(data)


@pytest.mark.parametrize("make", [lambda: template("pier-design"), railway, wharf])
def test_a_footing_that_cannot_turn_hides_its_overturning(make):
    data = make()
    assert "The footing's overturning" not in omitted(data)
    data["footing"]["rotation"] = "fixed"
    assert "The footing's overturning" in omitted(data)


@pytest.mark.parametrize(("V", "p_delta", "named"), [(1000, False, False), (9000, False, True), (9000, True, False)])
def test_buckling_is_named_where_p_delta_would_matter(V, p_delta, named):
    data = static({"V": V, "H": 1}, p_delta=p_delta)
    data["footing"]["depth"] = -60
    data["pile_types"]["P"]["length"] = 83
    assert any(line.startswith("Buckling") for line in run(data)["verdict.not_checked"]) == named


def on_shaft_springs(data):
    for layer in data["ground"]["layers"]:
        layer["shaft"] = {"model": "bilinear", "k": 2e4, "f": 60}
    data["pile_types"]["P"]["axial"] = {"model": "t-z", "tip": {"model": "bilinear", "k": 1e6, "q": 2e4}}
    return data


@pytest.mark.parametrize("distance", [0, 0.01, 0.5, 21])
@pytest.mark.parametrize(("V", "check", "demand"), [(5000, "bearing", 6000), (-3000, "uplift", 2000)])
def test_a_load_along_a_pile_counts_against_the_ground(distance, V, check, demand):
    found = solve(on_shaft_springs(static({"V": 9000, "on_piles": [{"distance": distance, "V": V}]})))["checks"]
    assert (found[check]["demand"], found[check]["ok"]) == (pytest.approx(demand, rel=1e-4), False)


def test_a_line_load_on_a_battered_pile_counts_with_its_part_along_the_axis():
    data = on_shaft_springs(static({"V": 9000, "on_piles": [{"distance": [1, 5], "w": 50}]}))
    data["piles"][0]["batter"] = 30
    data["pile_types"]["P"]["qd"] = 3000
    pile = solve(data)["piles"][0]
    assert pile["checks"]["bearing"]["demand"] == pytest.approx(pile["head"]["axial"] + 4 * 50 / 2)


def test_a_pile_that_gives_way_below_its_allowable_force_is_warned_of():
    data = static({"V": 9000})
    data["pile_types"]["P"]["axial"] = SPRING | {"push_limit": 1100}
    results = run(data)
    assert [one for one in results["a.warnings"] if "gives way at 1100 kN, below Ra" in one]
    assert not lacking(results)


def test_a_head_spring_is_not_checked_as_a_hinge():
    data = static({"V": 9000, "H": 900})
    assert "The strength with hinged heads" not in omitted(data)
    data["pile_types"]["P"]["head"] = {"model": "linear", "stiffness": 1e9}
    assert "The strength with hinged heads" in omitted(data)


def test_level_2_does_not_answer_for_a_pile_that_is_loaded_alone():
    data = template("abutment")
    data["loads"]["quake"]["on_piles"] = [{"distance": 9, "H": 3000, "piles": 0}]
    assert "A pile that has a load of its own" in omitted(data)


def test_the_opposite_sense_is_named_unless_the_two_sides_are_alike():
    assert OPPOSITE not in omitted(railway())
    leaning, battered, uneven = railway(), railway(), wharf()
    leaning["loads"]["dead"]["M"] = 500
    battered["piles"][0]["batter"] = 5
    for data in (leaning, battered, uneven):
        assert OPPOSITE in omitted(data)
    push = uneven["loads"][uneven["analyses"]["a"]["push"]]
    uneven["loads"]["back"] = push | {"H": -push["H"]}
    uneven["analyses"]["b"] = uneven["analyses"]["a"] | {"push": "back"}
    assert OPPOSITE not in omitted(uneven)


def test_a_weaker_earthquake_or_another_direction_does_not_stand_for_liquefaction():
    data = railway()
    data["analyses"]["b"] = railway(True, performance="I")["analyses"]["a"]
    assert "Liquefaction" in omitted(data)
    data = railway("both")
    data["loads"]["across"] = data["loads"]["deck"] | {"direction": 90}
    assert "Liquefaction" not in omitted(data)
    data["analyses"]["b"] = railway()["analyses"]["a"] | {"push": "across"}
    assert "Liquefaction" in omitted(data)


@pytest.mark.parametrize("standard", ["aij-2019", "aij-2001"])
def test_only_checked_analyses_cover_a_building(standard):
    data = template("building") | {"standard": standard}
    data["ground"]["water_depth"] = 1
    data["ground"]["layers"][2]["DE"] = 0.5
    data["analyses"]["modes"] = {"type": "modal", "hold": "quake", "condition": "normal", "liquefied": True}
    assert omitted(data) >= {
        "The long term",
        "Liquefaction",
        "Liquefaction from 1 m to 6 m deep",
        "The earthquake in the other direction",
        OPPOSITE,
        "The ground's movement in an earthquake",
        "The piles' ultimate strength",
    }


def idle(data, **coefficients):
    found = run(data | {"coefficients": coefficients}).summary()["analyses"].values()
    return [line.partition(":")[0] for one in found for line in one["warnings"] if "no rule that this job" in line]


def test_an_override_that_the_run_never_reads_is_warned_of():
    read = {"aij_alpha": 70, "ring_rotation_limit": 0.02, "phc_shear_factor": 1.4, "ring_shear_n_600": 600}
    unread = {"aij_2001_alpha": 70, "aij_sand_kappa": 2, "phc_prestress_a": 3900, "ring_shear_n_800": 700}
    assert idle(template("building"), **read, **unread) == [f"coefficients.{name}" for name in unread]
    assert idle(railway(), railway_period_factor=2.1, railway_oscillator_damping_structure=0.05) == [
        "coefficients.railway_oscillator_damping_structure"
    ]


def test_an_override_that_one_of_two_editions_reads_is_not_called_idle():
    data = template("abutment")
    data["analyses"]["old"] = {"type": "static", "load": "dead", "condition": "normal", "standard": "jra-1996"}
    data["coefficients"] = {"kh_alpha_k": 1.4}
    planned = plans(pilefem.Case.from_dict(copy.deepcopy(data)))
    assert not [line for one in planned.values() for line in one.group.warnings if "coefficients" in line]


def test_the_lines_are_in_japanese():
    data = template("abutment")
    data["ground"]["layers"][1]["lateral"] = LINEAR
    data["footing"]["rotation"] = "fixed"
    data["pile_types"]["P"]["head"] = {"model": "linear", "stiffness": 1e7}
    data["loads"]["quake"]["on_piles"] = [{"distance": 9, "H": 30, "piles": 0}]
    data["analyses"] |= {"a": {"type": "static", "load": "dead", "condition": "normal", "check": {"structure": "pier"}}}
    assert not lacking(run(data))
