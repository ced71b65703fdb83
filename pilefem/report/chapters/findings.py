"""The results of each analysis. A key of the summary that has no place here is shown plainly after the rest."""

from collections.abc import Callable, Iterator
from typing import Any

from pilefem.report.blocks import Block, Column, Heading, Note, Picture, Table, on_axes
from pilefem.report.chapters import pushing, site, standards, structure
from pilefem.report.chapters.piles import piles
from pilefem.report.job import Job
from pilefem.report.tabulating import is_series, plainly, records, without
from pilefem.report.units import scale, unit_shown
from pilefem.report.verdict import failure_text, unsolved_word

_ELSEWHERE = {"type", "method", "status", "failure", "situation", "liquefied", "loads", "liquefaction"}
_ELSEWHERE |= {"checks", "not_checked", "unconfirmed", "warnings", "standard"}
_OF_SUMMARY = ("format", "title", "warnings", "analyses", "envelope", "verdict")


def findings(job: Job) -> Iterator[Block]:
    words = job.words
    if len(job.in_full) < len(job.analyses):
        phrase = (
            "Results are given in full for the analyses that govern: {names}. The exported tables have them for all."
        )
        yield Note(words(phrase, names=job.names.listed(job.in_full)))
    if job.whole:
        yield from _envelopes(job)
    compared = standards.compared(job)
    curves = [
        name for name in (job.in_full if job.names.variants else job.worked_out) if job.analyses[name].get("curve")
    ]
    # A factor on moving ground and a seismic coefficient do not belong on one axis.
    if len(seismic := [name for name in curves if job.option(name, "kh")]) > 1 or job.names.variants:
        curves = seismic
    if len(curves) > 1 and set(curves) not in [{row["analysis"] for row in rows} for rows in compared.values()]:
        runs = [(job.names.title(name), job, name) for name in curves]
        yield Picture(words("Load against displacement, compared"), on_axes("curves.draw_curves", runs, None), 2.4, 6.2)
    for name in job.worked_out:
        if name not in compared and (
            blocks := list(_analysis(job, name) if name in job.in_full else _steps(job, name))
        ):
            yield Heading(_heading(job, name))
            for block in blocks:
                if isinstance(block, Table):
                    block.analyses = [name] * job.whole
                yield block
    yield from plainly(job, "summary", words("Other results"), without(job.summary, _OF_SUMMARY))


def _heading(job: Job, name: str) -> str:
    """Its title, and how it was solved."""
    words = job.words
    analysis = job.analyses[name]
    said = [analysis.get("type"), analysis.get("method") or job.option(name, "method")]
    if name in job.names.variants:
        title = words("Case {number}: {title}", number=job.names.numbers[name], title=job.names.title(name))
        return words.aside(title, words.listed([words.term("choice", str(fact)) for fact in said]))
    said += [analysis.get("situation"), job.option(name, "soil_model"), job.option(name, "standard")]
    facts = [words.term("choice", str(fact)) for fact in said if fact]
    facts += [words("liquefied ground")] * bool(analysis.get("liquefied") and job.names.title(name) == name)
    return words.aside(job.names.title(name), words.listed(facts))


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
    analysis = job.analyses[name]
    placed = set(_ELSEWHERE)
    if analysis.get("failure"):
        after = job.words("What follows is the last state in equilibrium, not the state under the whole load.")
        yield Note(unsolved_word(job.words, analysis), [failure_text(job.names, name, analysis), after], "fail")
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


def _steps(job: Job, name: str) -> Iterator[Block]:
    """Of an analysis that does not govern: only the steps of its standard's check."""
    for key, show in (("railway", standards.railway), ("port", standards.port)):
        if job.analyses[name].get(key):
            yield from show(job, name)


