"""What a foundation is made of, for its cost: the outputs under `quantities`."""

from collections import Counter
from math import pi

from pilefem.case import Case, RCCircle, SteelPipe
from pilefem.case.sections.shapes import Section
from pilefem.standards.bars import bar_area

QUANTITIES = "quantities"
UNITS = {"pile_count": "1", "pile_length": "m", "concrete_volume": "m3", "steel_volume": "m3", "footing_volume": "m3"}


def quantities_of(case: Case) -> dict[str, float | None]:
    """Totals over all piles, in m and m3, and the footing's own volume. None is what the case does not tell."""
    length = 0.0
    concrete = 0.0
    steel = 0.0
    materials_known = True
    for name, count in Counter(pile.type_name for pile in case.placed).items():
        length += count * case.pile_types[name].length
        for start, end, section in case.pile_types[name].segments:
            materials_known &= section.material is not None
            concrete += count * (end - start) * section.parts.get("concrete", 0.0)
            steel += count * (end - start) * _steel_area(section)
    size = case.footing.size
    thickness = case.footing.thickness
    return {
        "pile_count": len(case.placed),
        "pile_length": length,
        "concrete_volume": concrete if materials_known else None,
        "steel_volume": steel if materials_known else None,
        "footing_volume": size[0] * size[1] * thickness if size and thickness else None,
    }


def _steel_area(section: Section) -> float:
    """The steel in a metre of pile, m3/m. A pipe counts as delivered; a hoop runs round the outermost bars' centres."""
    if isinstance(section, SteelPipe):
        return pi * section.thickness * (section.diameter - section.thickness)
    rings = getattr(section, "bars", None) or ()
    area = section.parts.get("steel", 0.0) + sum(ring.count * bar_area(ring) for ring in rings)
    if isinstance(section, RCCircle) and section.hoops:
        hoop_length = pi * (section.diameter - 2 * min(ring.cover for ring in section.bars))
        area += bar_area(section.hoops) * hoop_length / section.hoops.spacing
    return area
