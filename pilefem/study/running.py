"""Running a study to its results file, from wherever an earlier run stopped."""

import glob
import json
import os
import sqlite3
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from itertools import count
from pathlib import Path
from typing import Any

from pilefem.errors import InputError, disk_fault
from pilefem.inputs.fields import whole
from pilefem.inputs.messages import under
from pilefem.saving import disk_cure
from pilefem.study.results import StudyResults, read_study
from pilefem.study.storage.checkpoint import Checkpoint, checkpoint_path
from pilefem.study.study import Study
from pilefem.study.workers.dispatch import solve_gaps, try_first
from pilefem.study.workers.job import Job, definition, digest
from pilefem.study.workers.pools import ClusterPool, LocalPool, local_cores, log


def run_study(
    study: Study,
    path: str | os.PathLike[str],
    *,
    workers: int | None = None,
    client: Any = None,
    progress: Callable[[int, int], None] | None = None,
) -> StudyResults:
    """Solve the cases that are still missing, and write the HDF5 file `path`.

    `workers` limits the local processes, by default one a core. `client` is a Dask client or a scheduler's address, to
    use instead. `progress` is told now and then the number of cases done, and their total. A case that fails gets a
    status; `InputError` is raised for what stops the whole study. Notices go to the logger `pilefem.study`.
    """
    if not isinstance(study, Study):
        raise TypeError(f"expected a Study, not {type(study).__name__}; read a file with load_study(path) first")
    workers, target, total = _checked(workers, client), Path(path), len(study)
    if target.is_dir():
        raise InputError.at("", "is a folder; name the results file, as in study.h5", target)
    job = Job.of(study)
    defined = json.dumps(definition(study, job))
    fingerprint = digest(defined.encode())
    with writing(target):
        if _holds(target, fingerprint) and not checkpoint_path(target).exists():
            log.info("All %s cases are already solved.", f"{total:,}")
            return read_study(target)
        target.parent.mkdir(parents=True, exist_ok=True)
        with closing(Checkpoint(checkpoint_path(target), fingerprint)) as checkpoint:
            for stale in target.parent.glob(f".{glob.escape(target.name)}.*.part"):
                stale.unlink()
            if others := checkpoint.foreign_cases():
                kept = f"They stay in {checkpoint.path} until that version is finished or the file is deleted."
                log.warning("%s cases of another version of this study are not used. %s", f"{others:,}", kept)
            if not _holds(target, fingerprint):
                _solve(study, job, checkpoint, target, workers, client, progress)
                from pilefem.study.storage.writing import write

                write(target, study, checkpoint, defined, fingerprint)
            checkpoint.forget()
    return read_study(target)


def _solve(
    study: Study,
    job: Job,
    checkpoint: Checkpoint,
    target: Path,
    workers: int,
    client: Any,
    progress: Callable[[int, int], None] | None,
) -> None:
    total = len(study)
    gaps = checkpoint.gaps(total)
    missing = sum(stop - start for start, stop in gaps)
    if missing < total:
        log.info("Going on from an earlier run, which solved %s of %s cases.", f"{total - missing:,}", f"{total:,}")
    if not missing:
        _set_aside(target)
        return
    with closing(LocalPool(job, min(workers, missing)) if client is None else ClusterPool(job, client)) as pool:
        try:
            try_first(pool, study._cases)
        except InputError as error:
            in_study = not error.source and any(problem.key for problem in error.problems)
            raise (InputError(error.problems, study._source) if in_study else error) from None
        _set_aside(target)
        solve_gaps(pool, study._cases, checkpoint, gaps, lambda left: progress and progress(total - left, total))


def _checked(workers: int | None, client: Any) -> int:
    if workers is not None and client is not None:
        raise InputError.at("workers", "limits local workers only; leave it out, and size the cluster instead")
    if not (client is None or isinstance(client, str) or hasattr(client, "nthreads")):
        raise InputError.at("client", "must be a distributed.Client or a scheduler's address")
    try:
        return local_cores() if workers is None else int(whole(1, 4096).read(workers))
    except InputError as error:
        raise InputError(under("workers", error.problems)) from None


def _holds(target: Path, fingerprint: str) -> bool:
    try:
        return target.exists() and read_study(target)._fingerprint == fingerprint
    except InputError:
        return False


def _set_aside(target: Path) -> None:
    if target.exists():
        names = (target.with_name(f"{target.stem}.old-{number}{target.suffix}") for number in count(1))
        free = next(name for name in names if not name.exists())
        target.rename(free)
        log.warning("%s does not hold this version of the study, so it is kept as %s.", target, free.name)


@contextmanager
def writing(target: Path) -> Iterator[None]:
    """A fault of the disk becomes an `InputError`."""
    try:
        yield
    except (OSError, sqlite3.OperationalError) as error:
        reason = disk_fault(error)
        cure = f"{disk_cure(error, target)}, and run the study again; finished cases are kept"
        raise InputError.at("", f"cannot be written ({reason}); {cure}", target) from None
    except sqlite3.DatabaseError as error:
        raise InputError.at("", f"is damaged ({error}); delete it to start afresh", checkpoint_path(target)) from None
