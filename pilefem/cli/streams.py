"""Standard output and error that cannot stop a command, so that `pilefem run CASE | head` still saves its results."""

import errno
import io
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from pilefem.cli.terminal import BAD_INPUT, tell
from pilefem.errors import disk_fault

# The reader has gone, which is no fault. Windows says so with EINVAL.
_READER_GONE = (errno.EPIPE, errno.EINVAL)


class _Outlet(io.FileIO):
    """A pipe or a file that drops all that is written after its first failure."""

    failure: OSError | None = None

    def write(self, content: Any) -> int:
        if not self.failure:
            try:
                return super().write(content)
            except OSError as error:
                self.failure = error
        return len(content)


@contextmanager
def unfailing_streams() -> Iterator[None]:
    """If output is lost other than by its reader's leaving, as on a full disk, the command fails once it is done."""
    _shield("stderr")
    output = _shield("stdout")
    try:
        yield
    finally:
        if output is not None:
            sys.stdout.flush()
            if output.failure and output.failure.errno not in _READER_GONE:
                tell(f"The output cannot be written ({disk_fault(output.failure)}); send it somewhere else.")
                raise SystemExit(BAD_INPUT)


def _shield(name: str) -> _Outlet | None:
    """Put an outlet under `sys.stdout` or `sys.stderr`, unless that is a terminal or no file at all."""
    stream = getattr(sys, name)
    if stream is None or stream is not getattr(sys, f"__{name}__") or stream.isatty():
        return None
    stream.flush()
    outlet = _Outlet(stream.fileno(), "w", closefd=False)
    by_line = stream.line_buffering or stream.write_through
    shielded = io.TextIOWrapper(io.BufferedWriter(outlet), stream.encoding, "backslashreplace", line_buffering=by_line)
    setattr(sys, name, shielded)
    return outlet
