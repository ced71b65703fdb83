"""Checks that each load and analysis finds the parts of the foundation that it needs."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from pilefem.case.combinations import combination_problems
from pilefem.case.loads import PileLoad
from pilefem.case.options import AnalysisOptions
from pilefem.errors import Problem
from pilefem.inputs.fields import LENGTH_TOLERANCE
from pilefem.inputs.messages import key_part, under
from pilefem.inputs.varying import ends

if TYPE_CHECKING:
    from pilefem.case.case import Case


def part_problems(case: "Case") -> Iterator[Problem]:
    founded = {name: one for name, one in case.analyses.items() if isinstance(one, AnalysisOptions)}
    if not case.piles and (case.design or (founded and not case.footing.bearing)):
        yield Problem("piles", "missing; add a [[piles]] table with type, x and y")
    if (size := case.footing.size) and _size_is_used(case):
        for index, entry in enumerate(case.piles):
            if max(map(abs, entry.x)) > size[0] / 2 or max(map(abs, entry.y)) > size[1] / 2:
                yield Problem(
                    f"piles[{index}]", "stands outside the footing, which is centred on x = y = 0; enlarge footing.size"
                )
    yield from combination_problems(case.loads)
    for name, load in case.loads.items():
        if load.at == "pier-top" and not case.pier:
            yield Problem(f"loads.{key_part(name)}.at", "there is no pier; add a [pier] table, or remove at")
        for index, one in enumerate(load.on_piles):
            yield from under(f"loads.{key_part(name)}.on_piles[{index}]", list(_pile_load_problems(case, one)))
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


def _size_is_used(case: "Case") -> bool:
    """Whether the footing's size gives a stiffness, a weight or a pressure."""
    footing = case.footing
    weighs = case.structure and all(part.kind != "footing" for part in case.structure.parts)
    flows = (case.design and case.design.spreading) or any(load.spreading for load in case.loads.values())
    pressed = footing.front_resistance or (flows and footing.depth > case.ground.scour)
    return bool(footing.bearing or footing.grillage or weighs or pressed)


def _pile_load_problems(case: "Case", load: PileLoad) -> Iterator[Problem]:
    types = [entry.type for entry in case.piles for _ in range(len(entry.x) * len(entry.y))]
    if not types:
        yield Problem("", "there are no piles; add a [[piles]] table, or remove on_piles")
    elif load.piles and max(load.piles) >= len(types):
        yield Problem("piles", f"there is no pile {max(load.piles)}; they are numbered from 0 to {len(types) - 1}")
    else:
        distance = ends(load.distance)[1]
        for name in dict.fromkeys([types[index] for index in load.piles] if load.piles else types):
            if name in case.pile_types and distance > (length := case.pile_types[name].length) + LENGTH_TOLERANCE:
                fault = f"{distance:g} m is beyond the tip of pile_types.{key_part(name)}, at {length:g} m"
                yield Problem("distance", f"{fault}; shorten it, or name the longer piles in piles")
