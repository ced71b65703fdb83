"""`pilefem section`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

import pilefem
from pilefem.cli.curves import refuse_unknown_suffix, write_curves
from pilefem.cli.display import Lang, Language, System, Units, words_in
from pilefem.cli.terminal import Plugins, read_case, refusing_bad_input
from pilefem.errors import InputError

if TYPE_CHECKING:
    from pilefem.report.words import Words
    from pilefem.section_curves import SectionCurve

_AXIAL = 'Compression for M-phi, in kN or with a unit ("200 kip"). Repeat for more. By default 0.'


def section(
    case: Annotated[Path, typer.Argument(help="The case file (TOML).", readable=False)],
    kind: Annotated[str, typer.Option(help="m-phi, or m-n for the strength under each axial force.")] = "m-phi",
    axial: Annotated[list[str] | None, typer.Option(metavar="FORCE", help=_AXIAL)] = None,
    member: Annotated[str | None, typer.Option(help="A pile type, or pier. By default the first pile type.")] = None,
    section: Annotated[int, typer.Option(help="Counted from 0 at the head.")] = 0,
    axis: Annotated[str, typer.Option(help="x or y: the section's own axis along which it deflects.")] = "x",
    analysis: Annotated[
        str | None, typer.Option(help="Whose standard gives the materials. By default the first.")
    ] = None,
    out: Annotated[Path | None, typer.Option(help="A .csv, .png, .svg or .pdf file.", readable=False)] = None,
    lang: Lang = Language.en,
    units: Units = System.si,
    plugin: Plugins = None,
) -> None:
    """Print, export or plot M-phi or the M-N diagram of a section of fibres."""
    from pilefem.case.files.reader import placed_in_files

    words = words_in(lang, units)
    with refusing_bad_input(words):
        refuse_unknown_suffix(out)
        job = read_case(case, plugin, words)
        chosen: Any = {"kind": kind.lower(), "member": member, "section": section, "axis": axis, "analysis": analysis}
        try:
            found = [pilefem.section_curve(job, axial=force, **chosen) for force in (axial if axial else (None,))]
        except InputError as error:
            raise placed_in_files(error.problems, job) from None
        write_curves(
            out,
            words,
            _table(found, words),
            lambda: pilefem.report.plot_section_curves(found, lang=words.lang, units=words.units),
        )


def _table(found: list["SectionCurve"], words: "Words") -> str:
    from pilefem.report.units import scale

    units = {key: words.unit(key) for key in ("axial", "curvature", "moment")}
    lines = [[*(f"{words.label(key)} ({unit})" for key, unit in units.items()), words("State")]]
    for curve in found:
        columns = [getattr(curve, key) * scale(unit) for key, unit in units.items()]
        states = {point: words.term("section_state", name) for name, point in curve.events.items()}
        for point, values in enumerate(zip(*columns, strict=True)):
            lines.append([*(f"{value:.9g}" for value in values), states.get(point, "")])
    return "".join(",".join(line) + "\n" for line in lines)
