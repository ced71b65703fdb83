"""Lateral soil springs of the AIJ recommendations for building foundations, 2019 and 2001.

B is the pile's diameter and R the spacing of the piles, centre to centre, both in m.
"""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pilefem.errors import InputError
from pilefem.standards.coefficients import Coefficients
from pilefem.standards.ground import rankine
from pilefem.standards.inputs import require_not_negative, require_one_of, require_positive
from pilefem.standards.working import Derived

_EDITIONS = (2019, 2001)
_CENTIMETRE = 0.01


def deformation_modulus(N: float, coefficients: Coefficients) -> Derived:
    """E0 (kPa) from the SPT N value."""
    require_not_negative(N=N)
    per_blow = coefficients["aij_e0_per_blow"]
    return Derived("E0", per_blow * N, "kPa", "a N", {"a": per_blow, "N": N})


def group_factor(
    count: int, spacing: float, diameter: float, coefficients: Coefficients, *, edition: int = 2019
) -> Derived:
    """xi, which scales kh0 of every pile in a group of `count`. It is 1 for a lone pile, whatever `spacing`."""
    require_one_of("edition", edition, _EDITIONS)
    require_positive(count=count)
    if count == 1:
        return Derived("xi", 1.0, "", "1 for a single pile")
    ratio = _spacing_ratio(spacing, diameter)
    if edition == 2001:
        names = ("aij_2001_group_slope", "aij_2001_group_constant")
        a, b = (coefficients[name] for name in names)
        inputs = {"a": a, "b": b, "R/B": ratio}
        return Derived("xi", min(a * ratio + b, 1.0), "", "min(a R/B + b, 1)", inputs, coefficients.unconfirmed(*names))
    a, b, c = (coefficients[f"aij_group_{name}"] for name in ("constant", "count_exponent", "exponent"))
    inputs = {"a": a, "b": b, "c": c, "Np": count, "R/B": ratio}
    return Derived("xi", min((a / count ** (b / ratio)) ** c, 1.0), "", "min((a / Np^(b / (R/B)))^c, 1)", inputs)


def reference_kh(
    E0: float,
    diameter: float,
    coefficients: Coefficients,
    *,
    xi: float = 1.0,
    edition: int = 2019,
    clay_from_N: bool = False,
) -> Derived:
    """kh0 (kN/m3), the secant at 10 mm. `clay_from_N` says that the soil is clay and that E0 (kPa) came from N."""
    require_one_of("edition", edition, _EDITIONS)
    require_not_negative(E0=E0)
    require_positive(diameter=diameter, xi=xi)
    name = "aij_alpha" if edition == 2019 else "aij_2001_alpha_clay" if clay_from_N else "aij_2001_alpha"
    alpha = coefficients[name]
    n = coefficients["aij_width_exponent"]
    return Derived(
        "kh0",
        alpha * xi * E0 * (diameter / _CENTIMETRE) ** n,
        "kN/m3",
        "alpha xi E0 (B / 0.01 m)^n",
        {"alpha": alpha, "xi": xi, "E0": E0, "B": diameter, "n": n},
        coefficients.unconfirmed(name),
    )


def secant_kh(kh0: float, deflection: ArrayLike, py: ArrayLike, coefficients: Coefficients) -> NDArray[np.float64]:
    """kh = min(3.16 kh0, kh0 (|y| / 0.01 m)^-0.5, py / |y|) in kN/m3, on arrays of y (m) and py (kPa, or inf)."""
    y = np.maximum(np.abs(np.asarray(deflection, dtype=float)), 1e-100)
    ratio = np.minimum(np.sqrt(coefficients["aij_reference_deflection"] / y), coefficients["aij_kh_cap"])
    return np.minimum(kh0 * ratio, np.asarray(py, dtype=float) / y)


def sand_limit(
    effective_stress: float,
    phi: float,
    diameter: float,
    coefficients: Coefficients,
    *,
    trailing_spacing: float | None = None,
) -> Derived:
    """py (kPa) in sand, from the vertical effective stress (kPa) and the friction angle (degrees).

    `trailing_spacing` is the distance (m) to the pile in front; None for a single or leading pile.
    """
    require_not_negative(effective_stress=effective_stress)
    if not 0 <= phi <= 60:
        raise InputError.at("phi", f"must be from 0 to 60 degrees, not {phi:g}")
    kappa = coefficients["aij_sand_kappa"]
    Kp = rankine(phi)
    formula = "kappa Kp sz', Kp = tan^2(45 + phi/2)"
    inputs = {"phi": phi, "Kp": Kp, "sz'": effective_stress}
    if trailing_spacing is not None:
        ratio = _spacing_ratio(trailing_spacing, diameter)
        a, b, c = (coefficients[f"aij_sand_trailing_{name}"] for name in ("slope", "per_degree", "constant"))
        formula += ", kappa = min((a - b phi) (R/B - 1) + c, kappa0)"
        inputs |= {"a": a, "b": b, "c": c, "R/B": ratio, "kappa0": kappa}
        kappa = min((a - b * phi) * (ratio - 1) + c, kappa)
    return Derived("py", kappa * Kp * effective_stress, "kPa", formula, inputs | {"kappa": kappa})


def clay_limit(
    cu: float, depth: float, diameter: float, coefficients: Coefficients, *, trailing_spacing: float | None = None
) -> Derived:
    """py (kPa) in clay of undrained strength `cu` (kPa) at `depth` (m) below the ground surface.

    `trailing_spacing` is the distance (m) to the pile in front; None for a single or leading pile.
    """
    require_not_negative(cu=cu, depth=depth)
    mu = coefficients["aij_clay_mu"]
    deep = coefficients["aij_clay_lambda"]
    inputs = {"cu": cu}
    if trailing_spacing is not None:
        ratio = inputs["R/B"] = _spacing_ratio(trailing_spacing, diameter)
        if ratio < coefficients["aij_clay_trailing_spacing"]:
            mu = coefficients["aij_clay_trailing_mu_slope"] * ratio - coefficients["aij_clay_trailing_mu_offset"]
            deep = coefficients["aij_clay_trailing_lambda_slope"] * ratio
    if depth > clay_break_depth(diameter, coefficients).value:
        return Derived("py", deep * cu, "kPa", "lambda cu", inputs | {"lambda": deep})
    a = coefficients["aij_clay_surface"]
    inputs |= {"a": a, "mu": mu, "z": depth, "B": diameter}
    return Derived("py", a * (1 + mu * depth / diameter) * cu, "kPa", "a (1 + mu z/B) cu", inputs)


def clay_break_depth(diameter: float, coefficients: Coefficients) -> Derived:
    """The depth (m) below which py in clay is constant. Above it, py is linear in depth."""
    require_positive(diameter=diameter)
    ratio = coefficients["aij_clay_depth_ratio"]
    return Derived("zb", ratio * diameter, "m", "r B", {"r": ratio, "B": diameter})


def _spacing_ratio(spacing: float, diameter: float) -> float:
    require_positive(diameter=diameter)
    if not spacing >= diameter:
        raise InputError.at("spacing", f"piles of {diameter:g} m at {spacing:g} m centres would overlap")
    return spacing / diameter
