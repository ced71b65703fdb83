"""A worker process. It reads a job and then requests from a pipe, answers each, and ends when the pipe closes."""

import gc
import os
import pickle
import shutil
import tempfile
import threading
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from queue import SimpleQueue
from typing import IO, Any

from pilefem.errors import InputError
from pilefem.study.solver import Solver


def serve(requests: IO[bytes], answers: IO[bytes]) -> None:
    """A request is a method of `Solver` and its arguments; an answer is its result or an `InputError`."""
    inbox: SimpleQueue[bytes] = SimpleQueue()
    folders: list[str] = []

    def listen() -> None:
        # On a thread of its own, so that the worker ends at once, in the middle of a case, if the study is killed.
        with suppress(EOFError, OSError, pickle.UnpicklingError):
            while True:
                inbox.put(pickle.load(requests))
        for folder in folders:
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
                    folders.append(tempfile.mkdtemp(prefix="pilefem-"))
                solver = Solver(request, Path(*folders).resolve())
                # Loaded while the first worker tries its cases. Collecting garbage among its objects is slow.
                import_module("numba")
                gc.freeze()
            else:
                answer = getattr(solver, request[0])(*request[1:])
        except InputError as error:
            answer = error
        except OSError as error:
            answer = InputError.at("", f"a worker failed ({error}); mend that and run the study again")
        with suppress(BrokenPipeError):
            pickle.dump(answer, answers)
            answers.flush()
