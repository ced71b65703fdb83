"""The single change to a case that makes it agree with another program's table."""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from femcore.arrays import Array
from pilefem.case import Case
from pilefem.design.schedule import schedule
from pilefem.inputs.fields import plain
from pilefem.results.paths import root_of
from pilefem.sensitivity.axes import axis_of
from pilefem.sensitivity.trials import Trials
from pilefem.verify.against import Comparison, Expected
from pilefem.verify.search import NEARLY, Line, Target
from pilefem.verify.suspects import Suspect, suspects

# Along an input's axis. Downward first: a lower limit is more often reached, and a lower value less often capped.
_NUDGE = -0.1
_MOST_COMBED = 4
_EXACT = 3.0  # the mean square miss over that of rounding, up to which an explanation leaves nothing to look for
_TIE = 3.0  # the difference in surprise that a table must show to tell two explanations apart: odds of 20 to 1
_CHOICE = 2.0  # as rare as a number of one or two digits
_ENOUGH_ROWS = 6


class Explanation(NamedTuple):
    """With `value` in place of `given` at `key`, so many rows are `agreeing`, and the worst has this `usage`.

    The key is written as in a study, and the values are in kN, m, kPa and degrees. None stands for a key that is
    left out. `tied` marks one that the table's digits cannot tell from the best.
    """

    key: str
    given: Any
    value: Any
    agreeing: int
    usage: float
    tied: bool = False


class Explained(NamedTuple):
    """`explanations` make every row agree, and come best first. Without any, the `nearest` mends most that differ."""

    explanations: list[Explanation]
    nearest: Explanation | None
    searched: int  # inputs and choices


class _Found(NamedTuple):
    """`rarity` is minus the logarithm of the change's chance before the table is seen.

    `least_surprise` is what the key would leave at its very best value, which may be a longer number than `value`.
    """

    suspect: Suspect
    value: Any
    rarity: float
    least_surprise: float = math.inf


def explain(case: Case, comparisons: Iterable[Comparison]) -> Explained:
    """Search each input, coefficient and modelling choice of a case for the one change that makes every row agree.

    Nothing is searched if they all agree.

    Args:
        case: The case, as `pilefem.load` gives it.
        comparisons: What `compare` gave for this case.
    """
    rows = sorted(comparisons, key=lambda one: one.expected.quantity)
    if all(one.ok for one in rows):
        return Explained([], None, 0)
    return _Inquiry(case, [one.expected for one in rows]).run()


