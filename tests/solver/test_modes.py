"""Modes among equal periods, mechanisms and steep soil."""

import math

import numpy as np
import pytest
import scipy.linalg

import analyses
import elements
import femcore
import materials
import pilefem


def test_equal_modes_are_turned_onto_the_direction(stored_case, solved):
    result = solved(stored_case("modal-direction-mixed"))["along_x"]
    first, second, _ = result["modes"]
    assert (first["period"], first["share"], first["cross_share"]) == pytest.approx((0.2489, 0.95, 0), abs=5e-3)
    assert second["period"] < 0.9 * first["period"]
    assert not result["warnings"]


def test_equal_modes_lie_along_x_and_y_where_no_direction_is_given(stored_case, solved):
    table = stored_case("modal-direction-mixed")
    del table["analyses"]["along_x"]["direction"]
    first, second, _ = solved(table)["along_x"]["modes"]
    shares = first["share"], first["cross_share"], second["share"], second["cross_share"]
    assert shares == pytest.approx((0.95, 0, 0, 0.95), abs=5e-3)


def on_two_piles(table, degrees, rule):
    x, y = 2 * math.cos(math.radians(degrees)), 2 * math.sin(math.radians(degrees))
    kind = table["piles"][0]["type"]
    table["piles"] = [{"type": kind, "x": side * x, "y": side * y, "p_multiplier": rule} for side in (1, -1)]
    del table["analyses"]["along_x"]["direction"]
    return table


def test_modes_in_all_directions_do_not_depend_on_the_axes_through_the_group_effect(stored_case, solved):
    first, *turned = (
        solved(on_two_piles(stored_case("modal-direction-mixed"), degrees, "auto"))["along_x"]
        for degrees in (0, 33, 90)
    )
    assert first["piles"][0]["springs"]["p_multiplier"] < 0.99
    assert [one["periods"] for one in turned] == [pytest.approx(first["periods"], rel=1e-4)] * 2


def test_rows_need_a_direction(stored_case, solved):
    warnings = solved(on_two_piles(stored_case("modal-direction-mixed"), 0, "aashto"))["along_x"]["warnings"]
    assert any("along x in every mode; give direction" in one for one in warnings)


@pytest.mark.parametrize("direction", [{"direction": 0}, {}])
def test_the_count_may_cut_a_cluster_of_equal_periods(stored_case, solved, direction):
    table = stored_case("modal-stalls")
    table["analyses"] = {
        f"of_{count}": {"type": "modal", "hold": "dead", "count": count, **direction} for count in (4, 9)
    }
    few, many = (one["periods"] for one in solved(table).values())
    assert len(many) == 9
    assert few == pytest.approx(many[:4], rel=1e-7)


@pytest.mark.parametrize("count", [1, 5, 14, 90])
def test_periods_agree_with_a_dense_solver_where_each_comes_many_times(count):
    model = femcore.Model()
    for length in (10, 10, 10, 10.001, 12):
        nodes = model.add_nodes(np.outer(np.linspace(0, length, 9), (0, 0, 1)))
        members = elements.Members.between(model, np.c_[nodes[:-1], nodes[1:]])
        model.add(elements.bending(members, materials.linear, [1e5]))
        model.add(elements.line_mass(members, 2.0))
        model.fix(nodes[0])
    system = femcore.System(model, [femcore.Load().accelerate(way) for way in np.eye(3)[:2]])
    root = system.mass_root().toarray()
    flexibilities = scipy.linalg.eigvalsh(root.T @ root, system.tangent().toarray())[::-1]
    modes = analyses.modal(system, count)
    assert modes.periods == pytest.approx(2 * math.pi * np.sqrt(flexibilities[:count]), rel=1e-5)
    moved = root @ modes.shapes[:, : system.equations].T
    assert moved.T @ moved == pytest.approx(np.eye(len(modes.periods)), abs=1e-4)


@pytest.mark.parametrize("place", [(2, 3), (0.1, 0.1), (-7, 0.5)])
@pytest.mark.parametrize("direction", [{"direction": 0}, {}])
def test_a_mass_that_swings_about_a_lone_pile_is_refused(stored_case, solved, place, direction):
    table = stored_case("modal-lone-pile-crash")
    table["piles"][0] |= dict(zip("xy", place, strict=True))
    table["analyses"]["a"] = {"type": "modal", **direction}
    with pytest.raises(pilefem.InputError, match="a mass is free to move"):
        solved(table)


def test_weak_rock_has_periods_from_its_first_slope(stored_case, solved):
    table = stored_case("weak-rock-refused")
    rock = solved(table)["a"]["periods"]
    # 100 E at the rock's top, rising to 500 E three diameters down.
    table["ground"]["layers"][1:] = [
        {"thickness": 3, "lateral": {"model": "linear", "kh": [5e7, 25e7]}},
        {"thickness": 7, "lateral": {"model": "linear", "kh": 25e7}},
    ]
    assert rock == pytest.approx(solved(table)["a"]["periods"], rel=1e-3)
