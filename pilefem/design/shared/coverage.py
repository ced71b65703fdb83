"""What the checked pushovers of a case cover between them, for the standards that check nothing else."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from pilefem.case import Load, Pushover, Static
from pilefem.case.combinations import resolved
from pilefem.design.shared.omissions import without_check
from pilefem.foundation.actions.loading import Loading
from pilefem.foundation.standard import Requirement
from pilefem.inputs.fields import LENGTH_TOLERANCE
from pilefem.standards.ground import has_reduced_layer

SHEAR = Requirement("The piles' shear", reason="the rules here have no formula for its capacity")
UNKNOWN_STRENGTH = Requirement("The piles' axial strength", reason="a section does not give its materials")
UNLIMITED_AXIAL = Requirement("The piles' bearing and uplift", reason="a pile's axial spring has no limit in the soil")


class Checked(NamedTuple):
    """A pushover's `check` table, its `push`, and whether it is run `liquefied`, not, or both."""

    check: Any
    push: Load
    liquefied: tuple[bool, ...]

    @property
    def moves_ground(self) -> bool:
        return bool(self.push.ground_displacement or self.push.ground_spreading)


def checked_pushovers(loading: Loading) -> list[Checked]:
    """All those of the case that are under the same standard."""
    case = loading.case
    return [
        Checked(
            one.check, resolved(case.loads, one.push), (False, True) if one.liquefied == "both" else (one.liquefied,)
        )
        for one in loading.standard.analyses.values()
        if isinstance(one, Pushover) and one.check
    ]


def unjudged(loading: Loading) -> list[Requirement]:
    """For an analysis that has no check."""
    if isinstance(loading.analysis, Static):
        return [Requirement(f"The result of {loading.key}", reason="the rules here check a pushover only")]
    return without_check(loading)


def other_direction(shaken: list[Checked]) -> Iterator[Requirement]:
    """Where all the pushes of inertia lie along one line."""
    if len({round(one.push.direction, 6) % 180 for one in shaken}) == 1:
        yield Requirement("The earthquake in the other direction", reason="every check pushes along one line")


def liquefaction(
    loading: Loading, shaken: list[Checked], suspects: Iterable[tuple[int, float, float]]
) -> Iterator[Requirement]:
    """`shaken` are the pushes of inertia. `suspects` are the (layer, top, bottom) that may liquefy, in m."""
    ground = loading.case.ground
    if has_reduced_layer(ground) and not any(True in one.liquefied for one in shaken):
        yield Requirement("Liquefaction", reason="a layer has DE below 1, and no check of inertia is liquefied")
    spans: list[list[float]] = []
    for layer, top, bottom in suspects:
        if ground.layers[layer].DE is not None:
            continue
        if spans and top - spans[-1][1] <= LENGTH_TOLERANCE:
            spans[-1][1] = bottom
        else:
            spans.append([top, bottom])
    for top, bottom in spans:
        reason = "that soil may liquefy and has no DE; give it one, or DE = 1 if it does not"
        yield Requirement(f"Liquefaction from {top:.6g} m to {bottom:.6g} m deep", reason=reason)
