"""A corroded steel pipe and its bilinear moment-curvature curve."""

import math
from typing import NamedTuple

from pilefem import case
from pilefem.case import PipeSection
from pilefem.errors import InputError
from pilefem.standards.inputs import require_finite, require_not_negative, require_positive
from pilefem.standards.reading import Reading
from pilefem.standards.working import Derived


class SteelPipe(NamedTuple):
    """What corrosion leaves. M-phi rises with slope `rigidity` to `Mp` at `curvature`, and is level beyond."""

    diameter: Derived
    thickness: Derived
    area: Derived
    rigidity: Derived
    axial_strength: Derived
    My: Derived
    Mp: Derived
    curvature: Derived


def steel_pipe(
    section: PipeSection, yield_stress: float, axial: float, *, corrosion: float, key: str = "section"
) -> SteelPipe:
    """My = (fy - |N| / A) Ze and Mp = Zp fy cos(pi |N| / (2 Ny)), with `corrosion` (m) off the outside.

    `yield_stress` is in kPa and `axial` in kN. `key` is the section's key in the case.
    """
    require_positive(yield_stress=yield_stress)
    require_not_negative(corrosion=corrosion)
    require_finite(axial=axial)
    if corrosion >= section.thickness:
        message = f"{section.thickness:g} m is all lost to {corrosion:g} m of corrosion; check that both are in m"
        raise InputError.at(f"{key}.thickness", message)
    outer, inner = section.diameter - 2 * corrosion, section.diameter - 2 * section.thickness
    area = math.pi * (outer**2 - inner**2) / 4
    inertia = math.pi * (outer**4 - inner**4) / 64
    squash = yield_stress * area
    elastic = 2 * inertia / outer
    plastic = (outer**3 - inner**3) / 6
    if abs(axial) >= squash:
        message = f"yields under {abs(axial):.6g} kN alone, since it carries {squash:.6g} kN"
        raise InputError.at(key, f"{message}; thicken it, or check that the yield stress is in kPa")
    moment = plastic * yield_stress * math.cos(math.pi * axial / (2 * squash))
    rigidity = section.E * inertia
    ring = {"Do": outer, "Di": inner}
    load = {"fy": yield_stress, "N": axial}
    loss = {"corrosion": corrosion}
    first = (yield_stress - abs(axial) / area) * elastic
    return SteelPipe(
        Derived("Do", outer, "m", "Do = D - 2 corrosion", {"D": section.diameter, **loss}),
        Derived("t", (outer - inner) / 2, "m", "t = t0 - corrosion", {"t0": section.thickness, **loss}),
        Derived("A", area, "m2", "A = pi (Do^2 - Di^2) / 4", ring),
        Derived("EI", rigidity, "kN m2", "EI = E pi (Do^4 - Di^4) / 64", {"E": section.E, **ring}),
        Derived("Ny", squash, "kN", "Ny = fy A", {"fy": yield_stress, "A": area}),
        Derived("My", first, "kN m", "My = (fy - |N| / A) Ze", {**load, "A": area, "Ze": elastic}),
        Derived("Mp", moment, "kN m", "Mp = Zp fy cos(pi |N| / (2 Ny))", {**load, "Zp": plastic, "Ny": squash}),
        Derived("phi_p", moment / rigidity, "1/m", "phi_p = Mp / EI", {"Mp": moment, "EI": rigidity}),
    )


def steel_pipe_of(section: case.SteelPipe, axial: float, rule: Reading, key: str) -> SteelPipe:
    """The corroded wall and M-phi of a pipe of the case, with the standard's yield stress for its grade."""
    pipe = PipeSection(diameter=section.diameter, E=section.E, thickness=section.thickness)
    return steel_pipe(pipe, rule[f"steel_yield_{section.grade.lower()}"], axial, corrosion=section.corrosion, key=key)
