"""The model that is exported: every pile of one analysis, with the springs that its solution ended with."""

from collections.abc import Iterator
from contextlib import contextmanager
from copy import copy
from dataclasses import replace

import numpy as np

from femcore.arrays import Array
from pilefem.case import Case
from pilefem.case.files.reader import placed_in_files
from pilefem.design.planning import plan_with_piles
from pilefem.design.schedule import schedule
from pilefem.design.solving import solve_static
from pilefem.errors import InputError
from pilefem.foundation.actions.kinds import GroundMovement
from pilefem.foundation.model.frame import Frame
from pilefem.foundation.model.symmetry import stays_in_plane
from pilefem.foundation.planning.plan import Plan, plan_group
from pilefem.foundation.springs.derivation import Group
from pilefem.inputs.messages import listed


@contextmanager
def placing_problems(case: Case) -> Iterator[None]:
    """An `InputError` in the block gets the name of the case's file."""
    try:
        yield
    except InputError as error:
        raise placed_in_files(error.problems, case) from None


class Exported:
    """Solves the analysis, since capping rings and some pushes depend on the solution, and builds its whole `frame`.

    With `fine`, a mesh that is coarser than the default one is divided, as springs at nodes need.
    `notes` are the ways in which the export differs from the analysis.
    """

    def __init__(self, case: Case, analysis: str | None, fine: bool) -> None:
        self.planned = _static_plan(case, analysis)
        self.solution = solve_static(self.planned)
        self.notes: dict[str, None] = {}  # as an ordered set
        self.loading = self.planned.loading
        given = self.loading.analysis
        if self.planned.classical:
            self.note(
                f'The case solves by the method "{self.loading.method}". This is a frame on the same springs, so it '
                "does not make that method's simplifications."
            )
        if given.element != "converged":
            self.note(f'The case asks for the element "{given.element}". These beams converge to the true solution.')
        plan = plan_group(self._group(given.element_length))
        if fine and given.element_length:
            refine = -(-plan_group(self._group(None)).elements // plan.elements)
            plan = plan_group(plan.group, refine)._replace(refine=1)
        self.frame = Frame(plan, merge=False)
        self.planar = stays_in_plane(plan.group, [action for actions in self.frame.actions for action in actions])
        self.movements = [[one for one in actions if isinstance(one, GroundMovement)] for actions in self.frame.actions]

    def _group(self, element_length: float | None) -> Group:
        changes: dict[str, object] = {"element": "converged", "element_length": element_length}
        if self.planned.classical:
            changes["method"] = "fe"
        group = copy(self.solution.group)
        group.loading = replace(self.loading, analysis=self.loading.analysis.model_copy(update=changes))
        return group

    def note(self, text: str) -> None:
        self.notes[text] = None

    def final_deflection(self, pile: int, distance: Array) -> Array:
        """The size of a pile's deflection from the ground (m) in the solution, at these distances (m) from its head."""
        assert self.frame.piles
        state = self.solution.state().piles[pile]
        moved = np.column_stack(
            [np.interp(distance, state.stations.distance, v) for v in state.profile["deflection"].T]
        )
        springs = self.frame.plan.group.piles[pile]
        factors = [*[1.0] * (len(self.movements) - 1), self.solution.steps().factor[-1]]
        for factor, movements in zip(factors, self.movements, strict=True):
            for movement in movements:
                ground = movement.at(springs.head_depth + springs.cos_batter * distance)
                moved -= factor * ground @ self.frame.piles.result_axes[pile].T
        return np.hypot(*moved.T)


def _static_plan(case: Case, analysis: str | None) -> Plan:
    runs = schedule(case) if isinstance(case, Case) else {}
    static = [name for name, run in runs.items() if run.analysis.type in ("static", "pushover", "load-history")]
    chosen = analysis or next(iter(static or runs), None)
    if chosen and chosen in runs and chosen not in static:
        cure = f"choose from {listed(static)}" if static else "add one to the case"
        fault = (
            f'is of the type "{runs[chosen].analysis.type}", but only a static analysis, a pushover or a load history'
        )
        raise InputError.at(runs[chosen].key, f"{fault} can be exported; {cure}")
    return plan_with_piles(case, chosen)
