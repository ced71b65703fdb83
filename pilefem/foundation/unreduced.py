"""A solved path replayed on the whole model, with every pile and freedom that the solution could leave out."""

import numpy as np

import femcore
from pilefem.foundation.frame import FOOTING, Frame


def replay(frame: Frame, path: femcore.Path, step: int) -> femcore.System:
    """The whole model's system in the state of a step."""
    whole = Frame(frame.plan, merge=False)
    system = whole.system(everything=True)
    own_place = np.arange(len(whole.distance)) - whole.heads[whole.pile_of]
    twin = np.r_[FOOTING, frame.heads[frame.placing.modelled][whole.pile_of] + own_place + 1]
    nodes, vectors = system.freedoms()
    history = np.column_stack([path.movement(twin[nodes], vectors), *map(path.factors, frame.loads)])
    for x in history[1 : range(len(path))[step] + 1]:
        system.trial(x)
        system.commit()
    return system
