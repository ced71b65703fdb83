"""`pilefem verify`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from pilefem.cli.display import Lang, Language, System, Units, words_in
from pilefem.cli.terminal import (
    DIFFERENCE,
    NO_EQUILIBRIUM,
    Plugins,
    read_case,
    refusing_bad_input,
    tell,
    tell_of_failure,
    warn_of_analyses,
)
from pilefem.errors import InputError

if TYPE_CHECKING:
    from pilefem.case import Case
    from pilefem.report.words import Words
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
    lang: Lang = Language.en,
    units: Units = System.si,
    plugin: Plugins = None,
) -> None:
    """Compare a case's results with a table; without one, compare every method that applies and a halved mesh."""
    from pilefem.verify import Tolerance

    words = words_in(lang, units)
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
        loaded = read_case(case, plugin, words)
        if against:
            status = _against(loaded, against, tolerance or "1%", plot, words)
        else:
            status = _across_methods(loaded, words, allowed.amount if allowed else None)
    raise typer.Exit(status)


def _against(case: "Case", path: Path, tolerance: str, plot: Path | None, words: "Words") -> int:
    from pilefem.cli.tables import print_columns
    from pilefem.job import run
    from pilefem.report.names import Names
    from pilefem.report.paths import compared_in_units
    from pilefem.results import NoEquilibrium
    from pilefem.verify import compare, read_expected

    table = read_expected(path, tolerance)
    try:
        results = run(case)
    except NoEquilibrium as error:
        tell_of_failure(error, Names(words, case, error.results.summary()["analyses"]))
        tell(words("Nothing is compared."))
        return NO_EQUILIBRIUM
    summary = results.summary()
    warnings = [warning for analysis in summary["analyses"].values() for warning in analysis["warnings"]]
    warn_of_analyses(warnings, Names(words, case, summary["analyses"]))
    found = compare(summary, table)
    rows = []
    for one in found:
        shown, unit = compared_in_units(words, summary, one)
        values = [_shown(words, shown.expected.value), _shown(words, shown.found), *_if_us(words, unit)]
        verdict = "OK" if one.ok else words("DIFFERS")
        rows.append([one.expected.quantity, *values, shown.difference_shown, str(shown.expected.tolerance), verdict])
    headings = [words("Quantity"), words("Expected"), "pilefem", *_if_us(words, words("Unit"))]
    print_columns([*headings, words("Difference"), words("Tolerance"), words("Verdict")], rows)
    agreeing = sum(one.ok for one in found)
    print(words("{agreeing} of {count} values agree.", agreeing=agreeing, count=len(found)))
    if plot:
        _draw(results, found, plot, words)
        print(words("Plot: {path}", path=plot))
    return DIFFERENCE if agreeing < len(found) else 0


def _draw(results: "Results", found: "list[Comparison]", target: Path, words: "Words") -> None:
    from pilefem.report import plot_overlay, write_report
    from pilefem.saving import writing

    if (kind := target.suffix.lower()) == ".html":
        write_report(results, target, words.lang, units=words.units, comparisons=found)
        return
    figure = plot_overlay(results, found, lang=words.lang, units=words.units).get_figure(root=True)
    assert figure
    with writing(target) as temporary:
        figure.savefig(temporary, format=kind[1:], dpi=150)


def _across_methods(case: "Case", words: "Words", allowed: float | None) -> int:
    from pilefem.cli.tables import print_columns
    from pilefem.design.schedule import spelt_out
    from pilefem.job import plans
    from pilefem.report.names import Names
    from pilefem.report.paths import summary_unit
    from pilefem.report.units import scale
    from pilefem.verify import cross_check

    names = Names(words, case, plans(case))
    widest = 0.0
    failed = False
    warnings = []
    for name in names.numbers:
        found = cross_check(spelt_out(case, name), name)
        print(f"{name}:")
        rows = []
        for one in found.spreads:
            unit = summary_unit(words, {}, f"{name}.{one.quantity}")
            values = [_shown(words, value and scale(unit) * value) for value in one.values.values()]
            rows.append([one.quantity, *values, *_if_us(words, unit), f"{one.spread:.4%}"])
        if rows:
            methods = [_method(words, method) for method in found.spreads[0].values]
            print_columns([words("Quantity"), *methods, *_if_us(words, words("Unit")), words("Spread")], rows)
            widest = max(widest, found.spreads[0].spread)
        for method, reason in found.left_out.items():
            print(
                " ", words("Without {method}: {reason}.", method=_method(words, method), reason=words.message(reason))
            )
        for method, reason in found.failures.items():
            tell(f"{name}, {_method(words, method)}: {words.message(reason)}")
        warnings += found.warnings
        failed |= bool(found.failures)
        print()
    warn_of_analyses(warnings, names)
    print(words("The widest spread is {spread:.4%}.", spread=widest))
    return NO_EQUILIBRIUM if failed else DIFFERENCE if allowed is not None and widest > allowed else 0


def _if_us(words: "Words", cell: str) -> list[str]:
    """A cell of the column of units, which a table in the kN and m of its paths does without."""
    return [cell] if words.units == "us" else []


def _method(words: "Words", method: str) -> str:
    """In English, the value that the key `method` takes is word enough."""
    return method if words.lang == "en" else words.term("choice", method)


def _shown(words: "Words", value: float | None) -> str:
    from pilefem.report.numbers import in_full

    return words("none") if value is None else in_full(value, 7)
