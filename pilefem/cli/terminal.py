"""What all commands share: exit statuses, and messages on standard error."""

import logging
import sys
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from pilefem.cli.display import Language, words_in
from pilefem.errors import InputError, Problem, is_lack_of_memory
from pilefem.saving import explaining_disk_faults

if TYPE_CHECKING:
    from pilefem.case import Case
    from pilefem.report.names import Names
    from pilefem.report.words import Words
    from pilefem.results import NoEquilibrium

# Exit statuses.
DIFFERENCE = 1
BAD_INPUT = 2
NO_EQUILIBRIUM = 3

Plugins = Annotated[
    list[Path] | None,
    typer.Option(metavar="FILE", help="A Python file that registers your own laws. May be repeated.", readable=False),
]


def read_case(path: Path, plugins: list[Path] | None, words: "Words") -> "Case":
    """Run the plug-ins, read the case, and warn of its doubtful values."""
    from pilefem.case import doubts, load
    from pilefem.plugins import load_plugins

    if plugins:
        load_plugins(plugins)
    case = load(path)
    said = [words.plain_message(doubt) for doubt in doubts(case)]
    # An error is what knows how to add the file and the line.
    warn(str(InputError([Problem(*doubt.partition(": ")[::2]) for doubt in said], case.source)).splitlines(), words)
    return case


def tell(message: object) -> None:
    print(message, file=sys.stderr, flush=True)


def warn(warnings: Iterable[str], words: "Words") -> None:
    for warning in dict.fromkeys(warnings):
        tell(words("warning: {text}", text=warning))


def warn_of_analyses(warnings: Iterable[str], names: "Names") -> None:
    """The solver's warnings. One that several analyses draw is printed once, under all their names."""
    from pilefem.report.symbols import unmarked

    warn(map(unmarked, names.warnings(warnings)), names.words)


def tell_of_failure(failure: "NoEquilibrium", names: "Names") -> None:
    """A line for each analysis that lost equilibrium. In English it starts with the file and the key."""
    from pilefem.report.symbols import unmarked
    from pilefem.report.verdict import failure_text

    if names.words.lang == "en":
        tell(unmarked(names.sentence(str(failure))))
        return
    for name, analysis in failure.results.summary()["analyses"].items():
        if analysis["failure"]:
            tell(unmarked(failure_text(names, name, analysis)))


@contextmanager
def telling_of_compiling(lang: Language = Language.en) -> Iterator[None]:
    """Pass on what the compiler says of a wait, each sentence once."""
    told = set()

    class Teller(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            if record.msg not in told:
                told.add(record.msg)
                tell(words_in(lang).message(record.msg))

    teller = Teller()
    notices = logging.getLogger("femcore.compiling")
    notices.setLevel(logging.INFO)
    notices.addHandler(teller)
    try:
        yield
    finally:
        notices.removeHandler(teller)


@contextmanager
def refusing_bad_input(words: "Words") -> Iterator[None]:
    """Bad input, or a user's law that fails, ends the command with its message and no traceback."""
    # A title in Japanese must not stop a run on a console that cannot show it.
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        yield
    except InputError as error:
        tell(
            InputError([replace(one, message=words.plain_message(one.message)) for one in error.problems], error.source)
        )
        raise typer.Exit(BAD_INPUT) from None
    except RuntimeError as error:
        # Imported late, as it brings NumPy.
        from femcore import LawError

        if not isinstance(error, LawError):
            raise
        tell(words.plain_message(str(error)))
        raise typer.Exit(BAD_INPUT) from None


def writing(target: Path) -> AbstractContextManager[None]:
    """A fault of the disk is bad input too."""
    return explaining_disk_faults(target, "give another folder with --out")


@contextmanager
def explaining_lack_of_memory(lang: Language = Language.en) -> Iterator[None]:
    """Too little memory ends the command with advice and no traceback."""
    try:
        yield
    except Exception as error:
        if not is_lack_of_memory(error):
            raise
        cure = "close other programs, or use fewer elements, steps or workers."
        tell(words_in(lang).message(f"There is too little memory for this job; {cure}"))
        raise typer.Exit(BAD_INPUT) from None
