"""The moment along a pile and the springs on its base, as tables, as a user's laws, and as PISA's."""

import math

import numpy as np
import pytest
from scipy.linalg import expm

import femcore
import pilefem
from pilefem import InputError
from tests.builders import DIAMETER as D
from tests.builders import EI, ROOT, SECTION, data, linear, reference, solve
from tests.soil.test_ground_surface import ISO, PISA, STIFF, WET_CLAY
from tests.soil.test_soil_keys import WET, given

MOTION = ROOT / "validation" / "short-motion.csv"
LENGTH, KH, KM, KB, KR = 4.0, 2e4, 3e4, 5e4, 8e4
BASE = {
    "base_shear": {"model": "table", "y": [1], "H": [KB]},
    "base_moment": {"model": "table", "rotation": [1], "M": [KR]},
}
MOMENT = {"moment": {"model": "table", "curves": [{"rotation": [1], "m": [KM]}]}}
SAND = given(PISA) | WET
CLAY = given({"model": "pisa-clay", "G0": 6e4}) | {"c": 80}
STOUT = {"length": LENGTH, "section": SECTION | {"GA": 1e6, "mass": 2}}


def spring(deformation, params, state, trial):
    return params[0] * deformation, params[0]


def exact_head(H, GA, kh):
    """Sway and slope of a Timoshenko beam on both kinds of spring, from its transfer matrix. x runs down."""
    # y' = psi + V/GA, psi' = M/EI, M' = km psi - V, V' = k y
    rates = np.array([[0, 1, 0, 1 / GA], [0, 0, 1 / EI, 0], [0, KM, 0, -1], [kh * D, 0, 0, 0]])
    at_tip = np.array([[KB, 0, 0, 1], [0, KR, 1, 0]]) @ expm(rates * LENGTH)
    return np.linalg.solve(at_tip[:, :2], H * at_tip[:, 3])


@pytest.mark.parametrize(("GA", "kh"), [(None, KH), (2e5, KH), (2e5, 0)])
def test_linear_springs_give_the_exact_beam(GA, kh):
    pile = {"length": LENGTH, "section": SECTION | ({"GA": GA} if GA else {}), **BASE}
    found = solve(data(layers=[linear(9, kh) | MOMENT], pile=pile))
    sway, slope = exact_head(100, GA or math.inf, kh)
    assert [found["footing"]["sway"], found["footing"]["rotation"]] == pytest.approx([sway, -slope], rel=2e-4)
    profile = found["piles"][0]["profile"]
    assert profile["shear"][-1] == pytest.approx(KB * profile["deflection"][-1])
    assert profile["moment"][-1] == pytest.approx(KR * profile["rotation"][-1])
    assert found["footing_stiffness"] is None


def test_a_law_of_your_own_stands_for_each_and_for_the_tip():
    pilefem.register_law("plain spring", femcore.law(params=("k",))(spring))

    def own(k):
        return {"model": "plain spring", "k": k}

    layer = linear(9, KH) | {"moment": own(KM), "shaft": {"model": "bilinear", "k": 1, "f": 0}}
    pile = {"length": LENGTH, "base_shear": own(KB), "base_moment": own(KR), "axial": {"model": "t-z", "tip": own(1e5)}}
    found = solve(data(layers=[layer], pile=pile, load={"H": 100, "V": 50}))
    assert found["footing"]["sway"] == pytest.approx(exact_head(100, math.inf, KH)[0], rel=2e-4)
    assert found["footing"]["settlement"] == pytest.approx(50 / 1e5 + 50 * LENGTH / (2e8 * 0.03))
    assert found["piles"][0]["springs"]["push_limit"] is None
    with pytest.raises(InputError, match="y_multiplier: cannot stretch a law of your own"):
        solve(data(layers=[given(own(1e4)) | {"y_multiplier": 2}]))


@pytest.mark.parametrize("layer", [SAND, CLAY])
def test_pisa_is_the_same_in_a_group_in_any_direction_and_in_moving_ground(layer):
    def footing(**keys):
        return solve(data(layers=[layer], pile=STOUT, footing={"rotation": "fixed"}, **keys))["footing"]

    sway = footing(load={"H": 900})["sway"]
    grid = [{"x": [-3, 3], "y": [-3, 3]}]
    assert footing(piles=grid, load={"H": 3600, "direction": 30, "T": 1})["sway"] == pytest.approx(sway, rel=1e-4)
    assert footing(piles=grid, load={"H": 3600, "direction": 90}, coupling="independent")["sway"] == pytest.approx(sway)
    carried = {"H": 900, "ground_displacement": {"depth": [0, 30], "value": [0.05, 0.05]}}
    assert footing(load=carried)["sway"] == pytest.approx(sway + 0.05, rel=1e-4)


