"""`pilefem study`."""

import logging
import re
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import timedelta
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from pilefem.cli.terminal import Plugins, refusing_bad_input, tell, warn
from pilefem.errors import InputError

if TYPE_CHECKING:
    from pilefem.study import StudyResults

INTERRUPTED = 130
_LINE_SECONDS = 10.0


def study(
    study: Annotated[Path, typer.Argument(help="The study file (TOML), or its results (.h5).", readable=False)],
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder for <study>.h5.", readable=False)] = Path(),
    workers: Annotated[int | None, typer.Option(metavar="N", help="Local processes; one a core by default.")] = None,
    scheduler: Annotated[str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask scheduler.")] = None,
    plugin: Plugins = None,
    as_csv: Annotated[bool, typer.Option("--csv", help="Also write <study>.csv.")] = False,
    plots: Annotated[bool, typer.Option("--plots", help="Also plot each output, in <study>-plots/.")] = False,
    case: Annotated[
        int | None, typer.Option(metavar="N", help="Solve nothing, but write case N as <study>-case-N.toml.")
    ] = None,
) -> None:
    """Solve the variants of a case. Run again, it finishes what is missing."""
    from pilefem.case import doubts
    from pilefem.plugins import load_plugins
    from pilefem.study import Study, load_study, read_study, run_study
    from pilefem.study.running import writing

    stored = study.suffix.lower() == ".h5"
    with refusing_bad_input(), _notices():
        if (stored or case is not None) and (workers is not None or scheduler is not None):
            raise InputError.at("", "--workers and --scheduler have no use when nothing is solved; leave them out")
        if case is not None and (as_csv or plots):
            raise InputError.at("--case", "only writes a case file; ask for --csv and --plots separately")
        if stored and plugin:
            load_plugins(plugin)
        given = read_study(study) if stored else load_study(study, plugins=plugin or ())
        if case is not None:
            with writing(target := out / f"{study.stem}-case-{case}.toml"):
                out.mkdir(parents=True, exist_ok=True)
                given.save_case(case, target)
            print(f"Case: {target}")
            return
        if isinstance(given, Study):
            warn(doubts(given.base))
            try:
                with _progress() as progress:
                    target = out / f"{study.stem}.h5"
                    given = run_study(given, target, workers=workers, client=scheduler, progress=progress)
            except KeyboardInterrupt:
                tell("Stopped. Finished cases are kept, and the same command solves the rest.")
                raise typer.Exit(INTERRUPTED) from None
        _print_tally(given)
        if as_csv:
            with writing(target := out / f"{study.stem}.csv"):
                out.mkdir(parents=True, exist_ok=True)
                given.save_csv(target)
            print(f"Table: {target}")
        if plots:
            with writing(target := out / f"{study.stem}-plots"):
                _save_plots(given, target)
            print(f"Plots: {target}")
        for option, export in (("--csv", out / f"{study.stem}.csv"), ("--plots", out / f"{study.stem}-plots")):
            if export.exists() and export.stat().st_mtime < given.path.stat().st_mtime:
                warn([f"{export} is older than these results; add {option} to write it again"])


def _print_tally(results: "StudyResults") -> None:
    tally = results._tally()
    counts = ", ".join(f"{count:,} {status}" for status, (count, _) in tally.items())
    print(f"{len(results):,} case{'s' * (len(results) > 1)}: {counts}")
    for status, (_, first) in tally.items():
        if status != "solved":
            print(f"First {status}, case {first}: {results._column('reason', slice(first, first + 1))[0]}")
    print(f"Results: {results.path}")


def _save_plots(results: "StudyResults", folder: Path) -> None:
    from femcore.store import replacing

    folder.mkdir(parents=True, exist_ok=True)
    # Plots of an earlier version of the study must not lie among the new.
    for old in folder.glob("output-[0-9][0-9]*-*.png"):
        old.unlink()
    for number, output in enumerate(results.outputs):
        name = re.sub(r"[^\w.@]+", "_", output)[:60]
        with replacing(folder / f"output-{number:02}-{name}.png") as temporary:
            results.plot(output).savefig(temporary, format="png")


@contextmanager
def _notices() -> Iterator[None]:
    class Teller(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            tell("warning: " * (record.levelno >= logging.WARNING) + record.getMessage())

    log, teller = logging.getLogger("pilefem.study"), Teller()
    level = log.level
    log.setLevel(logging.INFO)
    log.addHandler(teller)
    try:
        yield
    finally:
        log.removeHandler(teller)
        log.setLevel(level)


@contextmanager
def _progress() -> Iterator[Callable[[int, int], None]]:
    """A bar on a terminal, and otherwise a plain line now and then."""
    marks: list[tuple[float, int]] = []

    def described(done: int, total: int) -> str:
        # Timed from the first answer, as the wait for it is start-up.
        if len(marks) < 2 and (not marks or done > marks[0][1]):
            marks.append((time.monotonic(), done))
        began, before = marks[-1]
        text = f"{done:,} of {total:,} cases"
        if before < done < total:
            text += f", {timedelta(seconds=round((time.monotonic() - began) * (total - done) / (done - before)))} left"
        return text

    if sys.stderr.isatty():
        from rich.console import Console
        from rich.progress import BarColumn, Progress

        with Progress(BarColumn(), "{task.description}", console=Console(stderr=True), transient=True) as bar:
            task = bar.add_task("Starting", total=None)
            yield lambda done, total: bar.update(task, completed=done, total=total, description=described(done, total))
        return
    due = 0.0

    def line(done: int, total: int) -> None:
        nonlocal due
        text = described(done, total)
        if time.monotonic() >= due or done == total:
            due = time.monotonic() + _LINE_SECONDS
            tell(text)

    yield line
