"""The state under the held loads, about which buckling, modes and time histories are taken."""

import numpy as np

import analyses
import femcore
from pilefem.errors import InputError
from pilefem.foundation.model.frame import Frame
from pilefem.foundation.model.shafts import Soil
from pilefem.foundation.recovery.collapse import failure_of
from pilefem.foundation.recovery.solution import Outcome

# A curve whose first slope is this many times its working one, and has halved by a TINY movement (m), is vertical.
VERTICAL = 99.0
TINY = 2e-7


def hold(outcome: Outcome, frame: Frame, path: femcore.Path) -> bool:
    """Apply the held loads; False, with the outcome's failure set, if one is too much."""
    for load in path.system.loads[: len(frame.loading.loads) - 1]:
        if not analyses.static(path, load):
            outcome.failure = failure_of(frame, path)
            return False
    return True


def refuse_vertical_curves(frame: Frame, lacking: str) -> None:
    """For an analysis that rests on the soil's first slope."""
    if frame.piles and any(map(_is_vertical, (*frame.piles.soil, *frame.piles.friction))):
        cure = 'use one with a first slope, such as "api-clay", "bilinear" or "table"'
        raise InputError.at(frame.loading.key, f"a soil curve is vertical at zero, so it gives {lacking}; {cure}")


def _is_vertical(soil: Soil) -> bool:
    """Whether a user's curve is vertical at zero. Such built-in curves are refused by name."""
    law = soil.block.law
    params = soil.block.params
    if law.is_built_in:
        return False
    first, later = (femcore.trace(law, params, np.full((1, len(params), 1), at))[1][:, 0, 0] for at in (0.0, TINY))
    return bool(((first > VERTICAL * soil.modulus) & (first > 2 * later)).any())
