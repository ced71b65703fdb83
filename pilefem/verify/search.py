"""The search along one input for the value at which some rows of a table agree."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from femcore.arrays import Array
from pilefem.sensitivity.axes import Axis
from pilefem.sensitivity.trials import Trials
from pilefem.verify.against import Expected
from pilefem.verify.conventions import last_digit
from pilefem.verify.suspects import Suspect

_MOST_STEPS = 10
_REACH = 7.5  # along an axis: a little more than a slip of a thousand times
_LONGEST_STEP = 2.5
_SHORTEST_BASE = 0.003  # of a slope; over less, the automatic mesh shows in it
_FAR_OFF = 20.0  # the weighted miss of a row, however far off it starts
_HOPELESS = 0.6  # the share of the miss that is left at best
_PROMISING = 0.35  # the share of the miss that is left already
_NEAR = 0.03
_OTHER_SIDE = 0.15
_LEAPS = (0.7, -0.9)
_LEAPS_FROM_COLLAPSE = (2.3, -2.3)
_COMB = (-0.45, -0.2, 0.2, 0.45)
NEARLY = 2.0  # tolerances; least squares may leave a row this far out where another value would bring it in


class Target:
    """Some rows of a table, by their `numbers`, and the measures of how far values lie from them.

    `base` has the values of the case as it is.
    """

    def __init__(self, table: Sequence[Expected], numbers: Sequence[int], base: Array) -> None:
        rows = [table[number] for number in numbers]
        self.numbers = list(numbers)
        self.expected = np.array([row.value for row in rows])
        self.allowed = np.array([row.allowed for row in rows])
        size = abs(self.expected)
        room = self._room = np.where(self.allowed > 0, self.allowed, 0.01 * size + 0.01 * (size == 0))
        # What rounding leaves, and a little more for the solver. Final zeros are not seen, so three digits are assumed.
        digit = np.array([last_digit(row, 3) if row.value else 0.0 for row in rows])
        self.scatter = np.hypot(np.minimum(digit / math.sqrt(12), room), np.where(size > room, 0.01, 0.3) * room)
        # Rows that repeat one number, as like piles do, repeat its rounding too, and count as one.
        self.scatter *= np.sqrt([(size == one).sum() for one in size])
        # Results go as powers of most inputs, which logarithms make straight. A change of sign needs a linear scale.
        found = np.nan_to_num(base[self.numbers])
        self._knee = np.where(found * self.expected > 0, size / 5, np.maximum(size, abs(found))) + room
        self._stretch = np.hypot(self.expected, self._knee)
        self.weights = 1 / (room + abs(self.misses(found)) / _FAR_OFF)

    def misses(self, values: Array) -> Array:
        """Value less expected where they are near, and growing as a logarithm beyond."""
        return self._stretch * (np.arcsinh(values / self._knee) - np.arcsinh(self.expected / self._knee))

    def distance(self, values: Array) -> float:
        """The weighted size of the misses, in which no one row can outweigh the rest."""
        if np.isnan(values).all():
            return math.inf
        return float(np.linalg.norm(np.nan_to_num(self.weights * self.misses(values), nan=2 * _FAR_OFF)))

    def usages(self, values: Array) -> Array:
        """Each row's difference over its tolerance."""
        return np.nan_to_num(abs(values - self.expected) / np.maximum(self.allowed, 1e-200), nan=math.inf)

    def surprise(self, values: Array) -> float:
        """Minus the logarithm of the likelihood. Scatter beyond rounding counts less, as no two programs are alike."""
        count = len(self.expected)
        square = self.mean_square(values)
        return (count * min(square, 1.0) + min(count, 12) * math.log(max(square, 1.0))) / 2

    def scatter_seen(self, values: Array) -> Array:
        """Each row's, with what the programs differ by beyond rounding. That is taken to go as the tolerances."""
        beyond = np.maximum(abs(values - self.expected) - 2 * self.scatter, 0.0) / self._room
        return np.hypot(self.scatter, math.sqrt(np.mean(beyond**2)) * self._room)

    def mean_square(self, values: Array) -> float:
        """About 1 where rounding accounts for all the differences."""
        return float(np.mean(np.nan_to_num((values - self.expected) / self.scatter, nan=1e6) ** 2))


class _Secant(NamedTuple):
    """The misses at a place, and their slopes over a `base` of the axis. Both are nil for a row with no value."""

    place: float
    misses: Array
    slopes: Array
    base: float

    def least(self, weights: Array) -> float:
        """The place of the least weighted squares."""
        slopes = weights * self.slopes
        step = -(slopes @ (weights * self.misses)) / (slopes @ slopes)
        return float(np.clip(self.place + step, -_REACH, _REACH))

    def at(self, place: float) -> Array:
        return self.misses + (place - self.place) * self.slopes


class Estimate(NamedTuple):
    """The place that fits best, its standard deviation, and the table's surprise there."""

    place: float
    spread: float
    surprise: float


