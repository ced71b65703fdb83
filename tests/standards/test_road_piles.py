"""Piles that are not cast in place, allowable values and stresses, against a commercial program's sample reports."""

import math

import pytest

from pilefem.case import Ground, Layer, PhcSection, PileType, RCCircle, SteelPipe
from pilefem.errors import InputError
from pilefem.standards import road
from pilefem.standards.road import edition_1996
from pilefem.standards.road.allowable import allowable_from_ultimate

CODE = road.coefficients()
SOIL = {"unit_weight": 18, "submerged_unit_weight": 9}
GROUND = Ground(
    water_depth=0,
    layers=[
        Layer(thickness=10, soil="clay", N=6, **SOIL),
        Layer(thickness=10, soil="sand", N=12, DE=0, **SOIL),
        Layer(thickness=20, soil="sand", N=60, **SOIL),
    ],
)
PHC = PhcSection(diameter=0.8, E=4e7, pile_class="B")
COLUMN = {"soil_cement": {"diameter": 1.0, "E": 5e5}}


def steel(thickness=0.019):
    return SteelPipe(diameter=0.8, thickness=thickness, grade="SKK490", corrosion=0.001)


def pile(construction, section=None, length=22.4, **keys):
    return road.Pile(
        GROUND, PileType(length=length, construction=construction, section=section or steel(), **keys), "P"
    )


@pytest.mark.parametrize(
    ("wall", "My", "Mp"), [(0.019, 2466.6, 3429.9), (0.014, 1764.8, 2495.6), (0.011, 1330.4, 1919.6)]
)
def test_steel_moment_curvature(wall, My, Mp):
    section = steel(wall)
    curve = road.steel_moment_curvature(section, 959.9, CODE, "")
    assert curve.moment == pytest.approx((My, Mp, Mp), abs=0.1)
    assert curve.curvature[1] == pytest.approx(Mp / (2e8 * section.inertia), rel=1e-4)
    with pytest.raises(InputError, match="yields the tube"):
        road.steel_moment_curvature(section, -2e4, CODE, "")


def test_the_axial_force_in_steel_moment_curvature_is_flagged_and_can_be_scaled():
    assert road.steel_moment_curvature(steel(), 959.9, CODE, "").working[0].unconfirmed == ("steel_axial_factor",)
    halved = road.steel_moment_curvature(steel(), 2 * 959.9, road.coefficients({"steel_axial_factor": 0.5}), "")
    assert (halved.moment[0], halved.working[0].unconfirmed) == (pytest.approx(2466.6, abs=0.1), ())


def test_allowable_stresses_beyond_their_tables_are_flagged_or_refused():
    def flags(section, code=CODE):
        allowable, forces = road.AllowableStresses(section, "level1", code, "P"), road.Forces(100, 100, 100)
        working = [allowable.working(name, check, forces) for name, check in allowable.checks(forces).items()]
        return {name for value in working for name in value.unconfirmed}

    def concrete(fck):
        bars = [{"count": 24, "size": "D29", "grade": "SD345", "cover": 0.15}]
        return RCCircle(diameter=1.2, E=2.5e7, fck=fck, bars=bars)

    assert (flags(concrete(30e3)), flags(concrete(36e3))) == (set(), {"allowable_concrete_above_30"})
    assert "allowable_steel_skk490" in flags(steel(), edition_1996.coefficients()) - flags(steel())
    with pytest.raises(InputError, match=r"P\.thickness: .*allowable_steel_max_thickness"):
        flags(steel(0.045))


def test_published_axial_springs():
    assert road.axial_stiffness(pile("soil-cement", length=30.9, **COLUMN), CODE).value == pytest.approx(412312, abs=1)
    # The report's area, 0.2485 m2, counts the tendons.
    section = PhcSection(diameter=0.8, E=4e7 * 0.2485 / PHC.area, pile_class="B")
    assert road.axial_stiffness(pile("inner-excavation", section, 23.3), CODE).value == pytest.approx(277829, abs=1)


@pytest.mark.parametrize(
    ("Ru", "Ws", "W", "n", "Ra"),
    [
        (16603, 203.5, 278.1, 3, 5392),
        (16603, 203.5, 278.1, 2, 8125),
        (15296, 203.5, 278.1, 2, 7471),
        (5520, 93.1, 97.3, 3, 1805),
        (5520, 93.1, 97.3, 2, 2709),
    ],
)
def test_published_allowable_bearing(Ru, Ws, W, n, Ra):
    assert allowable_from_ultimate(Ru, Ws, W, n) == pytest.approx(Ra, abs=1)


@pytest.mark.parametrize(
    ("Pu", "W", "situation", "Pa"),
    [
        (10713, 278.1, "normal", 2064),
        (10713, 278.1, "level1", 3849),
        (9406, 278.1, "level1", 3413),
        (1750, 97.3, "normal", 389),
        (1750, 97.3, "level1", 681),
    ],
)
def test_published_allowable_uplift(Pu, W, situation, Pa):
    """A solid pile in dry clay, made to have the report's Pu and W."""
    ground = Ground(layers=[Layer(thickness=50, soil="clay", c=Pu / (40 * math.pi))])
    section = {"shape": "elastic", "diameter": 1, "E": 1e7, "A": 1, "I": 1}
    kind = PileType(length=40, construction="cast-in-place", section=section, unit_weight=W / 40)
    assert road.allowable_pull(road.Pile(ground, kind, "P"), situation, CODE).value == pytest.approx(Pa, abs=0.5)


