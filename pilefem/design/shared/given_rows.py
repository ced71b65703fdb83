"""Whether the rows that a case marks by hand are meant for the direction of one analysis."""

from contextlib import suppress

import numpy as np

from pilefem.case import Case
from pilefem.errors import InputError
from pilefem.foundation.actions.loading import Loading, Scheduled
from pilefem.foundation.springs.derivation import Group
from pilefem.standards.rows import PLAN_TOLERANCE

_WITHIN_45_DEGREES = 0.707  # the least cosine
_SIDES = {"leading": 1.0, "trailing": -1.0}


def given_rows_hold(loading: Loading) -> bool:
    """They do, unless the case's load turns and this push is not toward the side that they mark as the front."""
    case = loading.case
    if len({entry.row for entry in case.piles}) == 1:
        return True  # marks that are alike on every pile name no side
    return _face(case, loading.sense) or not _turns(loading)


def warn_of_given_rows(group: Group) -> None:
    """For a standard that reads `row` at level 2."""
    loading = group.loading
    marked = next((index for index, entry in enumerate(loading.case.piles) if entry.row), None)
    if marked is None or loading.analysis.condition != "level2":
        return
    if not given_rows_hold(loading):
        cure = "so the rows of this analysis are found from the layout"
        group.warn(f"piles[{marked}].row", f"is for a push in another direction, {cure}")
    elif _face(loading.case, (-loading.sense[0], -loading.sense[1])):
        group.warn(f"piles[{marked}].row", "puts the leading piles at the rear of the push; check it, or remove row")


def _face(case: Case, sense: tuple[float, float]) -> bool:
    """Whether the marks put the front of the group toward this unit vector."""
    heads = np.array([(pile.x, pile.y) for pile in case.placed])
    front = np.array([_SIDES.get(pile.entry.row or "", 0.0) for pile in case.placed]) @ (heads - heads.mean(axis=0))
    return bool(front @ sense > max(_WITHIN_45_DEGREES * np.hypot(*front), PLAN_TOLERANCE))


def _turns(loading: Loading) -> bool:
    """Whether another level 2 analysis pushes another way. A [design] table chooses its directions itself."""
    case = loading.case
    for name, analysis in case.analyses.items():
        if analysis.condition == "level2" and analysis.type in ("static", "pushover", "load-history"):
            # Its own plan reports whatever is wrong with it.
            with suppress(InputError):
                other = Loading.of(case, name, Scheduled(analysis, loading.standard, loading.key, case.loads))
                if np.dot(other.sense, loading.sense) < _WITHIN_45_DEGREES:
                    return True
    return case.design is not None
