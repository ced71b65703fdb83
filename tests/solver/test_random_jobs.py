"""Seeded random foundations, held against what must be true of any answer."""

import copy
import math
import random

import numpy as np
import pytest

import pilefem

SEEDS = range(14)


def layer(r):
    n = r.randint(4, 25)
    lateral = r.choice(
        [
            {"model": "bilinear", "kh": 2000 * n, "pu": [15 * n, 15 * n]},
            {"model": "api-sand", "k": 1000 * n, "cyclic": True},
            {"model": "api-clay", "eps50": 0.01, "cyclic": False},
            {"model": "table", "curves": [{"y": [0.004, 0.02, 0.06], "p": [8 * n, 20 * n, 25 * n]}]},
        ]
    )
    soil = {"phi": 26 + n / 3, "c": 8 * n, "unit_weight": 18}
    return {"thickness": round(r.uniform(2, 6), 2), "lateral": lateral, **soil}


def job(seed):
    """Two to four piles that hinge on a flat M-phi, under inertia, moving ground or P-delta."""
    r = random.Random(seed)
    diameter = r.choice([0.6, 0.8, 1.0])
    strength = 2500 * diameter**3
    yields_at = strength / (2e8 * math.pi * diameter**4 * 0.016 / 8)
    bending = {"curvature": [yields_at, 30 * yields_at], "moment": [strength, strength]}
    section = {"shape": "pipe", "diameter": diameter, "thickness": 0.016 * diameter, "E": 2e8, "bending": bending}
    bending["hysteresis"] = r.choice(["masing", "takeda"])
    kind = {"length": round(r.uniform(10, 16), 1), "section": section, "axial": {"model": "head-spring", "Kv": 3e5}}
    kind["tip"] = r.choice(["free", "fixed"])
    piles = [{"type": "P", "x": x, "y": y} for x in (-1.5, 1.5) for y in r.choice([[0], [-1.5, 1.5]])]
    load = {"V": 600 * len(piles), "H": r.uniform(100, 1500) * len(piles) * diameter**2, "inertia": r.choice([0, 0.2])}
    if r.random() < 0.5:
        load["ground_displacement"] = {"depth": [0, 3, 8], "value": [0.2, 0.16, 0]}
    return {
        "format": 1,
        "ground": {"layers": [layer(r), layer(r), layer(r) | {"thickness": 16}], "water_depth": 40},
        "footing": {"weight": 500},
        "pile_types": {"P": kind},
        "piles": piles,
        "loads": {"quake": load},
        "analyses": {"a": {"type": "static", "load": "quake", "p_delta": r.random() < 0.4}},
    }


def answer(table):
    try:
        results = pilefem.run(pilefem.Case.from_dict(table))
    except pilefem.NoEquilibrium as error:
        results = error.results
    return results.summary()["analyses"]["a"]


def assert_alike(one, other, tolerance):
    assert other["status"] == one["status"]
    assert other["peak_factor"] == pytest.approx(one["peak_factor"], rel=tolerance)
    if one["status"] == "solved":
        moments = (sorted(pile["max_moment"] for pile in result["piles"]) for result in (one, other))
        assert next(moments) == pytest.approx(next(moments), rel=tolerance)
        assert other["footing"]["sway"] == pytest.approx(one["footing"]["sway"], rel=3 * tolerance)


@pytest.fixture(scope="module", params=SEEDS)
def solved_job(request):
    table = job(request.param)
    return table, answer(table)


def test_the_heads_carry_the_load_and_the_solver_never_stalls(solved_job):
    table, result = solved_job
    load = table["loads"]["quake"]
    carried = [sum(pile["head"][name] for pile in result["piles"]) for name in ("shear", "axial")]
    applied = np.array([load["H"] + load["inertia"] * table["footing"]["weight"], load["V"]])
    assert carried == pytest.approx(result["factor"] * applied, rel=1e-5)
    assert not (result["failure"] and result["failure"]["stalled"])


def test_turning_and_reordering_the_piles_changes_nothing(solved_job):
    table, result = solved_job
    other = copy.deepcopy(table)
    other["piles"] = [pile | {"x": -pile["y"], "y": pile["x"]} for pile in reversed(table["piles"])]
    other["loads"]["quake"]["direction"] = 90
    assert_alike(result, answer(other), 3e-3)


def test_other_steps_on_another_mesh_neither_find_nor_lose_a_collapse(solved_job):
    table, result = solved_job
    other = copy.deepcopy(table)
    other["analyses"]["a"] |= {"steps": 37, "element_length": 0.05}
    assert_alike(result, answer(other), 2e-2)
