"""A length of member from what its section gives: a table of M-phi or fibres, shear stiffness, and mass."""

from collections.abc import Callable
from typing import Any

import materials
from materials import FibreSection
from materials.sections import Concrete
from pilefem.case import PipeSection, RCCircle, Section, SteelPipe
from pilefem.case.sections.base import MaterialSection
from pilefem.errors import InputError
from pilefem.foundation.actions.loading import GRAVITY
from pilefem.foundation.springs.records import Curve, Segment
from pilefem.standards import road
from pilefem.standards.coefficients import Coefficients
from pilefem.standards.road.bending import bar_rings, confined_concrete

PLAIN_CRUSHING_STRAIN = 0.0035  # of concrete without hoops
_PUBLISHED = road.coefficients({})


def segment_of(
    section: Section,
    start: float,
    end: float,
    key: str,
    unit_weight: float | None = None,
    coefficients: Coefficients | None = None,
) -> Segment:
    """No standard derives its M-phi. `key` is the section's key in the case, and `unit_weight` is in kN/m3.

    The materials' constants are the road code's `coefficients`, by default as published.
    """
    constants = coefficients or _PUBLISHED
    bending = Curve.of(section.bending) if section.bending else None
    fibres, mass = _fibres(section, constants, key), _mass(section, unit_weight, constants)
    if fibres and not fibres.EI > 0:
        raise InputError.at(f"{key}.diameter", "is so large that the wall is lost in round-off; check its unit")
    return Segment(start, end, section, bending, fibres, section.GA, mass)


def _mass(section: Section, unit_weight: float | None, constants: Coefficients) -> float:
    if section.mass is not None or not section.material:
        return section.mass or 0.0
    if unit_weight is None:
        unit_weight = constants[f"{section.material}_unit_weight"]
    return unit_weight * section.area / GRAVITY


def _fibres(section: Section, constants: Coefficients, key: str) -> FibreSection | None:
    if not (isinstance(section, MaterialSection) and section.fibres):
        return None
    for kind in type(section).__mro__:
        if kind in _FIBRES:
            return _FIBRES[kind](section, constants, key)
    raise TypeError(f"{type(section).__name__} has no builder of fibres; add one to _FIBRES in {__name__}")


def _steel_pipe(section: SteelPipe, constants: Coefficients, key: str) -> FibreSection:
    return _pipe(section, constants, key, lost=section.corrosion)


def _pipe(section: PipeSection | SteelPipe, constants: Coefficients, key: str, lost: float = 0.0) -> FibreSection:
    strength = constants[f"steel_yield_{section.grade.lower()}"] if section.grade else section.yield_stress
    assert strength
    return materials.pipe_fibres(
        section.diameter - 2 * lost, section.thickness - lost, section.E, strength, hardening=section.hardening
    )


def _reinforced(section: RCCircle, constants: Coefficients, key: str) -> FibreSection:
    rings, peak = bar_rings(section, constants, key), constants["concrete_peak_strain"]
    tensile = 1e3 * constants["concrete_tension_factor"] * (section.fck / 1e3) ** (2 / 3)
    least = max(0.0 if section.hoops else section.fck / peak, tensile / min(r.yield_stress / r.E for r in rings))
    if least >= section.E:
        message = f"must exceed {least:.4g} kPa for the concrete to reach its strength"
        raise InputError.at(f"{key}.E", f'{message}; a bare number is in kPa, so check E and fck, or write "25 GPa"')
    if section.hoops:
        concrete, ultimate = confined_concrete(section, constants, key, "type2")
        crushing = ultimate.value
    else:
        concrete, crushing = Concrete(section.E, section.fck, peak), PLAIN_CRUSHING_STRAIN
    return materials.reinforced_fibres(
        section.diameter,
        concrete,
        rings,
        tensile_strength=tensile,
        crushing_strain=crushing,
        hardening=section.hardening,
    )


_FIBRES: dict[type, Callable[[Any, Coefficients, str], FibreSection]] = {
    PipeSection: _pipe,
    SteelPipe: _steel_pipe,
    RCCircle: _reinforced,
}
