"""The description of a pile group and its load that all three methods read. x and y lie in plan, z points up."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import accumulate
from typing import Any, Literal

import numpy as np

from .joint import Array, Joint

SecantModulus = Callable[[Array, Array], Array]

# Below this deflection (m) soil is linear, so that a power law has a finite first slope.
_LEAST_DEFLECTION = 1e-9
PIN = Joint.linear(0.0)


@dataclass(frozen=True)
class Stretch:
    """A length of pile (m, along its axis) with one section (EI, kN m2) in one soil.

    `modulus` is the reaction per metre of pile and of deflection, kh D in kN/m2; zero above the ground.
    For nonlinear soil it is a function `(distance, deflection) -> secant modulus` on arrays of one shape:
    distances from the pile's head, and positive resultant deflections, both in m.
    Linear soil may have a `gradient`: its modulus is then that at the top, and gains so much (kN/m2) in each metre.
    """

    length: float
    EI: float
    modulus: float | SecantModulus = 0.0
    gradient: float = 0.0

    def __post_init__(self) -> None:
        if not (0 < self.length < math.inf and 0 < self.EI < math.inf):
            raise ValueError(f"a stretch needs a positive length and EI, not {self.length} and {self.EI}")
        if not callable(self.modulus) and not 0 <= self.modulus < math.inf:
            raise ValueError(f"a stretch needs a soil modulus of zero or more, not {self.modulus}")
        if self.gradient and (callable(self.modulus) or not self.gradient * self.length >= -1.000001 * self.modulus):
            raise ValueError("a gradient needs linear soil, whose modulus it must not take below zero")

    def secant(self, distance: Array, deflection: Array, top: float = 0.0) -> Array:
        """Reaction over deflection (kN/m2). `distance` and the stretch's own `top` are in m from the head."""
        if not callable(self.modulus):
            return self.modulus + self.gradient * (distance - top)
        modulus = np.broadcast_to(self.modulus(distance, np.maximum(deflection, _LEAST_DEFLECTION)), distance.shape)
        if not (np.isfinite(modulus) & (modulus >= 0)).all():
            raise ValueError("a soil law returned a secant modulus that is negative or not finite")
        return modulus


@dataclass(frozen=True)
class Pile:
    """A straight pile whose head is at (x, y) on the footing's underside. It takes no torque.

    `stretches` run from the head down. `Kv` is the axial spring at the head, kN/m. A positive `batter` (degrees
    from the vertical) puts the tip toward `batter_direction` (degrees from x toward y).
    """

    stretches: Sequence[Stretch]
    Kv: float
    x: float = 0.0
    y: float = 0.0
    batter: float = 0.0
    batter_direction: float = 0.0
    head: Literal["fixed", "pinned"] | Joint = "fixed"
    tip: Literal["free", "pinned", "fixed"] = "free"

    def __post_init__(self) -> None:
        object.__setattr__(self, "stretches", tuple(self.stretches))
        if not self.stretches:
            raise ValueError("a pile needs at least one stretch")
        if not 0 <= self.Kv < math.inf:
            raise ValueError(f"Kv must be finite and zero or more, not {self.Kv}")
        if not (abs(self.batter) < 90 and all(map(math.isfinite, (self.x, self.y, self.batter_direction)))):
            raise ValueError("a pile needs a finite position and a batter of less than 90 degrees")
        if not isinstance(self.head, Joint) and self.head not in ("fixed", "pinned"):
            raise ValueError(f'head must be "fixed", "pinned" or a Joint, not {self.head!r}')
        if self.tip not in ("free", "pinned", "fixed"):
            raise ValueError(f'tip must be "free", "pinned" or "fixed", not {self.tip!r}')

    @property
    def boundaries(self) -> Array:
        """Distances from the head to the ends of the stretches, from 0 to the pile's length."""
        return np.array([0.0, *accumulate([stretch.length for stretch in self.stretches])])

    @property
    def length(self) -> float:
        return float(self.boundaries[-1])

    @property
    def free_length(self) -> float:
        """Distance from the head to the first soil that resists."""
        first = next((i for i, stretch in enumerate(self.stretches) if stretch.modulus or stretch.gradient), -1)
        return float(self.boundaries[first])

    @property
    def in_linear_soil(self) -> bool:
        return not any(callable(stretch.modulus) for stretch in self.stretches)

    @property
    def joint(self) -> Joint | None:
        """The head's law; None where it is fixed to the footing."""
        if isinstance(self.head, Joint):
            return self.head
        return PIN if self.head == "pinned" else None


@dataclass(frozen=True)
class PileGroup:
    """Piles under a rigid footing. `rotation = "fixed"` holds all three of its rotations."""

    piles: Sequence[Pile]
    rotation: Literal["free", "fixed"] = "free"
    # Where the shafts that are solved may be kept, for other groups of like piles.
    _shafts: dict[Any, Any] | None = field(default=None, kw_only=True, repr=False, compare=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "piles", tuple(self.piles))
        if not self.piles:
            raise ValueError("a group needs at least one pile")
        if self.rotation not in ("free", "fixed"):
            raise ValueError(f'rotation must be "free" or "fixed", not {self.rotation!r}')


@dataclass(frozen=True)
class Load:
    """Fx, Fy, Fz (kN) and right-handed Mx, My, Mz (kN m) at the origin.

    Results are taken along `direction`, in degrees from x toward y. `axial` gives each pile's head force
    (kN, compression positive) where a frame analysis supplies it; it is reported as given and moves nothing.
    """

    components: Sequence[float]
    direction: float = 0.0
    axial: Sequence[float] | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "components", tuple(self.components))
        if self.axial is not None:
            object.__setattr__(self, "axial", tuple(self.axial))
        if len(self.components) != 6:
            raise ValueError(f"a load has six components, not {len(self.components)}")
        if not np.isfinite([*self.components, self.direction, *(self.axial or ())]).all():
            raise ValueError("a load must be finite")

    @classmethod
    def along(
        cls,
        direction: float = 0.0,
        *,
        V: float = 0.0,
        H: float = 0.0,
        M: float = 0.0,
        T: float = 0.0,
        axial: Sequence[float] | None = None,
    ) -> "Load":
        """V downward, H along `direction`, M overturning as H above the footing would, T anticlockwise from above."""
        x, y = toward(direction)
        return cls((H * x, H * y, -V, -M * y, M * x, T), direction, axial)


def in_plan(degrees: float) -> Array:
    """The horizontal unit vector at this angle from x toward y, exact along the axes."""
    return np.array([*toward(degrees), 0.0])


def toward(degrees: float) -> tuple[float, float]:
    """The x and y of `in_plan`."""
    x, y = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    return (float(round(x)), float(round(y))) if degrees % 90 == 0 else (x, y)
