"""What the road bridge code makes of a case's site: its liquefaction."""

from pilefem.case import Case
from pilefem.standards import road
from pilefem.standards.coefficients import Coefficients


def liquefaction_of(case: Case, motion: str | None, coefficients: Coefficients) -> road.Liquefaction:
    """From the boring log where the case has [seismic]; else each layer's own DE."""
    if not (case.seismic and motion):
        return road.given_liquefaction(case.ground)
    site = road.site_of(case.ground, case.seismic, coefficients)
    khg = road.ground_coefficient(site, motion, coefficients, liquefaction=True)
    found = road.assess_liquefaction(case.ground, khg, motion, coefficients, case.seismic.liquefaction_formula)
    return found._replace(working=(site.period, *found.working)) if site.period else found
