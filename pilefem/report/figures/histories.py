"""Figures of dynamic analyses: time histories and the ground's mode."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from pilefem.errors import InputError
from pilefem.inputs.messages import shown, suggestion
from pilefem.report.figures.canvas import COLOURS, GREY, RED, finish, legend, shown_series, titled
from pilefem.report.job import Data, Job
from pilefem.report.numbers import significant


def draw_history(job: Job, data: Data, quantity: str, within: str, ax: Axes) -> Axes:
    """One series over time, or else over the table's first, with its largest size marked."""
    over = "time" if "time" in data else next(iter(data))
    if quantity not in data:
        raise InputError.at("quantity", f"the history has no {shown(quantity)}; {suggestion(quantity, data)}")
    xs, ys = (shown_series(job, data, key, within) for key in (over, quantity))
    ax.plot(xs, ys, color=COLOURS[0], linewidth=0.8)
    if len(ys) and not np.isnan(ys).all():
        peak = int(np.nanargmax(abs(ys)))
        label = job.words(
            "Largest sample: {value} at {place}", value=significant(ys[peak], 4), place=significant(xs[peak], 4)
        )
        ax.plot(xs[peak], ys[peak], "o", color=RED, markersize=3.5, label=label + " s" * (over == "time"))
        legend(ax, loc="lower right", bbox_to_anchor=(1, 1), borderaxespad=0, borderpad=0.1, handlelength=1)
    ax.margins(x=0, y=0.1)
    return finish(ax, titled(job, over, within), titled(job, quantity, within))


def draw_series(job: Job, data: Data, within: str, figure: Figure) -> None:
    """A panel for each series of a table."""
    over = "time" if "time" in data else next(iter(data))
    keys = [key for key in data if key != over] or [over]
    for key, ax in zip(keys, figure.subplots(len(keys), sharex=True, squeeze=False)[:, 0], strict=True):
        draw_history(job, data, key, within, ax).label_outer()
        ax.yaxis.label.set_text(ax.get_ylabel().replace(" (", "\n("))
    figure.align_ylabels()


def draw_mode(job: Job, name: str, ax: Axes) -> Axes:
    mode = job.analyses[name]["mode"]
    depths = shown_series(job, mode, "depth")
    ax.plot(mode["shape"], depths, color=COLOURS[0], linewidth=1.5)
    ax.axvline(0, color=GREY, linewidth=0.6)
    ax.set_ylim(max(depths), 0)
    return finish(ax, job.words("Mode shape, 1 at the surface"), titled(job, "depth"))
