"""All that the port standard asks of an analysis. The judge is imported late, as it loads Numba."""

from collections.abc import Iterator

from pilefem.case import Modal, PipeSection, Section, SteelPipe, WharfCheck
from pilefem.design.port.springs import PortSprings
from pilefem.design.shared import coverage
from pilefem.design.shared.omissions import HEAD_JOINT, negative_friction
from pilefem.design.shared.sections import pipe_strength, require_corners
from pilefem.errors import InputError
from pilefem.foundation.actions.loading import Loading
from pilefem.foundation.recovery.solution import PileEvent, Solution
from pilefem.foundation.springs.derivation import Group
from pilefem.foundation.standard import Progress, Requirement, Solve
from pilefem.standards import port
from pilefem.standards.pile import Pile
from pilefem.standards.working import Derived

_ALWAYS = (
    HEAD_JOINT,
    Requirement("The deck's strength", reason="its reinforcement is not part of a case"),
    coverage.SHEAR,
    Requirement("The normal condition", reason="the rules here have no limits for dead, berthing and mooring loads"),
    Requirement("The wharf's displacement in service", reason="the rules here have guide values for quay walls only"),
    Requirement("The stability of the slope", reason="the ground is not analysed"),
)
_LEVEL_1 = Requirement("The level 1 earthquake", reason="no check has a level1_class")
_LEVEL_2 = Requirement("The level 2 earthquake", reason="a high-resistance berth needs it, and no check is made for it")
_GROUP = Requirement("The group effect", reason="piles stand too close to act alone, and the standard has no factor")
_GIVEN_MP = Requirement("The change of M-phi with axial force", reason="a given bending table is used as it is")


def requirements(group: Group) -> list[Requirement]:
    loading = group.loading
    if isinstance(loading.analysis, Modal):
        return []
    if isinstance(loading.check, WharfCheck):
        return [*_of_the_check(group, loading.check), *_of_the_piles(group), *_of_the_case(loading)]
    return [*coverage.unjudged(loading), *(_of_the_case(loading) if group.piles else ())]


def _of_the_case(loading: Loading) -> Iterator[Requirement]:
    """The situations that no analysis checks, and the parts that none can."""
    checked = coverage.checked_pushovers(loading)
    level1 = [one for one in checked if one.check.level1_class]
    level2 = [one for one in checked if not one.check.level1_class]
    case = loading.case
    yield from _ALWAYS
    yield negative_friction(case)
    if not level1:
        yield _LEVEL_1
    if not level2:
        yield _LEVEL_2
    yield from coverage.earthquakes(case, [level1, level2])
    # The port's own screening is by charts, which are not known.
    yield from coverage.unassessed(case.ground, coverage.saturated_sand(case.ground))


def _of_the_piles(group: Group) -> Iterator[Requirement]:
    rules = group.rules
    assert isinstance(rules, PortSprings)
    sections = [part.section for springs in set(group.piles) for part in springs.segments]
    if rules.unlimited:
        yield coverage.UNLIMITED_AXIAL
    if rules.crowded:
        yield _GROUP
    if any(section.bending for section in sections):
        yield _GIVEN_MP
    if not all(pipe_strength(section, group.loading.standard.materials) for section in sections):
        yield coverage.UNKNOWN_STRENGTH


def _of_the_check(group: Group, check: WharfCheck) -> Iterator[Requirement]:
    loading = group.loading
    loading.checked_sign()
    require_corners(group, '"steel-pipe"')
    at_heads = _limit_at_heads(loading, check)
    response = _response_kh(loading, check)

    def limit_at(event: PileEvent) -> Derived:
        """A wharf that yields further down a pile also has the limit of the wall there."""
        spans = loading.case.placed[event.pile].type.segments
        there = [one.section for one in spans if one.start - 1e-9 <= event.distance <= one.end + 1e-9]
        limits = [] if check.level1_class else [_level2_limit(loading, section) for section in there]
        return min([at_heads, *filter(None, limits)], key=lambda limit: limit.value)

    def push(solution: Solution, progress: Progress) -> None:
        from pilefem.design.port.verdict import WharfPushover

        WharfPushover(solution).push(progress)

    def judge(solution: Solution, solve: Solve) -> None:
        from pilefem.design.port.verdict import WharfPushover

        WharfPushover(solution).judge(response, limit_at)

    yield Requirement("The wharf's ductility", ("ductility",), judge, judges_failure=True, push=push)
    yield Requirement("The first hinge in the ground", ("ground_hinge",), judge, judges_failure=True)


def _response_kh(loading: Loading, check: WharfCheck) -> Derived | float:
    if not (check.region and check.level1_class):
        assert loading.pushover and loading.pushover.kh  # noqa: PT018
        return check.response_kh or loading.pushover.kh
    coefficients = loading.standard.coefficients
    deposit = check.quaternary
    ground = port.ground_class(deposit.soil, deposit.thickness, coefficients) if deposit else str(check.ground_class)
    return port.seismic_coefficient(check.region, ground, check.level1_class, coefficients)


def _limit_at_heads(loading: Loading, check: WharfCheck) -> Derived:
    """At level 2, that of the most slender wall at a pile's head."""
    if check.level1_class:
        return port.level1_ductility_limit(check.level1_class, loading.standard.coefficients)
    limits = []
    for placed in {placed.type_name: placed for placed in loading.case.placed}.values():
        if not (limit := _level2_limit(loading, placed.type.segments[0].section)):
            message = 'the allowable ductility is that of a steel pipe; give shape = "steel-pipe"'
            raise InputError.at(Pile.of(loading.case, placed).section_key(0), message)
        limits.append(limit)
    return min(limits, key=lambda limit: limit.value)


def _level2_limit(loading: Loading, section: Section) -> Derived | None:
    """Of the corroded wall; None for a section that is no pipe."""
    if not isinstance(section, SteelPipe | PipeSection):
        return None
    lost = section.corrosion if isinstance(section, SteelPipe) else 0.0
    coefficients = loading.standard.coefficients
    return port.level2_ductility_limit(section.diameter - 2 * lost, section.thickness - lost, coefficients)
