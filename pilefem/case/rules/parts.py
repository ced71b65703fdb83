"""Checks that each load and analysis finds the parts of the foundation that it needs."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from pilefem.case.options import AnalysisOptions
from pilefem.errors import Problem
from pilefem.inputs.messages import key_part

if TYPE_CHECKING:
    from pilefem.case.case import Case


def part_problems(case: "Case") -> Iterator[Problem]:
    founded = {name: one for name, one in case.analyses.items() if isinstance(one, AnalysisOptions)}
    if not case.piles and (case.design or (founded and not case.footing.bearing)):
        yield Problem("piles", "missing; add a [[piles]] table with type, x and y")
    if (size := case.footing.size) and (case.footing.bearing or case.footing.grillage):
        for index, entry in enumerate(case.piles):
            if max(map(abs, entry.x)) > size[0] / 2 or max(map(abs, entry.y)) > size[1] / 2:
                yield Problem(
                    f"piles[{index}]", "stands outside the footing, which is centred on x = y = 0; enlarge footing.size"
                )
    for name, load in case.loads.items():
        if load.at == "pier-top" and not case.pier:
            yield Problem(f"loads.{key_part(name)}.at", "there is no pier; add a [pier] table, or remove at")
    for name, analysis in founded.items():
        key = f"analyses.{key_part(name)}"
        if (
            getattr(analysis, "control", None) == "top_sway"
            and not case.pier
            and getattr(analysis, "top_height", None) is None
        ):
            yield Problem(
                f"{key}.top_height", 'missing; control = "top_sway" needs the height, in m, at which it is read'
            )
        if getattr(analysis, "check", None) and (case.footing.bearing or not case.piles):
            yield Problem(f"{key}.check", "is for piles that carry the whole load; remove it, or footing.bearing")
