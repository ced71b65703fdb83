"""Numbers written as text, with a unit or as a fraction."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from math import pi

from pilefem.inputs import us_units
from pilefem.inputs.messages import refusal, shown


@dataclass(frozen=True)
class Dimension:
    """A kind of quantity. `factors` takes each unit, spelt without spaces, to `unit`; messages list `examples`."""

    name: str
    unit: str
    factors: Mapping[str, Fraction]
    examples: str


_ONE = Fraction(1)
_GRAVITY = Fraction("9.80665")
_DEGREE = Fraction(pi) / 180
_SI_FORCES = {
    "N": _ONE / 1000,
    "kN": _ONE,
    "MN": _ONE * 1000,
    "GN": _ONE * 10**6,
    "kgf": _GRAVITY / 1000,
    "tf": _GRAVITY,
}
_SI_LENGTHS = {"m": _ONE, "cm": _ONE / 100, "mm": _ONE / 1000}
_PASCALS = {"Pa": _ONE / 1000, "kPa": _ONE, "MPa": _ONE * 1000, "GPa": _ONE * 10**6}
_LENGTHS = _SI_LENGTHS | us_units.LENGTHS
_RADIANS = {"rad": _ONE, "mrad": _ONE / 1000, **dict.fromkeys(("deg", "degree", "degrees", "°", "度"), _DEGREE)}


def _raised(lengths: Mapping[str, Fraction], power: int) -> dict[str, Fraction]:
    return {f"{name}{power if power > 1 else ''}": factor**power for name, factor in lengths.items()}


def _per(above: Mapping[str, Fraction], below: Mapping[str, Fraction]) -> dict[str, Fraction]:
    return {f"{a}/{b}": above[a] / below[b] for a in above for b in below}


def _force_times_length(power: int) -> dict[str, Fraction]:
    """Each force times each length of its own system to a power, which may be negative."""
    factors: dict[str, Fraction] = {}
    for forces, lengths in ((_SI_FORCES, _SI_LENGTHS), (us_units.FORCES, us_units.LENGTHS)):
        sizes = _raised(lengths, abs(power))
        factors |= _per(forces, sizes) if power < 0 else {a + b: forces[a] * sizes[b] for a in forces for b in sizes}
    return factors


_MOMENTS = _force_times_length(1)

RATIO = Dimension("a plain number", "", {}, "")
LENGTH = Dimension("a length", "m", _LENGTHS | {"km": 1000 * _ONE}, "m, cm, mm, ft, in")
VELOCITY = Dimension("a velocity", "m/s", _per(_LENGTHS, {"s": _ONE}), "m/s, cm/s, ft/s")
TIME = Dimension("a time", "s", {"s": _ONE, "sec": _ONE, "ms": _ONE / 1000}, "s, ms")
AREA = Dimension("an area", "m2", _raised(_LENGTHS, 2), "m2, cm2, mm2, ft2, in2")
INERTIA = Dimension("a second moment of area", "m4", _raised(_LENGTHS, 4), "m4, cm4, mm4, in4")
FORCE = Dimension("a force", "kN", _SI_FORCES | us_units.FORCES, "kN, N, MN, tf, kgf, kip, lb")
MOMENT = Dimension("a moment", "kN m", _MOMENTS, "kN m, N mm, MN m, tf m, kgf cm, kip ft, lb in")
RIGIDITY = Dimension("a force times an area", "kN m2", _force_times_length(2), "kN m2, N mm2, kip in2")
STRESS = Dimension(
    "a stress",
    "kPa",
    _PASCALS | us_units.STRESSES | _force_times_length(-2),
    "kPa, MPa, GPa, kN/m2, N/mm2, tf/m2, kgf/cm2, psi, ksi, psf, ksf, tsf",
)
FORCE_PER_VOLUME = Dimension(
    "a force per volume",
    "kN/m3",
    _force_times_length(-3) | _per(_PASCALS, _SI_LENGTHS) | _per(us_units.STRESSES, us_units.LENGTHS),
    "kN/m3, MN/m3, N/cm3, tf/m3, kgf/cm3, pcf, pci",
)
DASHPOT = Dimension(
    "a stress per velocity",
    "kN s/m3",
    {
        name.replace("/", f"{gap}s/"): size
        for name, size in _force_times_length(-3).items()
        for gap in ("", " ", "*", "·", "・")
    },
    "kN s/m3, MN s/m3, tf s/m3, kip s/ft3",
)
STIFFNESS = Dimension(
    "a force per length", "kN/m", _force_times_length(-1), "kN/m, MN/m, kN/mm, tf/m, kgf/cm, kip/ft, lb/in"
)
# The port method's moduli. A centimetre to the power 2.5 is exactly 1e-5 of a metre to that power.
PORT_C_MODULUS = Dimension(
    "a C-type modulus", "kN/m2.5", _per(_SI_FORCES, {"m2.5": _ONE, "cm2.5": _ONE / 10**5}), "kN/m2.5, kgf/cm2.5"
)
PORT_S_MODULUS = Dimension(
    "an S-type modulus", "kN/m3.5", _per(_SI_FORCES, {"m3.5": _ONE, "cm3.5": _ONE / 10**7}), "kN/m3.5, kgf/cm3.5"
)
MASS_PER_LENGTH = Dimension(
    "a mass per length",
    "t/m",
    {"t/m": _ONE, "kg/m": _ONE / 1000}
    | _per({"lb": us_units.POUND_MASS / 1000, "kip": us_units.POUND_MASS}, us_units.LENGTHS),
    "t/m, kg/m, lb/ft",
)
ROTATIONAL_STIFFNESS = Dimension(
    "a moment per rotation",
    "kN m/rad",
    _per(_MOMENTS, {"rad": _ONE}),
    "kN m/rad, MN m/rad, N mm/rad, tf m/rad, kip ft/rad",
)
CURVATURE = Dimension("a curvature", "1/m", _per({"1": _ONE, "": _ONE, "rad": _ONE}, _LENGTHS), "1/m, 1/cm, 1/mm, 1/in")
ROTATION = Dimension("a rotation", "rad", _RADIANS, "rad, mrad, deg")
ANGLE = Dimension("an angle", "degrees", {name: size / _DEGREE for name, size in _RADIANS.items()}, "deg, rad")

# NFKC on the whole text would read 10³ as 103, so only full-width forms are folded in the number.
_NARROW = {code + 0xFEE0: code for code in range(0x21, 0x7F)} | str.maketrans("−′’″”", "-''\"\"")
_DECIMAL = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]{1,3})?"
_QUANTITY = re.compile(rf"([+-]?{_DECIMAL})(?:\s*/\s*({_DECIMAL}))?\s*(.*)")
# Only between a force and its arm, around a slash and before a power: "kN/m m" must not become kN/mm.
_SEPARATORS = re.compile(r"(?<=[Nf])[\s*·・⋅.-]+(?=[cm])|\s+(?=/)|(?<=/)\s+|(?:\^|\*\*)(?=[0-9])")
_THOUSANDS = re.compile(r"([+-]?[1-9][0-9]{0,2}(?:,[0-9]{3})+(?:\.[0-9]*)?)(?![0-9,])(.+)")
_LONGEST = 100


def parse_quantity(text: str, dimension: Dimension) -> Fraction:
    """The value of "24 MPa" or "1/3" in the dimension's base unit. It is exact, so "150 mm" rounds to 0.15."""
    typed = text.translate(_NARROW).strip() if len(text) <= _LONGEST else ""
    if dimension is LENGTH and (length := us_units.feet_and_inches(typed)) is not None:
        return length
    # Those who write US units never write a decimal comma.
    if (grouped := _THOUSANDS.fullmatch(typed)) and us_units.us_spelling(grouped[2].strip()):
        typed = grouped[1].replace(",", "") + grouped[2]
    match = _QUANTITY.fullmatch(typed)
    if match is None:
        raise refusal(f"{shown(text)} is not a number; {how_to_write(dimension)}")
    numerator, denominator, unit = match.groups()
    if denominator is not None and Fraction(denominator) == 0:
        raise refusal(f"{shown(text)} divides by zero; correct the fraction")
    value = Fraction(numerator) / Fraction(denominator or 1)
    if not unit:
        return value
    if unit.startswith(","):
        raise refusal(f"{shown(text)} has a comma; use a point for decimals and no thousands separator")
    if re.search(r"[0-9][kK]\Z", typed):
        raise refusal(f"{shown(text)} may mean thousands or kips; write the number in full, or the unit as kip")
    factor = dimension.factors.get(spelling_of(unit))
    if factor is None:
        raise refusal(f"{shown(text)} cannot be read as {dimension.name}; {how_to_write(dimension)}")
    return value * factor


def spelling_of(unit: str) -> str:
    """A unit as `Dimension.factors` spells it, if it is known at all: "kNm" for "kN・m", "lb/ft3" for "PCF"."""
    unit = unicodedata.normalize("NFKC", unit).replace("−", "-")
    return us_units.us_spelling(unit) or _SEPARATORS.sub("", unit)


def how_to_write(dimension: Dimension) -> str:
    """The forms in which a quantity may be given."""
    if not dimension.unit:
        return 'give a number with no unit, or a fraction such as "1/3"'
    return f"give a number in {dimension.unit}, or quote it with a unit ({dimension.examples})"
