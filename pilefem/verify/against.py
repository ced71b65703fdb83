"""A table of expected values, and a summary held against it."""

import math
import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from pilefem.errors import InputError, Problem
from pilefem.inputs.messages import shown
from pilefem.results.paths import EVERY, DoesNotApply, OutOfRange, PathError, look_up, root_of, roots
from pilefem.sheets.cells import narrow
from pilefem.verify.quantities import STAGES, base_unit, kind_of, names_in, round_off, suits, unit_named


class Tolerance(NamedTuple):
    """An `amount` in the quantity's own unit, or, if `relative`, a fraction of the expected value."""

    amount: float
    relative: bool

    @classmethod
    def read(cls, given: object, key: str = "tolerance") -> "Tolerance":
        """From a number, or text such as "0.5%"."""
        text = unicodedata.normalize("NFKC", str(given)).strip()
        try:
            amount = float(text.removesuffix("%"))
        except ValueError:
            amount = math.nan
        if not 0 <= amount < math.inf:
            cure = 'give a percentage such as "1%", or an amount of 0 or more in the quantity\'s unit'
            raise InputError.at(key, f"{shown(given)} is not a tolerance; {cure}")
        return cls(amount / 100, True) if text.endswith("%") else cls(amount, False)

    def __str__(self) -> str:
        return f"{100 * self.amount:g}%" if self.relative else f"{self.amount:g}"


class Expected(NamedTuple):
    """One row of a table: a path into the summary, and its value in kN, m and rad.

    `unit` is the one in which the table gave the value, if it gave any.
    """

    quantity: str
    value: float
    tolerance: Tolerance
    origin: str = ""
    source: str | None = None
    line: int | None = None
    unit: str = ""

    @property
    def allowed(self) -> float:
        """The largest difference that still agrees. A percentage of nothing leaves room for round-off."""
        amount, relative = self.tolerance
        return max(amount * abs(self.value), round_off(self.quantity)) if relative else amount


class Comparison(NamedTuple):
    """`found` is None where the quantity does not apply in the result, as with a foundation that never yields."""

    expected: Expected
    found: float | None

    @property
    def difference(self) -> float | None:
        return None if self.found is None else self.found - self.expected.value

    @property
    def usage(self) -> float:
        """The size of the difference over the tolerance."""
        if self.difference is None:
            return math.inf
        allowed = self.expected.allowed
        return abs(self.difference) / allowed if allowed else math.inf if self.difference else 0.0

    @property
    def ok(self) -> bool:
        return self.usage <= 1

    @property
    def stage(self) -> str:
        """One of "inputs", "springs", "stiffness", "displacements", "forces" and "checks"."""
        return kind_of(self.expected.quantity).stage

    @property
    def difference_shown(self) -> str:
        """In the terms of the tolerance."""
        if self.difference is None:
            return "-"
        if self.expected.tolerance.relative and abs(self.expected.value) > round_off(self.expected.quantity):
            return f"{100 * self.difference / abs(self.expected.value):+z.3f}%"
        return f"{self.difference:+z.3g}"


def compare(summary: Mapping[str, Any], table: Iterable[Expected], *, strict: bool = True) -> list[Comparison]:
    """Hold a summary against a table, and give the rows worst first.

    Raises `InputError`, with the nearest valid names, for quantities that the summary lacks.

    Args:
        summary: What `Results.summary` gives.
        table: The rows from `read_expected`.
        strict: Whether a quantity that other inputs might give is an error when it is lacking, and not a difference.
    """
    return sorted(compared(roots(summary), table, strict), key=lambda one: -one.usage)


def compared(start: Mapping[str, Any], table: Iterable[Expected], strict: bool) -> list[Comparison]:
    """In the table's order, with a row for each entry of a [*]. `start` holds all that a path may start with."""
    rows = [row._replace(quantity=_with_known_root(start, row.quantity)) for row in table]
    counts = Counter(row.quantity for row in rows)
    before: Counter[str] = Counter()
    found = []
    problems = []
    for row in rows:
        try:
            for path in _paths(start, row.quantity, before[row.quantity], counts[row.quantity]):
                found.append(Comparison(row._replace(quantity=path), number_at(start, path, strict)))
                _check_unit(start, path, row.unit)
        except PathError as error:
            problems.append(Problem(row.quantity, str(error), row.line))
        before[row.quantity] += 1
    if problems:
        raise InputError(dict.fromkeys(problems), rows[0].source)
    return found


def by_cause(comparisons: Iterable[Comparison]) -> list[Comparison]:
    """Stage by stage, from inputs to checks, and within a stage the worst first."""
    return sorted(comparisons, key=lambda one: (STAGES.index(one.stage), -one.usage))


def number_at(start: Mapping[str, Any], path: str, strict: bool = True) -> float | None:
    """None where the quantity does not apply, or, unless `strict`, is out of range. Raises `PathError`."""
    try:
        value = look_up(start, path)
    except DoesNotApply:
        return None
    except PathError as error:
        if strict or not (isinstance(error, OutOfRange) or _comes_and_goes(start, path)):
            raise
        return None
    if isinstance(value, Mapping):
        raise PathError(f"is a table, not a number; add one of {', '.join(value)}")
    if isinstance(value, list):
        raise PathError("is a list, not a number; pick an entry with [0], or a place in a series with @")
    if isinstance(value, str):
        raise PathError("is text, and only numbers can be compared")
    return None if value is None else float(value)


def _comes_and_goes(start: Mapping[str, Any], path: str) -> bool:
    """Whether other values of the case's inputs might give the summary this path."""
    root = root_of(path)
    if root not in start:
        return root.removesuffix("_liquefied") in start
    check = names_in(path)[1:3]
    lacks_check = len(check) == 2 and check[0] == "checks" and check[1] not in start[root].get("checks", ())
    return lacks_check or bool(start[root].get("failure"))


def _with_known_root(start: Mapping[str, Any], path: str) -> str:
    """A path may spell the name of its analysis in letters of another width."""
    root = root_of(path)
    names = {} if root in start else {narrow(name): name for name in start}
    return names.get(narrow(root), root) + path.strip()[len(root) :]


def _paths(start: Mapping[str, Any], quantity: str, place: int, count: int) -> list[str]:
    """Those that a row stands for, where it is at `place` among `count` rows of the same quantity."""
    every = _every_path(start, quantity)
    if EVERY not in quantity or count == 1 or len(every) == 1:
        return every
    if count != len(every):
        raise PathError(f"has {count} values for {len(every)} entries; give one for each, or one for all")
    return [every[place]]


def _every_path(start: Mapping[str, Any], quantity: str) -> list[str]:
    before, star, after = quantity.partition(EVERY)
    if not star:
        return [quantity]
    try:
        count = len(look_up(start, before + EVERY))
    except DoesNotApply:
        return [quantity]
    # An empty list must not leave the row uncompared.
    return [path for index in range(count or 1) for path in _every_path(start, f"{before}[{index}]{after}")]


def _check_unit(start: Mapping[str, Any], path: str, given: str) -> None:
    unit = unit_named(given) if given else None
    if unit and not suits(unit, base := base_unit(start, path)):
        cure = f"give it in {base} or another unit of that kind" if base else "it is a ratio, so give no unit"
        raise PathError(f"cannot be in {shown(given)}; {cure}")
