"""Measured values beside the results of a fitted case."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from pilefem.report.figures.canvas import COLOURS, GREY, entry, finish, legend, literal
from pilefem.report.figures.overlays import MOST_BARS, by_series, draw_overlay
from pilefem.report.job import Job

if TYPE_CHECKING:
    from pilefem.verify import Comparison

_MOST_SERIES = 6


def fit_figure(job: Job, comparisons: Sequence["Comparison"]) -> Figure:
    """A panel for each measured curve or profile, and one for the single values."""
    series = sorted(by_series(job, comparisons).items(), key=lambda item: -len(item[1]))[:_MOST_SERIES]
    drawn = {one.expected.quantity for _, rows in series for one in rows}
    singles = [one for one in comparisons if one.expected.quantity not in drawn]
    count = len(series) + bool(singles)
    columns = min(count, 2)
    lines = math.ceil(count / columns)
    figure = Figure((5.2 * columns, 3.9 * lines), layout="constrained")
    axes = [figure.add_subplot(lines, columns, number + 1) for number in range(count)]
    for (path, rows), ax in zip(series, axes, strict=False):
        # Scatter is what measurements have, so none is marked as differing.
        draw_overlay(job, path, [one._replace(found=one.expected.value) for one in rows], ax)
        for line, label in zip(ax.lines, (job.words("Fitted"), job.words("Measured")), strict=True):
            line.set_label(label)
        legend(ax, loc="best")
    if singles:
        _draw_misses(job, singles, axes[-1])
    return figure


def _draw_misses(job: Job, rows: Sequence["Comparison"], ax: Axes) -> None:
    worst = sorted(rows, key=lambda one: -one.usage)[:MOST_BARS]
    ax.barh(range(len(worst)), [math.copysign(one.usage, one.difference or 0) for one in worst], 0.65, color=COLOURS[0])
    ax.axvline(0, color=GREY, linewidth=0.9)
    ax.set_yticks(range(len(worst)), [entry(one.expected.quantity) for one in worst], **literal(fontsize="small"))
    ax.invert_yaxis()
    finish(ax, job.words("Difference over tolerance"), "", grid=False)
