import pytest

from pilefem.case import Case, doubts


def test_ordinary_values_raise_no_doubt(case):
    assert doubts(case) == []


@pytest.mark.parametrize(
    ("key", "value", "cure"),
    [
        ("pile_types.steel.sections[0].E", 200000, '"200000 MPa"'),
        ("pile_types.steel.sections[0].E", 2e11, '"2e+11 Pa"'),
        ("pile_types.steel.sections[1].diameter", 1200, '"1200 mm"'),
        ("pile_types.steel.sections[1].I", 230000, '"230000 cm4"'),
        ("pile_types.P.section.fck", 24, '"24 MPa"'),
        ("pile_types.P.section.hoops.spacing", 150, '"150 mm"'),
        ("ground.layers[0].submerged_unit_weight", 0.9, '"0.9 tf/m3"'),
        ("ground.layers[0].phi", 0.52, '"0.52 rad"'),
        ("ground.layers[0].lateral.kh", 15, '"15 N/cm3"'),
        ("piles[1].x", -3000, '"-3000 mm"'),
        ("analyses.push.target", 100, '"100 mm"'),
    ],
)
def test_a_slip_of_unit_is_named_with_its_cure(edited, key, value, cure):
    (doubt,) = doubts(Case.from_dict(edited({key: value})))
    assert doubt.startswith(f"{key}: ")
    assert cure in doubt


@pytest.mark.parametrize(("key", "value", "cure"), [("E", 25000, '"25000 MPa"'), ("I", 2.2e8, '"2.2e+08 cm4"')])
def test_so_is_one_in_the_section_of_a_pier(edited, key, value, cure):
    section = {"shape": "elastic", "diameter": 2.6, "E": 2.5e7, "A": 5.3, "I": 2.2, key: value}
    (doubt,) = doubts(Case.from_dict(edited({"pier": {"height": 8.0, "section": section}})))
    assert doubt.startswith(f"pier.section.{key}: ")
    assert cure in doubt


@pytest.mark.parametrize(("ratio", "doubted"), [(0.49, True), (0.51, False), (1.99, False), (2.01, True)])
def test_the_first_slope_should_be_near_ei(edited, case, ratio, doubted):
    section = case.pile_types["P"].section
    moment = ratio * section.E * section.inertia * section.bending.curvature[0]
    found = doubts(Case.from_dict(edited({"pile_types.P.section.bending.moment[0]": moment})))
    assert [doubt.split(":")[0] for doubt in found] == ["pile_types.P.section.bending"] * doubted
