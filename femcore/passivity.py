"""The search for a closed path of deformation on which a law gives out energy."""

from typing import NamedTuple

import numpy as np

from femcore.arrays import Array
from femcore.contract import Law
from femcore.tracing import trace

LOOPS, LEAST_LOOPS = 600, 30  # tried in all, and for each row of parameters
SUSPECTS = 12  # of them, followed for longer and in finer steps


class Leak(NamedTuple):
    """With this `row` of parameters, every lap of the triangle `corners[corner, component]` gives out this `energy`."""

    row: int
    corners: Array
    energy: float


def find_leak(law: Law, params: Array, size: Array, random: np.random.Generator) -> Leak | None:
    """Strain the law, then drive it round random triangles within `size[component]`.

    The first laps may give back what the law has stored. A leak is a gain that stays the same, lap after lap.
    """
    row = np.arange(len(params)).repeat(max(LOOPS // len(params), LEAST_LOOPS))
    reach = size * 10 ** random.uniform(-1.5, 0.0, (len(row), 1))
    lead = reach * random.uniform(-1, 1, (2, *reach.shape))
    spread = 10 ** random.uniform(-1.0, 0.0, (len(row), 1))
    centre = (1 - spread) * random.uniform(-1, 1, reach.shape)
    corners = reach * (centre + spread * random.uniform(-1, 1, (3, *reach.shape)))

    net, error = _laps(law, params[row], lead, corners, laps=6, steps=16)
    suspects = np.flatnonzero(net[-1] < -0.05 * error)
    if not len(suspects):
        return None
    suspects = suspects[np.argsort(net[-1, suspects] / error[suspects])[:SUSPECTS]]
    row = row[suspects]
    lead = lead[:, suspects]
    corners = corners[:, suspects]
    net, error = _laps(law, params[row], lead, corners, laps=60, steps=300)
    steady = abs(net[-1] - net[len(net) // 2]) < 0.03 * abs(net[-1])
    leaks = np.flatnonzero((net[-1] < -error) & steady)
    return Leak(int(row[leaks[0]]), corners[:, leaks[0]], float(-net[-1, leaks[0]])) if len(leaks) else None


def _laps(law: Law, params: Array, lead: Array, corners: Array, laps: int, steps: int) -> tuple[Array, Array]:
    """The net work `[lap, point]` put in, after going by `lead`, and a bound on the last lap's error of steps."""
    turns = np.concatenate([np.zeros_like(lead[:1]), lead, *[corners] * laps, corners[:1]])
    share = np.arange(steps)[:, None, None] / steps
    path = (turns[:-1, None] + share * np.diff(turns, axis=0)[:, None]).reshape(-1, *turns.shape[1:])
    path = np.concatenate([path, turns[-1:]])
    force = trace(law, params, path)[0]
    moves = np.diff(path, axis=0)
    lap = 3 * steps
    work = ((force[1:] + force[:-1]) / 2 * moves).sum(axis=2)[-laps * lap :].reshape(laps, lap, -1)
    error = abs(np.diff(force[-lap - 1 :], axis=0) * moves[-lap:]).sum(axis=(0, 2)) / 2
    return work.sum(axis=1), error + 1e-9 * abs(work[-1]).sum(axis=0)