def test_the_peak_moment_allows_for_the_moment_of_the_soil():
    coarse, fine = (solve(reference("pisa-sand-short", element_length=size))["piles"][0] for size in (1.0, 0.1))
    at = np.argmax(fine["profile"]["moment"])
    assert coarse["peak_moment"] == pytest.approx(fine["profile"]["moment"][at], rel=5e-4)
    assert coarse["peak_moment_at"] == pytest.approx(fine["profile"]["distance"][at], abs=0.1)


def test_each_reaction_can_be_exported():
    case = pilefem.Case.from_dict(data(layers=[SAND | {"p_multiplier": 0.5}], pile=STOUT))
    stress, share, ratio = 36, 2 / LENGTH, LENGTH / D
    pu = 0.5 * (0.3667 + 25.89 * 0.7 + (0.3375 - 8.9 * 0.7) * share) * stress * D
    moment = pilefem.soil_curve(case, 2, kind="moment")
    assert moment.force[-1] == pytest.approx((0.2605 + (-0.1989 + 0.2019 * 0.7) * share) * pu * D)
    assert (moment.unit, moment.movement_unit) == ("kN m/m", "rad")
    shear = 0.09952 + 0.7996 * 0.7 + (0.03988 - 0.1606 * 0.7) * ratio
    assert pilefem.soil_curve(case, kind="base-shear").force[-1] == pytest.approx(shear * 72 * D**2)
    base = 0.09981 + 0.3710 * 0.7 + (0.01998 - 0.09041 * 0.7) * ratio
    assert pilefem.soil_curve(case, kind="base-moment").force[-1] == pytest.approx(base * 72 * D**3)
    with pytest.raises(InputError, match="no base-shear curve there; that needs a PISA curve"):
        pilefem.soil_curve(pilefem.Case.from_dict(data()), kind="base-shear")


def test_pisa_warns_outside_its_calibration():
    assert not solve(data(layers=[CLAY], pile=STOUT))["warnings"]
    for length in (1.2, 12):
        (warning,) = solve(data(layers=[CLAY], pile={"length": length}, load={"H": 10}))["warnings"]
        assert f"L/D in the ground is {length / D:g}, and the PISA curves are calibrated from 2 to 6" in warning
    (warning,) = solve(data(layers=[CLAY | {"thickness": LENGTH}, linear(5, KH)], pile=STOUT))["warnings"]
    assert "has no shear or moment" in warning


@pytest.mark.parametrize(
    "layers",
    [
        [SAND],
        [CLAY],
        [given(WET_CLAY) | STIFF],
        [given(ISO) | STIFF],
        [given({"model": "liquefied-sand"}, 2), given({"model": "strong-rock", "qu": 2e4})],
    ],
)
def test_each_curve_can_be_cycled_and_shaken(layers):
    plain = data(layers=layers, pile=STOUT, footing={"weight": 300})
    plain["analyses"] = {
        "cycles": {"type": "load-history", "push": "push", "control": "sway", "targets": [0.003, -0.003, 0.003]},
        "shake": reference("shaken-pier")["analyses"]["shake"] | {"motion": {"file": str(MOTION), "scale": 0.3}},
    }
    found = pilefem.run(pilefem.Case.from_dict(plain)).summary()["analyses"]
    assert [one["status"] for one in found.values()] == ["solved", "solved"]
    there, back, again = (turn["factor"] for turn in found["cycles"]["turns"])
    assert [-back, again] == pytest.approx([there, there], rel=0.1)


@pytest.mark.parametrize(
    ("plain", "message"),
    [
        (data(layers=[CLAY], method="transfer-matrix"), "cannot take a moment or base spring"),
        (data(pile=BASE, method="chang"), "cannot take a moment or base spring"),
        (data(layers=[given(WET_CLAY) | STIFF], method="transfer-matrix"), r"p-y curve of ground\.layers\[0\]"),
        (data(layers=[given({"model": "liquefied-sand"})], method="transfer-matrix"), "p-y curve of"),
        (data(pile=BASE | {"tip": "pinned"}), "base_shear: would be ignored"),
        (data(layers=[given(ISO) | {"c": 30, **WET}]), r"layers\[0\]\.Ip: missing"),
        (data(layers=[given(ISO | {"cyclic": True})]), "region: missing"),
        (data(layers=[given(ISO | {"rotation_depth": 9})]), "rotation_depth: has no use"),
        (data(layers=[linear(LENGTH, KH), given(CLAY["lateral"])], pile=STOUT), r"layers\[1\]\.c: missing"),
    ],
)
def test_what_cannot_be_honoured_is_refused(plain, message):
    with pytest.raises(InputError, match=message):
        solve(plain)
