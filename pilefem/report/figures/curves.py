"""Load-displacement curves, with their events and the yield and response points."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes

from pilefem.errors import InputError
from pilefem.inputs.messages import shown, suggestion
from pilefem.report.figures.canvas import COLOURS, INK, RED, entry, finish, legend, line, literal, titled
from pilefem.report.job import Data, Job
from pilefem.report.numbers import scale, significant

_MARKERS = {"cracking": "v", "yield": "s", "ultimate": "P", "soil-yield": "o", "push-limit": ">", "pull-limit": "<"}


class Measure(NamedTuple):
    """A measure of the load: `start` + `slope` times the push's factor."""

    label: str
    start: float
    slope: float


def measures(job: Job, name: str) -> dict[str, Measure]:
    """Those that apply to an analysis, the most telling first."""
    found, analysis = {}, job.analyses[name]
    if kh := job.option(name, "kh"):
        found["kh"] = Measure(job.words("Seismic coefficient kh"), 0.0, kh)
    names, loads = [job.option(name, "push"), *(job.option(name, "hold") or ())], analysis.get("loads") or {}
    # The summary's forces leave out those on the masses and along the piles.
    given = job.inputs[name].loads
    known = [one in loads and not (given[one].inertia or given[one].on_piles) for one in names]
    if analysis["type"] in ("pushover", "load-history") and all(known):
        for key, label in (("V", job.words("Vertical force (kN)")), ("H", job.words("Horizontal force (kN)"))):
            push, *held = (loads[one][key] for one in names)
            if abs(push) > 1e-9 and (key == "V") == (movement(job, name) == "settlement"):
                found[key] = Measure(label, sum(held), push)
    return found | {"factor": Measure(job.words.label("factor"), 0.0, 1.0)}


def movement(job: Job, name: str) -> str:
    """The series that shows best how the foundation moves."""
    curve, control = job.analyses[name]["curve"], job.option(name, "control")
    if control in curve:
        return str(control)
    if "sway" in curve and np.ptp(curve["sway"]) < 1e-9:
        return next((key for key in curve if key != "factor" and np.ptp(curve[key]) > 1e-9), "sway")
    return "top_sway" if job.has_top(name) and "top_sway" in curve else "sway"


def _series(job: Job, name: str, key: str) -> np.ndarray:
    curve = job.analyses[name]["curve"]
    if key not in curve:
        raise InputError.at("quantity", f"the curve has no {shown(key)}; {suggestion(key, curve)}")
    return np.array(curve[key], dtype=float) * scale(job.words.unit(key, within="curve"))


def _located(curve: Data, xs: np.ndarray, factor: float, sway: float) -> float | None:
    """The value of `xs` where the curve has this factor and sway; None off the curve. It may pass a factor twice."""
    points = np.array([curve["factor"], curve["sway"]]).T
    size = np.maximum(np.ptp(points, axis=0), 1e-9)
    offsets, steps = ((factor, sway) - points[:-1]) / size, np.diff(points, axis=0) / size
    if not len(steps):
        return None
    share = np.clip((offsets * steps).sum(axis=1) / np.maximum((steps**2).sum(axis=1), 1e-300), 0, 1)
    misses = np.hypot(*(offsets - share[:, None] * steps).T)
    step = int(misses.argmin())
    return float(xs[step] + share[step] * (xs[step + 1] - xs[step])) if misses[step] < 0.02 else None


