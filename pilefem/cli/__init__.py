"""The command line. Each command imports what it needs only when it runs."""

import gc
from collections.abc import Callable
from functools import wraps
from typing import Annotated, Any

import typer

import pilefem
from pilefem.cli.boring import boring
from pilefem.cli.check import check
from pilefem.cli.curves import curves
from pilefem.cli.display import Language
from pilefem.cli.export import export
from pilefem.cli.fit import fit
from pilefem.cli.new import new
from pilefem.cli.report import report
from pilefem.cli.run import run
from pilefem.cli.schema import schema
from pilefem.cli.section import section
from pilefem.cli.streams import unfailing_streams
from pilefem.cli.study import study
from pilefem.cli.terminal import explaining_lack_of_memory, telling_of_compiling
from pilefem.cli.verify import verify

__all__ = ["main"]


def _attended(command: Callable[..., None]) -> Callable[..., None]:
    """The command, within what every command runs in."""

    @wraps(command)
    def attended(**options: Any) -> None:
        lang = options.get("lang", Language.en)
        with explaining_lack_of_memory(lang), telling_of_compiling(lang):
            command(**options)

    return attended


app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
    pretty_exceptions_enable=False,
)
for command in (run, check, verify, fit, study, report, curves, section, export, new, boring, schema):
    app.command(short_help=str(command.__doc__).partition("\n")[0])(_attended(command))


def _show_version(asked: bool) -> None:
    if asked:
        print(f"pilefem {pilefem.__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[bool, typer.Option("--version", callback=_show_version, help="Print the version.")] = False,
) -> None:
    """Pile foundations as beams on nonlinear springs.

    Exit status: 0 solved (a failed design check is a result); 1 verify found a difference;
    2 bad input, or too little disk or memory; 3 no equilibrium.
    """


def main() -> None:
    gc.set_threshold(50_000)  # by default, imports alone set off hundreds of sweeps that find nothing
    try:
        with unfailing_streams():
            app(prog_name="pilefem")
    finally:
        gc.freeze()  # sweeping Numba's many objects at exit would be a tenth of a short run
