"""`pilefem verify --against`: the comparison, and why it differs."""

import json
import math
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pilefem.cli.terminal import DIFFERENCE, NO_EQUILIBRIUM, tell, tell_of_failure, warn_of_analyses
from pilefem.errors import InputError

if TYPE_CHECKING:
    from pilefem.case import Case
    from pilefem.report.words import Words
    from pilefem.results import Results
    from pilefem.verify import Comparison, Expected, Explained, Explanation
    from pilefem.verify.conventions import Convention

_MOST_NAMED = 3
_MOST_RIVALS = 8
_CONVENTIONS = {
    "sign": "The table seems to have the opposite sign.",
    "unit": "The table seems to be in {unit}; say so in a column of units.",
    "sign and unit": "The table seems to be in {unit}, with the opposite sign.",
    "rounding": "The table is rounded more coarsely than its tolerance.",
    "from 1": "The table seems to count piles from 1, where paths count from 0.",
    "mirrored in x": "The table seems to count piles in mirror order along x.",
    "mirrored in y": "The table seems to count piles in mirror order along y.",
    "reversed": "The table seems to count piles from the last to the first.",
    "x fastest": "The table seems to count piles along x first, where pilefem counts along y first.",
}


def against_table(
    case: "Case", path: Path, tolerance: str, words: "Words", plot: Path | None, explaining: bool, as_json: bool
) -> int:
    """Print the comparison, and return the exit status."""
    from pilefem.job import run
    from pilefem.report.names import Names
    from pilefem.results import NoEquilibrium
    from pilefem.verify import compare, explain, read_expected

    table = read_expected(path, tolerance)
    try:
        results = run(case)
    except NoEquilibrium as error:
        summary = error.results.summary()
        tell_of_failure(error, Names(words, case, summary["analyses"]))
        tell(words("Nothing is compared."))
        why = explain(case, compare(summary, table, strict=False)) if explaining else None
        if as_json:
            print(json.dumps(_as_data([], [], why)))
        elif why and why.searched:
            print(*_explanation_lines(words, case, why, len(table)), sep="\n")
        return NO_EQUILIBRIUM
    summary = results.summary()
    warnings = [warning for analysis in summary["analyses"].values() for warning in analysis["warnings"]]
    warn_of_analyses(warnings, Names(words, case, summary["analyses"]))
    found, habits = _compared(summary, table, explaining)
    if not as_json:
        _print_rows(words, summary, found)
        print(*_stage_lines(words, found), *(_convention_line(words, one) for one in habits), sep="\n", flush=True)
    why = explain(case, found) if explaining else None
    if as_json:
        print(json.dumps(_as_data(found, habits, why), allow_nan=False))
    elif why and why.searched:
        print(*_explanation_lines(words, case, why, len(found)), sep="\n")
    if plot:
        _draw(results, found, plot, words)
        (tell if as_json else print)(words("Plot: {path}", path=plot))
    return 0 if all(one.ok for one in found) else DIFFERENCE


def _compared(
    summary: dict[str, Any], table: "list[Expected]", explaining: bool
) -> "tuple[list[Comparison], list[Convention]]":
    """A row beyond the summary's piles, layers or lengths is bad input, unless a slip may be what put it there."""
    from pilefem.results.paths import roots
    from pilefem.verify import compare
    from pilefem.verify.against import by_cause
    from pilefem.verify.conventions import conventions

    try:
        found = by_cause(compare(summary, table, strict=False))
    except InputError:
        compare(summary, table, strict=not explaining)  # names every fault at once
        raise
    habits = conventions(roots(summary), found)
    if not explaining and all(one.kind != "from 1" for one in habits):
        compare(summary, table)
    return found, habits


def _as_data(found: "Sequence[Comparison]", habits: "Sequence[Convention]", why: "Explained | None") -> dict[str, Any]:
    rows = [
        {
            "quantity": one.expected.quantity,
            "stage": one.stage,
            "expected": one.expected.value,
            "found": one.found,
            "allowed": one.expected.allowed,
            "ok": one.ok,
        }
        for one in found
    ]
    data: dict[str, Any] = {
        "ok": bool(found) and all(one.ok for one in found),
        "agreeing": sum(one.ok for one in found),
        "count": len(found),
        "first_stage": next((one.stage for one in found if not one.ok), None),
        "rows": rows,
        "conventions": [one._asdict() for one in habits],
    }
    if why:
        data["explanations"] = [_change(one) | {"tied": one.tied} for one in why.explanations]
        data["nearest"] = why.nearest and _change(why.nearest) | {"agreeing": why.nearest.agreeing}
    return data


def _change(one: "Explanation") -> dict[str, Any]:
    return {"key": one.key, "given": one.given, "value": one.value}


