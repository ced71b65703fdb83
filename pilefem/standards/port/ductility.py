"""The yield and failure of a wharf's pushover, and its check by the energy rule."""

from typing import NamedTuple

from pilefem.errors import InputError
from pilefem.standards.coefficients import Coefficients
from pilefem.standards.inputs import choice, require_not_negative, require_positive
from pilefem.standards.port.table import reading
from pilefem.standards.working import Assessment, Check, Derived
from pilefem.standards.yielding import Events, YieldPoint, earliest, reached


class LimitStates(NamedTuple):
    """Each is None where the pushover does not reach it."""

    first_yield: YieldPoint | None
    failure: YieldPoint | None


def limit_states(*, bearing: Events, uplift: Events, head_hinge: Events, ground_hinge: Events) -> LimitStates:
    """Yield is the first pile at an axial limit or at Mp anywhere. Failure is the first hinge in the ground.

    Each list gives, for each pile, where it first reached that state, or None. Any measure that only grows along the
    pushover serves: the sway, or a rising factor.
    """
    if not (piles := range(len(bearing))):
        raise InputError.at("bearing", "is empty; give one entry for each pile")
    times = reached(len(piles), bearing=bearing, uplift=uplift, head_hinge=head_hinge, ground_hinge=ground_hinge)
    hinge = {"ground_hinge": (piles, 1, "a pile reaches Mp in the ground")}
    others = {
        "bearing": (piles, 1, "a pile reaches its bearing limit"),
        "uplift": (piles, 1, "a pile reaches its uplift limit"),
        "head_hinge": (piles, 1, "a pile reaches Mp above the ground"),
    }
    return LimitStates(earliest(times, others | hinge), earliest(times, hinge))


def level1_ductility_limit(importance: str, coefficients: Coefficients) -> Derived:
    """The allowable ductility of a structure of the class "special", "A", "B" or "C"."""
    rule = reading(coefficients)
    limit = rule[f"ductility_{choice('importance', importance, ('special', 'A', 'B', 'C'))}"]
    return rule.derived("mu_a", limit, "", f"mu_a at level 1 for class {importance}", {})


def level2_ductility_limit(diameter: float, thickness: float, coefficients: Coefficients) -> Derived:
    """mu_a = 1.25 + 62.5 t / D, at most 2.5, for a pipe's diameter and wall in m."""
    require_positive(diameter=diameter, thickness=thickness)
    if thickness >= diameter / 2:
        raise InputError.at("thickness", f"must be less than the radius, {diameter / 2:g} m; give it in m")
    rule = reading(coefficients)
    intercept = rule["ductility_intercept"]
    slope = rule["ductility_slope"]
    most = rule["ductility_max"]
    formula = f"mu_a = min({intercept:g} + {slope:g} t / D, {most:g})"
    inputs = {"t": thickness, "D": diameter}
    return rule.derived("mu_a", min(intercept + slope * thickness / diameter, most), "", formula, inputs)


def check_ductility(
    kh: float, yield_kh: float, yield_sway: float, limit: Derived, *, failure_sway: float | None = None
) -> Assessment:
    """By equal energy, mu = (1 + (kh / khy)^2) / 2, or kh / khy while elastic. `kh` is the elastic response's.

    `yield_sway` and `failure_sway` (m) are the deck's, from the state under the held load. With the second, the
    response mu dy is also held against the first hinge in the ground. The working is mu, mu dy and the limit.
    """
    require_not_negative(kh=kh)
    require_positive(yield_kh=yield_kh, yield_sway=yield_sway)
    ratio = kh / yield_kh
    value, formula = (ratio, "kh / khy, elastic") if ratio <= 1 else ((1 + ratio**2) / 2, "(1 + (kh / khy)^2) / 2")
    ductility = Derived("mu", value, "", f"mu = {formula}", {"kh": kh, "khy": yield_kh})
    sway = Derived("dr", value * yield_sway, "m", "dr = mu dy", {"mu": value, "dy": yield_sway})
    checks = {"ductility": Check(value, limit.value, "")}
    if failure_sway is not None:
        require_positive(failure_sway=failure_sway)
        checks["ground_hinge"] = Check(sway.value, failure_sway, "m")
    return Assessment(checks, (ductility, sway, limit))
