"""A table of expected values, and a summary held against it."""

import math
import os
import unicodedata
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from pilefem.errors import InputError, Problem
from pilefem.inputs.messages import shown
from pilefem.results.paths import DoesNotApply, PathError, look_up, roots
from pilefem.sheets.tables import Row, read_table

_COLUMNS = ("quantity", "value", "tolerance", "origin")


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
    """One row of a table: a path into the summary, and its value in kN, m and rad."""

    quantity: str
    value: float
    tolerance: Tolerance
    origin: str = ""
    source: str | None = None
    line: int | None = None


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
        amount, relative = self.expected.tolerance
        allowed = amount * abs(self.expected.value) if relative else amount
        return abs(self.difference) / allowed if allowed else math.inf if self.difference else 0.0

    @property
    def ok(self) -> bool:
        return self.usage <= 1

    @property
    def difference_shown(self) -> str:
        """In the terms of the tolerance."""
        if self.difference is None:
            return "-"
        if self.expected.tolerance.relative and self.expected.value:
            return f"{100 * self.difference / abs(self.expected.value):+z.3f}%"
        return f"{self.difference:+z.3g}"


def read_expected(path: str | os.PathLike[str], tolerance: str = "1%") -> list[Expected]:
    """Read CSV or xlsx with columns quantity and value. `tolerance` is for rows that give none of their own."""
    default, sheet = Tolerance.read(tolerance), read_table(path, _COLUMNS, required=_COLUMNS[:2])
    rows, problems = [], []
    for row in sheet.rows:
        try:
            rows.append(_expected(row, default, sheet.source))
        except InputError as error:
            problems += [Problem(problem.key, problem.message, row.line) for problem in error.problems]
    if problems:
        raise InputError(problems, sheet.source)
    return rows


def _expected(row: Row, default: Tolerance, source: str) -> Expected:
    if "quantity" not in row:
        raise InputError.at("quantity", "is blank; give a path such as static.footing.sway")
    value = row.value("value")
    if isinstance(value, bool):
        return Expected(row.text("quantity"), float(value), Tolerance(0.0, False), row.text("origin"), source, row.line)
    tolerance = Tolerance.read(row.value("tolerance")) if "tolerance" in row else default
    return Expected(row.text("quantity"), row.number("value"), tolerance, row.text("origin"), source, row.line)


def compare(summary: Mapping[str, Any], table: Iterable[Expected]) -> list[Comparison]:
    """Worst first. Raises `InputError`, with the nearest valid names, for quantities that the summary lacks."""
    found, problems, source = [], [], None
    for row in table:
        try:
            found.append(Comparison(row, _number(roots(summary), row.quantity)))
        except PathError as error:
            problems.append(Problem(row.quantity, str(error), row.line))
            source = row.source
    if problems:
        raise InputError(problems, source)
    return sorted(found, key=lambda one: -one.usage)


def _number(analyses: Mapping[str, Any], quantity: str) -> float | None:
    try:
        value = look_up(analyses, quantity)
    except DoesNotApply:
        return None
    if isinstance(value, Mapping):
        raise PathError(f"is a table, not a number; add one of {', '.join(value)}")
    if isinstance(value, list):
        raise PathError("is a list, not a number; pick an entry with [0], or a place in a series with @")
    if isinstance(value, str):
        raise PathError("is text, and only numbers can be compared")
    return None if value is None else float(value)
