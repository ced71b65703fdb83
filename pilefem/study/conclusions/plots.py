"""One output of a study against each of its inputs."""

import math
import re
import textwrap
from typing import Any

import numpy as np
from matplotlib import colormaps, rc_context
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.ticker import MaxNLocator

from femcore.arrays import Array
from pilefem.fonts import fonts
from pilefem.report.words import Words
from pilefem.results.paths import EVERY
from pilefem.study.outputs import axis_of
from pilefem.study.storage.reading import StudyFile

MOST_POINTS = 10_000
MOST_CURVES = 300
_MOST_LABELS = 12


def style() -> Any:
    """Settings under which a user's names are drawn as they are, in Japanese too."""
    return {"text.parse_math": False, "font.size": 9, "font.family": fonts()}


def figure(file: StudyFile, output: str, words: Words) -> Figure:
    """A panel for each input: single values against it, or curves coloured by it."""
    series = file.column(output, slice(1)).ndim > 1
    most = MOST_CURVES if series else MOST_POINTS
    count = file.count
    # At random, since every nth case of a grid may hold one input still.
    rows = slice(None) if count <= most else np.sort(np.random.default_rng(0).choice(count, most, replace=False))
    values = file.column(output, rows)
    inputs = {name: file.column(name, rows) for name in file.inputs}
    across = min(len(inputs), 2 if len(inputs) == 4 else 3)
    down = math.ceil(len(inputs) / across)
    with rc_context(style()):
        drawn = Figure((1 + 4.6 * across, 0.6 + 3.4 * down), dpi=120, layout=ConstrainedLayoutEngine(wspace=0.06))
        for number, name in enumerate(inputs):
            axes = drawn.add_subplot(down, across, number + 1)
            axes.grid(alpha=0.3)
            axes.set_axisbelow(True)
            if series:
                _curves(axes, file, output, values, name, inputs[name], rows, words)
            else:
                _points(axes, file, output, values, name, inputs)
        missing = int(np.ma.getmaskarray(values).reshape(len(values), -1).all(axis=1).sum())
        note = words("{count:,} cases", count=count)
        if count > most:
            note = words("{most:,} of {count:,} cases, picked at random", most=most, count=count)
        note += words("; {count:,} have no value", count=missing) if missing else ""
        drawn.suptitle("\n".join([*textwrap.wrap(file.definition.title, 55 * across), note]))
    return drawn


def _points(axes: Any, file: StudyFile, output: str, values: Any, name: str, inputs: dict[str, Any]) -> None:
    x, x_labels = _positions(inputs[name])
    y, y_labels = _positions(values)
    marks = {"s": 22 if len(x) < 300 else 4, "linewidths": 0, "rasterized": len(x) > 1000}
    if len(inputs) == 2:
        (other,) = inputs.keys() - {name}
        axes.scatter(x, y, c=_colours(axes, _label(file, other), inputs[other]), **marks)
    else:
        axes.scatter(x, y, alpha=0.6, **marks)
    axes.set(xlabel=_label(file, name), ylabel=_label(file, output))
    _mark(axes.xaxis, x, x_labels)
    _mark(axes.yaxis, y, y_labels)
    if len(x_labels) > 3:
        axes.tick_params("x", labelrotation=90)


def _curves(axes: Any, file: StudyFile, output: str, values: Any, name: str, by: Any, rows: Any, words: Words) -> None:
    y = values.astype(float).filled(np.nan)
    axis = axis_of(output)
    if axis and axis != output and axis in file:
        x = file.column(axis, rows).filled(np.nan)
        label = _label(file, axis)
    else:
        x = np.broadcast_to(np.arange(y.shape[1]), y.shape)
        label = words("place in {name}", name=output.partition(EVERY)[0]) if EVERY in output else words("point")
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    colours = _colours(axes, _label(file, name), by)
    axes.add_collection(LineCollection(list(np.stack([x, y], axis=-1)), colors=colours, linewidths=0.8))
    if y.shape[1] <= 30:
        axes.scatter(x, y, c=np.repeat(colours, y.shape[1], axis=0), s=9, linewidths=0)
    axes.autoscale_view()
    axes.set(xlabel=label, ylabel=_label(file, output))


def _colours(axes: Any, label: str, values: Any) -> Array:
    """A colour for each case, and a key to them beside the panel."""
    places, labels = _positions(values)
    scale = ScalarMappable(Normalize(), colormaps["viridis"].with_extremes(bad="grey"))
    scale.set_array(places[~np.isnan(places)] if not np.isnan(places).all() else np.zeros(1))
    _mark(axes.figure.colorbar(scale, ax=axes, label=label).ax.yaxis, places, labels)
    return np.asarray(scale.to_rgba(places))


def _positions(values: Any) -> tuple[Array, list[str]]:
    """Numbers to plot, NaN where there is none, and the names of 0, 1, 2... if the values are not numbers."""
    if values.dtype != object:
        return values.astype(float).filled(np.nan), ["false", "true"] if values.dtype == bool else []
    places = {text: place for place, text in enumerate(dict.fromkeys(values.compressed()))}
    labels = [textwrap.fill(re.sub(r'["{}]', "", text), 14, max_lines=4, placeholder="…") for text in places]
    return np.array([places.get(text, np.nan) for text in values.tolist()], dtype=float), labels


def _mark(axis: Any, places: Array, labels: list[str]) -> None:
    if labels:
        step = math.ceil(len(labels) / _MOST_LABELS)
        axis.set_ticks(range(0, len(labels), step), labels[::step])
    elif len(distinct := np.unique(places[~np.isnan(places)])) <= _MOST_LABELS and (distinct % 1 == 0).all():
        axis.set_major_locator(MaxNLocator(6, integer=True))


def _label(file: StudyFile, name: str) -> str:
    return file.label(name).replace(", ", ",\n")
