"""Watching quantities for the moment they reach a level."""

from typing import NamedTuple

import numpy as np

from femcore.arrays import Array
from femcore.kernels.compiler import builder, inlined, inner
from femcore.kernels.layout import CONVERGED, ONE, TWO, Core, record_type
from femcore.kernels.newton import equilibrate, largest

REACHED = 1e-6  # a watch within this share of its level has reached it
MOST_ITERATIONS = 40
RESULTANT, LARGEST, SIGNED = range(3)


class GaugesRecord(NamedTuple):
    """A set of gauges: where its terms, its readings (`planes` to a gauge) and its watches begin and end."""

    term: int
    term_end: int
    reading: int
    reading_end: int
    watch: int
    watch_end: int
    planes: int
    combine: int


class WatchRecord(NamedTuple):
    """A watch on gauges `first` to `end` of a set. From `before` on, each field is a reading/level - 1."""

    first: int
    end: int
    kind: int
    level: float
    step: int = -1  # once it has fired, the first step at or past the level
    share: float = 0.0  # how far into that step it got there
    gauge: int = 0  # and where
    before: float = -1.0  # at the committed state
    low: float = 0.0  # at the two ends of a search for the event
    high: float = 0.0
    last: float = 0.0  # at the last two trials
    now: float = -1.0


GAUGES, WATCH = record_type(GaugesRecord), record_type(WatchRecord)


class Watches(NamedTuple):
    """reading[row] = sum of coefficient x values[slot] over the terms. `landings` is what each kind has left."""

    values: Array
    sets: Array
    row: Array
    slot: Array
    coefficient: Array
    reading: Array
    watches: Array
    landings: Array


@builder
def gather_terms(
    slots: Array, offset: int, planes: int, gauge: Array, scale: Array, most: int, terms: Array, values: Array, end: int
) -> int:
    """Append each term that is not always zero: (2 gauge + plane, slot) to `terms`, and its coefficient to `values`.

    `scale` has the shape of `slots`, but may have one row or one column. Returns the new end, or -1 if a gauge is not
    below `most`.
    """
    width = slots.shape[1] // planes
    for point in range(len(slots)):
        if not 0 <= gauge[point] < most:
            return -1
        for component in range(slots.shape[1]):
            value = scale[point if len(scale) > 1 else 0, component if scale.shape[1] > 1 else 0]
            if value != 0.0 and slots[point, component] >= 0:
                terms[0, end], terms[1, end] = 2 * gauge[point] + (component >= width), offset + slots[point, component]
                values[end] = value
                end += 1
    return end


