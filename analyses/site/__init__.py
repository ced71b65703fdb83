"""A level, layered site under vertically travelling shear waves. Units are kN, m and s; strains are plain ratios."""

from analyses.site.column import Base, Layer
from analyses.site.curves import CurveTable, Hyperbolic, RambergOsgood
from analyses.site.mode import Mode, first_mode
from analyses.site.response import Peaks, Response
from analyses.site.steps import nonlinear
from analyses.site.waves import NoConvergence, equivalent_linear

__all__ = [
    "Base",
    "CurveTable",
    "Hyperbolic",
    "Layer",
    "Mode",
    "NoConvergence",
    "Peaks",
    "RambergOsgood",
    "Response",
    "equivalent_linear",
    "first_mode",
    "nonlinear",
]
