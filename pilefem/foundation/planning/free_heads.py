"""Warning where a head that is said to be held acts as a free one, because the footing turns with it."""

import numpy as np

from femcore.arrays import Array
from pilefem.foundation.springs.derivation import Group
from pilefem.inputs.messages import key_part
from pilefem.standards.rows import PLAN_TOLERANCE

FREE_HEAD = "acts as a free head"


def warn_of_free_heads(group: Group) -> None:
    """One pile, or one row across the load, cannot keep a footing from turning."""
    case = group.loading.case
    footing = case.footing
    held = [name for name, kind in case.pile_types.items() if "head" in kind.model_fields_set and kind.head != "pinned"]
    if not held or "rotation" in footing.model_fields_set or case.pier or footing.bearing or footing.front_resistance:
        return
    held = [name for name in held if any(entry.type == name for entry in case.piles)]
    ways = [way for actions in group.loading.actions for action in actions for way in action.pushes().values()]
    if held and _turns_freely(np.array(group.loading.heads), np.array(ways)):
        piles = "one pile" if len(case.placed) == 1 else "one row of piles"
        fault = f"{FREE_HEAD}, since the footing on {piles} turns with it"
        cure = 'set footing.rotation = "fixed" to hold it, or "free" if that is meant'
        for name in held:
            group.warn(f"pile_types.{key_part(name)}.head", f"{fault}; {cure}")


def _turns_freely(heads: Array, ways: Array) -> bool:
    """Whether any of these `ways` in plan has a part across a line on which all the `heads` stand."""
    arms = heads - heads[0]
    x, y = farthest = arms[np.hypot(*arms.T).argmax()]
    if not (length := np.hypot(*farthest)):
        return bool(ways.any())
    across = np.array([-y, x]) / length
    return bool(abs(arms @ across).max() < PLAN_TOLERANCE and (abs(ways @ across) > 0.01 * np.hypot(*ways.T)).any())