@builder
def place_readings(rows: Array, first: int) -> int:
    """Turn each 2 gauge + plane into a place among all readings, leaving out an unused plane; returns the planes."""
    second = 0
    for row in rows:
        second |= row & 1
    for i in range(len(rows)):
        rows[i] = first + (rows[i] if second else rows[i] // 2)
    return 1 + second


@inner
def add_up(watching: Watches, index: int) -> None:
    """Work out the readings of one set of gauges."""
    gauges = watching.sets[index]
    reading = watching.reading
    values = watching.values
    row, slot, coefficient = watching.row, watching.slot, watching.coefficient
    for i in range(np.uint64(gauges.reading), np.uint64(gauges.reading_end)):
        reading[i] = 0.0
    for term in range(np.uint64(gauges.term), np.uint64(gauges.term_end)):
        reading[row[term]] += coefficient[term] * values[slot[term]]


@inlined
def _size(watching: Watches, index: int, gauge: int, sign: float) -> float:
    """What is set against a level: one gauge's reading with this sign, or else the square of its size."""
    gauges = watching.sets[index]
    reading = watching.reading
    at = np.uint64(gauges.reading + gauge * gauges.planes)
    if gauges.combine == SIGNED:
        return sign * reading[at]
    one, other = reading[at] ** 2, reading[at + ONE] ** 2 if gauges.planes > 1 else 0.0
    return one + other if gauges.combine == RESULTANT else max(one, other)


@inner
def _largest(watching: Watches, index: int, first: int, end: int, sign: float) -> tuple[float, int]:
    """The largest of some gauges of a set, and which it is."""
    most = -np.inf
    where = first
    for gauge in range(first, end):
        size = _size(watching, index, gauge, sign)
        if size > most:
            most, where = size, gauge
    return most if watching.sets[index].combine == SIGNED else np.sqrt(most), where


@inner
def _largest_resultant(reading: Array, first: int, end: int) -> float:
    """Of the pairs from place `first` to `end`. As in `largest`, comparing their bits lets the loop be vectorised."""
    most = np.int64(0)
    for gauge in range(np.uint64((end - first) // 2)):
        at = np.uint64(first) + TWO * gauge
        most = max(most, np.float64(reading[at] ** 2 + reading[at + ONE] ** 2).view(np.int64))
    return np.sqrt(np.int64(most).view(np.float64))


@inner
def read(watching: Watches) -> None:
    """Set `now` on every watch that has not fired, and `gauge` too if it has reached its level."""
    for index in range(len(watching.sets)):
        gauges = watching.sets[index]
        summed = False
        first = -1
        end = -1
        most = 0.0
        plain = gauges.combine == LARGEST or (gauges.combine == RESULTANT and gauges.planes == 1)
        for number in range(gauges.watch, gauges.watch_end):
            watch = watching.watches[number]
            if watch.step >= 0:
                continue
            if not summed:
                summed = True
                add_up(watching, index)
            # Watches on the same gauges, such as cracking and yield, share one search for the largest.
            if watch.first != first or watch.end != end or gauges.combine == SIGNED:
                first, end, base = watch.first, watch.end, gauges.reading
                if plain:
                    most = largest(watching.reading, base + first * gauges.planes, base + end * gauges.planes)
                elif gauges.combine == RESULTANT:
                    most = _largest_resultant(watching.reading, base + 2 * first, base + 2 * end)
                else:
                    most = _largest(watching, index, first, end, np.sign(watch.level))[0]
            watch.now = most / abs(watch.level) - 1.0
            if watch.now >= -REACHED:
                watch.gauge = _largest(watching, index, first, end, np.sign(watch.level))[1]


@inner
def _worst(watching: Watches) -> float:
    """The largest `now` of the watches that are still to be landed on."""
    worst = -np.inf
    for watch in watching.watches:
        if watch.step < 0 and watching.landings[watch.kind] > 0:
            worst = max(worst, watch.now)
    return worst


@inner
def is_passed(watching: Watches) -> bool:
    """Whether the state that was last read lies past an event that is to be landed on."""
    return _worst(watching) > REACHED


@inner
def land(core: Core, watching: Watches, load: int, control: Array, by_factor: bool, start: float, end: float) -> int:
    """Shorten the trial step from `start` to `end`, which `is_passed`, until it ends on the first event within it."""
    low, high, last, target = start, end, start, end
    for watch in watching.watches:
        watch.low = watch.last = watch.before
    for attempt in range(60):
        worst = _worst(watching)
        if worst > REACHED:
            high = target
        elif worst >= -REACHED:
            break
        else:
            low = target
        narrow = abs(high - low) <= 1e-9 * abs(end - start)
        if narrow and worst > REACHED:
            break
        share = 1.0
        for watch in watching.watches:
            if watch.step >= 0 or watching.landings[watch.kind] <= 0:
                continue
            if worst > REACHED:
                watch.high = watch.now
            else:
                watch.low = watch.now
            if watch.high > REACHED:
                # The secant through the last two trials is exact once both lie on the event's own straight piece.
                secant = (target - watch.now * (target - last) / (watch.now - watch.last) - low) / (high - low)
                share = min(share, secant if 0.0 < secant < 1.0 else watch.low / (watch.low - watch.high))
            watch.last = watch.now
        if attempt > 5 and attempt % 2:
            share = 0.5
        last = target
        target = high if narrow else low + share * (high - low)
        outcome = equilibrate(core, load, control, by_factor, target, np.int64(MOST_ITERATIONS))
        if outcome != CONVERGED:
            return outcome
        read(watching)
    return CONVERGED


@inner
def fire(watching: Watches, step: int) -> None:
    """Note the watches that the step now being committed has reached."""
    landed = 0
    for watch in watching.watches:
        if watch.step < 0:
            if watch.now >= -REACHED:
                exact = watch.now <= REACHED or watching.landings[watch.kind] > 0
                watch.step = step
                watch.share = 1.0 if exact else watch.before / (watch.before - watch.now)
                landed |= 1 << watch.kind
            watch.before = watch.now
    for kind in range(len(watching.landings)):
        watching.landings[kind] -= (landed >> kind) & 1
