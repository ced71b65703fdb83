"""The arrays of one analysis, as its HDF5 group holds them. docs/reference/results.md describes each."""

import json
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from femcore.store import Variable
from pilefem.foundation.actions.loading import FOOTING_MOVEMENTS
from pilefem.foundation.recovery.solution import Outcome, Solution
from pilefem.foundation.recovery.state import PROFILE_UNITS
from pilefem.results.summary import Summary, working_of

TEXT = "text"
_SPRINGS = {"Kv": "kN/m", "push_limit": "kN", "pull_limit": "kN", "beta": "1/m", "BH": "m"}
_SPRINGS |= {"K1": "kN/m", "K2": "kN/rad", "K3": "kN m/m", "K4": "kN m/rad"}
_JOINT = {"pile": "1", "stiffness": "kN m/rad", "capacity": "kN m", "rotation": "rad", "fixity": "1"}
_SOIL = {"pile": "1", "layer": "1", "start": "m", "end": "m", "kh": "kN/m3", "pu_start": "kPa", "pu_end": "kPa"}
_BENDING = {"pile": "1", "section": "1", "curvature": "1/m", "moment": "kN m"}
_STRATUM = {"layer": "1", "top": "m", "bottom": "m", "DE": "1", "FL": "1", "R": "1"}
_EVENT = {"kind": TEXT, "pile": "1", "distance": "m", "load": TEXT, "factor": "1", "sway": "m", "step": "1"}
_COMBINATION = {"inertia": "1", "ground": "1", "sway": "m", "curvature": "1/m", "damage_level": "1", "ok": "1"}
_COMBINATION |= {"max_axial": "kN", "min_axial": "kN", "shear": "kN", "moment": "kN m"}
_CHECK = {"name": TEXT, "demand": "see check_unit", "limit": "see check_unit", "unit": TEXT, "ok": "1"}
_CHECK |= {"pile": "1", "margin": "1"}
_WORKING = {"pile": "1", "value": "see working_unit"} | dict.fromkeys(
    ("part", "name", "unit", "formula", "inputs", "unconfirmed"), TEXT
)


def arrays(solution: Solution, summary: Summary) -> dict[str, Variable]:
    """Of a static analysis, a pushover or a load history."""
    joints = [(index, *pile["joint"].values()) for index, pile in enumerate(summary["piles"]) if pile["joint"]]
    events = [[event[key] for key in _EVENT] for event in summary["events"]]
    found = _steps(solution, summary) | spring_tables(solution, summary)
    combinations = [list(one.values()) for one in summary.get("railway", {}).get("combinations", ())]
    found |= table("combination", _COMBINATION, combinations)
    return found | table("event", _EVENT, events) | table("joint", _JOINT, joints)


def spring_tables(solution: Outcome, summary: Summary) -> dict[str, Variable]:
    """What every analysis of a foundation stores: its piles, their springs, the working and the checks."""
    piles = summary["piles"]
    soil = [
        (index, part["layer"], *part["distance"], part["kh"], *(part["pu"] or (None, None)))
        for index, pile in enumerate(piles)
        for part in pile["springs"]["layers"]
    ]
    corners = [
        (index, number, *corner)
        for index, pile in enumerate(piles)
        for number, section in enumerate(pile["sections"])
        if section["bending"]
        for corner in zip(*section["bending"].values(), strict=True)
    ]
    places = [(pile["type"], pile["x"], pile["y"], *map(pile["springs"].get, _SPRINGS)) for pile in piles]
    strata = summary["liquefaction"]["strata"] if summary["liquefaction"] else []
    checks = [(name, *map(check.get, list(_CHECK)[1:])) for name, check in summary["checks"].items()]
    return {
        **table("pile", {"type": TEXT, "x": "m", "y": "m", **_SPRINGS}, places),
        **table("soil", _SOIL, soil),
        **table("bending", _BENDING, corners),
        **table("check", _CHECK, checks),
        **table("stratum", _STRATUM, [[one[key] for key in _STRATUM] for one in strata]),
        **working_table(solution),
    }


def working_table(solution: Outcome) -> dict[str, Variable]:
    working = [
        (
            pile,
            one.value,
            part,
            one.name,
            one.unit,
            one.formula,
            json.dumps(dict(one.inputs)),
            " ".join(one.unconfirmed),
        )
        for pile, part, one in working_of(solution)
    ]
    return table("working", _WORKING, working)


def _steps(solution: Solution, summary: Summary) -> dict[str, Variable]:
    steps = solution.steps()
    loading = solution.group.loading
    piles = solution.state().piles
    found = {
        "load": Variable(("step",), np.array(loading.load_names, dtype=object)[steps.stage]),
        "factor": Variable(("step",), steps.factor),
    }
    for name, values in zip(FOOTING_MOVEMENTS, steps.footing.T, strict=True):
        found[f"footing_{name}"] = Variable(("step",), values, "m" if name.endswith(("sway", "settlement")) else "rad")
    found["top_sway"] = Variable(("step",), steps.footing[:, 0] if steps.top_sway is None else steps.top_sway, "m")
    if not piles:
        return found
    stations = [
        (index, *station)
        for index, pile in enumerate(summary["piles"])
        for station in zip(pile["profile"]["distance"], pile["profile"]["reaction_limit"], strict=True)
    ]
    found |= table("station", {"pile": "1", "distance": "m", "reaction_limit": "kN/m"}, stations)
    history = solution.history()
    heads = np.cumsum([0] + [len(pile.stations.distance) for pile in piles[:-1]])
    found["head_axial"] = Variable(("step", "pile"), history.axial, "kN")
    for name, unit in PROFILE_UNITS.items():
        for plane, prefix in enumerate(("", "cross_")):
            values = history.profile[name][..., plane]
            found[prefix + name] = Variable(("step", "station"), values, unit)
            if name in ("shear", "moment"):
                found[f"head_{prefix}{name}"] = Variable(("step", "pile"), values[:, heads], unit)
    return found


def table(dimension: str, units: Mapping[str, str], rows: Sequence[Sequence[Any]]) -> dict[str, Variable]:
    """A variable for each column. A value that does not apply is stored as -1, as a result never holds NaN."""
    found = {}
    for (name, unit), column in zip(units.items(), zip(*rows, strict=True), strict=bool(rows)):
        if unit == TEXT:
            found[f"{dimension}_{name}"] = Variable((dimension,), np.array(column, dtype=object))
        else:
            values = np.array([(-1 if name == "pile" else -1.0) if value is None else value for value in column])
            found[f"{dimension}_{name}"] = Variable((dimension,), values, unit)
    return found
