"""The situations that the road bridge code asks for, and that a case does not run."""

from collections.abc import Iterator
from typing import NamedTuple

from pilefem.case import Case
from pilefem.case.design import DIRECTIONS
from pilefem.case.loads import in_plan
from pilefem.design.road.site import Liquefactions, motion_of, reduces
from pilefem.design.road.situations import water_height
from pilefem.design.shared.coverage import Span, unassessed
from pilefem.foundation.actions.loading import Loading
from pilefem.foundation.standard import Requirement
from pilefem.standards import road
from pilefem.standards.ground import layers_between, water_depth

_SITUATIONS = {
    "normal": "The normal condition",
    "storm": "The storm condition",
    "level1": "The level 1 earthquake",
    "type1": "The type I earthquake of level 2",
    "type2": "The type II earthquake of level 2",
}
_EARTHQUAKES = ("level1", "level2")


class Run(NamedTuple):
    """What one analysis covers. `direction` is such as "+x", or None between the axes."""

    situation: str | None
    motion: str | None
    direction: str | None
    liquefied: bool
    checked: bool

    @classmethod
    def of(cls, loading: Loading) -> "Run":
        x, y = loading.sense
        along = (name for name, angle in DIRECTIONS.items() if in_plan(angle)[0] * x + in_plan(angle)[1] * y > 0.99)
        liquefied = bool(loading.analysis.liquefied)
        return cls(loading.situation, motion_of(loading.analysis), next(along, None), liquefied, bool(loading.check))


def not_run(case: Case, runs: list[Run], site: Liquefactions) -> Iterator[Requirement]:
    """`runs` are the case's static analyses under this standard. With no check at all, only liquefaction is named."""
    checked = [run for run in runs if run.checked]
    if checked:
        yield from _situations(checked)
        yield from _buoyancy(case)
    yield from _liquefaction(checked or runs, site)
    if checked and all(run.situation != "spreading" for run in checked) and _may_flow(site):
        yield Requirement("Lateral spreading", reason="this ground may flow near a waterfront, and no check is run")


def _situations(checked: list[Run]) -> Iterator[Requirement]:
    covered = {run.motion if run.situation == "level2" else run.situation for run in checked}
    for name, subject in _SITUATIONS.items():
        if name not in covered:
            named = name.startswith("type") and None in covered
            reason = f'no checked analysis has earthquake = "{name}"' if named else "no checked analysis runs it"
            yield Requirement(subject, reason=reason)
    shaken = [run for run in checked if run.situation in _EARTHQUAKES]
    pairs = {(run.motion, run.direction) for run in shaken}
    if missing := [name for name in DIRECTIONS if any((run.motion, name) not in pairs for run in shaken)]:
        yield Requirement(f"Shaking toward {', '.join(missing)}", reason="not every earthquake is run that way")


def _buoyancy(case: Case) -> Iterator[Requirement]:
    if case.design and case.design.buoyancy != "both" and water_height(case) > 0:
        subject = f"The structure {'without' if case.design.buoyancy else 'with'} buoyancy"
        yield Requirement(subject, reason='design.buoyancy is not "both"')


def _liquefaction(runs: list[Run], site: Liquefactions) -> Iterator[Requirement]:
    """The code asks for each earthquake both with and without it."""
    shaken = [run for run in runs if run.situation in _EARTHQUAKES]
    for run in shaken or runs:
        found = site.if_known(run.motion)
        twin = run._replace(liquefied=not run.liquefied)
        if reduces(found) and twin not in runs:
            subject = "The ground without liquefaction" if run.liquefied else "Liquefaction"
            yield Requirement(subject, reason="a layer has DE below 1, and not every analysis is run both ways")
        if found is None:
            yield Requirement("Liquefaction", reason='the boring log lacks a value for FL; liquefied = "both" names it')
        elif shaken and not (site.case.seismic and run.motion):
            reason = "saturated sand or gravel gives no DE, and FL needs [seismic] and the earthquake"
            yield from unassessed(site.case.ground, _unassessed(site), reason)
    if any(site.hidden(run.motion) for run in runs):
        yield Requirement("Liquefaction within a layer", reason='liquefaction_by = "layer" averages it away')


def _unassessed(site: Liquefactions) -> Iterator[Span]:
    """The soil that the screening would not clear by its class or depth, and that has no DE."""
    ground = site.case.ground
    coefficients = site.coefficients
    water = water_depth(ground)
    if water - ground.scour <= coefficients["liquefaction_max_water_depth"]:
        for index, top, bottom in layers_between(ground, water, ground.scour + coefficients["liquefaction_max_depth"]):
            if ground.layers[index].DE is None and ground.layers[index].soil not in ("clay", "rock"):
                yield index, top, bottom


def _may_flow(site: Liquefactions) -> bool:
    """Whether enough soil liquefies in a level 2 earthquake, or might for all that is known."""
    assessed = [site.if_known(motion) for motion in ("type1", "type2")]
    if any(found and road.flowing_strata(found, site.coefficients) for found in assessed):
        return True
    return not (site.case.seismic and all(assessed)) and any(_unassessed(site))
