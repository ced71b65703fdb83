"""`pilefem run`."""

import json
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from pilefem.cli.display import Lang, Language, System, Units, words_in
from pilefem.cli.terminal import (
    NO_EQUILIBRIUM,
    Plugins,
    read_case,
    refusing_bad_input,
    tell,
    tell_of_failure,
    warn,
    warn_of_analyses,
    writing,
)
from pilefem.errors import InputError

if TYPE_CHECKING:
    from pilefem.report.names import Names
    from pilefem.report.words import Words


def run(
    case: Annotated[Path, typer.Argument(help="The case file (TOML).", readable=False)],
    out: Annotated[
        Path, typer.Option(metavar="DIR", help="The folder for <case>.h5 and .html.", readable=False)
    ] = Path(),
    as_json: Annotated[bool, typer.Option("--json", help="Print only the summary, as JSON; write no report.")] = False,
    lang: Lang = Language.en,
    units: Units = System.si,
    plugin: Plugins = None,
) -> None:
    """Solve every analysis of a case, write the results and a report, and print a short table."""
    from pilefem import job
    from pilefem.report.names import Names
    from pilefem.results import NoEquilibrium

    target = out / f"{case.stem}.h5"
    words = words_in(lang, units)
    failure = None
    with refusing_bad_input(words):
        loaded = read_case(case, plugin, words)
        planned = job.plans(loaded)
        # A folder that takes no file is found out before the wait.
        with writing(target):
            out.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=out).close()
        try:
            with _progress_bar(words) as progress:
                results = job.solve(loaded, planned, progress)
                summary = results.summary()
        except NoEquilibrium as error:
            failure = error
            results = error.results
            summary = results.summary()
        names = Names(words, loaded, summary["analyses"])
        _print(summary, names, as_json)
        if failure and _holds_a_solution(target):
            tell(words("{path} is left as an earlier run wrote it.", path=target))
            target = target.with_suffix(".failed.h5")
        with writing(target):
            results.save(target)
        page = target.with_suffix(".html")
        if not as_json:
            from pilefem.report import write_report

            print(words("Results: {path}", path=target))
            write_report(results, page, words.lang, units=words.units)
            print(words("Report: {path}", path=page))
        elif page.exists():
            warn(
                [words("{page} is of an earlier run; `pilefem report {path}` draws it again", page=page, path=target)],
                words,
            )
    if failure:
        tell_of_failure(failure, names)
        tell(words("The steps that converged are in {path}.", path=target))
        raise typer.Exit(NO_EQUILIBRIUM)


def _print(summary: dict[str, Any], names: "Names", as_json: bool) -> None:
    if as_json:
        print(json.dumps(summary, allow_nan=False))
    else:
        from pilefem.cli.tables import print_summary

        print_summary(summary, names.case, names.words)
    warn_of_analyses((warning for analysis in summary["analyses"].values() for warning in analysis["warnings"]), names)


def _holds_a_solution(path: Path) -> bool:
    from pilefem.results import read_results

    try:
        return all(one.get("status", "solved") == "solved" for one in read_results(path).summary()["analyses"].values())
    except InputError:
        # What this version cannot read may still be of use to another.
        return path.is_file()


@contextmanager
def _progress_bar(words: "Words") -> Iterator[Callable[[str, float], None] | None]:
    if not sys.stderr.isatty():
        yield None
        return
    from rich.console import Console
    from rich.markup import escape
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task(words("Solving"), total=1.0)
        yield lambda name, share: bar.update(task, description=escape(name), completed=share)
