"""What a worker does: try a few cases to find slips in the study, then solve batches."""

import os
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from femcore.sharing import Kept
from pilefem.case import Case
from pilefem.case.variants.variation import Variation, renaming_files
from pilefem.errors import InputError, Problem
from pilefem.inputs.messages import raise_if_any, refusal
from pilefem.job import build_ahead, plans, solve
from pilefem.plugins import load_plugins
from pilefem.results import NoEquilibrium, Results
from pilefem.results.paths import WHOLE_CASE, PathError, root_of
from pilefem.study.batch import ERROR, INVALID, NO_EQUILIBRIUM, SOLVED, Batch, Collector, Row
from pilefem.study.outputs import VERDICT, does_not_apply, is_trustworthy, pick
from pilefem.study.quantities import QUANTITIES, quantities_of
from pilefem.study.workers.job import Job, software

_TRIALS = 12
_TRIAL_SECONDS = 2.0
_MOST_VALUES = 200_000  # in a batch
_MOST_AHEAD = 32
_AHEAD_SECONDS = 0.1


class _Outcome(NamedTuple):
    """A case's status and reason, and what its last stage made: None once it can go no further."""

    status: int
    reason: str
    made: Any


class _Read(NamedTuple):
    """As much as the study's paths need of what they `start` with, and the case's `verdict` if it has one."""

    start: dict[str, Any]
    verdict: dict[str, Any] | None


