"""The part of a summary that large studies ask for most. The whole of it takes as long as a small solve."""

import re
from typing import Any

from pilefem.foundation.loading import FOOTING
from pilefem.results.summary import Summary, curve_of

BRIEF = re.compile(r"[^.]+\.(status|footing(\.\w+)?|curve(\.\w+(@.+)?)?|piles\[[-*\d]+\]\.head(\.\w+)?)")


def brief_summary(solution: Any) -> Summary | None:
    """Whatever `BRIEF` matches, for a static solution by finite elements that carries its load; else None."""
    if not hasattr(type(solution), "recovery") or solution.failure:
        return None
    curve = curve_of(solution)
    summary: Summary = {"status": "solved", "footing": {name: curve[name][-1] for name in FOOTING}, "piles": []}
    if solution.loading.staged:
        summary["curve"] = curve
    if profiles := solution.recovery.piles:
        solution.path.go_to(-1)
        moment, shear = (values[[span.start for span in profiles.spans]].tolist() for values in profiles.forces())
        for axial, shaft in zip(solution.recovery.head_forces().tolist(), solution.frame.placing.shaft_of, strict=True):
            along, across = ({"shear": shear[shaft][plane], "moment": moment[shaft][plane]} for plane in range(2))
            head = {"axial": axial} | along | {f"cross_{name}": value for name, value in across.items()}
            summary["piles"].append({"head": head})
    return summary
