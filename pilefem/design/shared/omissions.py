"""Requirements that several standards share, and for which there is no check."""

from pilefem.case import CappingRingHead, Case, Modal
from pilefem.foundation.actions.loading import Loading
from pilefem.foundation.standard import Requirement

FOOTING_STRENGTH = Requirement("The footing's strength", reason="its reinforcement is not part of a case")
HEAD_JOINT = Requirement("The joint of the piles' heads", reason="its reinforcement is not part of a case")


def negative_friction(case: Case) -> Requirement:
    settles = any(load.ground_settlement for load in case.loads.values())
    unknown = "a case does not say whether the ground consolidates"
    return Requirement("Negative skin friction", reason="no check of bearing counts its drag" if settles else unknown)


def beside_the_piles(loading: Loading) -> list[Requirement]:
    """What every standard asks of a foundation besides its piles' own checks. A capping ring has checks of its own."""
    case = loading.case
    ringed = all(isinstance(case.pile_types[entry.type].head, CappingRingHead) for entry in case.piles)
    found = [FOOTING_STRENGTH, negative_friction(case)]
    return found if ringed else [HEAD_JOINT, *found]


def without_check(loading: Loading) -> list[Requirement]:
    """For an analysis that the standard in force does not judge. Modes are no design situation."""
    if isinstance(loading.analysis, Modal):
        return []
    takes_check = loading.analysis.type in ("static", "pushover") and loading.case.piles
    reason = "it has no check key" if takes_check else "the standard's checks are for static analyses of piles"
    return [Requirement(f"The result of {loading.key}", reason=reason)]
