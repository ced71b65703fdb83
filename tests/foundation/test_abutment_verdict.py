"""The level 2 verdict on the abutment, as its loads and inputs change."""

import pytest

import pilefem
from tests.builders import reference, run, solve
from tests.rounding import close_to


def abutment(scale=1.0, **changes):
    plain = reference("road-abutment", element_length=0.5, **changes)
    del plain["analyses"]["as_published"]
    plain["loads"]["quake"] = {key: scale * value for key, value in plain["loads"]["quake"].items()}
    return plain


def test_response_state_is_where_the_energy_rule_puts_it():
    result = solve(abutment())
    start, point, response = result["curve"]["top_sway"][0], result["yield"], result["response"]
    wanted = start + (point["top_sway"] - start) * (1 + point["factor"] ** -2) / 2
    assert response["footing"]["sway"] + 5.6 * response["footing"]["rotation"] == pytest.approx(wanted)
    assert result["checks"]["shear"]["demand"] == pytest.approx(1832.32 + 13747.428 * response["factor"])
    assert [check["ok"] for check in result["checks"].values()] == [True] * 3


def test_pushing_the_other_way_mirrors_the_rows():
    plain = abutment()
    for load in plain["loads"].values():
        load["H"], load["M"] = -load["H"], -load["M"]
    ahead, behind = solve(abutment()), solve(plain)
    assert behind["response"]["top_sway"] == pytest.approx(-ahead["response"]["top_sway"])
    assert behind["checks"]["ductility"] == pytest.approx(ahead["checks"]["ductility"])
    for part in ("springs", "bending"):
        assert behind["piles"][0][part] == close_to(ahead["piles"][8][part])


def test_a_foundation_that_does_not_yield_is_checked_under_the_whole_load():
    result = solve(abutment(0.5))
    assert result["yield"] is None
    assert result["response"]["footing"] == close_to(result["footing"])


def test_a_failed_check_is_a_result():
    result = solve(abutment(2.0))
    assert result["status"] == "solved"
    assert not result["checks"]["ductility"]["ok"]


def test_response_past_the_end_of_the_curve_is_pushed_to():
    plain = abutment(1.0)
    plain["ground"]["layers"] = [
        layer | {"lateral": {"model": "linear", "kh": 3000}} for layer in plain["ground"]["layers"]
    ]
    plain["pile_types"]["P"]["section"]["bending"] = {"curvature": [4e-4, 4e-3], "moment": [1000, 9000]}
    result = solve(plain)
    assert result["response"]["factor"] > result["curve"]["factor"][-1] == pytest.approx(1)


def test_a_ductile_foundation_weaker_than_the_load_still_gets_its_verdict():
    plain = abutment(1.2)
    plain["pile_types"]["P"]["section"]["bending"] = {"curvature": [1e-3, 0.1], "moment": [2500, 2500]}
    result = solve(plain)
    assert result["status"] == "solved"
    assert result["peak_factor"] < 1
    assert result["checks"]["ductility"]["demand"] > 1
    assert any("carries only" in warning for warning in result["warnings"])


def test_yield_under_the_dead_load_fails():
    plain = abutment(0.1)
    plain["loads"]["dead"]["H"] = 13000
    assert not solve(plain)["checks"]["yield"]["ok"]


def test_water_table_within_a_layer_is_the_same_as_a_boundary_there():
    plain, split = abutment(), abutment()
    plain["ground"]["water_depth"] = split["ground"]["water_depth"] = 3.9
    layers = split["ground"]["layers"]
    layers[1:2] = [layers[1] | {"thickness": 1.5}] * 2
    assert solve(plain)["footing"] == pytest.approx(solve(split)["footing"])


@pytest.mark.parametrize(
    ("change", "key"),
    [
        (lambda plain: plain["ground"]["layers"][2].pop("phi"), "ground.layers[2].phi"),
        (lambda plain: plain["pile_types"]["P"].pop("construction"), "pile_types.P.construction"),
        (lambda plain: plain.update(coefficients={"kh_eta": 1}), "coefficients.kh_eta"),
        (lambda plain: plain["loads"]["quake"].update(Fy=500), "analyses.converged.check"),
        (
            lambda plain: plain["loads"]["quake"].update(ground_displacement={"depth": [0, 9], "value": [1, 1]}),
            "loads.quake.ground_displacement.depth",
        ),
    ],
)
def test_what_cannot_be_derived_is_refused_by_its_key(change, key):
    plain = abutment()
    change(plain)
    with pytest.raises(pilefem.InputError) as caught:
        run(plain)
    assert [problem.key for problem in caught.value.problems] == [key]


def test_a_pile_that_cannot_yield_is_not_passed():
    plain = reference("road-abutment")
    for pile_type in plain["pile_types"].values():
        pile_type["section"] = {"shape": "pipe", "diameter": 1.2, "thickness": 0.02, "E": 2.0e8}
    with pytest.raises(pilefem.InputError, match=r"section\.bending: missing, and the level 2 check needs"):
        run(plain)
