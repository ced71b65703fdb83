"""One analysis solved by every method that applies, and on a halved mesh."""

from collections.abc import Iterator
from typing import Any, NamedTuple, get_args

from pilefem.case import Case, Static
from pilefem.case.analyses import Method
from pilefem.case.options import AnalysisOptions
from pilefem.design.planning import plan
from pilefem.design.solving import solve
from pilefem.errors import InputError
from pilefem.results.kinds import summary_of
from pilefem.results.paths import DoesNotApply, look_up
from pilefem.results.summary import Summary

HALVED = "fe halved"
# These choose how finite elements find the answer, not what it is.
_FE_ONLY = {"element": "converged", "element_length": None, "solver": "compiled", "steps": None}
# Quantities with a floor under their scale (m, rad, kN, kN m), so that round-off about zero is no spread.
_FOOTING = dict.fromkeys(("sway", "settlement", "rotation", "cross_sway", "cross_rotation", "twist"), 1e-7)
_PILE = dict.fromkeys(("head.axial", "head.shear", "head.moment", "head.cross_shear", "head.cross_moment"), 0.01)
_PILE |= dict.fromkeys(("peak_moment", "max_moment", "max_shear"), 0.01)
_PUSHOVER = {"yield.factor": 1e-6, "yield.sway": 1e-7, "response.ductility": 1e-6, "response.top_sway": 1e-7}


class Spread(NamedTuple):
    """A quantity's value in each solution (None where it does not apply), and their range over its largest size.

    A pile's quantity is shown for the pile where its range is widest, and scaled by its largest size in any pile.
    """

    quantity: str
    values: dict[str, float | None]
    spread: float


class CrossCheck(NamedTuple):
    """`spreads` come widest first. `left_out` says why a method does not apply, and `failures` where one fell short."""

    spreads: list[Spread]
    left_out: dict[str, str]
    failures: dict[str, str]
    warnings: list[str]


def cross_check(case: Case, analysis: str) -> CrossCheck:
    """Solve one analysis by each method that applies, and see how far they differ.

    Raises `InputError` if finite elements cannot solve the analysis as given.

    Args:
        case: The case, as `pilefem.load` gives it.
        analysis: The name of the analysis.
    """
    if not isinstance(case.analyses[analysis], AnalysisOptions):
        return CrossCheck([], {HALVED: "this analysis has no mesh of its own"}, {}, [])
    summaries, left_out, failures, warnings = {}, {}, {}, []
    for label, variant, refine in _variants(case, analysis):
        try:
            solution = solve(plan(variant, analysis, refine))
        except InputError as error:
            if label == "fe":
                raise InputError(error.problems, case.source) from None
            left_out[label] = error.problems[0].message.partition("; ")[0]
            continue
        summaries[label] = summary_of(solution)
        warnings += summaries[label]["warnings"]
        if solution.failure:
            failures[label] = str(solution.failure)
    spreads = sorted(_spreads(summaries, bool(failures)), key=lambda one: -one.spread)
    return CrossCheck(spreads, left_out, failures, list(dict.fromkeys(warnings)))


def _variants(case: Case, name: str) -> Iterator[tuple[str, Case, int]]:
    analysis = case.analyses[name]

    def changed(**keys: Any) -> Case:
        return case.model_copy(update={"analyses": {**case.analyses, name: analysis.model_copy(update=keys)}})

    by_elements = changed(method="fe") if isinstance(analysis, Static) else case
    yield "fe", by_elements, 1
    yield HALVED, by_elements, 2
    if isinstance(analysis, Static):
        yield from ((method, changed(method=method, **_FE_ONLY), 1) for method in get_args(Method) if method != "fe")


def _spreads(summaries: dict[str, Summary], failed: bool) -> Iterator[Spread]:
    first = summaries["fe"]
    if "factor" in first and (failed or "curve" in first):
        yield from _widest(summaries, ["factor"], 1e-6)
    if failed:
        # At a limit load, only the load is determinate.
        return
    if "buckling_factor" in first:
        yield from _widest(summaries, ["buckling_factor"], 0.0)
        return
    if "periods" in first:
        for path in (f"periods[{index}]" for index in range(min(len(one["periods"]) for one in summaries.values()))):
            yield from _widest(summaries, [path], 0.0)
        for name, floor in _FOOTING.items() if "peak" in first else ():
            yield from _widest(summaries, [f"peak.{name}"], floor)
        return
    for name, floor in _FOOTING.items():
        yield from _widest(summaries, [f"footing.{name}"], floor)
    for name, floor in _PILE.items() if first["piles"] else ():
        yield from _widest(summaries, [f"piles[{index}].{name}" for index in range(len(first["piles"]))], floor)
    for path, floor in _PUSHOVER.items():
        if all(path.partition(".")[0] in summary for summary in summaries.values()):
            yield from _widest(summaries, [path], floor)


def _widest(summaries: dict[str, Summary], paths: list[str], floor: float) -> Iterator[Spread]:
    """Nothing where the quantity is nil in every solution."""
    table = {path: {label: _value(summary, path) for label, summary in summaries.items()} for path in paths}
    scale = max(abs(value or 0.0) for values in table.values() for value in values.values())
    if scale > floor:
        ranges = {path: [value or 0.0 for value in values.values()] for path, values in table.items()}
        path = max(paths, key=lambda path: max(ranges[path]) - min(ranges[path]))
        yield Spread(path, table[path], (max(ranges[path]) - min(ranges[path])) / scale)


def _value(summary: Summary, path: str) -> float | None:
    try:
        value: float | None = look_up(summary, path)
    except DoesNotApply:
        return None
    return value
