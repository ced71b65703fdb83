"""What the road bridge code asks of a level 2 pushover."""

from collections.abc import Iterator

from pilefem.case import DesignCheck, PhcSection, RCCircle, SteelPipe
from pilefem.design.road.level2_limits import limits_of
from pilefem.design.road.level2_shear import shear_capacities
from pilefem.design.road.springs import RoadSprings
from pilefem.errors import InputError
from pilefem.foundation.recovery.solution import Solution
from pilefem.foundation.springs.derivation import Group
from pilefem.foundation.standard import Requirement, Solve
from pilefem.standards import road


def requirements(group: Group, rules: RoadSprings, check: DesignCheck) -> list[Requirement]:
    unwatched = list(_unwatched(group))
    shear, no_shear = shear_capacities(group, rules)
    limits = limits_of(rules, check, shear)

    def judge(solution: Solution, solve: Solve) -> None:
        # Imported here because they load Numba.
        from pilefem.design.road import level2
        from pilefem.design.shared.response import by_elements

        level2.judge(by_elements(solution), limits)

    asked: dict[str, tuple[str, ...]] = {}
    if not limits.flow:
        asked["The foundation's yield or ductility"] = ("yield", "ductility")
        asked["The footing's rotation"] = ("rotation",)
    elif not group.flow_actions:
        return []  # the ground does not flow, and a warning says so
    if limits.flow or limits.displacement:
        asked["The footing's displacement"] = ("displacement",)
    if shear:
        asked["The piles' shear"] = ("shear",)
    made = [Requirement(subject, names, judge, judges_failure=True) for subject, names in asked.items()]
    return [*made, *no_shear, *unwatched]


def _unwatched(group: Group) -> Iterator[Requirement]:
    """What the condition of yield cannot see. A pile that cannot yield at its head would pass every check."""
    case = group.loading.case
    for springs, placed in group.distinct_piles():
        pile = road.Pile.of(case, placed)
        if placed.type.axial:
            reason = "its limits are taken as given" if springs.axial.push_limit else "its axial gives no push limit"
            yield Requirement(f"The level 2 axial strength of {pile.key}", reason=reason)
        for number, part in enumerate(springs.segments):
            key = pile.section_key(number)
            curve = part.bending
            if not (curve or part.fibres) and (not number or isinstance(part.section, PhcSection)):
                cure = 'give the maker\'s M-phi or your own, or use shape = "steel-pipe" or "rc-circle"'
                raise InputError.at(f"{key}.bending", f"missing, and the level 2 check needs the pile's yield; {cure}")
            if not (part.fibres or (curve and curve.yield_corner is not None)):
                yield Requirement(f"The level 2 bending of {key}", reason="it has no M-phi that yields")
            if not (placed.type.axial or isinstance(part.section, RCCircle | SteelPipe | PhcSection)):
                yield Requirement(f"The level 2 axial strength of {key}", reason="its material is not known")
