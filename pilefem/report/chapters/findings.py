"""The results of each analysis. A key of the summary that has no place here is shown plainly after the rest."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from pilefem.report.blocks import Block, Column, Heading, Note, Picture, Table, on_axes
from pilefem.report.chapters import site, standards
from pilefem.report.chapters.structure import PARTS, bearing, grillage, pier
from pilefem.report.chapters.verdicts import check_table, failure_text, is_unsolved, severity, utilisation
from pilefem.report.job import Data, Job, alike, checked_piles, governing
from pilefem.report.numbers import scale, significant
from pilefem.report.tabulating import cut_note, is_series, plainly, records, series, side_by_side, without

MOST_DRAWN, MOST_PILES, MOST_EVENTS = 8, 24, 24
_ELSEWHERE = {"type", "method", "status", "failure", "situation", "liquefied", "loads", "liquefaction"}
_ELSEWHERE |= {"not_checked", "unconfirmed", "warnings", "standard"}
_OF_PILE = ("type", "x", "y", "springs", "bending", "sections", "checks", "profile", "envelope")


def findings(job: Job) -> Iterator[Block]:
    words, drawn = job.words, _worth_drawing(job)
    if len(drawn) < len(job.analyses):
        yield Note(words("Figures are drawn for the analyses that govern: {names}.", names=words.listed(drawn)))
    yield from _envelopes(job)
    curves = [name for name in drawn if job.analyses[name].get("curve")]
    # A factor on moving ground and a seismic coefficient do not belong on one axis.
    if len(seismic := [name for name in curves if job.option(name, "kh")]) > 1:
        curves = seismic
    compared = standards.compared(job)
    if len(curves) > 1 and set(curves) not in [{row["analysis"] for row in rows} for rows in compared.values()]:
        runs = [(name, job, name) for name in curves]
        yield Picture(words("Load against displacement, compared"), on_axes("curves.draw_curves", runs, None), 3.0, 6.2)
    for name, analysis in without(job.analyses, compared).items():
        said = [analysis.get("type"), analysis.get("method") or job.option(name, "method"), analysis.get("situation")]
        said += [job.option(name, "soil_model"), job.option(name, "standard")]
        facts = [words.term("choice", str(fact)) for fact in said if fact]
        facts += [words("liquefied ground")] * bool(analysis.get("liquefied"))
        yield Heading(f"{name} ({words.listed(facts)})")
        for block in _analysis(job, name):
            if isinstance(block, Table):
                block.analyses = [name] * job.whole
            if name in drawn or not isinstance(block, Picture):
                yield block
    yield from plainly(
        job,
        "summary",
        words("Other results"),
        without(job.summary, ("format", "title", "warnings", "analyses", "envelope")),
    )


def _worth_drawing(job: Job) -> list[str]:
    """Of many analyses: the worst of each type and situation, and then those that fail."""
    if len(job.analyses) <= MOST_DRAWN:
        return list(job.analyses)

    def badness(name: str) -> tuple[Any, ...]:
        analysis = job.analyses[name]
        worst = max(map(severity, (analysis.get("checks") or {}).values()), default=(False, 0.0))
        return is_unsolved(analysis), *worst, abs((analysis.get("footing") or {}).get("sway") or 0.0)

    ranked, kinds = sorted(job.analyses, key=badness, reverse=True), dict[tuple[Any, ...], str]()
    for name in ranked:
        kinds.setdefault((job.analyses[name].get("type"), job.analyses[name].get("situation")), name)
    failing = [name for name in ranked if any(badness(name)[:2]) and name not in kinds.values()]
    chosen = {*kinds.values(), *failing[: max(MOST_DRAWN - len(kinds), 0)]}
    return [name for name in job.analyses if name in chosen]


def _envelopes(job: Job) -> Iterator[Block]:
    several = {key: one for key, one in (job.summary.get("envelope") or {}).items() if len(one["analyses"]) > 1}
    # Where standards are mixed, a situation is followed by its standard.
    named = {key: job.words.listed([job.words.term("choice", part) for part in key.split()]) for key in several}
    rows = []
    for situation, worst in several.items():
        for figure, found in worst["extremes"].items():
            unit = job.words.unit(figure)
            value = found["value"] * scale(unit)
            rows.append([named[situation], job.words.label(figure), value, unit, found["analysis"]])
    if rows:
        columns = [
            Column(job.words.label("situation")),
            Column(job.words("Item")),
            Column(job.words("Value"), style="mixed"),
        ]
        columns += [Column(job.words("Unit"), style="unit"), Column(job.words.label("analysis"))]
        yield Heading(job.words.label("envelope"))
        placed = ("analyses", "ok", "unsolved", "checks", "extremes", "unconfirmed")
        governs = [{"situation": named[situation], **without(worst, placed)} for situation, worst in several.items()]
        yield from records(job, "governing", job.words("What governs each situation"), governs)
        yield Table("extremes", job.words("Extremes of each situation"), columns, rows)


def _analysis(job: Job, name: str) -> Iterator[Block]:
    analysis, placed = job.analyses[name], set(_ELSEWHERE)
    if is_unsolved(analysis):
        after = job.words("What follows is the last state in equilibrium, not the state under the whole load.")
        yield Note(job.words("No equilibrium"), [failure_text(job, name), after], "fail")
    for keys, show in _TOPICS:
        if any(analysis.get(key) for key in keys):
            try:
                yield from list(show(job, name))
            except (KeyError, TypeError, ValueError, AttributeError):
                # Another version may have laid this key out otherwise. It is then shown like any unknown one.
                yield Note(job.words("Shown as stored, as the layout is not known: {names}.", names=", ".join(keys)))
                continue
        placed.update(keys)
    yield from plainly(job, "results", job.words("Other results"), without(analysis, placed))


def _checks(job: Job, name: str) -> list[Table]:
    rows: list[tuple[Data, str, Data]] = [({}, kind, check) for kind, check in job.analyses[name]["checks"].items()]
    return [] if job.whole else check_table(job, "checks", job.words("Checks"), rows)


def _curve(job: Job, name: str) -> Iterator[Block]:
    curve = job.analyses[name]["curve"]
    if not {"factor", "sway"} <= curve.keys():
        raise KeyError("curve")
    yield Picture(job.words("Load against displacement"), on_axes("curves.draw_curve", job, name, None), 3.2, 6.4)
    if job.whole:
        yield from series(job, "curve", job.words.label("curve"), curve, "curve")


def _states(job: Job, name: str) -> Iterator[Block]:
    """The footing at yield, at the response and at the last step."""
    analysis, words, states = job.analyses[name], job.words, []
    if "factor" not in analysis and analysis.get("history"):
        left = {words("Value"): analysis["footing"]}
        yield from side_by_side(job, "residual", words("Movement of the footing at the end"), left, "footing")
        return
    kh, last = job.option(name, "kh"), {"factor": analysis.get("factor"), **(analysis.get("footing") or {})}
    if job.has_top(name) and analysis.get("curve"):
        last["top_sway"] = analysis["curve"]["top_sway"][-1]
    if point := analysis.get("yield"):
        states.append({"state": words("Foundation yields"), **without(point, ("kh", "cause"))})
    if response := analysis.get("response"):
        states.append(
            {
                "state": words.label("response"),
                "factor": None,
                **response.get("footing", {}),
                **without(response, ("footing", "piles", *PARTS)),
            }
        )
    states.append({"state": words("Last step"), **last})
    for state in states:
        state["seismic_kh"] = kh and state["factor"] is not None and kh * state["factor"]
    order = dict.fromkeys(("state", "factor", "seismic_kh", *last))
    tables = records(job, "footing", words("Movement of the footing"), [order | state for state in states], "footing")
    notes = [words("The foundation yields as {cause}.", cause=words.message(point["cause"]))] if point else []
    if "yield" in analysis and not point and analysis.get("piles"):
        if analysis.get("railway") or analysis.get("port"):
            notes.append(words("The foundation does not yield on this curve."))
        else:
            notes.append(words("No yield point: not all piles yield in bending, and no row reaches a push limit."))
    if (peak := analysis.get("peak_factor")) and abs(peak - (analysis.get("factor") or 0)) > 1e-4 * abs(peak):
        notes.append(words("The largest load factor is {factor}.", factor=significant(peak, 4)))
    tables[0].note = " ".join(notes)
    yield from tables


def _events(job: Job, name: str) -> Iterator[Block]:
    """Piles that meet an event together share a row. Of many rows, the first and last of each kind are shown."""
    events = [without(event, ("step", "interpolated")) for event in job.analyses[name]["events"]]
    rows: list[Data] = []
    for group in alike(events, lambda event: without(event, ["pile"])):
        piles = [pile for index in group if (pile := events[index].get("pile")) is not None and pile >= 0]
        event = events[group[0]]
        kind = job.words.term("event", event["kind"])
        # Off the piles, a distance from a pile's head means nothing.
        place = {"piles": job.named(piles)} if piles else {"distance": None}
        rows.append({"event": kind, "piles": None, **without(event, ("kind", "pile")), **place})
    shown = rows
    if len(rows) > MOST_EVENTS and not job.whole:
        places = list(enumerate(row["event"] for row in rows))
        ends = {place for order in (places, places[::-1]) for place in {kind: at for at, kind in order}.values()}
        shown = [rows[place] for place in sorted(ends)]
    (table,) = records(job, "events", job.words.label("events"), shown, "events")
    table.note = cut_note(job, len(shown), len(rows))
    yield table


def _piles(job: Job, name: str) -> Iterator[Block]:
    analysis, words = job.analyses[name], job.words
    piles = checked_piles(analysis)
    when = words("at the response") if "piles" in (analysis.get("response") or {}) else words("at the last step")
    title = words("Pile forces {when}", when=when)
    if piles[0].get("envelope"):
        title = words("Pile forces: the largest at any time, and the others at the last step")
    yield from _pile_table(job, analysis, piles, "piles", title)
    if job.whole and piles is not analysis["piles"]:
        title = words("Pile forces {when}", when=words("at the last step"))
        yield from _pile_table(job, analysis, analysis["piles"], "piles_last_step", title)
    yield from _pile_checks(job, analysis)
    if job.whole:
        for key in ("profile", "envelope"):
            rows = [
                {"pile": index, **dict(zip(pile[key], row, strict=True))}
                for index, pile in enumerate(piles)
                if pile.get(key)
                for row in zip(*pile[key].values(), strict=True)
            ]
            yield from records(job, key, words.label(key), rows, "profile")
        return
    from pilefem.report.figures import members

    if groups := members.profile_groups(analysis):
        caption = (
            words("Envelope along the piles")
            if piles[0].get("envelope")
            else words("Along the piles {when}", when=when)
        )
        for quantities in members.profile_rows(analysis, groups):
            yield Picture(caption, partial(members.draw_profiles, job, name, quantities, groups), 3.6)
    if members.sections_with(analysis, "allowable"):
        yield Picture(
            words("Allowable M–N curves and demands"), on_axes("members.draw_interaction", job, name), 3.0, 5.6
        )


def _pile_table(job: Job, analysis: Data, piles: list[Data], name: str, title: str) -> list[Table]:
    def figures(pile: Data) -> Data:
        found = without(pile, _OF_PILE)
        if envelope := pile.get("envelope"):
            largest = {key: max(map(abs, values)) for key, values in without(envelope, ["distance"]).items()}
            found["largest"] = (found.pop("peak", None) or {}) | largest
        return found

    if not any(map(figures, piles)):
        return []

    groups = [[index] for index in range(len(piles))] if job.whole else alike(piles, figures)
    shown = groups if job.whole else governing(analysis, groups, MOST_PILES)
    rows = []
    for group in shown:
        pile = piles[group[0]]
        place = {key: pile.get(key) for key in ("x", "y") if len({piles[index].get(key) for index in group}) == 1}
        rows.append({"piles": group[0] if job.whole else job.named(group), **place, **figures(pile)})
    tables = records(job, name, title, rows, "piles")
    tables[0].note = cut_note(job, len(shown), len(groups))
    return tables


def _pile_checks(job: Job, analysis: Data) -> list[Table]:
    """The utilisation of every check in every pile."""
    usages = [
        {kind: (utilisation(check), bool(check.get("ok"))) for kind, check in (pile.get("checks") or {}).items()}
        for pile in analysis["piles"]
    ]
    kinds = list(dict.fromkeys(kind for usage in usages for kind in usage))
    groups = [group for group in alike(usages, lambda usage: usage) if usages[group[0]]]
    if len(groups) < 2:
        return []
    worst = sorted(
        groups, key=lambda group: max((not ok, usage or 0) for usage, ok in usages[group[0]].values()), reverse=True
    )
    shown = groups if job.whole else sorted(worst[: MOST_PILES // 2])
    rows = []
    for group in shown:
        found = usages[group[0]]
        ratios = [found[kind][0] if kind in found else None for kind in kinds]
        rows.append([job.named(group), *ratios, all(ok for _, ok in found.values())])
    columns = [
        Column(job.words.label("piles")),
        *(Column(job.words.term("check", kind), style="ratio") for kind in kinds),
    ]
    columns.append(Column(job.words("Verdict"), style="verdict"))
    return [
        Table("pile_checks", job.words("Utilisation by pile"), columns, rows, cut_note(job, len(shown), len(groups)))
    ]


def _stiffness(job: Job, name: str) -> Iterator[Block]:
    """On a page, the matrix in the load's plane; the whole one is exported."""
    found, words = job.analyses[name]["footing_stiffness"], job.words
    columns = [
        Column(""),
        *(Column(words.label(key), unit) for key, unit in (("sway", "/m"), ("settlement", "/m"), ("rotation", "/rad"))),
    ]
    rows = [[force, *row] for force, row in zip(("H (kN)", "V (kN)", "M (kN·m)"), found["plane"], strict=True)]
    largest = max(abs(value) for row in found["plane"] for value in row)
    rows = [[cell if isinstance(cell, str) or abs(cell) > 1e-12 * largest else 0.0 for cell in row] for row in rows]
    yield Table(
        "stiffness", words.label("footing_stiffness"), [column._replace(style="mixed") for column in columns], rows
    )
    if job.whole:
        columns = [Column(""), *map(Column, ("ux (/m)", "uy (/m)", "uz (/m)", "rx (/rad)", "ry (/rad)", "rz (/rad)"))]
        forces = ("Fx (kN)", "Fy (kN)", "Fz (kN)", "Mx (kN·m)", "My (kN·m)", "Mz (kN·m)")
        yield Table(
            "stiffness_6x6",
            words.label("footing_stiffness"),
            columns,
            [[force, *row] for force, row in zip(forces, found["full"], strict=True)],
        )
    yield from plainly(job, "stiffness_other", words.label("footing_stiffness"), without(found, ("plane", "full")))


