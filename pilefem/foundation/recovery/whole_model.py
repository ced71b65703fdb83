"""A solved path replayed on the whole model, with every pile and freedom that the solution could leave out."""

import numpy as np

import femcore
from femcore.path import retraced
from pilefem.foundation.model.frame import Frame
from pilefem.foundation.model.loads import frame_loads

AHEAD = 1e-4  # of a step


def replay(frame: Frame, path: femcore.Path, step: int) -> femcore.System:
    """The whole model's system just past a step, so that its tangent does not depend on the step's size."""
    whole = Frame(frame.plan, merge=False)
    loads = frame_loads(whole)
    system = whole.system(loads, everything=True)
    # The footing's nodes come first and are the same in both.
    twins = np.tile(np.arange(len(whole.model.position)), (2, 1))
    if whole.piles and frame.piles:
        own_place = np.arange(len(whole.piles.nodes)) - whole.piles.heads[whole.piles.shaft_of]
        for twin, shafts in zip(twins, (frame.placing.shaft_of, frame.placing.cross_of), strict=True):
            twin[whole.piles.nodes] = frame.piles.nodes[frame.piles.heads[shafts][whole.piles.shaft_of] + own_place]
    if whole.pier and frame.pier:
        twins[:, whole.pier.nodes] = frame.pier.nodes
    nodes, vectors = system.freedoms()
    # Where a pile's planes are apart, the second has its movement along y and its turn about x.
    solved = twins[vectors[:, [1, 3]].any(axis=1).astype(int), nodes]
    factors = [path.factors(load) for load in path.system.loads[: len(loads)]]
    history = np.column_stack([path.movement(solved, vectors), *factors])[: range(len(path))[step] + 1]
    retraced(system, history)
    if len(history) > 1:
        system.trial(history[-1] + AHEAD * (history[-1] - history[-2]))
    return system
