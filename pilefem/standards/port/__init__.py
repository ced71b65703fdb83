"""The 1999 port standard (`port-1999`) for the steel piles of an open wharf."""

from pilefem.standards.pipe import SteelPipe, steel_pipe
from pilefem.standards.port.ductility import (
    LimitStates,
    check_ductility,
    level1_ductility_limit,
    level2_ductility_limit,
    limit_states,
)
from pilefem.standards.port.lateral import (
    check_spacing,
    phri_c_constant,
    phri_s_constant,
    pressure_limit,
    subgrade_reaction,
)
from pilefem.standards.port.table import COEFFICIENTS, coefficients
from pilefem.standards.port.wharf import FixedPoint, virtual_fixed_point, virtual_seabed

__all__ = [
    "COEFFICIENTS",
    "FixedPoint",
    "LimitStates",
    "SteelPipe",
    "check_ductility",
    "check_spacing",
    "coefficients",
    "level1_ductility_limit",
    "level2_ductility_limit",
    "limit_states",
    "phri_c_constant",
    "phri_s_constant",
    "pressure_limit",
    "steel_pipe",
    "subgrade_reaction",
    "virtual_fixed_point",
    "virtual_seabed",
]
