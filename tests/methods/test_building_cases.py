"""Capping rings, PHC piles and the AIJ springs, through case files."""

import math

import numpy as np
import pytest

import pilefem
from tests.builders import DIAMETER, SECTION, data, reference, run, solve

RING = {"model": "capping-ring", "ring": "N", "overlap": 0.07, "ring_height": 0.15, "Ec": 2.57e7}
ANCHORS = {"pattern": 7, "grade": "SD390"}
SAND = {"thickness": 30, "soil": "sand", "N": 10, "phi": 30, "unit_weight": 18, "submerged_unit_weight": 9}
CLAY = {"thickness": 4, "soil": "clay", "N": 4, "c": 25, "unit_weight": 16, "submerged_unit_weight": 7}
PAIR = [{"x": [-1.0, 1.0]}]


@pytest.mark.parametrize("method", ["chang", "fe"])
@pytest.mark.parametrize(
    ("name", "load", "pile_class", "margins"),
    [("ring-compression", "x", "A", (1.01, 2.35)), ("ring-tension", "y", "B", (1.28, 2.26))],
)
def test_the_rules_shear_margins(name, load, pile_class, margins, method):
    case = reference(name)
    case["pile_types"]["P"]["section"] = {"shape": "phc", "pile_class": pile_class, "diameter": 0.8, "E": 3.92e7}
    case["analyses"] = {"a": {"type": "static", "load": load, "method": method}}
    found = solve(case)
    checks = found["checks"]
    # The rule prints two decimals, from shears that it rounds to 1 kN.
    assert (checks["pile_shear"]["margin"], checks["ring_shear"]["margin"]) == pytest.approx(margins, abs=0.01)
    assert checks["ring_rotation"]["demand"] == pytest.approx(max(pile["joint"]["rotation"] for pile in found["piles"]))
    assert ("ring_shear_tension" in checks) == (name == "ring-tension")
    assert "Punching" in found["not_checked"][0]
    pile = found["piles"][checks["pile_bending"]["pile"]]
    curve = pile["sections"][0]["allowable"]
    assert curve["demand"]["moment"] == pytest.approx(max(map(abs, pile["profile"]["moment"])), rel=1e-3)
    assert checks["pile_bending"]["limit"] == pytest.approx(
        np.interp(pile["head"]["axial"], curve["axial"], curve["moment"])
    )


def test_a_makers_limits_are_checked_on_any_section():
    section = SECTION | {"allowable": {"shear": 120, "axial": [-500, 0, 2000], "moment": [0, 100, 300]}}
    checks = solve(data(pile={"section": section}, load={"H": 100, "axial": [1000]}))["checks"]
    assert (checks["pile_shear"]["margin"], checks["pile_bending"]["limit"]) == pytest.approx((0.8, 200))
    assert not checks["pile_shear"]["ok"]


@pytest.mark.parametrize("method", ["chang", "fe"])
def test_rings_take_the_axial_forces_that_a_rocking_footing_gives_them(method):
    load = {"V": 600, "H": 500, "M": 500}
    piles = solve(data(pile={"head": RING | {"anchors": ANCHORS}}, piles=PAIR, load=load, method=method))["piles"]
    (T, N), Ny = (pile["head"]["axial"] for pile in piles), 6 * 506.7e-6 * 390e3
    Mr = 7 / 16 * DIAMETER * Ny
    assert T < 0 < N
    assert [pile["joint"]["capacity"] for pile in piles] == pytest.approx([Mr * (1 + T / Ny), Mr + 0.4 * N], rel=1e-4)


