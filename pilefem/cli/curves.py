"""`pilefem curves`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from pilefem.cli.report import Language
from pilefem.cli.terminal import Plugins, read_case, refusing_bad_input
from pilefem.errors import InputError

if TYPE_CHECKING:
    from pilefem.backbones import Backbone

_FIGURES = (".png", ".svg", ".pdf")


def curves(
    case: Annotated[Path, typer.Argument(help="The case file (TOML).", readable=False)],
    depth: Annotated[list[float] | None, typer.Option(help="In m below the ground surface. Repeat for more.")] = None,
    kind: Annotated[str, typer.Option(help="p-y, t-z, or q-z, which takes no depth.")] = "p-y",
    analysis: Annotated[str | None, typer.Option(help="By default the first.")] = None,
    pile: Annotated[int, typer.Option(help="Counted from 0.")] = 0,
    out: Annotated[Path | None, typer.Option(help="A .csv, .png, .svg or .pdf file.", readable=False)] = None,
    lang: Annotated[Language, typer.Option(help="The language of a figure.", case_sensitive=False)] = Language.en,
    plugin: Plugins = None,
) -> None:
    """Print, export or plot the soil curves that the solver uses."""
    from pilefem.backbones import backbone
    from pilefem.case.files.reader import placed_in_files
    from pilefem.design.planning import plan_with_piles

    with refusing_bad_input():
        if out and out.suffix.lower() not in (".csv", *_FIGURES):
            raise InputError.at(
                "--out", f"{out} is not a kind of file that can be written; use .csv, .png, .svg or .pdf"
            )
        job = read_case(case, plugin)
        try:
            made = plan_with_piles(job, analysis)
        except InputError as error:
            raise placed_in_files(error.problems, job) from None
        found = [backbone(made, one, kind.lower(), pile) for one in (depth if depth else (None,))]
        if out:
            _write(found, out, lang.value)
            print(f"Curves: {out}")
        else:
            print(_table(found), end="")


def _table(found: list["Backbone"]) -> str:
    rows = [
        f"{curve.depth:.9g},{movement:.9g},{force:.9g}\n"
        for curve in found
        for movement, force in zip(curve.movement, curve.force, strict=True)
    ]
    return f"depth (m),movement (m),force ({found[0].unit})\n" + "".join(rows)


def _write(found: list["Backbone"], out: Path, lang: str) -> None:
    from pilefem import report
    from pilefem.saving import writing

    with writing(out) as temporary:
        if (suffix := out.suffix.lower()) in _FIGURES:
            figure = report.plot_soil_curves(found, lang=lang).get_figure()
            figure.savefig(temporary, format=suffix[1:], dpi=150)  # type: ignore[union-attr]
        else:
            temporary.write_text(_table(found), encoding="utf-8")
