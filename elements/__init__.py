"""Elements. Each is a function that returns a `femcore.Block` to add to a model; a rigid footing is `Model.tie`."""

from elements.beam import bar, bending, torsion
from elements.fibre import fibre_beam, fibre_gauges
from elements.geometric import p_delta
from elements.integration import GAUSS, MEAN, Integration
from elements.joint import spring
from elements.mass import line_mass, point_mass
from elements.members import Members, end_force
from elements.shaft import axial_soil, end_axial
from elements.shearing import with_shear
from elements.soil import lateral_soil

__all__ = [
    "GAUSS",
    "MEAN",
    "Integration",
    "Members",
    "axial_soil",
    "bar",
    "bending",
    "end_axial",
    "end_force",
    "fibre_beam",
    "fibre_gauges",
    "lateral_soil",
    "line_mass",
    "p_delta",
    "point_mass",
    "spring",
    "torsion",
    "with_shear",
]
