"""The trilinear moment-curvature curve of a reinforced concrete pile."""

from dataclasses import dataclass

from materials.sections import BarRing, Concrete, ReinforcedCircle, SectionError, SectionState
from pilefem.case import RCCircle
from pilefem.errors import InputError
from pilefem.standards.bars import BAR_AREAS, YIELD_STRESSES
from pilefem.standards.coefficients import Coefficients
from pilefem.standards.working import Derived

_OWN_CURVE = "or give the curve itself as bending"


@dataclass(frozen=True)
class MomentCurvature:
    """The corners at cracking, first yield and the ultimate state: `curvature` in 1/m, `moment` in kN m."""

    curvature: tuple[float, float, float]
    moment: tuple[float, float, float]
    working: tuple[Derived, ...]


def bar_rings(section: RCCircle, coefficients: Coefficients, key: str) -> list[BarRing]:
    """The section's main bars. `key` is the section's key in the case."""
    rings = []
    for index, bars in enumerate(section.bars):
        if bars.count < 3:
            message = f"{bars.count} cannot form a ring that is as strong in every direction; give 3 or more"
            raise InputError.at(f"{key}.bars[{index}].count", message)
        radius, modulus = section.diameter / 2 - bars.cover, coefficients["bar_modulus"]
        rings.append(BarRing(bars.count, BAR_AREAS[bars.size], radius, YIELD_STRESSES[bars.grade], modulus))
    return rings


def moment_curvature(section: RCCircle, axial: float, coefficients: Coefficients, key: str) -> MomentCurvature:
    """M-phi under `axial` (kN, compression positive). `key` is the section's key in the case.

    Cracking: Mc = Z (0.23 fck^(2/3) + N / A) in N and mm, on the transformed section. Yield: the first bar yields in
    tension. Ultimate: the concrete's face reaches ecu. The whole section, cover too, follows the confined curve.
    """
    rings = bar_rings(section, coefficients, key)
    concrete, crushing = _confined_concrete(section, coefficients, key)
    fibres = ReinforcedCircle(section.diameter, concrete, rings)
    tensile = 1e3 * coefficients["concrete_tension_factor"] * (section.fck / 1e3) ** (2 / 3)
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


def _confined_concrete(section: RCCircle, coefficients: Coefficients, key: str) -> tuple[Concrete, Derived]:
    """The stress-strain curve within the hoops, and its ultimate strain ecu."""
    hoops, fck = section.hoops, section.fck
    if hoops is None:
        cure = f"give their size, grade and spacing, {_OWN_CURVE}"
        raise InputError.at(f"{key}.hoops", f"missing, and the ultimate strain in M-phi depends on them; {cure}")
    length = hoops.effective_length or section.diameter - 2 * min(bars.cover for bars in section.bars)
    provided, most = 4 * BAR_AREAS[hoops.size] / (hoops.spacing * length), coefficients["confinement_max_ratio"]
    ratio, hoop_stress = min(provided, most), YIELD_STRESSES[hoops.grade]
    confinement = ratio * hoop_stress

    strength = fck + coefficients["confinement_strength_factor"] * confinement
    peak_strain = coefficients["concrete_peak_strain"] + coefficients["confinement_strain_factor"] * confinement / fck
    softening = coefficients["confinement_softening_factor"] * fck**2 / confinement
    if section.E * peak_strain <= strength:
        message = f"must exceed {strength / peak_strain:.4g} kPa for the concrete to reach its strength"
        raise InputError.at(f"{key}.E", f'{message}; a bare number is in kPa, so check E and fck, or write "25 GPa"')

    drop = coefficients["concrete_ultimate_drop"]
    crushing = Derived(
        "ecu",
        peak_strain + drop * strength / softening,
        "",
        f"ecu = ecc + {drop:g} fcc / Edes, for concrete confined by rho = min(4 Ah / (s d), {most:g})",
        {"d": length, "rho": ratio, "fyh": hoop_stress, "fcc": strength, "ecc": peak_strain, "Edes": softening},
        coefficients.unconfirmed("confinement_max_ratio") if provided > most else (),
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
