"""Chang's closed form, the transfer-matrix method and the displacement method, for piles under a rigid footing.

Nothing here is shared with the finite elements, so each is a check on the other. Units are kN, m and rad.
"""

from .failures import NoEquilibrium, Unsupported
from .group import Load, Pile, PileGroup, Stretch
from .joint import Joint
from .methods import METHODS, chang, displacement_method, refuse_unsupported, transfer_matrix
from .recovery import pile_matrix, shaft_springs, with_joint
from .results import PileResult, Profile, Result

__all__ = [
    "METHODS",
    "Joint",
    "Load",
    "NoEquilibrium",
    "Pile",
    "PileGroup",
    "PileResult",
    "Profile",
    "Result",
    "Stretch",
    "Unsupported",
    "chang",
    "displacement_method",
    "pile_matrix",
    "refuse_unsupported",
    "shaft_springs",
    "transfer_matrix",
    "with_joint",
]
