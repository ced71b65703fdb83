"""Saying in an engineer's words what gave way."""

import numpy as np

import femcore
from femcore.arrays import Array
from pilefem.foundation.frame import Frame
from pilefem.foundation.solution import PileEvent

SHARE = 0.02  # of the work done in the collapse, below which a part is not named
MOST_NAMED = 6
_WORDS = {
    "soil-yield": "the soil gives way beside {}",
    "yield": "bending gives way in {}",
    "joint-yield": "the head joint turns on {}",
    "push-limit": "the push limit is reached by {}",
    "pull-limit": "the pull limit is reached by {}",
}


def cause_of_failure(frame: Frame, path: femcore.Path, failure: femcore.Failure, events: list[PileEvent]) -> str:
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
    nothing = np.zeros(len(pushed))
    done_by = {
        "soil-yield": sum((work[soil.block] for soil in frame.soil), nothing),
        "yield": work[frame.beam.block],
        "joint-yield": work[frame.joints] if frame.joints else nothing,
        "push-limit": work[frame.axial] * pushed,
        "pull-limit": work[frame.axial] * ~pushed,
    }
    # Short of a mechanism elastic parts do work too, so only those that have reached a limit are named.
    positive = {text: nothing.copy() for text in _WORDS.values()}
    for event in events:
        if event.kind in _WORDS:
            index = frame.placing.modelled[event.pile]
            positive[_WORDS[event.kind]][index] = max(done_by[event.kind][index], 0.0)
    total = sum(done.sum() for done in positive.values())
    named = [
        text.format(_piles(frame, (done > SHARE * done.max()).nonzero()[0]))
        for text, done in positive.items()
        if done.sum() > SHARE * total
    ]
    if frame.leaning and -work[frame.leaning.block].sum() > SHARE * total:
        named.append("P-delta adds to the sway")
    if failure.reason == "diverged" and path.factors(failure.load)[-1] / failure.factor > 0.99:
        named.append("the solver can follow the path no further")
    elif failure.step == len(path) - 1:
        named.append("the movement passes half the piles' length, or 1 rad")
    return "; ".join(named) or "the resistance falls away"


def _piles(frame: Frame, standing: Array) -> str:
    piles = sorted(pile for index in standing for pile in frame.standing[index].piles)
    if len(piles) == len(frame.placing.modelled):
        return "every pile" if len(piles) > 1 else "the pile"
    more = f" and {len(piles) - MOST_NAMED} more" if len(piles) > MOST_NAMED else ""
    return f"pile{'s' * (len(piles) > 1)} {', '.join(map(str, piles[:MOST_NAMED]))}{more}"