def _modes(job: Job, name: str) -> list[Table]:
    analysis = job.analyses[name]
    modes = analysis.get("modes") or [{"period": period} for period in analysis["periods"]]
    rows = [{"mode_number": number, **without(mode, ["shape"])} for number, mode in enumerate(modes, 1)]
    shapes = [{"mode_number": number, **mode["shape"]} for number, mode in enumerate(modes, 1) if mode.get("shape")]
    # A shape has no size, so its parent is given as one whose keys carry no unit.
    tables = records(job, "modes", job.words.label("modes"), rows, "modes")
    return tables + records(
        job, "mode_shapes", job.words("Mode shapes, to any scale, in m and rad"), shapes, "unscaled"
    )


def _history(job: Job, name: str) -> Iterator[Block]:
    analysis = job.analyses[name]
    yield from side_by_side(job, "peak", job.words.label("peak"), {job.words("Value"): analysis.get("peak")}, "peak")
    if history := analysis.get("history"):
        if not is_series(history):
            raise TypeError("history")
        moving = {
            key: values
            for key, values in history.items()
            if job.whole or key == "time" or max(values) - min(values) > 1e-9
        }
        yield from plainly(job, "results", "", {"history": moving})


_TOPICS: tuple[tuple[tuple[str, ...], Callable[[Job, str], Any]], ...] = (
    (("checks",), _checks),
    (("periods", "modes"), _modes),
    (("railway",), standards.railway),
    (("port",), standards.port),
    (site.FIGURES, site.site),
    (("mode",), site.ground_mode),
    (("peak", "history"), _history),
    (site.PROFILES, site.profiles),
    (("spectrum", "required_yield"), site.spectra),
    (("curve",), _curve),
    (("footing", "factor", "peak_factor", "yield", "response"), _states),
    (("events",), _events),
    (("piles",), _piles),
    (("pier",), pier),
    (("bearing",), bearing),
    (("grillage",), grillage),
    (("footing_stiffness",), _stiffness),
)
