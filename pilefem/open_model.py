"""A case's analysis as a femcore model that the user may add to, and solve to ordinary results."""

import hashlib
import json
from collections.abc import Callable, Mapping
from dataclasses import replace
from types import MappingProxyType
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

import elements
import femcore
from femcore.arrays import Array
from pilefem.case import Case, TimeHistory
from pilefem.case.files.reader import placed_in_files
from pilefem.case.options import AnalysisOptions
from pilefem.design import solving
from pilefem.design.planning import plan
from pilefem.design.schedule import schedule
from pilefem.errors import InputError, Problem
from pilefem.foundation.actions.kinds import Inertia
from pilefem.foundation.model.frame import Frame
from pilefem.foundation.model.joining import joined
from pilefem.foundation.model.loads import frame_load
from pilefem.foundation.model.shafts import Shafts
from pilefem.foundation.planning.free_heads import FREE_HEAD
from pilefem.foundation.planning.plan import Plan
from pilefem.foundation.recovery.solution import Outcome, Solution
from pilefem.foundation.solve.together import Records, solve_together
from pilefem.foundation.standard import Judge, Progress, Solve
from pilefem.inputs.messages import shown, suggestion
from pilefem.results import NoEquilibrium, Results

CHANGED = "the model was changed in Python, so the case alone does not give these results"
# The keys of an analysis that say how the whole model is driven, and so must be the same for all of its foundations.
_SHARED = "type hold push load control target targets steps element solver direction count damping substeps".split()  # noqa: SIM905


class Shaft(NamedTuple):
    """A pile, or a pier, from its top down: its `nodes`, and each one's `distances` from the top and `depths` below
    the ground surface (m). Member `i` of `members` runs up from node `i + 1` to node `i`."""

    nodes: Array
    members: elements.Members
    distances: Array
    depths: Array


class Foundation(NamedTuple):
    """A foundation in an `OpenModel`: the node at its `footing`'s load point, its `piles` in order, and any `pier`."""

    footing: int
    piles: tuple[Shaft, ...]
    pier: Shaft | None


class Matrices(NamedTuple):
    """`stiffness` (kN, m, rad) and `mass` (t, m) as scipy.sparse matrices.

    Row `i` is the movement of `nodes[i]` along `vectors[i]`, of three global displacements and three rotations.
    """

    stiffness: Any
    mass: Any
    nodes: Array
    vectors: Array


def build(case: Case, analysis: str | None = None) -> "OpenModel":
    """Build one analysis of a case into a finite-element model, and hand it over unsolved.

    `analysis` names a static analysis, a pushover, a load history, a modal analysis or a time history. It may be left
    out if the case has only one. Raises `InputError` for an analysis that is not one model of finite elements.

    Args:
        case: The case, as `pilefem.load` gives it.
        analysis: The name of the analysis.

    Examples:
        >>> import elements, materials, pilefem
        >>> model = pilefem.build(pilefem.load("pile.toml"), "wind")
        >>> strut = model.add(elements.spring(model.foundations[0].footing, (0,), materials.linear, [5e4]))
        >>> round(model.solve()["wind.footing.sway"], 4)
        0.0015
    """
    return OpenModel(case, analysis)


