"""What all commands share: exit statuses, and messages on standard error."""

import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

import typer

from pilefem.errors import InputError

DIFFERENCE, BAD_INPUT, NO_EQUILIBRIUM = 1, 2, 3


def tell(message: object) -> None:
    print(message, file=sys.stderr, flush=True)


def warn(warnings: Iterable[str]) -> None:
    for warning in dict.fromkeys(warnings):
        tell(f"warning: {warning}")


@contextmanager
def refusing_bad_input() -> Iterator[None]:
    """Bad input ends the command with its message and no traceback."""
    # A title in Japanese must not stop a run on a console that cannot show it.
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        yield
    except InputError as error:
        tell(error)
        raise typer.Exit(BAD_INPUT) from None
