"""The moment-curvature curves of members: tetralinear for reinforced concrete, trilinear for a steel pipe."""

from dataclasses import dataclass

from materials.sections import Concrete, ReinforcedCircle, SectionError
from pilefem.case import RCCircle, SteelPipe
from pilefem.errors import InputError
from pilefem.standards.bars import bar_area, bar_grade, bar_rings
from pilefem.standards.coefficients import Coefficients
from pilefem.standards.inputs import require_finite
from pilefem.standards.pipe import steel_pipe_of
from pilefem.standards.railway.table import reading
from pilefem.standards.reading import Reading
from pilefem.standards.working import Derived

_OWN_CURVE = "or give the curve itself as bending"


@dataclass(frozen=True)
class Tetralinear:
    """The corners C (cracking), Y (yield), M (largest moment) and N (fallen back to My), in 1/m and kN m."""

    curvature: tuple[float, float, float, float]
    moment: tuple[float, float, float, float]
    working: tuple[Derived, ...]

    @property
    def limits(self) -> tuple[float, float, float]:
        """The curvatures at which damage levels 1, 2 and 3 end."""
        return self.curvature[1:]


def moment_curvature(section: RCCircle, axial: float, coefficients: Coefficients, key: str = "section") -> Tetralinear:
    """M-phi under `axial` (kN, compression positive). `key` is the section's key in the case.

    C is elastic on the transformed section. Y is the first bar's yield, and Mm the moment at a face strain of 0.0035,
    with a parabola up to 0.85 fck. phi_m = theta_pm / Lp and phi_n = (theta_pm + 0.1 (Mm - My) / Mm) / Lp.
    """
    require_finite(axial=axial)
    elastic = reading(coefficients)
    rule = reading(coefficients)
    strength = rule["concrete_strength_factor"] * section.fck
    peak = rule["concrete_peak_strain"]
    crushing = rule["concrete_crushing_strain"]
    rings = bar_rings(section, elastic["bar_modulus"], key)
    tensile = 1e3 * elastic["concrete_tension_factor"] * (section.fck / 1e3) ** (2 / 3)
    # Only the modulus of the uncracked section's concrete is read.
    uncracked = ReinforcedCircle(section.diameter, Concrete(section.E, section.E * peak / 2, peak), rings)
    fibres = ReinforcedCircle(section.diameter, Concrete(2 * strength / peak, strength, peak), rings)
    try:
        largest = fibres.ultimate(axial, crushing)
        yielded = fibres.first_yield(axial, crushing)
        cracked = uncracked.cracking(axial, tensile)
    except SectionError as error:
        cure = f"check the load, strengthen the section, {_OWN_CURVE}"
        raise InputError.at(key, f"has no tetralinear M-phi: {error}; {cure}") from None

    inertia = uncracked.transformed_inertia
    load = {"N": axial}
    stresses = {**load, "ft": tensile, "A": uncracked.transformed_area, "Z": inertia / uncracked.radius}
    working = [
        elastic.derived("Mc", cracked.moment, "kN m", "Mc = Z (ft + N / A), transformed section", stresses),
        elastic.derived("phi_c", cracked.curvature, "1/m", "phi_c = Mc / (Ec I)", {"Ec": section.E, "I": inertia}),
        rule.derived("My", yielded.moment, "kN m", "fibres, as the first bar yields in tension", load),
        rule.derived("phi_y", yielded.curvature, "1/m", "curvature at My", load),
        rule.derived(
            "Mm", largest.moment, "kN m", "fibres, as the concrete's face reaches ecu", {**load, "ecu": crushing}
        ),
    ]
    rotation = _hinge_rotation(section, rule, key)
    length = rule["hinge_length"] * section.diameter
    hinge = {"theta_pm": rotation.value, "Lp": length}
    at_most = rule.derived("phi_m", rotation.value / length, "1/m", "phi_m = theta_pm / Lp", hinge)
    softening = rule["hinge_softening"]
    fallen = at_most.value + softening * (1 - yielded.moment / largest.moment) / length
    at_end = rule.derived("phi_n", fallen, "1/m", f"phi_n = (theta_pm + {softening:g} (Mm - My) / Mm) / Lp", hinge)
    if not (cracked.moment < yielded.moment < largest.moment and cracked.curvature < yielded.curvature < at_most.value):
        moments = f"{cracked.moment:.5g}, {yielded.moment:.5g}, {largest.moment:.5g} kN m"
        curvatures = f"{cracked.curvature:.3g}, {yielded.curvature:.3g}, {at_most.value:.3g} 1/m"
        message = f"under {axial:.6g} kN, M-phi does not rise through C, Y and M ({moments} at {curvatures})"
        raise InputError.at(key, f"{message}; check E, add bars or hoops, {_OWN_CURVE}")
    return Tetralinear(
        (cracked.curvature, yielded.curvature, at_most.value, fallen),
        (cracked.moment, yielded.moment, largest.moment, yielded.moment),
        (*working, rotation, at_most, at_end),
    )


