"""The loads of one analysis, and the directions in which its results are taken."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from femcore.arrays import Array
from pilefem.case import Analysis, Buckling, Case, Load, LoadHistory, Modal, PlacedPile, Pushover, Static, TimeHistory
from pilefem.case.combinations import Combination, Part, parts_of, resolved, summed
from pilefem.case.loads import in_plan
from pilefem.errors import InputError
from pilefem.foundation.actions.kinds import Action, actions_of, sense_of
from pilefem.foundation.standard import Standard
from pilefem.inputs.messages import key_part
from pilefem.standards.working import Derived

FOOTING_MOVEMENTS = ("sway", "settlement", "rotation", "cross_sway", "cross_rotation", "twist")


class Scheduled(NamedTuple):
    """One analysis to run. `key` is where the case asks for it, and `working` is that of its `loads`."""

    analysis: Analysis
    standard: Standard
    key: str
    loads: Mapping[str, Load]
    working: tuple[Derived, ...] = ()


@dataclass(frozen=True)
class Loading:
    """One analysis of a case. `loads` are applied in turn; the last is the push, or a static analysis's only load.

    In a dynamic analysis the last is the inertia of an acceleration of one g.
    """

    case: Case
    name: str
    analysis: Analysis
    standard: Standard  # the one in force
    load_names: tuple[str, ...]
    loads: tuple[Load, ...]
    direction: tuple[float, float]
    key: str  # where the case asks for the analysis
    working: tuple[Derived, ...] = ()  # of loads that were built

    @classmethod
    def of(cls, case: Case, name: str, scheduled: Scheduled) -> "Loading":
        """The named analysis with its loads, as its standard applies them."""
        analysis, standard, key, known, working = scheduled
        names = [own for _, own in analysis.named_loads()]
        loads = []
        for own in names:
            load, derived = _as_applied(standard, resolved(known, own))
            loads.append(load)
            working += derived
        if isinstance(analysis, Modal | TimeHistory):
            names.append("motion")
            loads.append(Load(inertia=1.0, direction=analysis.direction or 0.0))
        direction = in_plan(loads[-1].direction if loads else 0.0)
        return cls(case, name, analysis, standard, tuple(names), tuple(loads), direction, key, working)

    @property
    def check(self) -> Any:
        """The analysis's `check` table, if it has one."""
        return getattr(self.analysis, "check", None)

    @property
    def label(self) -> str:
        """The key, with the name where one key stands for several analyses."""
        return self.key if self.key == f"analyses.{key_part(self.name)}" else f"{self.key} ({self.name})"

    @cached_property
    def actions(self) -> list[list[Action]]:
        """Those of each load. `Group.actions` also has what a standard derives."""
        return [actions_of(load, len(self.case.placed)) for load in self.loads]

    @property
    def heads(self) -> list[tuple[float, float]]:
        """The place in plan (m) of each pile's head."""
        return [(pile.x, pile.y) for pile in self.case.placed]

    @property
    def parts(self) -> list[Part]:
        """Each load as the case names it, with a combination's parts in its place."""
        return [part for name, load in zip(self.load_names, self.loads, strict=True) for part in parts_of(name, load)]

    @property
    def flowing(self) -> int:
        """The index of the load that has `spreading`; if none has, of the last."""
        return next((index for index, load in enumerate(self.loads) if load.spreading), len(self.loads) - 1)

    @property
    def spreading_key(self) -> str:
        name = self.load_names[self.flowing]
        return "design.spreading" if self.key == "design" else f"loads.{key_part(name)}.spreading"

    @property
    def situation(self) -> str | None:
        """The condition, or "storm" or "spreading" within it. Analyses of one situation share an envelope."""
        if self.dynamic or self.buckling or not self.case.piles:
            return None
        if self.loads[self.flowing].spreading or self.loads[-1].ground_spreading:
            return "spreading"
        storm = isinstance(self.analysis, Static) and self.analysis.check and self.analysis.check.storm
        return "storm" if storm else self.analysis.condition

    @property
    def pushover(self) -> Pushover | None:
        return self.analysis if isinstance(self.analysis, Pushover) else None

    @property
    def staged(self) -> bool:
        """Whether every load but the last is held."""
        return not isinstance(self.analysis, Static)

    @property
    def static(self) -> bool:
        """Whether it is a static analysis, a pushover or a load history."""
        return isinstance(self.analysis, Static | Pushover | LoadHistory)

    @property
    def buckling(self) -> bool:
        return isinstance(self.analysis, Buckling)

    @property
    def dynamic(self) -> bool:
        return isinstance(self.analysis, Modal | TimeHistory)

    @property
    def top_height(self) -> float | None:
        """Where the top sway is read, in m above the footing's underside: as given, else at the top of any pier."""
        given = getattr(self.analysis, "top_height", None)
        return self.case.pier.height if given is None and self.case.pier else given

    @property
    def method(self) -> str:
        return self.analysis.method if isinstance(self.analysis, Static) else "fe"

    @cached_property
    def given_axial(self) -> tuple[float, ...] | None:
        """Each pile's head force (kN), summed over the loads that give one."""
        given = [load.axial for load in self.loads if load.axial]
        return tuple(map(sum, zip(*given, strict=True))) if given else None

    @property
    def dead_weight(self) -> float:
        """The downward force (kN) of the held loads; in a static analysis, of its load."""
        if self.given_axial:
            return sum(self.given_axial)
        return -sum(load.Fz - load.V for load in (self.loads[:-1] if self.staged else self.loads))

    def checked_sign(self) -> float:
        """1 if the push goes along its direction and -1 if against it. A design check can judge no other."""
        along = self.sense[0] * self.direction[0] + self.sense[1] * self.direction[1]
        if abs(along) < 1 - 1e-9:
            message = "the push's horizontal force must lie along its direction; give it as H and direction"
            raise InputError.at(f"{self.key}.check", message)
        return 1.0 if along > 0 else -1.0

    @cached_property
    def sense(self) -> tuple[float, float]:
        """The unit vector in plan along which the piles push the soil, which decides what row leads."""
        x, y = self.direction
        analysis = self.pushover
        if analysis and analysis.target and analysis.control != "settlement":
            return (x, y) if analysis.target > 0 else (-x, -y)
        return sense_of(self.actions[-1], self.direction)

    @cached_property
    def footing_vectors(self) -> Array:
        """The global six-vector of each of `FOOTING_MOVEMENTS`. Cross ones lie 90 degrees anticlockwise of the load."""
        x, y = self.direction
        rows = ((x, y, 0, 0, 0, 0), (0, 0, -1, 0, 0, 0), (0, 0, 0, -y, x, 0))
        return np.array([*rows, (-y, x, 0, 0, 0, 0), (0, 0, 0, -x, -y, 0), (0, 0, 0, 0, 0, 1)], dtype=float)

    def vector(self, quantity: str) -> Array:
        """The global six-vector of one of `FOOTING_MOVEMENTS`."""
        return self.footing_vectors[FOOTING_MOVEMENTS.index(quantity)]


def _as_applied(standard: Standard, load: Load) -> tuple[Load, tuple[Derived, ...]]:
    """A load as the standard applies it, and its working. Each part of a combination is taken by itself."""
    if not isinstance(load, Combination):
        return standard.load(load)
    parts = []
    working: tuple[Derived, ...] = ()
    for part in load.parts:
        applied, derived = standard.load(part.load)
        parts.append(part._replace(load=applied))
        working += derived
    return load if tuple(parts) == load.parts else summed(parts, load.direction), working


def up_the_pile(pile: PlacedPile) -> tuple[float, float, float]:
    """The unit vector along its axis, from its tip toward its head."""
    batter = math.radians(pile.entry.batter)
    x, y = in_plan(pile.entry.batter_direction)
    return -math.sin(batter) * x, -math.sin(batter) * y, math.cos(batter)
