"""Lets Ctrl-C reach compiled code, which calls back into Python every few milliseconds so that signals are handled."""

import ctypes
import itertools
import threading
from collections.abc import Iterator
from functools import partial

_raised: list[BaseException] = []


def _answers() -> Iterator[int]:
    """1 to go on and 0 to stop. A generator resumes inside its `try`, while a function could be interrupted before."""
    answers: Iterator[int] = itertools.repeat(1)
    while True:
        try:
            for answer in answers:  # noqa: UP028 (`yield from` would not look for signals)
                yield answer
        except GeneratorExit:
            return
        except BaseException as error:
            _raised.append(error)
            answers = itertools.chain([0], itertools.repeat(1))


_CALLBACK = ctypes.CFUNCTYPE(ctypes.c_int64, ctypes.c_int64)(partial(next, _answers()))
_ADDRESS = ctypes.cast(_CALLBACK, ctypes.c_void_p).value or 0
_CALLBACK(0)  # takes the generator into its `try`


def poll_address() -> int:
    """The address of a C function that returns 0 once a signal's handler has raised; 0 in a thread that gets none."""
    return _ADDRESS if threading.current_thread() is threading.main_thread() else 0


def interruption() -> BaseException:
    """What was raised, such as a KeyboardInterrupt."""
    return _raised.pop() if _raised else KeyboardInterrupt()
