"""M-phi and the M-N diagram of a case's section of fibres, through the very fibres that the solver gets."""

from typing import Literal, NamedTuple

from femcore.arrays import Array
from materials import FibreSection, fibre_curves
from materials.sections import SectionError
from pilefem.case import Case
from pilefem.case.sections.base import BoxSection
from pilefem.design.schedule import schedule
from pilefem.errors import InputError
from pilefem.foundation.actions.loading import Loading
from pilefem.foundation.springs.fibres import fibres_of
from pilefem.inputs.fields import number
from pilefem.inputs.messages import key_part, shown, suggestion, under
from pilefem.inputs.units import FORCE
from pilefem.standards.pile import section_key

KINDS = ("m-phi", "m-n")


class SectionCurve(NamedTuple):
    """Points with their `axial` force (kN, compression positive), `curvature` (1/m) and `moment` (kN m).

    `events` gives the index of the point of "cracking", "yield" and "ultimate", where an M-phi curve has them.
    """

    kind: str
    axial: Array
    curvature: Array
    moment: Array
    events: dict[str, int]


def section_curve(
    case: Case,
    kind: Literal["m-phi", "m-n"] = "m-phi",
    *,
    axial: float | str | None = None,
    member: str | None = None,
    section: int = 0,
    axis: Literal["x", "y"] = "x",
    analysis: str | None = None,
) -> SectionCurve:
    """The curve of a section that has `fibres = true`, up to the state in which concrete crushes or steel strains 5 %.

    Args:
        case: The case that holds the section.
        kind: "m-phi" for moment against curvature, or "m-n" for the ultimate moment under each axial force.
        axial: The constant force of an M-phi curve, in kN and positive in compression, or as text with a unit.
            By default 0.
        member: The name of a pile type, or "pier". By default the first pile type, or else the pier.
        section: Which of the pile type's sections, counted from 0 at the head.
        axis: The section's own axis along which it deflects.
        analysis: The one whose standard gives the materials' constants. By default the first.
    """
    if not isinstance(case, Case):
        raise TypeError(f"expected a Case, not {type(case).__name__}; use pilefem.load(path) or results.case")
    for key, value, choices in (("kind", kind, KINDS), ("axis", axis, ("x", "y"))):
        if value not in choices:
            raise InputError.at(key, f"{shown(value)} is not known; {suggestion(value, choices)}")
    fibres = _fibres(case, member, section, axis, analysis)
    if kind == "m-n":
        if axial is not None:
            raise InputError.at("axial", "would be ignored, as the M-N diagram covers every force; leave it out")
        return SectionCurve(kind, *fibre_curves.interaction(fibres))
    try:
        return SectionCurve(kind, *fibre_curves.moment_curvature(fibres, number(FORCE).read(axial or 0.0)))
    except InputError as error:
        raise InputError(under("axial", error.problems)) from None
    except SectionError as error:
        raise InputError.at("axial", f"{error}; give a force within that range") from None


def _fibres(case: Case, member: str | None, index: int, axis: str, analysis: str | None) -> FibreSection:
    members = {"pier": [("pier.section", case.pier.section)]} if case.pier else {}
    for name, kind in case.pile_types.items():
        keys = (section_key(f"pile_types.{key_part(name)}", kind, number) for number in range(len(kind.segments)))
        members[name] = [(key, span.section) for key, span in zip(keys, kind.segments, strict=True)]
    member = member or next(iter(case.pile_types), "pier")
    if member not in members:
        cure = suggestion(member, members) if members else "this case has no pile type and no pier"
        raise InputError.at("member", f"none is named {shown(member)}; {cure}")
    if not 0 <= index < len(members[member]):
        raise InputError.at("section", f"give a number from 0 to {len(members[member]) - 1}")
    runs = schedule(case)
    analysis = analysis or next(iter(runs))
    if analysis not in runs:
        raise InputError.at("analysis", f"none is named {shown(analysis)}; {suggestion(analysis, runs)}")
    key, section = members[member][index]
    loading = Loading.of(case, analysis, runs[analysis])
    fibres = fibres_of(section, loading.standard.materials_in(loading), key)
    if fibres is None:
        raise InputError.at(key, "is not made of fibres, so it has no such curve; give it fibres = true")
    return fibres.swapped() if axis == "y" and isinstance(section, BoxSection) else fibres
