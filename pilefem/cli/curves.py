"""`pilefem curves`."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import pilefem
from pilefem.cli.display import Lang, Language, System, Units, words_in
from pilefem.cli.terminal import Plugins, read_case, refusing_bad_input
from pilefem.errors import InputError

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from pilefem.backbones import Backbone
    from pilefem.report.words import Words

_DEPTH = (
    'Below the ground surface, in m or with a unit ("10 ft"). Repeat for more. By default, the middle of each layer.'
)
_FIGURES = (".png", ".svg", ".pdf")


def curves(
    case: Annotated[Path, typer.Argument(help="The case file (TOML).", readable=False)],
    depth: Annotated[list[str] | None, typer.Option(metavar="DEPTH", help=_DEPTH)] = None,
    kind: Annotated[str, typer.Option(help="p-y, t-z, moment; or with no depth q-z, base-shear, base-moment.")] = "p-y",
    analysis: Annotated[str | None, typer.Option(help="By default the first.")] = None,
    pile: Annotated[int, typer.Option(help="Counted from 0.")] = 0,
    out: Annotated[Path | None, typer.Option(help="A .csv, .png, .svg or .pdf file.", readable=False)] = None,
    lang: Lang = Language.en,
    units: Units = System.si,
    plugin: Plugins = None,
) -> None:
    """Print, export or plot the soil curves that the solver uses."""
    from pilefem.backbones import backbone, backbones_by_layer
    from pilefem.case.files.reader import placed_in_files
    from pilefem.design.planning import plan_with_piles

    words = words_in(lang, units)
    with refusing_bad_input(words):
        refuse_unknown_suffix(out)
        job = read_case(case, plugin, words)
        try:
            made = plan_with_piles(job, analysis)
        except InputError as error:
            raise placed_in_files(error.problems, job) from None
        found = [backbone(made, _read_depth(one), kind.lower(), pile) for one in depth or ()]
        found = found or backbones_by_layer(made, kind.lower(), pile)
        write_curves(
            out,
            words,
            _table(found, words),
            lambda: pilefem.report.plot_soil_curves(found, lang=words.lang, units=words.units),
        )


def _read_depth(text: str) -> float:
    from pilefem.inputs.fields import number
    from pilefem.inputs.units import LENGTH

    try:
        return float(number(LENGTH).read(text))
    except InputError as error:
        raise InputError.at("--depth", error.problems[0].message) from None


def _table(found: list["Backbone"], words: "Words") -> str:
    from pilefem.report.units import scale

    depth = words.unit_for("m")
    movement = "rad" if found[0].movement_unit == "rad" else words.chosen_unit("m", ("m", "in"))
    force = words.unit_for(found[0].unit)
    rows = [
        f"{curve.depth * scale(depth):.9g},{moved * scale(movement):.9g},{resisted * scale(force):.9g}\n"
        for curve in found
        for moved, resisted in zip(curve.movement, curve.force, strict=True)
    ]
    return f"{words('depth')} ({depth}),{words('movement')} ({movement}),{words('force')} ({force})\n" + "".join(rows)


def refuse_unknown_suffix(out: Path | None) -> None:
    if out and out.suffix.lower() not in (".csv", *_FIGURES):
        raise InputError.at("--out", f"{out} is not a kind of file that can be written; use .csv, .png, .svg or .pdf")


def write_curves(out: Path | None, words: "Words", table: str, draw: Callable[[], "Axes"]) -> None:
    """The CSV `table`, or the figure that `draw` makes, as the suffix of `out` asks. With no file, prints the table."""
    from pilefem.saving import writing

    if not out:
        print(table, end="")
        return
    with writing(out) as temporary:
        if (suffix := out.suffix.lower()) in _FIGURES:
            draw().get_figure().savefig(temporary, format=suffix[1:], dpi=150)  # type: ignore[union-attr]
        else:
            # Excel needs the byte-order mark to read Japanese.
            temporary.write_text(table, encoding="utf-8" if words.lang == "en" else "utf-8-sig")
    print(words("Curves: {path}", path=out))
