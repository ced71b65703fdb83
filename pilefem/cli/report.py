"""`pilefem report`."""

from pathlib import Path
from typing import Annotated

import typer

from pilefem.cli.display import Lang, Language, System, Units, words_in
from pilefem.cli.terminal import refusing_bad_input
from pilefem.errors import InputError

_OUT = "A folder, or a file ending in .html, or in .xlsx or .csv for the tables. By default, <result>.html beside it."


def report(
    result: Annotated[Path, typer.Argument(help="The results that `pilefem run` wrote (.h5).", readable=False)],
    lang: Lang = Language.en,
    units: Units = System.si,
    out: Annotated[Path | None, typer.Option(metavar="PATH", help=_OUT, readable=False)] = None,
) -> None:
    """Draw the calculation report again from a results file alone, or export its tables."""
    from pilefem import report as reports
    from pilefem.results import read_results

    words = words_in(lang, units)
    with refusing_bad_input(words):
        results = read_results(result)
        target = _target(result, out)
        if target.suffix.lower() in (".html", ".htm"):
            reports.write_report(results, target, words.lang, units=words.units)
            print(words("Report: {path}", path=target))
        else:
            for file in reports.write_tables(results, target, words.lang, units=words.units):
                print(words("Tables: {path}", path=file))


def _target(result: Path, out: Path | None) -> Path:
    out = out or result.parent
    target = out / f"{result.stem}.html" if out.is_dir() or not out.suffix else out
    if target.suffix.lower() not in (".html", ".htm", ".xlsx", ".csv"):
        cure = "end it with .html, .xlsx or .csv, or give a folder; for a PDF, print the HTML from a browser"
        raise InputError.at("--out", f"{out} is not a kind of file that can be written; {cure}")
    if target.exists() and target.samefile(result):
        raise InputError.at("--out", f"{target} is the results file itself; give another name")
    return target
