"""Running a study to its results file, from wherever earlier runs stopped."""

import glob
import json
import logging
import os
import sqlite3
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from dataclasses import asdict
from importlib import metadata
from itertools import count, islice
from pathlib import Path
from typing import Any

from pilefem.errors import InputError, disk_fault
from pilefem.inputs.fields import whole
from pilefem.inputs.messages import under
from pilefem.saving import disk_cure
from pilefem.study.conclusions.ranking import ranking
from pilefem.study.inputs.cases import CaseList
from pilefem.study.results import StudyResults
from pilefem.study.storage.checkpoint import Checkpoint, checkpoint_path, remove_checkpoint
from pilefem.study.storage.definition import Definition, Input, digest
from pilefem.study.storage.reading import StudyFile
from pilefem.study.storage.reuse import EarlierCases, Source
from pilefem.study.study import TRIAL_CASES, Study
from pilefem.study.workers import job
from pilefem.study.workers.dispatch import Pool, solve_gaps, try_first
from pilefem.study.workers.pools import ClusterPool, LocalPool, local_cores

log = logging.getLogger("pilefem.study")

_REUSED_AT_A_TIME = 64  # batches


def run_study(
    study: Study,
    path: str | os.PathLike[str],
    *,
    workers: int | None = None,
    client: Any = None,
    progress: Callable[[int, int], None] | None = None,
) -> StudyResults:
    """Solve the cases of `study` that no earlier run has solved, and write the HDF5 file `path`.

    A case that fails gets a status; `InputError` is raised for what stops the whole study. Notices go to the logger
    `pilefem.study`.

    Args:
        study: A `Study`, such as `load_study` gives.
        path: The HDF5 file to write.
        workers: The most local processes. By default one a core.
        client: A Dask client or a scheduler's address, to use in their place.
        progress: Called now and then with the number of cases done, and their total.

    Examples:
        >>> from pilefem.study import Study, run_study
        >>> study = Study("pile.toml", vary={"loads.wind.H": [100, 200]}, outputs=["wind.footing.sway"])
        >>> run_study(study, "study.h5", workers=1)["wind.footing.sway"].round(4).tolist()
        [0.0063, 0.0126]
    """
    if not isinstance(study, Study):
        raise TypeError(f"expected a Study, not {type(study).__name__}; read a file with load_study(path) first")
    workers = _checked(workers, client)
    target = Path(path)
    if target.is_dir():
        raise InputError.at("", "is a folder; name the results file, as in study.h5", target)
    definition = definition_of(study)
    unfinished = checkpoint_path(target)
    with _explaining_faults(target), ExitStack() as stack:
        if not unfinished.exists() and _holds(target, definition):
            log.info("All cases are already solved.")
            with suppress(OSError):
                remove_checkpoint(unfinished)
            return StudyResults(target)
        target.parent.mkdir(parents=True, exist_ok=True)
        checkpoint = stack.enter_context(closing(Checkpoint(unfinished, definition, study._paths)))
        for stale in target.parent.glob(f".{glob.escape(target.name)}.*.part"):
            stale.unlink()
        used_up = []
        if not _holds(target, definition):
            try:
                used_up = _Run(study, definition, target, checkpoint, workers, client, progress).finish()
            except InputError as error:
                in_study = not error.source and any(problem.key for problem in error.problems)
                raise (InputError(error.problems, study._source) if in_study else error) from None
        if others := sum(one.finished() for one in checkpoint.other_versions() if one.fingerprint not in used_up):
            kept = f"They stay in {unfinished} until that version is finished or the file is deleted."
            log.warning("%s cases of another version of this study are unfinished. %s", f"{others:,}", kept)
        checkpoint.drop([definition.fingerprint, *used_up])
    return StudyResults(target)


def job_of(study: Study) -> job.Job:
    plugins = [(path.name, content) for path, content in study._plugins.items()]
    keys = study._cases.keys
    return job.Job(study.base.to_dict(), keys, study._parameters, study._kept, study._contents, plugins, job.software())


def definition_of(study: Study) -> Definition:
    cases = study._cases
    inputs = [
        Input(
            name=key,
            kind=cases.kind(key),
            unit=study._variation.unit(key),
            source="formula" if key in cases.followers else "sampled" if key in cases.sampled else "grid",
            parameter=key in study._parameters,
        )
        for key in cases.keys
    ]
    values = {key: json.dumps(asdict(one)) for key, one in cases.values.items()}
    values |= {key: one.formula.text for key, one in cases.followers.items()}
    sampling = study._sampling.model_dump() | {"scipy": metadata.version("scipy")} if study._sampling else None
    return Definition(
        title=study.title,
        case=study.base.to_dict(),
        outputs=list(study.outputs),
        shape=list(cases.shape),
        values={key: digest(text.encode()) for key, text in values.items()},
        sampling=sampling,
        files={name: digest(content) for name, content in study._contents.items()},
        plugins=[(path.name, digest(content)) for path, content in study._plugins.items()],
        software=job.software() | {"source": job.source_digest()},
        inputs=inputs,
        kept=list(study._kept),
        goal=study._goal,
    )


