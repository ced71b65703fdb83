"""The lateral spring: its coefficient kh and its limit pe."""

from pilefem.case import Ground
from pilefem.standards.blanks import ask, ask_for_rock, is_rock
from pilefem.standards.coefficients import Coefficients
from pilefem.standards.ground import (
    effective_overburden,
    liquefaction_factor,
    rankine,
    require_in_layer,
    required,
    soil_kind,
)
from pilefem.standards.inputs import is_seismic, require_positive
from pilefem.standards.railway.groups import Group, group_factor, pressure_factor
from pilefem.standards.railway.table import reading
from pilefem.standards.reading import Reading
from pilefem.standards.working import Derived


def subgrade(
    rule: Reading, constant: str, ground: Ground, layer: int, diameter: float, condition: str, liquefied: bool
) -> tuple[float, str, dict[str, float]]:
    """The form that every subgrade coefficient (kN/m3) has: its value, formula and inputs."""
    require_positive(diameter=diameter)
    given = ground.layers[layer]
    if given.E0 is not None:
        modulus = given.E0
    elif given.N is not None:
        modulus = rule["e0_per_n"] * given.N
    else:
        modulus = ask(
            ground, f"ground.layers[{layer}].E0", "missing, and the springs need it; give E0 in kPa, or N", 1e5
        )
    reduction = liquefaction_factor(ground, layer, liquefied)
    power = rule["width_exponent"]
    factor = rule["spring_factor"]
    scale = rule[constant]
    alpha = rule["alpha_seismic" if is_seismic(condition) else "alpha_normal"]
    inputs = {"DE": reduction, "frk": factor, "C": scale, "alpha": alpha, "E0": modulus, "D": diameter}
    return reduction * factor * scale * alpha * modulus * diameter**-power, f"DE frk C alpha E0 D^-{power:g}", inputs


def subgrade_reaction(
    ground: Ground,
    layer: int,
    diameter: float,
    coefficients: Coefficients,
    *,
    condition: str,
    group: Group | None = None,
    liquefied: bool = False,
) -> Derived:
    """kh = e_g DE frk 0.6 alpha E0 D^(-3/4), in kN/m3. Without `group`, the pile stands alone."""
    crowding = group_factor(group or Group(1, 1, diameter), coefficients)
    rule = reading(coefficients, crowding)
    value, formula, inputs = subgrade(rule, "kh", ground, layer, diameter, condition, liquefied)
    return rule.derived("kh", crowding.value * value, "kN/m3", f"kh = e_g {formula}", {"e_g": crowding.value, **inputs})


def pressure_limit(
    ground: Ground,
    layer: int,
    depth: float,
    diameter: float,
    coefficients: Coefficients,
    *,
    group: Group | None = None,
    row: str = "leading",
    ground_moves: bool = False,
    liquefied: bool = False,
) -> Derived:
    """pe (kPa) at `depth` (m below the ground surface) in `ground.layers[layer]`. It is not linear in depth in clay.

    Sand and gravel: DE eta 3 sv' Kp. Clay: DE min((1 + z / (2 D)) (sv' + 2 c), 9 c), whatever the group.
    `ground_moves` takes the rows' shares for the ground-displacement method.
    """
    require_positive(diameter=diameter)
    require_in_layer(ground, layer, depth)
    if is_rock(ground, layer):
        return ask_for_rock(ground, layer, "lateral", "pe")
    crowding = pressure_factor(group or Group(1, 1, diameter), row, coefficients, ground_moves=ground_moves)
    stress = effective_overburden(ground, depth)
    reduction = liquefaction_factor(ground, layer, liquefied)
    z = max(depth - ground.scour, 0.0)
    inputs = {"DE": reduction, "z": z, "sv'": stress}
    if soil_kind(ground, layer, "pe") == "clay":
        rule = reading(coefficients)
        cohesion = required(ground, layer, "c", "pe in clay")
        factor = rule["pe_factor_clay"]
        doubling = rule["pe_depth_clay"]
        most = rule["pe_max_clay"]
        value = min(factor * (1 + z / (doubling * diameter)) * (stress + 2 * cohesion), most * cohesion)
        formula = f"pe = DE min(frc (1 + z / ({doubling:g} D)) (sv' + 2 c), {most:g} c)"
        inputs |= {"frc": factor, "D": diameter, "c": cohesion}
    else:
        rule = reading(coefficients, crowding)
        phi = required(ground, layer, "phi", "pe in sand and gravel")
        factor = rule["pe_factor_sand"]
        shape = rule["pe_shape_sand"]
        value = crowding.value * factor * shape * stress * rankine(phi)
        formula = f"pe = DE eta frp {shape:g} sv' Kp, Kp = tan^2(45 + phi / 2), {crowding.formula}"
        inputs |= {"eta": crowding.value, **crowding.inputs, "frp": factor, "phi": phi, "Kp": rankine(phi)}
    return rule.derived("pe", reduction * value, "kPa", formula, inputs)
