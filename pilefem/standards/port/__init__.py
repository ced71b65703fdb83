"""The 1999 port standard (`port-1999`) for the steel piles of an open wharf."""

# ruff: noqa: F401

from pilefem.standards.pipe import SteelPipe, steel_pipe
from pilefem.standards.port.axial import AxialSpring, axial_spring
from pilefem.standards.port.ductility import (
    LimitStates,
    check_ductility,
    level1_ductility_limit,
    level2_ductility_limit,
    limit_states,
)
from pilefem.standards.port.earthquake import base_acceleration, ground_class, seismic_coefficient
from pilefem.standards.port.lateral import (
    check_spacing,
    phri_c_constant,
    phri_s_constant,
    pressure_limit,
    subgrade_reaction,
)
from pilefem.standards.port.table import COEFFICIENTS, coefficients
from pilefem.standards.port.wharf import FixedPoint, virtual_fixed_point, virtual_seabed
