"""The largest moment and shear along a pile, and the forces at its head under inertia."""

import math
from pathlib import Path

import numpy as np
import pytest

import pilefem


def rigidity(pile):
    return pile["sections"][0]["EI"]


def test_a_deep_slide_gives_the_forces_of_an_endless_beam(stored_case, solved):
    (pile,) = solved(stored_case("deep-slide"))["a"]["piles"]
    beta = (20000 * 0.6 / (4 * rigidity(pile))) ** 0.25
    # Each side is a long pile with a free head, moved by half the slip.
    shear = 2 * rigidity(pile) * beta**3 * 0.025
    assert pile["max_moment"] == pytest.approx(0.32240 * shear / beta, rel=1e-3)
    assert abs(pile["max_moment_at"] - 15.005) == pytest.approx(math.pi / 4 / beta, rel=1e-2)
    assert pile["max_shear"] == pytest.approx(shear, rel=1e-2)
    assert abs(pile["peak_moment"]) < 15


@pytest.mark.parametrize("how", [{"method": "chang"}, {"method": "transfer-matrix"}, {}, {"element_length": 0.7}])
def test_a_moment_at_the_head_gives_the_largest_shear_between_nodes(stored_case, solved, how):
    table = stored_case("deep-slide") | {"loads": {"a": {"M": 100}}}
    table["analyses"]["a"] |= how
    (pile,) = solved(table)["a"]["piles"]
    beta = (20000 * 0.6 / (4 * rigidity(pile))) ** 0.25
    assert (pile["max_moment"], pile["max_moment_at"]) == pytest.approx((100, 0), abs=1e-3)
    assert pile["max_shear"] == pytest.approx(2 * 0.32240 * beta * 100, rel=1e-3)


def test_the_largest_forces_are_resultants(stored_case, solved):
    table = stored_case("deep-slide") | {"loads": {"held": {"H": 30, "direction": 90}, "a": {"H": 40}}}
    table["analyses"]["a"] = {"type": "pushover", "hold": "held", "push": "a"}
    (pile,) = solved(table)["a"]["piles"]
    assert pile["max_shear"] == pytest.approx(50)
    assert pile["max_moment"] == pytest.approx(pile["peak_moment"] * 50 / 40, rel=1e-6)
    assert pile["max_moment"] >= np.hypot(pile["profile"]["moment"], pile["profile"]["cross_moment"]).max()


def test_head_shears_add_up_to_the_footings_inertia_on_any_mesh(stored_case, solved):
    for analysis in solved(stored_case("inertia-head-shear")).values():
        assert sum(pile["head"]["shear"] for pile in analysis["piles"]) == pytest.approx(200, rel=1e-6)
        assert analysis["piles"][0]["profile"]["shear"][-1] == pytest.approx(0, abs=1e-4)


@pytest.mark.parametrize("axial", [{}, {"axial": {"model": "head-spring", "Kv": 4e5}}])
def test_so_do_the_head_forces_of_battered_piles(stored_case, solved, axial):
    table = stored_case("inertia-head-shear")
    table["pile_types"]["P"] |= axial
    table["piles"][0]["batter"] = 15
    heads = [pile["head"] for pile in solved(table)["metre"]["piles"]]
    shear, axial = (sum(head[name] for head in heads) for name in ("shear", "axial"))
    sin, cos = math.sin(math.radians(15)), math.cos(math.radians(15))
    assert (shear * cos + axial * sin, axial * cos - shear * sin) == pytest.approx((200, 0), abs=1e-4)


def test_head_shears_add_up_to_the_footings_inertia_in_a_time_history(stored_case, tmp_path):
    time = np.arange(101) * 0.01
    np.savetxt(
        tmp_path / "sine.csv",
        np.c_[time, np.sin(12 * time)],
        delimiter=",",
        header="time (s),acceleration (m/s2)",
        comments="",
    )
    shake = {"type": "time-history", "motion": {"file": str(tmp_path / "sine.csv")}, "substeps": 1}
    shake |= {"damping": {"ratio": 0.0, "periods": [1, 0.1]}, "element_length": 1.0}
    table = stored_case("inertia-head-shear") | {"analyses": {"a": shake}}
    found = pilefem.run(pilefem.Case.from_dict(table)).arrays("a")
    # Newmark's method holds the equation of motion for means over three steps.
    force = found["head_shear"].sum(axis=1) * 9.80665 / 1000 + found["base_acceleration"]
    acceleration = np.diff(found["footing_sway"], 2) / 0.01**2
    assert np.convolve(force, [0.25, 0.5, 0.25], "valid") == pytest.approx(-acceleration, abs=2e-3)


@pytest.mark.parametrize("method", ["fe", "displacement", "transfer-matrix"])
def test_linear_soil_that_stiffens_with_depth_has_head_springs(stored_case, solved, method):
    table = stored_case("rising-kh")
    table["analyses"]["a"]["method"] = method
    result = solved(table)["a"]
    (pile,) = result["piles"]
    table["analyses"]["a"]["method"] = "fe"
    held = solved(table | {"footing": {"rotation": "fixed"}})["a"]
    assert pile["springs"]["K1"] == pytest.approx(100 / held["footing"]["sway"], rel=1e-5)
    assert result["footing_stiffness"]["plane"][0][0] == pytest.approx(pile["springs"]["K1"])
    # Matlock and Reese's coefficients for a long pile.
    T = (rigidity(pile) / (10000 * 0.6)) ** 0.2
    assert pile["springs"]["K1"] == pytest.approx(rigidity(pile) / (0.93 * T**3), rel=5e-3)
    assert result["footing"]["sway"] == pytest.approx(2.43 * 100 * T**3 / rigidity(pile), rel=2e-3)
    assert pile["max_moment"] == pytest.approx(0.772 * 100 * T, rel=2e-3)
    profile = {name: np.array(values) for name, values in pile["profile"].items()}
    assert profile["reaction"] == pytest.approx(6000 * profile["distance"] * profile["deflection"], abs=1e-6)


def test_a_central_load_leaves_no_round_off_to_be_named_as_a_peak():
    results = pilefem.run(pilefem.load(Path(pilefem.__file__).parent / "templates" / "pier-design.toml"))
    assert {(pile["max_moment"], pile["peak_moment_at"]) for pile in results["normal.piles"]} == {(0, 0)}
