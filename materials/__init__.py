"""Force-deformation laws, one family to a file. Cross-sections and their M-phi are in `materials.sections`."""

from materials.axial_curves import api_clay_friction, api_qz, api_tz, bilinear_qz, bilinear_tz, qz_table, tz_table
from materials.clay_curves import iso_clay, wet_stiff_clay
from materials.contact import no_tension
from materials.degrading import clough_params, peak_oriented, takeda_params
from materials.elastic import linear
from materials.fibre_sections import FibreSection, fibres, pipe_fibres, reinforced_fibres
from materials.lateral_curves import (
    api_clay,
    api_sand,
    liquefied_sand,
    matlock,
    phri_c,
    phri_s,
    py_table,
    reese_sand,
    stiff_clay,
    strong_rock,
    weak_rock,
)
from materials.plastic import elastic_plastic
from materials.power import power_law
from materials.soil import soil_spring
from materials.soil_rows import SoilSprings
from materials.surroundings import equivalent_depths, p_multipliers
from materials.tables import multilinear, multilinear_params
from materials.viscous import dashpot

__all__ = [
    "FibreSection",
    "SoilSprings",
    "api_clay",
    "api_clay_friction",
    "api_qz",
    "api_sand",
    "api_tz",
    "bilinear_qz",
    "bilinear_tz",
    "clough_params",
    "dashpot",
    "elastic_plastic",
    "equivalent_depths",
    "fibres",
    "iso_clay",
    "linear",
    "liquefied_sand",
    "matlock",
    "multilinear",
    "multilinear_params",
    "no_tension",
    "p_multipliers",
    "peak_oriented",
    "phri_c",
    "phri_s",
    "pipe_fibres",
    "power_law",
    "py_table",
    "qz_table",
    "reese_sand",
    "reinforced_fibres",
    "soil_spring",
    "stiff_clay",
    "strong_rock",
    "takeda_params",
    "tz_table",
    "weak_rock",
    "wet_stiff_clay",
]