class _Run:
    """One run of a study whose results file is not yet written. Workers start only if there is something to solve."""

    def __init__(
        self,
        study: Study,
        definition: Definition,
        target: Path,
        checkpoint: Checkpoint,
        workers: int,
        client: Any,
        progress: Callable[[int, int], None] | None,
    ) -> None:
        self._study = study
        self._definition = definition
        self._target = target
        self._checkpoint = checkpoint
        self._workers = workers
        self._client = client
        self._progress = progress
        self._resources = ExitStack()
        self._pool: Pool | None = None
        self._set_aside: Path | None = None

    def finish(self) -> list[str]:
        """Solve what is missing and write the file. Gives the fingerprints of the versions that it makes needless."""
        # Imported late, as it brings HDF5 while the workers could be starting.
        from pilefem.study.storage.writing import snapshot, write

        cases = self._study._cases
        if before := self._checkpoint.version().finished():
            log.info("Going on from an earlier run, which solved %s of %s cases.", f"{before:,}", f"{cases.count:,}")
        sources: list[Source] = [*self._checkpoint.other_versions(), *_earlier_files(self._target)]
        self._tell_of_new_samples([source.definition for source in sources])
        try:
            with closing(EarlierCases(self._study.base, self._definition, sources)) as earlier, self._resources:
                self._complete(cases, earlier)
                if cases.on_best and (passing := ranking(snapshot(self._checkpoint.version(), cases.points))):
                    cases = cases.with_best(passing[0])
                    self._complete(cases, earlier)
                used_up = earlier.used_up()
            write(self._target, self._checkpoint.version(), cases.known)
            if self._set_aside and _fingerprint_of(self._set_aside) in used_up:
                self._set_aside.unlink()
                self._set_aside = None
            return used_up
        finally:
            if self._set_aside:
                message = "%s held another version of the study, so it is kept as %s."
                log.warning(message, self._target, self._set_aside.name)

    def _complete(self, cases: CaseList, earlier: EarlierCases) -> None:
        """Get every case that is known so far into the checkpoint."""
        from pilefem.study.storage.writing import check_formulas

        checkpoint = self._checkpoint
        reusable = earlier.batches(cases, checkpoint.version().gaps(cases.known))
        reused = 0
        while batches := list(islice(reusable, _REUSED_AT_A_TIME)):
            check_formulas(self._definition, batches[:1])
            checkpoint.add(batches)
            reused += sum(batch.stop - batch.start for batch in batches)
        if reused:
            log.info("%s cases are taken from earlier versions of the study.", f"{reused:,}")
        warm = self._pool is not None
        if not checkpoint.version().finished():
            tried = try_first(self._started(cases.count), cases.spread(TRIAL_CASES))
            check_formulas(self._definition, tried)
            checkpoint.add(tried)
            warm = True
        self._set_old_results_aside()
        gaps = checkpoint.version().gaps(cases.known)
        missing = sum(stop - start for start, stop in gaps)
        finished = checkpoint.version().finished()

        def tell(left: int) -> None:
            if self._progress:
                self._progress(finished + missing - left, cases.count)

        if missing:
            solve_gaps(self._started(cases.count - finished), cases, checkpoint, gaps, warm, tell)
        tell(0)

    def _started(self, missing: int) -> Pool:
        if self._pool is None:
            work = job_of(self._study)
            local = self._client is None
            self._pool = LocalPool(work, min(self._workers, missing)) if local else ClusterPool(work, self._client)
            self._resources.callback(self._pool.close)
        return self._pool

    def _set_old_results_aside(self) -> None:
        if self._target.exists():
            names = (self._target.with_name(_old_name(self._target.name, str(number))) for number in count(1))
            self._set_aside = self._target.rename(next(name for name in names if not name.exists()))

    def _tell_of_new_samples(self, earlier: list[Definition]) -> None:
        now = self._definition.sampling
        if not now or now["method"] != "latin-hypercube" or len(now["count"]) > 1:
            return
        counts = [one.samples for one in earlier if one.sampling and self._definition.can_use(one)]
        if counts and self._definition.samples > max(counts):
            rounds = f"count = [{max(counts)}, {self._definition.samples - max(counts)}]"
            log.warning("A larger Latin hypercube has all new points. To keep the earlier ones, write %s.", rounds)


def _checked(workers: int | None, client: Any) -> int:
    if workers is not None and client is not None:
        raise InputError.at("workers", "limits local workers only; leave it out, and size the cluster instead")
    if not (client is None or isinstance(client, str) or hasattr(client, "nthreads")):
        raise InputError.at("client", "must be a distributed.Client or a scheduler's address")
    try:
        return local_cores() if workers is None else int(whole(1, 4096).read(workers))
    except InputError as error:
        raise InputError(under("workers", error.problems)) from None


def _fingerprint_of(path: Path) -> str | None:
    try:
        return StudyFile(path).fingerprint if path.exists() else None
    except InputError:
        return None


def _holds(target: Path, definition: Definition) -> bool:
    return _fingerprint_of(target) == definition.fingerprint


def _old_name(name: str, number: str) -> str:
    stem, suffix = os.path.splitext(name)
    return f"{stem}.old-{number}{suffix}"


def _earlier_files(target: Path) -> Iterator[StudyFile]:
    """The results file, and those that were set aside before it."""
    for path in (target, *sorted(target.parent.glob(_old_name(glob.escape(target.name), "*")))):
        with suppress(InputError):
            yield StudyFile(path)


@contextmanager
def _explaining_faults(target: Path) -> Iterator[None]:
    """A fault of the disk becomes an `InputError`."""
    try:
        yield
    except (OSError, sqlite3.OperationalError) as error:
        cure = f"{disk_cure(error, target)}, and run the study again; finished cases are kept"
        raise InputError.at("", f"cannot be written ({disk_fault(error)}); {cure}", target) from None
    except sqlite3.DatabaseError as error:
        raise InputError.at("", f"is damaged ({error}); delete it to start afresh", checkpoint_path(target)) from None
