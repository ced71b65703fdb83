"""What a check by pushover needs of the piles' sections, found before anything is solved."""

from pilefem.errors import InputError
from pilefem.foundation.springs.derivation import Group
from pilefem.standards.pile import Pile


def require_corners(group: Group, shapes: str) -> None:
    """Every section must have an M-phi that yields. `shapes` names those for which the standard derives one."""
    case = group.loading.case
    for springs, placed in dict(zip(group.piles, case.placed, strict=True)).items():
        for index, segment in enumerate(springs.segments):
            if not segment.bending or segment.bending.yield_corner is None:
                cure = f"give a bending table that yields, or shape = {shapes} without fibres"
                key = Pile.of(case, placed).section_key(index)
                raise InputError.at(key, f"has no M-phi with corners, and the check needs them; {cure}")
