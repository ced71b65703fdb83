"""A solved path replayed on the whole model, with every pile and freedom that the solution could leave out."""

import numpy as np

import femcore
from pilefem.foundation.frame import Frame
from pilefem.foundation.frame_loads import frame_loads

AHEAD = 1e-4  # of a step


def replay(frame: Frame, path: femcore.Path, step: int) -> femcore.System:
    """The whole model's system just past a step, so that its tangent does not depend on the step's size."""
    whole = Frame(frame.plan, merge=False)
    loads = frame_loads(whole)
    system = whole.system(loads, everything=True)
    # The footing's nodes come first and are the same in both.
    twin = np.arange(len(whole.model.position))
    if whole.piles and frame.piles:
        own_place = np.arange(len(whole.piles.nodes)) - whole.piles.heads[whole.piles.shaft_of]
        twin[whole.piles.nodes] = frame.piles.nodes[
            frame.piles.heads[frame.placing.shaft_of][whole.piles.shaft_of] + own_place
        ]
    if whole.pier and frame.pier:
        twin[whole.pier.nodes] = frame.pier.nodes
    nodes, vectors = system.freedoms()
    factors = [path.factors(load) for load in path.system.loads[: len(loads)]]
    history = np.column_stack([path.movement(twin[nodes], vectors), *factors])[: range(len(path))[step] + 1]
    for x in history[1:]:
        system.trial(x)
        system.commit()
    if len(history) > 1:
        system.trial(history[-1] + AHEAD * (history[-1] - history[-2]))
    return system
