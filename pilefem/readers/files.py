"""What every reader does first: name the file, and get its text."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from pilefem.errors import InputError, Problem
from pilefem.inputs.messages import refusal, shown
from pilefem.inputs.text import read_text

FileName = str | os.PathLike[str]


@contextmanager
def reading(path: FileName) -> Iterator[str]:
    """Gives the file's name, and puts it on any InputError raised inside."""
    if not isinstance(path, str | os.PathLike):
        raise refusal(f"{shown(path)} is not a file name; give the name as text or a Path")
    source = os.fsdecode(path)
    try:
        yield source
    except InputError as error:
        raise InputError(error.problems, source) from None


def refusal_at(line: int | None, message: str) -> InputError:
    """An error about one line of the file being read."""
    return InputError([Problem("", message, line)])


def text_of(source: str, kind: str) -> str:
    """The file's text, decoded as a case file is. `kind` names it in messages: "table", "record"."""
    try:
        # Old DOS programs end a file with Ctrl-Z.
        return read_text(source).rstrip("\x1a")
    except InputError as error:
        raise InputError(replace(p, message=p.message.replace(" case", f" {kind}")) for p in error.problems) from None
