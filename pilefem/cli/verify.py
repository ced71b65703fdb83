"""`pilefem verify`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from pilefem.cli.display import Language
from pilefem.cli.terminal import DIFFERENCE, NO_EQUILIBRIUM, Plugins, read_case, refusing_bad_input, tell, warn
from pilefem.errors import InputError

if TYPE_CHECKING:
    from pilefem.case import Case
    from pilefem.results import Results
    from pilefem.verify import Comparison

_AGAINST = "Another program's numbers: CSV or xlsx with columns quantity, value, and if wanted tolerance and origin."
_TOLERANCE = "Such as 0.5%. For rows of TABLE that give none (default 1%); without TABLE, the spread that is allowed."
_PLOT = "Draw TABLE over the results, as .png, .svg or .pdf; or as .html, the report with a chapter on the comparison."
_PLOT_KINDS = (".png", ".svg", ".pdf", ".html")


def verify(
    case: Annotated[Path, typer.Argument(help="The case file (TOML).", readable=False)],
    against: Annotated[Path | None, typer.Option(metavar="TABLE", help=_AGAINST, readable=False)] = None,
    tolerance: Annotated[str | None, typer.Option(help=_TOLERANCE)] = None,
    plot: Annotated[Path | None, typer.Option(metavar="FILE", help=_PLOT, readable=False)] = None,
    lang: Annotated[Language, typer.Option(help="The language of the plot.", case_sensitive=False)] = Language.en,
    plugin: Plugins = None,
) -> None:
    """Compare a case's results with a table; without one, compare every method that applies and a halved mesh."""
    from pilefem.verify import Tolerance

    with refusing_bad_input():
        allowed = None if tolerance is None else Tolerance.read(tolerance, "--tolerance")
        if allowed and not (against or allowed.relative):
            raise InputError.at("--tolerance", f"a spread is a share of the value; write {tolerance}% if that is meant")
        if plot and not against:
            raise InputError.at("--plot", "draws another program's numbers; give them with --against TABLE")
        if plot and plot.suffix.lower() not in _PLOT_KINDS:
            raise InputError.at(
                "--plot", f"{plot} is no kind of file that is drawn; end it with {', '.join(_PLOT_KINDS)}"
            )
        loaded = read_case(case, plugin)
        if against:
            status = _against(loaded, against, tolerance or "1%", plot, lang.value)
        else:
            status = _across_methods(loaded, allowed.amount if allowed else None)
    raise typer.Exit(status)


def _against(case: "Case", path: Path, tolerance: str, plot: Path | None, lang: str) -> int:
    from pilefem.cli.tables import print_columns
    from pilefem.job import run
    from pilefem.results import NoEquilibrium
    from pilefem.verify import compare, read_expected

    table = read_expected(path, tolerance)
    try:
        results = run(case)
    except NoEquilibrium as error:
        tell(f"{error}\nNothing is compared.")
        return NO_EQUILIBRIUM
    summary = results.summary()
    warn(warning for analysis in summary["analyses"].values() for warning in analysis["warnings"])
    found = compare(summary, table)
    rows = [
        (
            one.expected.quantity,
            f"{one.expected.value:.7g}",
            _shown(one.found),
            one.difference_shown,
            str(one.expected.tolerance),
            "OK" if one.ok else "DIFFERS",
        )
        for one in found
    ]
    print_columns(("Quantity", "Expected", "pilefem", "Difference", "Tolerance", "Verdict"), rows)
    agreeing = sum(one.ok for one in found)
    print(f"{agreeing} of {len(found)} values agree.")
    if plot:
        _draw(results, found, plot, lang)
        print(f"Plot: {plot}")
    return DIFFERENCE if agreeing < len(found) else 0


def _draw(results: "Results", found: "list[Comparison]", target: Path, lang: str) -> None:
    from pilefem.report import plot_overlay, write_report
    from pilefem.saving import writing

    if (kind := target.suffix.lower()) == ".html":
        write_report(results, target, lang, comparisons=found)
        return
    figure = plot_overlay(results, found, lang=lang).get_figure(root=True)
    assert figure
    with writing(target) as temporary:
        figure.savefig(temporary, format=kind[1:], dpi=150)


def _across_methods(case: "Case", allowed: float | None) -> int:
    from pilefem.cli.tables import print_columns
    from pilefem.design.schedule import spelt_out
    from pilefem.job import plans
    from pilefem.verify import cross_check

    widest, failed = 0.0, False
    for name in plans(case):
        found = cross_check(spelt_out(case, name), name)
        print(f"{name}:")
        if found.spreads:
            rows = [(one.quantity, *map(_shown, one.values.values()), f"{one.spread:.4%}") for one in found.spreads]
            print_columns(("Quantity", *found.spreads[0].values, "Spread"), rows)
            widest = max(widest, found.spreads[0].spread)
        for label, reason in found.left_out.items():
            print(f"  Without {label}: {reason}.")
        for label, reason in found.failures.items():
            tell(f"{name}, {label}: {reason}")
        warn(found.warnings)
        failed |= bool(found.failures)
        print()
    print(f"The widest spread is {widest:.4%}.")
    return NO_EQUILIBRIUM if failed else DIFFERENCE if allowed is not None and widest > allowed else 0


def _shown(value: float | None) -> str:
    return "none" if value is None else f"{value:z.7g}"
