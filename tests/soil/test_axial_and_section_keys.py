"""What t-z keys and a section's options derive, against hand calculations."""

import math

import numpy as np
import pytest

from pilefem import Case, InputError
from pilefem.job import plans
from tests.builders import DIAMETER as D
from tests.builders import SECTION, YIELDING, data, linear, solve

EA, AREA, GIRTH = 6e6, math.pi * D**2 / 4, math.pi * D
FRICTION = {"model": "bilinear", "k": 2e4, "f": [0, 120]}
PIPE = {"shape": "pipe", "diameter": D, "thickness": 0.02, "E": 2e8}
BARS = [{"count": 12, "size": "D25", "grade": "SD345", "cover": 0.1}]
RC = {"shape": "rc-circle", "diameter": D, "E": 2.5e7, "fck": 24e3, "bars": BARS}


def layer(thickness=60, shaft=FRICTION, **keys):
    return linear(thickness, 1e4) | {"shaft": shaft, "unit_weight": 10} | keys


def on_curves(layers, tip=None, **keys):
    return data(layers=layers, pile={"axial": {"model": "t-z"} | ({"tip": tip} if tip else {})}, **keys)


def springs(plain):
    return plans(Case.from_dict(plain))["a"].group.piles[0]


def segment(section, **pile):
    return springs(data(pile={"section": section, **pile})).segments[0]


def test_the_head_has_the_stiffness_of_a_bar_on_springs_and_the_sum_of_the_limits():
    pile = springs(on_curves([layer()], {"model": "bilinear", "k": 3e5, "q": 4000}, footing={"depth": -4}))
    Z, t, K = math.sqrt(2e4 * GIRTH * EA), math.tanh(20 * math.sqrt(2e4 * GIRTH / EA)), 3e5 * AREA
    friction = GIRTH * 20 * 40 / 2
    assert pile.axial == pytest.approx((1 / (4 / EA + (1 + K * t / Z) / (K + Z * t)), friction + 4000 * AREA, friction))


@pytest.mark.parametrize("k", [2e4, 2e5])
def test_the_default_mesh_settles_as_a_bar_on_springs(k):
    plain = on_curves([layer(60, {"model": "bilinear", "k": k, "f": 1e4})], load={"V": 100})
    exact = math.sqrt(k * GIRTH * EA) * math.tanh(24 * math.sqrt(k * GIRTH / EA))
    assert solve(plain)["footing"]["settlement"] == pytest.approx(100 / exact, rel=1e-4)


def test_api_curves_take_their_peaks_from_the_ground():
    clay = layer(10, {"model": "api"}, soil="clay", c=20, c_bottom=60)
    sand = layer(14, {"model": "api", "beta": 0.4, "limit": 81})
    pile = springs(on_curves([clay, sand, clay], {"model": "api", "area": 0.1}))
    depth = np.array([1.0, 8.0])
    alpha_su = [0.5 * 24 * (24 / 10) ** -0.25, 0.5 * 52 * (52 / 80) ** -0.5]
    assert pile.t_z.shaft[0].at(depth, D).limit / GIRTH == pytest.approx(alpha_su)
    assert pile.t_z.shaft[1].at(np.array([12.0, 23.0]), D).limit / GIRTH == pytest.approx([48, 81])
    # A tip on a boundary bears on the layer below it.
    assert pile.axial.push_limit - pile.axial.pull_limit == pytest.approx(9 * 20 * 0.1)
    pile = springs(on_curves([layer()], {"model": "api", "Nq": 20}))
    assert pile.axial.push_limit - pile.axial.pull_limit == pytest.approx(20 * 240 * AREA)


def test_tables_give_their_largest_stress():
    shaft = {"model": "table", "curves": [{"z": ["5 mm", 0.02], "t": [50, 40]}]}
    pile = springs(on_curves([layer(shaft=shaft)], {"model": "table", "z": [0.01, 0.1], "q": [1000, 3000]}))
    assert pile.axial[1:] == pytest.approx((50 * GIRTH * 24 + 3000 * AREA, 50 * GIRTH * 24))


