"""Cuts a pile into elements and lumps its soil at the nodes."""

import math
from dataclasses import dataclass
from itertools import accumulate, pairwise

import numpy as np

from validation.opensees.case import Pile, Table

# Fibres with no hardening put a hinge in the element at the head, with an error in proportion to its length.
HINGE_ZONE = 0.1
HINGE_REFINEMENT = 8


@dataclass(frozen=True)
class Mesh:
    distances: list[float]  # of the nodes, from the head
    breaks: list[int]  # the nodes at the ground line, layer boundaries, section changes and the tip
    sections: list[Table]  # one an element
    springs: list[list[tuple[float, float]]]  # stiffness and limit; a node on a break has a spring for each side
    shaft: list[list[tuple[float, float]]]  # the same, along the pile


def bilinear(law: Table) -> Table:
    if law["model"] != "bilinear":
        raise ValueError(f"only bilinear soil is modelled, not {law['model']}")
    return law


def mesh_pile(pile: Pile, layers: list[Table], element_length: float) -> Mesh:
    length = pile.type["length"]
    sections = pile.type.get("sections") or [pile.type["section"]]
    section_ends = list(accumulate(section["length"] for section in sections[:-1]))
    tops = [0.0, *accumulate(layer["thickness"] for layer in layers)]
    crossings = [(top - pile.depth(0.0)) / -float(pile.axis[2]) for top in tops]
    inner = {round(cut, 9) for cut in section_ends + crossings if 1e-6 < cut < length - 1e-6}
    hinge_zone = {HINGE_ZONE} - inner if sections[0].get("fibres") else set()

    mesh = Mesh([0.0], [], [], [[]], [[]])
    for start, end in pairwise([0.0, *sorted(inner | hinge_zone), length]):
        middle = (start + end) / 2
        section = sections[np.searchsorted(section_ends, middle)]
        count = math.ceil((end - start) / element_length - 1e-9) * (HINGE_REFINEMENT if end in hinge_zone else 1)
        distances = np.linspace(start, end, count + 1).tolist()
        first = len(mesh.sections)
        mesh.distances.extend(distances[1:])
        mesh.sections.extend([section] * count)
        mesh.springs.extend([] for _ in range(count))
        mesh.shaft.extend([] for _ in range(count))
        if end not in hinge_zone:
            mesh.breaks.append(first + count)
        if pile.depth(middle) < 0:
            continue
        layer = np.searchsorted(tops, pile.depth(middle)) - 1
        lateral = bilinear(layers[layer]["lateral"])
        shaft = bilinear(layers[layer]["shaft"]) if pile.type.get("axial", {}).get("model") == "t-z" else None
        half = (end - start) / count / 2
        for i, distance in enumerate(distances):
            top, bottom = max(start, distance - half), min(end, distance + half)
            area = pile.p_multiplier * section["diameter"] * (bottom - top)
            depth, bounds = pile.depth((top + bottom) / 2), tops[layer : layer + 2]
            pu = float(np.interp(depth, bounds, lateral["pu"]))
            mesh.springs[first + i].append((lateral["kh"] * area, pu * area))
            if shaft:
                skin = math.pi * section["diameter"] * (bottom - top)
                mesh.shaft[first + i].append((shaft["k"] * skin, float(np.interp(depth, bounds, shaft["f"])) * skin))
    return mesh
