"""Loads on the footing's underside from a structure's weights and its backfill."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from pilefem.case import EarthPressure, Footing, Part, Structure
from pilefem.errors import InputError
from pilefem.standards.coefficients import Coefficients
from pilefem.standards.reading import Reading
from pilefem.standards.working import Derived


class Force(NamedTuple):
    """`V` downward and `Hx`, `Hy` (kN), acting at `x`, `y` and a `height` above the footing's underside (m)."""

    name: str
    V: float = 0.0
    Hx: float = 0.0
    Hy: float = 0.0
    x: float = 0.0
    y: float = 0.0
    height: float = 0.0


class BuiltLoad(NamedTuple):
    """Resultants at x = y = 0 on the underside, in kN and kN m: `H` and `M` toward +x and +y, `T` anticlockwise."""

    V: float
    H: tuple[float, float]
    M: tuple[float, float]
    T: float
    working: tuple[Derived, ...]


class Shaking(NamedTuple):
    """The unit vector in plan of the inertia forces, and the coefficient that each kind of weight takes."""

    toward: tuple[float, float]
    structure: float
    footing: float
    soil: float


def coulomb_coefficient(phi: float, wall_friction: float) -> float:
    """The active KA on a vertical plane under level ground. Angles are in degrees."""
    phi = math.radians(phi)
    delta = math.radians(wall_friction)
    root = math.sqrt(math.sin(phi + delta) * math.sin(phi) / math.cos(delta))
    return math.cos(phi) ** 2 / (math.cos(delta) * (1 + root) ** 2)


def permanent_load(
    structure: Structure,
    footing: Footing,
    coefficients: Coefficients,
    *,
    water: float = 0.0,
    normal: bool = False,
    live: bool = True,
) -> BuiltLoad:
    """The dead load, with the seismic earth pressure at kh = 0. `water` (m above the underside) gives buoyancy.

    The `normal` load has Coulomb's pressure with the surcharge instead, and the live load unless `live` is false.
    """
    read = Reading(coefficients)
    top = structure.superstructure
    forces = [Force("superstructure", top.reaction + (normal and live) * top.live, x=top.x, y=top.y)]
    for key, part in _parts(structure, footing):
        weight = _weight(part, read) - _buoyancy(part, water, read, key)
        forces.append(Force(part.name or part.kind, weight, x=part.x, y=part.y))
    if (earth := structure.earth_pressure) and normal:
        friction = earth.phi * read["earth_normal_friction_ratio"]
        forces += _thrusts(earth, _static_coefficient(earth, read), friction, water, read, earth.surcharge)
    elif earth:
        friction = earth.phi * read["earth_seismic_friction_ratio"]
        forces += _thrusts(earth, _unshaken_coefficient(earth, read), friction, water, read)
    return _sum(forces, read)


def seismic_load(
    structure: Structure, footing: Footing, shaking: Shaking, coefficients: Coefficients, *, water: float = 0.0
) -> BuiltLoad:
    """What an earthquake adds to the dead load. Buoyancy takes no mass away.

    Earth pressure rises toward +x only, to K = 0.26 + 0.97 kh or to the static K if that is more.
    """
    read = Reading(coefficients)
    top = structure.superstructure
    x, y = shaking.toward
    axis = int(abs(y) > abs(x))
    inertia = shaking.structure * top.weight[axis]
    forces = [Force("superstructure", 0.0, inertia * x, inertia * y, top.x, top.y, top.height[axis])]
    shares = {"body": shaking.structure, "footing": shaking.footing, "backfill": shaking.soil}
    for _, part in _parts(structure, footing):
        if part.kind in shares:
            inertia = shares[part.kind] * _weight(part, read)
            forces.append(Force(part.name or part.kind, 0.0, inertia * x, inertia * y, part.x, part.y, _height(part)))
    whole = []  # the coefficient of the dead load's pressure and this rise together
    if (earth := structure.earth_pressure) and x > 0:
        friction = earth.phi * read["earth_seismic_friction_ratio"]
        shaken = _shaken_coefficient(earth, shaking.soil * x, friction, read)
        rise = shaken.value - _unshaken_coefficient(earth, read)
        forces += [one._replace(name=f"rise of {one.name}") for one in _thrusts(earth, rise, friction, water, read)]
        whole.append(shaken)
    built = _sum(forces, read)
    return built._replace(working=(*whole, *built.working))