class OpenModel(femcore.Model):
    """A `femcore.Model` that holds every pile of one or more `foundations`. `pilefem.build` makes it.

    `loads` has a `femcore.Load` for each load that the analysis names. What is put into it acts with that load.
    The first footing's load point is at (0, 0, 0), and z is up. Units are kN, m, t and rad.
    """

    def __init__(self, case: Case, analysis: str | None = None) -> None:
        super().__init__()
        first = _plan(case, analysis)
        self.foundations: tuple[Foundation, ...] = ()
        names = [name for _, name in first.loading.analysis.named_loads()]
        self.loads: Mapping[str, femcore.Load] = MappingProxyType({name: femcore.Load() for name in names})
        self._frames: list[Frame] = []
        self._case_loads = [femcore.Load() for _ in first.loading.loads]
        self._case_blocks: set[femcore.Block] = set()
        self._case_holds: list[tuple[slice, Array]] = []
        self._records = Records({}, {})
        self._add_foundation(first, np.zeros(3))
        self._as_built = self._fingerprint()

    def place(self, case: Case, at: ArrayLike, analysis: str | None = None) -> Foundation:
        """Add another foundation, with its footing's load point `at` (x, y, z) in m, and return it.

        It keeps its own ground and its own loads. Its `analysis` has the first one's name unless another is given, and
        must drive the model in the same way: with the same type, names of loads, control, motion and inertia.
        """
        point = np.array(at, float)
        first = self._frames[0].plan
        if point.shape != (3,) or not np.isfinite(point).all():
            raise ValueError(f"at is the footing's x, y and z in m, not {at!r}")
        planned = _plan(case, analysis or first.loading.name)
        if problems := _differences(first, planned):
            raise placed_in_files(problems, case)
        return self._add_foundation(planned, point)

    def record_movement(self, name: str, node: int, vector: ArrayLike) -> None:
        """Have the results list, under `recorded.NAME`, how far a node moves (m or rad).

        `vector` weighs its three global displacements and three rotations, so that (0, 1, 0, 0, 0, 0) reads y.
        """
        weights = np.array(vector, float)
        if weights.shape != (6,):
            raise ValueError(f"vector has three global displacements and three rotations, not {vector!r}")
        self._records.movements[self._new_name(name)] = (int(self.numbers(node)), weights)

    def record_force(self, name: str, block: femcore.Block, point: int = 0, component: int = 0) -> None:
        """Have the results list, under `recorded.NAME`, one `component` of the force at one `point` of a block.

        It is in the unit of the block's law, such as kN or kN m.
        """
        if self._frames[0].analysis.type == "modal":
            raise ValueError("a mode has no size, and so no forces; record a movement")
        components = block.shape.shape[1]
        if block not in self.blocks or not (0 <= point < len(block) and 0 <= component < components):
            raise ValueError(f"give a block of this model, a point below {len(block)}, a component below {components}")
        gauge = femcore.Gauges(1, "signed")
        gauge.add(block, "force", [0], np.eye(components)[component], np.array([point]))
        self._records.forces[self._new_name(name)] = gauge

    def matrices(self) -> Matrices:
        """The stiffness and mass of the whole model at rest, on each freedom that is neither held nor unused."""
        model = self._joined()[0].model
        count = len(model.position)
        system = femcore.System(model, [], movable=(np.arange(count).repeat(6), np.tile(np.eye(6), (count, 1))))
        root = system.mass_root()
        stiffness = system.tangent().tocsr()
        mass = (root.T @ root).tocsr()
        used = np.flatnonzero(abs(stiffness.diagonal()) + mass.diagonal())
        nodes, vectors = system.freedoms()
        return Matrices(stiffness[used][:, used], mass[used][:, used], nodes[used], vectors[used])

    def solve(self, *, progress: Callable[[float], None] | None = None) -> Results:
        """Solve the analysis on the model as it now is. It can then be changed and solved again.

        `progress` is told the share that is done. Raises `NoEquilibrium`, which carries the results, for a load beyond
        capacity. A model with several foundations takes `solve_each`.
        """
        if len(self.foundations) > 1:
            raise ValueError("this model has several foundations; solve_each gives the results of each")
        return self.solve_each(progress=progress)[0]

    def solve_each(self, *, progress: Progress = None) -> list[Results]:
        """Solve the whole model once, and give the results of each of its `foundations`.

        A pushover is controlled at the first. `NoEquilibrium` carries the first one's results.
        """
        added = any(
            load.forces or load.supports or load.imposed or any(load.acceleration) for load in self.loads.values()
        )
        changed = added or self._fingerprint() != self._as_built
        frames = self._joined()
        for frame in frames:
            frame.plan = _afresh(frame.plan, changed, alone=len(frames) == 1)
        names = frames[0].loading.load_names
        loads = [_sum(load, self.loads.get(name)) for name, load in zip(names, self._case_loads, strict=True)]
        if frames[0].loading.dynamic:
            loads[-1] = self._case_loads[-1]
        try:
            outcomes, recorded = solve_together(frames, loads, self._records, progress)
            for frame, outcome in zip(frames, outcomes, strict=True):
                solving.check(frame.plan, outcome)
        except InputError as error:
            raise placed_in_files(error.problems, frames[0].loading.case) from None
        results = [_results(outcome, changed, recorded) for outcome in outcomes]
        if outcomes[0].failure:
            raise NoEquilibrium(f"{frames[0].loading.label}: {outcomes[0].failure}", results[0])
        return results

    def _add_foundation(self, planned: Plan, at: Array) -> Foundation:
        first_node = len(self.position)
        first_block = len(self.blocks)
        frame = Frame(planned, merge=False, into=self)
        for load, actions in zip(self._case_loads, frame.actions, strict=True):
            # One acceleration of the base moves every mass in the model.
            frame_load(frame, [one for one in actions if not (self._frames and isinstance(one, Inertia))], load)
        own = slice(first_node, len(self.position))
        self.position[own] += at
        self._frames.append(frame)
        self._case_blocks.update(self.blocks[first_block:])
        self._case_holds.append((own, self.fixed[own] | self.tied[own]))
        piles = _shafts(frame.piles) if frame.piles else ()
        pier = _shafts(frame.pier)[0] if frame.pier else None
        self.foundations += (Foundation(frame.slab.node, piles, pier),)
        return self.foundations[-1]

    def _joined(self) -> list[Frame]:
        held = self.fixed | self.tied
        for nodes, by_case in self._case_holds:
            held[nodes] &= ~by_case
        blocks = [block for block in self.blocks if block not in self._case_blocks]
        return joined(self, self._frames, blocks, list(self.loads.values()), held)

    def _new_name(self, name: str) -> str:
        if (
            not (isinstance(name, str) and name.isidentifier())
            or name in self._records.movements | self._records.forces
        ):
            raise ValueError(f"{name!r} cannot name a record; give a new name of letters, digits and underscores")
        return name

    def _fingerprint(self) -> bytes:
        digest = hashlib.sha256()
        for array in (self.position, self.axes, self.fixed, self.tied, self.master):
            digest.update(array.tobytes())
        for block in self.blocks:
            digest.update(f"{id(block.law)} {block.independent}".encode())
            for array in (block.nodes, block.shape, block.weight, block.params, block.axes):
                digest.update(array.tobytes())
        return digest.digest()


