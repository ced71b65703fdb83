"""`pilefem verify`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from pilefem.cli.against import against_table, if_us, shown_value
from pilefem.cli.display import Lang, Language, System, Units, words_in
from pilefem.cli.terminal import (
    DIFFERENCE,
    NO_EQUILIBRIUM,
    Plugins,
    read_case,
    refusing_bad_input,
    tell,
    warn_of_analyses,
)
from pilefem.errors import InputError

if TYPE_CHECKING:
    from pilefem.case import Case
    from pilefem.report.words import Words

_AGAINST = "Another program's numbers: CSV or xlsx with columns quantity, value, and if wanted unit and tolerance."
_TOLERANCE = "Such as 0.5%. For rows of TABLE that give none (default 1%); without TABLE, the spread that is allowed."
_PLOT = "Draw TABLE over the results, as .png, .svg or .pdf; or as .html, the report with a chapter on the comparison."
_EXPLAIN = "Search the case's inputs and modelling choices for the one change that makes TABLE agree."
_TEMPLATE = "Write a table to fill in, as .csv or .xlsx, and compare nothing."
_PLOT_KINDS = (".png", ".svg", ".pdf", ".html")


def verify(
    case: Annotated[Path, typer.Argument(help="The case file (TOML).", readable=False)],
    against: Annotated[Path | None, typer.Option(metavar="TABLE", help=_AGAINST, readable=False)] = None,
    tolerance: Annotated[str | None, typer.Option(help=_TOLERANCE)] = None,
    plot: Annotated[Path | None, typer.Option(metavar="FILE", help=_PLOT, readable=False)] = None,
    explain: Annotated[bool, typer.Option("--explain", help=_EXPLAIN)] = False,
    template: Annotated[Path | None, typer.Option(metavar="FILE", help=_TEMPLATE, readable=False)] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print only the comparison with TABLE, as JSON.")] = False,
    lang: Lang = Language.en,
    units: Units = System.si,
    plugin: Plugins = None,
) -> None:
    """Compare a case's results with a table; without one, compare every method that applies and a halved mesh."""
    from pilefem.verify import Tolerance

    words = words_in(lang, units)
    with refusing_bad_input(words):
        allowed = None if tolerance is None else Tolerance.read(tolerance, "--tolerance")
        if allowed and not (against or allowed.relative):
            raise InputError.at("--tolerance", f"a spread is a share of the value; write {tolerance}% if that is meant")
        if plot and not against:
            raise InputError.at("--plot", "draws another program's numbers; give them with --against TABLE")
        if plot and plot.suffix.lower() not in _PLOT_KINDS:
            raise InputError.at(
                "--plot", f"{plot} is no kind of file that is drawn; end it with {', '.join(_PLOT_KINDS)}"
            )
        if (explain or as_json) and not against:
            raise InputError.at("--explain" if explain else "--json", "needs a table; give it with --against TABLE")
        if template and (against or tolerance):
            raise InputError.at("--template", "compares nothing; fill the table in, then give it with --against")
        loaded = read_case(case, plugin, words)
        if template:
            status = _write_template(loaded, template, words)
        elif against:
            status = against_table(loaded, against, tolerance or "1%", words, plot, explain, as_json)
        else:
            status = _across_methods(loaded, words, allowed.amount if allowed else None)
    raise typer.Exit(status)


def _write_template(case: "Case", path: Path, words: "Words") -> int:
    from pilefem.verify.template import Wording, write_template

    count = write_template(case, path, Wording(words.lang, words.units, lambda name: words.term("check", name, name)))
    print(words("{path} lists {count} quantities. Fill in the values that you have.", path=path, count=count))
    return 0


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
            values = [shown_value(words, value and scale(unit) * value) for value in one.values.values()]
            rows.append([one.quantity, *values, *if_us(words, unit), f"{one.spread:.4%}"])
        if rows:
            methods = [_method(words, method) for method in found.spreads[0].values]
            print_columns([words("Quantity"), *methods, *if_us(words, words("Unit")), words("Spread")], rows)
            widest = max(widest, found.spreads[0].spread)
        for method, reason in found.left_out.items():
            print(
                " ",
                words("Without {method}: {reason}.", method=_method(words, method), reason=words.plain_message(reason)),
            )
        for method, reason in found.failures.items():
            tell(f"{name}, {_method(words, method)}: {words.plain_message(reason)}")
        warnings += found.warnings
        failed |= bool(found.failures)
        print()
    warn_of_analyses(warnings, names)
    print(words("The widest spread is {spread:.4%}.", spread=widest))
    return NO_EQUILIBRIUM if failed else DIFFERENCE if allowed is not None and widest > allowed else 0


def _method(words: "Words", method: str) -> str:
    """In English, the value that the key `method` takes is word enough."""
    return method if words.lang == "en" else words.term("choice", method)