def _print_rows(words: "Words", summary: dict[str, Any], found: "Sequence[Comparison]") -> None:
    from pilefem.cli.tables import print_columns
    from pilefem.report.paths import compared_in_units

    rows = []
    for one in found:
        path = one.expected.quantity
        shown, unit = compared_in_units(words, summary, one)
        values = [shown_value(words, value) for value in (shown.expected.value, shown.found)]
        difference = [shown.difference_shown, str(shown.expected.tolerance)]
        if path.endswith(".ok"):
            values = [{"1": "OK", "0": "NG"}.get(value, value) for value in values]
            difference = ["-", "-"]
        rows.append([path, *values, *if_us(words, unit), *difference, "OK" if one.ok else words("DIFFERS")])
    headings = [words("Quantity"), words("Expected"), "pilefem", *if_us(words, words("Unit"))]
    print_columns([*headings, words("Difference"), words("Tolerance"), words("Verdict")], rows)


def _stage_lines(words: "Words", found: "Sequence[Comparison]") -> Iterator[str]:
    yield words("{agreeing} of {count} values agree.", agreeing=sum(one.ok for one in found), count=len(found))
    if not (first := next((one for one in found if not one.ok), None)):
        return
    stages = list(dict.fromkeys(one.stage for one in found))
    yield words(
        "The programs first part at the {stage}, most of all in {quantity}.",
        stage=words(first.stage),
        quantity=first.expected.quantity,
    )
    if before := [words(stage) for stage in stages[: stages.index(first.stage)]]:
        yield words("These stages agree before it: {stages}.", stages=words.listed(before))


def _convention_line(words: "Words", habit: "Convention") -> str:
    named = words.listed(habit.quantities[:_MOST_NAMED]) + " ..." * (len(habit.quantities) > _MOST_NAMED)
    cause = words(_CONVENTIONS[habit.kind], unit=habit.unit)
    return words("{cause} That accounts for {count}: {rows}", cause=cause, count=len(habit.quantities), rows=named)


def _explanation_lines(words: "Words", case: "Case", why: "Explained", count: int) -> Iterator[str]:
    yield ""
    if not why.explanations:
        yield words("No single change explains the table. {count} inputs and choices were tried.", count=why.searched)
        if near := why.nearest:
            change = _change_shown(words, case, near)
            yield words(
                "At best, {agreeing} of {count} agree if {change}.", agreeing=near.agreeing, count=count, change=change
            )
        return
    best, *others = why.explanations
    yield words("All {count} agree if {change}.", count=count, change=_change_shown(words, case, best))
    tied = words("The table cannot tell that from these:")
    looser = words("These also bring every row within its tolerance, but less closely:")
    for heading, rivals in (
        (tied, [one for one in others if one.tied]),
        (looser, [one for one in others if not one.tied]),
    ):
        if rivals:
            yield heading
            yield from (f"  {_change_shown(words, case, one)}" for one in rivals[:_MOST_RIVALS])
        if rivals[_MOST_RIVALS:]:
            yield "  " + words("and {count} more, which --json lists", count=len(rivals) - _MOST_RIVALS)


def _change_shown(words: "Words", case: "Case", one: "Explanation") -> str:
    value, given = (shown_input(words, case, one.key, value) for value in (one.value, one.given))
    return words("{key} is {value} (the case has {given})", key=one.key, value=value, given=given)


def shown_input(words: "Words", case: "Case", key: str, value: Any, digits: int = 6) -> str:
    """A value of one of the case's keys, as it could be typed there."""
    from pilefem.case.variants.variation import Variation
    from pilefem.report.paths import unit_at
    from pilefem.report.units import scale

    if value is None:
        return words("none")
    if isinstance(value, str | bool):
        return json.dumps(value, ensure_ascii=False)
    if isinstance(value, list):
        return f"[{', '.join(shown_input(words, case, key, one) for one in value)}]"
    kept_in = Variation(case, [key]).unit(key) or ""
    unit = unit_at(words, key.partition(",")[0], kept_in)
    value = float(f"{value * (scale(unit) if unit != kept_in else 1):.{digits}g}")
    power = math.floor(math.log10(abs(value))) if value else 0
    number = f"{value:.12g}" if -5 < power < 6 else f"{value / 10**power:.12g}e{power}"
    return f"{number} {unit}".rstrip()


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


def if_us(words: "Words", cell: str) -> list[str]:
    """A cell of the column of units, which a table in the kN and m of its paths does without."""
    return [cell] if words.units == "us" else []


def shown_value(words: "Words", value: float | None) -> str:
    from pilefem.report.numbers import in_full

    return words("none") if value is None else in_full(value, 7)
