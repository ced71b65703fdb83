"""Short-term shear checks by margin, and that of the capping ring."""

import math
from dataclasses import dataclass

from pilefem.errors import InputError
from pilefem.standards.coefficients import Coefficients, MissingCoefficient
from pilefem.standards.inputs import require_finite, require_one_of, require_positive, whole_millimetres
from pilefem.standards.working import Check, Derived

from .table import RING_TYPES


@dataclass(frozen=True)
class ShearCheck:
    """Design shear against allowable shear. The margin, their ratio, must reach `least_margin`."""

    design: Derived
    allowable: Derived
    least_margin: float = 1.0

    @property
    def margin(self) -> Derived:
        """Infinite where there is no shear."""
        QD = self.design.value
        Qa = self.allowable.value
        value = Qa / QD if QD else math.inf
        return Derived("margin", value, "", "Qa / QD", {"Qa": Qa, "QD": QD}, self.allowable.unconfirmed)

    @property
    def check(self) -> Check:
        return Check(self.design.value, self.allowable.value / self.least_margin, "kN")


def design_shear(shear: float, factor: float) -> Derived:
    require_finite(shear=shear)
    return Derived("QD", factor * abs(shear), "kN", "n |Q|", {"n": factor, "Q": shear})


def ring_allowable_shear(ring: str, diameter: float, coefficients: Coefficients) -> Derived:
    """Short-term allowable shear (kN) of a ring of type N, S1 or S2 for a pile of this diameter (m)."""
    require_one_of("ring", ring, RING_TYPES)
    require_positive(diameter=diameter)
    name = f"ring_shear_{ring.lower()}_{whole_millimetres(diameter)}"
    name = name if name in coefficients.table else "ring_shear_unlisted"
    try:
        return Derived("Qa", coefficients[name], "kN", name, {"D": diameter})
    except MissingCoefficient:
        message = f"the rule lists no ring for a pile of {diameter:g} m; give its allowable shear in kN"
        raise InputError.at(f"coefficients.{name}", message) from None


def ring_shear(ring: str, diameter: float, shear: float, axial: float, coefficients: Coefficients) -> ShearCheck:
    """The ring carries the whole resultant head `shear` (kN), with a wider margin where `axial` is tension."""
    require_finite(axial=axial)
    return ShearCheck(
        design_shear(shear, coefficients["ring_shear_factor"]),
        ring_allowable_shear(ring, diameter, coefficients),
        coefficients["ring_margin_tension" if axial < 0 else "ring_margin_compression"],
    )
