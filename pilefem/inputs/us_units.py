"""US customary units: their sizes, and the many ways in which people spell them."""

import re
from fractions import Fraction

# Both are exact by definition.
FOOT = Fraction("0.3048")  # m
POUND_MASS = Fraction("0.45359237")  # kg

_POUND = POUND_MASS * Fraction("9.80665") / 1000  # kN
_INCH = FOOT / 12

LENGTHS = {"ft": FOOT, "in": _INCH}
FORCES = {"lb": _POUND, "kip": 1000 * _POUND}
# The ton of tsf is the short one, 2,000 lb.
STRESSES = {
    "psi": _POUND / _INCH**2,
    "ksi": 1000 * _POUND / _INCH**2,
    "psf": _POUND / FOOT**2,
    "ksf": 1000 * _POUND / FOOT**2,
    "tsf": 2000 * _POUND / FOOT**2,
}

# Each pattern, in turn, is replaced in a unit written in lower case.
_SPELLINGS = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"\s+per\s+", "/"),
        (r"inches|inch|\A(?:\"|'')\Z", "in"),
        (r"feet|foot|\A'\Z", "ft"),
        (r"(?:square|sq)[.\s]*(ft|in)", r"\g<1>2"),
        (r"(?:cubic|cu)[.\s]*(ft|in)", r"\g<1>3"),
        (r"\A(ft|in)\^?-1\Z", r"1/\1"),
        (r"\A([pk])c([fi])\Z", r"\1/\g<2>3"),  # pcf, pci, kcf, kci
        (r"\A([pk])l([fi])\Z", r"\1/\2"),  # plf, pli, klf, kli
        (r"\Ap/", "lb/"),
        (r"/f(?=3?\Z)", "/ft"),
        (r"/i(?=3?\Z)", "/in"),
        (r"\Afps\Z", "ft/s"),
        (r"pounds?|lb(?:f(?!t)|s|m)", "lb"),
        (r"klb|kip(?:f(?!t)|s)|k(?![a-z])|k(?=ft|in)", "kip"),
        (r"/sec", "/s"),
        (r"radians?", "rad"),
        (r"[\s*·・⋅×.^()-]+", ""),
        (r"\A((?:ft|in)2?)(lb|kip)", r"\2\1"),  # ft-lb, in-kip
    )
]
_US_WORD = re.compile("|".join([*LENGTHS, *FORCES, *STRESSES]))

_FEET = r"""\s*(?:'|ft\.?|feet|foot)"""
_INCHES = r"""\s*(?:"|''|in\.?|inch|inches)"""
_AMOUNT = r"[0-9]+(?:\.[0-9]+)?"
_FEET_AND_INCHES = re.compile(
    rf"(?P<sign>[+-]?)(?:(?P<feet>[0-9]+){_FEET}[\s-]*)?"
    rf"(?:(?P<inches>{_AMOUNT})(?:[\s-]+(?=[0-9])|(?![0-9./])))?(?P<part>[0-9]+/[1-9][0-9]*)?(?<=[0-9]){_INCHES}",
    re.IGNORECASE,
)


def us_spelling(unit: str) -> str | None:
    """A US unit as the tables of factors spell it: "kipft" for "ft-kips" or "K*FT". None if it names no US unit."""
    spelt = unit.lower()
    for pattern, replacement in _SPELLINGS:
        spelt = pattern.sub(replacement, spelt)
    return spelt if _US_WORD.search(spelt) else None


def feet_and_inches(text: str) -> Fraction | None:
    """The length in m of 12'-6", "12 ft 6 in" or "1 1/2 in"; None for text of any other form."""
    match = _FEET_AND_INCHES.fullmatch(text)
    if match is None or not (match["inches"] or match["part"]):
        return None
    length = (
        Fraction(match["feet"] or 0) * FOOT + (Fraction(match["inches"] or 0) + Fraction(match["part"] or 0)) * _INCH
    )
    return -length if match["sign"] == "-" else length
