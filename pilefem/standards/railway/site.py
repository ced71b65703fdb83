"""The site's design shear-wave velocity, its seismic base and class, and the clay that is too soft to count."""

from pilefem.case import Ground
from pilefem.errors import InputError
from pilefem.standards.blanks import ask_for_rock, is_rock
from pilefem.standards.coefficients import Coefficients
from pilefem.standards.ground import layers_between, liquefaction_factor, required, soil_kind
from pilefem.standards.inputs import require_not_negative, require_positive
from pilefem.standards.railway.table import reading
from pilefem.standards.working import Derived


def shear_wave_velocity(
    ground: Ground, layer: int, coefficients: Coefficients, *, given: float | None = None, liquefied: bool = False
) -> Derived:
    """Vs (m/s) as `given`, else 0.85 x 80 N^(1/3) in sand and gravel and 0.85 x 100 N^(1/3) in clay.

    Liquefied, it is multiplied by sqrt(DE).
    """
    rule = reading(coefficients)
    if given is not None:
        require_positive(Vs=given)
        velocity = given
        formula = "Vs as given"
        inputs = {}
    elif is_rock(ground, layer):
        return ask_for_rock(ground, layer, "Vs", "Vs")
    else:
        purpose = "Vs, which it does not give,"
        kind = soil_kind(ground, layer, purpose)
        blows = required(ground, layer, "N", purpose)
        if blows == 0:
            raise InputError.at(f"ground.layers[{layer}].N", "is zero, which gives no Vs; give a measured Vs in m/s")
        factor = rule["vs_factor"]
        scale = rule[f"vs_{kind}"]
        power = rule["vs_exponent"]
        velocity = factor * scale * blows**power
        formula = f"Vs = {factor:g} x {scale:g} N^{power:.3g}"
        inputs = {"N": blows}
    if (reduction := liquefaction_factor(ground, layer, liquefied)) < 1:
        power = rule["vs_liquefied_exponent"]
        velocity = velocity * reduction**power
        formula = f"{formula}, times DE^{power:g}"
        inputs = {**inputs, "DE": reduction}
        if velocity == 0:
            cure = "give a small positive DE, or the liquefied ground's period itself"
            raise InputError.at(f"ground.layers[{layer}].DE", f"is zero, so the liquefied site has no period; {cure}")
    return rule.derived("Vs", velocity, "m/s", formula, inputs)


def ground_class(period: float, coefficients: Coefficients) -> Derived:
    """The number in G1 to G7 for the site's period Tg (s). A period of zero is the base itself, G1."""
    require_not_negative(period=period)
    rule = reading(coefficients)
    number = 2 + sum(period >= rule[f"class_period_g{number}"] for number in range(3, 8)) if period else 1
    return rule.derived(
        "G", number, "", f"ground class G{number}, by the period above the seismic base", {"Tg": period}
    )


def seismic_base(ground: Ground, coefficients: Coefficients) -> int:
    """The index of the layer from which all are firm; the number of layers if the last is not.

    Firm is N of 50 or more, or of 30 in clay, or a measured Vs of 400 m/s.
    """
    rule = reading(coefficients)
    base = len(ground.layers)
    for layer in reversed(ground.layers):
        least_blows = rule["base_n_clay" if layer.soil == "clay" else "base_n_sand"]
        if (layer.N or 0.0) < least_blows and (layer.Vs or 0.0) < rule["base_vs"]:
            break
        base -= 1
    return base


def very_soft_clay(ground: Ground, layer: int, coefficients: Coefficients) -> Derived | None:
    """The depth (m) down to which a layer does not resist in an earthquake; None if all of it does.

    That is clay with qu = 2 c of at most 20 kPa, within 3 m of the surface.
    """
    rule = reading(coefficients)
    given = ground.layers[layer]
    if given.soil != "clay" or not given.c or 2 * given.c > rule["soft_clay_max_qu"]:
        return None
    for index, _, bottom in layers_between(ground, 0.0, ground.scour + rule["soft_clay_depth"]):
        if index == layer:
            formula = "very soft clay does not resist down to this depth"
            return rule.derived("soft clay", bottom, "m", formula, {"qu": 2 * given.c})
    return None
