"""Numbers and units as they are printed."""

import math
import re
from collections.abc import Iterable

# Results are in m, rad and plain ratios; these units of the report are smaller.
_SCALES = {"mm": 1e3, "mrad": 1e3, "%": 1e2}
_ROUND_OFF = dict.fromkeys(("kN", "kN m", "mm", "mrad"), 1e-6)
_POWERS = str.maketrans("234", "²³⁴")


def scale(unit: str) -> float:
    return _SCALES.get(unit, 1.0)


def is_number(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def unit_shown(unit: str) -> str:
    unit = {"1": "", "degrees": "°"}.get(unit, unit).replace("kN m", "kN·m")
    return re.sub(r"(?<=[ms])[234]\b", lambda power: power[0].translate(_POWERS), unit)


def significant(value: float, digits: int = 5, plain_below: float = 1e9) -> str:
    """Whole digits are all kept. The very large and the very small take an exponent."""
    if value and not 1e-4 <= abs(value) < plain_below:
        mantissa, _, exponent = f"{value:.{digits - 1}e}".partition("e")
        return f"{mantissa.rstrip('0').rstrip('.')}e{int(exponent)}" if exponent else mantissa
    return f"{value:z.{max(digits, len(f'{abs(value):.0f}'))}g}"


def as_given(value: float) -> str:
    """Every digit that the user typed, but not the endless ones of a fraction."""
    return significant(value, 10 if math.isclose(float(f"{value:.10g}"), value, rel_tol=1e-14) else 5, 1e7)


def is_nil(values: Iterable[float], unit: str) -> bool:
    return all(abs(value) < _ROUND_OFF.get(unit, 1e-12) for value in values)


def decimals(values: list[float], unit: str) -> int | None:
    """For a column: four digits of its largest number. None where fixed decimals would not serve."""
    if is_nil(values, unit) or all(isinstance(value, int) for value in values):
        return 0
    largest = max(map(abs, values))
    if not 1e-3 <= largest < 1e9:
        return None
    return max(3 - math.floor(math.log10(largest)), int(largest < 1e5 and unit != "kN/m3"))
