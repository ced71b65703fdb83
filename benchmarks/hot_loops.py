"""How the solver's hot loops are compiled, and how near they come to the processor: python -m benchmarks.hot_loops

Each loop runs on every equation of group-12-off-grid in its last state. The share of its floating-point instructions
that are vector ones is counted in its x86 assembly. The limit is that of four-lane multiply-adds that wait for nothing.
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
from femcore.kernels.forces import condense_before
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


@kernel
def repeat(arrays: Any, loop: int) -> None:
    core = refer(arrays)
    points, factor, count = core.points, core.factor, core.status[0].equations
    start = np.int64(0)
    condense_before(core, start)
    for _ in range(REPEATS):
        if loop == 0:
            for i in range(len(points.assembled)):
                points.assembled[i] = -1.0
            matrix.assemble(points, points.tangent, factor, 0.0)
        elif loop == 1:
            for j in range(count):
                factor.dirty[j] = True
            ldl.decompose(factor, start)
        elif loop == 2:
            ldl.sweep_forward(factor, core.lag[0], start, 0.0)
        elif loop == 3:
            ldl.sweep_back(factor, core.lag[0], start, start, count)
        for index in range(len(points.blocks) if loop > 3 else 0):
            if loop == 4:
                products.deform(points, index, start, points.blocks[index].count, core.x, points.deformation)
            else:
                products.subtract_forces(points, index, points.blocks[index].count, points.force, core.residual)


def vector_share(loop: Any) -> float:
    kinds = ARITHMETIC.findall("".join(loop.inspect_asm().values()))
    return kinds.count("p") / len(kinds) if kinds else np.nan


def main() -> None:
    results = pilefem.run(Case.from_dict(group("group-12-off-grid")))
    core = results._solutions["push"].path.system._core
    heights = np.diff(core.factor.start).astype(float)
    in_b = int(core.points.rows.start[-1])
    # Two operations for each multiply-add. A slot takes one for each of its twins.
    operations = {
        matrix.assemble: 4 * len(core.factor.slots),
        ldl.decompose: (heights**2).sum(),
        ldl.sweep_forward: 2 * heights.sum(),
        ldl.sweep_back: 2 * heights.sum(),
        products.deform: 2 * in_b,
        products.subtract_forces: 2 * in_b,
    }
    turns = 10**6
    limit = 64 * turns / best_time(partial(at_the_limit, np.full(13, 0.5), turns))
    print(f"CPU: {processor_name()}, {limit / 1e9:.0f} GFLOP/s at the limit\n")
    print(f"{'loop':<18}{'vector':>8}{'us':>8}{'GFLOP/s':>9}{'of limit':>10}")
    for index, (loop, count) in enumerate(operations.items()):
        seconds = best_time(partial(repeat, core, index)) / REPEATS
        rate = count / seconds
        print(
            f"{loop.__name__:<18}{vector_share(loop):>8.0%}{seconds * 1e6:>8.1f}{rate / 1e9:>9.1f}{rate / limit:>10.0%}"
        )


if __name__ == "__main__":
    main()