def steel_moment_curvature(
    section: SteelPipe, axial: float, coefficients: Coefficients, key: str = "section"
) -> tuple[tuple[float, ...], tuple[float, ...], tuple[Derived, ...]]:
    """The curvatures and moments at Y (My), M (Mp) and N (still Mp), and their working.

    The rules for the curvatures at M and N are not known, so their ratios to that at Y must be given.
    """
    rule = reading(coefficients)
    pipe = steel_pipe_of(section, axial, rule, key)
    first = pipe.My.value / pipe.rigidity.value
    at_most = rule["steel_curvature_m"]
    at_end = rule["steel_curvature_n"]
    if not pipe.Mp.value / pipe.My.value <= at_most < at_end:
        message = f"must be Mp / My = {pipe.Mp.value / pipe.My.value:.3g} or more, and below railway_steel_curvature_n"
        raise InputError.at("coefficients.railway_steel_curvature_m", message)
    corners = (
        Derived("phi_y", first, "1/m", "phi_y = My / EI", {"EI": pipe.rigidity.value}),
        rule.derived("phi_m", at_most * first, "1/m", f"phi_m = {at_most:g} phi_y", {"phi_y": first}),
        rule.derived("phi_n", at_end * first, "1/m", f"phi_n = {at_end:g} phi_y", {"phi_y": first}),
    )
    moments = (pipe.My.value, pipe.Mp.value, pipe.Mp.value)
    return tuple(corner.value for corner in corners), moments, (pipe.My, pipe.Mp, *corners)


def _hinge_rotation(section: RCCircle, rule: Reading, key: str) -> Derived:
    if (hoops := section.hoops) is None:
        cure = f"give their size, grade and spacing, {_OWN_CURVE}"
        raise InputError.at(f"{key}.hoops", f"missing, and the curvature at Mm depends on them; {cure}")
    grade = rule["hinge_kw0_" + bar_grade(hoops, f"{key}.hoops", "the hinge's rotation")]
    pw = 200 * bar_area(hoops) / (section.diameter * hoops.spacing)
    pt = 100 * rule["hinge_tension_share"] * sum(bars.count * bar_area(bars) for bars in section.bars) / section.area
    a = rule["hinge_hoop_slope"]
    b = rule["hinge_hoop_intercept"]
    most = rule["hinge_hoop_max"]
    c = rule["hinge_bar_slope"]
    d = rule["hinge_bar_intercept"]
    least = rule["hinge_bar_min"]
    formula = f"theta_pm = min({a:g} kw0 pw + {b:g}, {most:g}) / max({c:g} pt + {d:g}, {least:g}), pw and pt in %"
    rotation = min(a * grade * pw + b, most) / max(c * pt + d, least)
    return rule.derived("theta_pm", rotation, "rad", formula, {"kw0": grade, "pw": pw, "pt": pt})
