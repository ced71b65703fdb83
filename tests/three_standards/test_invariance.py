"""Splitting a layer, mirroring the job or reordering its piles never changes a railway or port verdict."""

import copy
import random

import pytest

from tests.builders import run
from tests.three_standards.jobs import STEEL, STEEL_CURVATURES, railway, wharf


def random_railway(draw):
    data = railway(draw.choice([False, True]), surface_displacement=draw.choice([None, 0.05]))
    layers = data["ground"]["layers"]
    for layer in layers[:-1]:
        layer["N"] *= draw.uniform(0.7, 1.3)
    if draw.random() < 0.5:
        layers[0] |= {"soil": "clay", "N": 1, "c": 8, "thickness": 4.0}
        data["footing"]["depth"] = 2.0
    if draw.random() < 0.5:
        del data["pier"]["hinge"]
    if draw.random() < 0.5:
        data["pile_types"]["P"] |= {"section": STEEL, "construction": "driven", "qd": 6000, "unit_weight": 77}
        data["coefficients"] = STEEL_CURVATURES
        for layer in layers:
            layer["f"] = 60
    rows = draw.choice([(-3.0, 3.0), (-3.8, 0.4, 3.4)])
    data["piles"] = [{"type": "P", "x": x, "y": y} for x in rows for y in (-1.95, 1.95)]
    return data


def random_wharf(draw):
    data = wharf()
    sand = data["ground"]["layers"][0]
    clay = {"soil": "clay", "N": 5, "c": draw.uniform(30, 60), "submerged_unit_weight": 6}
    data["ground"]["layers"] = [sand | {"thickness": draw.uniform(6, 9)}, clay | {"thickness": 5}, sand | {"N": 30}]
    data["wharf"]["axial_springs"] = draw.choice(["tip", "tip-and-shaft"])
    if draw.random() < 0.4:
        data["analyses"]["a"]["soil_model"] = "fixed-point"
    else:
        data["piles"][2]["batter"] = draw.uniform(0, 15)
    return data


def split(data, draw):
    """Every layer, and the last one a second time just above the piles' tips."""
    tip = data["footing"]["depth"] + data["pile_types"]["P"]["length"] - 0.7
    parts, top = [], 0.0
    for layer in data["ground"]["layers"]:
        whole = layer["thickness"]
        upper = tip - top if top < tip < top + whole else whole * draw.uniform(0.2, 0.8)
        parts += [layer | {"thickness": upper}, layer | {"thickness": whole - upper}]
        top += whole
    data["ground"]["layers"] = parts


def mirror(data, draw):
    for pile in data["piles"]:
        pile["x"] *= -1
        if "batter" in pile:
            pile["batter"] *= -1
    push = data["loads"][data["analyses"]["a"]["push"]]
    push |= draw.choice([{"direction": 180}, {"H": -push["H"]}])


def reorder(data, draw):
    data["piles"] = data["piles"][1:][::-1] + data["piles"][:1]


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("job", [random_railway, random_wharf])
def test_the_verdict_does_not_depend_on_how_the_job_is_written(job, seed):
    draw = random.Random(seed)
    data = job(draw)
    expected = run(data).summary()
    for change, tolerance in ((split, 0.03), (mirror, 2e-3), (reorder, 2e-3)):
        other = copy.deepcopy(data)
        change(other, draw)
        found = run(other).summary()
        for key in ("ok", "not_checked"):
            assert found["verdict"][key] == expected["verdict"][key], change.__name__
        checks = found["analyses"]["a"]["checks"]
        assert checks.keys() == expected["analyses"]["a"]["checks"].keys()
        for name, check in expected["analyses"]["a"]["checks"].items():
            use = checks[name]["demand"] / checks[name]["limit"]
            assert use == pytest.approx(check["demand"] / check["limit"], rel=tolerance), (change.__name__, name)
