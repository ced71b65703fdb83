"""Moment-curvature curves: trilinear for reinforced concrete, bilinear for a steel pipe."""

from dataclasses import dataclass

from materials.sections import Concrete, ReinforcedCircle, SectionError, SectionState, Tube
from pilefem.case import RCCircle, SteelPipe
from pilefem.errors import InputError
from pilefem.standards.bars import bar_area, bar_rings, bar_strength
from pilefem.standards.coefficients import Coefficients
from pilefem.standards.working import Derived

_OWN_CURVE = "or give the curve itself as bending"
# The flat branch of a steel pipe has no end in the code; it is drawn this many times as far as its corner.
_PLATEAU = 100


@dataclass(frozen=True)
class MomentCurvature:
    """Three corners, `curvature` in 1/m and `moment` in kN m, of which `yield_corner` (from 0) is first yield."""

    curvature: tuple[float, float, float]
    moment: tuple[float, float, float]
    working: tuple[Derived, ...]
    yield_corner: int = 1


def steel_tube(section: SteelPipe, coefficients: Coefficients) -> Tube:
    """What corrosion leaves of the pipe."""
    strength = coefficients[f"steel_yield_{section.grade.lower()}"]
    return Tube(section.diameter - 2 * section.corrosion, section.thickness - section.corrosion, strength)


def steel_moment_curvature(section: SteelPipe, axial: float, coefficients: Coefficients, key: str) -> MomentCurvature:
    """Elastic through My = (fy - |N| / A) Ze up to Mp = Zp fy cos(pi |N| / (2 fy A)), then flat.

    `axial` (kN) is the dead-load force. That every row takes it is inferred, and the working says so.
    """
    flags = coefficients.unconfirmed("steel_axial_factor") if axial else ()
    axial *= coefficients["steel_axial_factor"]
    tube = steel_tube(section, coefficients)
    rigidity = section.E * section.inertia
    try:
        first = tube.yield_moment(axial)
        full = tube.plastic_moment(axial)
    except SectionError as error:
        raise InputError.at(key, f"has no M-phi: {error}; check the load, thicken the wall, {_OWN_CURVE}") from None
    inputs = {"N": axial, "fy": tube.yield_stress, "A": tube.area}
    working = (
        Derived("My", first, "kN m", "My = (fy - |N| / A) Ze", {**inputs, "Ze": tube.elastic_modulus}, flags),
        Derived("phi_y", first / rigidity, "1/m", "phi_y = My / EI", {"EI": rigidity}, flags),
        Derived("Mp", full, "kN m", "Mp = Zp fy cos(pi |N| / (2 fy A))", {**inputs, "Zp": tube.plastic_modulus}, flags),
    )
    corner = full / rigidity
    return MomentCurvature((first / rigidity, corner, _PLATEAU * corner), (first, full, full), working, 0)


