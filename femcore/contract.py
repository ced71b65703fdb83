"""The contract of a force-deformation law. Built-in laws and a user's are made the same way."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from femcore.arrays import Array


class LawError(RuntimeError):
    """A law raised an exception or returned something that is not finite."""

    @classmethod
    def of(cls, law: "Law") -> "LawError":
        return cls(
            f"the law {law.name} raised an exception, read past its parameters or states, or returned a force or "
            "tangent that is not finite; femcore.conformance.check_law can tell which"
        )


@dataclass(frozen=True, eq=False)
class Law:
    """A pure function of deformation, parameters and committed state, compiled on first use. See `law`."""

    function: Callable[..., Any]
    scalar: bool
    components: int
    states: int | Callable[[int], int]
    linear_range: Callable[[Array], Array] | None
    symmetric: bool = True
    inner: "Law | None" = None  # a law that `function` calls through the global name `inner`
    params: tuple[str, ...] | None = None  # their names, if the law takes a fixed number
    compiled: dict[Any, Any] = field(default_factory=dict, repr=False)
    rate: bool = False  # whether `function` also takes the rate of deformation

    @property
    def name(self) -> str:
        return self.function.__name__ + (f"({self.inner.name})" if self.inner else "")

    @property
    def is_built_in(self) -> bool:
        return self.function.__module__.partition(".")[0] in ("materials", "elements")

    def own_states(self, params: int) -> int:
        """The states that this law keeps for each plane of a point with so many parameters."""
        return self.states(params) if callable(self.states) else self.states

    def state_size(self, params: int, planes: int) -> int:
        """The length of one point's state, with that of the law it wraps."""
        if self.params is not None and params != len(self.params):
            names = ", ".join(self.params)
            raise ValueError(f"the law {self.name} takes {len(self.params)} parameters ({names}), not {params}")
        own = self.own_states(params)
        if self.scalar:
            # In two planes a scalar law with history also keeps its direction; see kernels/resultant.py.
            size = own + 7 if planes > 1 and own else own
            return size + 1 + 2 * planes if self.rate else size  # the last step too; see kernels/rates.py
        return own * planes + (self.inner.state_size(params, planes) if self.inner else 0)

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "compiled": {}}


def is_timed(law: Law) -> bool:
    """Whether it, or the law that it wraps, depends on rate. Its compiled form then needs `with_interval`."""
    return law.rate or bool(law.inner and is_timed(law.inner))


def with_interval(law: Law, params: Array, interval: float = 0.0) -> Array:
    """`params[point]` as the compiled law takes them: a law of rate has the step's length (s) last, or 0 at rest."""
    return np.column_stack([params, np.full(len(params), interval)]) if is_timed(law) else params


def first_step(law: Law, params: Array, deformation: float) -> tuple[float, float]:
    """The force and tangent of a law of one component, after one slow step from rest. It runs as plain Python."""
    state, trial = np.zeros((2, law.own_states(len(params))))
    if law.rate:
        return law.function(np.float64(deformation), *np.zeros(2), params.copy(), state, trial)[:2]
    if law.scalar:
        return law.function(np.float64(deformation), params.copy(), state, trial)
    force = np.zeros(1)
    tangent = np.zeros((1, 1))
    law.function(np.array([deformation]), params.copy(), state, trial, force, tangent)
    return force.item(), tangent.item()


def _names(params: Sequence[str] | None) -> tuple[str, ...] | None:
    if params is None:
        return None
    if isinstance(params, str) or not all(isinstance(name, str) for name in params) or len(set(params)) < len(params):
        raise ValueError(f'params is a sequence of different names, such as ("k", "pu"), not {params!r}')
    return tuple(params)


def law(
    *,
    params: Sequence[str] | None = None,
    states: int | Callable[[int], int] = 0,
    linear_range: Callable[[Array], Array] | None = None,
) -> Callable[[Callable[..., Any]], Law]:
    """Make a law of `function(deformation, params, state, trial) -> (force, tangent)`, which Numba must compile.

    `deformation` is a number; `params` and the committed `state` are read-only arrays. Every entry of `trial` must be
    written on every call; it becomes `state` if the step is kept. All states start at zero. The
    function may call plain Python functions of its module, which are compiled with it.

    Used in two planes, the law acts on the resultant, and so must be the same in both senses.

    Args:
        params: The names of the parameters, in order. A row of any other length is then refused.
        states: How many numbers each point remembers, or a function of the number of parameters that says so.
        linear_range: Given a row of parameters for each point, it returns the size of deformation up to which a fresh
            point is linear and remembers nothing. The solver then skips such points.
    """
    return lambda function: Law(function, True, 1, states, linear_range, params=_names(params))


def rate_law(
    *, params: Sequence[str] | None = None, states: int | Callable[[int], int] = 0
) -> Callable[[Callable[..., Any]], Law]:
    """Make a law of `function(deformation, rate, interval, params, state, trial) -> (force, stiffness, damping)`.

    `rate` is the change of the deformation in a second, and `interval` the step's length in s, with which a state can
    creep or relax. Both are zero in a static analysis. `stiffness` is the slope of the force against the deformation,
    and `damping` its slope against the rate. The rest is as for `law`.

    In two planes the force at no rate acts on the resultant, and what the rate adds acts along the velocity.

    Args:
        params: The names of the parameters, in order.
        states: How many numbers each point remembers, or a function of the number of parameters that says so.

    Examples:
        >>> import femcore
        >>> @femcore.rate_law(params=("k", "c"))
        ... def kelvin(y, rate, interval, params, state, trial):
        ...     return params[0] * y + params[1] * rate, params[0], params[1]
        >>> force, _ = femcore.trace(kelvin, [1000, 50], [0.01, 0.02, 0.03], interval=0.1)
        >>> round(float(force[-1]), 6)  # 1000 x 0.03 + 50 x 0.1
        35.0
    """
    return lambda function: Law(function, True, 1, states, None, params=_names(params), rate=True)


def vector_law(
    *,
    params: Sequence[str] | None = None,
    components: int = 1,
    states: int | Callable[[int], int] = 0,
    linear_range: Callable[[Array], Array] | None = None,
    symmetric: bool = True,
) -> Callable[[Callable[..., Any]], Law]:
    """Make a law of `function(deformation, params, state, trial, force, tangent)`, which fills its last three arrays.

    The law couples `components` deformations. Where an element has two planes, it gets the components of one plane and
    then those of the other, and `states` for each; it must then have no preferred direction. `tangent[i, j]` is
    d force[i] / d deformation[j]; say so if it is not `symmetric`. The rest is as for `law`.

    Args:
        params: The names of the parameters, in order. A row of any other length is then refused.
        components: How many deformations it couples in each plane.
        states: How many numbers each point remembers, or a function of the number of parameters that says so.
        linear_range: Given a row of parameters for each point, it returns the size of deformation up to which a fresh
            point is linear and remembers nothing. The solver then skips such points.
        symmetric: Whether its tangent is.
    """
    return lambda function: Law(function, False, components, states, linear_range, symmetric, params=_names(params))
