"""Fibres of a rectangle, an H and a filled pipe. Lengths are in m, and stresses in kPa."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from femcore.arrays import Array
from materials.fibre_sections import (
    FibreSection,
    StrainLimit,
    assembled,
    concrete_disc,
    concrete_head,
    pipe_fibres,
    steel_head,
)
from materials.sections.concrete import Concrete

_STEEL_CELLS = 8  # over a plate's length; they give the plastic M-N curve within 0.5 %
_CONCRETE_POINTS = 16  # each way, and closest near the faces, where the compressed zone lies


class Steel(NamedTuple):
    """Bilinear, with a second slope of `hardening` times `E`."""

    E: float
    yield_stress: float
    hardening: float = 0.0


class CrackingConcrete(NamedTuple):
    """Its `curve` in compression, the stress at which it cracks, and the strain at which it counts as crushed."""

    curve: Concrete
    tensile_strength: float
    crushing_strain: float

    def limits(self, radius: float, half_x: float = 0.0, half_y: float = 0.0) -> list[StrainLimit]:
        strains = {"cracking": -self.tensile_strength / self.curve.E, "crushing": self.crushing_strain}
        return [StrainLimit(kind, radius, strain, half_x, half_y) for kind, strain in strains.items() if strain]


class BarFrame(NamedTuple):
    """Equal bars of `bar_area` (m2) on a rectangle that reaches `half_x` and `half_y` from the centre.

    Each side along x has `along_x` bars and each along y has `along_y`, both counting the corners.
    """

    half_x: float
    half_y: float
    along_x: int
    along_y: int
    bar_area: float
    yield_stress: float
    E: float

    def fibres(self) -> Array:
        places = [
            (x, side * self.half_y) for x in np.linspace(-self.half_x, self.half_x, self.along_x) for side in (-1, 1)
        ]
        between = np.linspace(-self.half_y, self.half_y, self.along_y)[1:-1]
        places += [(side * self.half_x, y) for y in between for side in (-1, 1)]
        return np.array([(x, y, self.bar_area, self.E, self.yield_stress) for x, y in places])


class _Line(NamedTuple):
    """Gauss points across a plate, and the length that each stands for."""

    places: Array
    lengths: Array


def _line(length: float, cells: int, points: int = 2, centre: float = 0.0) -> _Line:
    places, weights = np.polynomial.legendre.leggauss(points)
    cell = length / cells
    middles = centre - length / 2 + cell * (np.arange(cells) + 0.5)
    return _Line((middles[:, None] + places * cell / 2).ravel(), np.tile(weights * cell / 2, cells))


def _plate(along_x: _Line, along_y: _Line, E: float, yield_stress: float) -> Array:
    x, y = np.meshgrid(along_x.places, along_y.places, indexing="ij")
    area = np.outer(along_x.lengths, along_y.lengths)
    return np.column_stack(np.broadcast_arrays(x.ravel(), y.ravel(), area.ravel(), E, yield_stress))


def _steel_section(size: Sequence[float], plates: list[tuple[_Line, _Line]], steel: Steel) -> FibreSection:
    strain = steel.yield_stress / steel.E
    half_x, half_y = size[0] / 2, size[1] / 2
    return assembled(
        steel_head(steel.hardening, strain, math.hypot(half_x, half_y)),
        [_plate(*lines, steel.E, steel.yield_stress) for lines in plates],
        [StrainLimit("yield", 0.0, sense * strain, half_x, half_y) for sense in (1, -1)],
    )


def rectangle_fibres(size: Sequence[float], steel: Steel) -> FibreSection:
    """Solid steel of `size` along x and y. It has one event: "yield" of a face or corner."""
    return _steel_section(size, [(_line(size[0], _STEEL_CELLS), _line(size[1], _STEEL_CELLS))], steel)


def h_fibres(size: Sequence[float], flange: float, web: float, steel: Steel) -> FibreSection:
    """An H of `size` along x and y, with its web along x. It has one event: "yield" of a flange."""
    depth, breadth = size
    flanges = [(_line(flange, 1, centre=side * (depth - flange) / 2), _line(breadth, _STEEL_CELLS)) for side in (-1, 1)]
    return _steel_section(size, [*flanges, (_line(depth - 2 * flange, _STEEL_CELLS), _line(web, 1))], steel)


def reinforced_rectangle_fibres(
    size: Sequence[float], concrete: CrackingConcrete, frames: Sequence[BarFrame], hardening: float = 0.0
) -> FibreSection:
    """Concrete of `size` along x and y, with bars that are not deducted from it. See `reinforced_fibres`."""
    along_x, along_y = (_line(side, 1, _CONCRETE_POINTS) for side in size)
    yields = [StrainLimit("yield", 0.0, -bars.yield_stress / bars.E, bars.half_x, bars.half_y) for bars in frames]
    return assembled(
        concrete_head(concrete.curve, concrete.tensile_strength, min(-limit.strain for limit in yields), hardening),
        [_plate(along_x, along_y, concrete.curve.E, 0.0), *(bars.fibres() for bars in frames)],
        yields + concrete.limits(0.0, size[0] / 2, size[1] / 2),
    )


def filled_pipe_fibres(diameter: float, thickness: float, steel: Steel, concrete: CrackingConcrete) -> FibreSection:
    """A pipe bonded to its core. Events: "yield" of the pipe's outer face, "cracking" and "crushing" of the core."""
    pipe = pipe_fibres(diameter, thickness, steel.E, steel.yield_stress)
    core = diameter / 2 - thickness
    return assembled(
        concrete_head(concrete.curve, concrete.tensile_strength, steel.yield_stress / steel.E, steel.hardening),
        [pipe.table, *concrete_disc(core, concrete.curve.E)],
        [*pipe.limits, *concrete.limits(core)],
    )
