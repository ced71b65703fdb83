"""Guards on the numbers put into a standard's rules."""

import math
from collections.abc import Collection

from pilefem.errors import InputError


def require_positive(**values: float) -> None:
    for name, value in values.items():
        if not 0 < value < math.inf:
            raise InputError.at(name, f"must be greater than zero, not {value:g}")


def require_not_negative(**values: float) -> None:
    for name, value in values.items():
        if not 0 <= value < math.inf:
            raise InputError.at(name, f"must be zero or more, not {value:g}")


def require_finite(**values: float) -> None:
    for name, value in values.items():
        if not math.isfinite(value):
            raise InputError.at(name, f"must be a finite number, not {value:g}")


def require_one_of(name: str, value: object, choices: Collection[object]) -> None:
    if value not in choices:
        raise InputError.at(name, f"must be one of {', '.join(map(str, choices))}, not {value!r}")


def whole_millimetres(diameter: float) -> int | None:
    """A diameter (m) as the key of a table of sizes; None if it is no whole number of mm."""
    size = round(diameter * 1000)
    return size if math.isclose(diameter * 1000, size, abs_tol=1e-3) else None


def choice(name: str, value: str, choices: Collection[str]) -> str:
    """One of `choices`, as the names of coefficients spell it."""
    require_one_of(name, value, choices)
    return value.lower().replace("-", "_")


def is_seismic(condition: str) -> bool:
    return choice("condition", condition, ("normal", "level1", "level2")) != "normal"
