"""The laws and parameters for tables of corners."""

from collections.abc import Iterator, Sequence

import materials
from femcore import Law
from femcore.arrays import Array
from pilefem.foundation.springs.records import Curve

_RULES = {"clough": materials.clough_params, "takeda": materials.takeda_params}


def by_law(curves: Sequence[Curve | None]) -> Iterator[tuple[Law, list[int], Array]]:
    """For each rule of unloading: its law, which of the curves follow it, and a row of parameters for each of those."""
    alike: dict[tuple[str, float | None], dict[int, Curve]] = {}
    for index, curve in enumerate(curves):
        if curve:
            alike.setdefault((curve.hysteresis, curve.exponent), {})[index] = curve
    for (rule, exponent), chosen in alike.items():
        tables = [curve[:2] for curve in chosen.values()]
        if rule == "masing":
            yield materials.multilinear, list(chosen), materials.multilinear_params(*tables)
        else:
            given = {} if exponent is None else {"exponent": exponent}
            corners = [curve.yield_corner for curve in chosen.values()]
            yield materials.peak_oriented, list(chosen), _RULES[rule](*tables, yield_corner=corners, **given)
