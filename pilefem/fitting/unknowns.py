"""The inputs that are fitted: where each starts, and how far it may go."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from pilefem.case import Case
from pilefem.case.variants import grid
from pilefem.case.variants.keys import Route, in_base_units, routes_of, value_at
from pilefem.case.variants.variation import Variation
from pilefem.design.registry import standards_of
from pilefem.errors import InputError
from pilefem.inputs.fields import number
from pilefem.inputs.messages import raise_if_any, refusal, shown, under
from pilefem.sensitivity.axes import Axis, axis_of, furthest

Bound = float | str | None
Bounds = tuple[Bound, Bound] | None

_REACH = math.log(1000)  # along an axis, where no bound is given


class Unknown(NamedTuple):
    """`low` and `high` are places on the axis."""

    axis: Axis
    low: float
    high: float


def unknowns(case: Case, vary: Mapping[str, Bounds]) -> list[Unknown]:
    """Raises `InputError` for each key that names no number of the case, and for bounds that cannot be."""
    if not vary:
        raise InputError.at("vary", 'names no input; give a key such as "ground.layers[0].c"')
    found = []
    problems = []
    readable: list[str] = []
    for key, bounds in vary.items():
        try:
            routes_of(key)
            readable.append(key)
            variation = Variation(case, readable)
            variation.check(key)
            found.append(_unknown(variation, key, bounds or (None, None)))
        except InputError as error:
            problems += under(key, error.problems)
    raise_if_any(problems)
    return found


def _unknown(variation: Variation, key: str, bounds: tuple[Bound, Bound]) -> Unknown:
    case = variation.base
    low, high = (_bound(variation, key, one) for one in bounds)
    if low is not None and high is not None and low >= high:
        raise refusal(f"has the bounds {low:g} and {high:g}; give the lower first")
    given = [_given(case, route) for route in variation.routes[key]]
    start = None if None in given else sum(filter(None, given)) / len(given)
    outside = start is None or (low is not None and start < low) or (high is not None and start > high)
    if outside and low is not None and high is not None:
        start = math.sqrt(low * high) if low > 0 else (low + high) / 2
    elif start is None:
        raise refusal("has no value in the case to start from; give it one there, or give both bounds")
    elif outside:
        start = low if low is not None else high
    assert start is not None
    case.replace({key: start})
    axis = axis_of(case, key, start)
    if axis.whole or any(grid.is_grid(route) and route[3] in ("rows", "columns") for route in variation.routes[key]):
        raise refusal("is a whole number, which cannot be fitted; try its values in a study")
    lowest = -_REACH if low is None else max(axis.place(low), -3 * _REACH)
    highest = _REACH if high is None else axis.place(high)
    lowest, highest = furthest(case, axis, lowest), furthest(case, axis, highest)
    if not lowest < highest:
        raise refusal("has no room to move within its bounds; widen them")
    return Unknown(axis, lowest, highest)


def _bound(variation: Variation, key: str, given: Bound) -> float | None:
    """A bare number may lie outside what the key takes, as 0 does for a modulus."""
    if given is None:
        return None
    try:
        return float(number().read(given))
    except InputError:
        if isinstance(given, str) and (value := variation.number(key, given)) is not None:
            return value
        raise refusal(f"cannot have the bound {shown(given)}; give a number, with a unit of its kind if any") from None


def _given(case: Case, route: Route) -> float | None:
    if grid.is_grid(route):
        return grid.measured(value_at(case, route[:2]), str(route[3]))
    value = value_at(case, route)
    if value is None and route[0] == "coefficients":
        tables = (standard.coefficients.table for standard in standards_of(case).values())
        return next((table[str(route[1])].value for table in tables if route[1] in table), None)
    if isinstance(value, tuple) and len(set(value)) == 1 and in_base_units(case, route, repr(value[0])) is not None:
        value = value[0]  # one number may stand for a pair
    if isinstance(value, tuple):
        raise refusal("is a list; fit its entries, as KEY[0] and KEY[1]")
    if value is not None and type(value) not in (int, float):
        raise refusal("is not a number, so it cannot be fitted; try its values in a study")
    return value
