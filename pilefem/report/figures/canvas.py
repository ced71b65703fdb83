"""What all figures share: colours, a font with Japanese, and text that is never read as mathematics."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from femcore.arrays import Array
from pilefem.fonts import fonts
from pilefem.report.job import Data, Job
from pilefem.report.symbols import unmarked
from pilefem.report.units import scale, unit_shown
from pilefem.report.words import Words

# Told apart with any colour vision; the dashes tell them apart on a black-and-white print.
COLOURS = ("#1f5fa8", "#d55e00", "#00875f", "#a8509a", "#b8860b", "#3aa0d8")
DASHES = ("-", (0, (5, 1.5)), (0, (4, 1.2, 1, 1.2)), (0, (2, 1)), (0, (8, 1.5)), (0, (4, 1, 1, 1, 1, 1)))
INK = "#1c2430"
GREY = "#7b8594"
RED = "#b3261e"
CONCRETE = "#c4c9d0"
_LONGEST_LABEL = 48


def literal(**style: Any) -> dict[str, Any]:
    """Properties for any text that may hold a user's words."""
    return {"parse_math": False, "usetex": False, "fontfamily": fonts(), **style}


def short(text: str, most: int = _LONGEST_LABEL) -> str:
    return text if len(text) <= most else text[: most - 1] + "…"


def line(number: int) -> dict[str, Any]:
    count = len(COLOURS)
    return {"color": COLOURS[number % count], "linestyle": DASHES[(number + number // count) % count], "linewidth": 1.3}


def axes_or_new(ax: Axes | None, size: tuple[float, float] = (6.4, 4.2)) -> Axes:
    return Figure(size, layout="constrained").add_subplot() if ax is None else ax


def titled(job: Job, key: str, within: str = "") -> str:
    """A key's name and unit, for an axis."""
    unit = unmarked(unit_shown(job.words.unit(key, within=within)))
    return job.words.label(key, within=within) + (f" ({unit})" if unit else "")


def shown_series(job: Job, data: Data, key: str, within: str = "") -> Array:
    """A series of the summary, in the unit that `titled` names."""
    return np.array(data[key], dtype=float) * scale(job.words.unit(key, within=within))


def length_scale(words: Words) -> float:
    """The factor from m to the unit of a drawing."""
    return scale(words.unit("x"))


def arrow(ax: Axes, tip: tuple[float, float], tail: tuple[float, float], colour: str, text: str = "") -> None:
    """An arrow that ends at a point of the drawing. Its `tail`, where any text stands, is in points from there."""
    style = {"arrowstyle": "-|>", "color": colour, "linewidth": 1.1, "shrinkA": 0, "shrinkB": 1, "mutation_scale": 8}
    place: dict[str, Any] = {"textcoords": "offset points", "ha": "center", "va": "center", "zorder": 6}
    ax.annotate(text, tip, tail, arrowprops=style, color=colour, annotation_clip=False, **place)


def finish(ax: Axes, x: str, y: str, grid: bool = True) -> Axes:
    ax.set_xlabel(x, **literal())
    ax.set_ylabel(y, **literal())
    if grid:
        ax.grid(color="#e1e5ea", linewidth=0.6)
        ax.set_axisbelow(True)
    return ax


def legend(ax: Axes, on: Any = None, **place: Any) -> None:
    """Of everything labelled in `ax`, drawn on it or on its figure."""
    handles, labels = ax.get_legend_handles_labels()
    if handles:
        style: dict[str, Any] = {
            "fontsize": "small",
            "framealpha": 0.9,
            "edgecolor": "none",
            "handlelength": 2.6,
        } | place
        for text in (on or ax).legend(handles, labels, **style).get_texts():
            text.set(**literal())


def entry(text: str) -> str:
    """A legend's label. Matplotlib would hide one that starts with an underscore."""
    return " " * text.startswith("_") + short(text)
