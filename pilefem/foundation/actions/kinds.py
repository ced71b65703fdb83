"""The actions that a load is made of. Each kind says how it is applied, and whether it lies in one plane."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar, Protocol

import numpy as np

from femcore.arrays import Array
from pilefem.case import Load
from pilefem.foundation.actions.loading import GRAVITY, components, in_plan

if TYPE_CHECKING:
    from pilefem.foundation.springs.derivation import Group

Direction = tuple[float, float]  # a unit vector in plan
_ROUND_OFF = 1e-13


class Loadable(Protocol):
    """The ways in which a model can be loaded. Vectors are in global axes, with z up."""

    def push(self, force: "Force") -> None: ...

    def accelerate(self, acceleration: Array) -> None:
        """Accelerate the base (m/s2)."""

    def move_ground(self, movement: "GroundMovement") -> None: ...

    def press_piles(self, load: "LineLoad") -> None: ...


class Action(ABC):
    """One part of a load, at a factor of 1."""

    piles: Sequence[int] = ()  # those that it acts on directly; no other pile is then solved in their place
    beyond_hand_methods: ClassVar[str | None]  # what a refusal calls it; None if the hand methods take it

    @abstractmethod
    def apply(self, model: Loadable) -> None: ...

    @abstractmethod
    def is_planar(self, direction: Direction) -> bool:
        """Whether it acts only in vertical planes that lie along this direction."""


@dataclass(frozen=True)
class Force(Action):
    """Fx, Fy, Fz (kN) and Mx, My, Mz (kN m), `at` the "footing" or the "pier-top"."""

    forces: Sequence[float]
    at: str = "footing"
    beyond_hand_methods = None

    def apply(self, model: Loadable) -> None:
        model.push(self)

    def is_planar(self, direction: Direction) -> bool:
        return _are_planar(self.forces, direction)


@dataclass(frozen=True)
class Inertia(Action):
    """A seismic `coefficient` on every mass, `toward` a direction."""

    coefficient: float
    toward: Direction
    beyond_hand_methods = "inertia"

    def apply(self, model: Loadable) -> None:
        # A base that accelerates backward throws the masses forward.
        model.accelerate(-self.coefficient * GRAVITY * np.array([*self.toward, 0.0]))

    def is_planar(self, direction: Direction) -> bool:
        return _is_parallel(self.toward, direction)


@dataclass(frozen=True)
class GroundMovement(Action):
    """The ground moves by `value` (m) `along` a unit vector, linearly between each `depth` (m)."""

    depth: Sequence[float] | Array
    value: Sequence[float] | Array
    along: tuple[float, float, float]
    beyond_hand_methods = "moving ground"

    def at(self, depth: Array) -> Array:
        """`[..., 3]`: the movement (m) at these depths, in global axes."""
        return np.interp(depth, self.depth, self.value)[..., None] * self.along

    def apply(self, model: Loadable) -> None:
        model.move_ground(self)

    def is_planar(self, direction: Direction) -> bool:
        return _is_parallel(self.along, direction)


@dataclass(frozen=True)
class LineLoad(Action):
    """A level force on each of the `piles`, `toward` a direction.

    It runs linearly from `at_start` to `at_end` (kN per m of pile), from `start` to `end` (m from the head).
    """

    start: float
    end: float
    at_start: float
    at_end: float
    toward: Direction
    piles: Sequence[int] = ()
    beyond_hand_methods = "loads on piles"

    def apply(self, model: Loadable) -> None:
        model.press_piles(self)

    def is_planar(self, direction: Direction) -> bool:
        return _is_parallel(self.toward, direction)


def actions_of(load: Load) -> Iterator[Action]:
    """What each key of a load stands for."""
    toward = in_plan(load.direction)
    yield Force(components(load), load.at)
    if load.inertia:
        yield Inertia(load.inertia, toward)
    if table := load.ground_displacement:
        yield GroundMovement(table.depth, table.value, (*toward, 0.0))
    if table := load.ground_settlement:
        yield GroundMovement(table.depth, table.value, (0.0, 0.0, -1.0))


def actions_in(group: "Group") -> list[list[Action]]:
    """Those of each load of an analysis in turn. What a standard adds goes with the last."""
    found = [list(actions_of(load)) for load in group.loading.loads]
    if group.footing_push is not None:
        found[-1].append(Force(group.footing_push.tolist()))
        for springs in dict.fromkeys(group.piles):
            piles = [index for index, own in enumerate(group.piles) if own is springs]
            found[-1] += [LineLoad(*line, group.loading.direction, piles) for line in springs.line_load]
    return found


def _is_parallel(vector: Sequence[float], direction: Direction) -> bool:
    """Seen in plan."""
    return math.isclose(vector[1] * direction[0], vector[0] * direction[1], abs_tol=_ROUND_OFF)


def _are_planar(forces: Sequence[float], direction: Direction) -> bool:
    x, y = direction
    fx, fy, _, mx, my, mz = forces
    return max(abs(fy * x - fx * y), abs(mx * x + my * y), abs(mz)) <= _ROUND_OFF * max(map(abs, forces))
