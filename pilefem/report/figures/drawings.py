"""The foundation drawn to scale: its plan, and its section beside the boring log."""

import math
from itertools import accumulate
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import EllipseCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from pilefem.case.sections.base import BoxSection
from pilefem.report.figures import canvas
from pilefem.report.figures.canvas import COLOURS, CONCRETE, GREY, INK, entry, finish, legend, literal, short, titled
from pilefem.report.figures.structure import draw_parts
from pilefem.report.job import Job
from pilefem.report.names import pile_label
from pilefem.report.units import scale, unit_shown

_SOILS = {"sand": "#f3e5b5", "clay": "#cfdde0", "gravel": "#e2c9a4", "rock": "#c9c2c9"}
_UNNAMED = ("#ebe6dc", "#ddd6c8")
_MOST_NUMBERED = 150


def draw_foundation(job: Job, has_plan: bool, figure: Figure) -> None:
    """The section along the first analysis's load, and the plan beside it."""
    direction = next(map(job.direction, job.analyses), 0.0)
    if not has_plan:
        draw_section(job, direction, figure.add_subplot())
        return
    section, plan = figure.subplots(1, 2, width_ratios=(1.1, 1))
    draw_section(job, direction, section)
    draw_plan(job, plan)


def _lean(pile: Any) -> tuple[float, float]:
    """From head to tip in plan, in m."""
    reach = pile.type.length * math.sin(math.radians(pile.entry.batter))
    toward = math.radians(pile.entry.batter_direction)
    return reach * math.cos(toward), reach * math.sin(toward)


def _diameter(pile: Any) -> float:
    return float(pile.type.segments[0].section.span)


def _outline(pile: Any) -> Any:
    """The corners in plan (m) of a head that is not round; None for one that is."""
    if not isinstance(section := pile.type.segments[0].section, BoxSection):
        return None
    turn = math.radians(pile.entry.turn)
    axes = np.array([(math.cos(turn), math.sin(turn)), (-math.sin(turn), math.cos(turn))])
    return np.array(section.outline()) @ axes + (pile.x, pile.y)


def draw_plan(job: Job, ax: Axes) -> Axes:
    piles = job.case.placed
    unit = canvas.length_scale(job.words)
    places = unit * np.array([(pile.x, pile.y) for pile in piles])
    sizes = unit * np.array(list(map(_diameter, piles)))
    low, high = np.minimum(places.min(axis=0), 0), np.maximum(places.max(axis=0), 0)
    span = max(float((high - low).max()), 4 * sizes.max())
    types = list(dict.fromkeys(pile.type_name for pile in piles))
    colours = [COLOURS[types.index(pile.type_name) % len(COLOURS)] for pile in piles]
    faces = [colour + "30" for colour in colours]
    style: dict[str, Any] = {"units": "xy", "offsets": places, "offset_transform": ax.transData, "linewidths": 0.9}
    outlines = [_outline(pile) for pile in piles]
    circles = sizes * [outline is None for outline in outlines]
    ax.add_collection(EllipseCollection(circles, circles, 0, facecolors=faces, edgecolors=colours, **style))
    if flat := [index for index, outline in enumerate(outlines) if outline is not None]:
        fills, edges = [faces[index] for index in flat], [colours[index] for index in flat]
        ax.add_collection(
            PolyCollection([unit * outlines[index] for index in flat], fc=fills, ec=edges, linewidths=0.9)
        )
    if len(types) > 1:
        for number, name in enumerate(types[:12]):
            ax.plot([], [], "o", color=COLOURS[number % len(COLOURS)], fillstyle="none", label=entry(name))
    leaning = [pile for pile in piles if pile.entry.batter]
    if leaning:
        ways = np.array([_lean(pile) for pile in leaning])
        ways /= np.hypot(*ways.T)[:, None]
        radii = sizes[[pile.index for pile in leaning], None] / 2
        starts = places[[pile.index for pile in leaning]] + ways * radii
        path = np.stack([starts, starts + 1.6 * ways * radii, np.full_like(starts, np.nan)], axis=1).reshape(-1, 2)
        ax.plot(*path.T, color=INK, linewidth=1.6, label=job.words("Toward a battered tip"))
    inside = sizes.min() / span > 0.12
    for pile in piles if len(piles) <= _MOST_NUMBERED else (piles[0], piles[-1]):
        x, y = places[pile.index] + (0, 0 if inside else sizes[pile.index] / 2)
        type_size = "small" if len(piles) <= 40 else "xx-small"
        place = "center" if inside else "bottom"
        ax.text(x, y, pile_label(pile.index), ha="center", va=place, fontsize=type_size, color=INK)
    ax.plot(0, 0, "+", color=COLOURS[1], markersize=9, label=job.words("Load point"))
    if size := job.case.footing.size:
        width, breadth = unit * np.array(size)
        ax.add_patch(Rectangle((-width / 2, -breadth / 2), width, breadth, fill=False, edgecolor=GREY, linewidth=0.8))
    margin = 1.4 * sizes.max() + 0.04 * span
    ax.update_datalim([low - margin, high + margin])
    ax.set_aspect("equal", adjustable="datalim")
    ax.autoscale_view()
    legend(ax, loc="lower center", bbox_to_anchor=(0.5, 1.0), ncols=4, handlelength=1.2)
    return finish(ax, _axis(job, "x"), _axis(job, "y"))


