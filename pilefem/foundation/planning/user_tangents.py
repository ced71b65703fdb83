"""Whether a user's law gives the true slope of its force. The law runs as plain Python, so nothing is compiled."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from femcore import Law
from femcore.arrays import Array
from femcore.contract import first_step
from pilefem.foundation.springs.derivation import Group
from pilefem.foundation.springs.records import PileSprings, SoilCurve

WRONG = 0.05  # share by which a tangent may miss the slope, and Newton's method hardly notice
_MOVEMENTS = np.array([1.1e-4, 1.3e-3, 1.7e-2, 0.11])  # in diameters; not round, so as to miss a table's corners
_TURNS = _MOVEMENTS / 5  # rad, or 1/m


def wrong_tangents(group: Group) -> dict[str, str]:
    """A sentence for each of the users' laws whose tangent is not the slope of its force, by the law's name."""
    found: dict[str, str] = {}
    for springs in dict.fromkeys(group.piles):
        for law, params, sizes in _users_laws(springs):
            # A law that raises is reported where it is built or solved.
            with suppress(ArithmeticError, LookupError, ValueError), np.errstate(all="ignore"):
                if law.name not in found and (fault := _fault(law, params, sizes)):
                    found[law.name] = fault
    return found


def _users_laws(springs: PileSprings) -> Iterator[tuple[Law, Array, Array]]:
    """Each law, with a typical row of its parameters and some deformations at which to try it."""
    soils: list[tuple[SoilCurve | None, float]] = []
    for layer in springs.layers:
        middle = (layer.distance[0] + layer.distance[-1]) / 2
        soils += [(layer.curve, middle), (springs.t_z.shaft.get(layer.layer) if springs.t_z else None, middle)]
    if springs.t_z:
        soils.append((springs.t_z.tip, springs.length))
    for curve, distance in soils:
        if curve and not curve.law.is_built_in:
            width = springs.segments[0].width
            depth = np.array([max(springs.depth_at(distance), 0.0)])
            yield curve.law, curve.at(depth, width).params[0], width * _MOVEMENTS
    segments = [one for segment in springs.segments for one in (segment, segment.across) if one]
    for table in (springs.joint.curve if springs.joint else None, *(segment.bending for segment in segments)):
        if table and table.user:
            yield table.user.law, np.array(table.user.params), _TURNS


def _fault(law: Law, params: Array, sizes: Array) -> str | None:
    for size in sizes.tolist():
        force, tangent = first_step(law, params, size)
        slopes = [(first_step(law, params, size + step)[0] - force) / step for step in (1e-6 * size, -1e-6 * size)]
        # A kink may lie on one side, and a plateau may be given a trace of stiffness.
        if all(abs(tangent - slope) > WRONG * abs(slope) + 1e-3 * abs(force) / size for slope in slopes):
            return (
                f"the law {law.name} gives a tangent of {tangent:.4g} at a deformation of {size:.3g}, where its force "
                f"has a slope of {slopes[0]:.4g}; mend the tangent, which femcore.check_law tests"
            )
    return None
