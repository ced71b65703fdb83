"""The actions that a load is made of. Each kind says how it is applied, and whether it lies in one plane."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from femcore.arrays import Array
from pilefem.case import Load
from pilefem.case.combinations import parts_of
from pilefem.case.loads import components, in_plan
from pilefem.inputs.varying import ends

GRAVITY = 9.80665  # m/s2
Direction = tuple[float, float]  # a unit vector in plan
# What decides the way in which a load pushes the soil, and so which row leads: the first of these that it has.
FORCE, INERTIA, MOMENT, FLOW = range(4)
Pushes = dict[int, Sequence[float]]  # a vector in plan for each of those
_ROUND_OFF = 1e-13


class Loadable(Protocol):
    """The ways in which a model can be loaded. Vectors are in global axes, with z up."""

    def push(self, force: "Force") -> None: ...

    def accelerate(self, acceleration: Array) -> None:
        """Accelerate the base (m/s2)."""

    def move_ground(self, movement: "GroundMovement") -> None: ...

    def push_piles(self, load: "PointLoad") -> None: ...

    def press_piles(self, load: "LineLoad") -> None: ...


class Action(ABC):
    """One part of a load, at a factor of 1."""

    piles: Sequence[int] = ()  # those that it acts on directly; no other pile is then solved in their place

    @property
    def beyond_hand_methods(self) -> str | None:
        """What their refusal calls it, with {load} for the load's key; None if the hand methods take it."""
        return "{load}"

    @abstractmethod
    def apply(self, model: Loadable) -> None: ...

    @abstractmethod
    def is_planar(self, direction: Direction) -> bool:
        """Whether it acts only in vertical planes that lie along this direction."""

    @abstractmethod
    def pushes(self) -> Pushes:
        """Which way it makes the piles push the soil."""

    @property
    def distances(self) -> Sequence[float]:
        """Where its `piles` should have a node, in m from the head."""
        return ()


@dataclass(frozen=True)
class Force(Action):
    """Fx, Fy, Fz (kN) and Mx, My, Mz (kN m), `at` the "footing" or the "pier-top"."""

    forces: Sequence[float]
    at: str = "footing"

    @property
    def beyond_hand_methods(self) -> str | None:
        return None if self.at == "footing" else "a load on the pier"

    def apply(self, model: Loadable) -> None:
        model.push(self)

    def is_planar(self, direction: Direction) -> bool:
        return _are_planar(self.forces, direction)

    def pushes(self) -> Pushes:
        return _pushes(self.forces, 1)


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

    def pushes(self) -> Pushes:
        return {INERTIA: [self.coefficient * part for part in self.toward]}


@dataclass(frozen=True)
class GroundMovement(Action):
    """The ground moves by `value` (m) `along` a unit vector, linearly between each `depth` (m)."""

    depth: Sequence[float] | Array
    value: Sequence[float] | Array
    along: tuple[float, float, float]

    @property
    def beyond_hand_methods(self) -> str | None:
        return f"{{load}}.ground_{'settlement' if self.along[2] else 'displacement'}" if any(self.value) else None

    def at(self, depth: Array) -> Array:
        """`[..., 3]`: the movement (m) at these depths, in global axes."""
        return np.interp(depth, self.depth, self.value)[..., None] * self.along

    def apply(self, model: Loadable) -> None:
        model.move_ground(self)

    def is_planar(self, direction: Direction) -> bool:
        return _is_parallel(self.along, direction)

    def pushes(self) -> Pushes:
        # Moving ground presses on the piles that face the flow.
        return {FLOW: [-max(self.value, key=abs) * part for part in self.along[:2]]}


@dataclass(frozen=True)
class PointLoad(Action):
    """Fx, Fy, Fz (kN) and Mx, My, Mz (kN m) on each of the `piles`, at a `distance` (m) from its head."""

    distance: float
    forces: Sequence[float]
    piles: Sequence[int] = ()
    beyond_hand_methods = "{load}.on_piles"

    def apply(self, model: Loadable) -> None:
        model.push_piles(self)

    def is_planar(self, direction: Direction) -> bool:
        return _are_planar(self.forces, direction)

    def pushes(self) -> Pushes:
        return _pushes(self.forces, len(self.piles))

    @property
    def distances(self) -> Sequence[float]:
        return (self.distance,)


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
    beyond_hand_methods = "{load}.on_piles"

    def apply(self, model: Loadable) -> None:
        model.press_piles(self)

    def is_planar(self, direction: Direction) -> bool:
        return _is_parallel(self.toward, direction)

    def pushes(self) -> Pushes:
        whole = len(self.piles) * (self.end - self.start) * (self.at_start + self.at_end) / 2
        return {FORCE: [whole * part for part in self.toward]}

    @property
    def distances(self) -> Sequence[float]:
        return self.start, self.end


def actions_of(load: Load, piles: int) -> list[Action]:
    """All that a load stands for, on a foundation with so many piles."""
    return [action for _, factor, part in parts_of("", load) for action in _of_keys(part, factor, range(piles))]


def _of_keys(load: Load, factor: float, every_pile: Sequence[int]) -> Iterator[Action]:
    """What each key of a load stands for, times a factor."""
    toward = in_plan(load.direction)
    yield Force([factor * part for part in components(load)], load.at)
    if load.inertia:
        yield Inertia(factor * load.inertia, toward)
    for table, along in ((load.ground_displacement, (*toward, 0.0)), (load.ground_settlement, (0.0, 0.0, -1.0))):
        if table:
            yield GroundMovement(table.depth, [factor * value for value in table.value], along)
    for one in load.on_piles:
        x, y = toward if one.direction is None else in_plan(one.direction)
        start, end = ends(one.distance)
        if one.w is None:
            forces = (one.H * x, one.H * y, -one.V, -one.M * y, one.M * x, 0.0)
            yield PointLoad(start, [factor * part for part in forces], one.piles or every_pile)
        else:
            at_start, at_end = ends(one.w)
            yield LineLoad(start, end, factor * at_start, factor * at_end, (x, y), one.piles or every_pile)


def sense_of(actions: Iterable[Action], otherwise: Direction) -> Direction:
    """The unit vector in plan along which these actions make the piles push the soil, if they do."""
    totals = [[0.0, 0.0] for _ in range(FLOW + 1)]
    for action in actions:
        for rank, (x, y) in action.pushes().items():
            totals[rank][0] += x
            totals[rank][1] += y
    x, y = next((total for total in totals if math.hypot(*total) > 1e-9), otherwise)
    return x / math.hypot(x, y), y / math.hypot(x, y)


def _pushes(forces: Sequence[float], count: int) -> Pushes:
    fx, fy, _, mx, my, _ = forces
    return {FORCE: (count * fx, count * fy), MOMENT: (count * my, -count * mx)}


def _is_parallel(vector: Sequence[float], direction: Direction) -> bool:
    """Seen in plan."""
    return math.isclose(vector[1] * direction[0], vector[0] * direction[1], abs_tol=_ROUND_OFF)


def _are_planar(forces: Sequence[float], direction: Direction) -> bool:
    x, y = direction
    fx, fy, _, mx, my, mz = forces
    return max(abs(fy * x - fx * y), abs(mx * x + my * y), abs(mz)) <= _ROUND_OFF * max(map(abs, forces))