def _stiffness(job: Job, name: str) -> Iterator[Block]:
    """On a page, the matrix in the load's plane; the whole one is exported."""
    words = job.words
    found = job.analyses[name]["footing_stiffness"]
    force, moment, length = (words.unit(key) for key in ("H", "M", "x"))
    movements = {words.label("sway"): length, words.label("settlement"): length, words.label("rotation"): "rad"}
    yield _matrix(job, "stiffness", found["plane"], {"H": force, "V": force, "M": moment}, movements)
    if job.whole:
        forces = dict.fromkeys(("Fx", "Fy", "Fz"), force) | dict.fromkeys(("Mx", "My", "Mz"), moment)
        movements = dict.fromkeys(("ux", "uy", "uz"), length) | dict.fromkeys(("rx", "ry", "rz"), "rad")
        yield _matrix(job, "stiffness_6x6", found["full"], forces, movements)
    yield from plainly(job, "stiffness_other", words.label("footing_stiffness"), without(found, ("plane", "full")))


def _matrix(job: Job, name: str, matrix: list[list[float]], forces: dict[str, str], movements: dict[str, str]) -> Table:
    """`forces` and `movements` give the heading and the unit of each row and column."""
    round_off = 1e-12 * max(abs(value) for row in matrix for value in row)
    rows = []
    for (force, unit), row in zip(forces.items(), matrix, strict=True):
        sizes = [scale(unit) / scale(per) for per in movements.values()]
        values = [value * size if abs(value) > round_off else 0.0 for value, size in zip(row, sizes, strict=True)]
        rows.append([f"{force} ({unit if job.whole else unit_shown(unit)})", *values])
    columns = [Column(""), *(Column(movement, f"/{unit}", "mixed") for movement, unit in movements.items())]
    return Table(name, job.words.label("footing_stiffness"), columns, rows)


def _buckling(job: Job, name: str) -> Iterator[Block]:
    analysis = job.analyses[name]
    mode, title = analysis["buckling_mode"], job.words.label("buckling_mode")
    yield from records(job, "buckling", job.words.label("buckling_factor"), [{"factor": analysis["buckling_factor"]}])
    yield Picture(title, on_axes("members.draw_buckling", job, name), 3.2, 4.5)
    yield from records(
        job, "buckling_mode", job.words("Mode shapes, to any scale, in m and rad"), [mode["footing"]], "unscaled"
    )


def _modes(job: Job, name: str) -> list[Table]:
    analysis = job.analyses[name]
    modes = analysis.get("modes") or [{"period": period} for period in analysis.get("periods") or ()]
    rows = [{"mode_number": number, **without(mode, ["shape"])} for number, mode in enumerate(modes, 1)]
    shapes = [{"mode_number": number, **mode["shape"]} for number, mode in enumerate(modes, 1) if mode.get("shape")]
    tables = records(job, "modes", job.words.label("modes"), rows, "modes")
    if job.whole:
        tables += records(job, "dynamics", "", [{key: analysis.get(key) for key in ("mass", "substeps")}])
    elif tables and analysis.get("mass"):
        tables[0].note = f"{job.words.label('mass')}: {job.words.amount(analysis['mass'], 't')}"
    # A shape has no size, so its parent is given as one whose keys carry no unit.
    return tables + records(
        job, "mode_shapes", job.words("Mode shapes, to any scale, in m and rad"), shapes, "unscaled"
    )


def _history(job: Job, name: str) -> Iterator[Block]:
    analysis = job.analyses[name]
    yield from records(job, "peak", job.words.label("peak"), [analysis.get("peak") or {}], "peak")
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
    (("periods", "modes", "mass", "substeps"), _modes),
    (("buckling_factor", "buckling_mode"), _buckling),
    (("railway",), standards.railway),
    (("port",), standards.port),
    (site.FIGURES, site.site),
    (("mode",), site.ground_mode),
    (("peak", "history"), _history),
    (site.PROFILES, site.profiles),
    (("spectrum", "required_yield"), site.spectra),
    (("curve",), pushing.curve),
    (("footing", "factor", "peak_factor", "yield", "response", "turns"), pushing.states),
    (("events",), pushing.events),
    (("piles",), piles),
    (("pier",), structure.pier),
    (("bearing",), structure.bearing),
    (("grillage",), structure.grillage),
    (("footing_stiffness",), _stiffness),
)
