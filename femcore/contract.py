"""The contract of a force-deformation law. Built-in laws and a user's are made the same way."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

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
            return own + 7 if planes > 1 and own else own
        return own * planes + (self.inner.state_size(params, planes) if self.inner else 0)

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "compiled": {}}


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
