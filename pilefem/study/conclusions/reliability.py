"""What the samples of a study say: how likely a design is to fail, and which inputs matter most."""

from typing import Any, NamedTuple

import numpy as np

from femcore.arrays import Array
from pilefem.inputs.messages import refusal
from pilefem.study.batch import NO_EQUILIBRIUM, PENDING, SOLVED
from pilefem.study.conclusions.ranking import UTILISATION, acceptable, is_judged, single_numbers, without_round_off
from pilefem.study.goal import PASSES
from pilefem.study.storage.reading import Masked, StudyFile

CONFIDENCE = 0.95
_MOST_FITTED = 50_000  # cases
_CASES_A_TERM = 3


class FailureProbability(NamedTuple):
    """Of the `design` that these values of the inputs that are not sampled make.

    Of `counted` samples, `failed` did not pass; among those are the ones with `no_equilibrium`. `low` and `high` are
    Clopper and Pearson's 95 % interval about `probability`, which is None if none is counted. Samples that are
    invalid, met an error or had nothing to check are `left_out`.
    """

    design: dict[str, Any]
    probability: float | None
    low: float
    high: float
    failed: int
    counted: int
    no_equilibrium: int
    left_out: int


class Influences(NamedTuple):
    """Each sampled input's `strength`, the greatest in size first, and the share of the scatter that all `explain`.

    A strength is negative if the output falls as the input rises. For those that are `two_way`, it does neither.
    """

    strength: dict[str, float]
    two_way: set[str]
    explain: float


def sampled_cases(file: StudyFile) -> slice:
    if file.definition.sampling is None:
        raise refusal("the study has no samples; give a key a distribution")
    return slice(file.definition.points if file.definition.on_best else 0, file.count)


def failure_probabilities(file: StudyFile, most: int | None = None) -> list[FailureProbability]:
    """For each design that is sampled, in the order of the cases, or for the first `most` of them."""
    cases = sampled_cases(file)
    passed = acceptable(file)
    status = file.column("status").data
    counted = ~np.ma.getmaskarray(file.column(PASSES)) if is_judged(file) else np.isin(status, (SOLVED, NO_EQUILIBRIUM))
    fixed = [one.source == "grid" for one in file.definition.inputs]
    found = []
    for start in range(cases.start, cases.stop, file.definition.samples)[:most]:
        rows = slice(start, start + file.definition.samples)
        finished = np.flatnonzero(status[rows] != PENDING)
        if not len(finished):
            continue
        (row,) = file.input_rows(start + finished[0], start + finished[0] + 1)
        count = int(counted[rows].sum())
        failed = int((counted[rows] & ~passed[rows]).sum())
        low, high = interval(failed, count)
        found.append(
            FailureProbability(
                design={name: value for name, value, keep in zip(file.inputs, row, fixed, strict=True) if keep},
                probability=failed / count if count else None,
                low=low,
                high=high,
                failed=failed,
                counted=count,
                no_equilibrium=int((status[rows] == NO_EQUILIBRIUM).sum()),
                left_out=len(finished) - count,
            )
        )
    return found


def interval(failed: int, count: int) -> tuple[float, float]:
    """Clopper and Pearson's: the probabilities at which so many failures, or so few, are seen 2.5 % of the time."""
    from scipy.special import betaincinv

    tail = (1 - CONFIDENCE) / 2
    low = betaincinv(failed, count - failed + 1, tail) if failed else 0.0
    high = betaincinv(failed + 1, count - failed, 1 - tail) if failed < count else 1.0
    return float(low), float(high)


def influences(file: StudyFile, output: str = UTILISATION) -> Influences:
    """Fit the output's rank, within each design, as a sum of one term for each sampled input.

    A number's term is a parabola in its rank, and that of any other input has a level for each value. An input's
    strength is the standard deviation of its term over that of the output's rank. Where the term is straight, that is
    the standardised rank regression coefficient, which gives no credit to an input for those it is correlated with.
    """
    cases = sampled_cases(file)
    rows = slice(cases.start, min(cases.stop, cases.start + _MOST_FITTED))
    values = single_numbers(file, output)[rows]
    if output == UTILISATION:
        values[file.column("status", rows).data == NO_EQUILIBRIUM] = np.inf
    used = ~np.ma.getmaskarray(values)
    designs = (np.arange(len(values)) // file.definition.samples)[used]
    by_design = np.split(without_round_off(values.data[used]), np.flatnonzero(np.diff(designs)) + 1)
    ranks = np.concatenate([_centred_ranks(part) for part in by_design])
    if not ranks.any():
        return Influences({}, set(), 0.0)
    names = [one.name for one in file.definition.inputs if one.source == "sampled"]
    inputs = {name: file.column(name, rows)[used] for name in names}
    terms = {name: _terms(column) for name, column in inputs.items()}
    matrix = np.hstack(list(terms.values()))
    if len(ranks) < _CASES_A_TERM * (matrix.shape[1] + 1):
        return Influences({}, set(), 0.0)
    weights = np.linalg.lstsq(matrix, ranks, rcond=1e-9)[0]
    strength = {}
    two_way = set()
    first = 0
    for name, term in terms.items():
        effect = term @ weights[first : first + term.shape[1]]
        first += term.shape[1]
        trend = term[:, 0] @ effect
        is_mostly_straight = trend**2 >= 0.5 * (term[:, 0] @ term[:, 0]) * (effect @ effect)
        if inputs[name].dtype == object or not is_mostly_straight:
            two_way.add(name)
        strength[name] = float(effect.std() / ranks.std() * (-1 if trend < 0 and name not in two_way else 1))
    explain = float(1 - (ranks - matrix @ weights).var() / ranks.var())
    return Influences(dict(sorted(strength.items(), key=lambda item: -abs(item[1]))), two_way, explain)


def _centred_ranks(values: Array) -> Array:
    """From about -0.5 to 0.5. Equal values share a rank."""
    _, place, counts = np.unique(values, return_inverse=True, return_counts=True)
    return np.asarray((np.cumsum(counts) - counts / 2)[place] / max(len(values), 1) - 0.5)


def _terms(column: Masked) -> Array:
    """Columns with a mean of 0, whose weighted sum is an input's term."""
    if column.dtype == object:
        levels, place = np.unique(column.data, return_inverse=True)
        terms = np.eye(len(levels))[place]
    else:
        ranks = _centred_ranks(np.ma.filled(column.astype(float), np.inf))
        terms = np.column_stack([ranks, ranks**2])
    return np.asarray(terms - terms.mean(axis=0))
