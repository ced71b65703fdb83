"""Numbers as they are printed."""

import math
from collections.abc import Iterable

from pilefem.report.units import base_of, scale

# In the units of results: anything smaller is round-off.
_ROUND_OFF = {"kN": 1e-6, "kN m": 1e-6, "m": 1e-9, "rad": 1e-9, "kPa": 1e-6, "kN/m": 1e-6}
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def is_number(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def in_full(value: float, digits: int | None = None) -> str:
    """With no exponent and no trailing zero. Whole digits are all kept; by default four, or five from 1000 up."""
    if not math.isfinite(value):
        return "∞" if value > 0 else "-∞"
    if abs(value) < 1e-12:
        return "0"
    digits = digits or (5 if abs(value) >= 1000 else 4)
    places = max(digits - 1 - math.floor(math.log10(abs(value))), 0)
    text = f"{value:.{places}f}"
    return text.rstrip("0").rstrip(".") if places else text


def significant(value: float, digits: int | None = None) -> str:
    """As `in_full`, but the very large and the very small take a power of ten."""
    if not math.isfinite(value) or abs(value) < 1e-12 or 1e-4 <= abs(value) < 1e9:
        return in_full(value, digits)
    mantissa, _, exponent = f"{value:.{(digits or 4) - 1}e}".partition("e")
    return f"{mantissa.rstrip('0').rstrip('.')}×10{str(int(exponent)).translate(_RAISED)}"


def as_given(value: float) -> str:
    """Every digit that the user typed, but not the endless ones of a fraction or of another unit."""
    return significant(value, 9 if math.isclose(float(f"{value:.9g}"), value, rel_tol=1e-13) else None)


def usage_shown(usage: float) -> str:
    """A utilisation. Rounding must not make a failure look like 1.000."""
    return ">1.000" if 1 < usage < 1.0005 else f"{usage:.3f}" if usage < 1000 else significant(usage, 3)


def is_nil(values: Iterable[float], unit: str) -> bool:
    """Whether values, given in this unit, are all round-off."""
    return all(abs(value) < scale(unit) * _ROUND_OFF.get(base_of(unit), 1e-12) for value in values)


def without_round_off(value: float, unit: str) -> float:
    """Zero in place of what is only round-off in this unit."""
    return 0.0 if is_nil([value], unit) else value


def decimals(values: list[float], unit: str) -> int | None:
    """For a column: four digits of its largest number. None where fixed decimals would not serve."""
    if is_nil(values, unit) or all(isinstance(value, int) for value in values):
        return 0
    largest = max(map(abs, values))
    if not 1e-4 <= largest < 1e9:
        return None
    return max(3 - math.floor(math.log10(largest)), int(largest < 1e5 and unit != "kN/m3"))
