"""The two limit states of a wharf, found from the events of its piles."""

from collections.abc import Sequence
from typing import NamedTuple

from pilefem.design.shared.yielding import times_of, yield_at
from pilefem.foundation.recovery.solution import PileEvent
from pilefem.foundation.standard import Yield
from pilefem.standards import port


class WharfStates(NamedTuple):
    """Each is None if the push does not reach it."""

    first_yield: Yield | None
    ground_hinge: Yield | None


def wharf_states(piles: int, events: Sequence[PileEvent]) -> WharfStates:
    """Yield, and the first hinge in the ground, among so many piles."""
    kinds = ("push-limit", "pull-limit", "yield", "ground-hinge")
    bearing, uplift, anywhere, buried = (times_of(kind, events, piles) for kind in kinds)
    at_head = [None if first == below else first for first, below in zip(anywhere, buried, strict=True)]
    states = port.limit_states(bearing=bearing, uplift=uplift, head_hinge=at_head, ground_hinge=buried)
    return WharfStates(yield_at(states.first_yield, events), yield_at(states.failure, events))
