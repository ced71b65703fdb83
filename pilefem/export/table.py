"""The table of nodal springs for a frame program."""

import csv
import io

from pilefem.case import Case
from pilefem.export.curves import limit_of
from pilefem.export.model import Exported, placing_problems
from pilefem.export.springs import NodalSprings, Spring

_HEADINGS = (
    *("pile", "kind", "x (m)", "y (m)", "z (m)", "depth (m)", "tributary (m or m2)", "direction", "units"),
    *("stiffness", "limit", "reverse limit"),
)
_OF_SHAFT = ("across 1", "across 2", "axial", "about 1", "about 2", "twist")
_OF_FOOTING = ("x", "y", "z", "about x", "about y", "about z")


def spring_table(case: Case, analysis: str | None = None) -> str:
    """The springs of one analysis as the text of a CSV file, with a row for each spring at each node.

    A row has the spring's place, its first stiffness, its limits and the corners of its curve, in kN, m and rad. Each
    is for the node's whole tributary length, with every multiplier. The analysis's `element_length` spaces the nodes.

    Args:
        case: The case, as `pilefem.load` gives it.
        analysis: The name of a static analysis, a pushover or a load history. By default the first.

    Raises:
        InputError: If the analysis is of another type, or cannot be solved as given.

    Examples:
        >>> import pilefem
        >>> case = pilefem.load("pile.toml")
        >>> pilefem.export.spring_table(case, "wind").split(",")[:3]
        ['pile', 'kind', 'x (m)']
    """
    with placing_problems(case):
        exported = Exported(case, analysis, fine=False)
        springs = NodalSprings(exported).springs
    springs.sort(key=lambda one: (one.pile is None, one.pile or 0, -one.position[2]))
    most = max((len(one.curve.positive) for one in springs), default=0)
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow([*_HEADINGS, *(f"{name} {i + 1}" for i in range(most) for name in ("movement", "force"))])
    for spring in springs:
        row = _row(spring, exported.loading.case.footing.depth)
        writer.writerow(row + [""] * (len(_HEADINGS) + 2 * most - len(row)))
    return text.getvalue()


def _row(spring: Spring, footing_depth: float) -> list[object]:
    curve = spring.curve
    names = _OF_FOOTING if spring.pile is None else _OF_SHAFT
    direction = " and ".join(names[freedom] for freedom in spring.freedoms)
    units = "kN m, rad" if spring.freedoms[0] > 2 else "kN, m"
    place = [*spring.position.round(9), round(footing_depth - spring.position[2], 9), spring.extent]
    corners = [value for corner in curve.positive for value in corner]
    law = [curve.stiffness, limit_of(curve.positive), limit_of(curve.negative), *corners]
    return [spring.pile, spring.kind, *map(_number, place), direction, units, *map(_number, law)]


def _number(value: float | None) -> str:
    return "" if value is None else f"{value + 0.0:.7g}"
