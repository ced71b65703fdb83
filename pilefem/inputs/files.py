"""What every reader does first: name the file, and get its text."""

import os
from collections.abc import Iterator
from contextlib import contextmanager

from pilefem.errors import InputError, Problem
from pilefem.inputs.messages import refusal, shown
from pilefem.text.decoding import NotText, TooLarge, decoded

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


def read_text(source: str, kind: str = "case") -> str:
    """The text of a user's file, or a refusal. `kind` names the file in messages: "case", "table", "record"."""
    try:
        text = decoded(source)
    except FileNotFoundError:
        raise refusal("no such file; check the name and the current folder") from None
    except IsADirectoryError:
        raise refusal(f"is a folder; name the {kind} file in it") from None
    except TooLarge:
        raise refusal(f"is larger than 10 MB, the limit for a {kind}; check that this is the right file") from None
    except NotText as error:
        if error.marked_as:
            raise refusal(f"is marked as {error.marked_as} but is not; save it again as UTF-8") from None
        cure = f"save the {kind} as a plain UTF-8 text file"
        raise refusal_at(error.line, f"is not text in UTF-8 or Shift JIS; {cure}") from None
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise refusal(f"cannot be read ({reason}); name a {kind} file that you may open") from None
    # Old DOS programs end a file with Ctrl-Z.
    return text.rstrip("\x1a")
