"""The force on a footing's front in a linear analysis, held against the passive pressure."""

from functools import partial

import numpy as np

from pilefem.design.road.ground import front_capacities
from pilefem.design.road.springs import RoadSprings
from pilefem.foundation.actions.kinds import GroundMovement
from pilefem.foundation.recovery.solution import Solution
from pilefem.foundation.springs.derivation import Group
from pilefem.foundation.standard import Requirement, Solve
from pilefem.standards.blanks import if_known
from pilefem.standards.working import Check, Derived

_SUBJECT = "The pressure on the footing's front"


def front_requirements(group: Group, rules: RoadSprings) -> list[Requirement]:
    if not group.front:
        return []
    if capacities := if_known(rules.ground, partial(front_capacities, group, rules.liquefied)):
        return [Requirement(_SUBJECT, ("front_resistance",), partial(_judge, capacities))]
    return [Requirement(_SUBJECT, reason="its limit needs the strength and the unit weight of the soil there")]


def _judge(capacities: list[Derived], solution: Solution, solve: Solve) -> None:
    """A footing that rocks presses on two opposite faces, and each has the whole capacity."""
    group = solution.group
    loading = group.loading
    moved = loading.footing_vectors.T @ solution.state().footing
    moving = [action for action in loading.actions[-1] if isinstance(action, GroundMovement)]
    forces = np.zeros((2, 2))  # by axis and sense
    for spring in group.front:
        depth = np.array(loading.case.footing.depth - spring.height)
        stretch = moved @ spring.vector - sum(action.at(depth)[spring.axis] for action in moving)
        forces[spring.axis, int(stretch < 0)] += spring.stiffness * abs(stretch)
    faces = [(Check(float(forces[axis].max()), one.value, "kN"), one) for axis, one in enumerate(capacities)]
    solution.checks["front_resistance"], capacity = max(faces, key=lambda face: face[0].utilisation)
    solution.working.append(capacity)
