"""A digest of all that decides a kernel's machine code, which is its name in the cache.

Numba looks at the kernel's own file alone, so it misses an edit to a callee or a constant in another. This follows
every name that the kernel uses. It reads the loaded code, so no path or date counts, nor an edit since the import.
"""

import hashlib
import inspect
import sys
from collections.abc import Iterator
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

import llvmlite
import numba
import numpy as np

# Their versions stand for their code.
_LIBRARIES = {"numba", "llvmlite", "numpy", *sys.stdlib_module_names}
_VERSIONS = (sys.version_info[:], numba.__version__, llvmlite.__version__, np.__version__)


def fingerprint(function: Any, *settings: Any) -> str:
    """Equal for two functions only if they compile to the same code. `settings` are options, argument types, CPU."""
    switches = (numba.config.BOUNDSCHECK, int(numba.config.OPT))
    facts = _facts((_VERSIONS, switches, settings, function), {})
    return hashlib.sha256(repr(list(facts)).encode()).hexdigest()[:32]


def _facts(value: Any, seen: dict[Any, int]) -> Iterator[Any]:
    """Plain values that describe `value`. `seen` numbers the functions that are described already."""
    if isinstance(value, tuple):
        yield len(value), getattr(value, "_fields", None)
        for item in value:
            yield from _facts(item, seen)
    elif isinstance(value, dict):
        yield from _facts(tuple(sorted(value.items(), key=lambda item: str(item[0]))), seen)
    elif isinstance(value, set | frozenset):
        yield sorted(map(repr, value))
    elif isinstance(value, np.ndarray):
        yield value.dtype, value.shape, value.tobytes()
    elif isinstance(value, numba.types.BaseTuple):
        yield from _facts((getattr(value, "instance_class", None), tuple(value.types)), seen)
    elif isinstance(value, type):
        yield value.__module__, value.__qualname__
        yield from _facts(tuple(getattr(value, part, None) for part in ("_fields", "_field_defaults")), seen)
        yield list(getattr(value, "__members__", {}).items())
    elif isinstance(value, ModuleType):
        yield value.__name__
    elif isinstance(value, CodeType):
        yield value.co_code, value.co_exceptiontable, value.co_names, value.co_varnames, value.co_argcount
        yield from _facts(value.co_consts, seen)
    elif isinstance(function := getattr(value, "__wrapped__", value), FunctionType):
        yield function.__module__, function.__qualname__
        if function in seen:
            yield seen[function]
        elif not _is_library(function.__module__):
            yield from _function_facts(function, getattr(value, "targetoptions", None), seen)
    else:
        yield value


def _function_facts(function: FunctionType, options: dict[str, Any] | None, seen: dict[Any, int]) -> Iterator[Any]:
    is_callee = bool(seen)
    seen[function] = len(seen)
    closure = tuple(cell.cell_contents for cell in function.__closure__ or ())
    yield from _facts((options, function.__code__, function.__defaults__, closure), seen)
    names = sorted(_names(function.__code__))
    for value in _named(function.__globals__, names, set()):
        yield from _facts(value, seen)
    if is_callee and options is None:
        # An intrinsic or an overload. What it compiles to is registered beside it, where no name leads.
        yield hashlib.sha256(Path(inspect.getfile(function)).read_bytes()).digest()


def _names(code: CodeType) -> set[str]:
    return set(code.co_names).union(*(_names(inner) for inner in code.co_consts if isinstance(inner, CodeType)))


def _named(scope: dict[str, Any], names: list[str], modules: set[ModuleType]) -> Iterator[Any]:
    """What `names` mean in `scope`, and in the modules that they lead to."""
    for value in (scope[name] for name in names if name in scope):
        yield value
        if isinstance(value, ModuleType) and value not in modules and not _is_library(value.__name__):
            modules.add(value)
            yield from _named(vars(value), names, modules)


def _is_library(module: str | None) -> bool:
    return (module or "").partition(".")[0] in _LIBRARIES
