"""Tables of expected values: which quantities they list, with what tolerance, and how a row is looked up."""

import csv
import math
import re
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from validation.opensees.case import Table, piles_of

AXES = {"curve": "factor", "profile": "distance", "envelope": "distance"}
# Below this share of the largest value of its kind, a value keeps the absolute tolerance it would have there.
NEAR_ZERO = 0.2
KINDS = {"deflection": "sway", "twist": "rotation"}
# A kind whose largest value is below this is zero by symmetry, and is left out.
ROUND_OFF = 1e-7


@dataclass(frozen=True)
class Row:
    quantity: str
    value: float
    tolerance: str

    def share_used(self, analyses: Table) -> float:
        """The difference from this row as a share of its tolerance."""
        relative = self.tolerance.endswith("%")
        allowed = abs(self.value) * float(self.tolerance[:-1]) / 100 if relative else float(self.tolerance)
        return abs(look_up(analyses, self.quantity) - self.value) / allowed


def look_up(results: Any, quantity: str) -> float:
    path, _, at = quantity.partition("@")
    *parents, last = re.findall(r"[^.\[\]]+", path)
    for key in parents:
        results = results[int(key) if key.isdigit() else key]
    series = results[int(last) if last.isdigit() else last]
    return float(np.interp(float(at), results[AXES[parents[-1]]], series) if at else series)


def dynamic_quantities(results: Table) -> list[str]:
    paths = [f"periods[{i}]" for i in range(len(results.get("periods", [])))]
    paths += [f"peak.{key}" for key in results.get("peak", {})]
    for i, pile in enumerate(results.get("piles", [])):
        distances, moments = (np.array(pile["envelope"][key]) for key in ("distance", "moment"))
        # Near a point of contraflexure the envelope wanders with the mesh, and does not converge.
        clear = distances[moments >= NEAR_ZERO * moments.max()]
        paths += [f"piles[{i}].envelope.moment@{round(distance, 4):g}" for distance in clear]
    return paths


def static_quantities(case: Table, analysis: Table, results: Table) -> list[str]:
    # A grillage sags across the load too.
    spatial = analysis.get("coupling") == "independent" or "grillage" in case["footing"]
    footing = ["sway", "settlement", "rotation"] + ["cross_sway", "cross_rotation", "twist"] * spatial
    head = ["axial", "shear", "moment"] + ["cross_shear", "cross_moment"] * spatial
    paths = [f"footing.{key}" for key in footing]
    if analysis["type"] == "load-history":
        paths += [f"turns[{i}].{key}" for i in range(len(results["turns"])) for key in ("factor", "sway")]
        return paths + [f"piles[{i}].head.{key}" for i in range(len(results["piles"])) for key in head]
    if analysis.get("control") == "sway":
        paths += ["factor", "peak_factor"]
    elif analysis["type"] == "pushover":
        factors = [0] * ("hold" in analysis) + [0.25, 0.5, 0.75]
        paths += [f"curve.{key}@{factor}" for key in ("sway", "rotation") for factor in factors]
        paths += [f"curve.top_sway@{factor}" for factor in [*factors, 1] if "pier" in case]
    for i, (pile, placed) in enumerate(zip(results["piles"], piles_of(case), strict=True)):
        profile = ["deflection", "moment"] + ["axial"] * (placed.type.get("axial", {}).get("model") == "t-z")
        paths += [f"piles[{i}].head.{key}" for key in head]
        if pile["peak_moment"] is not None:
            paths.append(f"piles[{i}].peak_moment")
        # Every mesh has nodes at the breaks, so these rows hold no error of interpolation.
        for distance in pile["breaks"][:3]:
            paths += [f"piles[{i}].profile.{key}@{round(distance, 4):g}" for key in profile]
    return paths


def kind_of(path: str) -> str:
    key = path.partition("@")[0].rpartition(".")[2].removeprefix("cross_").removeprefix("peak_")
    return KINDS.get(key, key)


def rows_of(case: Table, name: str, results: Table, percent: float) -> list[Row]:
    static = "footing" in results
    paths = static_quantities(case, case["analyses"][name], results) if static else dynamic_quantities(results)
    values = {path: look_up(results, path) for path in paths}
    largest: dict[str, float] = defaultdict(float)
    for path, value in values.items():
        largest[kind_of(path)] = max(largest[kind_of(path)], abs(value))
    rows = []
    for path, value in values.items():
        if largest[kind_of(path)] < ROUND_OFF:
            continue
        floor = NEAR_ZERO * largest[kind_of(path)]
        tolerance = f"{percent:g}%" if abs(value) >= floor else f"{floor * percent / 100:.2g}"
        # Five figures of the larger of the two, so that round-off about zero is written as zero.
        decimals = 4 - math.floor(math.log10(max(abs(value), floor)))
        rows.append(Row(f"{name}.{path}", round(value, decimals) + 0.0, tolerance))
    return rows


def read_rows(path: Path) -> list[Row]:
    with path.open(encoding="utf-8", newline="") as file:
        return [Row(row["quantity"], float(row["value"]), row["tolerance"]) for row in csv.DictReader(file)]


def write_rows(path: Path, rows: list[Row], origin: str) -> None:
    lines = [f"{row.quantity},{row.value},{row.tolerance},{origin}\n" for row in rows]
    path.write_text("quantity,value,tolerance,origin\n" + "".join(lines), encoding="utf-8")
