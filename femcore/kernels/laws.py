"""Compiling a law into a C function that serves a whole block of points in one call."""

import inspect
import threading
import types
from pathlib import Path
from typing import Any

import numba
import numpy as np

from femcore.arrays import Array
from femcore.contract import Law, LawError
from femcore.kernels import resultant
from femcore.kernels.compiler import OPTIONS, cached, call, entry

_SHIPPED = Path(__file__).parents[2]
_LOCK = threading.Lock()
_SIGNATURE = numba.int64(*[numba.int64] * 3, *[numba.types.CPointer(numba.float64)] * 6)

# Replaced for each law when it is compiled. A closure would do the same, but defeats Numba's cache.
inner: Any = None
SIZE = 0


def _all_points(count: int, params_size: int, state_size: int, e: Any, p: Any, s: Any, t: Any, f: Any, k: Any) -> int:
    deformation, force = numba.carray(e, (count, SIZE)), numba.carray(f, (count, SIZE))
    state, trial = numba.carray(s, (count, state_size)), numba.carray(t, (count, state_size))
    params, tangent = numba.carray(p, (count, params_size)), numba.carray(k, (count, SIZE, SIZE))
    total = 0.0
    for i in range(count):
        inner(deformation[i], params[i], state[i], trial[i], force[i], tangent[i])
        for c in range(SIZE):
            total += force[i, c] + tangent[i, c, c]
    # An exception gives the caller 0 too.
    return 1 if abs(total) < np.inf else 0


def _with(function: Any, **names: Any) -> Any:
    """A copy of `function` that sees other values for some of its globals."""
    return types.FunctionType(function.__code__, {**function.__globals__, **names}, function.__name__)


def _inlined(function: Any) -> Any:
    return numba.njit(no_cpython_wrapper=True, no_cfunc_wrapper=True, forceinline=True, **OPTIONS)(function)


def _vector_form(law: Law, planes: int) -> Any:
    function = _inlined(_with(law.function, inner=_vector_form(law.inner, planes)) if law.inner else law.function)
    if law.scalar:
        return _inlined(_with(resultant.on_resultant if planes > 1 else resultant.in_one_plane, inner=function))
    return function


def _folders(law: Law) -> list[Path]:
    return [Path(inspect.getfile(law.function)).parent, *(_folders(law.inner) if law.inner else [])]


def address(law: Law, planes: int) -> int:
    """Where the compiled law is. Shipped laws are cached on disk; any other is compiled once in a process."""
    with _LOCK:
        if planes not in law.compiled:
            function = _with(_all_points, inner=_vector_form(law, planes), SIZE=planes * law.components)
            function.__qualname__ = f"{law.name.replace('(', '_of_').replace(')', '')}_in_{planes}"
            folders = _folders(law)

            def compiler(cache: bool) -> Any:
                return numba.cfunc(_SIGNATURE, cache=cache, **OPTIONS)

            try:
                if all(folder in (_SHIPPED / "materials", _SHIPPED / "elements") for folder in folders):
                    law.compiled[planes] = cached(compiler, function, *folders)
                else:
                    law.compiled[planes] = compiler(cache=False)(function)
            except numba.core.errors.NumbaError as error:
                raise LawError(f"Numba cannot compile the law {law.name}:\n{error}") from error
    return int(law.compiled[planes].address)


@entry
def follow_history(law: int, deformation: Array, params: Array, states: Array, force: Array, tangent: Array) -> bool:
    """Drive points through `deformation[step, point, component]`, committing each step. `states` is two buffers."""
    for step in range(len(deformation)):
        arguments = (
            len(params),
            params.shape[1],
            states.shape[2],
            np.int64(deformation[step].ctypes.data),
            np.int64(params.ctypes.data),
            np.int64(states[step % 2].ctypes.data),
            np.int64(states[1 - step % 2].ctypes.data),
            np.int64(force[step].ctypes.data),
            np.int64(tangent.ctypes.data),
        )
        if call(law, arguments) == 0:
            return False
    return True
