"""The summaries and arrays of modal and time-history analyses."""

from typing import TYPE_CHECKING

import numpy as np

from femcore.store import Variable
from pilefem.foundation.actions.loading import FOOTING_MOVEMENTS
from pilefem.results.arrays import spring_tables, table
from pilefem.results.summary import Summary, closing, opening, placed_piles

if TYPE_CHECKING:
    from pilefem.foundation.solve.dynamic import ModalSolution, TimeHistorySolution

_MODE = {"period": "s"} | {
    f"{way}{name}": unit
    for way in ("", "cross_", "vertical_")
    for name, unit in (("effective_mass", "t"), ("share", "1"))
}
_EVENT = {"kind": "text", "pile": "1", "distance": "m", "time": "s"}
_ENVELOPE = {"distance": "m", "deflection": "m", "moment": "kN m", "shear": "kN"}


def _unit(name: str) -> str:
    return "m/s2" if "acceleration" in name else "m" if name.endswith(("sway", "settlement")) else "rad"


def modal_summary(solution: "ModalSolution") -> Summary:
    modes = []
    for period, masses, shape in zip(solution.periods, solution.effective_masses, solution.shapes, strict=True):
        figures = [period, *(value for mass in masses for value in (mass, mass / solution.mass))]
        modes.append(
            dict(zip(_MODE, figures, strict=True))
            | {"shape": dict(zip((*FOOTING_MOVEMENTS, "top_sway"), shape, strict=True))}
        )
    found = {
        "periods": list(solution.periods),
        "modes": modes,
        "mass": solution.mass,
        "piles": placed_piles(solution.group),
    }
    return opening(solution) | found | closing(solution)


def modal_arrays(solution: "ModalSolution", summary: Summary) -> dict[str, Variable]:
    found = spring_tables(solution, summary) | table(
        "mode", _MODE, [[mode[key] for key in _MODE] for mode in summary["modes"]]
    )
    if summary["modes"] and (shapes := solution.pile_shapes()):
        pile, distance, deflection = shapes
        found |= table("station", {"pile": "1", "distance": "m"}, list(zip(pile, distance, strict=True)))
        for plane, prefix in enumerate(("", "cross_")):
            found[f"{prefix}deflection"] = Variable(("mode", "station"), deflection[..., plane])
    return found


def history_summary(solution: "TimeHistorySolution") -> Summary:
    series = solution.series
    field = solution.excitation
    piles = placed_piles(solution.group)
    for pile, response in zip(piles, solution.piles, strict=False):
        pile["head"] = {name: float(values[-1]) for name, values in response.head.items()}
        pile["envelope"] = {name: values.tolist() for name, values in response.envelope.items()}
        pile["peak"] = response.peak
        pile["max_moment"] = response.peak["moment"]
        pile["max_moment_at"] = float(response.envelope["distance"][response.envelope["moment"].argmax()])
        pile["max_shear"] = response.peak["shear"]
    found: Summary = {
        "substeps": solution.substeps,
        "periods": solution.periods,
        "peak": solution.peak,
        "footing": {name: float(series[name][-1]) for name in FOOTING_MOVEMENTS},
        "history": {name: values.tolist() for name, values in series.items()},
        "piles": piles,
        "pier": solution.pier and {"envelope": {name: values.tolist() for name, values in solution.pier.items()}},
        "sway_rocking": solution.sway_rocking,
        "free_field": {"depth": field.depths.tolist(), "displacement": abs(field.displacement).max(axis=0).tolist()}
        if len(field.depths)
        else None,
        "events": [one._asdict() | {"pile": None if one.pile < 0 else one.pile} for one in solution.events],
    }
    return opening(solution) | found | closing(solution)


def history_arrays(solution: "TimeHistorySolution", summary: Summary) -> dict[str, Variable]:
    found = spring_tables(solution, summary) | {"time": Variable(("time",), solution.series["time"], "s")}
    for name, values in solution.series.items():
        if name != "time":
            found[f"footing_{name}" if name in FOOTING_MOVEMENTS else name] = Variable(("time",), values, _unit(name))
    for name in solution.piles[0].head if solution.piles else ():
        values = np.column_stack([pile.head[name] for pile in solution.piles])
        found[f"head_{name}"] = Variable(("time", "pile"), values, "kN m" if "moment" in name else "kN")
    rows = [
        (index, *row)
        for index, pile in enumerate(solution.piles)
        for row in zip(*map(pile.envelope.get, _ENVELOPE), strict=True)
    ]
    if len(depths := solution.excitation.depths):
        moved = solution.excitation.displacement[: len(solution.series["time"])]
        found["level_depth"] = Variable(("level",), depths, "m")
        found["ground_displacement"] = Variable(("time", "level"), moved, "m")
    found |= table("envelope", {"pile": "1"} | _ENVELOPE, rows)
    return found | table("event", _EVENT, [[event[key] for key in _EVENT] for event in summary["events"]])
