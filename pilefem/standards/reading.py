"""What the railway and port rules share: coefficients read with their marks, and the ground's basic quantities."""

import math
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass

from materials.sections.roots import find_root
from pilefem.case import Ground
from pilefem.errors import InputError, Problem
from pilefem.inputs.messages import key_part, raise_if_any, suggestion
from pilefem.standards.coefficients import Coefficient, Coefficients, MissingCoefficient
from pilefem.standards.ground import layers_between, required, water_depth
from pilefem.standards.inputs import require_one_of
from pilefem.standards.working import Check, Derived


@dataclass(frozen=True)
class Assessment:
    """Checks by name, and the values that they rest on."""

    checks: Mapping[str, Check]
    working: tuple[Derived, ...]

    @property
    def ok(self) -> bool:
        return all(check.ok for check in self.checks.values())


class Reading:
    """The coefficients read for one value, so that none that is unconfirmed can go without its mark."""

    def __init__(self, coefficients: Coefficients, prefix: str, *sources: Derived) -> None:
        self._coefficients, self._prefix = coefficients, prefix
        self._marks = [name for source in sources for name in source.unconfirmed]

    def __getitem__(self, name: str) -> float:
        name = f"{self._prefix}_{name}"
        try:
            value = self._coefficients[name]
        except MissingCoefficient:
            meaning = self._coefficients.table[name].meaning
            raise InputError.at(f"coefficients.{name}", f"has no known value; give it ({meaning})") from None
        self._marks += self._coefficients.unconfirmed(name)
        return value

    def derived(self, name: str, value: float, unit: str, formula: str, inputs: Mapping[str, float]) -> Derived:
        return Derived(name, float(value), unit, formula, inputs, tuple(dict.fromkeys(self._marks)))


def overridden(
    table: Mapping[str, Coefficient],
    overrides: Mapping[str, float] | None,
    standard: str,
    ranges: Mapping[str, tuple[float, float]],
) -> Coefficients:
    """A table with checked overrides. A value must be positive, unless its name starts with a key of `ranges`."""

    def fault(name: str, value: float) -> str | None:
        if name not in table:
            return f"the {standard} standard has no such coefficient; {suggestion(name, table)}"
        low, high = next((span for start, span in ranges.items() if name.startswith(start)), (None, math.inf))
        if low is None:
            needed, fits = "more than zero", value > 0
        else:
            needed, fits = f"from {low:g} to {high:g}" if high < math.inf else f"{low:g} or more", low <= value <= high
        return None if fits and math.isfinite(value) else f"must be {needed}, not {value:g} ({table[name].meaning})"

    given = dict(overrides or {})
    faults = ((name, fault(name, value)) for name, value in given.items())
    raise_if_any(Problem(f"coefficients.{key_part(name)}", message) for name, message in faults if message)
    return Coefficients(table, given)


def choice(name: str, value: str, choices: Collection[str]) -> str:
    """One of `choices`, as the names of coefficients spell it."""
    require_one_of(name, value, choices)
    return value.lower().replace("-", "_")


def is_seismic(condition: str) -> bool:
    return choice("condition", condition, ("normal", "level1", "level2")) != "normal"


def soil_kind(ground: Ground, layer: int, purpose: str) -> str:
    """Clay or sand; gravel counts as sand."""
    return "clay" if required(ground, layer, "soil", purpose) == "clay" else "sand"


def require_in_layer(ground: Ground, layer: int, depth: float) -> None:
    top = math.fsum(above.thickness for above in ground.layers[:layer])
    bottom = top + ground.layers[layer].thickness
    if not top - 1e-6 <= depth <= bottom + 1e-6:
        raise InputError.at("depth", f"must lie in ground.layers[{layer}], {top:g} to {bottom:g} m, not {depth:g}")


def overburden(ground: Ground, top: float, bottom: float) -> float:
    """The effective stress (kPa) at the depth `bottom`: the surcharge, and the weight of the soil below `top`."""
    water = min(max(water_depth(ground), top), bottom)
    return ground.surcharge + math.fsum(
        required(ground, index, key, "the overburden in the limit pressure") * (end - start)
        for key, span in (("unit_weight", (top, water)), ("submerged_unit_weight", (water, bottom)))
        for index, start, end in layers_between(ground, *span)
    )


def rankine(phi: float) -> float:
    """Kp = tan^2(45 + phi / 2), with phi in degrees."""
    return math.tan(math.radians(45 + phi / 2)) ** 2


def characteristic_depth(
    ground: Ground, top: float, bottom: float, kh: Callable[[int], float], diameter: float, rigidity: float
) -> tuple[float, float]:
    """1/beta (m) below `top`, and the layers' `kh` averaged over it, but not below `bottom`.

    beta = (kh D / (4 EI))^(1/4) gives h^3 (integral of kh over h) = 4 EI / D. The left side only grows: one root.
    """
    target = 4 * rigidity / diameter
    integral = start = end = modulus = 0.0

    def excess(reach: float) -> float:
        return reach**3 * (integral + modulus * (reach - start)) / target - 1

    for index, upper, lower in layers_between(ground, top, bottom):
        start, end, modulus = end, end + lower - upper, kh(index)
        if excess(end) >= 0:
            reach = start if excess(start) >= 0 else find_root(excess, start, end)
            return reach, target / reach**4
        integral += modulus * (end - start)
    if integral == 0:
        message = f"no soil resists below a depth of {top:g} m, so beta has no value; give a layer there a positive N"
        raise InputError.at("ground.layers", message)
    return (target * end / integral) ** 0.25, integral / end
