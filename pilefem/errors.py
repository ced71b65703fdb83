"""The one error that bad input raises, whichever layer finds it."""

from __future__ import annotations

import math
import os
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any

from pilefem.text.toml_lines import find_lines

_NO_MEMORY = re.compile(
    "cannot allocate memory|memory allocation failed|bad_alloc|failed to map segment|cannot map zero-fill"
    "|can't start new thread|paging file is too small",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Problem:
    """One fault in the input.

    `key` is its path, such as `ground.layers[2].lateral.kh` (lists count from 0), or empty for the file as a whole.
    `message` says what is wrong and how to cure it. `line` counts from 1; `InputError` looks it up.
    """

    key: str
    message: str
    line: int | None = field(default=None, compare=False)


class InputError(ValueError):
    """Input that cannot be used. `str()` gives one line a problem: `FILE:LINE: KEY: message`."""

    def __init__(self, problems: Iterable[Problem], source: str | os.PathLike[str] | None = None) -> None:
        self.source = None if source is None else os.fspath(source)
        self.problems = list(problems)
        if self.source is not None and any(problem.key and problem.line is None for problem in self.problems):
            lines = find_lines(self.source, [problem.key for problem in self.problems])
            self.problems = [replace(p, line=p.line or line) for p, line in zip(self.problems, lines, strict=True)]
        super().__init__(self.problems, self.source)

    @classmethod
    def at(cls, key: str, message: str, source: str | os.PathLike[str] | None = None) -> InputError:
        """An error with a single problem."""
        return cls([Problem(key, message)], source)

    def __str__(self) -> str:
        in_line_order = sorted(self.problems, key=lambda problem: problem.line or math.inf)
        return "\n".join(map(self._describe, in_line_order))

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.problems, self.source), self.__dict__

    def _describe(self, problem: Problem) -> str:
        place = f"{self.source}:{problem.line}" if self.source and problem.line else self.source
        return ": ".join(part for part in (place, problem.key, problem.message) if part)


def disk_fault(error: Exception) -> str:
    """The system's own short words for it, without the name of a temporary file."""
    return os.strerror(error.errno) if isinstance(error, OSError) and error.errno else str(error)


def causes(error: BaseException | None) -> Iterator[BaseException]:
    """`error`, then what it was raised from or during, and so on. Libraries often hide a fault behind another."""
    while error is not None:
        yield error
        error = error.__cause__ if error.__suppress_context__ else error.__context__


def is_lack_of_memory(error: BaseException) -> bool:
    """Libraries say it in their own words."""
    return any(isinstance(cause, MemoryError) or _NO_MEMORY.search(str(cause)) for cause in causes(error))
