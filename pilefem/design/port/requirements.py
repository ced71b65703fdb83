"""What the port standard asks of a pushover with a check. The judge is imported late, as it loads Numba."""

from typing import TYPE_CHECKING

from pilefem.case import WharfCheck
from pilefem.design.shared.sections import require_corners
from pilefem.errors import InputError
from pilefem.foundation.recovery.solution import Solution
from pilefem.foundation.springs.derivation import Group
from pilefem.foundation.standard import Progress, Requirement, Solve
from pilefem.standards import port
from pilefem.standards.pile import Pile
from pilefem.standards.working import Derived

if TYPE_CHECKING:
    from pilefem.foundation.solve.static import FiniteElements


def requirements(group: Group, check: WharfCheck) -> list[Requirement]:
    group.loading.checked_sign()
    require_corners(group, '"steel-pipe"')
    limit = _ductility_limit(group, check)

    def push(solution: "FiniteElements", progress: Progress) -> None:
        from pilefem.design.port.verdict import WharfPushover

        WharfPushover(solution).push(progress)

    def judge(solution: Solution, solve: Solve) -> None:
        from pilefem.design.port.verdict import WharfPushover

        WharfPushover(solution).judge(check, limit)

    return [Requirement("The wharf's ductility", ("ductility",), judge, judges_failure=True, push=push)]


def _ductility_limit(group: Group, check: WharfCheck) -> Derived:
    """At level 2, that of the most slender wall at a pile's head, after corrosion."""
    case, coefficients = group.loading.case, group.loading.standard.coefficients
    if check.level1_class:
        return port.level1_ductility_limit(check.level1_class, coefficients)
    limits = []
    for placed in {placed.type_name: placed for placed in case.placed}.values():
        section = placed.type.segments[0].section
        if section.shape != "steel-pipe" and section.shape != "pipe":
            message = 'the allowable ductility is that of a steel pipe; give shape = "steel-pipe"'
            raise InputError.at(Pile.of(case, placed).section_key(0), message)
        lost = getattr(section, "corrosion", 0.0)
        limits.append(port.level2_ductility_limit(section.diameter - 2 * lost, section.thickness - lost, coefficients))
    return min(limits, key=lambda limit: limit.value)
