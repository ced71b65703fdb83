"""From the name of a standard to its class, and which rule each overridden coefficient belongs to."""

from collections.abc import Iterator
from functools import cache
from pkgutil import resolve_name

from pilefem.case import Case
from pilefem.case.standards import STANDARDS
from pilefem.design.building import precast
from pilefem.design.no_standard import NoStandard
from pilefem.errors import Problem
from pilefem.foundation.standard import Standard
from pilefem.inputs.messages import key_part, raise_if_any, suggestion
from pilefem.standards import building

_imported = cache(resolve_name)


def standard_class(name: str | None) -> type[Standard]:
    """The class that is listed under this name in `pilefem.case.standards`."""
    found: type[Standard] = _imported(STANDARDS[name]) if name else NoStandard
    return found


def standards_of(case: Case) -> dict[str | None, Standard]:
    """Each standard that is in force in some analysis, by name. Every override must belong to a rule in use."""
    names = [analysis.standard or case.standard for analysis in case.analyses.values()]
    if case.design:
        names.append(case.standard)
    classes = {name: standard_class(name) for name in names}
    if case.coefficients:
        raise_if_any(_unused_overrides(case, list(classes.values())))
    return {name: kind(name, case) for name, kind in classes.items()}


def _unused_overrides(case: Case, in_force: list[type[Standard]]) -> Iterator[Problem]:
    valid = [name for kind in in_force for name in kind.table]
    valid += precast.coefficients_in_use(case, in_force)
    if not valid:
        yield Problem("coefficients", "would be ignored, as no standard is in force; set one, or remove them")
        return
    for name in case.coefficients:
        if name in valid:
            continue
        if name in building.COEFFICIENTS or any(name in standard_class(other).table for other in STANDARDS):
            message = "would be ignored, as it belongs to a rule that no analysis uses; remove it"
        else:
            message = f"the rules in force have no such coefficient; {suggestion(name, valid)}"
        yield Problem(f"coefficients.{key_part(name)}", message)