def _axis(job: Job, toward: str) -> str:
    """Such as "x (m)", with the bridge's axis where that is known."""
    return f"{job.names.direction(toward)} ({job.words.unit('x')})"


def draw_section(job: Job, direction: float, ax: Axes) -> Axes:
    """Seen across `direction` (degrees). Depths are to scale; widths are stretched to fill the axes."""
    case = job.case
    unit = canvas.length_scale(job.words)
    along = np.array([math.cos(math.radians(direction)), math.sin(math.radians(direction))])
    outlines = [unit * outline for outline in _pile_outlines(job, direction, along)]
    bottoms = [unit * bottom for bottom in accumulate(layer.thickness for layer in case.ground.layers)]
    half = unit * float(abs(along) @ case.footing.size) / 2 if case.footing.size else 0.0
    xs = [x for outline in outlines for x, _ in outline] + [-half, half]
    toe = max((depth for outline in outlines for _, depth in outline), default=0.0)
    bottom = min(bottoms[-1], 1.35 * toe) if toe > 0 else bottoms[-1]
    width = max(max(xs) - min(xs), 0.3 * bottom)
    middle = (min(xs) + max(xs)) / 2
    left = middle - 0.75 * width
    right = middle + 1.35 * width
    top = 0.0
    ax.add_collection(PolyCollection(outlines, fc="white", ec=INK, linewidths=0.7, zorder=3))
    if outlines or half:
        top = min(top, _structure(job, ax, direction, along, bottom))
    _layers(job, ax, bottoms, bottom, right - 0.02 * width)
    if not _seabed(job, ax, along, (left, right)):
        ax.axhline(0, color=INK, linewidth=1.0)
    if case.ground.scour:
        ax.axhspan(0, unit * case.ground.scour, facecolor="white", alpha=0.65, linewidth=0, zorder=1)
        _level(ax, unit * case.ground.scour, left + 0.45 * width, job.words.label("scour"))
    if case.ground.water_depth is not None and (water := unit * case.ground.water_depth) < bottom:
        ax.axhline(water, color=COLOURS[0], linewidth=0.9, linestyle=(0, (5, 2)))
        ax.plot(left + 0.08 * width, water, marker=7, color=COLOURS[0], markersize=7)
        top = min(top, water)
    room = 0.13 if _load_arrows(job, ax) else 0.04
    ax.set(xlim=(left, right), ylim=(bottom, top - room * (bottom - top)))
    _log(job, ax, bottoms)
    if not (outlines or half):
        ax.set_xticks([])
        return finish(ax, "", titled(job, "depth"), grid=False)
    toward = {0.0: "x", 90.0: "y", 180.0: "-x", 270.0: "-y"}.get(direction % 360)
    slanting = job.words("Along {angle:g}° ({unit})", angle=direction, unit=job.words.unit("x"))
    return finish(ax, _axis(job, toward) if toward else slanting, titled(job, "depth"), grid=False)


def _pile_outlines(job: Job, direction: float, along: Any) -> list[Any]:
    """The corners (m) of each length of pile, as the distance `along` the section and the depth. Each stands once."""
    outlines = {}
    for pile in job.case.placed:
        head = float(along @ (pile.x, pile.y))
        lean = float(along @ _lean(pile)) / pile.type.length
        down = math.cos(math.radians(pile.entry.batter))
        for start, end, section in pile.type.segments:
            corners = ((start, -0.5), (start, 0.5), (end, 0.5), (end, -0.5))
            extent = section.extent(direction - pile.entry.turn)
            outline = [(head + lean * s + side * extent, job.case.footing.depth + down * s) for s, side in corners]
            outlines[tuple(np.round(outline, 3).ravel())] = np.array(outline)
    return list(outlines.values())


def _structure(job: Job, ax: Axes, direction: float, along: Any, bottom: float) -> float:
    """The footing and what stands on it. Returns the depth of the highest point.

    A footing with no size is a sketch around the heads, and a lone pile has none.
    """
    case = job.case
    unit = canvas.length_scale(job.words)
    depth = unit * case.footing.depth
    heads = [unit * float(along @ (pile.x, pile.y)) for pile in case.placed] or [0.0]
    edge = unit * max(map(_diameter, case.placed), default=1.0)
    thickness = unit * (case.footing.thickness or 0.0) or min(1.5 * edge, 0.08 * bottom)
    left = min(heads) - edge
    right = max(heads) + edge
    if case.footing.size:
        right = unit * float(abs(along) @ case.footing.size) / 2
        left = -right
    style: dict[str, Any] = {"fc": CONCRETE, "ec": INK, "linewidth": 0.7}
    if len(heads) == 1 and not case.footing.size:
        thickness = 0.0
    else:
        ax.add_patch(Rectangle((left, depth - thickness), right - left, thickness, zorder=4, **style))
    heights = [thickness]
    if direction in (0, 90):
        heights.append(unit * draw_parts(job, int(direction == 90), case.footing.depth, -1.0, ax))
    if case.pier:
        width = unit * case.pier.section.extent(direction)
        heights.append(unit * case.pier.height)
        ax.add_patch(Rectangle((-width / 2, depth), width, -heights[-1], zorder=3, **style))
    return depth - max(heights)


