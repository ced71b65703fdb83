"""Damage and stability levels, held against seismic performance I, II or III."""

import math
from collections.abc import Sequence

from numpy.typing import ArrayLike

from pilefem.errors import InputError
from pilefem.standards.coefficients import Coefficients
from pilefem.standards.inputs import choice, require_finite, require_not_negative, require_positive
from pilefem.standards.railway.groups import lines
from pilefem.standards.railway.table import most_specific, reading
from pilefem.standards.railway.yielding import half_of_piles
from pilefem.standards.working import Assessment, Check, Derived

Limits = Sequence[float]
_PERFORMANCES = ("I", "II", "III")


def check_stability(
    footing_sway: float, yield_sway: float, performance: str, coefficients: Coefficients, *, hollow_phc: bool = False
) -> Assessment:
    """The foundation's ductility: the footing's sway (m) at the response over its sway as the foundation yields.

    `hollow_phc` takes the lower limit of PHC piles whose hinge zones are not filled with concrete.
    """
    require_not_negative(footing_sway=footing_sway)
    require_positive(yield_sway=yield_sway)
    choice("performance", performance, _PERFORMANCES)
    rule = reading(coefficients)
    inputs = {"du": footing_sway, "dy": yield_sway}
    ductility = Derived("mu_f", footing_sway / yield_sway, "", "mu_f = du / dy, at the footing", inputs)
    limits = {f"mu_L{level}": rule[f"ductility_limit_{level}"] for level in (1, 2, 3)}
    for number in (2, 3) if hollow_phc else ():
        most = rule[most_specific(coefficients, "ductility_limit_phc", f"ductility_limit_{number}")]
        limits[f"mu_L{number}"] = min(limits[f"mu_L{number}"], most)
    level = 1 + sum(ductility.value > limit for limit in limits.values())
    reached = rule.derived("stability level", level, "", "the first level whose limit holds; 4 is beyond all", limits)
    limit = limits[f"mu_L{_PERFORMANCES.index(performance) + 1}"]
    return Assessment({"stability": Check(ductility.value, limit, "")}, (ductility, reached))


def damage_level(deformation: float, limits: Limits) -> Derived:
    """1 to 4, for a curvature or a rotation of either sign, and its `limits` at the corners Y, M and N."""
    require_finite(deformation=deformation)
    if len(limits) != 3 or not 0 < limits[0] <= limits[1] <= limits[2] < math.inf:
        raise InputError.at("limits", "must be three positive deformations that rise, at the corners Y, M and N")
    level = 1 + sum(abs(deformation) > limit for limit in limits)
    inputs = {"deformation": abs(deformation), **dict(zip("YMN", limits, strict=True))}
    return Derived("damage level", level, "", "1 up to Y, 2 up to M, 3 up to N, 4 beyond", inputs)


def check_pier(rotation: float, limits: Limits, performance: str, coefficients: Coefficients) -> Assessment:
    """The pier's member rotation (rad) against its `limits` at the corners Y, M and N of M-theta."""
    level = damage_level(rotation, limits)
    allowed = int(reading(coefficients)[f"damage_pier_{choice('performance', performance, _PERFORMANCES)}"])
    return Assessment({"pier_damage": Check(abs(rotation), limits[allowed - 1], "rad")}, (level,))


def allowed_pile_damage(performance: str, coefficients: Coefficients, *, filled_phc: bool = False) -> int:
    """The damage level, 1 to 3. `filled_phc` is for PHC piles with more hoops and concrete in their hinge zones."""
    name = f"damage_pile_{choice('performance', performance, _PERFORMANCES)}"
    if filled_phc and performance == "II":
        name = most_specific(coefficients, "damage_pile_ii_filled_phc", name)
    return int(reading(coefficients)[name])


def check_piles(
    heads: ArrayLike,
    push: ArrayLike,
    curvatures: Sequence[float],
    limits: Sequence[Limits],
    performance: str,
    coefficients: Coefficients,
    *,
    filled_phc: bool = False,
) -> Assessment:
    """Each pile's governing curvature (1/m) against its own `limits` at Y, M and N.

    A group passes damage level 1 or 2 when half its piles do, and level 3 when one does. So `pile_damage` is that of
    the pile that completes the half, and `worst_pile_damage` holds the worst pile against N at every performance.
    The working is each pile's level, in order.
    """
    count = len(lines(heads, push)[0])
    if not len(curvatures) == len(limits) == count:
        raise InputError.at("curvatures", f"needs one entry for each of the {count} piles, and so does limits")
    levels = tuple(damage_level(*pile) for pile in zip(curvatures, limits, strict=True))
    allowed = allowed_pile_damage(performance, coefficients, filled_phc=filled_phc)

    def ranked(piles: Sequence[int], level: int) -> list[Check]:
        checks = (Check(abs(curvatures[i]), limits[i][level - 1], "1/m") for i in piles)
        return sorted(checks, key=lambda check: -check.demand / check.limit)

    worst = ranked(range(count), 3)[0]
    counted, half = half_of_piles(heads, push)
    group = worst if allowed == 3 else ranked(counted, allowed)[half - 1]
    return Assessment({"pile_damage": group, "worst_pile_damage": worst}, levels)
