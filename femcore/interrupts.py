"""Calls from compiled code back into Python, through which no exception can pass, Ctrl-C included.

The kernels make such a call every few milliseconds just so that signals are handled.
"""

import ctypes
import threading
from collections.abc import Callable, Generator


class Callback:
    """A C function of one integer at `address`. It runs `action` and returns 1, or keeps the `error` and returns 0."""

    def __init__(self, action: Callable[[int], object]) -> None:
        self.error: BaseException = KeyboardInterrupt()
        answers = self._answers(action)
        next(answers)
        self._function = ctypes.CFUNCTYPE(ctypes.c_int64, ctypes.c_int64)(answers.send)
        self.address = ctypes.cast(self._function, ctypes.c_void_p).value or 0

    def _answers(self, action: Callable[[int], object]) -> Generator[int, int, None]:
        # A generator resumes inside its `try`. A function would meet a waiting signal before it got there.
        answer = 1
        while True:
            try:
                while True:
                    argument = yield answer
                    answer = 1
                    action(argument)
            except GeneratorExit:
                return
            except BaseException as error:
                self.error = error
                answer = 0


POLL = Callback(lambda _: None)


def poll_address() -> int:
    """That of `POLL`, or 0 in a thread to which no signal comes."""
    return POLL.address if threading.current_thread() is threading.main_thread() else 0
