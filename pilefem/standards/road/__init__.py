"""The road bridge code (`jra-2012`; `edition_1996` has the coefficients of `jra-1996`)."""

# ruff: noqa: F401

from pilefem.standards.ground import Liquefaction, Stratum
from pilefem.standards.pile import Pile
from pilefem.standards.road.allowable import allowable_displacement, allowable_pull, allowable_push
from pilefem.standards.road.axial_limits import pull_limit, push_limit
from pilefem.standards.road.axial_spring import axial_stiffness
from pilefem.standards.road.bending import MomentCurvature, moment_curvature, steel_moment_curvature
from pilefem.standards.road.capacity import ultimate_bearing, ultimate_uplift
from pilefem.standards.road.front import Face, front_limit, front_reaction
from pilefem.standards.road.liquefaction import (
    Sample,
    assess_liquefaction,
    given_liquefaction,
    reduction_factor,
    resistance_factor,
)
from pilefem.standards.road.loads import (
    BuiltLoad,
    Shaking,
    coulomb_coefficient,
    is_weak_backfill,
    permanent_load,
    seismic_load,
)
from pilefem.standards.road.pier import PierDemand, pier_demand, pier_response_coefficient
from pilefem.standards.road.pressure import passive_coefficient, pressure_limit
from pilefem.standards.road.response import (
    NoResponse,
    Response,
    ductility_limit,
    energy_response,
    rotation_limit,
)
from pilefem.standards.road.seismic import Site, ground_coefficient, seismic_coefficient, site_of
from pilefem.standards.road.shear import shear_capacity
from pilefem.standards.road.spreading import FlowPressure, flowing_strata, spreading_pressure
from pilefem.standards.road.stresses import AllowableStresses, Forces
from pilefem.standards.road.subgrade import LoadingWidth, loading_width, subgrade_reaction
from pilefem.standards.road.table import COEFFICIENTS, coefficients
from pilefem.standards.rows import Layout, layout
