"""Saying in an engineer's words what gave way."""

from collections.abc import Iterator, Sequence

import numpy as np

import femcore
from femcore.arrays import Array
from pilefem.foundation.model.frame import Frame
from pilefem.foundation.planning.user_tangents import wrong_tangents
from pilefem.foundation.recovery.events import NO_PILE, first_events
from pilefem.foundation.recovery.solution import Failure, PileEvent
from pilefem.foundation.recovery.torque import NO_TORQUE, twists_lone_pile

SHARE = 0.02  # of the work done in the collapse, below which a part is not named
MOST_NAMED = 6
RISING = 0.01  # of the secant; a curve of load against movement that is steeper has not reached its peak
STALLED = "the load is still rising, so the foundation has not collapsed; try other steps or another element_length"
_WORDS = {
    "soil-yield": "the soil gives way beside {}",
    "yield": "bending gives way in {}",
    "joint-yield": "the head joint turns on {}",
    "push-limit": "the push limit is reached by {}",
    "pull-limit": "the pull limit is reached by {}",
    "pier-yield": "the pier gives way in bending",
    "hinge-yield": "the pier's hinge turns",
    "bearing-limit": "the ground gives way under the footing",
}


def _parts(frame: Frame) -> Iterator[tuple[Sequence[str], femcore.Block, Array, list[list[int]]]]:
    """The kinds of event by which each block gives way, each point's owner, and the piles of each owner."""
    if piles := frame.piles:
        owners = [one.piles for one in piles.modelled]
        for kinds, parts in (
            (["soil-yield"], piles.soil),
            (["yield"], (*piles.beams, piles.fibres)),
            (["push-limit", "pull-limit"], piles.friction),
        ):
            yield from ((kinds, part.block, piles.element_shaft[part.element], owners) for part in parts if part)
        yield from ((["joint-yield"], block, np.array(shafts), owners) for block, _, shafts in frame.joints)
        for block, held, _ in filter(None, (frame.axial, *frame.tips)):
            yield ["push-limit", "pull-limit"], block, np.arange(len(block)), [one.piles for one in held]
    alone = (
        [("pier-yield", part.block) for part in (*frame.pier.beams, frame.pier.fibres) if part] if frame.pier else []
    )
    alone += [("hinge-yield", part.block) for part in frame.hinges]
    alone += [("bearing-limit", frame.slab.bed)] if frame.slab.bed else []
    yield from (([kind], block, np.zeros(len(block), np.int64), [NO_PILE]) for kind, block in alone)


def failure_of(frame: Frame, path: femcore.Path) -> Failure | None:
    """Why a path under the frame's loads stopped short, if it did. The foundation is blamed only where it gave way."""
    if not (failure := path.failure):
        return None
    index = path.system.loads.index(failure.load)
    name = frame.loading.load_names[index]
    if failure.reason == "unresisted" and twists_lone_pile(frame.loading, frame.loading.loads[index]):
        return Failure(name, failure.factor, NO_TORQUE)
    rising = _is_rising(path, failure)
    if (rising or failure.reason == "unresisted") and (faults := wrong_tangents(frame.plan.group)):
        return Failure(name, failure.factor, "; ".join(faults.values()), stalled=True)
    if rising and failure.reason == "diverged":
        return Failure(name, failure.factor, STALLED, stalled=True)
    return Failure(name, failure.factor, _cause(frame, path, failure, first_events(path.events)))


def _is_rising(path: femcore.Path, failure: femcore.Failure) -> bool:
    """Whether the load still grew over the last twentieth of its stage's movement."""
    start = path.stage_starts[-1]
    history = path.history[start:, : path.system.equations]
    moved = abs(history - history[0]).max(axis=1, initial=0.0)
    factors = path.factors(failure.load)[start:]
    gain = abs(factors - factors[0])
    late = gain[-1] - np.interp(0.95 * moved[-1], np.maximum.accumulate(moved), gain)
    return bool(gain[-1] >= 0.999 * gain.max() and late > 0.05 * RISING * gain[-1])


def _cause(frame: Frame, path: femcore.Path, failure: femcore.Failure, events: list[PileEvent]) -> str:
    """Names the parts that have reached a limit and do the work in the last step."""
    if failure.reason == "unresisted":
        mechanism = "nothing resists it: the foundation, as it is joined and held, is a mechanism"
        control = getattr(frame.analysis, "control", "load")
        if control == "load":
            return mechanism
        return f"either this load does not move the {control} that controls it, or {mechanism}"
    if failure.reason == "unstable":
        return "the foundation buckles" if frame.analysis.p_delta else "the softening foundation loses its stability"
    system = path.system
    parts = list(_parts(frame))
    path.go_to(-2)
    before = [system.values(block, "deformation") for _, block, _, _ in parts]
    path.go_to(-1)
    reached = {(event.kind, event.pile) for event in events}
    work: dict[str, dict[int, float]] = {kind: {} for kind in _WORDS}
    for (kinds, block, owner, owners), earlier in zip(parts, before, strict=True):
        done = (system.values(block, "force") * (system.values(block, "deformation") - earlier)).sum(axis=1)
        for piles, amount in zip(owners, np.bincount(owner, done * block.weight, len(owners)), strict=True):
            for kind, pile in ((kind, pile) for kind in kinds for pile in piles if (kind, pile) in reached):
                work[kind][pile] = work[kind].get(pile, 0.0) + max(amount, 0.0) / len(piles)
    total = sum(sum(done.values()) for done in work.values())
    named = [
        _WORDS[kind].format(_piles(frame, [pile for pile in done if done[pile] > SHARE * max(done.values())]))
        for kind, done in work.items()
        if sum(done.values()) > SHARE * total
    ]
    if ("uplift", -1) in reached:
        named.append("the footing lifts off")
    if frame.analysis.p_delta:
        named.append("P-delta adds to the sway")
    if failure.reason == "diverged":
        named.append("the solver can follow the path no further")
    elif failure.step == len(path) - 1:
        named.append(f"the movement passes {frame.plan.collapse:.3g} m, or 1 rad")
    return "; ".join(named) or "the resistance falls away"


def _piles(frame: Frame, piles: list[int]) -> str:
    if len(piles) == len(frame.placing.shaft_of):
        return "every pile" if len(piles) > 1 else "the pile"
    more = f" and {len(piles) - MOST_NAMED} more" if len(piles) > MOST_NAMED else ""
    return f"pile{'s' * (len(piles) > 1)} {', '.join(map(str, sorted(piles)[:MOST_NAMED]))}{more}"
