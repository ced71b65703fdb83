"""What the road bridge code makes of a case's site: its edition, its ground class and its liquefaction."""

from pilefem.case import Case
from pilefem.standards import road
from pilefem.standards.coefficients import Coefficients
from pilefem.standards.road import edition_1996


def road_coefficients(case: Case) -> Coefficients:
    """Of the case's own edition."""
    overrides = {name: value for name, value in case.coefficients.items() if name in road.COEFFICIENTS}
    return (edition_1996.coefficients if case.standard == "jra-1996" else road.coefficients)(overrides)


def liquefaction_of(case: Case, motion: str | None, coefficients: Coefficients) -> road.Liquefaction:
    """From the boring log where the case has [seismic]; else each layer's own DE."""
    if not (case.seismic and motion):
        return road.given_liquefaction(case.ground)
    site = road.site_of(case.ground, case.seismic, coefficients)
    khg = road.ground_coefficient(site, motion, coefficients, liquefaction=True)
    found = road.assess_liquefaction(case.ground, khg, motion, coefficients, case.seismic.liquefaction_formula)
    return found._replace(working=(site.period, *found.working)) if site.period else found
