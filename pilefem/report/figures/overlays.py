"""Another program's numbers drawn over pilefem's."""

import re
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
from matplotlib.axes import Axes

from pilefem.report.figures.canvas import COLOURS, GREY, INK, RED, entry, finish, legend, literal, titled
from pilefem.report.job import Job
from pilefem.report.paths import compared_in_units
from pilefem.report.units import scale
from pilefem.results.paths import AXES, DoesNotApply, look_up

if TYPE_CHECKING:
    from pilefem.verify import Comparison

MOST_BARS = 20
_FURTHEST = 3.0  # tolerances; a longer bar would flatten the rest


def by_series(job: Job, comparisons: Sequence["Comparison"]) -> dict[str, list["Comparison"]]:
    """The rows that give a place in a series with @, under the path of that series."""
    found: dict[str, list[Comparison]] = {}
    for one in comparisons:
        path, at, _ = one.expected.quantity.partition("@")
        try:
            if at and look_up(job.analyses, path):
                found.setdefault(path.strip(), []).append(one)
        except DoesNotApply:
            continue
    return found


def draw_overlay(job: Job, path: str, rows: Sequence["Comparison"], ax: Axes) -> Axes:
    parent, _, key = path.rpartition(".")
    kind = re.split(r"[.\]]", parent)[-1]
    table, over = look_up(job.analyses, parent), AXES[kind]
    size = scale(job.words.unit(key, within=kind))
    along = scale(job.words.unit(over, within=kind))
    # Only time runs across the page; a load or a depth runs up or down it.
    order = slice(None, None, 1 if over == "time" else -1)
    ax.plot(
        *(along * np.array(table[over]), size * np.array(table[key], dtype=float))[order],
        color=COLOURS[0],
        label="pilefem",
    )
    for ok, marker, colour, label in ((True, "o", INK, job.words("Expected")), (False, "X", RED, job.words("Differs"))):
        points = [
            (along * float(one.expected.quantity.partition("@")[2]), size * one.expected.value)
            for one in rows
            if one.ok == ok
        ]
        if points:
            ax.plot(*np.array(points).T[order], marker, color=colour, fillstyle="none" if ok else "full", label=label)
    if over in ("distance", "depth"):
        ax.set_ylim(along * max(table[over]), 0)
    ax.set_title(entry(path), **literal(fontsize="medium"))
    legend(ax, loc="best")
    return finish(ax, *(titled(job, over, kind), titled(job, key, kind))[order])


def draw_differences(job: Job, comparisons: Sequence["Comparison"], ax: Axes) -> Axes:
    worst = sorted(comparisons, key=lambda one: -one.usage)[:MOST_BARS]
    lengths = [min(one.usage, _FURTHEST) for one in worst]
    bars = ax.barh(range(len(worst)), lengths, 0.65, color=[COLOURS[0] if one.ok else RED for one in worst])
    ax.bar_label(
        bars,
        [compared_in_units(job.words, job.summary, one)[0].difference_shown for one in worst],
        padding=3,
        fontsize="small",
    )
    ax.axvline(1, color=GREY, linestyle="--", linewidth=0.9)
    ax.set_yticks(range(len(worst)), [entry(one.expected.quantity) for one in worst], **literal(fontsize="small"))
    ax.set(ylim=(len(worst) - 0.4, -0.6), xlim=(0, 1.2 * max([1.0, *lengths])))
    return finish(ax, job.words("Difference over tolerance"), "", grid=False)
