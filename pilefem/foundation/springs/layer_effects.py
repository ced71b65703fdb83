"""What acts on a layer's lateral springs, given or derived: its multipliers, and the ground's slope."""

from collections.abc import Iterator

from femcore.arrays import Array
from materials.lateral_curves import wedge_divisor
from materials.stretching import STRETCHABLE, stretched
from pilefem.case import Ground
from pilefem.case.lateral import ClayWedge
from pilefem.errors import InputError, Problem
from pilefem.foundation.springs.py_curves import UNCONFIRMED
from pilefem.foundation.springs.records import LayerSprings, PileSprings, SoilCurve, SoilPoints
from pilefem.inputs.messages import raise_if_any
from pilefem.standards.coefficients import Coefficient
from pilefem.standards.working import Derived

# What each mark that the curves can leave stands for. A case cannot override these.
ASSUMPTIONS = {
    "slope": Coefficient(1, "Clay's shallow limit is divided by 1 + this times tan(slope)", confirmed=False),
    "liquefied-sand": Coefficient(0.001, "The unit of y in the formula of liquefied sand, m", confirmed=False),
    "strong-rock": Coefficient(0.5, "su over qu in the curve of strong rock", confirmed=False),
}


def with_multipliers(ground: Ground, part: LayerSprings) -> LayerSprings:
    """The part with its layer's `p_multiplier` on every force, and its `y_multiplier` on every deflection."""
    layer = ground.layers[part.layer]
    if layer.p_multiplier is not None:
        part = part.scaled(layer.p_multiplier)
    if (factor := layer.y_multiplier) in (None, 1):
        return part
    if part.curve and part.curve.law not in STRETCHABLE:
        cure = "remove it, and give the law a parameter that does the same"
        raise InputError.at(f"ground.layers[{part.layer}].y_multiplier", f"cannot stretch a law of your own; {cure}")
    return part._replace(kh=part.kh / factor, curve=part.curve and _stretched(part.curve, factor))


def _stretched(curve: SoilCurve, factor: float) -> SoilCurve:
    def at(depth: Array, diameter: float) -> SoilPoints:
        points = curve.at(depth, diameter)
        params = stretched(curve.law, points.params, factor)
        return SoilPoints(params, points.limit, points.deflection * factor, points.modulus / factor)

    def secant(depth: Array, diameter: float, deflection: Array) -> Array:
        assert curve.secant
        return curve.secant(depth, diameter, deflection / factor) / factor

    return curve._replace(at=at, secant=secant if curve.secant else None)


def mark_assumptions(ground: Ground, springs: PileSprings, derived_heed_slope: bool) -> None:
    """Add to the pile's working what its curves assume and no source confirms. Refuses a slope that a layer ignores."""
    passed = list(dict.fromkeys(part.layer for part in springs.layers))
    for kind in dict.fromkeys(type(ground.layers[index].lateral) for index in passed):
        if kind in UNCONFIRMED:
            springs.working.append(("springs", UNCONFIRMED[kind]))
    if not ground.slope:
        return
    heeding = [index for index in passed if derived_heed_slope and not ground.layers[index].lateral]
    clay = [index for index in passed if isinstance(ground.layers[index].lateral, ClayWedge)]
    raise_if_any(_slope_problems(ground, passed, clay + heeding))
    if not clay:
        return
    formula = "1 + tan(slope), which divides the shallow limit of clay; rising ground is taken as level"
    divisor = Derived("slope factor", wedge_divisor(ground.slope), "", formula, {"slope": ground.slope}, ("slope",))
    springs.working.append(("springs", divisor))


def _slope_problems(ground: Ground, passed: list[int], heeding: list[int]) -> Iterator[Problem]:
    """Only the `heeding` layers have a rule for a slope. Any other layer must say what the slope does to it."""
    level = [index for index in passed if index not in heeding]
    without_multiplier = [index for index in level if ground.layers[index].p_multiplier is None]
    if len(level) == len(passed):
        fault = "has a rule for the p-y curves of clay only, or a standard's own, and a pile passes none"
        yield Problem("ground.slope", f"{fault}; remove it, and reduce the upper layers with their p_multiplier")
        return
    for index in without_multiplier:
        given = ground.layers[index].lateral
        springs = f'"{given.model}" curve' if given else "derived springs"
        cure = "give that layer a p_multiplier of your own choice, or 1 if it lies too deep to feel the slope"
        yield Problem("ground.slope", f"has no rule for the {springs} of ground.layers[{index}]; {cure}")
