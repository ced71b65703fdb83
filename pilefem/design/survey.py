"""Finding every blank in the ground that a job needs filled, where planning stops at the first."""

import re
from collections.abc import Mapping
from contextlib import suppress

from pilefem.case import Case
from pilefem.case.ground import MAX_LAYERS
from pilefem.case.tables.soil_names import soil_class
from pilefem.design.planning import plan
from pilefem.design.schedule import schedule
from pilefem.errors import InputError, Problem
from pilefem.standards.blanks import surveyed

_OF_LAYER = re.compile(r"ground\.layers\[([0-9]+)\]")
_OF_GROUND = re.compile(r"ground\.layers\[|.*\.qd\Z|coefficients\..*_rock|footing\.front_resistance")


def with_all_blanks(problems: list[Problem], case: Case) -> list[Problem]:
    """The problems that planning found and, if any is about the ground, all the ground's other blanks, by layer."""
    if not any(_OF_GROUND.match(problem.key) for problem in problems):
        return problems
    blanks = _blanks(case, {})
    unclassed = [index for index in range(len(case.ground.layers)) if f"ground.layers[{index}].soil" in blanks]
    if unclassed:
        blanks = {key: blank for key, blank in blanks.items() if key.endswith(".soil")} | _in_any_class(case, unclassed)
    found = {problem.key: problem for problem in reversed(problems) if problem.key in blanks}
    others = [problem for problem in problems if problem.key not in blanks]
    return sorted([*(blanks | found).values(), *others], key=_layer)


def _blanks(case: Case, soils: Mapping[int, str]) -> dict[str, Problem]:
    """Those that planning meets. Any other refusal may be due to a stand-in, so it is left for the real run to find."""
    ground = surveyed(case.ground, soils)
    trial = case._with_built({"ground": ground})
    with suppress(InputError):
        for name, scheduled in schedule(trial).items():
            with suppress(InputError):
                plan(trial, name, scheduled=scheduled)
    # N gives E0, so a layer that is asked for N need not be asked for both.
    implied = {key.removesuffix("N") + "E0" for key in ground.blanks if key.endswith(".N")}
    return {key: blank for key, blank in ground.blanks.items() if key not in implied}


def _in_any_class(case: Case, unclassed: list[int]) -> dict[str, Problem]:
    """What a layer with no class lacks depends on the class. Its name may tell; else both sand and clay are tried."""
    named = {index: soil_class(case.ground.layers[index].name or "") for index in unclassed}
    as_sand = _blanks(case, {index: soil or "sand" for index, soil in named.items()})
    as_clay = _blanks(case, {index: soil or "clay" for index, soil in named.items()})
    blanks = {}
    for key, blank in (as_clay | as_sand).items():
        in_both = key in as_sand and key in as_clay
        layer = _layer(blank)
        if layer in named and (named[layer] or not in_both):
            soil = named[layer] or ("sand" if key in as_sand else "clay")
            blanks[key] = Problem(key, f"{blank.message} (if the layer is {soil})")
        elif in_both:
            blanks[key] = blank
    return blanks


def _layer(problem: Problem) -> int:
    """The index of the layer that a problem is about. Others come after all layers."""
    found = _OF_LAYER.match(problem.key)
    return int(found[1]) if found else MAX_LAYERS
