"""Materials from a table of coefficients."""

from materials.sections import Concrete
from pilefem.case import RCCircle
from pilefem.foundation.standard import Materials
from pilefem.standards import road
from pilefem.standards.coefficients import Coefficients
from pilefem.standards.road.bending import confined_concrete

PLAIN_CRUSHING_STRAIN = 0.0035  # of concrete without hoops
STEEL_GRADES = ("SKK400", "SKK490")


def steel_yields(coefficients: Coefficients, prefix: str = "") -> dict[str, float]:
    """The yield stress (kPa) of each grade of pipe, from the coefficients whose names begin with `prefix`."""
    return {grade: coefficients[f"{prefix}steel_yield_{grade.lower()}"] for grade in STEEL_GRADES}


def road_materials(coefficients: Coefficients, motion: str = "type2") -> Materials:
    """Those of the road bridge code, with concrete confined as in its "type1" or "type2" motion."""

    def confined(section: RCCircle, key: str) -> tuple[Concrete, float]:
        concrete, crushing = confined_concrete(section, coefficients, key, motion)
        return concrete, crushing.value

    return Materials(
        unit_weights={material: coefficients[f"{material}_unit_weight"] for material in ("steel", "concrete")},
        steel_yield=steel_yields(coefficients),
        bar_modulus=coefficients["bar_modulus"],
        concrete_peak_strain=coefficients["concrete_peak_strain"],
        concrete_crushing_strain=PLAIN_CRUSHING_STRAIN,
        concrete_tension_factor=coefficients["concrete_tension_factor"],
        confined_concrete=confined,
        concrete_tension_exponent=coefficients["concrete_tension_exponent"],
    )


# For a standard that has no values of its own: those that the 2012 road bridge code publishes.
USUAL_MATERIALS = road_materials(road.coefficients({}))