@pytest.mark.parametrize(
    ("construction", "keys", "a", "friction", "qd", "tip"),
    [
        ("driven", {}, 0.014 * 28 + 0.72, (60, 24, 100), 7200, 0.8),
        ("driven", {"closed_end": True}, 0.014 * 28 + 0.72, (60, 24, 100), 8800, 0.8),
        ("vibro-driven", {}, 0.017 * 28 - 0.014, (60, 24, 100), 7200, 0.8),
        ("inner-excavation", {}, 0.01 * 28 + 0.36, (48, 24, 100), 7500, 0.8),
        ("pre-bored", {}, 0.013 * 28 + 0.53, (60, 60, 150), 7500, 0.8),
        ("soil-cement", COLUMN, 0.04 * 22.4 + 0.15, (60, 120, 200), 7500, 1.0),
        ("rotary", {"wing_diameter": 1.2}, 0.013 * 28 + 0.54, (60, 36, 150), 6000, 1.2),
        ("rotary", {"wing_diameter": 1.6}, 0.01 * 28 + 0.36, (60, 36, 150), 5000, 1.6),
    ],
)
def test_each_method(construction, keys, a, friction, qd, tip):
    one, shaft = pile(construction, **keys), 1.0 if "soil_cement" in keys else 0.8
    assert road.axial_stiffness(one, CODE).inputs["a"] == pytest.approx(a)
    upper = 10 * friction[0] + 10 * friction[1]
    assert road.ultimate_uplift(one, CODE).value == pytest.approx(math.pi * shaft * (upper + 2.4 * friction[2]))
    firm = qd * math.pi * tip**2 / 4 + math.pi * shaft * (upper + (2.4 - shaft) * friction[2])
    assert road.ultimate_bearing(one, CODE).value == pytest.approx(firm)
    lost = math.pi * shaft * 10 * friction[1]
    assert road.ultimate_bearing(one, CODE, liquefied=True).value == pytest.approx(firm - lost)


def test_allowable_bearing_counts_the_weights_and_the_support():
    one, circle = pile("driven"), math.pi * 0.16
    Ru, Ws = road.ultimate_bearing(one, CODE).value, circle * 9 * 22.4
    W = Ws + steel().area * (77 - 10 - 9) * 22.4
    assert road.allowable_push(one, "normal", CODE).value == pytest.approx((Ru - Ws) / 3 + Ws - W)
    floating = road.allowable_push(pile("driven", support="friction"), "level1", CODE)
    assert floating.value == pytest.approx((Ru - Ws) / 3 + Ws - W)
    assert "qd_slope_driven_open" in floating.unconfirmed


def test_a_capacity_given_for_firm_ground_is_not_used_in_liquefied_ground():
    one = pile("driven", allowable={"level1": {"push": 9999}})
    assert road.allowable_push(one, "level1", CODE).value == 9999
    assert road.allowable_push(one, "level1", CODE, liquefied=True).value < 3000


def test_a_thin_pipe_limits_both_ways():
    one = pile("soil-cement", steel(0.004), **COLUMN)
    strength = 315e3 * math.pi * 0.003 * 0.795
    assert (road.push_limit(one, CODE).value, road.pull_limit(one, CODE).value) == pytest.approx((strength, strength))


def test_allowable_displacement():
    def limit(diameter, structure):
        section = SteelPipe(diameter=diameter, thickness=0.03, grade="SKK400", corrosion=0)
        return road.allowable_displacement(pile("driven", section), "normal", structure, CODE).value

    assert [limit(0.8, "pier"), limit(2, "pier"), limit(6, "pier"), limit(2, "abutment")] == [0.015, 0.02, 0.05, 0.015]


def test_the_1996_edition():
    older = edition_1996.coefficients()
    spring = road.axial_stiffness(pile("driven"), older)
    assert (spring.inputs["a"], spring.unconfirmed) == (pytest.approx(0.014 * 28 + 0.78), ())
    assert road.axial_stiffness(pile("driven", PHC), older).inputs["a"] == pytest.approx(0.013 * 28 + 0.61)
    assert road.axial_stiffness(pile("pre-bored", PHC), older).unconfirmed


@pytest.mark.parametrize(
    ("count", "size", "N", "M", "name", "stress"),
    [
        (24, "D35", 3163.5, 897.5, "concrete_stress", 4.72),
        (24, "D35", 144.1, 897.5, "bar_tension", 113.27),
        (20, "D22", -43.0, 147.0, "concrete_stress", 1.50),
        (20, "D22", -43.0, 147.0, "bar_tension", 58.15),
    ],
)
def test_published_rc_stresses(count, size, N, M, name, stress):
    bars = [{"count": count, "size": size, "grade": "SD345", "cover": 0.25}]
    section = RCCircle(diameter=1.4, E=2.5e7, fck=24e3, bars=bars)
    for situation, limits in (("normal", (8e3, 160e3)), ("level1", (12e3, 300e3))):
        checks = road.AllowableStresses(section, situation, CODE, "").checks(road.Forces(N, M, 0))
        assert checks[name].demand / 1e3 == pytest.approx(stress, abs=0.005)
        assert (checks["concrete_stress"].limit, checks["bar_tension"].limit) == limits


def test_a_phc_pile_takes_tension_only_in_an_earthquake():
    forces = road.Forces(0, 10e3 * 2 * PHC.inertia / 0.8, 100)
    normal, quake = (road.AllowableStresses(PHC, one, CODE, "").checks(forces) for one in ("normal", "level1"))
    assert (normal["concrete_tension"].ok, quake["concrete_tension"].ok) == (False, True)
    assert normal["concrete_stress"].demand == pytest.approx(18e3)
