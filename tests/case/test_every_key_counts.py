"""Each key that a case accepts changes a result, or else draws a warning or a refusal."""

import copy
import json

import pytest

import pilefem
from tests.builders import SPRING, YIELDING, data, reference, run

SOIL = {"soil": "sand", "N": 12, "phi": 32, "unit_weight": 18}
PIPE = {"shape": "steel-pipe", "diameter": 0.8, "thickness": 0.012, "grade": "SKK400", "corrosion": 0.001}
ROWS = [{"x": [-1.5, 1.5], "y": [-1.5, 1.5]}]


def derived(standard, condition):
    layers = [{"thickness": 6, **SOIL}, {"thickness": 30, **SOIL, "N": 35}]
    pile = {"section": PIPE} | ({"construction": "driven"} if standard == "jra-2012" else {})
    if standard == "railway-1999":
        pile = {"section": YIELDING, "axial": SPRING}
    load = {"H": 2500, "V": 2000}
    plain = data(layers=layers, pile=pile, piles=ROWS, load=load, condition=condition, footing={"depth": 1.0})
    if condition != "level2":
        for layer in layers:
            del layer["phi"], layer["unit_weight"]
    return plain | {"standard": standard}


SAND = {"thickness": 40, "phi": 34, "unit_weight": 18, "lateral": {"model": "api-sand", "k": 16000, "cyclic": False}}
JOBS = {
    "linear": data(),
    "fixed": data(footing={"rotation": "fixed"}, piles=ROWS),
    "sand": data(layers=[SAND], piles=ROWS, type="pushover", load={"H": 2000}),
    "chang": data(method="chang"),
} | {
    f"{standard}-{condition}": derived(standard, condition)
    for standard in ("jra-2012", "railway-1999", "port-1999", "aij-2019")
    for condition in ("level1", "level2")
}
EDITS = {
    ("ground",): {"water_depth": 2.0, "scour": 2.0, "surcharge": 30, "slope": 15},
    ("ground", "layers", 0): {
        **{"N": 7, "unit_weight": 15, "submerged_unit_weight": 7, "phi": 25, "c": 15, "E0": 9000, "f": 5, "DE": 0.3},
        **{"FC": 20, "Pc": 5, "Ip": 5, "D50": 0.0003, "D10": 0.0001, "Vs": 140, "damping": 0.05, "p_multiplier": 0.5},
        **{"y_multiplier": 2, "strain_curves": {"model": "hyperbolic", "reference_strain": 0.001}},
    },
    ("footing",): {"weight": 500, "front_resistance": True},
    ("pile_types", "P"): {
        **{"construction": "pre-bored", "support": "friction", "qd": 900, "unit_weight": 50},
        **{"allowable": {"normal": {"push": 100}}, "head": "pinned"},
    },
    ("pile_types", "P", "section"): {"mass": 1.0, "GA": 1e5, "allowable": {"shear": 100}},
    ("piles", 0): {"p_multiplier": 0.6, "row": "trailing", "spacing": 1.7, "seabed": 3, "batter_direction": 90},
    ("loads", "push"): {"M": 300, "T": 300, "Mx": 200, "inertia": 0.2},
    ("loads",): {"spare": {"H": 1}},
    ("pile_types",): {"spare": {"length": 9, "section": PIPE}},
    ("analyses", "a"): {"liquefied": True, "soil_model": "phri-c", "p_delta": True},
}


def outcome(plain):
    """The numbers of a job, its warnings, and what it leaves unchecked."""
    try:
        summary = run(plain).summary()
    except pilefem.NoEquilibrium as error:
        summary = error.results.summary()
    found = summary["analyses"]["a"]
    numbers = {key: found[key] for key in ("footing", "piles", "checks")}
    rounded = json.loads(json.dumps(numbers), parse_float=lambda text: float(f"{round(float(text), 6):.5g}"))
    return rounded, {*summary["warnings"], *found["warnings"]}, found["not_checked"]


@pytest.mark.parametrize("job", JOBS)
def test_no_key_is_passed_over_in_silence(job):
    numbers, warnings, unchecked = outcome(JOBS[job])
    silent, false_alarms = [], []
    for path, edits in EDITS.items():
        for key, value in edits.items():
            table = plain = copy.deepcopy(JOBS[job])
            for part in path:
                table = table[part]
            table[key] = value
            try:
                changed, said, named = outcome(plain)
            except pilefem.InputError:
                continue
            if (changed, named) == (numbers, unchecked) and not any(key in line for line in said - warnings):
                silent.append(".".join(map(str, (*path, key))))
            if changed != numbers and any(f"{key}: has no effect" in line for line in said - warnings):
                false_alarms.append(key)
    assert (silent, false_alarms) == ([], [])


@pytest.mark.parametrize("name", ["road-abutment", "road-pier", "soft-clay", "ring-layered", "shaken-pier", "t-z-pile"])
def test_a_sound_job_draws_no_such_warning(name):
    assert pilefem.case.doubts(pilefem.Case.from_dict(reference(name))) == []
