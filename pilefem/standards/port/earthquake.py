"""The level 1 seismic coefficient, and the peak at the base that a fault gives."""

import math

from pilefem.standards.coefficients import Coefficients
from pilefem.standards.inputs import choice, require_not_negative, require_one_of, require_positive
from pilefem.standards.port.table import reading
from pilefem.standards.working import Derived

# By the soil of the Quaternary deposit, for one that is thin, between, and thick.
_CLASSES = {"gravel": ("I", "I", "II"), "ordinary": ("I", "II", "III"), "soft": ("II", "III", "III")}


def ground_class(soil: str, thickness: float, coefficients: Coefficients) -> str:
    """I, II or III, from the `thickness` (m) of a Quaternary deposit whose `soil` is "gravel", "ordinary" or "soft"."""
    require_one_of("soil", soil, _CLASSES)
    require_not_negative(thickness=thickness)
    rule = reading(coefficients)
    thin, between, thick = _CLASSES[soil]
    if thickness <= rule["quaternary_thin"]:
        return thin
    return between if thickness < rule["quaternary_thick"] else thick


def seismic_coefficient(region: str, ground: str, importance: str, coefficients: Coefficients) -> Derived:
    """kh at level 1, not rounded: that of the `region` ("A" to "E") times two factors.

    `ground` is the class "I", "II" or "III", and `importance` is "special", "A", "B" or "C".
    """
    rule = reading(coefficients)
    inputs = {
        "k0": rule[f"region_{choice('region', region, ('A', 'B', 'C', 'D', 'E'))}"],
        "cG": rule[f"ground_{choice('ground', ground, ('I', 'II', 'III'))}"],
        "cI": rule[f"importance_{choice('importance', importance, ('special', 'A', 'B', 'C'))}"],
    }
    formula = f"kh = k0 cG cI, in region {region} on ground {ground}"
    return rule.derived("seismic coefficient", math.prod(inputs.values()), "", formula, inputs)


def base_acceleration(magnitude: float, distance: float, coefficients: Coefficients) -> Derived:
    """The peak (m/s2) that a SMAC seismograph shows on the base, a `distance` (m) from the fault's plane.

    In Gal and km, log10 A = 0.53 M - log10(X + 0.0062 10^(0.53 M)) - 0.00169 X + 0.524.
    """
    require_positive(magnitude=magnitude, distance=distance)
    rule = reading(coefficients)
    slope = rule["attenuation_magnitude"]
    near = rule["attenuation_near"]
    decay = rule["attenuation_decay"]
    constant = rule["attenuation_constant"]
    km = distance / 1e3
    source = 10 ** (slope * magnitude)
    gal = source / (km + near * source) * 10 ** (constant - decay * km)
    formula = f"A = 10^({slope:g} Mj - {decay:g} X + {constant:g}) / (X + {near:g} x 10^({slope:g} Mj)) / 100, X in km"
    return rule.derived("base acceleration", gal / 100, "m/s2", formula, {"Mj": magnitude, "X": km})
