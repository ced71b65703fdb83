"""The piles and loads of a case file whose values are all bare numbers."""

import math
import tomllib
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np

Table = dict[str, Any]
UP = np.array([0.0, 0.0, 1.0])
GRAVITY = 9.80665


@dataclass(frozen=True)
class Pile:
    head: np.ndarray  # z = 0 is the ground surface
    axis: np.ndarray  # unit vector from head to tip
    type: Table
    p_multiplier: float

    def point(self, distance: float) -> np.ndarray:
        return self.head + distance * self.axis

    def depth(self, distance: float) -> float:
        return -float(self.point(distance)[2])

    def normals(self, direction: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The projection of `direction` normal to the axis, and the normal to both, to its left seen from above."""
        first = direction - (direction @ self.axis) * self.axis
        first /= np.linalg.norm(first)
        return first, np.cross(first, self.axis)


def read_case(path: Path) -> Table:
    """The case's tables, with the paths of its records made absolute."""
    case = tomllib.loads(path.read_text(encoding="utf-8"))
    for analysis in case["analyses"].values():
        if "motion" in analysis:
            analysis["motion"]["file"] = str(path.resolve().parent / analysis["motion"]["file"])
    return case


def plan_vector(degrees: float) -> np.ndarray:
    return np.array([math.cos(math.radians(degrees)), math.sin(math.radians(degrees)), 0.0])


def footing_origin(case: Table) -> np.ndarray:
    return np.array([0.0, 0.0, -case["footing"]["depth"]])


def piles_of(case: Table) -> list[Pile]:
    piles = []
    for entry in case["piles"]:
        batter = math.radians(entry.get("batter", 0.0))
        axis = math.sin(batter) * plan_vector(entry.get("batter_direction", 0.0)) - math.cos(batter) * UP
        for x, y in product(np.atleast_1d(entry["x"]), np.atleast_1d(entry["y"])):
            head = footing_origin(case) + np.array([x, y, 0.0])
            piles.append(Pile(head, axis, case["pile_types"][entry["type"]], entry.get("p_multiplier", 1.0)))
    return piles


def stages_of(case: Table, analysis: Table) -> tuple[Table, Table]:
    """The held load, empty if there is none, and the load that is scaled, empty in a dynamic analysis."""
    if analysis["type"] == "static":
        return {}, case["loads"][analysis["load"]]
    hold, push = (case["loads"][analysis[key]] if key in analysis else {} for key in ("hold", "push"))
    return hold, push


def direction_of(load: Table) -> np.ndarray:
    return plan_vector(load.get("direction", 0.0))


def components_of(load: Table) -> np.ndarray:
    """Fx, Fy, Fz, Mx, My, Mz."""
    along = direction_of(load)
    force = load.get("H", 0.0) * along - load.get("V", 0.0) * UP
    moment = load.get("M", 0.0) * np.cross(UP, along) + load.get("T", 0.0) * UP
    return np.concatenate([force, moment]) + [load.get(key, 0.0) for key in ("Fx", "Fy", "Fz", "Mx", "My", "Mz")]
