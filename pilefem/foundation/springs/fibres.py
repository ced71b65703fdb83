"""The fibres of each shape of section."""

from collections.abc import Callable
from typing import Any

import materials
from materials import FibreSection, fibre_shapes
from materials.fibre_shapes import BarFrame, CrackingConcrete, Steel
from materials.sections import Concrete
from pilefem.case import Section
from pilefem.case.sections import shapes
from pilefem.case.sections.bars import RectangleBars
from pilefem.case.sections.base import FibreOption
from pilefem.errors import InputError
from pilefem.foundation.standard import Materials
from pilefem.standards.bars import bar_area, bar_rings, bar_strength


def fibres_of(section: Section, constants: Materials, key: str) -> FibreSection | None:
    """None unless the section asks for fibres. `key` is its key in the case."""
    if not (isinstance(section, FibreOption) and section.fibres):
        return None
    builder = next((_BUILDERS[kind] for kind in type(section).__mro__ if kind in _BUILDERS), None)
    if builder is None:
        raise TypeError(f"no builder of fibres is registered for the section {type(section).__name__}")
    fibres = builder(section, constants, key)
    if not fibres.EI > 0:
        raise InputError.at(f"{key}.diameter", "is so large that the wall is lost in round-off; check its unit")
    return fibres


def _pipe(section: shapes.PipeSection, constants: Materials, key: str) -> FibreSection:
    strength = constants.steel_yield[section.grade] if section.grade else section.yield_stress
    assert strength
    return materials.pipe_fibres(section.diameter, section.thickness, section.E, strength, hardening=section.hardening)


def _steel_pipe(section: shapes.SteelPipe, constants: Materials, key: str) -> FibreSection:
    diameter = section.diameter - 2 * section.corrosion
    thickness = section.thickness - section.corrosion
    strength = constants.steel_yield[section.grade]
    return materials.pipe_fibres(diameter, thickness, section.E, strength, hardening=section.hardening)


def _circle(section: shapes.CircleSection, constants: Materials, key: str) -> FibreSection:
    E, strength, hardening = _steel(section)
    return materials.pipe_fibres(section.diameter, section.diameter / 2, E, strength, hardening=hardening)


def _h(section: shapes.HSection, constants: Materials, key: str) -> FibreSection:
    return fibre_shapes.h_fibres(section.size, section.flange, section.web, _steel(section))


def _filled_pipe(section: shapes.FilledPipe, constants: Materials, key: str) -> FibreSection:
    assert section.fck
    steel = _steel(section)
    concrete = _plain_concrete(section.Ec, section.fck, steel.yield_stress / steel.E, constants, f"{key}.Ec")
    return fibre_shapes.filled_pipe_fibres(section.diameter, section.thickness, steel, concrete)


def _rectangle(section: shapes.RectangleSection, constants: Materials, key: str) -> FibreSection:
    if not (section.fck and section.bars):
        return fibre_shapes.rectangle_fibres(section.size, _steel(section))
    frames = [_bar_frame(section, bars, constants.bar_modulus) for bars in section.bars]
    yield_strain = min(bars.yield_stress / bars.E for bars in frames)
    concrete = _plain_concrete(section.E, section.fck, yield_strain, constants, f"{key}.E")
    return fibre_shapes.reinforced_rectangle_fibres(section.size, concrete, frames, section.hardening)


def _bar_frame(section: shapes.RectangleSection, bars: RectangleBars, modulus: float) -> BarFrame:
    half_x, half_y = (side / 2 - bars.cover for side in section.size)
    gaps = bars.count // 2  # between the bars of two adjacent faces
    even = min(max(round(gaps * half_x / (half_x + half_y)), 1), gaps - 1)
    along_x = bars.along_x or even + 1
    return BarFrame(half_x, half_y, along_x, gaps + 2 - along_x, bar_area(bars), bar_strength(bars), modulus)


def _reinforced_circle(section: shapes.RCCircle, constants: Materials, key: str) -> FibreSection:
    rings = bar_rings(section, constants.bar_modulus, key)
    yield_strain = min(ring.yield_stress / ring.E for ring in rings)
    if section.hoops:
        tensile = _tensile_strength(section.fck, constants)
        _require_modulus(section.E, tensile / yield_strain, f"{key}.E")
        curve, crushing = constants.confined_concrete(section, key)
    else:
        curve, tensile, crushing = _plain_concrete(section.E, section.fck, yield_strain, constants, f"{key}.E")
    return materials.reinforced_fibres(
        section.diameter, curve, rings, tensile_strength=tensile, crushing_strain=crushing, hardening=section.hardening
    )


def _steel(section: shapes.CircleSection | shapes.FilledPipe | shapes.RectangleSection | shapes.HSection) -> Steel:
    assert section.yield_stress
    return Steel(section.E, section.yield_stress, section.hardening)


def _plain_concrete(E: float, fck: float, yield_strain: float, constants: Materials, key: str) -> CrackingConcrete:
    """Without confinement, beside steel that yields at `yield_strain`. `key` is that of `E`."""
    tensile = _tensile_strength(fck, constants)
    peak = constants.concrete_peak_strain
    _require_modulus(E, max(fck / peak, tensile / yield_strain), key)
    return CrackingConcrete(Concrete(E, fck, peak), tensile, constants.concrete_crushing_strain)


def _tensile_strength(fck: float, constants: Materials) -> float:
    """In kPa, from a formula in N/mm2."""
    return 1e3 * constants.concrete_tension_factor * (fck / 1e3) ** constants.concrete_tension_exponent


def _require_modulus(E: float, least: float, key: str) -> None:
    if least >= E:
        message = f"must exceed {least:.4g} kPa for the concrete to reach its strength"
        raise InputError.at(key, f'{message}; a bare number is in kPa, so check E and fck, or write "25 GPa"')


_BUILDERS: dict[type, Callable[[Any, Materials, str], FibreSection]] = {
    shapes.PipeSection: _pipe,
    shapes.SteelPipe: _steel_pipe,
    shapes.CircleSection: _circle,
    shapes.HSection: _h,
    shapes.FilledPipe: _filled_pipe,
    shapes.RectangleSection: _rectangle,
    shapes.RCCircle: _reinforced_circle,
}
