"""Variants of a case, solved only as far as some paths of the summary need."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from femcore import LawError
from femcore.arrays import Array
from pilefem.case import Case
from pilefem.design.planning import plan
from pilefem.design.schedule import schedule
from pilefem.errors import InputError
from pilefem.foundation.planning.mesh import Cuts
from pilefem.foundation.planning.plan import Plan
from pilefem.job import solve
from pilefem.results import NoEquilibrium
from pilefem.results.paths import WHOLE_CASE, PathError, look_up, root_of

Changes = Mapping[str, Any]  # as `Case.replace` takes them

# What an analysis that lost equilibrium still gives truly.
_BEFORE_FAILURE = (".curve.", ".springs.", ".sections[", ".bending.", ".loads.", ".peak_factor", ".yield.")


class _Solved(NamedTuple):
    """The values of one variant so far, by the number of their path, and each pile's mesh, by analysis."""

    values: dict[int, float]
    meshes: dict[str, list[Cuts]]


class Trials:
    """No analysis of a variant is solved twice. `count` is the number of variants that were tried."""

    def __init__(self, case: Case, paths: Sequence[str]) -> None:
        self.case = case
        self.paths = list(paths)
        self._roots = [root_of(path) for path in paths]
        self._solved: dict[str, _Solved] = {}

    @property
    def count(self) -> int:
        return len(self._solved)

    def values(self, changes: Changes, rows: Sequence[int] | None = None, mesh_of: Changes | None = None) -> Array:
        """The value of each path in a variant, or of those numbered in `rows`.

        It is NaN where it does not apply, where there is no equilibrium, and in a variant that is not valid.
        `mesh_of` is a variant, already solved, whose numbers of elements are kept. A small change then shows its own
        effect alone, with no jump of the automatic mesh.
        """
        rows = range(len(self.paths)) if rows is None else rows
        solved = self._solved.setdefault(repr((changes, mesh_of)), _Solved({}, {}))
        if roots := {self._roots[row] for row in rows if row not in solved.values}:
            held = {} if mesh_of is None else self._solved[repr((mesh_of, None))].meshes
            wanted = [row for row, root in enumerate(self._roots) if root in roots]
            start = self._solve(changes, [self.paths[row] for row in wanted], held, solved.meshes)
            solved.values.update({row: _number(start, self.paths[row]) for row in wanted})
        return np.array([solved.values[row] for row in rows])

    def is_valid(self, changes: Changes) -> bool:
        """Whether a case can have these values. It is far quicker than solving."""
        try:
            self.case.replace(changes)
        except InputError:
            return False
        return True

    def _solve(
        self, changes: Changes, paths: list[str], held: Mapping[str, list[Cuts]], meshes: dict[str, list[Cuts]]
    ) -> dict[str, Any]:
        """All that the paths start with. The meshes that were used are added to `meshes`."""
        roots = set(map(root_of, paths))
        try:
            with np.errstate(all="ignore"):
                case = self.case.replace(changes) if changes else self.case
                runs = schedule(case)
                whole = any(name in roots and name not in runs for name in WHOLE_CASE)
                planned = {
                    name: _with_mesh(plan(case, name, scheduled=run), held.get(name, []))
                    for name, run in runs.items()
                    if whole or name in roots
                }
                meshes |= {name: list(one.cuts.values()) for name, one in planned.items()}
                try:
                    results = solve(case, planned)
                except NoEquilibrium as error:
                    results = error.results
                return results._roots_for(paths)
        # A search strays into values that no rule expects. InputError is a ValueError.
        except (ValueError, ArithmeticError, LawError):
            return {}


def _with_mesh(planned: Plan, held: list[Cuts]) -> Plan:
    """Nodes still follow the boundaries. A pile that has gained or lost a boundary keeps its own mesh."""
    if len(held) != len(planned.cuts):
        return planned
    cuts = {
        pile: own._replace(counts=old.counts) if len(old.counts) == len(own.counts) else own
        for (pile, own), old in zip(planned.cuts.items(), held, strict=True)
    }
    return planned._replace(cuts=cuts)


def _number(start: Mapping[str, Any], path: str) -> float:
    if start.get(root_of(path), {}).get("failure") and not any(part in path for part in _BEFORE_FAILURE):
        return math.nan
    try:
        value = look_up(start, path)
    except PathError:
        return math.nan
    return float(value) if isinstance(value, int | float) else math.nan
