"""The standards that a case can name, and which of them each overridden coefficient belongs to."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import NamedTuple, Protocol

from pilefem.case import CappingRingHead, Case, PhcSection
from pilefem.case.options import ROAD_STANDARDS
from pilefem.design.building.springs import AijSprings
from pilefem.design.port.springs import PortSprings
from pilefem.design.railway.springs import RailwaySprings
from pilefem.design.road.springs import RoadSprings
from pilefem.errors import Problem
from pilefem.foundation.actions.loading import Loading
from pilefem.foundation.standard import StandardSprings
from pilefem.inputs.messages import key_part, raise_if_any, suggestion
from pilefem.standards import building, port, railway, road
from pilefem.standards.coefficients import Coefficient, Coefficients
from pilefem.standards.road import edition_1996


class Rules(Protocol):
    """A package of `pilefem.standards`."""

    @property
    def COEFFICIENTS(self) -> Mapping[str, Coefficient]: ...

    def coefficients(self, overrides: Mapping[str, float], /) -> Coefficients: ...


class Rulebook(NamedTuple):
    """A standard reads those coefficients of its `rules` whose names begin with `prefix`."""

    springs: Callable[[Loading, Coefficients], StandardSprings]
    rules: Rules
    prefix: str = ""


# The keys are those of `pilefem.case.options.Standard`.
STANDARDS = {
    "jra-2012": Rulebook(RoadSprings, road),
    "jra-1996": Rulebook(RoadSprings, edition_1996),
    "aij-2019": Rulebook(partial(AijSprings, edition=2019), building, "aij_"),
    "aij-2001": Rulebook(partial(AijSprings, edition=2001), building, "aij_"),
    "railway-1999": Rulebook(RailwaySprings, railway),
    "port-1999": Rulebook(PortSprings, port),
}


def standard_springs(loading: Loading) -> StandardSprings | None:
    """Of the standard in force in one analysis, if any is."""
    if not (name := loading.standard):
        return None
    return STANDARDS[name].springs(loading, coefficients_of(loading.case, STANDARDS[name].rules))


def coefficients_of(case: Case, rules: Rules) -> Coefficients:
    """With those of the case's overrides that belong to these rules."""
    return rules.coefficients({name: value for name, value in case.coefficients.items() if name in rules.COEFFICIENTS})


def check_coefficients(case: Case) -> None:
    """Every override must belong to a rule that some analysis uses."""
    if not case.coefficients:
        return
    named = {analysis.standard or case.standard for analysis in case.analyses.values()}
    named |= {case.standard} if case.design else set()
    in_use = [(book.rules, book.prefix) for name, book in STANDARDS.items() if name in named]
    types = [case.pile_types[entry.type] for entry in case.piles]
    sections = [section for kind in types for _, _, section in kind.segments]
    if any(isinstance(kind.head, CappingRingHead) for kind in types):
        in_use.append((building, "ring_"))
    by_road = named <= set(ROAD_STANDARDS)
    if any(isinstance(section, PhcSection) and (section.allowable or not by_road) for section in sections):
        in_use.append((building, "phc_"))
    if any(section.allowable for section in sections):
        in_use.append((building, "phc_shear_factor"))
    valid = [name for rules, prefix in in_use for name in rules.COEFFICIENTS if name.startswith(prefix)]

    def problems() -> Iterator[Problem]:
        if not valid:
            yield Problem("coefficients", "would be ignored, as no standard is in force; set one, or remove them")
            return
        for name in case.coefficients:
            if name in valid:
                continue
            if any(name in book.rules.COEFFICIENTS for book in STANDARDS.values()):
                message = "would be ignored, as it belongs to a rule that no analysis uses; remove it"
            else:
                message = f"the rules in force have no such coefficient; {suggestion(name, valid)}"
            yield Problem(f"coefficients.{key_part(name)}", message)

    raise_if_any(problems())
