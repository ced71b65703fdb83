"""What the analyses of a case cover between them: the earthquake's directions, and liquefaction."""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from pilefem.case import Case, Ground, Load, LoadHistory, Pushover, Static
from pilefem.case.combinations import resolved
from pilefem.case.loads import in_plan
from pilefem.design.shared.omissions import without_check
from pilefem.foundation.actions.kinds import Direction, actions_of, sense_of
from pilefem.foundation.actions.loading import Loading
from pilefem.foundation.standard import Requirement
from pilefem.inputs.fields import LENGTH_TOLERANCE
from pilefem.standards.ground import has_reduced_layer, layers_between, water_depth

SHEAR = Requirement("The piles' shear", reason="the rules here have no formula for its capacity")
UNKNOWN_STRENGTH = Requirement("The piles' axial strength", reason="a section does not give its materials")
UNLIMITED_AXIAL = Requirement("The piles' bearing and uplift", reason="a pile's axial spring has no limit in the soil")
_ONE_LINE = Requirement("The earthquake in the other direction", reason="it is checked along one line only")
_ONE_SENSE = Requirement(
    "The earthquake in the opposite sense", reason="the piles or the held loads differ on the two sides"
)
_LIQUEFIED_STAGE = Requirement(
    "Liquefaction", reason="a layer has DE below 1, and the strongest earthquake is not run liquefied in each direction"
)
_FIRM_STAGE = Requirement(
    "The stage before liquefaction", reason="the strongest earthquake is not run without it in each direction"
)
_NO_DE = "that soil may liquefy and has no DE; give it one, or DE = 1 if it does not"
Span = tuple[int, float, float]  # a layer, and the depths (m) between which it is meant


class Checked(NamedTuple):
    """An analysis's `check` table, its `held` loads and `push`, and whether it is run `liquefied`, not, or both.

    `sense` is the unit vector in plan along which it pushes.
    """

    check: Any
    held: tuple[Load, ...]
    push: Load
    sense: Direction
    liquefied: tuple[bool, ...]

    @classmethod
    def of(cls, case: Case, analysis: Static | Pushover | LoadHistory) -> "Checked":
        *held, push = (resolved(case.loads, name) for _, name in analysis.named_loads())
        sense = sense_of(actions_of(push, len(case.placed)), in_plan(push.direction))
        stages = (False, True) if analysis.liquefied == "both" else (analysis.liquefied,)
        return cls(getattr(analysis, "check", None), tuple(held), push, sense, stages)

    @property
    def moves_ground(self) -> bool:
        return bool(self.push.ground_displacement or self.push.ground_spreading)

    def cosine(self, other: "Checked") -> float:
        """Of the angle between their senses: 1 for the same, and -1 for the opposite."""
        return round(self.sense[0] * other.sense[0] + self.sense[1] * other.sense[1], 6)


def checked_pushovers(loading: Loading) -> list[Checked]:
    """The case's pushovers that have a check and are under the same standard as this analysis."""
    analyses = loading.standard.analyses.values()
    return [Checked.of(loading.case, one) for one in analyses if isinstance(one, Pushover) and one.check]


def unjudged(loading: Loading) -> list[Requirement]:
    """The line that says why an analysis without a check has no verdict."""
    if isinstance(loading.analysis, Static):
        return [Requirement(f"The result of {loading.key}", reason="the rules here check a pushover only")]
    return without_check(loading)


def earthquakes(case: Case, levels: Sequence[list[Checked]]) -> Iterator[Requirement]:
    """The directions and stages that are left out. `levels` has the pushes of each earthquake, the weakest first."""
    strongest: list[Checked] = []
    for pushes in filter(None, levels):
        strongest = pushes
        if all(abs(one.cosine(pushes[0])) == 1 for one in pushes):
            yield _ONE_LINE
        one_way = [one for one in pushes if all(one.cosine(other) != -1 for other in pushes)]
        if not all(_sides_are_alike(case, one) for one in one_way):
            yield _ONE_SENSE
    if not has_reduced_layer(case.ground):
        return
    directions = [[other for other in strongest if one.cosine(other) == 1] for one in strongest]
    stages = [{stage for one in pushes for stage in one.liquefied} for pushes in directions]
    if not stages or any(True not in own for own in stages):
        yield _LIQUEFIED_STAGE
    if any(False not in own for own in stages):
        yield _FIRM_STAGE


def _sides_are_alike(case: Case, run: Checked) -> bool:
    """Whether the piles and the held loads are their own mirror image in the plane across the push."""
    sense = np.array(run.sense)
    held = [action for load in run.held for action in actions_of(load, len(case.placed))]
    if any(abs(sense @ vector) > 1e-6 for action in held for vector in action.pushes().values()):
        return False
    given = [load.axial for load in (*run.held, run.push) if load.axial]

    def piles(turn: np.ndarray) -> set[tuple[object, ...]]:
        found = set()
        for pile in case.placed:
            entry = pile.entry
            vectors = [(pile.x, pile.y), np.multiply(entry.batter, in_plan(entry.batter_direction))]
            forces = [one[pile.index] for one in given]
            found.add((pile.type_name, entry.seabed, entry.p_multiplier, *forces, *(vectors @ turn).round(3).flat))
        return found

    return piles(np.eye(2)) == piles(np.eye(2) - 2 * np.outer(sense, sense))


def saturated_sand(ground: Ground) -> list[Span]:
    """All soil below the water that may be sandy, for a standard whose own screening is not known."""
    saturated = layers_between(ground, water_depth(ground), math.inf)
    return [(i, top, bottom) for i, top, bottom in saturated if ground.layers[i].soil not in ("clay", "rock")]


def unassessed(ground: Ground, suspects: Iterable[Span], reason: str = _NO_DE) -> Iterator[Requirement]:
    """One line for each unbroken depth of the soil that may liquefy and has no DE."""
    spans: list[list[float]] = []
    for layer, top, bottom in suspects:
        if ground.layers[layer].DE is not None:
            continue
        if spans and top - spans[-1][1] <= LENGTH_TOLERANCE:
            spans[-1][1] = bottom
        else:
            spans.append([top, bottom])
    for top, bottom in spans:
        yield Requirement(f"Liquefaction from {top:.6g} m to {bottom:.6g} m deep", reason=reason)
