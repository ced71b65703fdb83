"""The pier as one more shaft, which hangs from its top down to the footing and meets no soil."""

from typing import NamedTuple

from pilefem.foundation.actions.loading import Loading
from pilefem.foundation.planning.mesh import Cuts, plan_cuts
from pilefem.foundation.springs.member_curves import member_curve
from pilefem.foundation.springs.records import Axial, Curve, PileSprings
from pilefem.foundation.springs.sections import facing, pier_segment

ELASTIC_ELEMENTS = 8


class PierPlan(NamedTuple):
    springs: PileSprings
    cuts: Cuts
    hinge: Curve | None


def plan_pier(loading: Loading, refine: int) -> PierPlan | None:
    if not (pier := loading.case.pier):
        return None
    segment = pier_segment(loading)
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
        facing=facing(loading, 0.0) if segment.across else None,
    )
    length = None if segment.yields else pier.height / ELASTIC_ELEMENTS
    hinge = member_curve(pier.hinge, "pier.hinge", segment.width) if pier.hinge else None
    return PierPlan(springs, plan_cuts(springs, length, (), refine), hinge)
