"""The course of a push: its curve, and the load and movement at each state that matters."""

from collections.abc import Iterator

import numpy as np

from pilefem.report import load_curve
from pilefem.report.blocks import Block, Picture, Table, on_axes
from pilefem.report.chapters.structure import PARTS
from pilefem.report.job import Data, Job, alike
from pilefem.report.numbers import significant
from pilefem.report.tabulating import cut_note, records, series, without

MOST_EVENTS = 12
PLAIN_STEPS = 8


def curve(job: Job, name: str) -> Iterator[Block]:
    found = job.analyses[name]["curve"]
    if not {"factor", "sway"} <= found.keys():
        raise KeyError("curve")
    yield Picture(job.words("Load against displacement"), on_axes("curves.draw_curve", job, name, None), 2.4, 6.4)
    if job.whole:
        yield from series(job, "curve", job.words.label("curve"), found, "curve")


def states(job: Job, name: str) -> Iterator[Table]:
    """The footing's movement: along the curve where there is one, else at the end."""
    words = job.words
    analysis = job.analyses[name]
    if "factor" not in analysis:
        title = words("Movement of the footing at the end")
        yield from records(job, "residual", title, [analysis["footing"]], "footing")
    elif job.whole or not analysis.get("curve"):
        yield from records(job, "turns", words.label("turns"), analysis.get("turns") or [], "turns")
        yield from records(job, "footing", words("Movement of the footing"), _key_states(job, name), "footing")
    else:
        (table,) = records(job.entire(), "course", words("Load and displacement"), _course(job, name), "footing")
        table.note = " ".join(_remarks(job, name))
        yield table


def _key_states(job: Job, name: str) -> list[Data]:
    """At yield, at the response and at the last step."""
    words = job.words
    analysis = job.analyses[name]
    last = {"factor": analysis["factor"], **analysis["footing"]}
    if not (job.whole or analysis.get("failure")):
        return [analysis["footing"]]
    if job.has_top(name) and analysis.get("curve"):
        last["top_sway"] = analysis["curve"]["top_sway"][-1]
    found = []
    if point := analysis.get("yield"):
        place = load_curve.place_on(analysis["curve"], point["factor"], point["sway"])
        moved = {} if place is None else _movement(job, name, place)
        found.append({"name": words("Foundation yields"), **moved, **without(point, ("kh", "cause"))})
    if response := analysis.get("response"):
        rest = without(response, ("footing", "piles", *PARTS))
        found.append({"name": words.label("response"), **response.get("footing", {}), **rest})
    found.append({"name": words("Last step"), **last})
    kh = job.option(name, "kh")
    order = dict.fromkeys(("name", "factor", "seismic_kh", *last))
    return [order | state | {"seismic_kh": kh and kh * state["factor"]} for state in found]


def _movement(job: Job, name: str, place: float) -> Data:
    found = job.analyses[name]["curve"]
    keys = without(found, ["factor"] if job.has_top(name) else ["factor", "top_sway"])
    return {key: load_curve.value_at(found, key, place) for key in keys}


def _course(job: Job, name: str) -> list[Data]:
    """A row for each state that matters, and for a few plain steps between them."""
    words = job.words
    analysis = job.analyses[name]
    found = analysis["curve"]
    last = len(found["factor"]) - 1
    marks: list[tuple[float | None, str]] = [(0.0, words("Held loads applied") * bool(job.option(name, "hold")))]
    for event in _first_and_last(_together(job, load_curve.pushed_events(job, name), roughly=True)):
        where = words.aside(event["event"], event["piles"] or "")
        marks.append((load_curve.place_on(found, event["factor"], event["sway"]), where))
    for turn in analysis.get("turns") or ():
        marks.append((load_curve.place_on(found, turn["factor"], turn["sway"]), words("Turning point")))
    if point := analysis.get("yield"):
        marks.append((load_curve.place_on(found, point["factor"], point["sway"]), words("Foundation yields")))
    marks.append((last, words("Last step")))
    rows: dict[float, Data] = {}
    for place, state in marks:
        if place is not None:
            row = rows.setdefault(round(place, 6), _loaded(job, name, place) | {"states": []})
            row["states"] += [state] * bool(state)
    if "footing" in (response := analysis.get("response") or {}):
        # It was solved for, so it has numbers of its own.
        place = load_curve.place_on(found, response["factor"], response["footing"]["sway"])
        row = _loaded(job, name, last if place is None else place, response["factor"]) | response["footing"]
        row |= {"top_sway": response["top_sway"]} if "top_sway" in row else {}
        key = round(last + 1 if place is None else place, 6)
        rows[key] = row | {"states": [*rows.get(key, {}).get("states", ()), words.label("response")]}
    for place in [] if analysis.get("turns") else _plain_steps(found):
        rows.setdefault(place, _loaded(job, name, place) | {"states": []})
    return [without(row, ["states"]) | {"what": words.listed(row["states"])} for _, row in sorted(rows.items())]


