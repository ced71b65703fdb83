"""The level 2 response of a foundation by the energy rule, and its limits."""

import math
from collections.abc import Iterable
from decimal import ROUND_HALF_UP, Decimal
from typing import NamedTuple

from pilefem.case import PlacedPile, RCCircle
from pilefem.standards.bars import YIELD_STRESSES, bar_strength
from pilefem.standards.coefficients import Coefficients
from pilefem.standards.working import Derived

_HIGH_STRENGTH = YIELD_STRESSES["SD390"]


class NoResponse(ValueError):
    """The energy rule gives no finite response, so the foundation cannot be shown to pass. The message says why."""


class Response(NamedTuple):
    """The yield coefficient that the rule used, the top sway (m) of the state to check, and its ductility."""

    khy: Derived
    top_sway: Derived
    ductility: Derived


def energy_response(
    kh: float,
    yield_kh: float,
    initial_sway: float,
    yield_sway: float,
    khy_decimals: int | None = None,
    second_slope: float = 0.0,
) -> Response:
    """d = mu' (dy - d0) + d0 and mu = d / dy, with mu' = (1 + (kh / khy)^2) / 2 and never below 1.

    `initial_sway` d0 and `yield_sway` dy are top sways (m, positive along the push) under the dead load and at yield.
    khy is `yield_kh`, rounded half up to `khy_decimals` unless that gives zero.
    With a `second_slope` r, mu' = (sqrt(1 - r + r (kh / khy)^2) - 1 + r) / r.
    """
    if yield_kh <= 0:
        raise NoResponse("the foundation yields under the dead load alone, so the energy rule has no answer")
    if yield_sway <= max(initial_sway, 0.0):
        raise NoResponse(
            f"the top sways {initial_sway:.4g} m under the dead load and {yield_sway:.4g} m at yield; "
            "the energy rule needs the second to be positive and the larger"
        )

    khy = yield_kh
    rounding = "kh at yield"
    if khy_decimals is not None:
        rounded = float(Decimal(f"{yield_kh:.12g}").quantize(Decimal(1).scaleb(-khy_decimals), ROUND_HALF_UP))
        khy = rounded or yield_kh
        rounding += f", rounded to {khy_decimals} decimals" if rounded else ", not rounded as that would give zero"
    excess = max((kh / khy) ** 2 - 1, 0.0)
    net = 1 + excess / (1 + math.sqrt(1 + second_slope * excess))
    sway = yield_sway + (net - 1) * (yield_sway - initial_sway)
    formula = "d = mu' (dy - d0) + d0, mu' = max((1 + (kh / khy)^2) / 2, 1)"
    flags = ("pier_second_slope",) if second_slope else ()
    if second_slope:
        formula = (
            f"d = mu' (dy - d0) + d0, mu' = max((sqrt(1 - r + r (kh / khy)^2) - 1 + r) / r, 1), r = {second_slope:g}"
        )
    return Response(
        Derived("khy", khy, "", rounding, {"kh at yield": yield_kh}),
        Derived(
            "d", sway, "m", formula, {"kh": kh, "khy": khy, "mu'": net, "d0": initial_sway, "dy": yield_sway}, flags
        ),
        Derived("mu", sway / yield_sway, "", "mu = d / dy", {"d": sway, "dy": yield_sway}, flags),
    )


def ductility_limit(structure: str, piles: Iterable[PlacedPile], coefficients: Coefficients) -> Derived:
    """Of a "pier" or an "abutment". Batter piles and high-grade bars lower it."""
    general = f"ductility_limit_{structure}"
    reasons = {}
    types = {}
    for pile in piles:
        types[pile.type_name] = pile.type
        if pile.entry.batter:
            reasons[f"{general}_battered"] = " on batter piles"
    sections = (section for pile_type in types.values() for _, _, section in pile_type.segments)
    rings = (bars for section in sections if isinstance(section, RCCircle) for bars in section.bars)
    if any(bar_strength(bars) >= _HIGH_STRENGTH for bars in rings):
        reasons[f"{general}_high_grade_bars"] = " on piles with SD390 or SD490 bars"
    # A user who lowers the general limit means it for every foundation.
    if not reasons or general in coefficients.overrides:
        reasons[general] = ""
    name = min(reasons, key=coefficients.__getitem__)
    formula = f"allowable ductility of the {structure}'s foundation{reasons[name]}"
    return Derived("mu_L", coefficients[name], "", formula, unconfirmed=coefficients.unconfirmed(name))


def rotation_limit(coefficients: Coefficients) -> Derived:
    """The allowable rotation of the footing (rad)."""
    return Derived("theta_L", coefficients["rotation_limit"], "rad", "allowable rotation of the footing")
