"""A user's law as the soil of one layer."""

import math
from functools import partial

import numpy as np

from femcore import Law, LawError
from femcore.arrays import Array
from femcore.contract import first_step
from materials.soil_rows import WORKING
from pilefem.case.user_laws import Registered, UserLaw, checked
from pilefem.errors import InputError
from pilefem.foundation.springs.records import SoilCurve, SoilPoints
from pilefem.foundation.springs.soil_layers import LayerPoints, SoilLayer
from pilefem.inputs.messages import under


def user_curve(given: UserLaw, soil: SoilLayer, key: str) -> SoilCurve:
    """The curve of the law that the case names at `key`. Nothing is known of when it yields, or if it softens."""
    try:
        found = checked(given)
    except InputError as error:
        raise InputError(under(key, error.problems)) from None
    return SoilCurve(found.law, partial(_points, found, given, soil, key))


def _points(found: Registered, given: UserLaw, soil: SoilLayer, key: str, depth: Array, diameter: float) -> SoilPoints:
    names = found.law.params or ()
    values = {name: soil.value(value, depth) for name, value in given.parameters.items()}
    values |= {"depth": LayerPoints(soil, depth, diameter).z, "diameter": np.full(len(depth), diameter)}
    if "stress" in names:
        values["stress"] = soil.stress(depth)
    params = np.array([values[name] for name in names]).reshape(len(names), len(depth)).T.copy()
    never = np.full(len(depth), math.inf)
    modulus = np.empty(len(depth))
    for point, row in enumerate(params):
        try:
            modulus[point] = secant_from_rest(found.law, row.copy(), WORKING * diameter)
        except Exception as error:
            numbers = ", ".join(f"{name} = {value:.6g}" for name, value in zip(names, row, strict=True))
            fault = f"{type(error).__name__}: {error}"
            raise LawError(f"{key}: the law {given.model} fails at a depth of {depth[point]:.6g} m, with {numbers} "
                           f"({fault}); mend the law, or change its parameters") from error  # fmt: skip
    return SoilPoints(params, values[found.limit] if found.limit else never, never, modulus)


def secant_from_rest(law: Law, params: Array, size: float) -> float:
    """After one step from rest. The law runs as plain Python here, so that checking a case compiles nothing."""
    with np.errstate(all="ignore"):
        force, tangent = first_step(law, params, size)
    if not (math.isfinite(force) and math.isfinite(tangent)):
        raise ValueError("the force or the tangent is not finite")
    if force < 0:
        raise ValueError("the force must have the sign of the movement")
    return float(force) / size
