"""The short table of results on the terminal."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

from rich.console import Console

from pilefem.cli import standard_tables
from pilefem.cli.standard_tables import Data, Line, Rows, heading, number, verdict_word
from pilefem.report.names import Names, pile_label, pile_labels
from pilefem.report.numbers import in_full, usage_shown
from pilefem.report.symbols import unmarked
from pilefem.report.units import scale
from pilefem.report.verdict import banner, check_shown, unsolved_word, utilisation
from pilefem.report.words import Words
from pilefem.text.columns import aligned

if TYPE_CHECKING:
    from pilefem.case import Case

MOST_ROWS = 8


def print_summary(summary: Data, case: "Case | None" = None, words: Words | None = None) -> None:
    """Each analysis, or the worst of each situation where they are many, and then the verdict.

    With the `case`, the analyses of a design have their titles. `words` has the language and the units.
    """
    words = words or Words()
    names = Names(words, case, summary["analyses"])
    # Users' titles and names are text, never markup.
    console = Console(markup=False, highlight=False, emoji=False, soft_wrap=True)
    if summary["title"]:
        console.print(summary["title"], style="bold")
    for title, lines in paragraphs(summary, names):
        console.print(f"\n{unmarked(title)}", style="bold")
        for line in lines:
            if isinstance(line, Rows):
                print_columns(*line)
            else:
                print(f"  {unmarked(line)}")
    print()


def paragraphs(summary: Data, names: Names) -> Iterator[tuple[str, list[Line]]]:
    """Each title with its lines."""
    words = names.words
    judged = {name for one in summary["envelope"].values() if one["checks"] for name in one["analyses"]}
    brief = judged if len(judged) > MOST_ROWS or names.variants else set()
    for name, analysis in summary["analyses"].items():
        if name not in brief:
            facts = [
                words.term("choice", analysis["type"]),
                *[unsolved_word(words, analysis)] * bool(analysis["failure"]),
            ]
            yield f"{names.title(name)}: {words.listed(facts)}", list(_analysis(names, analysis))
    for situation, worst in summary["envelope"].items():
        if brief.issuperset(worst["analyses"]) or (len(worst["analyses"]) > 1 and worst["checks"]):
            yield _envelope(names, situation, worst)
    verdict = banner(summary, names)
    lines: list[Line] = [*verdict.items]
    if verdict.not_checked:
        lines += [words("Not checked") + ":", *(f"- {sentence}" for sentence in verdict.not_checked)]
    if count := len({name for analysis in summary["analyses"].values() for name in analysis["unconfirmed"]}):
        phrase = "Coefficients not confirmed against the standard's text: {count}. The report's Assumptions list them."
        lines.append(words(phrase, count=count))
    yield verdict.text, lines


def _envelope(names: Names, situation: str, worst: Data) -> tuple[str, list[Line]]:
    words = names.words
    named = words.listed([words.term("choice", part) for part in situation.split()])
    title = words("Envelope of {situation}: {count} analyses", situation=named, count=len(worst["analyses"]))
    if len(worst["analyses"]) == 1:
        title = names.title(worst["governs"])
    lines: list[Line] = [_checks(names, worst["checks"])]
    if len(worst["analyses"]) > 1:
        lines.append(words("Governing: {analysis}", analysis=names.listed([worst["governs"]])))
    return words.listed([title, verdict_word(words, worst["ok"])]), lines


def _analysis(names: Names, analysis: Data) -> Iterator[Line]:
    kinds = {"buckling": _buckling, "modal": _modes, "time-history": _motion} | standard_tables.LINES
    yield from kinds.get(analysis["type"], _static)(names, analysis)
    yield from standard_tables.method(names.words, analysis)
    if analysis["checks"]:
        yield _checks(names, analysis["checks"])


def _buckling(names: Names, analysis: Data) -> Iterator[Line]:
    if factor := analysis["buckling_factor"]:
        yield names.words("Buckles at {factor} times the load.", factor=in_full(factor))


def _modes(names: Names, analysis: Data) -> Iterator[Line]:
    words = names.words
    shares = ("share", "cross_share", "vertical_share")
    rows = [
        [str(count), in_full(mode["period"]), *(f"{100 * mode[name]:.1f}" for name in shares)]
        for count, mode in enumerate(analysis["modes"][:MOST_ROWS], 1)
    ]
    headings = [words.label("mode_number"), heading(words, "period"), *(f"{words.label(key)} (%)" for key in shares)]
    yield Rows(headings, rows)


def _motion(names: Names, analysis: Data) -> Iterator[Line]:
    words = names.words
    duration = words.amount(analysis["history"]["time"][-1], "s")
    yield words("Peaks over {time}: {movement}", time=duration, movement=_movement(words, analysis["peak"]))
    yield words("At the end: {movement}", movement=_movement(words, analysis["footing"]))
    if peaks := [pile["peak"] for pile in analysis["piles"] if "peak" in pile]:
        yield words(
            "Piles: axial {least} to {most}, shear up to {shear}, moment up to {moment}",
            least=words.amount(min(peak["least_axial"] for peak in peaks), "kN"),
            most=words.amount(max(peak["axial"] for peak in peaks), "kN"),
            shear=words.amount(max(peak["shear"] for peak in peaks), "kN"),
            moment=words.amount(max(peak["moment"] for peak in peaks), "kN m"),
        )
    if first := {event["kind"]: event["time"] for event in reversed(analysis["events"])}:
        times = [f"{words.term('event', kind)} {first[kind]:.2f} s" for kind in sorted(first, key=first.__getitem__)]
        yield words("First reached: {states}", states=words.listed(times))


def _static(names: Names, analysis: Data) -> Iterator[Line]:
    words = names.words
    movement = _movement(words, analysis["footing"])
    yield words("At factor {factor}: {movement}", factor=in_full(analysis["factor"]), movement=movement)
    if point := analysis.get("yield"):
        factor = words.aside(f"{point['factor']:.4f}", "" if point["kh"] is None else f"kh {point['kh']:.4f}")
        movement = _movement(words, {"sway": point["sway"]})
        cause = names.sentence(point["cause"])
        yield words("Yield at factor {factor}: {movement}; {cause}", factor=factor, movement=movement, cause=cause)
    elif "yield" in analysis and any(pile["bending"] for pile in analysis["piles"]):
        yield words("The foundation does not yield on this curve.")
    state = analysis.get("response", analysis)
    if "response" in analysis:
        movement = _movement(words, state["footing"])
        yield words("Response at factor {factor}: {movement}", factor=f"{state['factor']:.4f}", movement=movement)
    yield from _parts(words, state)
    if state["piles"]:
        yield from _piles(
            words, state["piles"], words("at the response") if "response" in analysis else words("at the last step")
        )


def _parts(words: Words, state: Data) -> Iterator[Line]:
    """The pier, the ground under the footing, and a flexible footing."""
    if pier := state.get("pier"):
        sway = words.amount(pier["top_sway"], "mm")
        moment = words.amount(pier["base"]["moment"], "kN m")
        yield words("Pier: top sway {sway}, moment at its base {moment}", sway=sway, moment=moment)
    if ground := state.get("bearing"):
        yield words(
            "Ground: {force} on {share:.0%} of it, up to {pressure}",
            force=words.amount(ground["force"], "kN"),
            share=ground["share"],
            pressure=words.amount(ground["pressure"], "kPa"),
        )
    if beams := state.get("grillage"):
        least, most = (words.amount(beams[key], "kN m") for key in ("hogging", "sagging"))
        yield words("Grillage: moments from {least} to {most}, sagging positive", least=least, most=most)


def _checks(names: Names, checks: dict[str, Data]) -> Rows:
    words = names.words
    columns: dict[str, list[str]] = {}
    for kind, check in checks.items():
        demand, limit, unit = check_shown(words, check)
        usage = utilisation(check)
        row = {
            words.label("check"): words.term("check", kind),
            words("Demand"): in_full(demand),
            words("Limit"): in_full(limit),
            words("Unit"): unit,
            words("Utilisation"): "" if usage is None else usage_shown(usage),
            words("Verdict"): verdict_word(words, check["ok"]),
            words.label("pile"): "" if check.get("pile") is None else pile_label(check["pile"]),
            words.label("case"): names.brief([check["analysis"]]) if "analysis" in check else "",
        }
        for title, cell in row.items():
            columns.setdefault(title, []).append(cell)
    used = {title: cells for title, cells in columns.items() if any(cells)}
    return Rows(list(used), list(zip(*used.values(), strict=True)))


def _movement(words: Words, footing: dict[str, float]) -> str:
    shown = []
    for key, value in footing.items():
        if not key.startswith(("cross", "twist")) or abs(value) >= 5e-7:
            unit = words.unit(key)
            shown.append(f"{words.label(key).lower()} {value * scale(unit):z.{2 if unit == 'mm' else 3}f} {unit}")
    return words.listed(shown)


def _piles(words: Words, piles: list[Data], when: str) -> Iterator[Line]:
    """Piles with the same figures share a row. Of many, those that hold an extreme are shown."""
    columns = {
        "axial": words("Axial"),
        "shear": words("Shear"),
        "moment": words("Head moment"),
        "peak_moment": words("First peak"),
        "max_moment": words("Max moment"),
        "max_moment_at": words("at"),
        "max_shear": words("Max shear"),
    }
    alike: dict[tuple[str, ...], list[int]] = {}
    for index, pile in enumerate(piles):
        figures: Any = pile | pile["head"]
        row = tuple(number(words, figures[key], key, 2 if key.endswith("_at") else 1) for key in columns)
        alike.setdefault(row, []).append(index)
    shown = list(alike)
    if len(shown) > MOST_ROWS:
        forces = [place for place, key in enumerate(columns) if not key.endswith("_at")]
        extremes = {pick(shown, key=lambda row: float(row[place])) for place in forces for pick in (min, max)}
        shown = [row for row in shown if row in extremes]
        when = words.listed([when, words("the extremes of {count}", count=len(piles))])
    yield words("Piles {when} ({force}, {length}):", when=when, force=words.unit("axial"), length=words.unit("x"))
    labels = {row: pile_labels(alike[row], 4).replace("–", "-").replace("…", "...") for row in shown}
    yield Rows([words.label("pile"), *columns.values()], [(labels[row], *row) for row in shown])


def print_columns(headings: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    """One line a row however narrow the terminal, so that no name or number is broken."""
    print(*aligned([headings, *rows]), sep="\n")
