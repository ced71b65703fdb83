"""What the railway's limits need to know of the kind of pile."""

from pilefem.case import Case, PhcSection, RailwayCheck, RCCircle, Section
from pilefem.design.shared.sections import AxialStrength, pipe_strength, reinforced_strength, sections_in_use
from pilefem.foundation.standard import Standard


def has_hollow_phc(case: Case, check: RailwayCheck) -> bool:
    """One such pile sets the limit of the foundation's ductility."""
    return not check.filled_hinges and any(isinstance(one, PhcSection) for one in sections_in_use(case))


def is_filled_phc(case: Case, check: RailwayCheck) -> bool:
    """The higher limit of damage is earned only if every pile is one."""
    return check.filled_hinges and all(isinstance(one, PhcSection) for one in sections_in_use(case))


def axial_strength(section: Section, standard: Standard) -> AxialStrength | None:
    """None where the section does not give its materials."""
    if isinstance(section, RCCircle):
        return reinforced_strength(section, standard.coefficients["railway_concrete_strength_factor"])
    return pipe_strength(section, standard.materials)
