"""`pilefem report`."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from pilefem.cli.terminal import refusing_bad_input
from pilefem.errors import InputError

_OUT = "A folder, or a file ending in .html, or in .xlsx or .csv for the tables. By default, <result>.html beside it."


class Language(StrEnum):
    en = "en"
    ja = "ja"


def report(
    result: Annotated[Path, typer.Argument(help="The results that `pilefem run` wrote (.h5).", readable=False)],
    lang: Annotated[Language, typer.Option(help="The language of the report.", case_sensitive=False)] = Language.en,
    out: Annotated[Path | None, typer.Option(metavar="PATH", help=_OUT, readable=False)] = None,
) -> None:
    """Draw the calculation report again from a results file alone, or export its tables."""
    from pilefem import report as reports
    from pilefem.results import read_results

    with refusing_bad_input():
        results, target = read_results(result), _target(result, out)
        if target.suffix.lower() in (".html", ".htm"):
            reports.write_report(results, target, lang.value)
            print(f"Report: {target}")
        else:
            for file in reports.write_tables(results, target, lang.value):
                print(f"Tables: {file}")


def _target(result: Path, out: Path | None) -> Path:
    out = out or result.parent
    target = out / f"{result.stem}.html" if out.is_dir() or not out.suffix else out
    if target.suffix.lower() not in (".html", ".htm", ".xlsx", ".csv"):
        cure = "end it with .html, .xlsx or .csv, or give a folder; for a PDF, print the HTML from a browser"
        raise InputError.at("--out", f"{out} is not a kind of file that can be written; {cure}")
    if target.exists() and target.samefile(result):
        raise InputError.at("--out", f"{target} is the results file itself; give another name")
    return target
