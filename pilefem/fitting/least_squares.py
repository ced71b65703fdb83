"""The fit itself: weighted least squares within bounds, and how well the data settle each input."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from femcore.arrays import Array
from pilefem.case import Case
from pilefem.errors import InputError
from pilefem.fitting.unknowns import Bounds, Unknown, unknowns
from pilefem.job import run
from pilefem.results import NoEquilibrium, Results
from pilefem.sensitivity.trials import Trials
from pilefem.verify import Comparison, Expected, compare
from pilefem.verify.quantities import round_off

_STEP = 0.004  # of a slope, along an axis; well above the solver's tolerance
_LEAPS = (0.3, -0.3, 1.0, -1.0, 2.3, -2.3)
_RESTARTS = 3
_MOST_ITERATIONS = 60
_LEAST_EFFECT = 1e-3  # tolerances for each unit of the axis
# The share of an input's effect that no others can mimic. Below the first it is a warning; the second is round-off.
_ALIKE = 0.05
_SAME = 0.002


class NoFit(RuntimeError):
    """No trial within the bounds gave every measured quantity, as where none has equilibrium."""


class Fit(NamedTuple):
    """The fitted `values` and their `standard_errors`, by key, in kN, m, kPa and degrees.

    An error is None where the data do not settle the value. `misfit` is the root mean square of the differences, in
    tolerances. `case` has the fitted values, and `results` and `comparisons` are its own.
    """

    values: dict[str, float]
    standard_errors: dict[str, float | None]
    start: dict[str, float]
    misfit: float
    warnings: list[str]
    case: Case
    results: Results
    comparisons: list[Comparison]
    trials: int


def fit(case: Case, measured: Iterable[Expected], vary: Mapping[str, Bounds] | Sequence[str]) -> Fit:
    """Fit some inputs of a case to measurements, by least squares of each difference over its tolerance.

    Args:
        case: Its values are the start.
        measured: Rows as `pilefem.verify.read_expected` gives them.
        vary: Keys, written as in a study; or a dict of keys and their `(low, high)` bounds. A bound is in the key's
            base unit, or is text with a unit, or None.

    Raises `InputError` for bad input, and `NoFit` if no trial gives every measured quantity.
    """
    from scipy.optimize import least_squares

    sought = unknowns(case, vary if isinstance(vary, Mapping) else dict.fromkeys(vary))
    rows = [one.expected for one in compare(_solved(case).summary(), measured, strict=False)]
    problem = _Problem(case, sorted(rows, key=lambda row: (row.line or 0, row.quantity)), sought)
    places = np.zeros(len(sought))
    if problem.cost(places) == np.inf:
        places = min(problem.leaps(places, together=True), key=problem.cost)
    if problem.cost(places) == np.inf:
        lacking = problem.rows[int(np.isnan(problem.misses(0 * places)).argmax())].quantity
        raise NoFit(f"no trial within the bounds gives {lacking}; check that it is in range and its load is carried")
    for _ in range(_RESTARTS + 1):
        # Shifted, since the method's first step is as long as its start is far from zero.
        found = least_squares(
            lambda shifted: problem.misses(shifted - 1),
            places + 1,
            lambda shifted: problem.slopes(shifted - 1),
            bounds=(problem.low + 1, problem.high + 1),
            ftol=1e-6,
            xtol=1e-6,
            max_nfev=_MOST_ITERATIONS,
        )
        fitted = found.x - 1
        if abs(found.fun).max() <= 1:
            break
        # A limit that is never reached has no slope, and a valley may not be the lowest.
        places = min(problem.leaps(fitted), key=problem.cost)
        if problem.cost(places) > 0.95 * problem.cost(fitted):
            break
    return _concluded(problem, fitted, converged=found.status > 0)


def _solved(case: Case) -> Results:
    try:
        return run(case)
    except NoEquilibrium as error:
        return error.results


class _Problem:
    """The unknowns are at `places` on their axes. A trial with no equilibrium has NaN among its misses."""

    def __init__(self, case: Case, rows: Sequence[Expected], sought: Sequence[Unknown]) -> None:
        self.rows = rows
        self.axes = [one.axis for one in sought]
        self.low = np.array([one.low for one in sought])
        self.high = np.array([one.high for one in sought])
        self.trials = Trials(case, [row.quantity for row in rows])
        self._expected = np.array([row.value for row in rows])
        self._tolerances = np.array([_tolerance(row, rows) for row in rows])

    def changes(self, places: Array) -> dict[str, float]:
        return {axis.key: axis.value(float(place)) for axis, place in zip(self.axes, places, strict=True)}

    def misses(self, places: Array, mesh_of: Array | None = None) -> Array:
        held = None if mesh_of is None else self.changes(mesh_of)
        return (self.trials.values(self.changes(places), mesh_of=held) - self._expected) / self._tolerances

    def cost(self, places: Array) -> float:
        return float(np.nan_to_num((self.misses(places) ** 2).sum(), nan=np.inf, posinf=np.inf))

    def slopes(self, places: Array, central: bool = False) -> Array:
        """`[row, unknown]`, on the mesh of these places. One side serves where the other is out of reach."""
        here = self.misses(places)
        columns = []
        for axis in np.eye(len(places)):
            sides: list[Array] = []
            for step in (_STEP, -_STEP):
                there = np.clip(places + step * axis, self.low, self.high)
                moved = (there - places) @ axis
                if abs(moved) > _STEP / 10 and (central or not sides):
                    slope = (self.misses(there, mesh_of=places) - here) / moved
                    sides += [slope] if np.isfinite(slope).all() else []
            columns.append(np.mean(sides, axis=0) if sides else np.zeros(len(here)))
        return np.column_stack(columns)

    def leaps(self, places: Array, together: bool = False) -> Iterator[Array]:
        """Far places, along each axis in turn, and if `together` along all at once."""
        count = len(places)
        for way in (*np.eye(count), *np.ones((int(together), count))):
            yield from (np.clip(places + leap * way, self.low, self.high) for leap in _LEAPS)


def _tolerance(row: Expected, rows: Sequence[Expected]) -> float:
    """A percentage of zero would outweigh all else, so the origin of a curve takes its series' least other value."""
    if row.tolerance.relative and abs(row.value) <= round_off(row.quantity):
        series = row.quantity.partition("@")[0]
        others = [one.allowed for one in rows if one.quantity.startswith(f"{series}@") and abs(one.value) > row.allowed]
        if others:
            return min(others)
    elif row.tolerance.amount:
        return row.allowed
    message = "has no room for error, so it cannot be weighed; give a number with a tolerance above 0, in its unit"
    raise InputError.at(row.quantity, message, row.source)


