"""Force-deformation laws as OpenSees materials. Each function returns the new material's tag."""

import math
from itertools import count

import numpy as np
import openseespy.opensees as ops

from validation.opensees.case import Table

tags = count(1)

YIELD_STRESS = {"SKK400": 235e3, "SKK490": 315e3}
FIBRES = 120
# Keeps the tangent of a section regular once all its fibres have yielded. It adds 20 kPa at a strain of 10 %.
FIBRE_HARDENING = 1e-6


def material(kind: str, *parameters: float | str) -> int:
    tag = next(tags)
    ops.uniaxialMaterial(kind, tag, *parameters)
    return tag


def elastic(stiffness: float) -> int:
    return material("Elastic", float(stiffness))


def elastic_plastic(stiffness: float, positive_limit: float, negative_limit: float) -> int:
    return material("ElasticPP", float(stiffness), positive_limit / stiffness, -negative_limit / stiffness)


def soil(springs: list[tuple[float, float]]) -> int:
    parts = [elastic_plastic(stiffness, limit, limit) for stiffness, limit in springs]
    return parts[0] if len(parts) == 1 else material("Parallel", *parts)


def masing(deformations: list[float], forces: list[float]) -> int:
    """A table whose last slope goes on. Elastic-plastic parts in parallel obey Masing's rule by construction."""
    slopes = np.diff([0.0, *forces]) / np.diff([0.0, *deformations])
    parts = [
        elastic_plastic(drop, drop * corner, drop * corner)
        for drop, corner in zip((-np.diff(slopes)).tolist(), deformations[:-1], strict=True)
    ]
    return material("Parallel", *parts, elastic(slopes[-1]))


def clough(deformations: list[float], forces: list[float]) -> int:
    """Hysteretic without pinching or damage: it unloads at the first slope, then heads for the furthest point yet."""
    if len(deformations) != 2:
        raise ValueError("Hysteretic follows Clough's rule on a bilinear skeleton only")
    corners = np.column_stack([forces, deformations]).ravel().astype(float)
    return material("Hysteretic", *corners.tolist(), *(-corners).tolist(), 1.0, 1.0, 0.0, 0.0, 0.0)


def bending(table: Table) -> int:
    rule = {"masing": masing, "clough": clough}[table.get("hysteresis", "masing")]
    return rule(table["curvature"], table["moment"])


def bearing(stiffness: float, limit: float) -> int:
    """Elastic-plastic in compression, which is positive, with no tension."""
    return material("ElasticPPGap", float(stiffness), float(limit), 0.0, 0.0, "damage")


def pipe_fibres(section: Table, GJ: float) -> int:
    """The tag of a section: one ring of fibres at mid-wall. Its I is short by (thickness / diameter)^2."""
    steel = material("Steel01", YIELD_STRESS[section["grade"]], float(section["E"]), FIBRE_HARDENING)
    radius = (section["diameter"] - section["thickness"]) / 2
    area = 2 * math.pi * radius * section["thickness"] / FIBRES
    tag = next(tags)
    ops.section("Fiber", tag, "-GJ", GJ)
    for angle in (np.arange(FIBRES) + 0.5) * 2 * math.pi / FIBRES:
        ops.fiber(radius * math.cos(angle), radius * math.sin(angle), area, steel)
    return tag


def joint(head: Table) -> int:
    if head["model"] == "linear":
        return elastic(head["stiffness"])
    if head["model"] == "bilinear":
        return elastic_plastic(head["stiffness"], head["capacity"], head["capacity"])
    return masing(head["rotation"], head["moment"])