def is_weak_backfill(earth: EarthPressure, coefficients: Coefficients) -> bool:
    """Whether it is weaker than the soil for which the line of the seismic coefficient K was drawn."""
    return earth.phi < coefficients["earth_seismic_phi"]


def _static_coefficient(earth: EarthPressure, read: Reading) -> float:
    return coulomb_coefficient(earth.phi, earth.phi * read["earth_normal_friction_ratio"])


def _shaken_coefficient(earth: EarthPressure, kh: float, friction: float, read: Reading) -> Derived:
    intercept = read["earth_seismic_intercept"]
    slope = read["earth_seismic_slope"]
    value = intercept + slope * kh
    formula = f"{intercept:g} + {slope:g} kh"
    inputs = {"kh": kh, "delta": friction}
    # Read apart, as the static rule's marks belong to this value only where it governs.
    if value < _static_coefficient(earth, Reading(read.coefficients)):
        value = inputs["KA"] = _static_coefficient(earth, read)
        formula = f"max({formula}, KA)"
    return read.derived("KEA", value, "", f"KEA = {formula}", inputs)


def _unshaken_coefficient(earth: EarthPressure, read: Reading) -> float:
    """K in an earthquake's dead load: the line at kh = 0, and for weak backfill at least the static value."""
    least = _static_coefficient(earth, read) if is_weak_backfill(earth, read.coefficients) else 0.0
    return max(read["earth_seismic_intercept"], least)


def _parts(structure: Structure, footing: Footing) -> Iterator[tuple[str, Part]]:
    yield from ((f"structure.parts[{index}]", part) for index, part in enumerate(structure.parts))
    if all(part.kind != "footing" for part in structure.parts):
        if not (footing.size and footing.thickness):
            cure = 'give size and thickness, or a part with kind = "footing"'
            raise InputError.at("footing.size", f"missing, so the footing would weigh nothing; {cure}")
        yield "footing", Part(kind="footing", size=(*footing.size, footing.thickness), base=0.0)


def _weight(part: Part, read: Reading) -> float:
    return part.weight or math.prod(part.size or ()) * (part.unit_weight or read["concrete_unit_weight"])


def _height(part: Part) -> float:
    return (part.base or 0.0) + part.size[2] / 2 if part.size else part.height or 0.0


def _buoyancy(part: Part, water: float, read: Reading, key: str) -> float:
    if water <= 0:
        return 0.0
    if part.size:
        volume = part.size[0] * part.size[1] * min(max(water - (part.base or 0.0), 0.0), part.size[2])
        return volume and volume * read["soil_buoyancy" if part.kind in ("backfill", "cover") else "water_unit_weight"]
    if part.buoyancy is None:
        cure = "give it in kN (0 for a part above the water), or give the part by size and base"
        raise InputError.at(f"{key}.buoyancy", f"missing, and water stands {water:g} m above the underside; {cure}")
    return part.buoyancy


def _thrusts(
    earth: EarthPressure, K: float, friction: float, water: float, read: Reading, surcharge: float = 0.0
) -> list[Force]:
    """Water stands level on both sides, so it only lightens the soil."""
    wet = min(max(water, 0.0), earth.height)
    shapes = [("earth pressure", earth.unit_weight * earth.height**2 / 2, earth.height / 3)]
    if wet:
        shapes.append(("earth pressure lost under water", -read["soil_buoyancy"] * wet**2 / 2, wet / 3))
    if surcharge:
        shapes.append(("surcharge pressure", surcharge * earth.height, earth.height / 2))
    down, along = (K * earth.width * part(math.radians(friction)) for part in (math.sin, math.cos))
    return [
        Force(f"{name}, K = {K:.4g}", size * down, size * along, 0.0, earth.x, 0.0, at) for name, size, at in shapes
    ]


def _sum(forces: list[Force], read: Reading) -> BuiltLoad:
    working = []
    for force in forces:
        inputs = dict(zip(Force._fields[1:], force[1:], strict=True))
        working.append(read.derived("F", math.hypot(force.V, force.Hx, force.Hy), "kN", force.name, inputs))
    return BuiltLoad(
        math.fsum(one.V for one in forces),
        (math.fsum(one.Hx for one in forces), math.fsum(one.Hy for one in forces)),
        (
            math.fsum(one.V * one.x + one.Hx * one.height for one in forces),
            math.fsum(one.V * one.y + one.Hy * one.height for one in forces),
        ),
        math.fsum(one.Hy * one.x - one.Hx * one.y for one in forces),
        tuple(working),
    )
