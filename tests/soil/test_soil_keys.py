"""The soil library as a case names it, against values worked from each definition."""

import json
import math

import numpy as np
import pytest

import femcore
import materials
from materials import backbone
from pilefem import Case, InputError
from pilefem.case import doubts
from pilefem.job import plans
from tests.builders import DIAMETER as D
from tests.builders import EI, bilinear, data, linear, solve

WET = {"unit_weight": 18, "submerged_unit_weight": 9}
SAND = {"thickness": 30, "phi": 30, **WET, "lateral": {"model": "api-sand", "k": 1e4, "cyclic": True}}
C1, C2, C3 = 1.912, 2.667, 28.745  # as published for 30 degrees
ROCK = {"model": "weak-rock", "qu": "3 MPa", "E": "500 MPa", "rqd": 30, "krm": 5e-4}
CURVES = [{"depth": 0, "y": [0.01, 0.05], "p": [10, 30]}, {"depth": 10, "y": [0, 0.02], "p": [0, 400]}]


def clay(thickness=30, c=30, model="matlock", layer=None, **keys):
    lateral = {"model": model, "eps50": 0.01, "cyclic": False} | keys
    return {"thickness": thickness, "c": c, **WET, "lateral": lateral} | (layer or {})


def given(lateral, thickness=30):
    return {"thickness": thickness, "lateral": lateral}


def job(layers, ground=None, **keys):
    plain = data(layers=layers, **keys)
    plain["ground"] |= ground or {}
    return plain


def springs(plain):
    return plans(Case.from_dict(plain))["a"].group.piles


def limit(layers, depth, **ground):
    (pile,) = springs(job(layers, ground))
    part = next(part for part in pile.layers if depth <= part.distance[-1])
    return part.curve.at(np.array([float(depth)]), D).limit[0]


EVERY = {
    "api-sand": SAND,
    "reese-sand": SAND | {"lateral": {"model": "reese-sand", "k": [1e4, 3e4], "cyclic": False}, "phi_bottom": 38},
    "matlock": clay(gap=True),
    "api-clay": clay(model="api-clay", layer={"c_bottom": 90}),
    "stiff-clay": clay(c=120, model="stiff-clay", cyclic=True, cycles=100),
    "weak-rock": given(ROCK),
    "phri-s": given({"model": "phri-s", "k": "0.1 kgf/cm^3.5"}),
    "phri-c": given({"model": "phri-c", "k": 2000}),
    "table": given({"model": "table", "curves": CURVES}),
    "linear": linear(30, [0, 90000]),
    "bilinear": bilinear(30, [0, 90000], [0, 3000]),
}


@pytest.mark.parametrize("model", EVERY)
def test_elements_and_the_transfer_matrix_agree_on_every_model(model):
    plain = job([EVERY[model]], {"water_depth": 1.5}, load={"H": 250}, footing={"depth": -0.5}, pile={"length": 12})
    case = Case.from_dict(plain)
    assert Case.from_dict(json.loads(json.dumps(case.to_dict()))) == case
    assert all(doubt.startswith("ground.water_depth: has no effect") for doubt in doubts(case))
    found = solve(plain)
    plain["analyses"]["a"]["method"] = "transfer-matrix"
    other = solve(plain)
    assert found["footing"]["sway"] == pytest.approx(other["footing"]["sway"], rel=2e-3)
    assert found["piles"][0]["peak_moment"] == pytest.approx(other["piles"][0]["peak_moment"], rel=2e-3)

    points = springs(plain)[0].layers[0].curve.at(np.linspace(0, 20, 41), D)
    if model != "linear":
        size = np.geomspace(1e-8, 1, 41)[np.random.default_rng(1).permutation(41)]
        force = femcore.trace(materials.soil_spring, points.params, size[None, :, None])[0].ravel()
        assert backbone.secant(points.params, size) * size == pytest.approx(force)


