"""Small cases for tests, built from plain data."""

import copy
import tomllib
from pathlib import Path

import pilefem

ROOT = Path(__file__).parents[1]
EI, DIAMETER = 4.6e5, 0.8
SECTION = {"shape": "elastic", "diameter": DIAMETER, "E": 2.0e8, "A": 0.03, "I": EI / 2.0e8}
YIELDING = SECTION | {"bending": {"curvature": [1500 / EI, 0.065], "moment": [1500, 2300]}}
SPRING = {"model": "head-spring", "Kv": 220000, "push_limit": 4500, "pull_limit": 1800}


def linear(thickness, kh):
    return {"thickness": thickness, "lateral": {"model": "linear", "kh": kh}}


def bilinear(thickness, kh, pu):
    return {"thickness": thickness, "lateral": {"model": "bilinear", "kh": kh, "pu": pu}}


def data(*, layers=None, pile=None, piles=None, footing=None, load=None, **analysis):
    """One analysis named "a", static under the load "push" unless it says otherwise."""
    loads = analysis.pop("loads", {})
    kind = (
        {"type": "pushover", "push": "push"}
        if analysis.get("type") == "pushover"
        else {"type": "static", "load": "push"}
    )
    return {
        "ground": {"layers": layers or [linear(60, 10000)]},
        "footing": footing or {},
        "pile_types": {"P": {"length": 24.0, "section": SECTION} | (pile or {})},
        "piles": [{"type": "P", "x": 0.0, "y": 0.0} | one for one in piles or [{}]],
        "loads": {"push": load or {"H": 100}, **loads},
        "analyses": {"a": kind | analysis},
    }


def reference(name, **changes):
    """The data of a case in validation/, with keys of every analysis changed; None removes one."""
    found = tomllib.loads((ROOT / "validation" / f"{name}.toml").read_text(encoding="utf-8"))
    for key, analysis in found["analyses"].items():
        found["analyses"][key] = {name: value for name, value in (analysis | changes).items() if value is not None}
    return found


def run(plain):
    return pilefem.run(pilefem.Case.from_dict(copy.deepcopy(plain)))


def solve(plain):
    """The summary of the first analysis."""
    return next(iter(run(plain).summary()["analyses"].values()))
