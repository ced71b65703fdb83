"""The pier as one more shaft, which hangs from its top down to the footing and meets no soil."""

from typing import NamedTuple

from pilefem.foundation.actions.loading import Loading
from pilefem.foundation.planning.mesh import Cuts, plan_cuts
from pilefem.foundation.springs.records import Axial, Curve, PileSprings
from pilefem.foundation.springs.sections import segment_of

ELASTIC_ELEMENTS = 8


class PierPlan(NamedTuple):
    springs: PileSprings
    cuts: Cuts
    hinge: Curve | None


def plan_pier(loading: Loading, refine: int) -> PierPlan | None:
    if not (pier := loading.case.pier):
        return None
    segment = segment_of(pier.section, 0.0, pier.height, "pier.section", loading.standard.materials)
    springs = PileSprings(
        length=pier.height,
        head_depth=loading.case.footing.depth - pier.height,
        cos_batter=1.0,
        pinned_head=True,
        joint=None,
        tip="fixed",
        p_multiplier=1.0,
        segments=[segment],
        layers=[],
        axial=Axial(pier.section.E * pier.section.area / pier.height),
    )
    length = None if segment.bending or segment.fibres else pier.height / ELASTIC_ELEMENTS
    hinge = None
    if table := pier.hinge:
        corner = table.yield_corner or min(len(table.moment) - 1, 2)
        hinge = Curve(
            table.rotation, table.moment, corner - 1 if corner else None, table.hysteresis, table.unloading_exponent
        )
    return PierPlan(springs, plan_cuts(springs, length, (), refine), hinge)
