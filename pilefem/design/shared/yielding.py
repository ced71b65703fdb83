"""Finding where a pushover yields from the events of its piles."""

from collections.abc import Sequence

from pilefem.foundation.actions.loading import Loading
from pilefem.foundation.recovery.solution import PileEvent
from pilefem.foundation.standard import Yield
from pilefem.standards.rows import PLAN_TOLERANCE
from pilefem.standards.yielding import YieldPoint


def all_yield_or_row_pushed(loading: Loading, events: Sequence[PileEvent]) -> Yield | None:
    """The event at which all piles have yielded, or a whole row across the push has reached its push limit."""
    x, y = loading.sense
    position = [pile.x * x + pile.y * y for pile in loading.case.placed]
    yielded: set[int] = set()
    pushed: set[int] = set()
    for event in events:
        if event.kind == "yield":
            yielded.add(event.pile)
            if len(yielded) == len(position):
                return Yield(event, "all piles yielded")
        elif event.kind == "push-limit":
            pushed.add(event.pile)
            here = position[event.pile]
            if all(pile in pushed for pile, at in enumerate(position) if abs(at - here) <= PLAN_TOLERANCE):
                return Yield(event, "a row reached its push limit")
    return None


def when(event: PileEvent) -> float:
    """In steps from the start."""
    return event.step - 1 + event.share


def times_of(kind: str, events: Sequence[PileEvent], piles: int) -> list[float | None]:
    """When each pile has its event of this kind, in steps; None for never."""
    times = {event.pile: when(event) for event in events if event.kind == kind}
    return [times.get(pile) for pile in range(piles)]


def yield_at(point: YieldPoint | None, events: Sequence[PileEvent]) -> Yield | None:
    """The event behind a point that a standard's formula found from `times_of`."""
    if point is None:
        return None
    event = next(one for one in events if one.pile in point.piles and when(one) == point.at.value)
    return Yield(event, point.at.formula)
