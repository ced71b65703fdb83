"""The level 2 coefficients of a pier's foundation."""

import math
from typing import NamedTuple

from pilefem.standards.coefficients import Coefficients
from pilefem.standards.reading import Reading
from pilefem.standards.road.seismic import Site, seismic_coefficient, zone_factor
from pilefem.standards.working import Derived


class PierDemand(NamedTuple):
    """`khp` loads the foundation. A `strong` pier has so much in reserve over `khc` that its foundation may yield."""

    khp: Derived
    khc: Derived
    strong: bool


def pier_demand(
    site: Site, motion: str, period: float | None, ultimate_kh: float, ductility: float, coefficients: Coefficients
) -> PierDemand:
    """khp = min(1.1 khu, cz khc0), since a pier that stays elastic passes on no more than it receives.

    khc = max(cz khc0 / sqrt(2 mu_a - 1), 0.4 cz) for the pier's allowable `ductility`; it is strong from khu = 1.5 khc.
    """
    read = Reading(coefficients)
    elastic = read.take(seismic_coefficient(site, motion, period, coefficients))
    least = read["khc_min"] * zone_factor(site, motion, read)
    required = max(elastic / math.sqrt(2 * ductility - 1), least)
    passed_on = read["pier_overstrength"] * ultimate_kh
    if coefficients["pier_elastic_cap"] * max(elastic, least) < passed_on:
        passed_on = read["pier_elastic_cap"] * max(elastic, least)
    strong = ultimate_kh >= read["pier_strength_margin"] * required
    inputs = {"khu": ultimate_kh, "cz khc0": elastic, "mu_a": ductility}
    return PierDemand(
        read.derived("khp", passed_on, "", "khp = min(cdF khu, max(cz khc0, 0.4 cz))", inputs),
        read.derived("khc", required, "", "khc = max(cz khc0 / sqrt(2 mu_a - 1), 0.4 cz)", inputs),
        strong,
    )


def pier_response_coefficient(site: Site, motion: str, period: float | None, coefficients: Coefficients) -> Derived:
    """khF = cD cz khc0, for the energy rule."""
    read = Reading(coefficients)
    elastic = read.take(seismic_coefficient(site, motion, period, coefficients))
    damping = read["pier_damping_factor"]
    return read.derived("khF", damping * elastic, "", "khF = cD cz khc0", {"cD": damping, "cz khc0": elastic})
