"""Gauges on a model's points, and the events of their reaching a level."""

from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from femcore.arrays import Array
from femcore.kernels.layout import INDEX
from femcore.kernels.watching import (
    GAUGES,
    SIGNED,
    WATCH,
    GaugesRecord,
    Watches,
    WatchRecord,
    gather_terms,
    place_readings,
)
from femcore.model import Block

if TYPE_CHECKING:
    from femcore.system import Quantity, System

_COMBINE = ("resultant", "largest", "signed")
MOST_KINDS = 60  # the kernel keeps one bit for each


class Event(NamedTuple):
    """A watch reached its level at `gauge`, a `share` of the way from the step before `step` to it (1: on it)."""

    kind: str
    label: Any
    step: int
    share: float
    gauge: int


class Gauges:
    """`count` readings, each a sum of terms in the points' values, such as the moments at the nodes of a beam.

    A gauge has one reading for each plane. `combine` makes one number of them: their "resultant", the "largest"
    in size, or the first with its sign ("signed").
    """

    def __init__(self, count: int, combine: Literal["resultant", "largest", "signed"] = "resultant") -> None:
        self.count = count
        self.combine = _COMBINE.index(combine)
        self.terms: list[tuple[Block, Quantity, Array, Array, Array | slice]] = []
        self.watches: list[tuple[int, int, float, str, Any]] = []

    def add(
        self,
        block: Block,
        quantity: "Quantity",
        gauge: ArrayLike,
        coefficient: ArrayLike = 1.0,
        points: Array | slice = slice(None),
    ) -> None:
        """Add `coefficient[point, component]` x the quantity at these points of the block to each point's `gauge`."""
        gauges = np.ascontiguousarray(gauge, np.int64)
        scale = np.array(coefficient, float, ndmin=2, order="C")
        self.terms.append((block, quantity, gauges, scale, points))

    def watch(self, first: int, end: int, level: float, kind: str, label: Any = None) -> None:
        """Report when the largest of gauges `first` to `end` (not included) first reaches a positive `level`.

        On signed gauges, a negative level watches for the least of them to fall to it.
        """
        if not (0 <= first < end <= self.count and (level > 0 or (level < 0 and self.combine == SIGNED))):
            raise ValueError(f"a watch needs a positive level and a range within the {self.count} gauges")
        self.watches.append((first, end, level, kind, label))

    def _gather(self, system: "System", found: list[Array], terms: Array, values: Array, end: int) -> int:
        for slots, (block, quantity, gauge, scale, _) in zip(found, self.terms, strict=True):
            rows, columns = scale.shape
            if len(gauge) != len(slots) or rows not in (1, len(slots)) or columns not in (1, slots.shape[1]):
                raise ValueError("a term needs a gauge for each point, and coefficients shaped like its values")
            planes = 1 if quantity == "state" else block.planes
            offset = system._offsets[quantity]
            end = gather_terms(slots, offset, planes, gauge, scale, self.count, terms, values, end)
            if end < 0:
                raise ValueError(f"gauge numbers must lie from 0 to {self.count - 1}")
        return end

    def _slots(self, system: "System") -> list[Array]:
        found = []
        for block, quantity, _, _, points in self.terms:
            slots = system._slots(block, quantity)
            if isinstance(points, np.ndarray) and points.dtype.kind == "i":
                found.append(slots.take(points, 0))  # several times as quick as indexing
            else:
                found.append(slots[points])
        return found

    def reader(self, system: "System") -> Callable[[], Array]:
        """A function that gives `[gauge, plane]` at whatever trial state the system is then in."""
        found = self._slots(system)
        terms, values = _room_for(found)
        end = self._gather(system, found, terms, values, 0)
        row, slot = terms[:, :end].astype(np.intp)
        values = values[:end]
        return lambda: np.bincount(row, values * system._values[slot], 2 * self.count).reshape(-1, 2)


def _room_for(slots: Iterable[Array]) -> tuple[Array, Array]:
    room = sum([one.size for one in slots])
    return np.empty((2, room), INDEX), np.empty(room)


def pack_watches(
    system: "System", sets: Sequence[Gauges], landings: int, kept: int = 0
) -> tuple[Watches, list[tuple[str, Any]]]:
    """The watches as the kernel takes them, with the kind and label of each. The first `kept` sets need have none."""
    used = [(gauges, gauges._slots(system)) for index, gauges in enumerate(sets) if index < kept or gauges.watches]
    terms, values = _room_for([one for _, found in used for one in found])
    table = []
    term = 0
    reading = 0
    watches: list[WatchRecord] = []
    names: list[tuple[str, Any]] = []
    kinds: dict[str, int] = {}
    for gauges, found in used:
        end = gauges._gather(system, found, terms, values, term)
        planes = place_readings(terms[0, term:end], reading)
        reading_end = reading + gauges.count * planes
        watch_end = len(watches) + len(gauges.watches)
        table.append(GaugesRecord(term, end, reading, reading_end, len(watches), watch_end, planes, gauges.combine))
        term, reading = end, reading_end
        for first, end, level, kind, label in gauges.watches:
            watches.append(WatchRecord(first, end, kinds.setdefault(kind, len(kinds)), level))
            names.append((kind, label))
    if len(kinds) > MOST_KINDS:
        raise ValueError(f"at most {MOST_KINDS} kinds of event can be watched")
    packed = Watches(
        system._values,
        np.array(table, GAUGES),
        terms[0],
        terms[1],
        values,
        np.zeros(reading),
        np.array(watches, WATCH),
        np.array([landings] * len(kinds), np.int64),
    )
    return packed, names


def split_readings(packed: Watches, readings: Array, kept: int) -> list[Array]:
    """From a row of all readings for each step to `[step, gauge, plane]` for each of the first `kept` sets."""
    spans = packed.sets[:kept][["reading", "reading_end", "planes"]].tolist()
    return [readings[:, a:b].reshape(len(readings), (b - a) // planes, planes) for a, b, planes in spans]


def events_of(packed: Watches, names: Sequence[tuple[str, Any]]) -> list[Event]:
    """The watches that have fired, in the order in which they did."""
    fired = zip(names, packed.watches[["step", "share", "gauge"]].tolist(), strict=True)
    found = [Event(*name, *when) for name, when in fired if when[0] >= 0]
    return sorted(found, key=lambda event: (event.step, event.share))
