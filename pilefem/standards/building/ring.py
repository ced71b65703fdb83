"""The capping-ring head joint: an elastic, perfectly plastic rotational spring that depends on the axial force."""

import math
from dataclasses import dataclass

from pilefem.errors import InputError
from pilefem.standards.coefficients import Coefficients
from pilefem.standards.inputs import require_finite, require_positive
from pilefem.standards.working import Check, Derived

from .anchors import Anchors

_STIFFNESS = "kN m/rad"


class RingUplift(InputError):
    """The pile pulls out of its ring: tension with no anchors, or beyond their yield force."""


@dataclass(frozen=True)
class CappingRing:
    """A ring on a precast or steel pile of `diameter` (m) and bending stiffness `EI` (kN m2) at its head.

    The pile reaches `overlap` (m) into a ring `ring_height` (m) tall. `Ec` (kPa) is the modulus of the cap's concrete.
    `concrete_strength` (kPa) is the pile's own, where it is known and the pile is of concrete.
    """

    diameter: float
    EI: float
    overlap: float
    ring_height: float
    Ec: float
    anchors: Anchors | None = None
    concrete_strength: float | None = None

    def __post_init__(self) -> None:
        require_positive(
            diameter=self.diameter, EI=self.EI, overlap=self.overlap, ring_height=self.ring_height, Ec=self.Ec
        )
        if self.overlap >= self.ring_height:
            raise InputError.at("overlap", f"must be less than ring_height, {self.ring_height:g} m")
        if self.anchors and self.anchors.circle >= self.diameter:
            raise InputError.at("anchors.circle", f"must be less than the pile's diameter, {self.diameter:g} m")


@dataclass(frozen=True)
class RingJoint:
    """The first slope Ki and the capacity Mu. `working` holds every step in order, these two among them."""

    stiffness: Derived
    capacity: Derived
    working: tuple[Derived, ...]


def ring_joint(ring: CappingRing, axial: float, coefficients: Coefficients) -> RingJoint:
    """The joint under a head force `axial` (kN, compression positive). Raises `RingUplift` if it cannot hold it."""
    require_finite(axial=axial)
    _require_in_range(ring, coefficients)
    working = _springs_in_series(ring, coefficients)
    stiffness = working[-1]
    D = ring.diameter
    anchors = ring.anchors
    Ny = Mr = 0.0
    if anchors:
        Ny = anchors.area * anchors.yield_stress
        lever = coefficients["ring_anchor_lever_ratio"]
        Mr = lever * D * Ny
        working += [
            Derived("Ny", Ny, "kN", "As sy", {"As": anchors.area, "sy": anchors.yield_stress}),
            Derived("Mr", Mr, "kN m", "j D Ny", {"j": lever, "D": D, "Ny": Ny}),
        ]
    if axial >= 0:
        lever = coefficients["ring_axial_lever_ratio"]
        inputs = {"e": lever, "D": D, "N": axial, "Mr": Mr}
        capacity = Derived("Mu", lever * D * axial + Mr, "kN m", "e D N + Mr", inputs)
    elif not anchors:
        raise RingUplift.at("axial", f"a capping ring without anchors cannot hold a tension of {-axial:g} kN")
    elif -axial > Ny:
        message = f"a tension of {-axial:g} kN is beyond the yield force of the ring's anchors, Ny = {Ny:.1f} kN"
        raise RingUplift.at("axial", message)
    else:
        working += _under_tension(D, anchors, stiffness.value, -axial, coefficients)
        stiffness = working[-1]
        capacity = Derived("Mu", Mr * (1 + axial / Ny), "kN m", "Mr (1 - |N| / Ny)", {"Mr": Mr, "N": axial, "Ny": Ny})
    return RingJoint(stiffness, capacity, (*working, capacity))


def rotation_check(rotation: float, coefficients: Coefficients) -> Check:
    """The size of the joint's rotation (rad) against its limit."""
    return Check(abs(rotation), coefficients["ring_rotation_limit"], "rad")


def _require_in_range(ring: CappingRing, coefficients: Coefficients) -> None:
    least, most = coefficients["ring_min_diameter"], coefficients["ring_max_diameter"]
    if not least - 1e-9 <= ring.diameter <= most + 1e-9:
        message = f"the capping-ring rule covers piles of {least:g} to {most:g} m, not {ring.diameter:g} m"
        raise InputError.at("diameter", message)
    strength = coefficients["ring_min_concrete_strength"]
    if ring.concrete_strength is not None and not ring.concrete_strength >= strength:
        message = f"the capping-ring rule covers pile concrete of {strength / 1000:g} N/mm2 or more"
        raise InputError.at("concrete_strength", message)


def _springs_in_series(ring: CappingRing, coefficients: Coefficients) -> list[Derived]:
    """The pile inside the ring, the concrete above it inside the ring, and a cylinder of the cap; then Ke."""
    Ic = math.pi * ring.diameter**4 / 64
    Hc = ring.ring_height - ring.overlap
    Hb = coefficients["ring_cap_depth_ratio"] * ring.diameter
    springs = [
        Derived("Kp", ring.EI / ring.overlap, _STIFFNESS, "EI / Hp", {"EI": ring.EI, "Hp": ring.overlap}),
        Derived("Kc", ring.Ec * Ic / Hc, _STIFFNESS, "Ec Ic / Hc", {"Ec": ring.Ec, "Ic": Ic, "Hc": Hc}),
        Derived("Kb", ring.Ec * Ic / Hb, _STIFFNESS, "Ec Ic / Hb", {"Ec": ring.Ec, "Ic": Ic, "Hb": Hb}),
    ]
    values = {spring.name: spring.value for spring in springs}
    Ke = 1 / sum(1 / value for value in values.values())
    return [*springs, Derived("Ke", Ke, _STIFFNESS, "1 / (1/Kp + 1/Kc + 1/Kb)", values)]


def _under_tension(D: float, anchors: Anchors, Ke: float, tension: float, coefficients: Coefficients) -> list[Derived]:
    """Ki falls along a quarter ellipse from Ke, at no tension, to the anchors' own stiffness Kty at Nty."""
    Dc = anchors.circle
    As = anchors.area
    Es = coefficients["ring_anchor_modulus"]
    Ny = As * anchors.yield_stress
    Z = math.pi / (32 * Dc) * (Dc**4 - (Dc**2 - 4 * As / math.pi) ** 2)
    Kty = Dc * Z * Es / (2 * D)
    Nty = Ny * D / (D + Dc)
    if tension <= Nty:
        Ki = Ke - (Ke - Kty) * math.sqrt(1 - (1 - tension / Nty) ** 2)
        formula = "Ke - (Ke - Kty) sqrt(1 - (1 - |N| / Nty)^2)"
    else:
        Ki = Kty
        formula = "Kty, as |N| > Nty"
    return [
        Derived("Z", Z, "m3", "pi (Dc^4 - (Dc^2 - 4 As / pi)^2) / (32 Dc)", {"Dc": Dc, "As": As}),
        Derived("Kty", Kty, _STIFFNESS, "Dc Z Es / (2 D)", {"Dc": Dc, "Z": Z, "Es": Es, "D": D}),
        Derived("Nty", Nty, "kN", "Ny D / (D + Dc)", {"Ny": Ny, "D": D, "Dc": Dc}),
        Derived("Ki", Ki, _STIFFNESS, formula, {"Ke": Ke, "Kty": Kty, "N": -tension, "Nty": Nty}),
    ]
