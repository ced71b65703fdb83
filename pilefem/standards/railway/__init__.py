"""The 1999 railway seismic standard (`railway-1999`): ground and piles in, springs and checks out."""

# ruff: noqa: F401

from pilefem.standards.railway.axial import AxialSprings, ShaftSpring, axial_springs
from pilefem.standards.railway.groups import Group, group_factor, pressure_factor, rows
from pilefem.standards.railway.lateral import pressure_limit, subgrade_reaction
from pilefem.standards.railway.liquefaction import Spreading, governing, lateral_spreading, liquefiable, may_spread
from pilefem.standards.railway.member import Tetralinear, moment_curvature, steel_moment_curvature
from pilefem.standards.railway.moving_ground import Combination, Interaction, interaction, surface_displacement
from pilefem.standards.railway.performance import check_pier, check_piles, check_stability, damage_level
from pilefem.standards.railway.site import ground_class, seismic_base, shear_wave_velocity, very_soft_clay
from pilefem.standards.railway.spectrum import (
    Oscillator,
    YieldSpectrum,
    attenuation,
    equivalent_distance,
    equivalent_period,
    oscillator,
)
from pilefem.standards.railway.table import COEFFICIENTS, coefficients
from pilefem.standards.railway.yielding import foundation_yield
from pilefem.standards.working import Assessment
from pilefem.standards.yielding import YieldPoint
