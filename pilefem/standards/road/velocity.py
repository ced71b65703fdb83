"""Vs and the ground class of layers that are known to stand on the seismic base."""

from pilefem.case import Ground
from pilefem.standards.coefficients import Coefficients
from pilefem.standards.ground import required
from pilefem.standards.road.reading import Reading
from pilefem.standards.road.seismic import _is_base, _velocity
from pilefem.standards.working import Derived


def shear_wave_velocity(ground: Ground, layer: int, coefficients: Coefficients) -> Derived:
    """Of a layer that gives no Vs: 80 N^(1/3) in sand and gravel up to N = 50, and 100 N^(1/3) in clay up to 25."""
    read, purpose = Reading(coefficients), "Vs, which it does not give,"
    soil = "clay" if required(ground, layer, "soil", purpose) == "clay" else "sand"
    inputs = {"N": required(ground, layer, "N", purpose)}
    formula = f"Vs = {read[f'vs_factor_{soil}']:g} min(N, {read[f'base_n_{soil}']:g})^(1/3)"
    return read.derived("Vs", _velocity(ground, layer, read), "m/s", formula, inputs)


def ground_class(ground: Ground, coefficients: Coefficients) -> tuple[str, Derived]:
    """I, II or III, and TG = 4 sum(H / Vs) without the firm layers at the bottom."""
    read, base = Reading(coefficients), len(ground.layers)
    while base and _is_base(ground, base - 1, read):
        base -= 1
    period = 4 * sum(ground.layers[index].thickness / _velocity(ground, index, read) for index in range(base))
    found = "I" if period < read["tg_class_ii"] else "II" if period < read["tg_class_iii"] else "III"
    inputs = {"depth": sum(layer.thickness for layer in ground.layers[:base])}
    return found, read.derived("TG", period, "s", f"TG = 4 sum(H / Vs): class {found}", inputs)
