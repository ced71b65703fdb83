"""Kernels work where nothing can be cached."""

from femcore.kernels.compiler import entry


def test_a_kernel_with_nowhere_to_cache_still_compiles():
    names = {}
    exec("def twice(x): return 2 * x", names)  # Numba finds no folder for it, as on a read-only disk
    kernel = entry(names["twice"])
    assert kernel(1.5) == 3.0
    assert kernel.stats.cache_path is None
