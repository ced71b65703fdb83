"""PHC piles against the capping-ring rule's table of allowable shear and its examples."""

import pytest

import pilefem
from pilefem.case import PhcSection
from pilefem.errors import InputError
from pilefem.standards import building
from pilefem.standards.building import PhcPile, phc_allowable_moment, phc_allowable_shear

RULE = building.coefficients()
A, B = PhcPile(0.8, 0.11, "A"), PhcPile(0.8, 0.11, "B")
PRINTED_SHEAR = {
    0.3: (63.3, 83.6, 92.1),
    0.35: (75.6, 99.8, 109.9),
    0.4: (94.3, 124.4, 137.1),
    0.45: (114.9, 151.7, 167.1),
    0.5: (145.4, 191.9, 211.3),
    0.6: (197.9, 261.1, 287.6),
    0.7: (258.1, 340.7, 375.2),
    0.8: (326.0, 430.3, 473.9),
    0.9: (401.7, 530.1, 583.9),
    1.0: (485.0, 640.1, 705.0),
}


def shear_margin(pile, shear):
    return phc_allowable_shear(pile, RULE).value / (RULE["phc_shear_factor"] * shear)


@pytest.mark.parametrize("diameter", PRINTED_SHEAR)
def test_allowable_shear(diameter):
    wall = PhcSection(diameter=diameter, E=3.92e7, pile_class="A").wall
    found = [phc_allowable_shear(PhcPile(diameter, wall, c), RULE).value for c in "ABC"]
    assert found == pytest.approx(PRINTED_SHEAR[diameter], rel=6e-4)


@pytest.mark.parametrize(("pile", "shear", "margin"), [(A, 216, 1.01), (B, 224, 1.28)])
def test_printed_shear_margins(pile, shear, margin):
    assert round(shear_margin(pile, shear), 2) == margin


@pytest.mark.parametrize(
    ("pile", "axial", "moment", "shear"),
    [(A, 500, -199, 181), (A, 1700, -318, 216), (B, 0, -173, 179), (B, -150, -192, 184), (B, 1250, -330, 224)],
)
def test_the_examples_pass(pile, axial, moment, shear):
    assert abs(moment) <= phc_allowable_moment(pile, axial, RULE).value
    assert shear_margin(pile, shear) >= 1


def test_corners_of_the_curve_reach_the_stress_limits():
    faces = [8e3 + N.value / B.A + sign * M.value / B.Z for N, M in building.phc_curve(B, RULE) for sign in (1, -1)]
    assert faces == pytest.approx([-4e3, -4e3, 42.5e3, -4e3, 42.5e3, 42.5e3])
    assert phc_allowable_moment(A, 0, RULE).value == pytest.approx(6e3 * 0.01455 / 0.4, rel=1e-3)


@pytest.mark.parametrize(
    ("axial", "shear", "failed"),
    [
        (0, 50, set()),
        (9000, 50, {"pile_axial", "pile_bending"}),
        (-1500, 50, {"pile_axial", "pile_bending"}),
        (0, -200, {"pile_bending"}),
        (3000, -218, {"pile_shear"}),
    ],
)
def test_each_check_can_fail(axial, shear, failed):
    section = {"shape": "phc", "pile_class": "A", "diameter": 0.8, "E": 3.92e7}
    case = pilefem.Case(
        ground={"layers": [{"thickness": 30, "lateral": {"model": "linear", "kh": 2e4}}]},
        footing={"rotation": "fixed"},
        pile_types={"P": {"length": 30, "section": section}},
        piles=[{"type": "P", "x": 0, "y": 0}],
        loads={"quake": {"H": shear, "axial": [axial]}},
        analyses={"x": {"type": "static", "load": "quake", "method": "chang"}},
    )
    checks = pilefem.run(case).summary()["analyses"]["x"]["checks"]
    assert {name for name, check in checks.items() if not check["ok"]} == failed


def test_unconfirmed_limits_are_marked_until_overridden():
    own = building.coefficients({"phc_compression_a": 42e3})
    assert phc_allowable_moment(A, 0, RULE).unconfirmed == ("phc_compression_a", "phc_tension_ratio")
    assert phc_allowable_moment(A, 0, own).unconfirmed == ("phc_tension_ratio",)
    assert phc_allowable_shear(A, RULE).unconfirmed == ("phc_diagonal_tension",)


@pytest.mark.parametrize("build", [lambda: PhcPile(0.8, 110, "A"), lambda: PhcPile(0.8, 0.1, "D")])
def test_bad_input(build):
    with pytest.raises(InputError):
        build()
