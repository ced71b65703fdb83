"""Checking and running a whole case."""

from collections.abc import Callable, Mapping
from functools import partial

from femcore.sharing import Kept
from pilefem.case import Case
from pilefem.case.files.reader import placed_in_files
from pilefem.design import overrides, solving
from pilefem.design.planning import plan
from pilefem.design.schedule import schedule
from pilefem.design.survey import with_all_blanks
from pilefem.errors import InputError, Problem
from pilefem.foundation.planning.plan import Plan
from pilefem.foundation.solve import methods
from pilefem.foundation.solve.methods import Built
from pilefem.results import NoEquilibrium, Results


def plans(case: Case) -> dict[str, Plan]:
    """Derive every analysis's springs and mesh, so that bad input is found before anything is solved."""
    if not isinstance(case, Case):
        raise TypeError(f"expected a Case, not {type(case).__name__}; read a file with pilefem.load(path) first")
    made = {}
    problems: list[Problem] = []
    try:
        runs = schedule(case)
    except InputError as error:
        raise placed_in_files(with_all_blanks(error.problems, case), case) from None
    for name, scheduled in runs.items():
        try:
            made[name] = plan(case, name, scheduled=scheduled)
        except InputError as error:
            problems += [problem for problem in error.problems if problem not in problems]
    if problems:
        raise placed_in_files(with_all_blanks(problems, case), case)
    overrides.warn_before_solving(made.values())
    return made


def run(case: Case, *, progress: Callable[[str, float], None] | None = None) -> Results:
    """Solve every analysis afresh. Nothing is written or printed.

    Raises `InputError` for a case that cannot be solved as given, and `NoEquilibrium`, which carries the results, for a
    load beyond capacity.

    Args:
        case: The case, as `pilefem.load` gives it.
        progress: Called now and then with the name of the analysis in hand and the share of it done.

    Examples:
        >>> import pilefem
        >>> case = pilefem.load("pile.toml")
        >>> results = pilefem.run(case)
        >>> round(results["wind.footing.sway"], 4)  # m; for a long pile it is 2 H beta / (kh D)
        0.0063
    """
    return solve(case, plans(case), progress)


def build_ahead(case: Case, planned: Mapping[str, Plan], kept: Kept) -> dict[str, Built]:
    """Models for `solve`, which share their geometry with those of other cases that are given the same `kept`."""
    try:
        return {name: methods.build_ahead(one, kept) for name, one in planned.items()}
    except InputError as error:
        raise placed_in_files(error.problems, case) from None


def solve(
    case: Case,
    planned: Mapping[str, Plan],
    progress: Callable[[str, float], None] | None = None,
    built: Mapping[str, Built] | None = None,
) -> Results:
    """Solve and check the `planned` analyses of a case. `built` is what `build_ahead` gave for them."""
    try:
        solutions = {
            name: solving.solve(one, progress and partial(progress, name), built[name] if built else None)
            for name, one in planned.items()
        }
    except InputError as error:
        raise placed_in_files(error.problems, case) from None
    overrides.warn_after_solving(solutions.values())
    results = Results(case, solutions)
    place = f"{case.source}: " if case.source else ""
    if failed := [f"{place}{one.group.loading.label}: {one.failure}" for one in solutions.values() if one.failure]:
        raise NoEquilibrium("\n".join(failed), results)
    return results