def draw_curve(job: Job, name: str, quantity: str | None, ax: Axes) -> Axes:
    analysis, words, quantity = job.analyses[name], job.words, quantity or movement(job, name)
    curve, xs = analysis["curve"], _series(job, name, quantity)
    load, *others = measures(job, name).values()
    ys = load.start + load.slope * np.array(curve["factor"])
    ax.plot(xs, ys, color=COLOURS[0], linewidth=1.6)

    def mark(moments: Sequence[tuple[float, float]], label: str, **style: object) -> None:
        places = [(_located(curve, xs, *one), load.start + load.slope * one[0]) for one in dict.fromkeys(moments)]
        if on_curve := [place for place in places if place[0] is not None]:
            ax.plot(*zip(*on_curve, strict=True), linestyle="none", label=entry(label), **style)  # type: ignore[arg-type]

    held = set(job.option(name, "hold") or ()) - {job.option(name, "push")}
    kinds: dict[str, list[tuple[float, float]]] = {}
    for event in analysis.get("events") or ():
        if event.get("load") not in held and None not in (moment := (event.get("factor"), event.get("sway"))):
            kinds.setdefault(event["kind"], []).append(moment)
    for number, (kind, moments) in enumerate(kinds.items()):
        style = {"marker": _MARKERS.get(kind, "d"), "color": COLOURS[1 + number % 5], "fillstyle": "none"}
        mark(moments[:: math.ceil(len(moments) / 30)] + moments[-1:], words.term("event", kind), markersize=5, **style)
    if point := analysis.get("yield"):
        at = significant(load.start + load.slope * point["factor"], 4)
        label = f"{words('Foundation yields')} ({at})"
        mark([(point["factor"], point["sway"])], label, marker="o", color=INK, markersize=6.5)
    if (response := analysis.get("response")) and "footing" in response:
        label = f"{words.label('response')} (μ = {response['ductility']:.3f})"
        mark([(response["factor"], response["footing"]["sway"])], label, marker="*", color=RED, markersize=12)
    if analysis.get("failure"):
        ax.plot(xs[-1], ys[-1], "X", color=RED, markersize=9, label=words("No equilibrium"))
    if others:
        other, ratio = others[0], others[0].slope / load.slope
        both = (lambda y: other.start + ratio * (y - load.start), lambda y: load.start + (y - other.start) / ratio)
        ax.secondary_yaxis("right", functions=both).set_ylabel(other.label, **literal())
    ax.update_datalim([(0.0, 0.0)])
    ax.autoscale_view()
    legend(ax, loc="best", handlelength=1.2)
    return finish(ax, titled(job, quantity, "curve"), load.label)


def draw_curves(curves: Sequence[tuple[str, Job, str]], quantity: str | None, ax: Axes) -> Axes:
    """Each is a label, its results and the name of its analysis. The axes are those that all of them have."""
    loads, job = [measures(job, name) for _, job, name in curves], curves[0][1]
    kind = next(kind for kind in loads[0] if all(kind in one for one in loads))
    moving = {movement(one, name) for _, one, name in curves}
    quantity = quantity or (moving.pop() if len(moving) == 1 else "sway")
    for number, ((label, one, name), load) in enumerate(zip(curves, loads, strict=True)):
        analysis, xs, (_, start, slope) = one.analyses[name], _series(one, name, quantity), load[kind]
        ys = start + slope * np.array(analysis["curve"]["factor"])
        ax.plot(xs, ys, label=entry(label), **line(number))
        if point := analysis.get("yield"):
            x = _located(analysis["curve"], xs, point["factor"], point["sway"])
            ax.plot(
                [] if x is None else x,
                [] if x is None else start + slope * point["factor"],
                "o",
                color=line(number)["color"],
                markersize=5,
            )
        if "footing" in (response := analysis.get("response") or {}):
            x = _located(analysis["curve"], xs, response["factor"], response["footing"]["sway"])
            if x is not None:
                ax.plot(x, start + slope * response["factor"], "*", color=line(number)["color"], markersize=10)
        if analysis.get("failure"):
            ax.plot(xs[-1], ys[-1], "X", color=RED, markersize=8)
    for key, marker, colour, label in (
        ("yield", "o", INK, job.words("Foundation yields")),
        ("response", "*", INK, job.words.label("response")),
        ("failure", "X", RED, job.words("No equilibrium")),
    ):
        if any(one.analyses[name].get(key) for _, one, name in curves):
            ax.plot([], [], marker, color=colour, markersize=5, label=label)
    legend(ax, loc="best")
    return finish(ax, titled(job, quantity, "curve"), loads[0][kind].label)
