"""The summary and arrays of a buckling analysis."""

from typing import TYPE_CHECKING

from femcore.arrays import Array
from femcore.store import Variable
from pilefem.results.arrays import spring_tables, table
from pilefem.results.summary import Summary, closing, opening, placed_piles

if TYPE_CHECKING:
    from pilefem.foundation.solve.buckling import Buckling

_STATION = {"pile": "1", "distance": "m", "deflection": "1", "cross_deflection": "1"}


def buckling_summary(solution: "Buckling") -> Summary:
    piles = placed_piles(solution.group)
    mode = None
    frame = solution.frame
    for index, pile in enumerate(piles):
        pile["buckling_load"] = solution.axial[index] if solution.axial else None
    if solution.factor is not None:
        mode = {
            "footing": solution.footing_shape(),
            "piles": [_shape(*one) for one in solution.shapes(frame.piles)] if frame.piles else [],
            "pier": frame.pier and _shape(*solution.shapes(frame.pier)[0]),
        }
    found = {"buckling_factor": solution.factor, "buckling_mode": mode, "piles": piles}
    return opening(solution) | found | closing(solution)


def buckling_arrays(solution: "Buckling", summary: Summary) -> dict[str, Variable]:
    shapes = summary["buckling_mode"]["piles"] if summary["buckling_mode"] else []
    rows = [(index, *row) for index, shape in enumerate(shapes) for row in zip(*shape.values(), strict=True)]
    return spring_tables(solution, summary) | table("station", _STATION, rows)


def _shape(distance: Array, deflection: Array) -> Summary:
    along, across = deflection.T.tolist()
    return {"distance": distance.tolist(), "deflection": along, "cross_deflection": across}
