"""Which cases pass, which of them is best, and what governs a case."""

from typing import Any

import numpy as np

from femcore.arrays import Array
from pilefem.inputs.messages import refusal, shown
from pilefem.study.batch import SOLVED, STATUSES
from pilefem.study.goal import PASSES
from pilefem.study.storage.reading import Masked, StudyFile

UTILISATION = "verdict.utilisation"


def is_judged(file: StudyFile) -> bool:
    """Whether any solved case has a check or a requirement to pass."""
    return PASSES in file and bool(file.column(PASSES)[file.column("status").data == SOLVED].count())


def acceptable(file: StudyFile) -> Array:
    """True for each case that passes. Where the study judges nothing, it is true for each that is solved."""
    if PASSES not in file:
        raise refusal("this file is of a version that kept no verdicts; run the study again")
    found: Array = file.column(PASSES).filled(False) if is_judged(file) else file.column("status").data == SOLVED
    return found


def candidates(file: StudyFile) -> slice:
    """The cases that are designs to choose from. Samples of the best one are not."""
    return slice(file.definition.points if file.definition.on_best else None)


def in_order(file: StudyFile, by: str | None = None, largest: bool = False) -> Array:
    """The candidates that have a value of `by`, from the least or the `largest`; by default as the study asks.

    Of two that tie, the one with the lower utilisation is first.
    """
    goal = file.definition.goal
    if by is None:
        if goal.objective is None:
            raise refusal('the study has no minimise or maximise; name an output, as in ranking("cost")')
        by = objective_column(file)
        largest = largest or goal.largest
    values = single_numbers(file, by)[candidates(file)]
    usage = file.column(UTILISATION, candidates(file)).filled(0) if UTILISATION in file else np.zeros(len(values))
    order = np.lexsort((usage, without_round_off(values.data) * (-1 if largest else 1)))
    return order[~np.ma.getmaskarray(values)[order]]


def ranking(file: StudyFile, by: str | None = None, largest: bool = False) -> list[int]:
    """The same order, of the cases that pass."""
    order = in_order(file, by, largest)
    return list(order[acceptable(file)[order]].tolist())


def objective_column(file: StudyFile) -> str:
    goal = file.definition.goal
    return goal.inputs.get(goal.objective or "", goal.objective or "")


def single_numbers(file: StudyFile, name: str) -> Masked:
    """A column as floats. Raises `InputError` if it holds text or series."""
    first = file.column(name, slice(1))
    if first.ndim > 1 or first.dtype == object:
        raise refusal(f"{shown(name)} is not one number for each case; work one out from it under [derive]")
    return Masked(file.column(name), dtype=float)


def without_round_off(values: Array) -> Array:
    """In single precision, so that values that differ only by round-off tie."""
    largest = float(np.finfo(np.float32).max)
    return np.asarray(np.clip(values, -largest, largest), dtype=np.float32)


def value_in(file: StudyFile, name: str, case: int) -> Any:
    """A plain value, or None if the case or the whole study has none."""
    return file.column(name, slice(case, case + 1)).tolist()[0] if name in file else None


def what_governs(file: StudyFile, case: int) -> tuple[str | None, str | None]:
    """The check that is used most, and its analysis. A case that is unsolved or misses a requirement says so."""
    if (status := value_in(file, "status", case)) != SOLVED:
        return STATUSES[status], (value_in(file, "verdict.unsolved", case) or "").partition("\n")[0] or None
    if value_in(file, "verdict.ok", case) is not False:
        for requirement in file.definition.goal.require:
            if not value_in(file, requirement, case):
                return requirement, None
    return value_in(file, "verdict.check", case), value_in(file, "verdict.analysis", case)
