"""Files of version 0.1.0 hold no `input` for their analyses. It is recovered here from what they do hold.

Nothing here asks today's standards, whose schedule and coefficients may have changed since such a file was written.
"""

import json
import re
import tomllib
from collections.abc import Mapping
from importlib.resources import files

from femcore.store import Variable
from pilefem.case import Analysis, Case, DesignCheck, Load, Pushover, Static, StaticCheck
from pilefem.case.design import DIRECTIONS
from pilefem.results.analysis_input import AnalysisInput, UsedCoefficient
from pilefem.results.summary import Summary

_DESIGNED = re.compile(r"(?P<spreading>spreading_)?(?P<motion>normal|level1|type1|type2)(?P<direction>[+-][xy])?")


def input_of_version_0_1(case: Case, name: str, stored: str, arrays: Mapping[str, Variable]) -> AnalysisInput:
    """From the case, the analysis's name, its `stored` summary as JSON, and its arrays."""
    summary = json.loads(stored)
    unconfirmed = _coefficients(summary)
    analysis = case.analyses.get(name)
    twin = case.analyses.get(name.removesuffix("_liquefied"))
    if twin and twin.liquefied == "both":
        analysis = twin.model_copy(update={"liquefied": summary["liquefied"]})
    if analysis:
        loads = {load: case.loads[load] for _, load in analysis.named_loads()}
        return AnalysisInput(analysis, loads, False, unconfirmed)
    return AnalysisInput(*_designed(case, name, summary, arrays), True, unconfirmed)


def _coefficients(summary: Summary) -> tuple[UsedCoefficient, ...]:
    tables = tomllib.loads((files("pilefem.results") / "coefficients-0.1.toml").read_text(encoding="utf-8"))
    known = tables["all"] | tables.get(summary.get("standard") or "", {})
    return tuple(UsedCoefficient(name, *known.get(name, (None, ""))) for name in summary["unconfirmed"])


def _designed(
    case: Case, name: str, summary: Summary, arrays: Mapping[str, Variable]
) -> tuple[Analysis, dict[str, Load]]:
    """An analysis of the [design] table, whose name tells its situation and direction."""
    parts = _DESIGNED.match(name)
    design = case.design
    assert parts and design and case.structure  # noqa: PT018
    direction = (design.spreading_direction if parts["spreading"] else parts["direction"]) or "+x"
    loads = {
        load: Load(V=forces["V"], H=forces["H"], M=forces["M"], direction=DIRECTIONS[direction])
        for load, forces in summary["loads"].items()
    }
    motion = parts["motion"]
    structure = case.structure.type
    keys = {"liquefied": summary["liquefied"]}
    if summary["type"] == "static":
        keys |= {"load": motion, "condition": motion, "method": design.method}
        return Static(check=StaticCheck(structure=structure), **keys), loads
    keys |= {"hold": ("dead",), "condition": "level2", "earthquake": motion}
    keys |= {"element": design.element, "element_length": design.element_length}
    if parts["spreading"]:
        loads["spreading"] = Load(spreading=design.spreading, direction=DIRECTIONS[direction])
        return Pushover(push="spreading", check=DesignCheck(structure=structure), **keys), loads
    working = zip(*(arrays[f"working_{key}"].values.tolist() for key in ("part", "name", "value")), strict=True)
    coefficients = {symbol: value for part, symbol, value in working if part == "loads"}
    keys["kh"] = coefficients["khp" if structure == "pier" else "khg"]
    keys["top_height"] = case.structure.superstructure.height["y" in direction]
    return Pushover(
        push=motion, check=DesignCheck(structure=structure, khy_decimals=design.khy_decimals), **keys
    ), loads
