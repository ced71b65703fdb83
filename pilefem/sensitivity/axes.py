"""A number in a case as an axis to search along, on which a step of 0.1 is a change of about a tenth."""

import math
from typing import NamedTuple

from pilefem.case import Case
from pilefem.case.variants.variation import Variation

# The size of an ordinary value in each unit, for an input that starts at zero.
_ORDINARY = {"kN": 100.0, "kN m": 100.0, "kPa": 10.0, "degrees": 10.0, "kN/m": 10.0, "kN/m3": 1000.0}


class Axis(NamedTuple):
    """`key` is written as in a study, and `start` is in its base unit.

    Places on the axis are logarithmic. With a `knee` they turn linear below that size, so that they pass through zero.
    """

    key: str
    start: float
    knee: float = 0.0
    signed: bool = False
    whole: bool = False

    def place(self, value: float) -> float:
        """It is 0 at `start`."""
        if self.knee:
            return math.asinh(value / self.knee) - math.asinh(self.start / self.knee)
        return math.log(value / self.start) if value > 0 else -math.inf

    def value(self, place: float) -> float:
        if not place:
            return self.start
        if self.knee:
            value = self.knee * math.sinh(place + math.asinh(self.start / self.knee))
        else:
            value = self.start * math.exp(place)
        value = value if self.signed else max(value, 0.0)
        return round(value) if self.whole else value


def axis_of(case: Case, key: str, start: float) -> Axis:
    """The axis of a key that takes a number. Its reader tells whether it may be nil, negative or a fraction."""
    variation = Variation(case, [key])
    ordinary = _ORDINARY.get(variation.unit(key) or "", 1.0)

    def takes(value: float) -> bool:
        return variation.number(key, repr(value)) is not None

    if key.startswith("coefficients.") and start:
        return Axis(key, start) if start > 0 else Axis(key, start, -start, signed=True)
    if start >= 1 and takes(start) and not (takes(start + 0.25) or takes(start - 0.25)):
        return Axis(key, start, whole=True)
    if start < 0 or takes(-1e-3):
        return Axis(key, start, abs(start) or ordinary, signed=True)
    if start == 0 or takes(0.0):
        return Axis(key, start, start / 5 or ordinary)
    return Axis(key, start)


def furthest(case: Case, axis: Axis, place: float) -> float:
    """The place, or else the furthest toward it whose value the key takes. Rules between keys are not asked."""
    variation = Variation(case, [axis.key])

    def takes(place: float) -> bool:
        return variation.number(axis.key, repr(axis.value(place))) is not None

    if not axis.signed:
        place = max(place, axis.place(0.0))
    if takes(place) or not takes(0.0):
        return place
    inside = 0.0
    for _ in range(30):
        middle = (inside + place) / 2
        inside, place = (middle, place) if takes(middle) else (inside, middle)
    return inside
