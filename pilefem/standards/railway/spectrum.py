"""The nonlinear spectrum method: from the yield point of a pushover to the response."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pilefem.errors import InputError
from pilefem.standards.coefficients import Coefficients
from pilefem.standards.inputs import choice, require_positive
from pilefem.standards.railway.table import reading
from pilefem.standards.working import Derived


def equivalent_period(yield_sway: float, yield_kh: float, coefficients: Coefficients) -> Derived:
    """Teq = 2.0 sqrt(dy / khy) in s, from the top's sway (m) and the seismic coefficient as the structure yields."""
    require_positive(yield_sway=yield_sway, yield_kh=yield_kh)
    rule = reading(coefficients)
    factor = rule["period_factor"]
    inputs = {"dy": yield_sway, "khy": yield_kh}
    return rule.derived(
        "Teq", factor * math.sqrt(yield_sway / yield_kh), "s", f"Teq = {factor:g} sqrt(dy / khy)", inputs
    )


def equivalent_distance(distances: Sequence[float], slips: Sequence[float] | None = None) -> float:
    """Xeq (m), where Xeq^-2 = sum(d^2 X^-2) / sum(d^2), from the `distances` X (m) to the parts of a fault.

    `slips` d are their slips or seismic moments, in any one unit; they are equal by default.
    """
    require_positive(distances=min(distances, default=0.0))
    weights = np.ones(len(distances)) if slips is None else np.square(slips)
    if len(weights) != len(distances) or not weights.any():
        raise InputError.at("slips", "needs one value for each distance, and not all of them zero")
    return float(np.average(np.power(distances, -2.0), weights=weights) ** -0.5)


def attenuation(least_distance: float, distance: float, coefficients: Coefficients) -> Derived:
    """The factor on spectrum II at an equivalent `distance` X2 (m) from a fault.

    It is (X1 / X2) 10^(-0.0015 (X2 - X1)) in km, where X1 is the `least_distance` (m) of any place on the surface.
    """
    require_positive(least_distance=least_distance, distance=distance)
    if distance < least_distance * (1 - 1e-9):
        raise InputError.at("least_distance", f"must not exceed the site's own, {distance:.6g} m; check both")
    rule = reading(coefficients)
    decay = rule["attenuation_decay"]
    factor = least_distance / distance * 10 ** (-decay * (distance - least_distance) / 1e3)
    formula = f"(X1 / X2) 10^(-{decay:g} (X2 - X1) / 1000)"
    return rule.derived("attenuation", factor, "", formula, {"X1": least_distance, "X2": distance})


@dataclass(frozen=True)
class YieldSpectrum:
    """A required-yield-coefficient spectrum: `khy[i][j]` gives `ductilities[i]` at `periods[j]` (s)."""

    periods: Sequence[float]
    ductilities: Sequence[float]
    khy: Sequence[Sequence[float]]

    def __post_init__(self) -> None:
        for name in ("periods", "ductilities"):
            values = tuple(map(float, getattr(self, name)))
            if not values or not (np.diff([0, *values]) > 0).all() or math.isinf(values[-1]):
                raise InputError.at(name, "must be positive numbers that rise")
            object.__setattr__(self, name, values)
        object.__setattr__(self, "khy", tuple(tuple(map(float, curve)) for curve in self.khy))
        if len(self.khy) != len(self.ductilities) or any(len(curve) != len(self.periods) for curve in self.khy):
            raise InputError.at("khy", "needs one list for each ductility, with one value for each period")
        if not all(0 < value < math.inf for curve in self.khy for value in curve):
            raise InputError.at("khy", "must be greater than zero")
        if (np.diff(self.khy, axis=0) >= 0).any():
            raise InputError.at("khy", "must fall from each ductility to the next, at every period; check their order")

    def ductility(self, period: float, yield_kh: float, *, zone: float = 1.0) -> Derived:
        """The structure's ductility, read on logarithmic scales from the spectrum times the `zone` factor.

        Above the curve for a ductility of 1 the structure is elastic. Nothing else is extrapolated.
        """
        require_positive(period=period, yield_kh=yield_kh, zone=zone)
        if not self.periods[0] <= period <= self.periods[-1]:
            span = f"{self.periods[0]:g} to {self.periods[-1]:g} s"
            raise InputError.at("periods", f"run from {span}, but Teq is {period:.4g} s; extend the spectrum")
        curves = zone * np.exp([np.interp(math.log(period), np.log(self.periods), np.log(curve)) for curve in self.khy])
        inputs = {"Teq": period, "khy": yield_kh, "zone": zone}
        if yield_kh > curves[0] and self.ductilities[0] <= 1:
            elastic = float(curves[0] * self.ductilities[0])
            return Derived("mu", elastic / yield_kh, "", "mu = khe / khy, elastic", {**inputs, "khe": elastic})
        if not curves[-1] * (1 - 1e-12) <= yield_kh <= curves[0] * (1 + 1e-12):
            message = (
                f"at {period:.4g} s the curves cover {curves[-1]:.4g} to {curves[0]:.4g}, but khy is {yield_kh:.4g}"
            )
            cure = "a smaller ductility" if yield_kh > curves[0] else "a larger ductility, or strengthen the structure"
            raise InputError.at("ductilities", f"{message}; add a curve for {cure}")
        value = math.exp(np.interp(-math.log(yield_kh), -np.log(curves), np.log(self.ductilities)))
        return Derived("mu", value, "", "read from the required-yield-coefficient spectrum", inputs)


class Oscillator(NamedTuple):
    """A bilinear oscillator with Clough's hysteresis: second slope over first, unloading exponent, damping ratio."""

    hardening: Derived
    unloading: Derived
    damping: Derived


def oscillator(period: float, first_to_yield: str, coefficients: Coefficients) -> Oscillator:
    """What stands for the structure when the spectrum is computed from a record.

    `first_to_yield` is "structure" or "foundation"; the foundation's constants are not known, and must be given.
    """
    require_positive(period=period)
    kind = choice("first_to_yield", first_to_yield, ("structure", "foundation"))
    slope, exponent, rule = (reading(coefficients) for _ in range(3))
    hardening = slope.derived("hardening", slope[f"oscillator_hardening_{kind}"], "", "second slope over the first", {})
    unloading = exponent.derived("unloading", exponent[f"oscillator_unloading_{kind}"], "", "unloading exponent", {})
    scale, least, most = (rule[f"oscillator_{name}_{kind}"] for name in ("damping", "min_damping", "max_damping"))
    if least > most:
        message = f"must not exceed the largest damping ratio, {most:g}; lower it"
        raise InputError.at(f"coefficients.railway_oscillator_min_damping_{kind}", message)
    formula = f"h = {scale:g} / T, from {least:g} to {most:g}"
    damping = rule.derived("h", min(max(scale / period, least), most), "", formula, {"T": period})
    return Oscillator(hardening, unloading, damping)
