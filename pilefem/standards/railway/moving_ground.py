"""The ground-displacement method: how far the ground moves, and how that combines with the inertia force."""

from typing import NamedTuple

import numpy as np

from pilefem.standards.coefficients import Coefficients
from pilefem.standards.inputs import choice, require_positive
from pilefem.standards.railway.table import reading
from pilefem.standards.working import Derived


def surface_displacement(period: float, motion: str, coefficients: Coefficients, *, zone: float = 1.0) -> Derived:
    """ag (m) for the site's period Tg (s). Times the first mode's shape, it is the ground's displacement.

    `motion` is "level1", "spectrum-I" or "spectrum-II". The amplitudes are those of the 2012 edition.
    """
    require_positive(period=period, zone=zone)
    name = choice("motion", motion, ("level1", "spectrum-I", "spectrum-II"))
    rule = reading(coefficients)
    factor, of_period, of_zone = (rule[f"ag_{part}_{name}"] for part in ("factor", "period_exponent", "zone_exponent"))
    formula = f"ag = z^{of_zone:g} {factor:g} Tg^{of_period:g}"
    return rule.derived("ag", zone**of_zone * factor * period**of_period, "m", formula, {"z": zone, "Tg": period})


class Combination(NamedTuple):
    """Factors on the inertia force Ra and on the ground's displacement Rg."""

    inertia: float
    ground: float


class Interaction(NamedTuple):
    """The ratio of periods, and the two bounds of nu."""

    ratio: Derived
    upper: Derived
    lower: Derived

    @property
    def combinations(self) -> tuple[Combination, ...]:
        """Ra + nu Rg and nu Ra + Rg for each bound, without repeats."""
        pairs = (pair for nu in (self.upper.value, self.lower.value) for pair in ((1.0, nu), (nu, 1.0)))
        return tuple(Combination(*pair) for pair in dict.fromkeys(pairs))


def interaction(
    period: float, ground_period: float, coefficients: Coefficients, *, condition: str, yielded: bool = False
) -> Interaction:
    """nu from alpha = Teq / (Tg / alpha_g), at the `condition` "level1" or "level2". Periods are in s.

    nu is constant up to alpha = 0.75 and from 1.1, and linear between. `yielded` says that the structure yields.
    """
    require_positive(period=period, ground_period=ground_period)
    rule = reading(coefficients)
    softening = rule[f"alpha_g_{choice('condition', condition, ('level1', 'level2'))}"]
    inputs = {"Teq": period, "Tg": ground_period, "alpha_g": softening}
    ratio = rule.derived("alpha", period * softening / ground_period, "", "alpha = Teq / (Tg / alpha_g)", inputs)

    def bound(side: str) -> Derived:
        rule = reading(coefficients, ratio)
        if side == "upper" and yielded:
            return rule.derived("nu_upper", rule["nu_upper_yielded"], "", "nu once the structure yields", {})
        short = rule["nu_ratio_short"]
        first = rule[f"nu_{side}_short"]
        if ratio.value <= short:
            value = first
            formula = f"nu = {first:g} up to alpha = {short:g}"
        else:
            long = rule["nu_ratio_long"]
            last = rule[f"nu_{side}_long"]
            value = float(np.interp(ratio.value, (short, long), (first, last)))
            formula = f"nu falls from {first:g} at alpha = {short:g} to {last:g} at {long:g}"
        return rule.derived(f"nu_{side}", value, "", formula, {"alpha": ratio.value})

    return Interaction(ratio, bound("upper"), bound("lower"))