def _plan(case: Case, name: str | None) -> Plan:
    if not isinstance(case, Case):
        raise TypeError(f"expected a Case, not {type(case).__name__}; read a file with pilefem.load(path) first")
    try:
        runs = schedule(case)
        if name is None and len(runs) == 1:
            (name,) = runs
        if name is None or name not in runs:
            fault = "missing" if name is None else f"none is named {shown(name)}"
            raise InputError.at("analysis", f"{fault}; {suggestion(name, runs)}")
        run = runs[name]
        if not isinstance(run.analysis, AnalysisOptions) or run.analysis.type == "buckling":
            cure = "name a static analysis, a pushover, a load history, a modal analysis or a time history"
            raise InputError.at(f"{run.key}.type", f"{shown(run.analysis.type)} cannot be opened; {cure}")
        for key, usual in (("method", "fe"), ("foundation", "piles")):
            if getattr(run.analysis, key, usual) != usual:
                raise InputError.at(f"{run.key}.{key}", "gives no model of the piles to open; remove it")
        planned = solving.settled(plan(case, name, scheduled=run))
        if planned.group.ring_forces:
            fault = "capping rings follow the axial forces, which takes a model for each trial"
            raise InputError.at(run.key, f"{fault}; give the forces as axial on a load")
    except InputError as error:
        raise placed_in_files(error.problems, case) from None
    return planned


