"""M-phi and the M-N diagram of a section of fibres."""

from collections.abc import Sequence
from typing import Protocol

from matplotlib.axes import Axes

from femcore.arrays import Array
from pilefem.report.figures.canvas import GREY, finish, legend, line
from pilefem.report.units import scale, unit_shown
from pilefem.report.words import Words

_MARKERS = {"cracking": "s", "yield": "o", "ultimate": "X"}


class SectionCurve(Protocol):
    """What `pilefem.section_curve` returns."""

    @property
    def kind(self) -> str: ...
    @property
    def axial(self) -> Array: ...
    @property
    def curvature(self) -> Array: ...
    @property
    def moment(self) -> Array: ...
    @property
    def events(self) -> dict[str, int]: ...


def draw_section_curves(words: Words, curves: Sequence[SectionCurve], ax: Axes) -> Axes:
    diagram = curves[0].kind == "m-n"
    keys = ("compression" if diagram else "curvature", "moment")
    x_unit, y_unit = map(words.unit, keys)
    for number, curve in enumerate(curves):
        x = scale(x_unit) * (curve.axial if diagram else curve.curvature)
        y = scale(y_unit) * curve.moment
        style = line(number)
        ax.plot(x, y, label=None if diagram else f"N = {words.amount(curve.axial[0], 'kN')}", **style)
        for name, point in curve.events.items():
            ax.plot(x[point], y[point], _MARKERS[name], color=style["color"], markersize=5)
    for name, marker in _MARKERS.items():
        if any(name in curve.events for curve in curves):
            ax.plot([], [], marker, color=GREY, markersize=5, label=words.term("section_state", name))
    ax.set_ylim(0, None)
    if not diagram:
        ax.set_xlim(0, None)
        legend(ax, loc="best")
    x_title, y_title = (f"{words.label(key)} ({unit_shown(words.unit(key))})" for key in keys)
    return finish(ax, x_title, y_title)