def test_a_pushover_holds_given_axial_forces():
    common = {"pile": {"head": RING}, "piles": PAIR, "footing": {"rotation": "fixed"}}
    pushed = solve(data(**common, type="pushover", hold="N", loads={"N": {"axial": [100, 900]}}, load={"H": 400}))
    static = solve(data(**common, load={"H": 400, "axial": [100, 900]}, method="transfer-matrix"))
    for one, other in zip(pushed["piles"], static["piles"], strict=True):
        assert one["head"] == pytest.approx(other["head"], rel=1e-4, abs=1e-6)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"load": {"H": 9, "axial": [-1]}}, r"axial\[0\].*without anchors"),
        ({"load": {"H": 9, "axial": [-1200]}, "piles": [{"anchors": ANCHORS}]}, "beyond the yield force"),
        ({"load": {"V": 100, "M": 900}, "piles": PAIR}, "pile 0 pulls out"),
        ({"load": {"V": 9, "axial": [9]}}, "a vertical load would add"),
        ({"load": {"H": 9, "axial": [9, 9]}, "piles": PAIR}, "rocks"),
        ({"load": {"H": 9, "axial": [9]}, "piles": [{"batter": 5}]}, "batter"),
        ({"load": {"H": 9, "axial": [9, 9]}}, "2 forces for 1 piles"),
        ({"load": {"H": 9, "axial": [9]}, "type": "pushover"}, "hold"),
        ({"piles": PAIR, "type": "pushover"}, "during the push"),
        ({"piles": [{"anchors": ANCHORS | {"pattern": 10}}]}, r"piles\[0\].anchors.pattern"),
        ({"piles": [{"anchors": ANCHORS}], "pile": {}}, "has no ring"),
        ({"pile": {"head": RING, "section": SECTION | {"diameter": 1.5}}}, "P.section.diameter"),
    ],
)
def test_what_a_ring_or_given_force_cannot_do_is_refused(changes, words):
    with pytest.raises(pilefem.InputError, match=words):
        run(data(**{"pile": {"head": RING}} | changes))


def test_aij_kh0_with_its_group_factor():
    found = solve(
        data(layers=[SAND], piles=PAIR, load={"H": 3000}, standard="aij-2019", condition="level1", method="chang")
    )
    xi = min((1.2 / 2 ** (0.65 / 2.5)) ** (4 / 3), 1)
    assert found["piles"][0]["springs"]["layers"][0]["kh"] == pytest.approx(80 * xi * 7000 * 80**-0.75)
    assert "kh0 holds up to 10 mm" in found["warnings"][0]
    old = solve(data(layers=[CLAY, SAND], piles=PAIR, standard="aij-2001", condition="normal"))
    assert old["piles"][0]["springs"]["layers"][0]["kh"] == pytest.approx(60 * 0.475 * 2800 * 80**-0.75)


def test_the_aij_law_is_the_same_in_both_methods():
    common = {"layers": [CLAY, SAND], "piles": PAIR, "load": {"H": 700}, "standard": "aij-2019", "condition": "level2"}
    found, elements = (solve(data(**common, method=method)) for method in ("transfer-matrix", "fe"))
    assert found["footing"] == pytest.approx(elements["footing"], rel=3e-3, abs=1e-9)
    for one, other in zip(found["piles"], elements["piles"], strict=True):
        assert one["head"] == pytest.approx(other["head"], rel=3e-3, abs=1e-6)
    trailing, leading = (pile["springs"]["layers"] for pile in elements["piles"])
    assert leading[0]["pu"] + trailing[0]["pu"] == pytest.approx([50, 225, 50, 187.5])
    profile, kh0 = elements["piles"][1]["profile"], leading[0]["kh"]
    at = np.searchsorted(profile["distance"], 3.0)
    y = profile["deflection"][at]
    assert profile["reaction"][at] == pytest.approx(DIAMETER * kh0 * math.sqrt(0.01 * y), rel=1e-3)


def test_overrides_go_to_the_rules_that_own_them():
    case = data(layers=[SAND], pile={"head": RING}, load={"H": 9, "V": 9}, standard="aij-2019", condition="level1")
    case["analyses"]["road"] = case["analyses"]["a"] | {"standard": "jra-2012"}
    case["pile_types"]["P"]["construction"] = "cast-in-place"
    found = solve(case | {"coefficients": {"aij_alpha": 40, "e0_per_n": 1400, "ring_rotation_limit": 0.02}})
    assert found["piles"][0]["springs"]["layers"][0]["kh"] == pytest.approx(40 * 7000 * 80**-0.75)
    assert found["checks"]["ring_rotation"]["limit"] == 0.02
    for name, words in (("aij_alfa", 'did you mean "aij_alpha"'), ("phc_prestress_a", "would be ignored")):
        with pytest.raises(pilefem.InputError, match=words):
            run(case | {"coefficients": {name: 1}})
