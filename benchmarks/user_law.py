"""Times a pushover with a built-in soil law and with a user's copy of it: python benchmarks/user_law.py"""

import sys
import time

import numpy as np

import elements
import femcore
import materials
from analyses.statics import pushover
from femcore.arrays import Array
from femcore.kernels import forces, stepping

ALLOWED = 1.5
ROUNDS = 30


@femcore.law(params=("k", "push", "pull"), states=1, linear_range=lambda rows: rows[:, 1:].min(axis=1) / rows[:, 0])
def own_plastic(y: float, params: Array, state: Array, trial: Array) -> tuple[float, float]:
    elastic = params[0] * (y - state[0])
    force = min(max(elastic, -params[2]), params[1])
    if abs(elastic) <= abs(force) * (1 + 1e-10):
        trial[0] = state[0]
        return elastic, params[0]
    trial[0] = y - force / params[0]
    return force, 0.0


def kernel_versions() -> dict[str, int]:
    """How many compiled versions this process holds of the stepping loop, and of the kernel that calls the laws."""
    return {kernel.__name__: len(kernel.signatures) for kernel in (stepping.advance, forces.evaluate)}


def push(law: femcore.Law, force: tuple[float, ...]) -> tuple[float, float]:
    """The processor time (s) of 200 steps on a pile of 400 elements, and its sway (m)."""
    model, depth = femcore.Model(), np.linspace(0, 20, 401)
    nodes = model.add_nodes(np.outer(depth, (0, 0, -1)))
    members = elements.Members.between(model, np.c_[nodes[:-1], nodes[1:]])
    limit = 20 + 60 * (depth[:-1, None] + 0.05 * elements.GAUSS.places).ravel()
    model.add(elements.bending(members, materials.linear, [1e6]))
    model.add(elements.lateral_soil(members, law, np.c_[np.full(len(limit), 3e4), limit, limit]))
    load = femcore.Load().push(0, force)
    system = femcore.System(model, [load])
    start = time.process_time()
    if not pushover(femcore.Path(system), load, steps=200):
        raise RuntimeError("the pushover found no equilibrium")
    return time.process_time() - start, float(system.displacement(0)[0])


def main() -> int:
    good = True
    for name, force in (("one plane", (1500, 0, 0, 0, 0, 0)), ("two planes", (1200, 900, 0, 0, 0, 0))):
        push(materials.elastic_plastic, force)
        before = kernel_versions()
        runs = np.array([[push(law, force) for law in (materials.elastic_plastic, own_plastic)] for _ in range(ROUNDS)])
        built_in, own = runs[:, :, 0].min(axis=0)
        same, kept = np.allclose(runs[:, 0, 1], runs[:, 1, 1]), kernel_versions() == before
        print(f"{name}: built in {1e3 * built_in:.1f} ms, user's {1e3 * own:.1f} ms, ratio {own / built_in:.2f}")
        print(f"  same sway: {same}; kernel compiled again: {not kept}")
        good &= bool(same and kept and own <= ALLOWED * built_in)
    return 0 if good else 1


if __name__ == "__main__":
    sys.exit(main())
