"""A worker process. It reads a job and then requests from a pipe, answers each, and ends when the pipe closes."""

import gc
import os
import pickle
import shutil
import threading
from contextlib import suppress
from pathlib import Path
from queue import SimpleQueue
from typing import IO, Any

from pilefem.errors import InputError
from pilefem.study.workers.solver import Solver


def serve(requests: IO[bytes], answers: IO[bytes], folder: str) -> None:
    """A request is a method of `Solver` and its arguments; an answer is its result or an `InputError`.

    `folder` is made if the job brings files, and is removed at the end.
    """
    inbox: SimpleQueue[bytes] = SimpleQueue()

    def listen() -> None:
        # On a thread of its own, so that the worker ends at once, in the middle of a case, if the study is killed.
        with suppress(EOFError, OSError, pickle.UnpicklingError):
            while True:
                inbox.put(pickle.load(requests))
        shutil.rmtree(folder, ignore_errors=True)
        os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    solver = None
    while True:
        request = pickle.loads(inbox.get())
        answer: Any = None
        try:
            if solver is None:
                if request.files or request.plugins:
                    os.mkdir(folder, 0o700)
                solver = Solver(request, Path(folder).resolve())
                _load_numba()
            else:
                answer = getattr(solver, request[0])(*request[1:])
        except InputError as error:
            answer = error
        except OSError as error:
            answer = InputError.at("", f"a worker failed ({error}); mend that and run the study again")
        with suppress(BrokenPipeError):
            pickle.dump(answer, answers)
            answers.flush()


def _load_numba() -> None:
    """Most of the wait for a first solve, which all workers get over together. Nothing is compiled."""
    with suppress(ImportError, AttributeError):  # not a stable part of Numba, and only a saving
        from numba.core.registry import cpu_target

        cpu_target.target_context.refresh()
    # Looking for garbage among Numba's many objects would slow every batch, as would looking often.
    gc.freeze()
    gc.set_threshold(50_000)
    gc.enable()
