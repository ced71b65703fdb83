import math
from dataclasses import replace

import pytest

from pilefem.case import ElasticSection, Ground, Layer
from pilefem.errors import InputError
from pilefem.standards import road

CODE = road.coefficients()
AREA, GIRTH = math.pi * 0.36, math.pi * 1.2
SAND = Ground(layers=[Layer(thickness=40, soil="sand", N=10), Layer(thickness=5)])


def test_axial_spring_of_the_report(pile):
    spring = road.axial_stiffness(pile, CODE)
    assert (spring.value, spring.unconfirmed) == (pytest.approx(573340.6, abs=0.1), ())


@pytest.mark.parametrize(("liquefied", "push", "pull"), [(False, 8719.80, 6674.43), (True, 8141.75, 6096.38)])
def test_limits_of_the_report(pile, liquefied, push, pull):
    pushed, pulled = road.push_limit(pile, CODE, liquefied=liquefied), road.pull_limit(pile, CODE, liquefied=liquefied)
    assert (pushed.value, pulled.value) == pytest.approx((push, pull), abs=0.02)
    assert (pushed.inputs["Rpu"], pulled.inputs["Ppu"], pulled.inputs["W"]) == pytest.approx(
        (30743.83, 7671.97, 442.78), abs=0.005
    )


def test_free_length_acts_in_series(pile, edit):
    standing = replace(pile, type=edit(pile.type, length=32), head_depth=-5)
    assert 1 / road.axial_stiffness(standing, CODE).value == pytest.approx(1 / 573340.6 + 5 / (2.5e7 * AREA))


def test_changing_sections_act_in_series(pile, section, edit):
    stepped = edit(pile.type, section=None, sections=[edit(section, length=13.5), edit(section, E=1.25e7)])
    assert road.axial_stiffness(replace(pile, type=stepped), CODE).value == pytest.approx(573340.6 / 1.5)


def test_a_stocky_pile_is_flagged_and_a_stub_refused(pile, edit):
    stocky = road.axial_stiffness(replace(pile, type=edit(pile.type, length=9)), CODE)
    assert "extrapolated" in stocky.formula
    assert "kv_slope_cast_in_place" in stocky.unconfirmed
    assert not road.axial_stiffness(replace(pile, type=edit(pile.type, length=12)), CODE).unconfirmed
    with pytest.raises(InputError, match=r"pile_types.P.length: L/D"):
        road.axial_stiffness(replace(pile, type=edit(pile.type, length=5)), CODE)


@pytest.mark.parametrize("rule", [road.axial_stiffness, road.push_limit, road.pull_limit])
def test_pile_must_name_its_construction_and_enter_the_ground(pile, edit, rule):
    with pytest.raises(InputError, match=r"pile_types.P.construction: missing"):
        rule(replace(pile, type=edit(pile.type, construction=None)), CODE)
    with pytest.raises(InputError, match="never enters the ground"):
        rule(replace(pile, head_depth=-27), CODE)


def test_friction_can_run_to_the_tip(pile):
    code = road.coefficients({"friction_tip_gap_diameters": 0})
    assert road.push_limit(pile, code).value == pytest.approx(3000 * AREA + GIRTH * 1653)


def test_battered_pile_in_dry_ground_counts_lengths_along_itself(pile):
    battered = replace(pile, ground=SAND, head_depth=-1, batter=60)
    assert road.push_limit(battered, CODE).value == pytest.approx(3000 * AREA + GIRTH * 50 * (25 - 1.2))
    assert road.pull_limit(battered, CODE).value == pytest.approx(GIRTH * 50 * 25 + 24.5 * AREA * 27 / 2)


def test_pile_is_buoyant_only_below_the_water_table(pile, edit):
    wet = replace(pile, ground=edit(SAND, water_depth=12.4), type=edit(pile.type, unit_weight=25))
    assert road.pull_limit(wet, CODE).inputs["W"] == pytest.approx(AREA * (25 * 10 + 15 * 17))


@pytest.mark.parametrize(
    ("keys", "friction"),
    [({"c": None}, 140), ({"c": 0}, 140), ({"c": 400}, 150), ({"c": 0, "N": 4}, 0), ({"c": 20, "N": None}, 20)],
)
def test_friction_in_clay(with_layer, keys, friction):
    assert road.pull_limit(with_layer(5, **keys), CODE).inputs["Pu"] == pytest.approx(
        GIRTH * (1653 + 7 * (friction - 55))
    )


def test_soft_clay_must_give_its_cohesion(with_layer):
    with pytest.raises(InputError, match=r"ground.layers\[5\].c: missing"):
        road.pull_limit(with_layer(5, c=None, N=4), CODE)


@pytest.mark.parametrize(
    ("keys", "qd"),
    [
        ({}, 3000),
        ({"soil": "gravel"}, 5000),
        ({"soil": "gravel", "N": 30}, 3000),
        ({"soil": "clay", "N": 20, "c": 250}, 1500),
        ({"N": 29}, None),
        ({"DE": 0.5}, None),
        ({"soil": "clay", "N": 19, "c": 250}, None),
        ({"soil": "clay", "N": 20, "c": 199}, None),
    ],
)
def test_tip_pressure_from_the_tip_layer(with_layer, edit, keys, qd):
    pile = with_layer(7, **keys)
    pile = replace(pile, type=edit(pile.type, qd=None))
    if qd is None:
        with pytest.raises(InputError, match=r"pile_types.P.qd: missing"):
            road.push_limit(pile, CODE, liquefied=True)
    else:
        assert road.push_limit(pile, CODE, liquefied=True).inputs["qd"] == qd


def test_a_tip_on_the_bearing_layer_has_not_entered_it(pile, edit):
    with pytest.raises(InputError, match=r"ground.layers\[6\]"):
        road.push_limit(replace(pile, type=edit(pile.type, qd=None, length=25.8)), CODE)


def test_the_sections_own_strength_can_govern(pile, section, edit):
    assert road.push_limit(replace(pile, type=edit(pile.type, qd=1e5)), CODE).value == pytest.approx(30743.83)
    curtailed = edit(section, bars=[edit(section.bars[0], count=7)])
    stepped = edit(pile.type, section=None, sections=[edit(section, length=10), curtailed])
    shed = 10 * (GIRTH * 50 + 24.5 * AREA)
    assert road.pull_limit(replace(pile, type=stepped, ground=SAND), CODE).value == pytest.approx(7671.97 / 4 + shed)


def test_a_section_without_strength_leaves_the_ground_to_govern(pile, edit):
    elastic = edit(pile.type, qd=1e5, section=ElasticSection(diameter=1.2, E=2.5e7, A=1.0, I=0.1))
    limit = road.push_limit(replace(pile, type=elastic), CODE)
    assert limit.value == pytest.approx(1e5 * AREA + GIRTH * 1413)
    assert "not checked" in limit.formula


def test_a_pipe_weighs_as_a_steel_pipe_in_uplift(pile, edit):
    wall = {"diameter": 1.2, "thickness": 0.02, "E": 2e8}
    shapes = {"shape": "pipe"}, {"shape": "steel-pipe", "grade": "SKK400", "corrosion": 0}
    piles = [replace(pile, type=edit(pile.type, section=wall | shape, construction="driven")) for shape in shapes]
    plain, steel = (road.pull_limit(one, CODE).inputs["W"] for one in piles)
    assert plain == pytest.approx(steel)
    assert plain > (77 - 10) * math.pi * 0.02 * 1.18 * pile.type.length
