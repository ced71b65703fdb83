"""Force-deformation laws as OpenSees materials. Each function returns the new material's tag."""

from itertools import count

import numpy as np
import openseespy.opensees as ops

from validation.opensees.case import Table

tags = count(1)


def material(kind: str, *parameters: float) -> int:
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


def bending(section: Table) -> int:
    if "bending" in section:
        return masing(section["bending"]["curvature"], section["bending"]["moment"])
    return elastic(section["E"] * section["I"])


def joint(head: Table) -> int:
    if head["model"] == "linear":
        return elastic(head["stiffness"])
    if head["model"] == "bilinear":
        return elastic_plastic(head["stiffness"], head["capacity"], head["capacity"])
    return masing(head["rotation"], head["moment"])
