"""`pilefem export`."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from pilefem.cli.display import Lang, Language, words_in
from pilefem.cli.terminal import Plugins, read_case, refusing_bad_input
from pilefem.errors import InputError


class Target(StrEnum):
    opensees = "opensees"
    springs = "springs"


_SUFFIXES = {Target.opensees: ".py", Target.springs: ".csv"}
_TO = "opensees for an OpenSeesPy script, or springs for a CSV table of nodal springs."
_ANALYSIS = "A static analysis, a pushover or a load history. By default the first."


def export(
    case: Annotated[Path, typer.Argument(help="The case file (TOML).", readable=False)],
    to: Annotated[Target, typer.Option(help=_TO, case_sensitive=False)] = Target.opensees,
    analysis: Annotated[str | None, typer.Option(help=_ANALYSIS)] = None,
    out: Annotated[
        Path | None, typer.Option(help="The file to write. By default it is printed.", readable=False)
    ] = None,
    lang: Lang = Language.en,
    plugin: Plugins = None,
) -> None:
    """Write an analysis as an OpenSeesPy script, or its springs as a table."""
    from pilefem.export import opensees_script, spring_table
    from pilefem.saving import writing

    words = words_in(lang)
    with refusing_bad_input(words):
        if out and out.suffix.lower() not in ("", _SUFFIXES[to]):
            raise InputError.at("--out", f"{out} is not the kind of file that --to {to} writes; use {_SUFFIXES[to]}")
        if out and any(out.resolve() == read.resolve() for read in (case, *(plugin or ()))):
            raise InputError.at("--out", f"{out} is one of the inputs; give another name")
        job = read_case(case, plugin, words)
        text = (opensees_script if to is Target.opensees else spring_table)(job, analysis)
        if not out:
            print(text, end="")
            return
        with writing(out) as temporary:
            temporary.write_text(text, encoding="utf-8")
        print(words("Exported: {path}", path=out))
