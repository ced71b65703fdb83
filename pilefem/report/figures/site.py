"""Figures of a site's response by depth, and of response spectra."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FormatStrFormatter, NullFormatter

from pilefem.errors import InputError
from pilefem.inputs.messages import shown, suggestion
from pilefem.report.figures.canvas import GREY, finish, legend, length_scale, line, shown_series, titled
from pilefem.report.job import Data, Job
from pilefem.report.units import scale


def draw_by_depth(job: Job, data: Data, within: str, quantity: str, ax: Axes) -> Axes:
    """With the boundaries of the layers."""
    values = np.array(data[quantity]) * scale(job.words.unit(quantity, within=within))
    bottoms = length_scale(job.words) * np.cumsum([layer.thickness for layer in job.case.ground.layers])
    for depth in bottoms[:-1]:
        ax.axhline(depth, color=GREY, linewidth=0.6, linestyle=":")
    ax.plot(values, shown_series(job, data, "depth"), **line(0))
    ax.set(xlim=(0, 1.08 * values.max() or 1), ylim=(bottoms[-1], 0))
    ax.locator_params(axis="x", nbins=3)
    return finish(ax, titled(job, quantity, within), titled(job, "depth"))


def draw_spectrum(job: Job, name: str, quantity: str, ax: Axes) -> Axes:
    """A series of the elastic spectrum, or "khy" for each ductility."""
    elastic, needed = job.analyses[name]["spectrum"], job.analyses[name].get("required_yield")
    known = [key for key in elastic if key != "period"] + ["khy"] * bool(needed)
    if quantity not in known:
        raise InputError.at("quantity", f"the spectrum has no {shown(quantity)}; {suggestion(quantity, known)}")
    periods = elastic["period"]
    marker = "o" if len(periods) < 10 else ""
    if needed and quantity == "khy":
        for number, (ductility, khy) in enumerate(zip(needed["ductilities"], needed["khy"], strict=True)):
            ax.plot(periods, khy, marker=marker, label=f"μ = {ductility:g}", **line(number))
        legend(ax, loc="best")
    else:
        values = np.array(elastic[quantity]) * scale(job.words.unit(quantity, within="spectrum"))
        ax.plot(periods, values, marker=marker, **line(0))
    ax.set_xscale("log")
    ax.xaxis.set_major_formatter(FormatStrFormatter("%g"))
    ax.xaxis.set_minor_formatter(FormatStrFormatter("%g") if periods[-1] < 10 * periods[0] else NullFormatter())
    ax.set_ylim(bottom=0)
    ax.grid(axis="x", which="minor", color="#eef0f3", linewidth=0.5)
    return finish(ax, titled(job, "period"), titled(job, quantity, "spectrum"))


def draw_all_by_depth(panels: list[tuple[Job, Data, str, str]], figure: Figure) -> None:
    """Side by side. Each panel has the arguments of `draw_by_depth`."""
    for panel, ax in zip(panels, figure.subplots(1, len(panels), sharey=True, squeeze=False)[0], strict=True):
        draw_by_depth(*panel, ax)
        ax.xaxis.label.set_text(ax.get_xlabel().replace(" (", "\n("))
        ax.label_outer()


def draw_spectra(job: Job, name: str, figure: Figure) -> None:
    for quantity, ax in zip(("acceleration", "velocity", "displacement"), figure.subplots(1, 3), strict=True):
        draw_spectrum(job, name, quantity, ax)
