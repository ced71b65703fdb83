"""Loads that are factored sums of other loads."""

import math
from collections.abc import Iterator, Mapping, Sequence
from graphlib import CycleError, TopologicalSorter
from typing import Any, NamedTuple

import numpy as np

from pilefem.case.loads import GroundDisplacement, Load, components, in_plan
from pilefem.errors import Problem
from pilefem.inputs.fields import plain
from pilefem.inputs.messages import key_part, shown, suggestion


class Part(NamedTuple):
    """The keys of the named `load` other than `combine`, times a `factor`."""

    name: str
    factor: float
    load: Load


class Combination(Load):
    """A sum of `parts`, which are applied each as it is. Its other keys hold their totals, for a standard to read.

    Where the parts differ, `at` is "pier-top", and `inertia` is the size of the resultant.
    """

    parts: tuple[Part, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        """The totals, as the keys of a plain load."""
        return {key: plain(value) for key in Load.model_fields if (value := getattr(self, key))}


def parts_of(name: str, load: Load) -> tuple[Part, ...]:
    """Those of a combination; any other load is its own."""
    return load.parts if type(load) is Combination else (Part(name, 1.0, load),)


def resolved(loads: Mapping[str, Load], name: str) -> Load:
    """The named load, as a `Combination` if it combines others. What `combination_problems` refuses is left out."""
    load = loads[name]
    if not load.combine:
        return load
    parts = [Part(own, factor, loads[own]) for own, factor in _factors(loads, name).items() if factor]
    pushing = [part.load for part in parts if _has_direction(part.load)]
    stated = [part.load for part in parts if "direction" in part.load.model_fields_set]
    first = load if "direction" in load.model_fields_set else next(iter([*pushing, *stated]), load)
    return summed(parts, first.direction)


def summed(parts: Sequence[Part], direction: float) -> Combination:
    """The sum of some loads, whose results are taken along `direction` (degrees)."""
    parts = [Part(own, factor * share, one) for name, factor, load in parts for own, share, one in parts_of(name, load)]
    forces = sum((part.factor * np.array(components(part.load)) for part in parts), np.zeros(6))
    inertia = sum((factor * load.inertia * np.array(in_plan(load.direction)) for _, factor, load in parts), np.zeros(2))
    axial = [factor * np.array(load.axial) for _, factor, load in parts if load.axial]
    turned = [(math.copysign(1, np.dot(in_plan(part.load.direction), in_plan(direction))), part) for part in parts]
    totals: dict[str, Any] = dict(zip(("Fx", "Fy", "Fz", "Mx", "My", "Mz"), forces.tolist(), strict=True))
    return Combination.model_construct(
        **totals,
        parts=tuple(parts),
        direction=direction,
        at="pier-top" if any(part.load.at == "pier-top" for part in parts) else "footing",
        inertia=math.copysign(math.hypot(*inertia), inertia @ in_plan(direction)),
        axial=tuple(map(sum, zip(*[one.tolist() for one in axial], strict=False))) or None,
        ground_displacement=_table([(sign * part.factor, part.load.ground_displacement) for sign, part in turned]),
        ground_settlement=_table([(part.factor, part.load.ground_settlement) for part in parts]),
        on_piles=tuple(one._scaled(factor, load.direction) for _, factor, load in parts for one in load.on_piles),
    )


def combination_problems(loads: Mapping[str, Load]) -> Iterator[Problem]:
    """Names that are unknown or lead round in a circle, and loads that cannot be summed."""
    combined = {name: load.combine for name, load in loads.items() if load.combine}
    if not combined:
        return
    try:
        TopologicalSorter(combined).prepare()
    except CycleError as error:
        circle = error.args[1]
        fault = f"leads back to itself ({' to '.join(map(shown, reversed(circle)))})"
        yield Problem(f"loads.{key_part(circle[0])}.combine", f"{fault}; remove one of these names")
        return
    for name, factors in combined.items():
        key = f"loads.{key_part(name)}.combine"
        for own in factors:
            if own not in loads:
                cure = suggestion(own, loads.keys() - {name})
                yield Problem(f"{key}.{key_part(own)}", f"no load is named {shown(own)}; {cure}")
        whole = resolved(loads, name)
        for own, _, load in parts_of(name, whole):
            if load.spreading or load.ground_spreading:
                cure = "hold the other loads, and push with that one"
                yield Problem(key, f"the lateral spreading of {shown(own)} cannot be factored or summed; {cure}")
            if load.ground_displacement and (load.direction - whole.direction) % 180:
                cure = f"give {shown(name)} direction = {load.direction:g}, or hold one of the loads"
                yield Problem(key, f"the ground of {shown(own)} moves across this load's direction; {cure}")


def _factors(loads: Mapping[str, Load], name: str) -> dict[str, float]:
    """The whole factor on each load that the named one reaches, itself first."""
    reached: dict[str, Mapping[str, float]] = {}
    waiting = [name]
    while waiting:
        if (own := waiting.pop()) not in reached:
            reached[own] = {one: factor for one, factor in (loads[own].combine or {}).items() if one in loads}
            waiting += reversed(list(reached[own]))
    factors = dict.fromkeys(reached, 0.0) | {name: 1.0}
    try:
        order = list(TopologicalSorter(reached).static_order())
    except CycleError:
        return dict.fromkeys(reached, 1.0)
    for own in reversed(order):
        for one, factor in reached[own].items():
            factors[one] += factors[own] * factor
    return factors


def _has_direction(load: Load) -> bool:
    return bool(load.H or load.M or load.inertia or load.ground_displacement or load.on_piles)


def _table(terms: Sequence[tuple[float, GroundDisplacement | None]]) -> GroundDisplacement | None:
    """The factored sum of some tables, at the depths of them all."""
    if not (tables := [(factor, table) for factor, table in terms if table]):
        return None
    depth = sorted({depth for _, table in tables for depth in table.depth})
    value = np.sum([factor * np.interp(depth, table.depth, table.value) for factor, table in tables], axis=0)
    return GroundDisplacement.model_construct(depth=tuple(depth), value=tuple(value.tolist()))
