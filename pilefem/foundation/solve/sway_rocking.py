"""The cheaper dynamic model: the piles replaced by a sway spring and a rocking spring from their own pushover."""

from itertools import chain
from typing import TypedDict

import numpy as np

import analyses
import elements
import femcore
import materials
from femcore.arrays import Array
from pilefem.errors import InputError
from pilefem.foundation.actions.kinds import GRAVITY, Force
from pilefem.foundation.model.frame import Frame
from pilefem.foundation.model.loads import frame_loads
from pilefem.foundation.planning.plan import Plan

REACH = 0.05  # of the collapse movement, to which the footing is pushed; the springs' last slopes go on from there
CLOSE = 0.005  # how near the corners keep to the curve, as a share of the force there
MOST_CORNERS = 24


class Springs(TypedDict, total=False):
    """The `vertical` stiffness (kN/m), and the corners of the other two: m and kN, or rad and kN m."""

    vertical: float
    sway: dict[str, list[float]]
    rocking: dict[str, list[float]]


def on_two_springs(plan: Plan) -> tuple[Frame, Springs]:
    """The footing and pier on those springs and a linear vertical one, and the springs for the summary.

    The push is the inertia of footing and pier. Each spring follows its own force against its own movement, so the
    coupling of sway and rocking is in them for that one ratio of moment to shear. Both unload by Masing's rule.
    """
    loading = plan.loading
    key = f"{plan.loading.key}.foundation"
    for action in chain.from_iterable(plan.group.actions[:-1]):
        if not isinstance(action, Force) or any(np.delete(action.forces, 2)):
            raise InputError.at(key, 'springs that are alike both ways can hold only vertical loads; use "piles"')
    bare = Frame(plan, bare=True)
    whole = Frame(plan)
    shear = bare.mass * GRAVITY
    moment = 0.0
    if plan.pier and loading.case.pier:
        height = loading.case.pier.height
        moment = height * (loading.case.pier.top_weight + plan.pier.springs.segments[0].mass * GRAVITY * height / 2)
    if not shear:
        raise InputError.at(key, "nothing above the piles has mass; give footing.weight or pier.top_weight")
    sway, settlement, rotation = loading.footing_vectors[:3]
    loaded = whole.slab.node
    held = frame_loads(whole)[:-1]
    push, weight = (
        femcore.Load().push(loaded, force) for force in (shear * sway + moment * rotation, shear * settlement)
    )
    path = femcore.Path(whole.system([*held, push, weight]))
    vertical = shear / _settlement_under(path.system, weight, loaded, settlement)
    carried = all(analyses.static(path, load) for load in held)
    start = len(path) - 1
    origin = float(path.movement(loaded, sway)[-1, 0])
    # Each stage is ten times the last, so that the elastic range is resolved as well as the plastic.
    for reach in REACH * plan.collapse * np.array([0.001, 0.01, 0.1, 1.0]):
        carried = carried and path.apply(push, origin + reach, steps=40, control=(loaded, sway))
    factor = path.factors(push)[start:]
    moved = path.movement([loaded] * 2, [sway, rotation])[start:]
    rising = slice(int(factor.argmax()) + 1)
    factor = factor[rising]
    moved = (moved - moved[0])[rising]
    if len(factor) < 2:
        raise InputError.at(key, 'the foundation cannot carry the held loads and a push; run with "piles" to see why')

    node = bare.slab.node
    axes = bare.model.axes[node]
    found = Springs(vertical=vertical)
    bare.model.add(elements.spring(node, (2,), materials.multilinear, [vertical], axes=axes))
    bare.model.fix(node, (1, 3, 5) if moment else (1, 3, 4, 5))
    for name, freedom, force, movement in (("sway", 0, shear, moved[:, 0]), ("rocking", 4, moment, moved[:, 1])):
        if not force or bare.model.fixed[node, freedom]:
            continue
        if not (np.diff(movement) > 0).all():
            raise InputError.at(key, f'the {name} does not grow with the push, so no spring stands for it; use "piles"')
        corners = _corners(movement, force * factor)
        params = materials.multilinear_params(corners)
        bare.model.add(elements.spring(node, (freedom,), materials.multilinear, params, axes=axes))
        found["sway" if name == "sway" else "rocking"] = dict(zip(("movement", "force"), corners, strict=True))
    return bare, found


def _settlement_under(system: femcore.System, load: femcore.Load, node: int, vector: Array) -> float:
    x = np.zeros(len(system.x))
    x[: system.equations] = system.solver_of_tangent()(system.load_vectors()[system.loads.index(load)])
    return float(system.reader(node, vector)(x[None])[0, 0])


def _corners(movement: Array, force: Array) -> tuple[list[float], list[float]]:
    """A few points of a rising curve from the origin, adding the worst missed until all are close."""
    kept = [0, 1, len(force) - 1]
    for _ in range(MOST_CORNERS):
        kept = sorted(set(kept))
        missed = abs(np.interp(movement[1:], movement[kept], force[kept]) / force[1:] - 1)
        if missed.max() < CLOSE:
            break
        kept.append(int(missed.argmax()) + 1)
    kept = sorted(set(kept))[1:]
    return movement[kept].tolist(), force[kept].tolist()
