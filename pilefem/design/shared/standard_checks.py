"""What a railway or port check needs of the piles, found before anything is solved."""

from pilefem.case import RailwayCheck, WharfCheck
from pilefem.design.registry import coefficients_of
from pilefem.errors import InputError
from pilefem.foundation.springs.derivation import Group
from pilefem.standards import port
from pilefem.standards.pile import Pile
from pilefem.standards.working import Derived


def refuse_unchecked(group: Group, check: RailwayCheck | WharfCheck) -> None:
    loading = group.loading
    loading.checked_sign()
    shapes = '"rc-circle" or "steel-pipe"' if isinstance(check, RailwayCheck) else '"steel-pipe"'
    for springs, placed in dict(zip(group.piles, loading.case.placed, strict=True)).items():
        for index, segment in enumerate(springs.segments):
            if not segment.bending or segment.bending.yield_corner is None:
                cure = f"give a bending table that yields, or shape = {shapes} without fibres"
                key = Pile.of(loading.case, placed).section_key(index)
                raise InputError.at(key, f"has no M-phi with corners, and the check needs them; {cure}")


def ductility_limit(group: Group, check: WharfCheck) -> Derived:
    """At level 2, that of the most slender wall at a pile's head, after corrosion."""
    case = group.loading.case
    coefficients = coefficients_of(case, port)
    if check.level1_class:
        return port.level1_ductility_limit(check.level1_class, coefficients)
    limits = []
    for placed in {placed.type_name: placed for placed in case.placed}.values():
        section = placed.type.segments[0][2]
        if section.shape != "steel-pipe" and section.shape != "pipe":
            message = 'the allowable ductility is that of a steel pipe; give shape = "steel-pipe"'
            raise InputError.at(Pile.of(case, placed).section_key(0), message)
        lost = getattr(section, "corrosion", 0.0)
        limits.append(port.level2_ductility_limit(section.diameter - 2 * lost, section.thickness - lost, coefficients))
    return min(limits, key=lambda limit: limit.value)