def test_a_modulus_that_grows_with_depth_gives_the_published_coefficients():
    """Matlock and Reese's long pile: y = 2.435 H T^3/EI and M = 0.772 H T, with T = (EI/nh)^(1/5)."""
    found, T = solve(job([linear(30, [0, 30 * 5000 / D])])), (EI / 5000) ** 0.2
    assert found["footing"]["sway"] == pytest.approx(2.435 * 100 * T**3 / EI, rel=3e-3)
    assert found["piles"][0]["peak_moment"] == pytest.approx(0.772 * 100 * T, rel=3e-3)


def test_effective_stress_is_summed_over_layers_and_the_water_table():
    layers = [clay(3, layer={"unit_weight": 16, "submerged_unit_weight": 6}), SAND]
    stress = 2 * 16 + 1 * 6 + 2 * 9
    assert limit(layers, 5, water_depth=2) == pytest.approx(0.9 * (C1 * 5 + C2 * D) * stress, rel=5e-4)
    assert limit(layers, 20, water_depth=2) == pytest.approx(0.9 * C3 * D * (stress + 15 * 9), rel=5e-4)
    assert limit(layers, 1, water_depth=-4) == pytest.approx((3 * 30 + 6) * D + 0.5 * 30)


def test_strength_varies_through_the_whole_layer_wherever_the_pile_ends():
    assert limit([clay(40, layer={"c_bottom": 110})], 20) == pytest.approx(9 * 70 * D)


def test_stiff_clay_takes_the_mean_strength_of_the_clay_above():
    layers = [clay(1, 40), SAND | {"thickness": 0.5}, clay(30, 100, "stiff-clay", {"c_bottom": 700})]
    mean = (40 + 110) / 2
    assert limit(layers, 2.5) == pytest.approx((3 * mean + 18 * 2.5) * D + 0.5 * mean * 2.5)


def test_rock_counts_depth_from_its_own_surface():
    layers = [linear(4, 1000), given(ROCK, 1), given(ROCK)]
    assert limit(layers, 6) == pytest.approx(0.8 * 3000 * D * (1 + 1.4 * 2 / D))


def test_a_table_is_linear_in_depth_and_reported_as_a_pressure():
    layers = [given({"model": "table", "curves": CURVES})]
    assert limit(layers, 5) == pytest.approx(215)
    assert solve(job(layers))["piles"][0]["springs"]["layers"][0]["pu"] == pytest.approx([30 / D, 400 / D])


def test_georgiadis_depth_solves_the_integral_of_the_limit():
    # Over its first h metres this clay resists with 3 c D h + (gamma D + J c) h^2/2.
    a, b, above = (18 * D + 0.5 * 80) / 2, 3 * 80 * D, 2 * 100 * D
    z = (math.sqrt(b * b + 4 * a * above) - b) / (2 * a) + 0.5
    layers = [bilinear(2, 1e4, 100) | WET, clay(c=80)]
    assert limit(layers, 2.5, layering="georgiadis") == pytest.approx(b + 2 * a * z, rel=1e-5)


@pytest.mark.parametrize("layer", [SAND, clay(), clay(model="stiff-clay")])
def test_georgiadis_leaves_uniform_ground_alone(layer):
    cut = [layer | {"thickness": 1}, layer | {"thickness": 1.5}, layer]
    assert limit(cut, 3, layering="georgiadis") == pytest.approx(limit([layer], 3), rel=1e-4)


def test_a_gap_leaves_no_force_on_the_way_back():
    for gap, left in ((True, 0.0), (0.75, -0.25), (1e-9, -1.0)):
        (pile,) = springs(job([given({"model": "bilinear", "kh": 1e4, "pu": 50, "gap": gap})]))
        curve = pile.layers[0].curve
        force, _ = femcore.trace(curve.law, curve.at(np.array([3.0]), D).params, [0.002, 0.1, 0.03])
        assert force == pytest.approx([20 * D, 50 * D, left * 50 * D])


