"""How kernels are compiled, and how they call code known only by its address."""

from collections.abc import Callable
from typing import Any

import numba
from llvmlite import ir
from numba import _dynfunc, types
from numba.core.ccallback import CFunc
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler
from numba.extending import intrinsic

from femcore.kernels.cache import KernelCache

# No general fastmath: it lets NaN pass a tolerance test.
OPTIONS = {"error_model": "numpy"}


def builder(function: Callable[..., Any], **options: Any) -> Any:
    """A kernel that Python calls and that may allocate arrays. It is cached on disk."""
    options = {"nogil": True, "no_cfunc_wrapper": True, **OPTIONS, **options}
    kernel = numba.njit(**options)(function)
    kernel._cache = KernelCache(function, options)
    return kernel


def entry(function: Callable[..., Any]) -> Any:
    """A `builder` that allocates nothing, so it needs no reference counts."""
    return builder(function, _nrt=False)


def c_function(function: Callable[..., Any], signature: Any, *, cached: bool) -> Any:
    """`function` compiled now, so that a kernel can `call` its `.address`."""
    compiled: Any = CFunc(function, (signature.args, signature.return_type), locals={}, options=dict(OPTIONS))
    if cached:
        compiled._cache = KernelCache(function, OPTIONS)
    compiled.compile()
    return compiled


class _PartLibrary(JITCodeLibrary):
    """Holds a function's code for linking, and neither optimises it nor makes machine code of it."""

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalize_dynamic_globals()
        self._finalized = True


class _PartCompiler(Compiler):
    """Leaves that work to the kernel that Python calls. Numba would do it again for every caller on the way up."""

    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        state = self.state
        state.library = _PartLibrary(state.targetctx.codegen(), "part")
        state.targetctx = state.targetctx.subtarget(get_executable=self._stand_in)

    @staticmethod
    def _stand_in(library: Any, description: Any, environment: Any) -> Any:
        """Numba knows a compiled function by its entry point. This one is never called."""
        library.finalize()
        return _dynfunc.make_function(description.lookup_module(), description.qualname, "", 0, environment, (library,))


def inner(function: Callable[..., Any], **options: Any) -> Any:
    """A kernel that only other kernels call; it is compiled and cached as part of them."""
    options = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, "_nrt": False, **OPTIONS, **options}
    return numba.njit(pipeline_class=_PartCompiler, **options)(function)


def summing(function: Callable[..., Any]) -> Any:
    """An `inner` kernel that may round a product and a sum as one. No term in it may need to cancel exactly."""
    return inner(function, fastmath={"contract"})


def inlined(function: Callable[..., Any]) -> Any:
    """An `inner` kernel that does less than it would cost to pass its arrays."""
    return inner(function, forceinline=True)


def cancelling(function: Callable[..., Any]) -> Any:
    """An `inlined` kernel that rounds each product by itself, even within a `summing` one, so opposites cancel."""
    return inner(function, forceinline=True, fastmath=False)


def allocating(function: Callable[..., Any]) -> Any:
    """A part of a `builder`, which may allocate arrays too."""
    return inner(function, _nrt=True)


@intrinsic
def short_loops(typing_context: Any) -> Any:
    """Keeps the calling kernel's loops as written. Unrolling costs more than it saves on two or three turns."""

    def generate(context: Any, code: Any, signature: Any, values: Any) -> Any:
        code.function.attributes.add("optsize")
        code.function.attributes.add("noinline")
        return context.get_dummy_value()

    return types.none(), generate


@intrinsic
def call(typing_context: Any, address: Any, arguments: Any) -> Any:
    """Call the C function at `address` with a tuple of 64-bit integers and addresses; it returns an integer."""

    def generate(context: Any, code: Any, signature: Any, values: Any) -> Any:
        word = ir.IntType(64)
        unpacked = [code.extract_value(values[1], i) for i in range(len(arguments))]
        pointer = code.inttoptr(values[0], ir.FunctionType(word, [word] * len(unpacked)).as_pointer())
        return code.call(pointer, unpacked)

    return types.int64(types.int64, types.UniTuple(types.int64, len(arguments))), generate
