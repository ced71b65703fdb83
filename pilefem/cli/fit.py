"""`pilefem fit`."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from pilefem.cli.against import if_us, shown_input, shown_value
from pilefem.cli.display import Lang, Language, System, Units, words_in
from pilefem.cli.terminal import NO_EQUILIBRIUM, Plugins, read_case, refusing_bad_input, tell, warn, warn_of_analyses
from pilefem.errors import InputError

if TYPE_CHECKING:
    from pilefem.fitting import Fit
    from pilefem.fitting.unknowns import Bounds
    from pilefem.report.words import Words

_AGAINST = "The measurements: CSV or xlsx with columns quantity and value, as for verify."
_VARY = 'An input to fit, such as "ground.layers[0].c", or with bounds "ground.layers[0].c=10..80". May be repeated.'
_TOLERANCE = "The likely error of rows of TABLE that give none. A row weighs by one over its tolerance."
_OUT = "The fitted case. By default <case>.fitted.toml in the current folder."
_PLOT = "The figure, as .png, .svg or .pdf. By default <case>.fitted.png in the current folder."
_JSON = "Print only the fit, as JSON; write only the files that --out and --plot name."
_PLOT_KINDS = (".png", ".svg", ".pdf")


def fit(
    case: Annotated[Path, typer.Argument(help="The case file (TOML).", readable=False)],
    against: Annotated[Path, typer.Option(metavar="TABLE", help=_AGAINST, readable=False)],
    vary: Annotated[list[str], typer.Option(metavar="KEY", help=_VARY)],
    tolerance: Annotated[str, typer.Option(help=_TOLERANCE)] = "1%",
    out: Annotated[Path | None, typer.Option(metavar="FILE", help=_OUT, readable=False)] = None,
    plot: Annotated[Path | None, typer.Option(metavar="FILE", help=_PLOT, readable=False)] = None,
    as_json: Annotated[bool, typer.Option("--json", help=_JSON)] = False,
    lang: Lang = Language.en,
    units: Units = System.si,
    plugin: Plugins = None,
) -> None:
    """Fit chosen inputs of a case to measured values or curves, and write the fitted case and a plot."""
    from pilefem import fitting
    from pilefem.report.names import Names
    from pilefem.verify import Tolerance, read_expected

    words = words_in(lang, units)
    if not as_json:
        out = out or Path(f"{case.stem}.fitted.toml")
        plot = plot or Path(f"{case.stem}.fitted.png")
    with refusing_bad_input(words):
        Tolerance.read(tolerance, "--tolerance")
        if plot and plot.suffix.lower() not in _PLOT_KINDS:
            raise InputError.at("--plot", f"{plot} is no kind of figure; end it with {', '.join(_PLOT_KINDS)}")
        if out and out.resolve() in (case.resolve(), against.resolve()):
            raise InputError.at("--out", f"would write over {out}, which is input; give another name")
        bounds = _bounds_by_key(vary)
        try:
            found = fitting.fit(read_case(case, plugin, words), read_expected(against, tolerance), bounds)
        except fitting.NoFit as error:
            tell(words.plain_message(str(error)))
            raise typer.Exit(NO_EQUILIBRIUM) from None
        analyses = found.results.summary()["analyses"]
        warn_of_analyses(
            [line for one in analyses.values() for line in one["warnings"]], Names(words, found.case, analyses)
        )
        if as_json:
            _print_json(found)
        else:
            _print_tables(found, words)
        warn(map(words.plain_message, found.warnings), words)
        say = tell if as_json else print
        if out:
            found.case.save(out)
            say(words("Fitted case: {path}", path=out))
        if plot:
            _draw(found, plot, words)
            say(words("Plot: {path}", path=plot))


def _bounds_by_key(options: list[str]) -> "dict[str, Bounds]":
    """From texts such as "footing.depth", "footing.depth=1..3" and "footing.depth=..10 ft"."""
    found: dict[str, Bounds] = {}
    for option in options:
        key, equals, span = (part.strip() for part in option.partition("="))
        low, dots, high = (part.strip() for part in span.partition(".."))
        if equals and (not dots or high.startswith(".")):
            raise InputError.at("--vary", f"{option} has no bounds that can be read; write them like {key}=0.5..80")
        if key in found:
            raise InputError.at("--vary", f"{key} is given twice; keep one")
        found[key] = (low or None, high or None)
    return found


def _print_json(found: "Fit") -> None:
    data = {name: getattr(found, name) for name in ("values", "standard_errors", "start", "misfit", "warnings")}
    data["rows"] = [
        {"quantity": one.expected.quantity, "expected": one.expected.value, "found": one.found}
        for one in found.comparisons
    ]
    print(json.dumps(data, allow_nan=False))


def _print_tables(found: "Fit", words: "Words") -> None:
    from pilefem.cli.tables import print_columns
    from pilefem.report.paths import compared_in_units

    summary = found.results.summary()
    rows = []
    for one in found.comparisons:
        shown, unit = compared_in_units(words, summary, one)
        values = [shown_value(words, value) for value in (shown.expected.value, shown.found)]
        rows.append([one.expected.quantity, *values, *if_us(words, unit), shown.difference_shown])
    headings = [words("Quantity"), words("Measured"), words("Fitted"), *if_us(words, words("Unit"))]
    print_columns([*headings, words("Difference")], rows)
    print()
    rows = []
    for key, value in found.values.items():
        numbers = ((found.start[key], 4), (value, 4), (found.standard_errors[key], 2))
        rows.append([key, *(shown_input(words, found.case, key, number, digits) for number, digits in numbers)])
    print_columns([words("Input"), words("Start"), words("Fitted"), words("Standard error")], rows)
    print(words("The differences are {misfit:.2g} of their tolerances, as a root mean square.", misfit=found.misfit))


def _draw(found: "Fit", target: Path, words: "Words") -> None:
    from pilefem.report.figures.fits import fit_figure
    from pilefem.report.job import Job
    from pilefem.saving import writing

    figure = fit_figure(Job(found.results, words.lang, words.units), found.comparisons)
    with writing(target) as temporary:
        figure.savefig(temporary, format=target.suffix.lower()[1:], dpi=150)