def _plain_steps(curve: Data) -> list[int]:
    """Evenly spread over the curve's length, as it is drawn."""
    points = np.array([curve["factor"], curve["sway"], curve["settlement"]]).T
    lengths = np.linalg.norm(np.diff(points, axis=0) / np.maximum(np.ptp(points, axis=0), 1e-9), axis=1)
    along = np.concatenate([[0.0], lengths.cumsum()])
    return sorted({int(abs(along - length).argmin()) for length in np.linspace(0, along[-1], PLAIN_STEPS + 1)})


def _loaded(job: Job, name: str, place: float, factor: float | None = None) -> Data:
    """The measures of the load at a place on the curve, and the movement there."""
    factor = load_curve.value_at(job.analyses[name]["curve"], "factor", place) if factor is None else factor
    loads = {measure.key: measure.at(factor) for measure in load_curve.measures(job, name)}
    # With kh = 1 the load factor would only repeat the seismic coefficient.
    found = without({"factor": factor} | loads, ["factor"] * (job.option(name, "kh") == 1))
    return found | _movement(job, name, place)


def _remarks(job: Job, name: str) -> Iterator[str]:
    words = job.words
    analysis = job.analyses[name]
    pushed = load_curve.pushed_events(job, name)
    if early := [event for event in analysis.get("events") or () if event not in pushed]:
        kinds = dict.fromkeys(words.term("event", event["kind"]) for event in early)
        yield words("Already under the held loads: {states}.", states=words.listed(list(kinds)))
    if point := analysis.get("yield"):
        yield words("The foundation yields as {cause}.", cause=job.names.sentence(point["cause"]))
    elif "yield" in analysis and any(pile.get("bending") for pile in analysis.get("piles") or ()):
        yield words("The foundation does not yield on this curve.")
    if (peak := analysis.get("peak_factor")) and abs(peak - analysis["factor"]) > 1e-4 * abs(peak):
        yield words("The largest load factor is {factor}.", factor=significant(peak))
    yield words("The exported tables hold every step and every change of state.")


def _together(job: Job, events: list[Data], roughly: bool = False) -> list[Data]:
    """Piles that meet an event together share a row; `roughly`, if their load factors agree to three digits."""

    def moment(event: Data) -> object:
        return (event["kind"], f"{event['factor']:.3g}") if roughly else without(event, ["pile"])

    events = [without(event, ("step", "interpolated")) for event in events]
    rows = []
    for group in alike(events, moment):
        piles = [pile for index in group if (pile := events[index].get("pile")) is not None and pile >= 0]
        event = events[group[-1]]
        # Off the piles, a distance from a pile's head means nothing.
        place = {"piles": job.named(piles)} if piles else {"distance": None}
        kind = job.words.term("event", event["kind"])
        rows.append({"event": kind, "piles": None, **without(event, ("kind", "pile")), **place})
    return rows


def _first_and_last(rows: list[Data]) -> list[Data]:
    """Of many events, the first and the last of each kind."""
    if len(rows) <= MOST_EVENTS:
        return rows
    places = list(enumerate(row["event"] for row in rows))
    ends = {place for order in (places, places[::-1]) for place in {kind: at for at, kind in order}.values()}
    return [rows[place] for place in sorted(ends)]


def events(job: Job, name: str) -> list[Table]:
    """A page that has a curve shows them in its table of load and displacement."""
    analysis = job.analyses[name]
    if analysis.get("curve") and not job.whole:
        return []
    rows = _together(job, analysis["events"])
    shown = rows if job.whole else [without(row, ["load"]) for row in _first_and_last(rows)]
    (table,) = records(job, "events", job.words.label("events"), shown, "events")
    table.note = cut_note(job, len(shown), len(rows))
    return [table]