@pytest.mark.parametrize(("load", "order"), [({"H": 100}, 1), ({"H": -100}, -1), ({"H": 100, "direction": 180}, -1)])
def test_automatic_multipliers_follow_the_push(load, order):
    piles = [{"x": [0, 3 * D], "p_multiplier": "auto"}, {"x": 40, "p_multiplier": "auto"}, {"x": 60, "p_multiplier": 2}]
    found = [pile.p_multiplier for pile in springs(job([SAND], piles=piles, load=load))]
    assert found == pytest.approx([*[0.48 * 3**0.38, 0.70 * 3**0.26][::order], 1, 2])


def test_a_multiplier_scales_a_curve():
    half = solve(job([given({"model": "phri-c", "k": 1000})]))
    scaled = solve(job([given({"model": "phri-c", "k": 2000})], piles=[{"p_multiplier": 0.5}]))
    assert scaled["footing"]["sway"] == pytest.approx(half["footing"]["sway"], rel=1e-6)


ROAD = {"standard": "jra-2012", "condition": "level2", "pile": {"axial": {"model": "head-spring", "Kv": 1e5}}}
LOGGED = {"thickness": 30, "soil": "clay", "N": 8, "c": 40, "c_bottom": 60, **WET}


@pytest.mark.parametrize(
    ("plain", "words"),
    [
        (job([given({"model": "matlock", "eps50": 0.01})]), r"lateral\.cyclic: missing"),
        (job([given({"model": "matlok"})]), r'did you mean "matlock".*--plugin'),
        (job([clay(eps50=2)]), r"eps50: is a strain, not a percentage; for 2 % write 0\.02"),
        (job([clay(c=[20, 30])]), "give c and c_bottom"),
        (job([clay(eps50=[0.01, 0.02, 0.03])]), "eps50: has 3 entries"),
        (job([clay(model="stiff-clay", cyclic=True)]), "cycles: missing"),
        (job([given({"model": "phri-c", "k": 1, "gap": 1})]), "gap: unknown key"),
        (job([given(clay()["lateral"]) | WET]), r'layers\[0\]\.c: missing, and the "matlock" curve'),
        (job([linear(2, 1000), SAND]), r"layers\[0\]\.unit_weight: missing, and the effective stress"),
        (job([SAND | {"phi": 0}]), "phi: is 0"),
        (job([linear(2, 1000), given({"model": "table", "curves": CURVES})]), r"curves\[0\]\.depth: 0 m is outside"),
        (job([given({"model": "table", "curves": CURVES[::-1]})]), "from the top down"),
        (job([given({"model": "table", "curves": [{"y": [0, 1], "p": [5, 6]}]})]), "starts from the origin"),
        (job([linear(30, 1000)], {"layering": "georgiadis"}), "layering: would be ignored"),
        (job([linear(2, 1000) | WET, SAND], {"layering": "georgiadis"}), r"layers\[0\]\.lateral: has no limit"),
        (job([clay(cyclic=True)], method="transfer-matrix"), r"cannot take the p-y curve of ground\.layers\[0\]"),
        (job([SAND], method="chang"), 'method "chang" cannot take'),
        (job([linear(30, [0, 1e4])], method="chang"), "cannot take soil that changes with depth"),
        (job([LOGGED], **ROAD), "c_bottom: the standard takes one c"),
        (job([LOGGED], piles=[{"p_multiplier": "auto"}], **ROAD), "own group effect"),
    ],
)
def test_what_cannot_be_honoured_is_refused_by_name(plain, words):
    with pytest.raises(InputError, match=words):
        plans(Case.from_dict(plain))


def test_slips_of_unit_in_curves_draw_warnings():
    layers = [SAND | {"lateral": SAND["lateral"] | {"k": 22}}, given(ROCK | {"qu": 3, "rqd": 0.3})]
    case = Case.from_dict(job(layers, {"water_depth": 2}))
    keys = [doubt.partition(":")[0].removeprefix("ground.layers") for doubt in doubts(case)]
    assert keys == ["[0].lateral.k", "[1].lateral.qu", "[1].lateral.rqd"]
