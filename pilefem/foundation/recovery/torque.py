"""Why one pile cannot hold a footing that is twisted."""

import numpy as np

from pilefem.case import Load
from pilefem.case.loads import components
from pilefem.foundation.actions.loading import Loading, in_plan, up_the_pile

NO_TORQUE = (
    "it twists the footing on its one pile, and piles take no torque; "
    'remove the torque about the pile, add a pile, or give footing.rotation = "fixed"'
)


def twists_lone_pile(loading: Loading, load: Load) -> bool:
    """Whether the load has a moment about the axis of the only pile, under a footing that is free to turn."""
    case = loading.case
    if len(case.placed) != 1 or case.footing.rotation == "fixed":
        return False
    pile = case.placed[0]
    force, moment = np.reshape(components(load), (2, 3))
    force[:2] += load.inertia * case.footing.weight * np.array(in_plan(load.direction))
    about_head = moment - np.cross((pile.x, pile.y, 0.0), force)
    return bool(abs(about_head @ up_the_pile(pile)) > 1e-9 * abs(np.r_[force, moment]).max())
