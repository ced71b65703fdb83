"""The site's design shear-wave velocity and its class."""

from pilefem.case import Ground
from pilefem.errors import InputError
from pilefem.standards.blanks import ask_for_rock, is_rock
from pilefem.standards.coefficients import Coefficients
from pilefem.standards.ground import liquefaction_factor, required
from pilefem.standards.inputs import require_not_negative, require_positive
from pilefem.standards.railway.table import reading
from pilefem.standards.reading import soil_kind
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
        velocity, formula, inputs = given, "Vs as given", {}
    elif is_rock(ground, layer):
        return ask_for_rock(ground, layer, "Vs", "Vs")
    else:
        purpose = "Vs, which it does not give,"
        kind, blows = soil_kind(ground, layer, purpose), required(ground, layer, "N", purpose)
        if blows == 0:
            raise InputError.at(f"ground.layers[{layer}].N", "is zero, which gives no Vs; give a measured Vs in m/s")
        factor, scale, power = rule["vs_factor"], rule[f"vs_{kind}"], rule["vs_exponent"]
        velocity, formula, inputs = (
            factor * scale * blows**power,
            f"Vs = {factor:g} x {scale:g} N^{power:.3g}",
            {"N": blows},
        )
    if (reduction := liquefaction_factor(ground, layer, liquefied)) < 1:
        power = rule["vs_liquefied_exponent"]
        velocity, formula, inputs = (
            velocity * reduction**power,
            f"{formula}, times DE^{power:g}",
            {**inputs, "DE": reduction},
        )
        if velocity == 0:
            cure = "give a small positive DE, or the liquefied ground's period itself"
            raise InputError.at(f"ground.layers[{layer}].DE", f"is zero, so the liquefied site has no period; {cure}")
    return rule.derived("Vs", velocity, "m/s", formula, inputs)


def ground_class(period: float, coefficients: Coefficients) -> Derived:
    """The number in G1 to G7 for the site's period Tg (s). A period of zero is the base itself, G1."""
    require_not_negative(period=period)
    rule = reading(coefficients)
    number = 2 + sum(period >= rule[f"class_period_g{number}"] for number in range(3, 8)) if period else 1
    return rule.derived("G", number, "", f"ground class G{number}, by the site's period", {"Tg": period})
