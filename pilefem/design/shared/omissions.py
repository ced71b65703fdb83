"""Requirements that several standards share, and for which there is no check."""

from pilefem.case import CappingRingHead, Modal
from pilefem.foundation.actions.loading import Loading
from pilefem.foundation.standard import Requirement

FOOTING_STRENGTH = Requirement("The footing's strength", reason="its reinforcement is not part of a case")
HEAD_JOINT = Requirement("The joint of the piles' heads", reason="its reinforcement is not part of a case")
NEGATIVE_FRICTION = Requirement("Negative skin friction", reason="a case does not say whether the ground consolidates")


def beside_the_piles(loading: Loading) -> list[Requirement]:
    """What every standard asks of a foundation besides its piles' own checks. A capping ring has checks of its own."""
    case = loading.case
    ringed = all(isinstance(case.pile_types[entry.type].head, CappingRingHead) for entry in case.piles)
    return [FOOTING_STRENGTH, NEGATIVE_FRICTION] if ringed else [HEAD_JOINT, FOOTING_STRENGTH, NEGATIVE_FRICTION]


def without_check(loading: Loading) -> list[Requirement]:
    """For an analysis that the standard in force does not judge. Modes are no design situation."""
    if isinstance(loading.analysis, Modal):
        return []
    takes_check = loading.analysis.type in ("static", "pushover") and loading.case.piles
    reason = "it has no check key" if takes_check else "the standard's checks are for static analyses of piles"
    return [Requirement(f"The result of {loading.key}", reason=reason)]
