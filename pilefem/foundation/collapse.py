"""Saying in an engineer's words what gave way."""

import numpy as np

import femcore
from femcore.arrays import Array
from pilefem.foundation.frame import Frame

SHARE = 0.02  # of the work done in the collapse, below which a part is not named
MOST_NAMED = 6


def cause_of_failure(frame: Frame, path: femcore.Path, failure: femcore.Failure) -> str:
    """Names the parts that do the work in the last step: in a mechanism, whatever is still elastic has stopped."""
    if failure.reason == "unresisted":
        return "nothing resists it: the piles, as they are joined and held, form a mechanism"
    if failure.reason == "unstable":
        return "the foundation buckles" if frame.leaning else "the softening foundation loses its stability"
    piles_of = {frame.axial: np.arange(len(frame.standing))}
    piles_of |= {block: frame.pile_of[frame.tops[element]] for block, element in frame.on_members()}
    if frame.joints:
        piles_of[frame.joints] = np.array(frame.jointed)
    system = path.system
    path.go_to(-2)
    before = {block: system.values(block, "deformation") for block in piles_of}
    path.go_to(-1)
    work: dict[femcore.Block, Array] = {}
    for block, piles in piles_of.items():
        done = (system.values(block, "force") * (system.values(block, "deformation") - before[block])).sum(axis=1)
        work[block] = np.bincount(piles, done * block.weight, len(frame.standing))
    pushed = system.values(frame.axial, "force")[:, 0] > 0
    parts = {
        "the soil gives way beside {}": sum((work[soil.block] for soil in frame.soil), np.zeros(len(pushed))),
        "bending gives way in {}": work[frame.beam.block],
        "the head joint turns on {}": work[frame.joints] if frame.joints else None,
        "the push limit is reached by {}": work[frame.axial] * pushed,
        "the pull limit is reached by {}": work[frame.axial] * ~pushed,
    }
    positive = {text: np.maximum(done, 0.0) for text, done in parts.items() if done is not None}
    total = sum(done.sum() for done in positive.values())
    named = [
        text.format(_piles(frame, (done > SHARE * done.max()).nonzero()[0]))
        for text, done in positive.items()
        if done.sum() > SHARE * total
    ]
    if frame.leaning and -work[frame.leaning.block].sum() > SHARE * total:
        named.append("P-delta adds to the sway")
    if failure.reason == "diverged":
        return "the solver could follow the path no further; there " + "; ".join(named)
    if failure.step == len(path) - 1:
        named.append("the movement passes half the piles' length, or 1 rad")
    return "; ".join(named)


def _piles(frame: Frame, standing: Array) -> str:
    piles = sorted(pile for index in standing for pile in frame.standing[index].piles)
    if len(piles) == len(frame.placing.modelled):
        return "every pile" if len(piles) > 1 else "the pile"
    more = f" and {len(piles) - MOST_NAMED} more" if len(piles) > MOST_NAMED else ""
    return f"pile{'s' * (len(piles) > 1)} {', '.join(map(str, piles[:MOST_NAMED]))}{more}"
