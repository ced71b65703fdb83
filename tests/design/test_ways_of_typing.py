"""The checks of abutments and buildings do not depend on how a job is typed."""

import copy
import tomllib

import pytest

from tests.builders import ROOT, run


def read(*path):
    return tomllib.loads(ROOT.joinpath(*path).read_text(encoding="utf-8"))


def one_by_one(data):
    data["piles"] = [one | {"x": x, "y": y} for one in data["piles"] for x in one["x"] for y in one["y"]]
    return data


def designed_abutment():
    """Its loads are built, and its sand liquefies by the boring log."""
    data = one_by_one(read("examples", "abutment.toml"))
    data["design"] |= {"situations": ["normal", "level1", "type2"], "buoyancy": True, "liquefied": True}
    return data


def battered_abutment():
    data = read("pilefem", "templates", "abutment.toml") | {"standard": "jra-1996"}
    data["piles"] = [{"type": "P", "x": [-3, 0], "y": [-3, 3]}, {"type": "P", "x": [3], "y": [-3, 3], "batter": 10}]
    data["loads"]["moderate"] = {"V": 9000, "H": 2000, "M": 3000}
    check = {"structure": "abutment"}
    data["analyses"]["level1"] = {"type": "static", "load": "moderate", "condition": "level1", "check": check}
    return one_by_one(data)


def building(standard, condition):
    """Rings whose axial forces follow from the load, on piles close enough to shade one another."""
    data = read("pilefem", "templates", "building.toml") | {"standard": standard, "footing": {"depth": 1.5}}
    data["ground"]["water_depth"] = 2.0
    for layer in data["ground"]["layers"]:
        layer |= {"unit_weight": 18, "submerged_unit_weight": 9} | (
            {"c": 50} if layer["soil"] == "clay" else {"phi": 32}
        )
    data["piles"][0] |= {"x": [-2.0, 0.0, 1.6], "y": [-1.0, 1.0]}
    data["loads"]["quake"] = {"V": 6000, "H": 900, "M": 500}
    data["analyses"]["short_term"] |= {"condition": condition, "method": "fe"}
    return one_by_one(data)


def split(data):
    shares = (0.37, 0.63)
    layers = data["ground"]["layers"]
    data["ground"]["layers"] = [one | {"thickness": share * one["thickness"]} for one in layers for share in shares]


def reorder(data):
    data["piles"] = data["piles"][1::2] + data["piles"][::2]


def scour(data):
    """The same ground, under soil that is gone."""
    ground = data["ground"]
    ground["layers"].insert(0, ground["layers"][0] | {"thickness": 2.3})
    ground |= {"scour": 2.3, "water_depth": ground["water_depth"] + 2.3}
    data["footing"]["depth"] += 2.3


def mirror(data):
    for pile in data["piles"]:
        pile["x"] = -pile["x"]
        pile["batter"] = -pile.get("batter", 0)
    for load in data["loads"].values():
        load["direction"] = 180


def turn(data):
    for pile in data["piles"]:
        pile |= {"x": -pile["y"], "y": pile["x"], "batter_direction": 90}
    for load in data["loads"].values():
        load["direction"] = 90


def combine(data):
    for name, load in list(data["loads"].items()):
        data["loads"] |= {
            f"{name}_a": load,
            f"{name}_b": load,
            name: {"combine": {f"{name}_a": 1.5, f"{name}_b": -0.5}},
        }


def outcome(data):
    results = run(data)
    found = results.summary()
    assert results._brief_verdict() == found["verdict"]  # as a study has it
    checks = {
        (name, kind): check["demand"] / check["limit"]
        for name, analysis in found["analyses"].items()
        for kind, check in analysis["checks"].items()
    }
    return found["verdict"]["ok"], len(found["verdict"]["not_checked"]), checks


@pytest.mark.parametrize(
    "data",
    [designed_abutment(), battered_abutment(), building("aij-2019", "level2"), building("aij-2001", "level1")],
    ids=["designed", "battered", "aij-2019", "aij-2001"],
)
def test_no_way_of_typing_changes_a_check(data):
    *verdict, checks = outcome(data)
    # A [design] table has its backfill toward -x, and no loads of its own.
    for change in (split, reorder, scour, *((mirror, turn, combine) if "loads" in data else ())):
        changed = copy.deepcopy(data)
        change(changed)
        tolerance = 0.01 if change is split else 1e-3  # a split moves the mesh
        assert outcome(changed) == (*verdict, pytest.approx(checks, rel=tolerance, abs=1e-6)), change.__name__
