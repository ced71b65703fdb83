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
from femcore.kernels import rates, resultant
from femcore.kernels.cache import notices
from femcore.kernels.compiler import OPTIONS, c_function, call, entry
from femcore.kernels.newton import largest

_CACHED = tuple(Path(__file__).parents[2] / folder for folder in ("materials", "elements"))
_LOCK = threading.Lock()
_SIGNATURE = numba.int64(*[numba.int64] * 3, *[numba.types.CPointer(numba.float64)] * 6)

# Replaced for each law when it is compiled.
inner: Any = None
SIZE = 0


def _each_point(count: int, params_size: int, state_size: int, e: Any, p: Any, s: Any, t: Any, f: Any, k: Any) -> int:
    deformation = numba.carray(e, (count, SIZE))
    force = numba.carray(f, (count, SIZE))
    state = numba.carray(s, (count, state_size))
    trial = numba.carray(t, (count, state_size))
    params = numba.carray(p, (count, params_size))
    tangent = numba.carray(k, (count, SIZE, SIZE))
    for i in range(count):
        inner(deformation[i], params[i], state[i], trial[i], force[i], tangent[i])
    most = largest(numba.carray(f, force.size), np.int64(0), force.size)
    return 1 if most + largest(numba.carray(k, tangent.size), np.int64(0), tangent.size) < np.inf else 0


def _all_points(count: int, params_size: int, state_size: int, e: Any, p: Any, s: Any, t: Any, f: Any, k: Any) -> int:
    # An exception that left a C function would be printed.
    try:
        return inner(count, params_size, state_size, e, p, s, t, f, k)
    except Exception:
        return 0


def _with(function: Any, **names: Any) -> Any:
    """A copy of `function` that sees other values for some of its globals."""
    scope = {**function.__globals__, **names}
    return types.FunctionType(function.__code__, scope, function.__name__, function.__defaults__, function.__closure__)


def _is_shipped(function: Any) -> bool:
    return Path(inspect.getfile(function)).parent in _CACHED


def _inlined(function: Any, **options: Any) -> Any:
    return numba.njit(no_cpython_wrapper=True, no_cfunc_wrapper=True, forceinline=True, **OPTIONS, **options)(function)


def _with_helpers(function: Any, done: dict[Any, Any], **names: Any) -> Any:
    """`function` compiled with the plain functions that it calls. Only shipped code goes without bounds checks."""
    if function not in done:
        copy = _with(function, **names)
        done[function] = _inlined(copy, **({"_nrt": False} if _is_shipped(function) else {"boundscheck": True}))
        for name in function.__code__.co_names:
            helper = copy.__globals__.get(name)
            # Numba has its own versions of these libraries' functions.
            if inspect.isfunction(helper) and helper.__module__.split(".")[0] not in ("numpy", "numba", "random"):
                copy.__globals__[name] = _with_helpers(helper, done)
    return done[function]


def _vector_form(law: Law, planes: int) -> Any:
    function = _with_helpers(law.function, {}, **({"inner": _vector_form(law.inner, planes)} if law.inner else {}))
    if law.rate:
        slowly = _inlined(_with(resultant.on_resultant, inner=_inlined(_with(rates.at_no_rate, inner=function))))
        form = rates.on_resultant if planes > 1 else rates.in_one_plane
        return _inlined(_with(form, inner=function, slowly=slowly, _rate=_inlined(rates._rate)))
    if law.scalar:
        return _inlined(_with(resultant.on_resultant if planes > 1 else resultant.in_one_plane, inner=function))
    return function


def _is_cached(law: Law) -> bool:
    return _is_shipped(law.function) and (not law.inner or _is_cached(law.inner))


def address(law: Law, planes: int) -> int:
    """Where the compiled law is. Shipped laws are cached on disk; any other is compiled once in a process."""
    if planes in law.compiled:
        return law.compiled[planes].address
    with _LOCK:
        if planes not in law.compiled:
            loop = _inlined(_with(_each_point, inner=_vector_form(law, planes), SIZE=planes * law.components))
            function = _with(_all_points, inner=loop)
            function.__qualname__ = f"{law.name.replace('(', '_of_').replace(')', '')}_in_{planes}"
            if not _is_cached(law):
                notices.info(f"Compiling the law {law.name}. A law of your own is compiled on every run.")
            try:
                law.compiled[planes] = c_function(function, _SIGNATURE, cached=_is_cached(law))
            except (numba.core.errors.NumbaError, numba.core.errors.UnsupportedBytecodeError) as error:
                raise LawError(f"Numba cannot compile the law {law.name}:\n{error}") from error
    return int(law.compiled[planes].address)


@entry
def follow_history(law: int, deformation: Array, params: Array, states: Array, force: Array, tangent: Array) -> bool:
    """Drive points through `deformation[step, point, component]`, committing each step. `states` is two buffers.

    `force` has room for every step, or for the last alone.
    """
    for step in range(len(deformation)):
        arguments = (
            len(params),
            params.shape[1],
            states.shape[2],
            np.int64(deformation[step].ctypes.data),
            np.int64(params.ctypes.data),
            np.int64(states[step % 2].ctypes.data),
            np.int64(states[1 - step % 2].ctypes.data),
            np.int64(force[min(step, len(force) - 1)].ctypes.data),
            np.int64(tangent.ctypes.data),
        )
        if call(law, arguments) == 0:
            return False
    return True
