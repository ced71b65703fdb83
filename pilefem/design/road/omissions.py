"""What the road bridge code asks of a foundation, and no analysis here can check."""

from collections.abc import Iterator

from pilefem.case import CappingRingHead, Case, PhcSection, Section, SteelPipe
from pilefem.design.road.springs import RoadSprings
from pilefem.design.shared.omissions import beside_the_piles
from pilefem.foundation.springs.derivation import Group
from pilefem.foundation.standard import Requirement
from pilefem.standards import road
from pilefem.standards.rows import PLAN_TOLERANCE

_NO_FORMULA = "the road code's rules here have no formula for it"


def sections_by_key(case: Case) -> dict[str, Section]:
    """The sections of the pile types in use, by their key in the case."""
    piles = {placed.type_name: placed for placed in case.placed}.values()
    return {
        road.Pile.of(case, placed).section_key(number): segment.section
        for placed in piles
        for number, segment in enumerate(placed.type.segments)
    }


def omissions(group: Group, rules: RoadSprings) -> Iterator[Requirement]:
    """The requirements without a check that apply to this checked analysis."""
    loading = group.loading
    case = group.loading.case
    structure = loading.check.structure
    yield Requirement(f"The {structure} itself", reason="only its foundation is designed")
    yield from beside_the_piles(loading)
    if any(isinstance(one, SteelPipe | PhcSection) for one in sections_by_key(case).values()):
        yield Requirement("The splicing of the piles", reason="splices are not part of a case")
    if loading.pushover and any(one.piles for load in loading.loads for one in load.on_piles):
        yield Requirement("A pile that has a load of its own", reason="level 2 checks are of the whole group")
    if not loading.pushover and any(not isinstance(one.type.head, str | CappingRingHead) for one in case.placed):
        yield Requirement("The strength with hinged heads", reason="a head that is given as a spring is not released")
    if any(placed.type.support == "friction" for placed in case.placed):
        yield Requirement("The settlement of friction piles", reason=_NO_FORMULA)
    if _stand_close(rules):
        yield Requirement("The bearing of the close group as one block", reason=_NO_FORMULA)
    if structure == "abutment" and any(layer.soil == "clay" for layer in case.ground.layers):
        yield Requirement("The abutment's lateral movement on clay", reason=_NO_FORMULA)
    if case.ground.slope:
        yield Requirement("The stability of the slope", reason=_NO_FORMULA)
    if case.ground.slope > 0:
        yield Requirement("The slope's effect on kH", reason=_NO_FORMULA)
    if loading.key == "design" and rules.motion and loading.situation != "spreading":
        yield from _left_out_of_the_shaking(group, rules)


def _stand_close(rules: RoadSprings) -> bool:
    """Whether any pile is near enough to another for kH to be reduced."""
    case = rules.case
    ratio = rules.coefficients["kh_close_spacing_ratio"]
    spacings = rules.layout.least_spacing
    return any(spacings[one.index] < ratio * one.type.segments[0].section.span - PLAN_TOLERANCE for one in case.placed)


def _left_out_of_the_shaking(group: Group, rules: RoadSprings) -> Iterator[Requirement]:
    """Of the loads that a [design] table builds. Weak backfill also draws a warning."""
    case = rules.case
    assert case.design and case.structure  # noqa: PT018
    levels = (case.ground.water_depth, case.design.high_water_depth)
    if any(depth is not None and depth < case.ground.scour for depth in levels):
        yield Requirement("Hydrodynamic pressure", reason="water stands above the ground, and [design] leaves it out")
    earth = case.structure.earth_pressure
    if earth and road.is_weak_backfill(earth, rules.coefficients):
        phi = rules.coefficients["earth_seismic_phi"]
        fault = f"the line of the seismic K is for other soil, with phi = {phi:g}"
        cure = "give this soil's earth_seismic_intercept, earth_seismic_slope and earth_seismic_phi"
        group.warn("structure.earth_pressure.phi", f"{fault}, so K is only kept from falling below the static; {cure}")
        yield Requirement("The full seismic pressure of the backfill", reason="the line of K is for stronger soil")
