"""Load-displacement curves, with their events and the yield and response points."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from femcore.arrays import Array
from pilefem.errors import InputError
from pilefem.inputs.messages import shown, suggestion
from pilefem.report.figures.canvas import COLOURS, INK, RED, entry, finish, legend, line, literal, shown_series, titled
from pilefem.report.job import Job
from pilefem.report.load_curve import Measure, measures, movement, place_on, pushed_events
from pilefem.report.numbers import significant
from pilefem.report.units import scale
from pilefem.report.verdict import unsolved_word

_MARKERS = {"cracking": "v", "yield": "s", "ultimate": "P", "soil-yield": "o", "push-limit": ">", "pull-limit": "<"}


class _Drawn:
    """The curve of one analysis, as `load` against `quantity`, in the units of the axes."""

    def __init__(self, job: Job, name: str, quantity: str, load: Measure) -> None:
        self.analysis = job.analyses[name]
        curve = self.analysis["curve"]
        if quantity not in curve:
            raise InputError.at("quantity", f"the curve has no {shown(quantity)}; {suggestion(quantity, curve)}")
        self.load = _in_units(job, load)
        self.xs = shown_series(job, curve, quantity, "curve")
        self.ys: Array = self.load.start + self.load.slope * np.array(curve["factor"])

    def mark(self, ax: Axes, moments: Sequence[tuple[float, float]], **style: Any) -> None:
        """Each moment is a factor and a sway. One that is off the curve is left out."""
        places = {(place_on(self.analysis["curve"], *moment), moment[0]) for moment in moments}
        found = sorted((place, factor) for place, factor in places if place is not None)
        if found:
            xs = np.interp([place for place, _ in found], range(len(self.xs)), self.xs)
            ax.plot(xs, [self.load.at(factor) for _, factor in found], linestyle="none", **style)

    @property
    def at_yield(self) -> list[tuple[float, float]]:
        point = self.analysis.get("yield")
        return [(point["factor"], point["sway"])] if point else []

    @property
    def at_response(self) -> list[tuple[float, float]]:
        response = self.analysis.get("response") or {}
        return [(response["factor"], response["footing"]["sway"])] if "footing" in response else []


def _in_units(job: Job, load: Measure) -> Measure:
    size = scale(job.words.unit(load.key))
    return Measure(load.key, size * load.start, size * load.slope)


def draw_curve(job: Job, name: str, quantity: str | None, ax: Axes) -> Axes:
    words = job.words
    analysis = job.analyses[name]
    quantity = quantity or movement(job, name)
    first, *others = measures(job, name)
    drawn = _Drawn(job, name, quantity, first)
    load = drawn.load
    ax.plot(drawn.xs, drawn.ys, color=COLOURS[0], linewidth=1.6)
    kinds: dict[str, list[tuple[float, float]]] = {}
    for event in pushed_events(job, name):
        kinds.setdefault(event["kind"], []).append((event["factor"], event["sway"]))
    for number, (kind, moments) in enumerate(kinds.items()):
        style = {"marker": _MARKERS.get(kind, "d"), "color": COLOURS[1 + number % 5], "fillstyle": "none"}
        some = moments[:: math.ceil(len(moments) / 30)] + moments[-1:]
        drawn.mark(ax, some, label=entry(words.term("event", kind)), markersize=5, **style)
    for factor, _ in drawn.at_yield:
        label = f"{words('Foundation yields')} ({significant(load.at(factor), 4)})"
        drawn.mark(ax, drawn.at_yield, label=label, marker="o", color=INK, markersize=6.5)
    if drawn.at_response:
        ductility = analysis["response"].get("ductility")
        label = words.label("response") + (f" (μ = {ductility:.3f})" if ductility else "")
        drawn.mark(ax, drawn.at_response, label=label, marker="*", color=RED, markersize=12)
    if analysis.get("failure"):
        ax.plot(drawn.xs[-1], drawn.ys[-1], "X", color=RED, markersize=9, label=unsolved_word(words, analysis))
    if others:
        other = _in_units(job, others[0])
        ratio = other.slope / load.slope
        both = (lambda y: other.start + ratio * (y - load.start), lambda y: load.start + (y - other.start) / ratio)
        ax.secondary_yaxis("right", functions=both).set_ylabel(titled(job, other.key), **literal())
    ax.update_datalim([(0.0, 0.0)])
    ax.autoscale_view()
    legend(ax, loc="best", handlelength=1.2)
    return finish(ax, titled(job, quantity, "curve"), titled(job, load.key))


def draw_curves(curves: Sequence[tuple[str, Job, str]], quantity: str | None, ax: Axes) -> Axes:
    """Each is a label, its results and the name of its analysis. The axes are those that all of them have."""
    loads = [{load.key: load for load in measures(job, name)} for _, job, name in curves]
    kind = next(kind for kind in loads[0] if all(kind in one for one in loads))
    moving = {movement(one, name) for _, one, name in curves}
    quantity = quantity or (moving.pop() if len(moving) == 1 else "sway")
    for number, ((label, one, name), load) in enumerate(zip(curves, loads, strict=True)):
        drawn = _Drawn(one, name, quantity, load[kind])
        ax.plot(drawn.xs, drawn.ys, label=entry(label), **line(number))
        drawn.mark(ax, drawn.at_yield, marker="o", color=line(number)["color"], markersize=5)
        drawn.mark(ax, drawn.at_response, marker="*", color=line(number)["color"], markersize=10)
        if drawn.analysis.get("failure"):
            ax.plot(drawn.xs[-1], drawn.ys[-1], "X", color=RED, markersize=8)
    job = curves[0][1]
    for key, marker, colour, label in (
        ("yield", "o", INK, job.words("Foundation yields")),
        ("response", "*", INK, job.words.label("response")),
        ("failure", "X", RED, job.words("No equilibrium")),
    ):
        if any(one.analyses[name].get(key) for _, one, name in curves):
            ax.plot([], [], marker, color=colour, markersize=5, label=label)
    legend(ax, loc="best")
    return finish(ax, titled(job, quantity, "curve"), titled(job, kind))
