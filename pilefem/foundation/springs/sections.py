"""A length of member from what its section gives: a table of M-phi or fibres, shear stiffness, and mass."""

from collections.abc import Callable
from typing import Any

import materials
from materials import FibreSection
from materials.sections import Concrete
from pilefem.case import PipeSection, RCCircle, Section, SteelPipe
from pilefem.case.sections.base import MaterialSection
from pilefem.errors import InputError
from pilefem.foundation.actions.kinds import GRAVITY
from pilefem.foundation.springs.records import Curve, Segment
from pilefem.foundation.standard import Materials
from pilefem.standards.bars import bar_rings


def segment_of(
    section: Section,
    start: float,
    end: float,
    key: str,
    constants: Materials,
    unit_weight: float | None = None,
) -> Segment:
    """No standard derives its M-phi. `key` is the section's key in the case, and `unit_weight` is in kN/m3.

    `constants` are those of the standard in force.
    """
    bending = Curve.of(section.bending) if section.bending else None
    fibres, mass = _fibres(section, constants, key), _mass(section, unit_weight, constants)
    if fibres and not fibres.EI > 0:
        raise InputError.at(f"{key}.diameter", "is so large that the wall is lost in round-off; check its unit")
    return Segment(start, end, section, bending, fibres, section.GA, mass)


def _mass(section: Section, unit_weight: float | None, constants: Materials) -> float:
    if section.mass is not None or not section.material:
        return section.mass or 0.0
    if unit_weight is None:
        unit_weight = constants.unit_weights[section.material]
    return unit_weight * section.area / GRAVITY


def _fibres(section: Section, constants: Materials, key: str) -> FibreSection | None:
    if not (isinstance(section, MaterialSection) and section.fibres):
        return None
    for kind in type(section).__mro__:
        if kind in _FIBRES:
            return _FIBRES[kind](section, constants, key)
    raise TypeError(f"{type(section).__name__} has no builder of fibres; add one to _FIBRES in {__name__}")


def _steel_pipe(section: SteelPipe, constants: Materials, key: str) -> FibreSection:
    return _pipe(section, constants, key, lost=section.corrosion)


def _pipe(section: PipeSection | SteelPipe, constants: Materials, key: str, lost: float = 0.0) -> FibreSection:
    strength = constants.steel_yield[section.grade] if section.grade else section.yield_stress
    assert strength
    return materials.pipe_fibres(
        section.diameter - 2 * lost, section.thickness - lost, section.E, strength, hardening=section.hardening
    )


def _reinforced(section: RCCircle, constants: Materials, key: str) -> FibreSection:
    rings, peak = bar_rings(section, constants.bar_modulus, key), constants.concrete_peak_strain
    tensile = 1e3 * constants.concrete_tension_factor * (section.fck / 1e3) ** (2 / 3)
    least = max(0.0 if section.hoops else section.fck / peak, tensile / min(r.yield_stress / r.E for r in rings))
    if least >= section.E:
        message = f"must exceed {least:.4g} kPa for the concrete to reach its strength"
        raise InputError.at(f"{key}.E", f'{message}; a bare number is in kPa, so check E and fck, or write "25 GPa"')
    if section.hoops:
        concrete, crushing = constants.confined_concrete(section, key)
    else:
        concrete, crushing = Concrete(section.E, section.fck, peak), constants.concrete_crushing_strain
    return materials.reinforced_fibres(
        section.diameter,
        concrete,
        rings,
        tensile_strength=tensile,
        crushing_strain=crushing,
        hardening=section.hardening,
    )


_FIBRES: dict[type, Callable[[Any, Materials, str], FibreSection]] = {
    PipeSection: _pipe,
    SteelPipe: _steel_pipe,
    RCCircle: _reinforced,
}
