"""How the solver's hot loops are compiled, and how near they come to the processor: python -m benchmarks.hot_loops

Each loop runs on every equation of group-12-off-grid in its last state. Its vector and scalar floating-point
instructions are counted in its x86 assembly. The limit is that of four-lane multiply-adds that wait for nothing.
"""

import re
from functools import partial
from typing import Any

import numba
import numpy as np

import pilefem
from benchmarks.jobs import group
from benchmarks.timing import best_time, processor_name
from femcore.kernels import lanes, ldl, matrix, products
from femcore.kernels.compiler import inner
from femcore.kernels.lanes import less
from femcore.kernels.reference import refer
from pilefem.case import Case

REPEATS = 100
ARITHMETIC = re.compile(r"^\s+v?(?:add|sub|mul|div|fn?m(?:add|sub)\d+)([ps])d\s", re.MULTILINE)
kernel = numba.njit(_nrt=False)


@kernel
def at_the_limit(values: Any, turns: int) -> None:
    """64 operations a turn, in eight sums that do not wait for each other."""
    term, scale = lanes.load(values, 0), values[0]
    a, b, c, d = lanes.load(values, 1), lanes.load(values, 2), lanes.load(values, 3), lanes.load(values, 4)
    e, f, g, h = lanes.load(values, 5), lanes.load(values, 6), lanes.load(values, 7), lanes.load(values, 8)
    for _ in range(turns):
        a, b, c, d = less(term, a, scale), less(term, b, scale), less(term, c, scale), less(term, d, scale)
        e, f, g, h = less(term, e, scale), less(term, f, scale), less(term, g, scale), less(term, h, scale)
    values[-1] = lanes.dot(a, b) + lanes.dot(c, d) + lanes.dot(e, f) + lanes.dot(g, h)


@inner
def assemble(core: Any) -> None:
    core.points.assembled[:] = -1.0
    matrix.assemble(core.points, core.points.tangent, core.factor, 0.0)


@inner
def factorise(core: Any) -> None:
    core.factor.dirty[:] = True
    ldl.decompose(core.factor, np.int64(0))


@inner
def substitute(core: Any) -> None:
    ldl.sweep_forward(core.factor, core.lag[0], np.int64(0), 0.0)
    ldl.sweep_back(core.factor, core.lag[0], np.int64(0), np.int64(0), core.status[0].equations)


@inner
def multiply_by_b(core: Any) -> None:
    points = core.points
    for index, block in enumerate(points.blocks):
        products.deform(points, index, np.int64(0), block.count, core.x, points.deformation)
        products.subtract_forces(points, index, block.count, points.force, core.residual)


def repeated(loop: Any) -> Any:
    @kernel
    def repeat(arrays: Any) -> None:
        for _ in range(REPEATS):
            loop(refer(arrays))

    return repeat


def main() -> None:
    results = pilefem.run(Case.from_dict(group("group-12-off-grid")))
    system = results._solutions["push"].path.system
    system._activate(0)
    core = system._core
    heights = np.diff(core.factor.start).astype(float)
    # Two operations for each multiply-add. A slot of twins stands for three entries, each with two of them.
    operations = {
        assemble: 12 * len(core.factor.slots) - 10 * len(core.factor.products),
        factorise: (heights**2).sum(),
        substitute: 4 * heights.sum(),
        multiply_by_b: 4 * int(core.points.rows.start[-1]),
    }
    turns = 10**6
    limit = 64 * turns / best_time(partial(at_the_limit, np.full(13, 0.5), turns))
    print(f"CPU: {processor_name()}, {limit / 1e9:.0f} GFLOP/s at the limit\n")
    print(f"{'loop':<15}{'vector':>8}{'scalar':>8}{'us':>8}{'GFLOP/s':>9}{'of limit':>10}")
    for loop, count in operations.items():
        repeat = repeated(loop)
        seconds = best_time(partial(repeat, core)) / REPEATS
        kinds = ARITHMETIC.findall("".join(repeat.inspect_asm().values()))
        print(f"{loop.__name__:<15}{kinds.count('p'):>8}{kinds.count('s'):>8}{seconds * 1e6:>8.1f}", end="")
        print(f"{count / seconds / 1e9:>9.1f}{count / seconds / limit:>10.0%}")


if __name__ == "__main__":
    main()
