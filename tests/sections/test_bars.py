"""Bars by US size or by area, with any yield stress."""

import pytest

from pilefem import InputError
from pilefem.case import Anchors, Bars, RCCircle
from pilefem.standards import road
from pilefem.standards.bars import bar_area

CODE = road.coefficients()


def section(**steel):
    bars, hoops = {"count": 24, "cover": 0.16} | steel, {"spacing": 0.15} | steel
    return RCCircle(diameter=1.2, E=2.5e7, fck=24000, bars=[bars], hoops=hoops)


@pytest.mark.parametrize(("size", "inches"), [("#3", 0.375), ("#8", 1.0), ("#10", 1.27), ("#18", 2.257)])
def test_a_us_bar_has_the_area_of_its_nominal_diameter(size, inches):
    bars = Bars(count=8, size=size, yield_stress="60 ksi", cover=0.1)
    assert bar_area(bars) == pytest.approx(0.7854 * (0.0254 * inches) ** 2, rel=0.01)


def test_an_area_and_a_yield_stress_stand_for_a_size_and_a_grade():
    named, given = section(size="D25", grade="SD345"), section(area="506.7 mm2", yield_stress="345 MPa")
    first, second = (road.moment_curvature(one, 1000, CODE, "section").moment for one in (named, given))
    assert first == pytest.approx(second)
    with pytest.raises(InputError, match=r"bars\[0\].grade: missing, and the standard gives allowable stresses"):
        road.AllowableStresses(given, "normal", CODE, "section")


def test_no_size_is_guessed_at():
    with pytest.raises(InputError, match="not a size") as refused:
        Anchors(grade="SD345", count=4, size="#10", circle=0.3)
    assert "did you mean" not in str(refused.value)


@pytest.mark.parametrize(
    ("steel", "fault"),
    [
        ({"size": "D25", "area": 5e-4, "grade": "SD345"}, "area: cannot stand beside size"),
        ({"size": "D25", "grade": "SD345", "yield_stress": 4e5}, "yield_stress: cannot stand beside grade"),
        ({"grade": "SD345"}, "size: missing"),
        ({"size": "#8"}, "grade: missing"),
    ],
)
def test_one_of_each_pair_is_needed(steel, fault):
    with pytest.raises(InputError, match=fault):
        section(**steel)
