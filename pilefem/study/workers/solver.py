"""What a worker does: try a few cases to find slips in the study, then solve batches."""

import os
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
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
from pilefem.results.paths import PathError
from pilefem.study.outputs import does_not_apply, is_trustworthy, pick
from pilefem.study.storage.batch import ERROR, INVALID, NO_EQUILIBRIUM, SOLVED, Batch, Collector
from pilefem.study.workers.job import Job, software

Row = Sequence[Any]

_TRIALS = 12
_TRIAL_SECONDS = 2.0
_MOST_VALUES = 200_000
_MOST_AHEAD, _AHEAD_SECONDS = 32, 0.1


class _Outcome(NamedTuple):
    """A case's status and reason, and what its last stage made: None once it can go no further."""

    status: int
    reason: str
    made: Any


class Solver:
    """`folder` is this worker's own, for its copies of the study's files."""

    def __init__(self, job: Job, folder: Path) -> None:
        if (here := software()) != job.software:
            names = sorted({name for name, _ in here.items() ^ job.software.items()})
            raise refusal(f"a worker differs from this machine in {', '.join(names)}; install the same on both")
        self.outputs, self._folder = job.outputs, folder
        self._copies: list[Path] = []
        self._kept: Kept = {}
        if job.plugins:
            load_plugins([self._copy(name, content) for name, content in job.plugins])
        files = {name: str(self._copy(name, content)) for name, content in job.files.items()}
        try:
            self.variation = Variation(
                Case.from_dict(renaming_files(job.case, files.__getitem__)), job.keys, files.__getitem__
            )
        except InputError as error:
            cure = "workers know only the plug-ins that are installed or given to the study"
            raise refusal(f"a worker cannot read the case ({self._one_line(error)}); {cure}") from None

    def trial(self, rows: Sequence[Row]) -> None:
        """Raises `InputError` for a fault that all these variants share, or an output that none of them has."""
        unseen = dict(enumerate(self.outputs))
        faults: dict[int, str] = {}
        excused: set[int] = set()
        deadline = None
        for case in [*islice(self._valid(rows), _TRIALS), self.variation.base]:
            ((status, _, analyses),) = self._solved([case])
            if status not in (SOLVED, NO_EQUILIBRIUM):
                continue
            for number, path in list(unseen.items()):
                try:
                    pick(analyses, path)
                    del unseen[number]
                except PathError as error:
                    if does_not_apply(analyses, path):
                        excused.add(number)
                    # A verdict is given only on an analysis that was solved.
                    elif status == SOLVED or (not {"checks", "response"} & set(path.split(".")) and "@" not in path):
                        faults.setdefault(number, str(error))
            deadline = deadline or time.monotonic() + _TRIAL_SECONDS
            if not unseen or (unseen.keys() <= excused and time.monotonic() > deadline):
                break
        raise_if_any(Problem(f"outputs[{n}]", faults[n]) for n in unseen if n in faults and n not in excused)

    def batch(self, start: int, rows: Sequence[Row], seconds: float) -> tuple[Batch, float]:
        """As many of the cases as fit in `seconds`, at least one, and the time that they took."""
        began, collector = time.monotonic(), Collector(start)
        for status, reason, analyses in self._solved(rows):
            outputs: dict[str, tuple[int, Any]] = {}
            for number, path in enumerate(self.outputs if analyses else ()):
                try:
                    picked = pick(analyses, path)
                except PathError:
                    continue
                for name, value in picked.items():
                    if status == SOLVED or is_trustworthy(analyses, name):
                        outputs.setdefault(name, (number, value))
            collector.add(status, reason, outputs)
            if time.monotonic() - began > seconds or collector.size > _MOST_VALUES:
                break
        return collector.batch(), time.monotonic() - began

    def _solved(self, given: Iterable[Case | Row]) -> Iterator[_Outcome]:
        """Each ends with as much of its summary's "analyses" as the outputs need."""
        stages: tuple[Callable[[Any], Any], ...] = (
            lambda one: one if isinstance(one, Case) else self.variation.case(one),
            lambda case: (case, plans(case)),
            lambda planned: (*planned, None, build_ahead(planned[0], planned[1], self._kept)),
            lambda built: solve(*built),
            partial(Results._roots_for, paths=self.outputs),
        )
        outcomes: Iterator[_Outcome] = (_Outcome(SOLVED, "", one) for one in given)
        for stage in stages:
            outcomes = _worked_ahead(map(partial(self._through, stage), outcomes))
        return outcomes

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

    def _valid(self, rows: Sequence[Row]) -> Iterator[Case]:
        shared: list[Problem] | None = None
        for row in rows:
            try:
                case = self.variation.case(row)
                plans(case)
            except InputError as error:
                before = None if shared is None else set(map(_fault, shared))
                shared = [one for one in error.problems if before is None or _fault(one) in before]
            except Exception:
                shared = []  # it gets its status when its turn comes
            else:
                shared = []
                yield case
        raise_if_any(
            Problem("vary", f"no case tried is valid: {self._one_line(InputError([one]))}") for one in shared or ()
        )

    def _copy(self, name: str, content: bytes) -> Path:
        """Under its own name, from which a reader may tell the format."""
        path = self._folder / str(len(self._copies)) / name.replace("\\", "/").rpartition("/")[2]
        path.parent.mkdir(parents=True, mode=0o700)
        path.write_bytes(content)
        self._copies.append(path)
        return path

    def _one_line(self, error: Exception) -> str:
        """On one line, and the same from any worker."""
        text = str(error)
        for path in self._copies:
            text = text.replace(f"{path.parent}{os.sep}", "")
        return " | ".join(text.replace("\0", "").splitlines())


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