def test_mass_is_given_or_follows_the_material():
    steel = math.pi * 0.02 * 0.78 / 9.80665
    assert segment(SECTION).mass == 0
    assert segment(SECTION | {"mass": "250 kg/m"}).mass == 0.25
    assert segment(PIPE).mass == pytest.approx(77 * steel)
    assert segment(PIPE, unit_weight=80).mass == pytest.approx(80 * steel)
    assert segment(RC).mass == pytest.approx(24.5 * AREA / 9.80665)


def test_fibres_have_the_stiffness_and_strength_of_their_materials():
    corroded = PIPE | {"shape": "steel-pipe", "thickness": 0.021, "diameter": 0.802, "corrosion": 0.001}
    for section in (PIPE | {"grade": "SKK490"}, PIPE | {"yield_stress": "315 MPa"}, corroded | {"grade": "SKK490"}):
        fibres = segment(section | {"fibres": True}).fibres
        assert pytest.approx(2e8 * math.pi * (0.8**4 - 0.76**4) / 64) == fibres.EI
        assert fibres.limits[0].strain == pytest.approx(315e3 / 2e8)
    plain = segment(RC | {"fibres": True}).fibres
    assert pytest.approx(2.5e7 * AREA + 12 * 506.7e-6 * 2e8) == plain.EA
    hooped = segment(RC | {"fibres": True, "hoops": {"size": "D16", "grade": "SD345", "spacing": 0.1}}).fibres
    assert hooped.limits[-1].strain > plain.limits[-1].strain == 0.0035


def bending(**keys):
    return data(pile={"section": SECTION | {"bending": YIELDING["bending"] | keys}})


def test_the_rule_for_unloading_reaches_the_curve():
    curve = springs(bending(hysteresis="takeda", unloading_exponent=0.5)).segments[0].bending
    assert (curve.hysteresis, curve.exponent) == ("takeda", 0.5)


FIBRES = {"section": PIPE | {"fibres": True, "grade": "SKK400"}}


@pytest.mark.parametrize(
    ("plain", "words"),
    [
        (on_curves([linear(5, 1e4), layer()]), r"layers\[0\]\.shaft: missing"),
        (data(layers=[layer()]), "shaft: would be ignored"),
        (on_curves([layer(shaft=FRICTION | {"f": 0})]), "nothing holds the pile up"),
        (on_curves([layer(shaft={"model": "api"})]), r"shaft\.beta: missing"),
        (on_curves([layer(shaft={"model": "api", "f": 9, "beta": 1})]), "beta: cannot stand beside f"),
        (on_curves([layer()], {"model": "api"}), r"tip\.Nq: missing"),
        (on_curves([layer()], method="transfer-matrix"), "cannot take t-z springs"),
        (on_curves([layer()], load={"H": 9, "axial": [100]}), "find their own axial force"),
        (data(pile=FIBRES, method="chang"), "cannot take a section of fibres"),
        (data(pile={"section": SECTION | {"GA": 1e6}}, method="displacement"), "cannot take shear deformation"),
        (data(pile={"section": PIPE | {"fibres": True}}), "grade: missing"),
        (data(pile={"section": PIPE | {"grade": "SKK400"}}), "grade: would be ignored"),
        (data(pile={"section": FIBRES["section"] | {"bending": YIELDING["bending"]}}), "cannot stand beside fibres"),
        (data(pile={"section": RC | {"fibres": True, "E": 25000}}), r"section\.E: must exceed"),
        (bending(unloading_exponent=0.2), "unloading_exponent: would be ignored"),
        (bending(hysteresis="clough", moment=[1500, 90000]), r"moment\[1\]: rises more steeply"),
    ],
)
def test_axial_and_section_keys_that_cannot_be_honoured_are_refused(plain, words):
    with pytest.raises(InputError, match=words):
        plans(Case.from_dict(plain))