def moment_curvature(
    section: RCCircle, axial: float, coefficients: Coefficients, key: str, *, motion: str = "type2"
) -> MomentCurvature:
    """M-phi under `axial` (kN, compression positive). `key` is the section's key in the case.

    Cracking: Mc = Z (0.23 fck^(2/3) + N / A) in N and mm, on the transformed section. Yield: the first bar yields in
    tension. Ultimate: the concrete's face reaches ecu. The whole section, cover too, follows the confined curve.
    """
    rings = bar_rings(section, coefficients["bar_modulus"], key)
    concrete, crushing = confined_concrete(section, coefficients, key, motion)
    fibres = ReinforcedCircle(section.diameter, concrete, rings)
    power = coefficients["concrete_tension_exponent"]
    tensile = 1e3 * coefficients["concrete_tension_factor"] * (section.fck / 1e3) ** power
    try:
        ultimate = fibres.ultimate(axial, crushing.value)
        yielded = fibres.first_yield(axial, crushing.value)
        cracked = fibres.cracking(axial, tensile)
    except SectionError as error:
        cure = f"check the load, strengthen the section, {_OWN_CURVE}"
        raise InputError.at(key, f"has no trilinear M-phi: {error}; {cure}") from None
    _require_rise(cracked, yielded, ("cracking", "yield"), axial, key, "add bars")
    _require_rise(yielded, ultimate, ("yield", "ultimate"), axial, key, "add hoops or widen the pile")

    flags = crushing.unconfirmed
    inertia = fibres.transformed_inertia
    elastic = {"N": axial, "ft": tensile, "A": fibres.transformed_area, "Z": inertia / fibres.radius}
    at_yield = {"N": axial, "face strain": yielded.face_strain}
    at_end = {"N": axial, "ecu": crushing.value}
    working = (
        crushing,
        Derived("Mc", cracked.moment, "kN m", "Mc = Z (ft + N / A), transformed section", elastic),
        Derived("phi_c", cracked.curvature, "1/m", "phi_c = Mc / (Ec I)", {"Ec": section.E, "I": inertia}),
        Derived("My", yielded.moment, "kN m", "fibres, as the first bar yields in tension", at_yield, flags),
        Derived("phi_y", yielded.curvature, "1/m", "curvature at My", at_yield, flags),
        Derived("Mu", ultimate.moment, "kN m", "fibres, as the concrete's face reaches ecu", at_end, flags),
        Derived("phi_u", ultimate.curvature, "1/m", "curvature at Mu", at_end, flags),
    )
    return MomentCurvature(
        (cracked.curvature, yielded.curvature, ultimate.curvature),
        (cracked.moment, yielded.moment, ultimate.moment),
        working,
    )


def confined_concrete(section: RCCircle, coefficients: Coefficients, key: str, motion: str) -> tuple[Concrete, Derived]:
    """The stress-strain curve within the hoops, and its ultimate strain ecu."""
    hoops = section.hoops
    fck = section.fck
    if hoops is None:
        cure = f"give their size, grade and spacing, {_OWN_CURVE}"
        raise InputError.at(f"{key}.hoops", f"missing, and the ultimate strain in M-phi depends on them; {cure}")
    length = hoops.effective_length or section.diameter - 2 * min(bars.cover for bars in section.bars)
    provided = 4 * bar_area(hoops) / (hoops.spacing * length)
    most = coefficients["confinement_max_ratio"]
    ratio = min(provided, most)
    hoop_stress = bar_strength(hoops)
    confinement = ratio * hoop_stress

    strength = fck + coefficients["confinement_strength_factor"] * confinement
    peak_strain = coefficients["concrete_peak_strain"] + coefficients["confinement_strain_factor"] * confinement / fck
    softening = coefficients["confinement_softening_factor"] * fck**2 / confinement
    if section.E * peak_strain <= strength:
        message = f"must exceed {strength / peak_strain:.4g} kPa for the concrete to reach its strength"
        raise InputError.at(f"{key}.E", f'{message}; a bare number is in kPa, so check E and fck, or write "25 GPa"')

    name = "concrete_ultimate_drop" + "_type1" * (motion == "type1")
    drop = coefficients[name]
    crushing = Derived(
        "ecu",
        peak_strain + drop * strength / softening,
        "",
        f"ecu = ecc + {drop:g} fcc / Edes, for concrete confined by rho = min(4 Ah / (s d), {most:g})",
        {"d": length, "rho": ratio, "fyh": hoop_stress, "fcc": strength, "ecc": peak_strain, "Edes": softening},
        coefficients.unconfirmed(name, *["confinement_max_ratio"] * (provided > most)),
    )
    return Concrete(section.E, strength, peak_strain, softening), crushing


def _require_rise(
    first: SectionState, second: SectionState, names: tuple[str, str], axial: float, key: str, cure: str
) -> None:
    if not (first.moment < second.moment and first.curvature < second.curvature):
        earlier, later = (
            f"{name} ({state.moment:.5g} kN m at {state.curvature:.3g} 1/m)"
            for name, state in zip(names, (first, second), strict=True)
        )
        message = f"under {axial:.6g} kN, M-phi does not rise from {earlier} to {later}"
        raise InputError.at(key, f"{message}; {cure}, {_OWN_CURVE}")
