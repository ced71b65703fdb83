"""Scour, surcharge, a slope, and the multipliers of layers and rows."""

import copy
import tomllib

import numpy as np
import pytest

import pilefem
from pilefem import Case, InputError
from tests.builders import DIAMETER as D
from tests.builders import ROOT, bilinear, linear, solve
from tests.soil.test_soil_keys import SAND, WET, clay, given, job, limit, springs

GONE = 3.5  # m: one whole layer of 2 m, and 1.5 m of the next
ISO = {"model": "iso-clay", "alpha": 0.8, "OCR": [2, 5], "gap": True, "cyclic": False}
WET_CLAY = {"model": "wet-stiff-clay", "eps50": 0.005, "k": 271400, "cyclic": False}
STIFF = {"c": 100, "Ip": 35, **WET}
PISA = {"model": "pisa-sand", "Dr": 70, "G0": 8e4}
CURVES = {
    "stiff-clay": [clay(4, model="stiff-clay"), SAND],
    "wet-and-iso": [given(WET_CLAY, 2) | STIFF, given(ISO) | STIFF],
    "pisa-and-liquefied": [given({"model": "liquefied-sand"}, 2) | WET, given(PISA) | WET],
    "rock": [given({"model": "weak-rock", "qu": 3e3, "E": 5e5, "rqd": 30, "krm": 5e-4})],
    "phri": [given({"model": "phri-s", "k": 2000})],
}


def buried_and_scoured(plain):
    """The same job, with soil put on top and scoured away again."""
    plain = copy.deepcopy(plain)
    ground, footing = plain["ground"], plain.setdefault("footing", {})
    ground["layers"][0]["thickness"] += GONE - 2
    ground["layers"].insert(0, {"thickness": 2})
    ground["scour"] = GONE
    footing["depth"] = footing.get("depth", 0) + GONE
    if "water_depth" in ground:
        ground["water_depth"] += GONE
    for analysis in plain.get("analyses", {}).values():
        if "depths" in analysis:
            analysis["depths"] = [depth + GONE for depth in analysis["depths"]]
    return plain


def numbers(value, path=""):
    """By path, but for depths and the numbers of layers, which scour moves."""
    if isinstance(value, dict):
        kept = value.keys() - {"layer", "depth", "top", "bottom", "seabed"}
        return {at: one for key in kept for at, one in numbers(value[key], f"{path}.{key}").items()}
    if isinstance(value, list):
        return {at: one for i, item in enumerate(value[:12]) for at, one in numbers(item, f"{path}[{i}]").items()}
    return {path: value} if isinstance(value, float) else {}


def assert_same(one, other, source=None):
    found = [numbers(pilefem.run(Case.from_dict(plain, source)).summary()["analyses"]) for plain in (one, other)]
    assert len(found[0]) > 20
    assert found[1] == pytest.approx(found[0], rel=1e-4, abs=1e-4)


@pytest.mark.parametrize(
    ("name", "layering"),
    [*((name, "true-depth") for name in CURVES), ("stiff-clay", "georgiadis"), ("wet-and-iso", "georgiadis")],
)
def test_scour_is_as_if_the_soil_had_never_been_there(name, layering):
    plain = job(CURVES[name], {"water_depth": 1.0, "surcharge": 15, "layering": layering})
    assert_same(plain, buried_and_scoured(plain))


@pytest.mark.parametrize("name", ["pier-design", "standards", "railway", "building", "site"])
def test_scour_reaches_every_standard_and_the_site(name):
    source = ROOT / "pilefem" / "templates" / f"{name}.toml"
    plain = tomllib.loads(source.read_text(encoding="utf-8"))
    assert_same(plain, buried_and_scoured(plain), source)


def test_scour_keeps_the_depths_of_what_varies_through_a_layer():
    layers = [clay(10, c=20, layer={"c_bottom": 60})]
    case = Case.from_dict(job([*layers, SAND], {"scour": 4}))
    assert pilefem.soil_curve(case, 5).force.max() == pytest.approx((3 * 40 + 18) * D + 0.5 * 40)
    with pytest.raises(InputError, match="from 4 to 24 m"):
        pilefem.soil_curve(case, 3)


def test_a_surcharge_adds_to_the_stress_but_not_to_the_depth():
    assert limit([clay()], 1, surcharge=25) == pytest.approx((90 + 18 + 25) * D + 15)
    assert limit([SAND], 2, surcharge=36) == pytest.approx(2 * limit([SAND], 2))


