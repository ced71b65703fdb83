"""The laws and parameters for the curves of members and joints."""

from collections.abc import Iterator, Sequence

import numpy as np

import materials
from femcore import Law
from femcore.arrays import Array
from pilefem.foundation.springs.records import Curve

_RULES = {"clough": materials.clough_params, "takeda": materials.takeda_params}


def by_law(curves: Sequence[Curve | None]) -> Iterator[tuple[Law, list[int], Array]]:
    """For each rule of unloading or user's law: the law, which of the curves follow it, and a row for each of those."""
    alike: dict[tuple[str | Law, float | None], dict[int, Curve]] = {}
    for index, curve in enumerate(curves):
        if curve:
            alike.setdefault((curve.user.law if curve.user else curve.hysteresis, curve.exponent), {})[index] = curve
    for (rule, exponent), chosen in alike.items():
        tables = [(curve.deformation, curve.force) for curve in chosen.values()]
        if isinstance(rule, Law):
            yield rule, list(chosen), np.array([curve.user.params for curve in chosen.values() if curve.user], float)
        elif rule == "masing":
            yield materials.multilinear, list(chosen), materials.multilinear_params(*tables)
        else:
            given = {} if exponent is None else {"exponent": exponent}
            corners = [curve.yield_corner for curve in chosen.values()]
            yield materials.peak_oriented, list(chosen), _RULES[rule](*tables, yield_corner=corners, **given)
