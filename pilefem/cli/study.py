"""`pilefem study`."""

import logging
import math
import re
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import timedelta
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, NamedTuple

import typer

from pilefem.cli.display import Lang, Language, System, Units, words_in
from pilefem.cli.terminal import Plugins, refusing_bad_input, tell, warn
from pilefem.errors import InputError

if TYPE_CHECKING:
    from pilefem.report.words import Words
    from pilefem.study import Study, StudyResults

INTERRUPTED = 130
_LINE_SECONDS = 10.0


def study(
    study: Annotated[
        Path, typer.Argument(help="The study file (TOML), or its results (.h5), finished or not.", readable=False)
    ],
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder for <study>.h5.", readable=False)] = Path(),
    workers: Annotated[int | None, typer.Option(metavar="N", help="Local processes; one a core by default.")] = None,
    scheduler: Annotated[str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask scheduler.")] = None,
    plugin: Plugins = None,
    as_csv: Annotated[bool, typer.Option("--csv", help="Also write <study>.csv.")] = False,
    plots: Annotated[bool, typer.Option("--plots", help="Also plot each output, in <study>-plots/.")] = False,
    report: Annotated[bool, typer.Option("--report", help="Also write the conclusions as <study>.html.")] = False,
    case: Annotated[
        int | None, typer.Option(metavar="N", help="Solve nothing, but write case N as <study>-case-N.toml.")
    ] = None,
    lang: Lang = Language.en,
    units: Units = System.si,
) -> None:
    """Solve the variants of a case, and say which pass and which is best. Run again, it solves only what is new."""
    from pilefem.plugins import load_plugins
    from pilefem.study import Study, load_study, read_study

    words = words_in(lang, units)
    name = study.name.removesuffix(".unfinished")
    stored = name.lower().endswith(".h5")
    stem = out / Path(name).stem
    with refusing_bad_input(words), _notices(words):
        if (stored or case is not None) and (workers is not None or scheduler is not None):
            raise InputError.at("", "--workers and --scheduler have no use when nothing is solved; leave them out")
        if case is not None and (as_csv or plots or report):
            raise InputError.at("--case", "only writes a case file; ask for --csv, --plots and --report separately")
        if stored and plugin:
            load_plugins(plugin)
        given = read_study(study) if stored else load_study(study, plugins=plugin or ())
        if case is not None:
            given.save_case(case, target := Path(f"{stem}-case-{case}.toml"))
            print(words("Case: {path}", path=target))
            return
        results = _solved(given, Path(f"{stem}.h5"), workers, scheduler, words) if isinstance(given, Study) else given
        save_report = partial(results.save_report, lang=words.lang, units=words.units)
        exports = [
            _Export("Table: {path}", Path(f"{stem}.csv"), "--csv", as_csv, partial(results.save_csv, units=units)),
            _Export("Plots: {path}", Path(f"{stem}-plots"), "--plots", plots, partial(_save_plots, results, words)),
            _Export("Report: {path}", Path(f"{stem}.html"), "--report", report, save_report),
        ]
        _conclude(results, exports, Path(f"{stem}-best.toml"), words, write_best=not stored)


class _Export(NamedTuple):
    """A file that an `option` asks for. `line` tells that it is written."""

    line: str
    path: Path
    option: str
    asked: bool
    save: Callable[[Path], None]


def _solved(study: "Study", target: Path, workers: int | None, scheduler: str | None, words: "Words") -> "StudyResults":
    from pilefem.study import run_study

    warn(map(words.plain_message, study._doubts()), words)
    try:
        with _progress(words) as progress:
            return run_study(study, target, workers=workers, client=scheduler, progress=progress)
    except KeyboardInterrupt:
        tell(
            words(
                "Stopped. The same command solves the rest, and `pilefem study {path}` shows what is finished.",
                path=target,
            )
        )
        raise typer.Exit(INTERRUPTED) from None


def _conclude(results: "StudyResults", exports: list[_Export], best: Path, words: "Words", write_best: bool) -> None:
    """Print the findings and write the files. The last line counts the passes."""
    from pilefem.study.conclusions.findings import Findings
    from pilefem.study.display import as_text
    from pilefem.study.storage.converted import in_units

    findings = Findings(in_units(results._file, words.units), words)
    print("\n".join(findings.tally()))
    if sections := findings.sections():
        print(f"\n{as_text(sections)}\n")
    if words.units == "us":
        print(words("Numbers with no unit beside them, such as those of formulas, are ratios or are in kN and m."))
    print(words("Results: {path}", path=results.path))
    if write_best and findings.passing:
        results.save_case(findings.passing[0], best)
        print(words("Best case: {path}", path=best))
    elif write_best and best.exists():
        warn([words("{path} is of an earlier version of the study; this one has no best case", path=best)], words)
    for export in exports:
        if export.asked:
            export.save(export.path)
            print(words(export.line, path=export.path))
        elif _modified(export.path) < _modified(results.path) < math.inf:
            older = "{path} is older than these results; add {option} to write it again"
            warn([words(older, path=export.path, option=export.option)], words)
    if closing_line := findings.closing_line():
        print(closing_line)


def _modified(path: Path) -> float:
    """The time in s, which is infinite for a file that is not there."""
    return path.stat().st_mtime if path.exists() else math.inf


def _save_plots(results: "StudyResults", words: "Words", folder: Path) -> None:
    from pilefem.saving import explaining_disk_faults, writing

    # Plots of an earlier version of the study must not lie among the new.
    with explaining_disk_faults(folder):
        for old in folder.glob("output-[0-9][0-9]*-*.png"):
            old.unlink()
    for number, output in enumerate(results.outputs):
        name = re.sub(r"[^\w.@]+", "_", output)[:60]
        with writing(folder / f"output-{number:02}-{name}.png") as temporary:
            results.plot(output, lang=words.lang, units=words.units).savefig(temporary, format="png")


@contextmanager
def _notices(words: "Words") -> Iterator[None]:
    class Teller(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            said = words.plain_message(record.getMessage())
            tell(words("warning: {text}", text=said) if record.levelno >= logging.WARNING else said)

    log = logging.getLogger("pilefem.study")
    teller = Teller()
    level = log.level
    log.setLevel(logging.INFO)
    log.addHandler(teller)
    try:
        yield
    finally:
        log.removeHandler(teller)
        log.setLevel(level)


@contextmanager
def _progress(words: "Words") -> Iterator[Callable[[int, int], None]]:
    """A bar on a terminal, and otherwise a plain line now and then."""
    marks: list[tuple[float, int]] = []

    def described(done: int, total: int) -> str:
        # Timed from the first answer, as the wait for it is start-up.
        if len(marks) < 2 and (not marks or done > marks[0][1]):
            marks.append((time.monotonic(), done))
        began, before = marks[-1]
        text = words("{done:,} of {total:,} cases", done=done, total=total)
        if before < done < total:
            seconds = round((time.monotonic() - began) * (total - done) / (done - before))
            text += words(", {time} left", time=timedelta(seconds=seconds))
        return text

    if sys.stderr.isatty():
        from rich.console import Console
        from rich.progress import BarColumn, Progress

        with Progress(BarColumn(), "{task.description}", console=Console(stderr=True), transient=True) as bar:
            task = bar.add_task(words("Starting"), total=None)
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