class Solver:
    """`folder` is this worker's own, for its copies of the study's files."""

    def __init__(self, job: Job, folder: Path) -> None:
        if (here := software()) != job.software:
            names = sorted({name for name, _ in here.items() ^ job.software.items()})
            raise refusal(f"a worker differs from this machine in {', '.join(names)}; install the same on both")
        self._paths = job.kept
        self._folder = folder
        self._copies: list[Path] = []
        self._geometry: Kept = {}
        if job.plugins:
            load_plugins([self._copy(name, content) for name, content in job.plugins])
        locate = {name: str(self._copy(name, content)) for name, content in job.files.items()}.__getitem__
        try:
            base = Case.from_dict(renaming_files(job.case, locate))
        except InputError as error:
            cure = "workers know only the plug-ins that are installed or given to the study"
            raise refusal(f"a worker cannot read the case ({self._one_line(error)}); {cure}") from None
        self.variation = Variation(base, job.keys, locate, job.parameters)
        self._with_quantities = QUANTITIES in job.kept and QUANTITIES not in base.analyses
        self._in_summary = [path for path in job.kept if root_of(path) != QUANTITIES or not self._with_quantities]

    def trial(self, rows: Mapping[int, Row]) -> list[Batch]:
        """Solve a few of these cases, by their numbers, until each path has been seen in one.

        Raises `InputError` for a fault that all the variants share, or a path that none of those solved has.
        """
        unseen = self._in_summary
        faults: dict[str, str] = {}
        excused: set[str] = set()
        batches: list[Batch] = []
        deadline = None
        for number, analyses in self._candidates(rows):
            may_have = {*analyses, *WHOLE_CASE} if len(batches) < _TRIALS or number is None else set()
            if not batches or any(root_of(path) in may_have for path in unseen):
                (outcome,) = self._solved([self.variation.base if number is None else rows[number]])
                if number is not None:
                    collector = Collector(number)
                    self._collect(collector, rows[number], outcome)
                    batches.append(collector.batch())
                if outcome.made:
                    unseen = [path for path in unseen if not _is_seen(outcome, path, faults, excused)]
                    deadline = deadline or time.monotonic() + _TRIAL_SECONDS
            in_doubt = any(path in faults and path not in excused for path in unseen)
            if deadline and (not unseen or (not in_doubt and time.monotonic() > deadline)):
                break
        raise_if_any(Problem(self._paths[path], faults[path]) for path in unseen if path in faults.keys() - excused)
        return batches

    def batch(self, start: int, rows: Sequence[Row], seconds: float) -> tuple[Batch, float]:
        """As many of the cases as fit in `seconds`, at least one, and the time that they took."""
        began = time.monotonic()
        collector = Collector(start)
        for row, outcome in zip(rows, self._solved(rows), strict=True):
            self._collect(collector, row, outcome)
            if time.monotonic() - began > seconds or collector.size > _MOST_VALUES:
                break
        return collector.batch(), time.monotonic() - began

    def _collect(self, collector: Collector, row: Row, outcome: _Outcome) -> None:
        outputs: dict[str, tuple[int, Any]] = {}
        if outcome.made:
            start, verdict = outcome.made
            for place, path in enumerate(self._paths):
                try:
                    picked = pick(start, path)
                except PathError:
                    continue
                for name, value in picked.items():
                    if outcome.status == SOLVED or is_trustworthy(start, name):
                        outputs.setdefault(name, (place, value))
            for name, value in pick({VERDICT: verdict}, VERDICT).items() if verdict else ():
                outputs.setdefault(name, (len(self._paths), value))
        collector.add(row, outcome.status, outcome.reason, outputs)

    def _solved(self, given: Iterable[Case | Row]) -> Iterator[_Outcome]:
        """Each that gets to the end has made a `_Read`."""
        stages: tuple[Callable[[Any], Any], ...] = (
            lambda one: one if isinstance(one, Case) else self.variation.case(one),
            lambda case: (case, plans(case)),
            lambda planned: (*planned, None, build_ahead(planned[0], planned[1], self._geometry)),
            lambda built: solve(*built),
            self._read,
        )
        outcomes: Iterator[_Outcome] = (_Outcome(SOLVED, "", one) for one in given)
        for stage in stages:
            outcomes = _worked_ahead(map(partial(self._through, stage), outcomes))
        return outcomes

    def _read(self, results: Results) -> _Read:
        read = _Read(results._roots_for(self._in_summary), results._brief_verdict())
        if self._with_quantities:
            read.start[QUANTITIES] = quantities_of(results.case)
        return read

    def _through(self, stage: Callable[[Any], Any], before: _Outcome) -> _Outcome:
        if before.made is None:
            return before
        try:
            return _Outcome(before.status, before.reason, stage(before.made))
        except NoEquilibrium as error:
            return _Outcome(NO_EQUILIBRIUM, self._one_line(error), error.results)
        except InputError as error:
            return _Outcome(INVALID, self._one_line(error), None)
        except (OSError, MemoryError):
            raise  # the machine's fault, which must not be recorded as the case's
        except Exception as error:
            return _Outcome(ERROR, f"{type(error).__name__}: {self._one_line(error)}", None)

    def _candidates(self, rows: Mapping[int, Row]) -> Iterator[tuple[int | None, Iterable[str]]]:
        """The number of each valid variant with its analyses, and last None for the case itself."""
        shared: list[Problem] | None = None
        for number, row in rows.items():
            try:
                planned = plans(self.variation.case(row))
            except InputError as error:
                before = None if shared is None else set(map(_fault, shared))
                shared = [one for one in error.problems if before is None or _fault(one) in before]
            except Exception:
                shared = []  # it gets its status when its turn comes
            else:
                shared = []
                yield number, planned
        told = (self._one_line(InputError([problem])) for problem in shared or ())
        raise_if_any(Problem("vary", f"no case tried is valid: {text}") for text in told)
        yield None, map(root_of, self._paths)

    def _copy(self, name: str, content: bytes) -> Path:
        """Under its own name, from which a reader may tell the format."""
        path = self._folder / str(len(self._copies)) / name.replace("\\", "/").rpartition("/")[2]
        path.parent.mkdir(parents=True, mode=0o700)
        path.write_bytes(content)
        self._copies.append(path)
        return path

    def _one_line(self, error: Exception) -> str:
        """The error's text, the same from any worker."""
        text = str(error)
        for path in self._copies:
            text = text.replace(f"{path.parent}{os.sep}", "")
        return " | ".join(text.replace("\0", "").splitlines())


def _is_seen(outcome: _Outcome, path: str, faults: dict[str, str], excused: set[str]) -> bool:
    """Whether a solved case has the path. If it has not, that is noted as a fault or excused."""
    start = outcome.made.start
    try:
        pick(start, path)
    except PathError as error:
        # Checks and a response are given only by an analysis that was solved.
        needs_solution = {"checks", "response"} & set(path.split(".")) or "@" in path
        if does_not_apply(start, path):
            excused.add(path)
        elif root_of(path) in start and (outcome.status == SOLVED or not needs_solution):
            faults.setdefault(path, str(error))
        return False
    return True


def _worked_ahead(outcomes: Iterator[_Outcome]) -> Iterator[_Outcome]:
    """Works a few cases ahead. One stage's code then stays in the processor's caches, which saves a small case a tenth.

    The limit on time keeps large cases from piling up in memory.
    """
    ready: deque[_Outcome] = deque()
    while True:
        deadline = time.monotonic() + _AHEAD_SECONDS
        for _ in range(_MOST_AHEAD):
            ready.extend(islice(outcomes, 1))
            if time.monotonic() > deadline:
                break
        if not ready:
            return
        while ready:
            yield ready.popleft()


def _fault(problem: Problem) -> tuple[str, str]:
    """Without the cure, which may depend on other values."""
    return problem.key, problem.message.partition(";")[0]
