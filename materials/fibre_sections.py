"""A cross-section as fibres of concrete and steel, so that its strength follows the axial force."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from femcore import vector_law
from femcore.arrays import Array
from materials.plastic import ON_LIMIT
from materials.sections.concrete import Concrete
from materials.sections.reinforced_circle import BarRing

# A row starts with the concrete's figures, the steel's hardening, and the size of deformation that is linear.
STRENGTH, PEAK, SOFTENING, TENSILE, SPENT, HARDENING, LINEAR, HEAD = range(8)
# Then come the fibres. Concrete has a yield stress of zero.
X, Y, AREA, MODULUS, YIELD, FIBRE = range(6)


def _steel(strain: float, E: float, strength: float, hardening: float, plastic: float) -> tuple[float, float, float]:
    """Stress, slope and the new plastic strain: an elastic-plastic spring beside an elastic one."""
    stress, slope = E * (strain - plastic), E
    if abs(stress) > strength * ON_LIMIT:
        stress, slope = math.copysign(strength, stress), hardening * E
        plastic = strain - stress / E
    return (1.0 - hardening) * stress + hardening * E * strain, slope, plastic


def _concrete(
    strain: float, E: float, params: Array, plastic: float, opened: float
) -> tuple[float, float, float, float]:
    """Stress, slope, and the new plastic strain and widest opening."""
    if strain >= plastic:
        strength = params[STRENGTH]
        peak = params[PEAK]
        if strain < peak:
            n = E * peak / (E * peak - strength)
            bent = (strain / peak) ** (n - 1.0)
            most = E * strain * (1.0 - bent / n)
            slope = E * (1.0 - bent)
        else:
            most = max(strength - params[SOFTENING] * (strain - peak), 0.0)
            slope = -params[SOFTENING] if most > 0.0 else 0.0
        if E * (strain - plastic) <= most + 1e-10 * strength:
            return E * (strain - plastic), E, plastic, opened
        return most, slope, strain - most / E, opened
    opening = plastic - strain
    cracking = params[TENSILE] / E
    widest = max(opening, opened)
    if widest <= cracking:
        return -E * opening, E, plastic, opened
    if widest >= params[SPENT]:
        return 0.0, 0.0, plastic, widest
    fall = params[TENSILE] / (params[SPENT] - cracking)
    secant = fall * (params[SPENT] - widest) / widest
    return -secant * opening, -fall if opening > opened * ON_LIMIT else secant, plastic, widest


def _states(params: int) -> int:
    if params < HEAD + FIBRE or (params - HEAD) % FIBRE:
        raise ValueError("the law fibres takes the `params` of a FibreSection")
    return 2 * ((params - HEAD) // FIBRE)


@vector_law(components=2, states=_states, linear_range=lambda params: params[:, LINEAR])
def fibres(deformation: Array, params: Array, state: Array, trial: Array, force: Array, tangent: Array) -> None:
    """Axial force (kN) and moment (kN m) against the strain at the centre and the curvature (1/m).

    A fibre at (x, y) has strain + x curvature 0 + y curvature 1, positive in compression. In two planes the second's
    strain is the first's again, and carries no force. State: each fibre's plastic strain and widest opening.
    """
    both = len(deformation) > 2
    strain = deformation[0]
    about_x = deformation[1]
    about_y = deformation[3] if both else 0.0
    count = (len(params) - HEAD) // FIBRE
    n = mx = my = k = kx = ky = kxx = kyy = kxy = 0.0
    for i in range(count):
        at = HEAD + FIBRE * i
        x = params[at + X]
        y = params[at + Y]
        area = params[at + AREA]
        E = params[at + MODULUS]
        own = strain + x * about_x + y * about_y
        opened = 0.0
        if params[at + YIELD] > 0.0:
            stress, slope, plastic = _steel(own, E, params[at + YIELD], params[HARDENING], state[2 * i])
        else:
            stress, slope, plastic, opened = _concrete(own, E, params, state[2 * i], state[2 * i + 1])
        trial[2 * i], trial[2 * i + 1] = plastic, opened
        stress, slope = stress * area, slope * area
        n, mx, my = n + stress, mx + stress * x, my + stress * y
        k, kx, ky = k + slope, kx + slope * x, ky + slope * y
        kxx, kyy, kxy = kxx + slope * x * x, kyy + slope * y * y, kxy + slope * x * y
    for i in range(2 * count, len(trial)):
        trial[i] = 0.0
    force[0], force[1], tangent[0, 0], tangent[0, 1], tangent[1, 0], tangent[1, 1] = n, mx, k, kx, kx, kxx
    if both:
        for i in range(4):
            tangent[2, i] = tangent[i, 2] = 0.0
        force[2], force[3], tangent[3, 3] = 0.0, my, kyy
        tangent[0, 3], tangent[3, 0], tangent[1, 3], tangent[3, 1] = ky, ky, kxy, kxy


class StrainLimit(NamedTuple):
    """An event of some `kind` happens when the strain anywhere on an outline reaches `strain` (< 0: tension).

    The outline is a circle of `radius`, or a rectangle that reaches `half_x` and `half_y` from the centre, in m.
    """

    kind: str
    radius: float
    strain: float
    half_x: float = 0.0
    half_y: float = 0.0


class FibreSection(NamedTuple):
    """The row of `params` for `fibres`, the section's `limits`, and its first EA (kN) and EI (kN m2)."""

    params: Array
    limits: tuple[StrainLimit, ...]
    EA: float
    EI: float

    @property
    def table(self) -> Array:
        """A view of `params` as `[fibre, column]`."""
        return self.params[HEAD:].reshape(-1, FIBRE)

    def swapped(self) -> "FibreSection":
        """The same section with its x and y exchanged."""
        limits = [limit._replace(half_x=limit.half_y, half_y=limit.half_x) for limit in self.limits]
        return assembled(self.params[:HEAD].tolist(), [self.table[:, [Y, X, AREA, MODULUS, YIELD]]], limits)


