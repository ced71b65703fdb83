"""A length of member from what its section gives: M-phi or fibres, shear stiffness, and mass."""

from pilefem.case import Section
from pilefem.case.loads import in_plan
from pilefem.case.sections.base import BoxSection
from pilefem.foundation.actions.kinds import GRAVITY
from pilefem.foundation.actions.loading import Loading
from pilefem.foundation.springs.fibres import fibres_of
from pilefem.foundation.springs.member_curves import member_curve
from pilefem.foundation.springs.records import Segment
from pilefem.foundation.standard import Materials

BENDING_KEYS = ("bending", "bending_y")  # by a section's axis


def segment_of(
    section: Section,
    start: float,
    end: float,
    key: str,
    constants: Materials,
    unit_weight: float | None = None,
) -> Segment:
    """With the section's own x in plane 0. No standard derives its M-phi.

    `key` is its key in the case, `constants` are those of the standard in force, and `unit_weight` is in kN/m3.
    """
    bending = member_curve(section.bending, f"{key}.bending", section.width) if section.bending else None
    fibres = fibres_of(section, constants, key)
    segment = Segment(start, end, section, bending, fibres, section.GA, _mass(section, unit_weight, constants))
    if not isinstance(section, BoxSection):
        return segment
    if section.bending_y:
        bending = member_curve(section.bending_y, f"{key}.bending_y", section.width_y)
    elif not section.is_square:
        bending = None
    across = segment._replace(
        axis=1, bending=bending, fibres=fibres and fibres.swapped(), GA=section.GA_y or section.GA
    )
    return segment._replace(across=across)


def _mass(section: Section, unit_weight: float | None, constants: Materials) -> float:
    if section.mass is not None or not section.material:
        return section.mass or 0.0
    if unit_weight is not None:
        return unit_weight * section.solid_area / GRAVITY
    return sum(constants.unit_weights[str(material)] * area for material, area in section.parts.items()) / GRAVITY


def facing(loading: Loading, turn: float) -> tuple[float, float]:
    """Of the axes of a section that is turned by `turn` degrees, the nearest to the load, as a unit vector in plan."""
    return in_plan(turn + 90 * _quarter_turns(loading, turn))


def faced(segment: Segment, loading: Loading, turn: float) -> Segment:
    """The segment with that axis in its plane 0."""
    return segment.swapped() if segment.across and _quarter_turns(loading, turn) % 2 else segment


def _quarter_turns(loading: Loading, turn: float) -> int:
    return round((loading.loads[-1].direction - turn) / 90)


def pier_segment(loading: Loading) -> Segment:
    """The whole of the case's pier, whose own x is that of the case."""
    pier = loading.case.pier
    assert pier
    materials = loading.standard.materials_in(loading)
    return faced(segment_of(pier.section, 0.0, pier.height, "pier.section", materials), loading, 0.0)
