"""The terminal's lines for a site, a spectrum, the railway's and the port's methods, and a comparison."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from pilefem.report.names import Names, pile_label
from pilefem.report.numbers import in_full, without_round_off
from pilefem.report.units import scale
from pilefem.report.verdict import check_shown
from pilefem.report.words import Words

Data = dict[str, Any]


class Rows(NamedTuple):
    headings: Sequence[str]
    rows: Sequence[Sequence[str]]


Line = str | Rows

MOST_PERIODS = 11
_NOT_COMPARED = ("analysis", "standard", "yield_cause", "checks", "ok", "unconfirmed")


def heading(words: Words, key: str, within: str = "") -> str:
    """A key of the summary in words, with its unit."""
    unit = words.unit(key, within=within)
    return words.label(key, within=within) + (f" ({unit})" if unit else "")


def number(words: Words, value: float | None, key: str, decimals: int | None = None, within: str = "") -> str:
    """The value of a key of the summary, in the unit that `heading` names."""
    if value is None:
        return "-"
    unit = words.unit(key, within=within)
    value = without_round_off(value * scale(unit), unit)
    return in_full(value) if decimals is None else f"{value:z.{decimals}f}"


def verdict_word(words: Words, ok: bool | None) -> str:
    return "-" if ok is None else "OK" if ok else words("FAILS")


def _columns(words: Words, entries: Sequence[Data], keys: Sequence[str], within: str) -> Rows:
    rows = [[number(words, entry[key], key, within=within) for key in keys] for entry in entries]
    return Rows([heading(words, key, within) for key in keys], rows)


def _ground_mode(names: Names, analysis: Data) -> Iterator[Line]:
    words = names.words
    facts = [
        f"{words.label(key, within='site')} {in_full(analysis[key])} s" for key in ("period", "quarter_wave_period")
    ]
    facts += [f"{words.label('ground_class')} {analysis['ground_class']}"] * bool(analysis["ground_class"])
    yield words.listed(facts)
    layers = [{"layer": count, **layer} for count, layer in enumerate(analysis["layers"], 1)]
    yield _columns(words, layers, ("layer", "bottom", "Vs"), "layers")


def _site_response(names: Names, analysis: Data) -> Iterator[Line]:
    words = names.words
    peak = analysis["peak"]
    base, top = (words.amount(peak[f"{place}_acceleration"], "m/s2") for place in ("base", "surface"))
    yield words("Peaks of {base} at the base and {top} at the top", base=base, top=top)
    moved = words.amount(peak["surface_displacement"], "mm")
    yield words("The surface moves up to {moved}; strain up to {strain:.3%}", moved=moved, strain=peak["strain"])


def _spectrum(names: Names, analysis: Data) -> Iterator[Line]:
    words = names.words
    elastic = analysis["spectrum"]
    required = analysis["required_yield"] or {"ductilities": [], "khy": []}
    symbols = {"period": "T", "acceleration": "Sa", "velocity": "Sv", "displacement": "Sd"}
    columns = [[number(words, value, key, within="spectrum") for value in elastic[key]] for key in symbols]
    columns += [list(map(in_full, khy)) for khy in required["khy"]]
    headings = [f"{symbol} ({words.unit(key, within='spectrum')})" for key, symbol in symbols.items()]
    headings += [words("khy, mu {ductility:g}", ductility=ductility) for ductility in required["ductilities"]]
    rows = list(zip(*columns, strict=True))
    yield Rows(headings, rows[:: -(-len(rows) // MOST_PERIODS)])


def _comparison(names: Names, analysis: Data) -> Iterator[Line]:
    words = names.words
    columns = analysis["table"]

    def judged(check: Data | None) -> str:
        if not check:
            return "-"
        demand, limit, unit = check_shown(words, check)
        return " ".join(
            filter(None, (in_full(demand, 3), "/", in_full(limit, 3), unit, verdict_word(words, check["ok"])))
        )

    rows = [
        [heading(words, key, "compared"), *(number(words, one[key], key, within="compared") for one in columns)]
        for key in columns[0]
        if key not in _NOT_COMPARED and any(isinstance(one[key], int | float) for one in columns)
    ]
    for kind in dict.fromkeys(kind for one in columns for kind in one["checks"]):
        rows.append([words.term("check", kind), *(judged(one["checks"].get(kind)) for one in columns)])
    rows.append([words("Verdict"), *(verdict_word(words, one["ok"]) for one in columns)])
    yield Rows(["", *(names.title(one["analysis"]) for one in columns)], rows)
    for one in columns:
        facts = [words.term("choice", one["standard"])] if one["standard"] else []
        if one["yield_cause"]:
            facts.append(words("The foundation yields as {cause}.", cause=names.sentence(one["yield_cause"])))
        yield f"{names.title(one['analysis'])}: {'. '.join(facts)}"


def method(words: Words, analysis: Data) -> Iterator[Line]:
    """Of a pushover with a railway or port check."""
    if found := analysis.get("port"):
        yield words("Under kh {kh:.3g}: {response}", kh=found["response_kh"], response=_response(words, found))
        if hinge := found["ground_hinge"]:
            yield words(
                "First hinge in the ground at kh {kh:.4f}, {sway}: {pile}, {distance} from its head",
                kh=hinge["kh"],
                sway=words.amount(hinge["top_sway"], "mm"),
                pile=pile_label(hinge["pile"]),
                distance=words.amount(hinge["distance"], "m"),
            )
    if found := analysis.get("railway"):
        yield from _railway(words, found)


def _railway(words: Words, found: Data) -> Iterator[Line]:
    if found.get("ground_class"):
        yield words("Ground {kind}, Tg {period:.3f} s", kind=found["ground_class"], period=found["ground_period"])
    if "Teq" in found:
        part = words.term("choice", found["first_to_yield"])
        phrase = "The {part} yields first; Teq {period:.3f} s, {response}"
        yield words(phrase, part=part, period=found["Teq"], response=_response(words, found))
    if piles := found.get("damage_levels"):
        levels = [words("pile damage level {level}", level=max(piles))]
        if found.get("pier_damage_level"):
            levels.append(words("pier damage level {level}", level=found["pier_damage_level"]))
        if found.get("stability_level"):
            levels.append(words("stability level {level}", level=found["stability_level"]))
        yield words(
            "For performance {performance}: {levels}", performance=found["performance"], levels=words.listed(levels)
        )
    if combinations := found.get("combinations"):
        phrase = "Ground displacement, with alpha {alpha:.3f} and nu from {lower:.3g} to {upper:.3g}:"
        yield words(phrase, alpha=found["period_ratio"], lower=found["nu_lower"], upper=found["nu_upper"])
        headings, rows = _columns(words, combinations, ("sway", "curvature", "damage_level"), "")
        rows = [
            [f"{one['inertia']:.3g}", f"{one['ground']:.3g}", *row, verdict_word(words, one["ok"])]
            for one, row in zip(combinations, rows, strict=True)
        ]
        yield Rows(["Ra", "Rg", *headings, words("Verdict")], rows)


def _response(words: Words, found: Data) -> str:
    return words(
        "khy {khy:.4f}, ductility {ductility:.3f}; {at_yield} at yield and {at_response} at the response",
        khy=found["khy"],
        ductility=found["ductility"],
        at_yield=words.amount(found["yield_sway"], "mm"),
        at_response=words.amount(found["response_sway"], "mm"),
    )


LINES: dict[str, Callable[[Names, Data], Iterator[Line]]] = {
    "ground-mode": _ground_mode,
    "site-response": _site_response,
    "spectrum": _spectrum,
    "comparison": _comparison,
}
