"""Checks on soil curves that are given point by point."""

from collections.abc import Iterator, Sequence

from pilefem.errors import Problem
from pilefem.inputs.fields import SMALLEST
from pilefem.inputs.series import series_problems

MAX_CURVES = 200
MAX_POINTS = 100


def point_problems(x_key: str, x: Sequence[float], force_key: str, force: Sequence[float]) -> Iterator[Problem]:
    """A curve starts from the origin, which may be listed or left out."""
    yield from series_problems(x_key, x, force_key, force)
    if x[-1] < SMALLEST:
        yield Problem(x_key, "never leaves 0; give at least one point past the origin")
    elif x[0] < SMALLEST and (x[0] or force[0]):
        yield Problem(f"{force_key}[0]", f"must be 0 where {x_key} is 0; a curve starts from the origin")


def depth_problems(depths: Sequence[float | None]) -> Iterator[Problem]:
    """A lone curve needs no depth. Several go from the top down."""
    above = None
    for index, depth in enumerate(depths if len(depths) > 1 else ()):
        key = f"curves[{index}].depth"
        if depth is None:
            yield Problem(key, "missing; with several curves, give each its depth in m below the ground surface")
        elif above is not None and depth <= above:
            yield Problem(key, f"must be below the {above:g} m before it; list the curves from the top down")
        above = depth
