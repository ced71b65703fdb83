"""Rules for the piles of buildings: the capping-ring head joint, PHC piles, and the AIJ lateral springs.

Arguments are plain numbers in kN, m and kPa, with axial force positive in compression. Bad input raises
`InputError`, whose key is the name of the argument at fault.
"""

# ruff: noqa: F401

from .aij import clay_break_depth, clay_limit, deformation_modulus, group_factor, reference_kh, sand_limit, secant_kh
from .anchors import Anchors, anchor_pattern
from .phc import PhcPile, phc_allowable_moment, phc_allowable_shear, phc_curve
from .ring import CappingRing, RingJoint, RingUplift, ring_joint, rotation_check
from .shear import ShearCheck, ring_allowable_shear, ring_shear
from .table import COEFFICIENTS, coefficients
