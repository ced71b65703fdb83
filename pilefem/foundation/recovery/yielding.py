"""Where a pushover yields, by the conditions of the standard in force."""

from collections.abc import Sequence

from pilefem.case.options import PORT, RAILWAY
from pilefem.foundation.actions.loading import Loading
from pilefem.foundation.recovery.events import foundation_yield
from pilefem.foundation.recovery.solution import PileEvent
from pilefem.standards import port, railway

Found = tuple[PileEvent, str] | None


def when(event: PileEvent) -> float:
    """In steps from the start."""
    return event.step - 1 + event.share


def first_yield(loading: Loading, events: Sequence[PileEvent]) -> Found:
    """The event at which the foundation yields, and its cause. With no standard the road code's conditions hold."""
    heads, (x, y) = [(pile.x, pile.y) for pile in loading.case.placed], loading.sense
    if loading.standard not in (RAILWAY, PORT) or not heads:
        return foundation_yield(events, [along * x + across * y for along, across in heads])
    if loading.standard == PORT:
        return wharf_states(len(heads), events)[0]
    bearing, uplift, bending = (_times(len(heads), events, kind) for kind in ("push-limit", "pull-limit", "yield"))
    return _event(railway.foundation_yield(heads, (x, y), bearing=bearing, uplift=uplift, bending=bending), events)


def wharf_states(count: int, events: Sequence[PileEvent]) -> tuple[Found, Found]:
    """Yield, and the first hinge in the ground."""
    kinds = ("push-limit", "pull-limit", "yield", "ground-hinge")
    bearing, uplift, anywhere, buried = (_times(count, events, kind) for kind in kinds)
    at_head = [None if first == below else first for first, below in zip(anywhere, buried, strict=True)]
    states = port.limit_states(bearing=bearing, uplift=uplift, head_hinge=at_head, ground_hinge=buried)
    return _event(states.first_yield, events), _event(states.failure, events)


def _times(count: int, events: Sequence[PileEvent], kind: str) -> list[float | None]:
    times = {event.pile: when(event) for event in events if event.kind == kind}
    return [times.get(pile) for pile in range(count)]


def _event(point: railway.YieldPoint | None, events: Sequence[PileEvent]) -> Found:
    if point is None:
        return None
    return next(one for one in events if one.pile in point.piles and when(one) == point.at.value), point.at.formula
