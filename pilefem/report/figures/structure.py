"""The structure above the footing to scale, with the forces that its load was built from."""

from typing import Any

from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from pilefem.report.chapters.loads import Force, part_name
from pilefem.report.figures.canvas import COLOURS, CONCRETE, GREY, INK, arrow, finish, length_scale, literal, short
from pilefem.report.job import Job
from pilefem.report.numbers import significant
from pilefem.report.units import scale, unit_shown

_SOIL = "#eadfc0"


def draw_parts(job: Job, axis: int, underside: float, up: float, ax: Axes) -> float:
    """The parts that have a size, along x (`axis` 0) or y, standing on the level `underside` (m).

    `up` is 1 where the figure's ordinate is a height, and -1 where it is a depth. Returns the greatest height (m).
    """
    size = length_scale(job.words)
    top = 0.0
    for part in job.case.structure.parts if job.case.structure else ():
        if part.size:
            corner = ((part.x, part.y)[axis] - part.size[axis] / 2, underside + up * (part.base or 0.0))
            colour = _SOIL if part.kind in ("backfill", "cover") else CONCRETE
            box = (size * corner[0], size * corner[1]), size * part.size[axis], size * up * part.size[2]
            ax.add_patch(Rectangle(*box, fc=colour, ec=INK, linewidth=0.7, zorder=2 + (colour == CONCRETE)))
            top = max(top, (part.base or 0.0) + part.size[2])
    return top


def draw_structure(job: Job, name: str, forces: list[Force], ax: Axes) -> Axes:
    """Each force is an arrow with a number, and a key beside the drawing gives its size."""
    words = job.words
    size = length_scale(words)
    axis = int(job.direction(name) % 180 == 90)
    draw_parts(job, axis, 0.0, 1.0, ax)
    footing = job.case.footing
    if footing.size and footing.thickness:
        width = size * footing.size[axis]
        ax.add_patch(Rectangle((-width / 2, 0), width, size * footing.thickness, fc=CONCRETE, ec=INK, lw=0.7, zorder=3))
    for place, width in {((pile.x, pile.y)[axis], pile.type.segments[0].section.span) for pile in job.case.placed}:
        ax.add_patch(
            Rectangle((size * (place - width / 2), 0), size * width, -size * width, fc="white", ec=GREY, lw=0.7)
        )
    unit = words.unit("V")
    points: dict[tuple[float, float], list[str]] = {}
    key = []
    for number, force in enumerate(forces, 1):
        at = (size * (force.x, force.y)[axis], size * _height(job, force))
        across = (force.Hx, force.Hy)[axis]
        points.setdefault(at, []).append(str(number))
        if force.V > 0:
            arrow(ax, at, (0, 20), COLOURS[0])
        if across and force.V >= 0:
            arrow(ax, at, (-26 if across > 0 else 26, 0), COLOURS[1])
        sizes = [
            f"{symbol} {significant(value * scale(unit))}" for symbol, value in (("V", force.V), ("H", across)) if value
        ]
        key.append(f"{number}  {short(part_name(job, force), 44)}:  {', '.join(sizes)}")
    for at, numbers in points.items():
        ax.plot(*at, "o", color=INK, markersize=2.5, zorder=6)
        ax.annotate(",".join(numbers), at, (3, -8), textcoords="offset points", fontsize="small", zorder=6)
    heading = words("Forces in {unit}", unit=unit_shown(unit))
    style: dict[str, Any] = literal(va="top", fontsize="small", linespacing=1.7)
    ax.text(1.04, 1.0, "\n".join([heading, *key[:16], *["…"] * (len(key) > 16)]), transform=ax.transAxes, **style)
    ax.margins(0.17)
    ax.set_aspect("equal", adjustable="datalim")
    length = unit_shown(words.unit("x"))
    return finish(ax, f"{'xy'[axis]} ({length})", f"{words('Height above the underside')} ({length})", grid=False)


def _height(job: Job, force: Force) -> float:
    """Where a force is drawn (m). A weight alone has no height in the results, so the case tells it."""
    structure = job.case.structure
    if force.height is not None or not structure:
        return force.height or 0.0
    for part in structure.parts:
        if (part.name or part.kind, part.x, part.y) == (force.part, force.x, force.y):
            return (part.base or 0.0) + part.size[2] / 2 if part.size else part.height or 0.0
    return (job.case.footing.thickness or 0.0) / 2 if force.part == "footing" else structure.superstructure.height[0]
