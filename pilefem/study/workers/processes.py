"""The worker processes of this machine, whether it is the user's own or a node of a cluster.

They are fresh interpreters, never forks, and belong to one run. So a script needs no `__main__` guard, a plug-in leaves
nothing behind for the next study, and a case that crashes takes no Dask worker with it.
"""

import json
import os
import pickle
import shutil
import subprocess
import sys
import tempfile
import threading
import uuid
from contextlib import suppress
from typing import Any

from pilefem.errors import InputError

TRIES = 3
_IDLE_SECONDS = 120.0
_THREAD_COUNTS = ("OMP_NUM", "OPENBLAS_NUM", "MKL_NUM", "NUMBA_NUM", "VECLIB_MAXIMUM")
# The pipes are moved aside first, so that a plug-in may print. The worker turns garbage collection on again.
_START = """
import signal; signal.signal(signal.SIGINT, signal.SIG_IGN)
import gc, json, os, sys
gc.disable()
sys.path[:] = json.loads(sys.argv[1])
pipes = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
os.dup2(os.open(os.devnull, os.O_RDONLY), 0); os.dup2(2, 1)
from pilefem.study.workers.worker import serve; serve(*pipes, sys.argv[2])
"""


class WorkerDied(Exception):
    """A worker process ended with no answer. The message gives its signal or exit status."""


class _Worker:
    def __init__(self, run: str) -> None:
        self.run = run
        self.busy = False
        self.ready = False
        self.timer: threading.Timer | None = None
        # Known to both ends, so that whichever outlives the other removes it.
        self.folder = os.path.join(tempfile.gettempdir(), f"pilefem-{uuid.uuid4().hex}")
        self.process: Any = subprocess.Popen(
            [sys.executable, "-P", "-c", _START, json.dumps([str(entry) for entry in sys.path]), self.folder],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | {f"{name}_THREADS": "1" for name in _THREAD_COUNTS},
        )

    def ask(self, request: bytes) -> Any:
        try:
            pickle.dump(request, self.process.stdin)
            self.process.stdin.flush()
            answer = pickle.load(self.process.stdout)
        except (EOFError, OSError, ValueError, pickle.UnpicklingError):
            self.stop()
            code = self.process.returncode
            raise WorkerDied(f"signal {-code}" if code < 0 else f"exit status {code}") from None
        if isinstance(answer, InputError):
            raise answer
        return answer

    def hang_up(self) -> None:
        if self.timer:
            self.timer.cancel()
        with suppress(OSError, ValueError):
            self.process.stdin.close()

    def stop(self) -> None:
        self.hang_up()
        try:
            self.process.wait(2.0 if self.ready else 0.1)
        except subprocess.TimeoutExpired:
            self.process.kill()
            self.process.wait()
        self.process.stdout.close()
        shutil.rmtree(self.folder, ignore_errors=True)


_workers: list[_Worker] = []
_ended: set[str] = set()
_lock = threading.Lock()


def ask_worker(run: str, job: bytes, request: bytes | None) -> Any:
    """Answer a request on an idle worker of the run, or on a new one. With no request, only get a worker ready.

    Raises `WorkerDied` if it dies on the request, and `InputError` if the run cannot go on.
    """
    for _ in range(TRIES):
        worker = _borrow(run, new=request is None)
        try:
            if not worker.ready:
                worker.ask(job)
                worker.ready = True
            return request and worker.ask(request)
        except WorkerDied as error:
            if worker.ready:
                raise
            how = error
        finally:
            _give_back(worker)
    raise InputError.at("", f"a worker died as it started, {TRIES} times ({how}); check the plug-ins and the memory")


def release(run: str) -> None:
    """End all the workers of a run, busy or not."""
    with _lock:
        _ended.add(run)
        ending = [worker for worker in _workers if worker.run == run]
        _workers[:] = [worker for worker in _workers if worker.run != run]
    for worker in ending:
        worker.hang_up()
    for worker in ending:
        worker.stop()


def _borrow(run: str, new: bool) -> _Worker:
    with _lock:
        if run in _ended:
            raise InputError.at("", "the study has ended")
        idle = [] if new else [worker for worker in _workers if worker.run == run and not worker.busy]
        worker = idle[0] if idle else _Worker(run)
        if not idle:
            _workers.append(worker)
        if worker.timer:
            worker.timer.cancel()
        worker.busy = True
        return worker


def _give_back(worker: _Worker) -> None:
    with _lock:
        worker.busy = False
        if worker in _workers and worker.ready and worker.process.returncode is None:
            # On a cluster nobody says that the run is over if the study was killed.
            worker.timer = threading.Timer(_IDLE_SECONDS, _retire, [worker])
            worker.timer.daemon = True
            worker.timer.start()
            return
    _retire(worker)


def _retire(worker: _Worker) -> None:
    with _lock:
        if worker.busy or worker not in _workers:
            return
        _workers.remove(worker)
    worker.stop()