@pytest.mark.parametrize("standard", ["jra-2012", "railway-1999", "port-1999", "aij-2019"])
def test_a_surcharge_and_the_multipliers_reach_the_springs_of_a_standard(standard):
    sand = {"thickness": 30, "soil": "sand", "N": 12, "phi": 32, "unit_weight": 18}
    pile = {"axial": {"model": "head-spring", "Kv": 2e5}}

    def curve(layer, ground, movement):
        plain = job([layer], ground, pile=pile, standard=standard, condition="level2")
        return pilefem.soil_curve(Case.from_dict(plain), 2, movement=movement).force

    movement = np.array([1e-4, 0.003, 0.01, 3.0])
    bare = curve(sand, {}, movement)
    assert curve(sand, {"surcharge": 36}, movement)[-1] == pytest.approx(2 * bare[-1])
    assert curve(sand | {"p_multiplier": 0.4, "y_multiplier": 2}, {}, 2 * movement) == pytest.approx(0.4 * bare)


@pytest.mark.parametrize("layer", [SAND, clay(), linear(30, [1e3, 9e4]), bilinear(30, 2e4, 60), given(PISA) | WET])
def test_a_layer_multiplies_its_own_curve_beside_the_pile(layer):
    movement = np.array([1e-4, 0.003, 0.05, -0.02])
    bare = pilefem.soil_curve(Case.from_dict(job([layer])), 2, movement=movement).force
    plain = job([layer | {"p_multiplier": 0.5, "y_multiplier": 3}], piles=[{"p_multiplier": 0.8}])
    assert pilefem.soil_curve(Case.from_dict(plain), 2, movement=3 * movement).force == pytest.approx(0.4 * bare)


def test_the_transfer_matrix_honours_scour_slope_and_multipliers():
    layers = [clay(5, model="api-clay", layer={"y_multiplier": 2}), SAND | {"p_multiplier": 0.7}]
    ground = {"scour": 1.5, "slope": 20, "surcharge": 10}
    sways = [solve(job(layers, ground, method=method))["footing"]["sway"] for method in ("fe", "transfer-matrix")]
    assert sways[1] == pytest.approx(sways[0], rel=3e-3)


def test_a_slope_divides_the_wedge_of_clay_and_is_flagged():
    for layer in (clay(), clay(model="api-clay"), clay(model="stiff-clay"), given(ISO) | STIFF):
        assert limit([layer], 0.5, slope=45) == pytest.approx(limit([layer], 0.5) / 2)
        assert limit([layer], 0.5, slope=-20) == pytest.approx(limit([layer], 0.5))
    assert limit([clay()], 20, slope=45) == pytest.approx(9 * 30 * D)
    assert solve(job([clay(8), SAND | {"p_multiplier": 1}], {"slope": 20}))["unconfirmed"] == ["slope"]


@pytest.mark.parametrize(
    ("spacing", "rows"), [(3, [0.3, 0.3, 0.4, 0.8]), (4, [0.5, 0.5, 0.625, 0.9]), (8, [0.7, 0.7, 0.85, 1.0])]
)
def test_aashto_multiplies_by_row(spacing, rows):
    piles = [{"x": [spacing * D * row for row in range(4)], "y": [0, 3 * D], "p_multiplier": "aashto"}]
    for force, expected in ((100, rows), (-100, rows[::-1])):
        found = [pile.p_multiplier for pile in springs(job([SAND], piles=piles, load={"H": force}))]
        assert found == pytest.approx(np.repeat(expected, 2))


def test_aashto_takes_the_side_spacing_of_a_single_row():
    piles = [{"y": [0, 3 * D, 7 * D], "p_multiplier": "aashto"}]
    assert [pile.p_multiplier for pile in springs(job([SAND], piles=piles))] == pytest.approx([0.8, 0.8, 0.9])
    assert springs(job([SAND], piles=[{"p_multiplier": "aashto"}]))[0].p_multiplier == 1


@pytest.mark.parametrize(
    ("plain", "message"),
    [
        (job([SAND], {"slope": 10}), r"ground\.slope: .*p_multiplier"),
        (job([clay(3), SAND], {"slope": 10}), r'"api-sand" curve of ground\.layers\[1\].*p_multiplier'),
        (job([SAND], {"scour": 25}), "scour leaves no soil"),
        (job([SAND], {"scour": 3000}), r"ground\.scour: takes all the layers"),
        (job([SAND], {"scour": 1}, footing={"size": [2, 2], "thickness": 1, "bearing": {"kv": 1e4}}), "rests on"),
        (job([SAND], {"scour": 1}, piles=[{"seabed": 2}], standard="port-1999"), "count twice"),
        (job([SAND], piles=[{"x": [0, 2], "p_multiplier": "aashto"}]), "2.5 diameters, and AASHTO's table starts at 3"),
    ],
)
def test_what_cannot_be_honoured_is_refused(plain, message):
    with pytest.raises(InputError, match=message):
        solve(plain)
