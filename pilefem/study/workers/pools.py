"""Pools of workers: this machine's cores, or a Dask cluster. Both hand requests to `processes.ask_worker`."""

import logging
import os
import pickle
import time
import uuid
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import Any

from pilefem.errors import InputError
from pilefem.inputs.messages import refusal
from pilefem.study.workers.job import Job
from pilefem.study.workers.processes import WorkerDied, ask_worker, release

log = logging.getLogger("pilefem.study")


def local_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class LocalPool:
    """Worker processes on this machine. `batch_seconds` is the work that a kill can lose on each worker."""

    batch_seconds = 0.5

    def __init__(self, job: Job, workers: int) -> None:
        self._run = uuid.uuid4().hex
        self._job = pickle.dumps(job)
        self._workers = workers
        self._threads = ThreadPoolExecutor(workers)
        # All start now, but only one gets the trial, so a cold solver is compiled once.
        for _ in range(workers):
            self._threads.submit(ask_worker, self._run, self._job, None)

    def size(self) -> int:
        return self._workers

    def submit(self, *request: Any) -> Any:
        return self._threads.submit(ask_worker, self._run, self._job, pickle.dumps(request))

    def result(self, future: Any) -> Any:
        try:
            return future.result()
        except OSError as error:
            raise refusal(f"a worker cannot be started ({error}); use fewer workers") from None

    def close(self) -> None:
        self._threads.shutdown(wait=False, cancel_futures=True)
        release(self._run)
        self._threads.shutdown()


class ClusterPool:
    """The workers of a cluster. `client` is a Dask client, which is left open, or a scheduler's address."""

    def __init__(self, job: Job, client: Any) -> None:
        self._run = uuid.uuid4().hex
        self._owned = isinstance(client, str)
        self._client = _connected(client) if self._owned else client
        self._size = 0
        self._counted_at = -1e9
        self._in_hand: set[Any] = set()
        # A task and not scattered data, so that the scheduler can make it again when workers leave.
        self._job = self._client.submit(bytes, pickle.dumps(job), key=f"pilefem-job-{self._run}")
        if not self._client.nthreads():
            log.warning("The cluster has no workers yet; waiting for them.")

    @property
    def batch_seconds(self) -> float:
        """Long enough that about a hundred batches a second arrive at most."""
        return max(2.0, self._size / 100)

    def size(self) -> int:
        if time.monotonic() - self._counted_at > 5:
            with suppress(OSError):
                self._size = sum(self._client.nthreads().values())
                self._counted_at = time.monotonic()
        return max(self._size, 1)

    def submit(self, *request: Any) -> Any:
        try:
            future = self._client.submit(ask_worker, self._run, self._job, pickle.dumps(request), pure=False)
        except Exception as error:
            raise _lost(error) from error
        self._in_hand.add(future)
        return future

    def result(self, future: Any) -> Any:
        from distributed import KilledWorker

        self._in_hand.discard(future)
        try:
            return future.result()
        except KilledWorker:
            raise WorkerDied("its Dask worker was lost") from None
        except (InputError, WorkerDied):
            raise
        except Exception as error:
            raise _lost(error) from error

    def close(self) -> None:
        with suppress(Exception):  # the cluster may be gone, and idle workers end by themselves
            if self._client.status == "running":
                self._client.cancel([*self._in_hand, self._job])
                self._client.run(release, self._run, on_error="ignore")
        if self._owned:
            self._client.close()


def _connected(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise refusal('a cluster needs Dask; install it with pip install "pilefem[cluster]"') from None
    try:
        return Client(address, set_as_default=False)
    except (OSError, ValueError) as error:
        raise refusal(f"no Dask scheduler answers at {address} ({error}); give it as tcp://HOST:PORT") from None


def _lost(error: Exception) -> InputError:
    cure = "check that it is up and has pilefem installed, then run the study again; finished cases are kept"
    return refusal(f"the cluster failed ({type(error).__name__}: {error}); {cure}")
