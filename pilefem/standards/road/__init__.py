"""The 2012 road bridge code (`jra-2012`): ground and piles in, springs and limits out."""

from pilefem.standards.road.abutment import (
    NoResponse,
    Response,
    abutment_ductility_limit,
    abutment_response,
    rotation_limit,
)
from pilefem.standards.road.axial_limits import pull_limit, push_limit
from pilefem.standards.road.axial_spring import axial_stiffness
from pilefem.standards.road.bending import MomentCurvature, moment_curvature
from pilefem.standards.road.pile import Pile
from pilefem.standards.road.pressure import passive_coefficient, pressure_limit
from pilefem.standards.road.rows import Layout, layout
from pilefem.standards.road.shear import shear_capacity
from pilefem.standards.road.subgrade import LoadingWidth, loading_width, subgrade_reaction
from pilefem.standards.road.table import COEFFICIENTS, coefficients

__all__ = [
    "COEFFICIENTS",
    "Layout",
    "LoadingWidth",
    "MomentCurvature",
    "NoResponse",
    "Pile",
    "Response",
    "abutment_ductility_limit",
    "abutment_response",
    "axial_stiffness",
    "coefficients",
    "layout",
    "loading_width",
    "moment_curvature",
    "passive_coefficient",
    "pressure_limit",
    "pull_limit",
    "push_limit",
    "rotation_limit",
    "shear_capacity",
    "subgrade_reaction",
]