def _load_arrows(job: Job, ax: Axes) -> bool:
    """The positive senses of the forces that the case's own loads have, where they act. Returns whether any has."""
    case = job.case
    drawn = False
    for place, height in (("footing", 0.0), ("pier-top", case.pier.height if case.pier else 0.0)):
        loads = [load for load in case.loads.values() if load.at == place]
        point = (0.0, canvas.length_scale(job.words) * (case.footing.depth - height))
        for symbol, tail in (("V", (0, 27)), ("H", (-32, 0))):
            if any(getattr(load, symbol) for load in loads):
                canvas.arrow(ax, point, tail, COLOURS[1], symbol)
                drawn = True
        if any(load.M for load in loads):
            ax.plot(*point, marker=r"$\circlearrowright$", markersize=15, markeredgewidth=0, color=COLOURS[1], zorder=6)
            ax.annotate("M", point, (9, 7), textcoords="offset points", color=COLOURS[1], zorder=6)
    return drawn


def _seabed(job: Job, ax: Axes, along: Any, edges: tuple[float, float]) -> bool:
    """Straight between the piles that give it, and level beyond them. Returns whether there is one."""
    if not any(pile.entry.seabed for pile in job.case.placed):
        return False
    unit = canvas.length_scale(job.words)
    points = sorted({(unit * float(along @ (pile.x, pile.y)), unit * pile.entry.seabed) for pile in job.case.placed})
    xs, depths = zip((edges[0], points[0][1]), *points, (edges[1], points[-1][1]), strict=True)
    ax.fill_between(xs, -0.1, depths, color="white", linewidth=0, zorder=1)
    ax.plot(xs, depths, color=INK, linewidth=1.0)
    if job.case.wharf and job.case.wharf.design_depth:
        _level(ax, unit * job.case.wharf.design_depth, edges[1], job.words.label("design_depth"))
    return True


def _level(ax: Axes, depth: float, right: float, label: str) -> None:
    ax.axhline(depth, color=COLOURS[1], linewidth=0.8, linestyle=":")
    ax.text(right, depth, f"{label} ", **literal(ha="right", va="top", fontsize="x-small", color=COLOURS[1]))


def _layers(job: Job, ax: Axes, bottoms: list[float], bottom: float, right: float) -> None:
    last = -math.inf
    for index, (layer, head, foot) in enumerate(zip(job.case.ground.layers, [0.0, *bottoms], bottoms, strict=False)):
        if head >= bottom:
            break
        foot = min(foot, bottom)
        colour = _SOILS.get(layer.soil or "", _UNNAMED[index % 2])
        ax.axhspan(head, foot, facecolor=colour, edgecolor=GREY, linewidth=0.4, zorder=0)
        if (middle := (head + foot) / 2) - last > 0.035 * bottom:
            name = short(layer.name or (job.words.term("choice", layer.soil) if layer.soil else ""), 16)
            ax.text(
                right, middle, f"({index + 1}) {name}".strip(), **literal(ha="right", va="center", fontsize="small")
            )
            last = middle


def _log(job: Job, ax: Axes, bottoms: list[float]) -> None:
    """N by depth beside the section; failing that, the first figure that the layers do have."""
    layers = job.case.ground.layers
    choices = {
        "N": [layer.N for layer in layers],
        "Vs": [layer.Vs for layer in layers],
        "kh": [getattr(layer.lateral, "kh", None) for layer in layers],
    }
    key = next((key for key, values in choices.items() if any(values)), None)
    if key is None:
        return
    unit = job.words.unit(key)
    values = scale(unit) * np.array(choices[key], dtype=float)
    log = ax.inset_axes((1.03, 0.0, 0.3, 1.0), sharey=ax)
    steps = np.repeat(values, 2)
    depths = np.repeat([0.0, *bottoms], 2)[1:-1]
    log.fill_betweenx(depths, steps, color=COLOURS[0], alpha=0.15, linewidth=0)
    log.plot(steps, depths, color=COLOURS[0], linewidth=1.2)
    log.set_xlim(0, 1.15 * np.nanmax(values))
    log.tick_params(labelleft=False)
    log.locator_params(axis="x", nbins=3 if np.nanmax(values) < 1000 else 1)
    finish(log, f"{key} ({unit_shown(unit)})" if unit else job.words.label(key), "")
