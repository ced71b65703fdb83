"""Static equilibrium, staged pushover and cycles of load."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence

from numpy.typing import ArrayLike

import femcore

# Where something unloads, the answer depends on the path. With these many steps that error is below 0.1 %.
STATIC_STEPS = 20
LEAST_PUSH_STEPS = 50
PUSH_STEPS = 100


def _at_least(least: int, steps: int) -> int:
    """A multiple of `steps`, so that the points asked for are among those found."""
    if steps < 1:
        raise ValueError(f"steps must be 1 or more, not {steps}")
    return steps * math.ceil(least / steps)


def static(
    path: femcore.Path,
    load: femcore.Load,
    *,
    steps: int | None = None,
    progress: Callable[[float], None] | None = None,
) -> bool:
    """Bring a load's factor to 1, in one step if the response is linear and no `steps` are asked for.

    False if there is no equilibrium; `path.failure` then says how far it got.

    Args:
        path: The path to carry on.
        load: One of the system's loads.
        steps: The least number of steps.
        progress: Called now and then with the share that is done.

    Examples:
        >>> import analyses, elements, femcore, materials
        >>> model = femcore.Model()
        >>> base, top = model.add_nodes([(0, 0, 0), (0, 0, 3)])
        >>> model.fix(base)
        >>> column = model.add(elements.bending(elements.Members.between(model, (base, top)), materials.linear, [9e3]))
        >>> load = femcore.Load().push(top, (10, 0, 0, 0, 0, 0))
        >>> system = femcore.System(model, [load])
        >>> analyses.static(femcore.Path(system), load)
        True
        >>> round(float(system.displacement(top)[0]), 6)  # H L^3 / 3 EI
        0.01
    """
    return path.apply(load, steps=_at_least(STATIC_STEPS, steps or 1), leap=steps is None, progress=progress)


def pushover(
    path: femcore.Path,
    push: femcore.Load,
    *,
    hold: Sequence[femcore.Load] = (),
    steps: int | None = None,
    control: tuple[int, ArrayLike] | None = None,
    to: float = 1.0,
    progress: Callable[[float], None] | None = None,
) -> bool:
    """Apply each load of `hold` in turn and keep it; then scale `push` until its factor is `to`.

    With `control = (node, global six-vector)`, `to` is that node's movement along the vector instead.
    False if there is no equilibrium; `path.failure` then says how far it got.

    Args:
        path: The path to carry on.
        push: The load that is scaled.
        hold: The loads that come first, and stay.
        steps: The least number of steps.
        control: `(node, global six-vector)`, to drive that movement and not the load's factor.
        to: The last factor, or with a `control`, the last movement in m or rad.
        progress: Called now and then with the share that is done.
    """
    count = _at_least(LEAST_PUSH_STEPS, steps or PUSH_STEPS)
    return all(static(path, load) for load in hold) and path.apply(
        push, to, steps=count, control=control, progress=progress
    )


def load_history(
    path: femcore.Path,
    load: femcore.Load,
    targets: Sequence[float],
    *,
    steps: int | None = None,
    control: tuple[int, ArrayLike] | None = None,
    progress: Callable[[float], None] | None = None,
) -> bool:
    """Drive a load to each of `targets` in turn: factors, or with a `control` as in `pushover`, movements.

    Args:
        path: The path to carry on.
        load: One of the system's loads.
        targets: Factors, or with a `control`, movements in m or rad.
        steps: The least number of steps.
        control: `(node, global six-vector)`, to drive that movement and not the load's factor.
        progress: Called now and then with the share that is done.
    """
    for done, target in enumerate(targets, start=1):
        if not path.apply(load, target, steps=_at_least(LEAST_PUSH_STEPS, steps or 1), control=control):
            return False
        if progress:
            progress(done / len(targets))
    return True