def _differences(first: Plan, other: Plan) -> list[Problem]:
    """What keeps a foundation from being solved in one model with the first."""
    ours = first.loading.analysis
    theirs = other.loading.analysis
    key = other.loading.key
    differ = [name for name in _SHARED if getattr(ours, name, None) != getattr(theirs, name, None)]
    if first.excitation and other.excitation:
        assert isinstance(ours, TimeHistory) and isinstance(theirs, TimeHistory)  # noqa: PT018
        if ours.free_field or theirs.free_field:
            return [Problem(f"{key}.free_field", "would give each foundation a base of its own; remove it")]
        same = np.array_equal(first.excitation.acceleration, other.excitation.acceleration)
        differ += [] if same and first.excitation.interval == other.excitation.interval else ["motion"]
    if differ:
        return [Problem(f"{key}.{differ[0]}", "differs from that of the model's first foundation; make them the same")]
    stages = zip(other.loading.load_names, first.loading.actions, other.loading.actions, strict=True)
    return [
        Problem(f"loads.{name}.inertia", "acts on every mass in the model; give it as the first foundation does")
        for name, ours, theirs in stages
        if [one for one in ours if isinstance(one, Inertia)] != [one for one in theirs if isinstance(one, Inertia)]
    ]


def _shafts(shafts: Shafts) -> tuple[Shaft, ...]:
    found = []
    for index, pile in enumerate(shafts.modelled):
        places = np.arange(shafts.heads[index], shafts.tips[index] + 1)
        distances = shafts.distance[places]
        depths = pile.springs.head_depth + distances * pile.springs.cos_batter
        found.append(Shaft(shafts.nodes[places], shafts.members[places[:-1] - index], distances, depths))
    return tuple(found)


def _sum(*loads: femcore.Load | None) -> femcore.Load:
    whole = femcore.Load()
    for load in filter(None, loads):
        whole.forces += load.forces
        whole.supports += load.supports
        whole.imposed += load.imposed
        whole.accelerate(load.acceleration)
    return whole


class _NeedsAnotherModel(Exception):
    """A check asks for the foundation to be solved again from its case."""


def _afresh(planned: Plan, changed: bool, alone: bool) -> Plan:
    """The plan for one more solution, with only those checks that can be made on this model."""
    warnings = {text: None for text in planned.group.warnings if not (changed and FREE_HEAD in text)}
    planned = planned._replace(group=replace(planned.group, warnings=warnings))
    if not changed:
        return planned
    planned.group.warn(planned.loading.key, CHANGED)
    if planned.loading.given_axial:
        planned.group.warn(planned.loading.key, "the piles' axial forces are those given, whatever was added")
    judges = {one.judge: _on_this_model(one.judge) for one in planned.requirements if one.judge}
    requirements = [replace(one, judge=judges[one.judge]) if one.judge else one for one in planned.requirements]
    if planned.loading.pushover and not alone:
        reason = "the standard's method is for one foundation alone"
        requirements = [
            replace(one, judge=None, push=None, reason=reason) if one.checks else one for one in requirements
        ]
    return planned._replace(requirements=tuple(requirements))


def _on_this_model(judge: Judge) -> Judge:
    def refuse(_: object) -> Solution:
        raise _NeedsAnotherModel

    def judged(solution: Solution, _: Solve) -> None:
        try:
            judge(solution, refuse)
        except _NeedsAnotherModel:
            line = "A case that the standard derives from this one is not checked: it would lack what was added."
            solution.not_checked[line] = None

    return judged


def _results(outcome: Outcome, changed: bool, recorded: Mapping[str, list[float]]) -> Results:
    """Everything is worked out now, as the model may change again."""
    loading = outcome.group.loading
    if outcome.checks and changed:
        outcome.not_checked["What was added to the model is not checked: no rule is known for it."] = None
    if outcome.checks and len(schedule(loading.case)) > 1:
        outcome.not_checked["The rest of the case is not checked: only this analysis was solved."] = None
    stored = Results(loading.case, {loading.name: outcome})._worked_out()
    summary = json.loads(stored.summaries[loading.name])
    if changed:
        summary["model_changed"] = True
        if "footing_stiffness" in summary:
            summary["footing_stiffness"] = None  # it is worked out from the piles of the case alone
    if recorded:
        summary["recorded"] = recorded
    return Results(loading.case, {}, stored._replace(summaries={loading.name: json.dumps(summary, allow_nan=False)}))
