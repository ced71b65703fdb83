"""The results of a run, fresh or read from a file."""

import json
import os
from collections.abc import Mapping, Sequence
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from femcore.arrays import Array
from pilefem.case import Case, doubts
from pilefem.design.planning import plan
from pilefem.design.solving import solve_static
from pilefem.foundation.recovery.solution import Outcome, Solution
from pilefem.inputs.messages import shown, suggestion
from pilefem.results import analysis_input
from pilefem.results.brief import brief_parts, brief_summary, brief_verdict
from pilefem.results.envelope import envelope
from pilefem.results.frames import frame
from pilefem.results.kinds import arrays_of, summary_of
from pilefem.results.paths import look_up, root_of, roots
from pilefem.results.summary import Summary
from pilefem.results.verdict import verdict
from pilefem.saving import legible

if TYPE_CHECKING:
    from femcore.store import Variable
    from pilefem.results.file import Stored

SUMMARY_FORMAT = 1
_UNLISTED = "Version 0.1.0 made these results. It left out some checks without saying so; run the case again."


class Results:
    """Made by `pilefem.run` or `pilefem.read_results`. `case` is the input."""

    def __init__(self, case: Case, solutions: Mapping[str, Outcome], stored: "Stored | None" = None) -> None:
        self.case = case
        self._solutions = solutions
        self._stored = stored
        self._names = list(stored.summaries if stored else solutions)

    def __repr__(self) -> str:
        return f"<pilefem.Results of {self.case.title or self.case.source or 'a case'}: {', '.join(self._names)}>"

    def __reduce__(self) -> tuple[Any, ...]:
        """A solver cannot be pickled, so everything is worked out first."""
        return Results, (self.case, {}, self._worked_out())

    def _worked_out(self) -> "Stored":
        summaries = {name: json.dumps(self._summary(name), allow_nan=False) for name in self._names}
        arrays = {name: self._variables(name) for name in self._names}
        inputs = {name: analysis_input.to_json(self._input(name), self.case, name) for name in self._names}
        return self._head()._replace(summaries=summaries, arrays=arrays, inputs=inputs)

    def summary(self) -> dict[str, Any]:
        """What `pilefem run --json` prints: plain data in kN, m and rad, made afresh on each call."""
        analyses = {name: self._summary(name) for name in self._names}
        first_release = self._stored and self._stored.versions.get("pilefem") == "0.1.0"
        unlisted = first_release and any(run["checks"] for run in analyses.values())
        return {
            "format": SUMMARY_FORMAT,
            "title": self.case.title,
            "warnings": list(self._stored.warnings) if self._stored else doubts(self.case),
            "analyses": analyses,
            "envelope": envelope(analyses),
            "verdict": verdict(analyses, [_UNLISTED] if unlisted else []),
        }

    def __getitem__(self, path: str) -> Any:
        """The value at a path in the summary, in kN, m and rad: `results["push.footing.sway"]`.

        A path starts with an analysis, `verdict` or `envelope`. Raises `KeyError`, with the nearest valid names.
        """
        if not isinstance(path, str):
            raise TypeError(f'give a path in the summary, such as "push.footing.sway", not {shown(path)}')
        name = root_of(path)
        return look_up({name: self._summary(name)} if name in self._names else roots(self.summary()), path)

    def _roots_for(self, paths: Sequence[str]) -> dict[str, Summary]:
        """As much of `roots(summary)` as these paths need."""
        names = dict.fromkeys(map(root_of, paths))
        if not all(name in self._names for name in names):
            return roots(self.summary())
        parts = brief_parts(tuple(paths))
        return {
            name: (parts and brief_summary(self._solutions.get(name), parts)) or self._summary(name) for name in names
        }

    def _brief_verdict(self) -> Summary | None:
        return brief_verdict(self._solutions)

    def _repr_html_(self) -> str:
        # By name, since the report is drawn from results and lies above them.
        return str(import_module("pilefem.report").notebook_html(self))

    def arrays(self, analysis: str) -> dict[str, Array]:
        """Every array of one analysis, under its name in the HDF5 file: profiles at each step, springs, events."""
        variables = self._variables(self._known(analysis))
        return {name: variable.values.copy() for name, variable in variables.items() if variable.dimensions != (name,)}

    def to_dataframe(self, table: str = "analyses", analysis: str | None = None) -> Any:
        """One of the summary's tables as a pandas DataFrame, in kN, m and rad. It needs pandas.

        Args:
            table: "analyses" (a row for each), "checks", "piles", "profiles", "curve", "events", "modes", "history",
                "spectrum", "peak_motion" or "peak_strain". Piles and profiles are at the response where there is one.
            analysis: Only this one. By default the rows of all are stacked, and the first column names each.
        """
        names = self._names if analysis is None else [self._known(analysis)]
        return frame({name: self._summary(name) for name in names}, table)

    def footing_stiffness(self, analysis: str, step: int = -1) -> Array:
        """The footing's 6x6 tangent stiffness at one of the steps of `arrays`; step 0 is the unloaded state.

        It gives (Fx, Fy, Fz, Mx, My, Mz) in kN and kN m from the displacements (m) and rotations (rad) of the load
        point, in global axes with z up. Rows and columns of held rotations are zero.
        """
        solution = self._solutions.get(self._known(analysis))
        if not isinstance(solution, Solution):
            if solution or "step" not in self._variables(analysis):
                raise ValueError(f"{shown(analysis)} has no steps of load; ask a static analysis or a pushover")
            if self._summary(analysis).get("model_changed"):
                raise ValueError("the model was changed, so its case cannot give this; use the model's matrices()")
            solution = self._solved_again(analysis)
        count = len(solution.steps().factor)
        if not -count <= step < count:
            raise IndexError(f"the analysis has steps 0 to {count - 1}, not {step}")
        return solution.footing_stiffness(step)

    def _solved_again(self, analysis: str) -> Solution:
        """A file holds no laws' states, so the analysis is solved again, and must come out the same."""
        then = self._variables(analysis)["footing_sway"].values
        # A file may be of a version that solved every pile of a grid whole, and so landed on fewer events.
        for by_plane in (True, False):
            solution = solve_static(plan(self.case, analysis)._replace(by_plane=by_plane))
            now = solution.steps().footing[:, 0]
            if then.shape == now.shape and np.allclose(then, now, rtol=1e-5, atol=1e-12):
                return solution
        raise ValueError("this version takes other steps than those stored; use pilefem.run(results.case)")

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write an HDF5 file. One already there is replaced only once the new one is whole."""
        from pilefem.results import file

        def each() -> Any:
            for name in self._names:
                summary = self._summary(name)
                given = analysis_input.to_json(self._input(name, summary), self.case, name)
                yield name, given, file.as_json(summary), self._variables(name, summary)

        file.write(Path(path), self._head(), each())

    def _known(self, analysis: str) -> str:
        if analysis not in self._names:
            raise KeyError(f"no analysis is named {shown(analysis)}; {suggestion(analysis, self._names)}")
        return analysis

    def _head(self) -> "Stored":
        from pilefem.results.file import Stored, versions

        source = self.case.source and legible(Path(self.case.source).name)
        return self._stored or Stored(
            json.dumps(self.case.to_dict()), source, versions(), doubts(self.case), {}, {}, {}
        )

    def _input(self, name: str, summary: Summary | None = None) -> analysis_input.AnalysisInput:
        if not self._stored:
            unconfirmed = (summary or self._summary(name))["unconfirmed"]
            return analysis_input.input_of(self._solutions[name].group.loading, unconfirmed)
        if name in self._stored.inputs:
            return analysis_input.from_json(self._stored.inputs[name], self.case, name)
        from pilefem.results.migration import input_of_version_0_1

        return input_of_version_0_1(self.case, name, self._stored.summaries[name], self._stored.arrays[name])

    def _working(self, name: str) -> dict[str, Array]:
        """The `working_` columns of `arrays`, without the time that the profiles of every step take."""
        from pilefem.results.arrays import working_table

        variables = self._stored.arrays[name] if self._stored else working_table(self._solutions[name])
        return {key: variable.values for key, variable in variables.items() if key.startswith("working_")}

    def _summary(self, name: str) -> Summary:
        return json.loads(self._stored.summaries[name]) if self._stored else summary_of(self._solutions[name])

    def _variables(self, name: str, summary: Summary | None = None) -> dict[str, "Variable"]:
        if self._stored:
            return self._stored.arrays[name]
        return arrays_of(self._solutions[name], summary or self._summary(name))


class NoEquilibrium(RuntimeError):
    """A load is more than the foundation can carry. `results` holds every analysis, with the steps that converged."""

    def __init__(self, message: str, results: Results) -> None:
        super().__init__(message)
        self.results = results

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (str(self), self.results)


def read_results(path: str | os.PathLike[str]) -> Results:
    """Read a file that `Results.save` or `pilefem run` wrote. Raises `InputError` if it is anything else.

    Args:
        path: The HDF5 file.

    Examples:
        >>> import pilefem
        >>> case = pilefem.load("pile.toml")
        >>> pilefem.run(case).save("pile.h5")
        >>> round(pilefem.read_results("pile.h5")["wind.piles[0].head.shear"])
        100
    """
    from pilefem.results import file

    stored = file.read(Path(path))
    return Results(Case.from_dict(json.loads(stored.case), path), {}, stored)