def _ring(count: int, radius: float, area: float, E: float, strength: float, turn: float = 0.0) -> Array:
    angle = (np.arange(count) + turn) * (2 * math.pi / count)
    return np.column_stack(np.broadcast_arrays(-radius * np.cos(angle), radius * np.sin(angle), area, E, strength))


def _annulus(inner: float, outer: float, rings: int, count: int, E: float, strength: float) -> list[Array]:
    """Staggered rings at Gauss points, which give the area and inertia exactly."""
    points, weights = np.polynomial.legendre.leggauss(rings)
    radii = inner + (outer - inner) * (points + 1) / 2
    areas = math.pi * radii * weights * (outer - inner) / count
    return [_ring(count, radii[i], areas[i], E, strength, i % 2 / 2) for i in range(rings)]


def concrete_disc(radius: float, E: float) -> list[Array]:
    return _annulus(0.0, radius, 6, 24, E, 0.0)


def assembled(head: Sequence[float], parts: list[Array], limits: Sequence[StrainLimit]) -> FibreSection:
    """From the start of a row, and tables `[fibre, column]`."""
    if not 0 <= head[HARDENING] < 1:
        raise ValueError("hardening is the steel's second slope as a share of its first, from 0 to below 1")
    table = np.concatenate(parts)
    stiffness = table[:, AREA] * table[:, MODULUS]
    params = np.concatenate([head, table.ravel()])
    return FibreSection(params, tuple(limits), float(stiffness.sum()), float(stiffness @ table[:, X] ** 2))


def steel_head(hardening: float, yield_strain: float, radius: float) -> list[float]:
    """The start of the row of a section of steel alone, which lies within `radius` (m) of its centre."""
    return [0.0, 0.0, 0.0, 0.0, 0.0, hardening, yield_strain / math.hypot(1.0, radius)]


def concrete_head(concrete: Concrete, tensile_strength: float, spent: float, hardening: float) -> list[float]:
    """The start of the row of a section with concrete, which has lost all tension by the strain `spent`."""
    if not 0 <= tensile_strength / concrete.E < spent:
        raise ValueError("tensile_strength must be from 0 to below E x the steel's yield strain")
    return [concrete.strength, concrete.peak_strain, concrete.softening, tensile_strength, spent, hardening, 0.0]


def pipe_fibres(
    diameter: float, thickness: float, E: float, yield_stress: float, *, hardening: float = 0.0
) -> FibreSection:
    """A steel pipe (m, kPa), bilinear with kinematic `hardening`. It has one event: "yield" of the outer face.

    Args:
        diameter: Outside, in m.
        thickness: Of the wall, in m.
        E: Young's modulus, in kPa.
        yield_stress: In kPa.
        hardening: The steel's second slope, as a share of its first.
    """
    if not (0 < thickness <= diameter / 2 < math.inf and 0 < E < math.inf and 0 < yield_stress < math.inf):
        raise ValueError(
            "a pipe needs a thickness from above 0 to half its diameter, and a positive E and yield stress"
        )
    radius = diameter / 2
    strain = yield_stress / E
    rings = _annulus(radius - thickness, radius, 2 if thickness < radius / 3 else 4, 32, E, yield_stress)
    return assembled(
        steel_head(hardening, strain, radius),
        rings,
        [StrainLimit("yield", radius, sense * strain) for sense in (1, -1)],
    )


def reinforced_fibres(
    diameter: float,
    concrete: Concrete,
    rings: Sequence[BarRing],
    *,
    tensile_strength: float,
    crushing_strain: float,
    hardening: float = 0.0,
) -> FibreSection:
    """A solid round section (m, kPa) with rings of bars, which are not deducted from the concrete.

    Concrete unloads with slope E. In tension it cracks at `tensile_strength`, which may be zero, and has lost all
    stress by the bars' yield strain. Events: "cracking" and "crushing" at the face, "yield" of a ring in tension.

    Args:
        diameter: D, in m.
        concrete: Its curve in compression.
        rings: The rings of bars, each a `BarRing`.
        tensile_strength: Of the concrete, in kPa.
        crushing_strain: The strain at which the face counts as crushed.
        hardening: The steel's second slope, as a share of its first.
    """
    radius = diameter / 2
    cracking = tensile_strength / concrete.E
    if not rings or not all(ring.radius < radius < math.inf for ring in rings):
        raise ValueError("the section needs at least one ring of bars, and every ring inside the concrete")
    spent = min(ring.yield_stress / ring.E for ring in rings)
    if not crushing_strain > 0:
        raise ValueError("crushing_strain must be positive")
    bars = [_ring(ring.count, ring.radius, ring.bar_area, ring.E, ring.yield_stress) for ring in rings]
    limits = [StrainLimit("cracking", radius, -cracking)] if cracking else []
    limits += [StrainLimit("yield", ring.radius, -ring.yield_stress / ring.E) for ring in rings]
    limits += [StrainLimit("crushing", radius, crushing_strain)]
    head = concrete_head(concrete, tensile_strength, spent, hardening)
    return assembled(head, concrete_disc(radius, concrete.E) + bars, limits)


def fibre_params(sections: Sequence[FibreSection]) -> Array:
    """One row for each section, filled out to one length with fibres of no area."""
    width = max(len(section.params) for section in sections)
    rows = np.empty((len(sections), width))
    rows[:, HEAD:] = np.tile((0.0, 0.0, 0.0, 1.0, 1.0), (width - HEAD) // FIBRE)
    for row, section in zip(rows, sections, strict=True):
        row[: len(section.params)] = section.params
    return rows
