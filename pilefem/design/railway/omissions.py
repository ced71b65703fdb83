"""What the railway standard requires and a case leaves unchecked."""

from collections.abc import Iterator

from pilefem.case import PhcSection, PipeSection, RailwayCheck, RCCircle, SteelPipe
from pilefem.design.railway.demand import Demand
from pilefem.design.railway.pile_kinds import axial_strength
from pilefem.design.shared import coverage
from pilefem.design.shared.coverage import Checked
from pilefem.design.shared.omissions import beside_the_piles
from pilefem.design.shared.sections import sections_in_use
from pilefem.foundation.actions.loading import Loading
from pilefem.foundation.springs.derivation import Group
from pilefem.foundation.standard import Requirement
from pilefem.standards import railway
from pilefem.standards.ground import has_reduced_layer

_NORMAL = Requirement("The normal condition", reason="its rules are in the railway's standard for foundations")
_LEVEL_1 = Requirement("The level 1 earthquake", reason='no check of inertia asks for performance "I"')
_LEVEL_2 = Requirement("The level 2 earthquake", reason='no check of inertia asks for performance "II" or "III"')
_VARYING_AXIAL = Requirement("The change of M-phi with axial force", reason="each curve is fixed for the whole push")
_PIER_SHEAR = Requirement("The pier's shear", reason="the rules here have no formula for its capacity")
_BURIED_FOOTING = Requirement("The moving ground's pressure on the footing", reason="only a held load can give it")


def of_the_case(loading: Loading) -> Iterator[Requirement]:
    """The situations that no analysis checks, and the parts that none can."""
    checked = coverage.checked_pushovers(loading)
    shaken = [one for one in checked if not one.moves_ground]
    level1 = [one for one in shaken if one.check.performance == "I"]
    level2 = [one for one in shaken if one.check.performance != "I"]
    ground = loading.case.ground
    yield from beside_the_piles(loading)
    yield coverage.SHEAR
    yield _NORMAL
    if not level1:
        yield _LEVEL_1
    if not level2:
        yield _LEVEL_2
    yield from coverage.earthquakes(loading.case, [level1, level2])
    yield from coverage.unassessed(ground, railway.liquefiable(ground, loading.standard.coefficients))
    yield from _spreading(loading, checked)


def _spreading(loading: Loading, checked: list[Checked]) -> Iterator[Requirement]:
    ground = loading.case.ground
    if not has_reduced_layer(ground) or any(one.push.ground_spreading for one in checked):
        return
    sites = [one.check.spreading for one in checked if one.check.spreading]
    coefficients = loading.standard.coefficients
    if not sites:
        reason = "a layer liquefies, and no check has spreading to screen the site or pushes with ground_spreading"
        yield Requirement("Lateral spreading", reason=reason)
    elif any(railway.may_spread(ground, one.site, coefficients, PL=one.PL, surface=one.surface) for one in sites):
        yield Requirement("Lateral spreading", reason="the site may spread, and no check pushes with ground_spreading")


def of_the_piles(group: Group, ground_moves: bool) -> Iterator[Requirement]:
    """What any checked pushover leaves unchecked in its piles."""
    case = group.loading.case
    yield _VARYING_AXIAL
    if any(None in springs.axial.limits for springs in group.piles):
        yield coverage.UNLIMITED_AXIAL
    if not all(axial_strength(section, group.loading.standard) for section in sections_in_use(case)):
        yield coverage.UNKNOWN_STRENGTH
    if ground_moves and case.footing.depth > case.ground.scour:
        yield _BURIED_FOOTING


def under_inertia(demand: Demand) -> Iterator[Requirement]:
    loading = demand.group.loading
    yield _PIER_SHEAR
    yield from _ductility_limits(loading, demand.check)
    if not demand.movement:
        yield from _soft_ground(demand)


def _ductility_limits(loading: Loading, check: RailwayCheck) -> Iterator[Requirement]:
    """Where the limit that is used may not be that of these piles. At performance I all have the same."""
    if check.performance == "I":
        return
    subject = "The limit of ductility for the kind of pile"
    for placed in {one.type_name: one for one in loading.case.placed}.values():
        for _, _, section in placed.type.segments:
            steel = isinstance(section, SteelPipe | PipeSection)
            known = isinstance(section, RCCircle | PhcSection) or section.shape == "filled-pipe"
            if steel and not check.filled_hinges:
                yield Requirement(subject, reason="that of steel pipes holds only with filled_hinges = true")
            elif not (steel or known or placed.type.construction == "cast-in-place"):
                yield Requirement(subject, reason="a section does not say its kind, so cast-in-place piles' is used")


def _soft_ground(demand: Demand) -> Iterator[Requirement]:
    """Another check of the same stage may move the ground."""
    loading = demand.group.loading
    for one in coverage.checked_pushovers(loading):
        moves = one.push.ground_displacement or one.check.ground_displacement or one.check.surface_displacement
        along = (one.push.direction - loading.loads[-1].direction) % 180 == 0
        enough = one.check.performance == demand.check.performance
        if moves and along and enough and loading.analysis.liquefied in one.liquefied:
            return
    subject = "The ground-displacement method"
    if not demand.site:
        yield Requirement(subject, reason="soft ground needs it, and the layers do not give the ground class")
    elif int((named := demand.site.ground_class)[1:]) >= loading.standard.coefficients["railway_soft_ground_class"]:
        yield Requirement(subject, reason=f"the ground is {named}, and the check has no ground_displacement")
