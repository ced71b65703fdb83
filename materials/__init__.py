"""Force-deformation laws, one family to a file. Cross-sections and their M-phi are in `materials.sections`."""

from materials.elastic import linear
from materials.plastic import elastic_plastic
from materials.power import power_law
from materials.tables import multilinear, multilinear_params

__all__ = ["elastic_plastic", "linear", "multilinear", "multilinear_params", "power_law"]