class Line:
    """One input against one target. Each step costs one solve, and a wrong input is dropped after the first."""

    def __init__(self, trials: Trials, axis: Axis, suspect: Suspect, target: Target) -> None:
        self.axis = axis
        self.target = target
        self._trials = trials
        self._change = suspect.change
        self._given = None if suspect.given is None else suspect.start
        self._tried: dict[float, Array] = {0.0: self.values(axis.start)}

    @property
    def best(self) -> float:
        """The place at which the rows came nearest. Of equals, it is the one tried first."""
        return min(self._tried, key=lambda place: self.target.distance(self._tried[place]))

    @property
    def usage(self) -> float:
        """That of the worst row at the best place."""
        return float(self.target.usages(self._tried[self.best]).max())

    @property
    def distance(self) -> float:
        return self.target.distance(self._tried[self.best])

    @property
    def share_left(self) -> float:
        """The distance at the best place over that at the start."""
        start = self.target.distance(self._tried[0.0])
        return self.distance / start if start and self.distance < math.inf else 1.0

    def values(self, value: float, held: bool = False) -> Array:
        """The target's rows with the input at this value; `held` keeps the case's own mesh."""
        changes = {} if value == self._given else self._change(value)
        return self._trials.values(changes, self.target.numbers, {} if held and changes else None)

    def visit(self, place: float, held: bool = False) -> bool:
        """Whether the place is a new one, and gives any values."""
        # Without round-off, so that a tip can lie exactly on a boundary.
        value = float(f"{self.axis.value(place):.12g}") if math.isfinite(place) else 0.0
        if self.axis.whole and value == self.axis.start and place:
            value += math.copysign(1, place)
        if math.isinf(self.axis.place(value)):
            return False
        values = self.values(value, held)
        if np.isnan(values).all() and not held and not self._trials.is_valid(self._change(value)):
            value = self._edge(place)
            values = self.values(value)
        if any(abs(self.axis.place(value) - other) < 1e-9 for other in self._tried):
            return False
        self._tried[self.axis.place(value)] = values
        return not np.isnan(values).all()

    def _edge(self, outside: float) -> float:
        """The last valid value toward a place that is not. The answer may well be there, as with a tip on rock."""
        inside = 0.0
        for _ in range(7):
            middle = (inside + outside) / 2
            valid = self._trials.is_valid(self._change(self.axis.value(middle)))
            inside, outside = (middle, outside) if valid else (inside, middle)
        low, high = sorted(map(self.axis.value, (inside, outside)))
        short = (float(f"{(low + high) / 2:.{digits}g}") for digits in (1, 2, 3))
        fitting = (one for one in short if low <= one <= high and self._trials.is_valid(self._change(one)))
        return next(fitting, self.axis.value(inside))

    def follow(self) -> None:
        """Step toward the least squares until the rows agree, or it is plain that they will not."""
        target = self.target
        for _ in range(_MOST_STEPS):
            if self.usage <= 1 or not (secant := self._secant(self.best)):
                return
            place = secant.least(target.weights)
            now = np.linalg.norm(target.weights * secant.misses)
            left = np.linalg.norm(target.weights * secant.at(place))
            too_far = (abs(secant.at(place)) > NEARLY * target.allowed + target.scatter).any()
            if left >= (_HOPELESS if too_far else 0.98) * now:
                # Having come this near, it earns a slope that is taken on the spot.
                if self.share_left > _PROMISING or secant.base < 2 * _NEAR:
                    return
                place = secant.place + math.copysign(_NEAR, place - secant.place)
            if not self._step(secant.place, place):
                return

    def leap(self) -> bool:
        """Try far values, as an input may have no effect, or another, until it gets there. True if one came nearer."""
        before = self.distance
        if not self.best and self._secant(0.0):
            # The first slope may have been taken across a kink, such as the onset of yield.
            self.visit(_OTHER_SIDE)
        for place in _LEAPS + _LEAPS_FROM_COLLAPSE * math.isinf(before):
            self.visit(place)
        return self.distance < 0.9 * before

    def comb(self) -> None:
        """Search about the best place with no trust in slopes, for results that jump or turn back."""
        from scipy.optimize import minimize_scalar

        def distance(place: float) -> float:
            self.visit(place)
            return min(self.target.distance(self._tried[self._nearest_tried(place)]), 1e9)

        middle = self.best
        for offset in _COMB:
            self.visit(middle + offset)
        low = max((place for place in self._tried if place < self.best), default=self.best)
        high = min((place for place in self._tried if place > self.best), default=self.best)
        minimize_scalar(distance, bounds=(low, high), options={"maxiter": 5, "xatol": 0.01})
        self.visit(self.axis.place(float(f"{self.axis.value(self.best):.2g}")))

    def settle(self) -> Estimate:
        """Close in on the place that suits the table's digits best, rather than only its tolerances."""
        target = self.target
        found = Estimate(self.best, 0.01, target.surprise(self._tried[self.best]))
        for _ in range(4):
            if not (secant := self._secant(self._most_likely_place())):
                break
            values = target.expected + secant.at(secant.least(1 / target.scatter))
            weights = 1 / target.scatter_seen(values)
            place = secant.least(weights)
            spread = 1 / float(np.linalg.norm(weights * secant.slopes))
            found = Estimate(place, spread, target.surprise(values))
            if abs(place - secant.place) < max(spread, 0.002) or not self._step(secant.place, place):
                break
        return found

    def consensus(self) -> float:
        """The value at which most rows agree. A few that no value mends would pull least squares away from it."""
        place = self.best
        for slack in (5, 1):
            if not (secant := self._secant(place)):
                break
            moving = secant.slopes != 0
            roots = np.clip(place - secant.misses[moving] / secant.slopes[moving], -_REACH, _REACH)
            agreeing = np.array([(abs(secant.at(root)) <= slack * self.target.allowed).sum() for root in roots])
            goal = float(np.median(roots[agreeing == agreeing.max()]))
            self.visit(goal)
            place = self._nearest_tried(goal)
        return float(f"{self.axis.value(place):.3g}")

    def likely_values(self, estimate: Estimate) -> Iterator[tuple[float, float]]:
        """Values near an estimate, the likeliest first, each with minus the logarithm of its chance beforehand.

        People type short numbers, and slip by simple factors. So of values that fit alike, a short one comes first.
        """
        place, spread, _ = estimate

        def unlikeliness(one: tuple[float, float]) -> float:
            return one[1] + ((self.axis.place(one[0]) - place) / spread) ** 2 / 4  # generous, as slopes are rough

        yield from sorted(self._short_values(self.axis.value(place)).items(), key=unlikeliness)[:2]
        for other in (*self._least_usage(), self.best):
            for value in (float(f"{self.axis.value(other):.4g}"), self.axis.value(other)):
                yield value, -math.log(min(max(spread, 1e-4), 0.01))

    def _nearest_tried(self, place: float) -> float:
        return min(self._tried, key=lambda one: abs(one - place))

    def _most_likely_place(self) -> float:
        return min(self._tried, key=lambda place: self.target.mean_square(self._tried[place]))

    def _short_values(self, near: float) -> dict[float, float]:
        """A value's chance is the share of the axis that rounds to it."""
        start = self.axis.start
        found = {0.0: 1.0} if self.axis.knee else {}
        for digits in range(6, 0, -1) if near else ():
            if self._given and not self.axis.whole:
                factor = float(f"{near / start:.{digits - 1}e}")
                found[float(f"{start * factor:.12g}")] = _rareness(factor, digits) + 1.0
        for digits in range(6, 0, -1) if near else ():
            value = float(f"{near:.{digits - 1}e}")
            found[value] = min(_rareness(value, digits), found.get(value, math.inf))
        return {value: rareness for value, rareness in found.items() if value != self._given} or {near: 10.0}

    def _least_usage(self) -> list[float]:
        """The place at which the worst row uses least of its tolerance, if that seems to be within it."""
        from scipy.optimize import minimize_scalar

        if not (secant := self._secant(self.best)):
            return []
        room = np.maximum(self.target.allowed, self.target.scatter)
        bounds = (secant.place - 0.5, secant.place + 0.5)
        found = minimize_scalar(lambda place: (abs(secant.at(place)) / room).max(), bounds=bounds)
        return [float(found.x)] if found.fun <= 1.05 else []

    def _secant(self, place: float) -> _Secant | None:
        """Through the place and its nearest neighbour whose values differ. None if the input has shown no effect."""
        here = self.target.misses(self._tried[place])
        for other in sorted(self._tried, key=lambda other: abs(other - place)):
            if abs(other - place) >= _SHORTEST_BASE:
                change = np.nan_to_num(self.target.misses(self._tried[other]) - here)
                if (abs(change) > 0.1 * self.target.scatter).any():
                    return _Secant(place, np.nan_to_num(here), change / (other - place), abs(other - place))
        return None

    def _step(self, start: float, goal: float) -> bool:
        """Toward the goal, but only half way to a place that was tried and is no better. False if it gets nowhere."""
        step = float(np.clip(goal - start, -_LONGEST_STEP, _LONGEST_STEP))
        passed = [place - start for place in self._tried if step and 0 < (place - start) / step < 1.05]
        passed = [one for one in passed if abs(one) >= min(_SHORTEST_BASE, abs(step) / 2)]
        count = len(self._tried)
        self.visit(start + (min(passed, key=abs) / 2 if passed else step))
        return len(self._tried) > count


def _rareness(value: float, digits: int) -> float:
    """Minus the logarithm of the share of a number that its last digit is."""
    return math.log(abs(value) / 10 ** (math.floor(math.log10(abs(value))) + 1 - digits))
