"""The curve of a section's bending, a head joint or a pier's hinge: a table of corners, or a user's law."""

import numpy as np

from femcore import LawError
from pilefem.case import Bending, Hinge, UserLaw
from pilefem.case.user_laws import checked
from pilefem.errors import InputError
from pilefem.foundation.springs.records import Curve, MemberLaw
from pilefem.foundation.springs.user_curves import secant_from_rest
from pilefem.inputs.messages import under
from pilefem.inputs.varying import ends

_SLIGHT = 1e-8  # 1/m or rad, at which a law's first slope is read


def member_curve(given: Bending | Hinge | UserLaw, key: str, width: float) -> Curve:
    """`key` is that of `given` in the case. `width` (m) is the `diameter` that a user's law may ask for."""
    if isinstance(given, UserLaw):
        return _user_curve(given, key, width)
    deformation = given.curvature if isinstance(given, Bending) else given.rotation
    corner = given.yield_corner or min(len(given.moment) - 1, 2)
    return Curve(deformation, given.moment, corner - 1 if corner else None, given.hysteresis, given.unloading_exponent)


def _user_curve(given: UserLaw, key: str, width: float) -> Curve:
    try:
        found = checked(given)
    except InputError as error:
        raise InputError(under(key, error.problems)) from None
    values = {"diameter": width}
    for name, value in given.parameters.items():
        top, bottom = ends(value)
        if top != bottom:
            raise InputError.at(f"{key}.{name}", "can vary with depth only in soil; give one number")
        values[name] = top
    names = found.law.params or ()
    if lacking := [name for name in names if name not in values]:
        fault = f"the law {given.model} takes {lacking[0]}, which only soil has"
        raise InputError.at(f"{key}.model", f"{fault}; use a law without it")
    params = tuple(values[name] for name in names)
    try:
        slope = secant_from_rest(found.law, np.array(params), _SLIGHT)
    except Exception as error:
        fault = f"{type(error).__name__}: {error}"
        raise LawError(f"{key}: the law {given.model} fails ({fault}); mend it, or change its parameters") from error
    if not slope > 0:
        raise InputError.at(key, f"the law {given.model} has no stiffness at first; give it a first slope")
    law = MemberLaw(found.law, params, values[found.limit] if found.limit else None)
    return Curve((_SLIGHT,), (slope * _SLIGHT,), None, endless=True, user=law)
