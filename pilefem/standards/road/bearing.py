"""What the ground offers along a pile's axis: shaft friction and bearing at the tip."""

from pilefem.standards.blanks import ask, ask_for_rock, is_rock
from pilefem.standards.coefficients import Coefficients
from pilefem.standards.ground import Liquefied, Reduced, reduced_parts, required
from pilefem.standards.pile import Pile
from pilefem.standards.reading import Reading
from pilefem.standards.working import Derived


def shaft_friction(pile: Pile, layer: int, coefficients: Coefficients | Reading) -> float:
    """f (kPa) in one layer, before DE: a capped multiple of N in sand and gravel; of c, or else of N, in clay.

    Clay with N below 5 must give c, where zero means no friction. A layer's own `f` comes first, and rock must give it.
    """
    ground = pile.ground
    method = pile.method().removeprefix("vibro_")
    purpose = "the shaft friction"
    if (given := ground.layers[layer].f) is not None:
        return given
    if is_rock(ground, layer):
        return ask_for_rock(ground, layer, "f", "the shaft friction").value
    if required(ground, layer, "soil", purpose) != "clay":
        friction = coefficients[f"friction_per_n_{method}_sand"] * required(ground, layer, "N", purpose)
        return min(friction, coefficients[f"friction_max_{method}_sand"])
    cohesion = ground.layers[layer].c
    least = coefficients["friction_clay_min_n"]
    if cohesion:
        friction = coefficients[f"friction_per_c_{method}_clay"] * cohesion
    elif (blows := required(ground, layer, "N", f"{purpose} of clay without c")) >= least:
        friction = coefficients[f"friction_per_n_{method}_clay"] * blows
    elif cohesion is None:
        message = f"missing, and friction is not estimated from N below {least:g}; give c in kPa, or 0 for no friction"
        friction = ask(ground, f"ground.layers[{layer}].c", message, 0.0)
    else:
        friction = 0.0
    return min(friction, coefficients[f"friction_max_{method}_clay"])


def tip_pressure(pile: Pile, coefficients: Coefficients, *, liquefied: Liquefied = False) -> Derived:
    """qd (kPa) as the pile type gives it, else from the layer that the pile ends in.

    A tip exactly on a boundary has not entered the layer below. In clay, qu = 2 c.
    """
    if pile.type.qd is not None:
        return Derived("qd", pile.type.qd, "kPa", "qd as given")
    ground = pile.ground
    method = pile.method()
    purpose = f"qd, which {pile.key} does not give,"
    depths = pile.depth_at(pile.free_length()), pile.depth_at(pile.type.length)
    parts = list(reduced_parts(ground, *depths, liquefied))
    layer, _, _, reduction = parts[-1]
    if is_rock(ground, layer):
        return _ask_for_qd(pile, layer, "which is rock")
    soil = required(ground, layer, "soil", purpose)
    blows = required(ground, layer, "N", purpose)
    found = f"{soil} with N = {blows:g}"
    if reduction < 1 and ground.layers[layer].DE is None:
        return Derived("qd", 0.0, "kPa", "qd = 0 in soil that liquefies")
    if reduction < 1:
        found = "which liquefies"
    elif method.endswith("driven"):
        return _driven_tip(pile, blows, _embedment(pile, parts), Reading(coefficients))
    elif method != "cast_in_place":
        if soil != "clay":
            read = Reading(coefficients)
            ratio = read[f"qd_per_n_{pile.variant()}_{soil}"]
            counted = min(blows, read["qd_max_n"])
            return read.derived("qd", ratio * counted, "kPa", f"qd = {ratio:g} N in {soil}", {"N": counted})
    elif soil != "clay":
        for kind in ("gravel", "sand") if soil == "gravel" else ("sand",):
            if blows >= (least := coefficients[f"qd_min_n_{method}_{kind}"]):
                formula = f"qd of {soil} with N >= {least:g}"
                return Derived("qd", coefficients[f"qd_{method}_{kind}"], "kPa", formula, {"N": blows})
    elif blows >= coefficients[f"qd_min_n_{method}_clay"]:
        strength = 2 * required(ground, layer, "c", purpose)
        factor = coefficients[f"qd_per_qu_{method}_clay"]
        if strength >= coefficients[f"qd_min_qu_{method}_clay"]:
            return Derived("qd", factor * strength, "kPa", f"qd = {factor:g} qu", {"N": blows, "qu": strength})
        found += f" and qu = 2 c = {strength:g} kPa"
    return _ask_for_qd(pile, layer, found)


def _ask_for_qd(pile: Pile, layer: int, found: str) -> Derived:
    message = f"missing, and the code has no value for a tip in ground.layers[{layer}], {found}"
    cure = "give qd in kPa (0 for none)" + ("" if is_rock(pile.ground, layer) else ", or reach a bearing layer")
    return Derived("qd", ask(pile.ground, f"{pile.key}.qd", f"{message}; {cure}", 3000.0), "kPa", "a stand-in", {})


def _embedment(pile: Pile, parts: list[Reduced]) -> float:
    """Lb (m): the pile's length in soil of the tip's class and N with DE = 1, in however many layers."""
    tip = pile.ground.layers[parts[-1].layer]
    length = 0.0
    for index, top, bottom, reduction in reversed(parts):
        layer = pile.ground.layers[index]
        if reduction < 1 or (layer.soil, layer.N) != (tip.soil, tip.N):
            break
        length += pile.distance_at(bottom) - pile.distance_at(top)
    return length


def _driven_tip(pile: Pile, blows: float, embedment: float, read: Reading) -> Derived:
    """qd / N grows with the `embedment` Lb (m) in the tip's layer."""
    section = pile.type.segments[-1].section
    depth = embedment / section.diameter
    if pile.type.closed_end or section.material == "concrete":
        ratio = read["qd_intercept_driven_closed"] + read["qd_slope_driven_closed"] * depth
    else:
        ratio = read["qd_slope_driven_open"] * depth
    ratio = min(ratio, read["qd_max_per_n_driven"])
    counted = min(blows, read["qd_max_n_driven"])
    return read.derived("qd", ratio * counted, "kPa", f"qd = {ratio:.4g} N", {"N": counted, "Lb/D": depth})
