"""Elements. Each is a function that returns a `femcore.Block` to add to a model; a rigid footing is `Model.tie`."""

from elements.beam import bar, bending, torsion
from elements.geometric import p_delta
from elements.integration import GAUSS, MEAN
from elements.joint import spring
from elements.members import Members, end_force
from elements.soil import lateral_soil

__all__ = ["GAUSS", "MEAN", "Members", "bar", "bending", "end_force", "lateral_soil", "p_delta", "spring", "torsion"]