class _Inquiry:
    """A suspect must first account for one analysis, then for more, and only then is it tried on the whole table."""

    def __init__(self, case: Case, table: Sequence[Expected]) -> None:
        self._case = case
        self._trials = Trials(case, [row.quantity for row in table])
        self._base = self._trials.values({})
        self._whole = Target(table, range(len(table)), self._base)
        self._differs = self._whole.usages(self._base) > 1
        roots = np.array([root_of(row.quantity) for row in table])
        self._differing = list(dict.fromkeys(roots[self._differs].tolist()))
        costs = _costs(case)

        def worth(root: str) -> float:
            own = roots == root
            telling = min(self._differs[own].sum(), _ENOUGH_ROWS) * (1 + own.sum() / len(table))
            return float(telling / costs.get(root, sum(costs.values())))

        self._order = sorted(dict.fromkeys(roots.tolist()), key=worth, reverse=True)
        counts = [count for count in (1, 2, 4) if count < len(self._order)]
        parts = [np.flatnonzero(np.isin(roots, self._order[:count])).tolist() for count in counts]
        self._targets = [*(Target(table, part, self._base) for part in parts), self._whole]
        self._lines: dict[Suspect, Line] = {}
        self._combed: set[Suspect] = set()
        self._near_choices: list[_Found] = []

    def run(self) -> Explained:
        if not self._differing:
            return Explained([], None, 0)
        every = suspects(self._case, self._order[0], self._differing)
        found = [one for suspect in every for one in self._by_choice(suspect)]
        self._lines = {one: self._nudged(one) for one in every if not one.choices}
        found += filter(None, map(self._by_number, list(self._lines)))
        if not found:
            found += self._by_combing(_MOST_COMBED)
        if not any(map(self._is_exact, found)):
            # Once something fits, only the case's own values are worth a longer search.
            stuck = [one for one, line in self._lines.items() if line.target is self._targets[0]]
            left = [one for one in stuck if not (found and one.rarity)]
            found += filter(None, [self._by_number(one) for one in left if self._lines[one].leap()])
        if not any(map(self._is_exact, found)):
            found += self._by_combing(1 if found else _MOST_COMBED)
        searched = len({one.key for one in every})
        return Explained(self._ranked(found), None if found else self._nearest(), searched)

    def _values(self, one: _Found, target: Target | None = None) -> Array:
        return self._trials.values(one.suspect.change(one.value), (target or self._whole).numbers)

    def _is_exact(self, one: _Found) -> bool:
        return self._whole.mean_square(self._values(one)) < _EXACT

    def _by_choice(self, suspect: Suspect) -> Iterator[_Found]:
        for choice in suspect.choices:
            one = _Found(suspect, choice, suspect.rarity + _CHOICE)
            for target in self._targets:
                values = self._values(one, target)
                if target.usages(values).max() > 1:
                    if target.distance(values) < target.distance(self._base[target.numbers]) / 2:
                        self._near_choices.append(one)
                    break
            else:
                yield one

    def _nudged(self, suspect: Suspect) -> Line:
        axis = axis_of(self._case, suspect.key, suspect.start)
        line = Line(self._trials, axis, suspect, self._targets[0])
        if not line.visit(_NUDGE, held=True):
            line.visit(-_NUDGE, held=True)
        return line

    def _most_promising(self) -> list[Suspect]:
        """Those that came nearer at all, in the order of how far they got."""
        lines = self._lines
        nearer = [one for one in lines if lines[one].share_left < 0.9]
        return sorted(nearer, key=lambda one: lines[one].share_left + one.rarity / 40)

    def _by_combing(self, count: int) -> Iterator[_Found]:
        """A closer search of so many of the most promising suspects that have not had one."""
        for suspect in [one for one in self._most_promising() if one not in self._combed][:count]:
            self._combed.add(suspect)
            self._lines[suspect].comb()
            if found := self._by_number(suspect):
                yield found

    def _by_number(self, suspect: Suspect) -> _Found | None:
        """Carries a suspect's search on from where it stands."""
        line = self._lines[suspect]
        for target in self._targets[self._targets.index(line.target) :]:
            if target is not line.target:
                place = line.best
                line = self._lines[suspect] = Line(self._trials, line.axis, suspect, target)
                line.visit(place)
            line.follow()
            if line.usage > NEARLY or (not line.best and suspect.given is not None):
                return None
        estimate = line.settle()
        for value, rareness in line.likely_values(estimate):
            if self._whole.usages(line.values(value)).max() <= 1:
                # Of two inputs that both fit, the one that must move far less is the likelier.
                distance = math.log1p(abs(line.axis.place(value)) / 0.5)
                rarity = suspect.rarity + rareness + distance
                return _Found(suspect, int(value) if line.axis.whole else value, rarity, estimate.surprise)
        return None

    def _ranked(self, found: list[_Found]) -> list[Explanation]:
        """The likeliest value of each key. Of equals, the first in the case comes first."""
        scored = [(self._whole.surprise(self._values(one)), one) for one in found]
        scored.sort(key=lambda pair: round(pair[0] + pair[1].rarity, 2))
        best: dict[str, Explanation] = {}
        for surprise, one in scored:
            tied = bool(best) and min(surprise, one.least_surprise) < scored[0][0] + _TIE
            best.setdefault(one.suspect.key, self._explanation(one)._replace(tied=tied))
        return list(best.values())

    def _explanation(self, one: _Found) -> Explanation:
        usages = self._whole.usages(self._values(one))
        key = one.suspect.key
        return Explanation(
            key,
            plain(one.suspect.given),
            one.suspect.change(one.value)[key],
            int((usages <= 1).sum()),
            float(usages.max()),
        )

    def _nearest(self) -> Explanation | None:
        """The change that mends most rows, if it mends at least half of those that differ."""
        near = self._near_choices[:_MOST_COMBED]
        for suspect in self._most_promising()[:_MOST_COMBED]:
            line = self._lines[suspect]
            near.append(_Found(suspect, line.consensus(), suspect.rarity))
        tried = map(self._explanation, sorted(near, key=lambda one: one.rarity))
        best = max(tried, key=lambda one: one.agreeing, default=None)
        enough = len(self._differs) - self._differs.sum() / 2
        return best if best and best.agreeing >= enough else None


def _costs(case: Case) -> dict[str, float]:
    """About how long each analysis takes beside a static one by finite elements. No clock decides a result."""
    by_type = {"static": 1.0, "pushover": 1.5, "load-history": 3.0, "modal": 1.5}
    return {
        name: by_type.get(run.analysis.type, 20.0) * (1 if getattr(run.analysis, "method", "fe") == "fe" else 3)
        for name, run in schedule(case).items()
    }
