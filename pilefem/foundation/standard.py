"""What a design standard offers to the derivation of springs."""

from collections.abc import Hashable
from typing import Protocol

from pilefem.case import PlacedPile
from pilefem.foundation.springs.records import Axial, Curve, LayerSprings, PileSprings


class StandardSprings(Protocol):
    """One standard's springs for one analysis, listed in `rulebooks.STANDARDS`.

    It is asked only for what the case does not give, in the order below. It adds each derived value to the pile's
    `working`, and raises `InputError` for an input that it lacks.
    """

    def place_of(self, pile: PlacedPile) -> Hashable:
        """What the standard makes of a pile's position. Like piles in equal places share their springs."""

    def bending(self, pile: PlacedPile, segment: int, springs: PileSprings) -> Curve | None:
        """M-phi of one section; None leaves it elastic."""

    def layer(self, pile: PlacedPile, layer: int, start: float, end: float, springs: PileSprings) -> list[LayerSprings]:
        """The soil of one layer between two distances (m) from the head, in one or more parts from the top down."""

    def axial(self, pile: PlacedPile, springs: PileSprings) -> Axial | None:
        """The spring at the head; None leaves the pile an elastic bar held at its tip."""
