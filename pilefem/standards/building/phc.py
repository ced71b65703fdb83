"""Allowable forces on pretensioned spun high-strength concrete (PHC) piles of classes A, B and C."""

import math
from dataclasses import dataclass

from pilefem.errors import InputError
from pilefem.standards.coefficients import Coefficients
from pilefem.standards.inputs import require_finite, require_one_of, require_positive
from pilefem.standards.working import Derived

from .interaction import Corner, allowable_moment, linear_curve


@dataclass(frozen=True)
class PhcPile:
    """Outer `diameter` and wall `thickness` in m, and the class "A", "B" or "C". The tendons' area is not counted."""

    diameter: float
    thickness: float
    pile_class: str

    def __post_init__(self) -> None:
        require_positive(diameter=self.diameter, thickness=self.thickness)
        require_one_of("pile_class", self.pile_class, ("A", "B", "C"))
        if 2 * self.thickness > self.diameter:
            raise InputError.at("thickness", f"must be at most half the diameter, {self.diameter / 2:g} m")

    @property
    def A(self) -> float:
        return math.pi * self.thickness * (self.diameter - self.thickness)

    @property
    def I(self) -> float:  # noqa: E743
        return math.pi * (self.diameter**4 - (self.diameter - 2 * self.thickness) ** 4) / 64

    @property
    def Z(self) -> float:
        return 2 * self.I / self.diameter

    @property
    def S0(self) -> float:
        """First moment of half the section about the diameter, m3."""
        return (self.diameter**3 - (self.diameter - 2 * self.thickness) ** 3) / 12


def phc_allowable_shear(pile: PhcPile, coefficients: Coefficients, *, long_term: bool = False) -> Derived:
    """The shear (kN) at which the principal tension on the neutral axis reaches sd, under the prestress se alone.

    The rule's table rounds the shear stress to 0.01 N/mm2, and so does this.
    """
    se = coefficients[f"phc_prestress_{pile.pile_class.lower()}"]
    sd = coefficients["phc_diagonal_tension"]
    names = ["phc_diagonal_tension"]
    if long_term:
        names.append("phc_long_term_diagonal_share")
        sd *= coefficients[names[-1]]
    tau = math.sqrt(sd * (se + sd))
    step = coefficients["phc_shear_stress_step"]
    tau = step * round(tau / step) if step else tau
    return Derived(
        "Qa",
        2 * pile.thickness * pile.I * tau / pile.S0,
        "kN",
        "2 t I tau / S0, tau = sqrt(sd (se + sd)) rounded",
        {"t": pile.thickness, "I": pile.I, "S0": pile.S0, "se": se, "sd": sd, "tau": tau},
        coefficients.unconfirmed(*names),
    )


def phc_allowable_moment(
    pile: PhcPile, axial: float, coefficients: Coefficients, *, long_term: bool = False
) -> Derived:
    """The moment (kN m) that brings a face of the uncracked section to fc in compression or ft in tension.

    It is zero where `axial` (kN) alone does so.
    """
    require_finite(axial=axial)
    se, fc, ft, unconfirmed = _stresses(pile, coefficients, long_term)
    return allowable_moment(pile.A, pile.Z, se, fc, ft, axial, unconfirmed)


def phc_curve(pile: PhcPile, coefficients: Coefficients, *, long_term: bool = False) -> list[Corner]:
    """The three corners (N, M) of the allowable M-N curve, from tension to compression. It is straight between."""
    return linear_curve(pile.A, pile.Z, *_stresses(pile, coefficients, long_term))


def _stresses(
    pile: PhcPile, coefficients: Coefficients, long_term: bool
) -> tuple[float, float, float, tuple[str, ...]]:
    """se, fc and ft in kPa, and the unconfirmed coefficients among them."""
    term = "phc_long_term" if long_term else "phc"
    name = pile.pile_class.lower()
    se = coefficients[f"phc_prestress_{name}"]
    compression = f"{term}_compression_{name}"
    tension = f"{term}_tension_ratio"
    return se, coefficients[compression], coefficients[tension] * se, coefficients.unconfirmed(compression, tension)