def _concluded(problem: _Problem, places: Array, converged: bool) -> Fit:
    """The errors are those of the straight-line model at the fit: covariance = s^2 (J' J)^-1."""
    misses = problem.misses(places)
    slopes = problem.slopes(places, central=True)
    effects = np.linalg.norm(slopes, axis=0)
    spare = len(misses) - int((effects > _LEAST_EFFECT).sum())
    scatter = float(np.sqrt(misses @ misses / spare)) if spare > 0 else 1.0
    warnings = [] if converged else ["the search stopped before it settled; fit again from the fitted case"]
    if spare <= 0:
        warnings.append("there are no more rows than inputs, so each tolerance is taken as a standard deviation")
    errors: dict[str, float | None] = {}
    for index, (axis, place) in enumerate(zip(problem.axes, places.tolist(), strict=True)):
        errors[axis.key] = None
        if effects[index] <= _LEAST_EFFECT:
            warnings.append(f"{axis.key} has no effect on the measured values, so its value means nothing")
            continue
        own, partners = _own_share(slopes, effects, index)
        if own < _ALIKE:
            keys = " & ".join(problem.axes[one].key for one in sorted([index, *partners]))
            warnings.append(f"the data cannot separate {keys}; fix one, or measure something else as well")
        if own > _SAME:
            rate = (axis.value(place + 1e-6) - axis.value(place)) / 1e-6
            errors[axis.key] = float(rate * scatter / (own * effects[index]))
        if min(place - problem.low[index], problem.high[index] - place) < _STEP / 4:
            warnings.append(f"{axis.key} ends at a bound, so the best value may lie beyond it")
    # Six digits are more than any test settles, and can be read in the fitted case.
    values = {key: float(f"{value:.6g}") for key, value in problem.changes(places).items()}
    if np.isnan(problem.trials.values(values)).any():
        values = problem.changes(places)
    case = problem.trials.case.replace(values)
    results = _solved(case)
    summary = results.summary()
    for name, analysis in summary["analyses"].items():
        if analysis.get("failure"):
            warnings.append(f'the fitted case loses equilibrium in the analysis "{name}"')
    return Fit(
        values=values,
        standard_errors=errors,
        start={axis.key: axis.start for axis in problem.axes},
        misfit=float(np.sqrt(np.mean(misses**2))),
        warnings=list(dict.fromkeys(warnings)),
        case=case,
        results=results,
        comparisons=sorted(compare(summary, problem.rows, strict=False), key=lambda one: one.expected.line or 0),
        trials=problem.trials.count,
    )


def _own_share(slopes: Array, effects: Array, index: int) -> tuple[float, list[int]]:
    """The share of one unknown's effect that the others cannot mimic, and those that mimic most of the rest."""
    others = [one for one in np.flatnonzero(effects > _LEAST_EFFECT).tolist() if one != index]
    own = slopes[:, index] / effects[index]
    rest = slopes[:, others] / effects[others]
    shares = np.linalg.lstsq(rest, own, rcond=_SAME / 10)[0]
    partners = [one for one, share in zip(others, abs(shares), strict=True) if share > 0.1]
    return float(np.linalg.norm(own - rest @ shares)), partners
